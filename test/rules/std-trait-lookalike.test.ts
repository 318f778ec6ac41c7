import { ruleTester } from "../support/rust.js";

const check = ruleTester("std-trait-lookalike");

check(
  "reports the signatures that a trait could take over",
  `pub struct Sum(u8);
  impl Sum {
      pub fn add(self, other: Sum) -> Sum { Sum(self.0 + other.0) } //~ note
      pub fn eq(&self, other: &Self) -> bool { self.0 == other.0 } //~ note
      pub fn as_ref(&self) -> &u8 { &self.0 } //~ note
      pub fn to_string(&self) -> String { self.0.to_string() } //~ note
      pub fn sub(self, other: u8) -> Self { Sum(self.0 - other) }
      pub fn next(&mut self) -> Option<&u8> { self.0 += 1; Some(&self.0) }
      pub fn from_str(text: &str) -> Option<Self> { text.parse().ok().map(Sum) }
  }`,
  { says: "implement `std::fmt::Display` instead" },
);

check(
  "spares a type that has the trait, also from a macro",
  `macro_rules! blank { ($t:ty) => { impl Default for $t { fn default() -> Self { <$t>::default() } } }; }
  pub struct A(u8);
  blank!(A);
  impl A { pub const fn default() -> Self { A(0) } }
  pub struct B(u8);
  impl Clone for B { fn clone(&self) -> Self { B::clone(self) } }
  impl B { pub const fn clone(&self) -> Self { B(self.0) } }`,
);

check(
  "spares results that borrow through a lifetime that is not written, or that have no name",
  `pub struct Row<'a>(pub &'a [u8]);
  pub type View<'a> = Row<'a>;
  pub struct Table(Vec<u8>);
  impl Table { pub fn next(&mut self) -> Option<(u8, View)> { self.0.push(0); Some((0, Row(&self.0))) } }
  impl Row<'_> { pub fn from_str(text: &str) -> Result<Row, ()> { Ok(Row(text.as_bytes())) } }
  pub struct Deck(Vec<u8>);
  impl Deck { pub fn next(&mut self) -> Option<impl Sized> { self.0.pop() } }
  pub struct Words<'a>(Vec<&'a str>);
  impl<'a> Words<'a> { pub fn next(&mut self) -> Option<&'a str> { self.0.pop() } } //~ note`,
);

check(
  "reports a `drop` that never runs by itself, and a `borrow` that makes no map key",
  `pub struct Scratch(pub String);
  impl Scratch {
      pub fn borrow(&self) -> &str { &self.0 } //~ note
      pub fn drop(&mut self) { self.0.clear() } //~ note
  }
  pub struct Key(pub String);
  impl std::borrow::Borrow<str> for Key { fn borrow(&self) -> &str { &self.0 } }
  impl Key { pub fn borrow(&self) -> &str { &self.0 } }`,
);
