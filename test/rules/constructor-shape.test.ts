import { ruleTester } from "../support/rust.js";

const check = ruleTester("constructor-shape");

check(
  "reports a receiver, and results without the type",
  `pub struct A; impl A { pub fn new(self) -> Self { self } } //~ warning
  pub struct B; impl B { pub fn new() -> Result<u8, Box<dyn std::error::Error>> { Ok(0) } } //~ warning
  pub struct C<T>(T); impl<T> C<T> { pub fn new(value: T) -> T { value } } //~ warning
  pub struct D; impl D { pub fn new() -> A { A } } //~ warning`,
  { says: "callers need one `A` before they can make another" },
);

check(
  "finds the type behind aliases, pointers, fields and traits",
  `use std::{future::Future, sync::Arc};
  pub type Shared = Arc<A>;
  pub struct A; impl A { pub fn new() -> Shared { Arc::new(A) } }
  pub struct Handle(Arc<B>);
  pub struct B; impl B { pub fn new() -> Handle { Handle(Arc::new(B)) } }
  pub struct C; impl C { pub fn new() -> impl Future<Output = Self> { async { C } } }
  pub struct D; impl D { pub fn new() -> Box<dyn Send> { Box::new(D) } }
  pub struct E; impl E { pub fn new() -> *mut E { Box::into_raw(Box::new(E)) } }`,
);

check(
  "only notes a new that the author chose beside a real way to build the type",
  `pub struct Menu(u8);
  impl Menu {
      pub fn titled(n: u8) -> Self { Self(n) }
      pub fn new(self, n: u8) -> Self { Self(self.0 + n) } //~ note
  }
  pub struct Scope(pub u8);
  impl Scope { pub fn new(run: impl FnOnce(Scope)) { run(Scope(0)) } } //~ note
  pub struct Draft(u8);
  pub struct Proof(u8);
  pub struct Book(pub u8);
  impl Draft { pub fn set(self) -> Proof { Proof(self.0) } }
  impl Proof { pub fn print(self) -> Option<Book> { Some(Book(self.0)) } }
  impl Book { pub fn new() -> Draft { Draft(0) } } //~ note`,
  { says: "only a note, as methods of the result lead to the type" },
);

check(
  "only notes what is hidden from the docs",
  `#[doc(hidden)] pub struct A; impl A { pub fn new(self) -> Self { self } } //~ note
  pub struct B; impl B { #[doc(hidden)] pub fn new() -> u8 { 0 } } //~ note`,
  { says: "hidden from the docs" },
);
