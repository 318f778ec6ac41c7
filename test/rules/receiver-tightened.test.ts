import { manifest, reviewCrate, ruleTester } from "../support/rust.js";

const check = ruleTester("receiver-tightened", { isStable: true });

const api = (receivers, marks = []) => `
  pub mod store {
      pub struct Safe(pub Vec<u8>);
      impl Safe {
          pub fn a(${receivers[0]}) -> usize { 0 } ${marks[0] ?? ""}
          pub(crate) fn b(${receivers[0]}) -> usize { 0 }
      }
      #[derive(Clone, Copy)] pub struct Key(pub u8);
      impl Key { pub fn c(${receivers[1]}) -> u8 { 0 } } ${marks[1] ?? ""}
  }
  #[doc(hidden)] pub mod private { pub struct Raw; impl Raw { pub fn d(${receivers[0]}) {} } }`;

check(
  "reports a receiver that asks for more",
  api(["&mut self", "&mut self"], ["//~ warning", "//~ warning"]),
  {
    base: api(["&self", "&self"]),
    says: "breaks callers that hold a shared reference",
  },
);
check("spares a Copy type that is now passed by value", api(["self", "self"], ["//~ warning"]), {
  base: api(["&mut self", "&self"]),
});
check("reports a receiver that was gained", api(["&self", "self"], ["//~ warning", "//~ warning"]), {
  base: api(["", ""]),
});
check("spares a receiver that asks for less", api(["&self", "&self"]), { base: api(["&mut self", "self"]) });
check("has nothing to compare without a base", api(["&mut self", "&mut self"]));

check(
  "follows a type that moved",
  {
    "src/lib.rs": "mod moved; pub use moved::*;",
    "src/moved.rs": "pub struct Pen(pub u8);\nimpl Pen { pub fn ink(&mut self) { self.0 = 0 } } //~ warning",
  },
  { base: "pub struct Pen(pub u8);\nimpl Pen { pub fn ink(&self) {} }" },
);

check(
  "spares a binary, which exports nothing",
  { "src/main.rs": "pub struct Pen; impl Pen { pub fn ink(&mut self) {} } fn main() {}" },
  {
    base: { "src/main.rs": "pub struct Pen; impl Pen { pub fn ink(&self) {} } fn main() {}" },
  },
);

const hub = (parameters, mark = "") =>
  `use std::{pin::Pin, rc::Rc, sync::Arc};
  pub struct Hub(pub String);
  impl Hub { pub fn join(${parameters}) {} } ${mark}`;

describe.each([
  ["&self", "self: &Arc<Self>"],
  ["&mut self", "self: Pin<&mut Self>"],
  ["self", "self: Box<Self>"],
  ["self: Rc<Self>", "self: Arc<Self>"],
  ["self: &Arc<Self>", "self: Arc<Self>"],
  ["self: Arc<Self>", "&mut self"],
  ["self: &Hub", "&mut self"],
  ["&self", "this: &Self"],
  ["hub: &Hub", "&mut self"],
  ["hub: Hub", "&self"],
  ["hub: &Hub", "&self, hub: &Hub"],
  ["hub: Option<&Hub>", "&self"],
])("from (%s) to (%s)", (base, head) => {
  check("some call stops compiling", hub(head, "//~ warning"), { base: hub(base) });
});

describe.each([
  ["&self", "self: &Hub"],
  ["self: Arc<Self>", "self: std::sync::Arc<Hub>"],
  ["self: Arc<Self>", "self: &Arc<Self>"],
  ["self: Pin<&mut Self>", "&self"],
  ["self: Box<Self>", "self"],
  ["hub: &mut Self, n: u8", "&self, n: u8"],
  ["this: Arc<Hub>", "self: Arc<Self>"],
])("from (%s) to (%s)", (base, head) => {
  check("every call still compiles", hub(head), { base: hub(base) });
});

check(
  "only notes it in a package that is not published",
  { "Cargo.toml": manifest("sample", "publish = false"), "src/lib.rs": hub("&mut self", "//~ note") },
  { base: hub("&self"), says: "the package is not published" },
);

describe.each([
  ["2.0.0", "note"],
  ["1.1.0", "warning"],
])("with the version raised from 1.0.0 to %s", (version, level) => {
  check(
    `it is a ${level}`,
    { "Cargo.toml": manifest().replace("0.1.0", version), "src/lib.rs": hub("&mut self", `//~ ${level}`) },
    { base: hub("&self") },
  );
});

it("puts the findings on one type in one group", async () => {
  const pair = (receiver) =>
    ["Left", "Right"]
      .map(
        (name) =>
          `pub struct ${name}(pub u8); impl ${name} { pub fn a(${receiver}) {} pub fn b(${receiver}) {} }`,
      )
      .join("\n");
  const { findings } = await reviewCrate(pair("&mut self"), { base: pair("&self") });
  const groups = findings.filter(({ rule }) => rule === "receiver-tightened").map(({ group }) => group);
  expect(groups).toEqual([groups[0], groups[0], groups[2], groups[2]]);
  expect(groups[0]).not.toBe(groups[2]);
});

check(
  "spares a method that one of its versions under `cfg` already had in this form",
  "pub struct Pen(pub u8);\nimpl Pen { pub fn ink(&mut self) { self.0 = 0 } }",
  {
    base: `pub struct Pen(pub u8);
    impl Pen { #[cfg(unix)] pub fn ink(&self) {} #[cfg(not(unix))] pub fn ink(&mut self) {} }`,
  },
);

check(
  "spares `self` that became `&mut self`",
  "pub struct Pen(pub u8);\nimpl Pen { pub fn ink(&mut self) { self.0 = 0 } }",
  {
    base: "pub struct Pen(pub u8);\nimpl Pen { pub fn ink(self) {} }",
  },
);
