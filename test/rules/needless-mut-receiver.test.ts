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

check(
  "does not take a use that needs the `&mut` for a read",
  `use std::fmt::Write;
  pub struct Pad { text: String, rows: Vec<Vec<u8>>, next: std::ops::Range<usize>, out: &'static mut Option<u8> }
  fn reset(_: &mut &mut Pad) {}
  fn look(_: &&mut Pad) {}
  impl Pad {
      pub fn a(&mut self) { write!(self.text, "a").unwrap() }
      pub fn b(&mut self) -> usize { self.rows[self.next.next().unwrap()].len() }
      pub fn c(&mut self) { look(&self) }
      pub fn d(mut self: &mut Self) { reset(&mut self) }
      pub fn e(&mut self) -> usize { let &mut Pad { ref text, .. } = self; text.len() }
      pub fn f(&mut self) { let _ = self; }
      pub fn g(&mut self) { match self.rows.len() { 0 => self.text.clear(), _ => {} } }
      pub fn h(&mut self) -> bool { (&raw mut self.text).is_null() }
      pub fn i(&mut self, other: &mut Pad) -> bool { self == other }
      pub fn j(&mut self) { if let Some(n) = self.out { *n = 1 } }
      pub fn k(&mut self) { self.rows[1..].reverse() }
      pub fn l(&mut self) { (*self).text.clear() }
  }
  impl PartialEq for Pad { fn eq(&self, _: &Pad) -> bool { true } }`,
);

check(
  "gives no fix where a call goes through a `DerefMut` that may do something, or a macro may defer it",
  `use std::ops::{Deref, DerefMut};
  pub struct Dial(pub u8);
  impl Dial {
      pub fn a(&mut self) -> u8 { self.0 } //~ note
      pub fn b(&mut self) -> u8 { self.0 } //~ note
      pub fn c(&mut self) -> u8 { self.0 } //~ note fix
      pub fn d(&mut self) -> u8 { self.0 } //~ note
  }
  pub struct Tracked(Dial, bool);
  impl Deref for Tracked { type Target = Dial; fn deref(&self) -> &Dial { &self.0 } }
  impl DerefMut for Tracked { fn deref_mut(&mut self) -> &mut Dial { self.1 = true; &mut self.0 } }
  pub fn owned(mut dial: Tracked) -> u8 { dial.a() }
  pub fn lent(dial: &mut Tracked) -> u8 { dial.d() }
  macro_rules! later { ($e:expr) => { || $e }; }
  pub fn deferred(dial: &mut Dial) -> u8 { later!(dial.b())() }
  pub fn boxed(dial: &mut Box<Dial>) -> u8 { dial.c() }`,
);

check(
  "replaces the receiver and nothing else",
  "pub struct Dial(u8);\nimpl Dial { pub fn read(&mut self, _: &mut u8) -> u8 { self.0 } } //~ note fix",
  { fixed: "impl Dial { pub fn read(&self, _: &mut u8) -> u8 { self.0 } } //~ note fix" },
);

check(
  "needs every use to be a read",
  `use std::cell::RefCell;
  pub struct Till { cash: Vec<u8>, log: RefCell<u8>, open: bool }
  fn clear(cash: &mut Vec<u8>) { cash.clear() }
  fn bump(log: &RefCell<u8>) { *log.borrow_mut() += 1 }
  impl Till {
      pub fn a(&mut self) { if self.open { let Self { cash, .. } = self; clear(cash) } }
      pub fn b(&mut self) { bump(&self.log) } //~ note fix
      pub fn c<'a>(&mut self, spare: &'a mut u8) -> Option<&'a mut u8> { self.open.then_some(spare) }
  }`,
);

check(
  "spares a call on a field whose name says that it changes something",
  `pub struct Register(u32);
  impl Register { fn set_bit(&self) {} fn bit(&self) -> bool { self.0 > 0 } }
  pub struct Timer(Register);
  impl Timer {
      pub fn start(&mut self) { self.0.set_bit() }
      pub fn runs(&mut self) -> bool { self.0.bit() } //~ note fix
  }`,
);

check(
  "sees that a call on `&mut self` runs a trait's `&mut self` before the type's own `&self`",
  `pub struct Meter(u32);
  pub trait Tick { fn reading(&mut self) -> u32; }
  impl Tick for Meter { fn reading(&mut self) -> u32 { self.0 += 1; self.0 } }
  impl Meter {
      pub fn reading(&self) -> u32 { self.0 }
      pub fn report(&mut self) -> u32 { self.reading() }
  }`,
);

