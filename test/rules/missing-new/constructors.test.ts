import { ruleTester } from "../../support/rust.js";

const check = ruleTester("missing-new");

const dial = (rest, mark = "") => `pub struct Dial(u8);
  impl Dial { pub fn get(&self) -> u8 { self.0 } } ${mark}
  ${rest}`;

describe.each([
  ["a function in a wrapper", "impl Dial { pub fn tune() -> Option<std::rc::Rc<Self>> { None } }"],
  ["a constant", "impl Dial { pub const ALL: [Self; 1] = [Self(0)]; }"],
  [
    "a standard trait",
    "impl FromIterator<u8> for Dial { fn from_iter<I: IntoIterator>(_: I) -> Self { Self(0) } }",
  ],
  [
    "a trait's constant",
    "pub trait Zero { const ZERO: Self; } impl Zero for Dial { const ZERO: Self = Self(0); }",
  ],
])("%s", (_, rest) => {
  check("is a constructor", dial(rest));
});

describe.each([
  ["a method that returns the next value", "impl Dial { pub fn turned(&self) -> Self { Self(self.0 + 1) } }"],
  [
    "an operator",
    "impl std::ops::Not for Dial { type Output = Self; fn not(self) -> Self { Self(!self.0) } }",
  ],
  ["a Default for tests", "#[cfg(test)] impl Default for Dial { fn default() -> Self { Self(0) } }"],
])("%s", (_, rest) => {
  check("is none", dial(rest, "//~ warning fix"));
});

describe.each([
  "pub struct Radio; impl Radio { wiring::method! { fn dial(&self) -> Dial { Dial(0) } } }",
  "pub trait Radio { wiring::method! { fn dial(&self) -> Dial { Dial(0) } } }",
  `macro_rules! extend { ($($item:tt)*) => { impl Radio { wiring::method! { $($item)* } } }; }
  pub struct Radio; extend! { fn dial(&self) -> Dial { Dial(0) } }`,
])("in %s", (rest) => {
  check("a macro that we cannot expand may build it", dial(rest), { compiles: "unknown" });
});

describe("code that we cannot read may build it:", () => {
  for (const [title, source] of [
    ["a derive", `#[derive(Clone, ext::Make)] ${dial("")}`],
    ["an attribute on the struct", `#[ext::make] ${dial("")}`],
    ["an attribute on one of its impls", dial("#[ext::make] impl Dial {}")],
    ["a macro in one of its impls", dial("impl Dial { ext::make!(); }")],
    ["an empty impl of another crate's trait", dial("impl ext::Blank for Dial {}")],
  ]) {
    check(title, source, { compiles: "unknown" });
  }
});
