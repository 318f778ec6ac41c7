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