check(
  "reports a handle whose lock, cell, channel or atomic does the guarding",
  `use std::{cell::RefCell, sync::{atomic::{AtomicU8, Ordering}, mpsc::Sender, Arc, Mutex, RwLock}};
  pub struct Shared(Mutex<Vec<u8>>);
  impl Shared { fn clear(&self) { self.0.lock().unwrap().clear() } }
  pub struct Handle { jobs: Arc<RwLock<Vec<u8>>>, seen: RefCell<u8>, out: Sender<u8>, count: AtomicU8, shared: Arc<Shared> }
  impl Handle {
      pub fn push(&mut self) { self.jobs.write().unwrap().push(1) } //~ note fix
      pub fn trim(&mut self) { let mut jobs = self.jobs.write().unwrap(); jobs.clear(); } //~ note fix
      pub fn see(&mut self) { *self.seen.borrow_mut() = 1; } //~ note fix
      pub fn tell(&mut self) { let _ = self.out.send(1); } //~ note fix
      pub fn bump(&mut self) { self.count.fetch_add(1, Ordering::SeqCst); } //~ note fix
      pub fn reset(&mut self) { self.shared.clear(); } //~ note fix
      pub fn direct(&mut self) { *self.seen.get_mut() = 1; }
  }`,
  { says: "`Handle::push` takes `&mut self` but needs only `&self`" },
);

check(
  "spares a write that nothing but `&mut self` keeps apart from another",
  `pub struct Register(*mut u32);
  impl Register {
      pub fn get(&self) -> u32 { unsafe { self.0.read_volatile() } }
      pub fn modify(&self, change: fn(u32) -> u32) { unsafe { self.0.write_volatile(change(self.get())) } }
      pub fn pulse(&self) { unsafe { self.0.write_volatile(1) } }
  }
  pub trait Port { fn control(&self) -> &Register; fn kick(&self); }
  pub fn system() -> &'static Register { todo!() }
  fn configure(bit: u32) -> Result<(), u8> { system().modify(|_| 0); let _ = bit; Ok(()) }
  fn strobe(register: &Register) { register.pulse() }
  pub struct Line<P> { port: P, bit: u32 }
  impl<P: Port> Line<P> {
      fn invert(&self) { self.port.control().modify(|bits| bits ^ 4); }
      pub fn a(&mut self) { self.port.control().modify(|bits| bits | 4); }
      pub fn b(&mut self) { let control = self.port.control(); control.pulse(); }
      pub fn c(&mut self) { self.port.kick() }
      pub fn d(&mut self) { self.invert(); }
      pub fn e(&mut self) { if self.bit > 0 { system().modify(|_| 0); } }
      pub fn f(&mut self) -> Result<(), u8> { configure(self.bit) }
      pub fn g(&mut self) { strobe(self.port.control()) }
      pub fn level(&mut self) -> bool { self.port.control().get() & self.bit > 0 } //~ note fix
  }`,
);

check(
  "reports an `async fn` only where the type is `Sync`, or is shared across an `.await` already",
  `pub struct Search(Vec<String>);
  impl Search { pub async fn size(&mut self) -> usize { self.0.len() } } //~ note fix
  pub struct Local(std::cell::Cell<u8>, u8);
  impl Local {
      pub async fn peek(&self) -> u8 { self.1 }
      pub async fn size(&mut self) -> u8 { self.1 }
  }
  pub struct Unknown(far::Client, u8);
  impl Unknown { pub async fn size(&mut self) -> u8 { self.1 } }
  pub struct Used(far::Client, u8);
  impl Used {
      pub async fn peek(&self) -> u8 { self.1 }
      pub async fn size(&mut self) -> u8 { self.1 } //~ note
  }`,
  { compiles: "unknown", says: "may not be `Sync`" },
);

check(
  "takes a `&mut` that is reborrowed as `&` for a read",
  `pub struct View<'a>(&'a mut Vec<u8>);
  fn count(view: &View) -> usize { view.0.len() }
  fn show(_: &Vec<u8>) {}
  fn keep<T>(_: T) {}
  impl View<'_> {
      pub fn rows(&mut self) -> &Vec<u8> { self.0 } //~ note fix
      pub fn size(&mut self) -> usize { count(self) } //~ note fix
      pub fn print(&mut self) { show(self.0) } //~ note fix
      pub fn pass(&mut self) { keep(self) }
  }`,
);

check(
  "spares a method that lends a guarded part for as long as its result lives",
  `use std::cell::RefCell;
  pub struct Connection(RefCell<u8>);
  pub struct Transaction<'a>(&'a Connection);
  impl Connection { pub fn begin(&mut self) -> Transaction<'_> { start(self) } }
  fn start(connection: &Connection) -> Transaction<'_> { Transaction(connection) }`,
);
