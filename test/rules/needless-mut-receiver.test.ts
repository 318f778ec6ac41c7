import { ruleTester } from "../support/rust.js";

const check = ruleTester("needless-mut-receiver");

check(
  "reports reads, and keeps a named lifetime",
  `pub struct Shelf { books: Vec<String>, open: bool }
  impl Shelf {
      pub fn first<'a>(&'a mut self) -> Option<&'a String> { self.books.first() } //~ note fix
      pub fn is_open(self: &mut Self) -> bool { self.open && self.count() > 0 } //~ note fix
      pub fn state(&mut self) -> u8 { match self.open { true => 1, false => 0 } } //~ note fix
      fn count(&self) -> usize { self.books.len() }
  }`,
  { fixed: "first<'a>(&'a self)" },
);

check(
  "sees every kind of write",
  `use std::io::Read;
  pub struct Feed<'a, F> { rest: &'a [u8], out: &'a mut Vec<u8>, slot: Option<u8>, chars: std::str::Chars<'a>, hook: F, grid: Vec<Vec<u8>> }
  fn fill(_: &mut Vec<u8>) {}
  impl<'a, F: FnMut()> Feed<'a, F> {
      pub fn a(&mut self) { self.rest.read_exact(&mut [0]).unwrap() }
      pub fn b(&mut self) { fill(self.out) }
      pub fn c(&mut self) -> Option<u8> { self.slot.take() }
      pub fn d(&mut self) -> Option<char> { self.chars.next() }
      pub fn e(&mut self) { (self.hook)() }
      pub fn f(&mut self) { self.grid[0].push(1) }
      pub fn g(&mut self) { if let Some(ref mut n) = self.slot { *n = 1 } }
      pub fn h(&mut self) { let Self { slot, .. } = self; *slot = None }
      pub fn i(&mut self) { Self::e(self) }
      pub fn j(&mut self) { (self.slot, _) = (None, 0) }
      pub fn k(&mut self) { self.grid[0][0] <<= 1 }
      pub fn l(&mut self) { self.slot.clone_from(&None) }
      pub fn m(&mut self) -> usize { self.out.iter_mut().count() }
  }`,
);

check(
  "does not let a trait that is out of scope take a call",
  `#[derive(Debug)] pub struct Key(String);
  impl Key { pub fn fmt(&mut self) { self.0.clear() } }
  pub struct Entry<'a>(&'a mut Key);
  impl Entry<'_> { pub fn tidy(&mut self) { self.0.fmt() } }`,
);

check(
  "spares methods where exclusive access may be the point",
  `use std::{cell::Cell, future::Future};
  pub struct Meter { hits: Cell<u8>, raw: *mut u8, limit: u8 }
  impl Meter {
      pub fn hit(&mut self) { self.hits.set(1) }
      pub fn raw(&mut self) -> *mut u8 { self.raw }
      pub fn peek(&mut self) -> u8 { unsafe { *self.raw } }
      pub async fn limit(&mut self) -> u8 { self.limit }
  }
  pub struct Gauge(Cell<u8>, u8);
  impl Gauge { pub fn later(&mut self) -> impl Future<Output = u8> + Send + '_ { async move { self.1 } } }`,
);

check(
  "gives no fix where a caller depends on the receiver",
  `pub struct Dial(u8);
  impl Dial { pub fn read(&mut self) -> u8 { self.0 } } //~ note
  pub const READ: fn(&mut Dial) -> u8 = Dial::read;`,
);

check("gives no fix where a closure captures the value, or the caller's `mut` would be a denied warning", {
  "src/lib.rs": `pub struct Dial(pub u8);
    impl Dial {
        pub fn a(&mut self) -> u8 { self.0 } //~ note
        pub fn b(&mut self) -> u8 { self.0 } //~ note
        pub fn c(&mut self) -> u8 { self.0 } //~ note fix
    }
    pub fn later(dial: &mut Dial) -> impl FnMut() -> u8 + '_ { || dial.a() }
    pub fn now(dial: &mut Dial) -> u8 { dial.c() }`,
  "src/main.rs": "#![deny(warnings)]\nfn main() { let mut dial = sample::Dial(1); dial.b(); }",
});
