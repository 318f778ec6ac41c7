import { ruleTester } from "../support/rust.js";

const check = ruleTester("unused-receiver");

check(
  "is not misled by self in comments, strings, paths and imports",
  `fn helper() -> u8 { 0 }
  #[derive(Debug)] pub struct Desk(u8);
  impl Desk {
      pub fn a(&self) -> &'static str { /* self.0 */ "self.0" } //~ note
      pub fn b(&mut self) -> u8 { self::helper() } //~ note
      pub fn c(&self) -> String { format!("{self:#?}") }
      pub fn d(self) {}
      pub fn e(&self) { unimplemented!() }
      pub fn f(&self) -> std::fmt::Result { use std::fmt::{self, Error}; fmt::Result::Err(Error) } //~ note
      pub fn g(&self) -> u8 { let Desk(n) = self; *n }
  }`,
  { says: "`Desk::b` never uses its `&mut self`" },
);

check(
  "spares a method whose twin under another cfg uses self",
  `pub struct Port(u8);
  impl Port {
      #[cfg(unix)] pub fn id(&self) -> u8 { self.0 }
      #[cfg(not(unix))] pub fn id(&self) -> u8 { 0 }
  }
  #[cfg(unix)] pub mod sys { pub struct Waker(u8); impl Waker { pub fn reset(&self) -> u8 { self.0 } } }
  #[cfg(not(unix))] pub mod sys { pub struct Waker; impl Waker { pub fn reset(&self) -> u8 { 0 } } }`,
);

check(
  "counts what a tracing span records as a use",
  `#[derive(Debug)] pub struct Pump(u8);
  impl Pump {
      #[instrument] pub fn a(&self) {}
      #[instrument(skip_all, fields(id = self.0))] pub fn b(&self) {}
      #[instrument(skip(self))] pub fn c(&self) {} //~ note
      #[tracing::instrument(level = "debug", skip_all)] pub fn d(&self) {} //~ note
  }`,
  { compiles: "unknown" },
);

check(
  "spares a result that keeps the receiver borrowed",
  `pub struct Key<'a>(std::marker::PhantomData<&'a ()>);
  pub struct Vault(pub u8);
  impl Vault { pub fn key(&self) -> Key<'_> { Key(std::marker::PhantomData) } }`,
);
