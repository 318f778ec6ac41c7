import { ruleTester } from "../../support/rust.js";

const check = ruleTester("missing-new");

const slip = (rest, mark = "") => `pub struct Slip(u8);
  impl Slip { pub fn get(&self) -> u8 { self.0 } } ${mark}
  ${rest}`;

describe.each([
  ["a bound", "pub fn each<F>(mut f: F) where F: FnMut(&Slip) { f(&Slip(0)) }"],
  ["impl Fn", "pub fn each(f: impl FnOnce(Slip)) { f(Slip(0)) }"],
  ["a function pointer", "pub fn each(f: fn(&Slip)) { f(&Slip(0)) }"],
  [
    "a stored closure",
    "pub struct Desk(pub Box<dyn Fn(&Slip)>); pub fn ring(desk: Desk) { desk.0(&Slip(0)) }",
  ],
  ["an alias", "pub type Hook = fn(&mut Slip); pub fn each(f: Hook) { f(&mut Slip(0)) }"],
  [
    "a trait method",
    "pub trait Clerk { fn file(&self, slip: &Slip); } pub fn run(c: &dyn Clerk) { c.file(&Slip(0)) }",
  ],
  ["its own function", "impl Slip { pub fn scope(f: impl FnOnce(&Self)) { f(&Self(0)) } }"],
  ["a provided function", "pub trait Clerk { fn write(&self) -> Slip { Slip(0) } }"],
  ["a conversion to a box", "impl From<u8> for Box<Slip> { fn from(n: u8) -> Self { Box::new(Slip(n)) } }"],
  ["a public field", "pub struct Tray { pub top: Slip } pub fn tray() -> Tray { Tray { top: Slip(0) } }"],
])("a struct that others get through %s", (_, rest) => {
  check("needs no constructor", slip(rest));
});

describe.each([
  ["a parameter", "pub fn file(_: Slip) {}"],
  ["a conversion from it", "impl From<Slip> for u8 { fn from(slip: Slip) -> u8 { slip.0 } }"],
  ["its own method's callback", "impl Slip { pub fn with(&self, f: impl Fn(&Self)) { f(self) } }"],
  ["a test's result", "#[cfg(test)] fn sample() -> Slip { Slip(0) }"],
  ["a namesake's result", "pub mod other { pub struct Slip; pub fn slip() -> Slip { Slip } }"],
])("a struct that is only named in %s", (_, rest) => {
  check("is not handed out", slip(rest, "//~ warning fix"));
});
