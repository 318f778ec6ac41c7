import { ruleTester } from "../support/rust.js";

const check = ruleTester("receiver-tightened");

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
