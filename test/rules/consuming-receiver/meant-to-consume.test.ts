import { ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver");

check(
  "a final verb spares a method, unless it is a noun or is about something else",
  `pub struct Job { id: u32, log: String }
  impl Job {
      pub fn finish_report(self) -> String { println!("done"); self.log.clone() }
      pub fn into_id(self) -> u32 { self.id }
      pub fn commit_id(self) -> u32 { self.id + 1 } //~ warning fix
      pub fn later(self) -> u32 { let _ = self.id; todo!() }
  }
  pub struct Hasher(u64, String);
  impl Hasher {
      pub fn finish(self) -> u64 { self.0 }
      pub fn finish_low(self) -> u32 { self.0 as u32 } //~ warning fix
  }
  #[derive(Clone)] pub struct Post { pub id: u32 }
  impl Post {
      pub fn send(&self) {}
      pub fn send_twice(self) { self.send(); self.send(); } //~ warning fix
      pub fn edit_reply(&self) {}
      pub fn delete_reply(self) { println!("{}", self.id); } //~ warning fix
  }`,
);

check(
  "docs spare it only where they speak of the value",
  `pub struct Lexer { at: usize, text: String }
  impl Lexer {
      /// Consumes the lexer.
      pub fn a(self) -> usize { self.at }
      /// The lexer is consumed.
      pub fn b(self) -> usize { self.at }
      /// Takes ownership of the lexer.
      pub fn c(self) -> usize { self.at }
      /// How much input is consumed.
      pub fn d(self) -> usize { self.at } //~ warning fix
      /// The first token, when they are ordered by value.
      pub fn g(self) -> usize { self.at } //~ warning fix
      /// The memory that the text consumes.
      pub fn e(self) -> usize { self.text.len() } //~ warning fix
      /// ~~~compile_fail
      /// fn twice(lexer: sample::Lexer) { lexer.f(); lexer.f(); }
      /// ~~~
      pub fn f(self) -> usize { self.at }
  }`,
);

check(
  "its own type as the result spares it, unless it copies or borrows a second value",
  `#[derive(Clone)] pub struct Span { pub from: u8, pub to: u8 }
  impl Span {
      pub fn width(&self) -> u8 { self.to - self.from }
      pub fn middle(&self) -> u8 { self.from + self.width() / 2 }
      pub fn shifted(self, by: u8) -> Span { Span { from: self.from + by, to: self.to + by } }
      pub fn to_reversed(self) -> Span { Span { from: self.to, to: self.from } } //~ warning fix
      pub fn hull(self, other: &Span) -> Span { Span { from: self.from, to: other.to } } //~ warning fix
  }`,
);

check(
  "unsafe code that may take over spares it; one that only copies is a note, or a comment if it asks C as its siblings do",
  `extern "C" { fn dev_ask(dev: *mut u8, what: u8) -> u8; fn dev_release(dev: *mut u8) -> u8; }
  pub struct Device(*mut u8);
  impl Device {
      pub fn speed(&self) -> u8 { unsafe { dev_ask(self.0, 0) } }
      pub fn width(&self) -> u8 { unsafe { dev_ask(self.0, 1) } }
      pub fn depth(self) -> u8 { unsafe { dev_ask(self.0, 2) } } //~ warning fix
      pub fn status(self) -> u8 { unsafe { dev_release(self.0) } }
      pub fn raw(self) -> *mut u8 { unsafe { self.0.add(1) } }
  }
  pub struct Lone(*mut u8);
  impl Lone { pub fn depth(self) -> u8 { unsafe { dev_ask(self.0, 2) } } } //~ note`,
);

check(
  "a teardown that only reads is a note on a handle that callers keep, and nothing on a value that is used up",
  `use std::sync::{atomic::{AtomicBool, Ordering}, Arc};
  pub struct Job(Arc<AtomicBool>);
  impl Job {
      pub fn is_live(&self) -> bool { self.0.load(Ordering::SeqCst) }
      pub fn abort(self) { println!("{:?}", self.0) } //~ note fix
      pub fn finish(self) { println!("{:?}", self.0) }
      pub fn close(self) {}
  }
  pub struct Draft(String);
  impl Draft {
      pub fn cancel(self) { println!("{}", self.0) } //~ note fix
      pub fn show(self) { self.print() }
      fn print(self) { println!("{}", self.0) } //~ note fix
  }
  pub struct Lone(String);
  impl Lone { pub fn close(self) { println!("{}", self.0) } }`,
  { says: "the value ends here" },
);

check(
  "a verb that undoes something means the end of the value, unlike a query that starts the same",
  `pub struct Topic(pub String);
  impl Topic {
      pub fn unsubscribe(self) -> std::io::Result<()> { std::fs::remove_file(&self.0) } //~ note fix
      pub fn unique(self) -> usize { self.0.len() } //~ warning fix
  }`,
);

check(
  "docs that speak of consuming something else do not spare it",
  `pub struct Table(pub Vec<u8>);
  impl Table {
      /// The time that a reader needs to consume the cells.
      pub fn millis(self) -> usize { self.0.len() } //~ warning fix
      /// Call this to consume the table.
      pub fn last(self) -> usize { self.0.len() }
  }`,
);

check(
  "a final verb is a noun in a short getter, also one with a `let` or a `format!`",
  `pub struct Build(pub String);
  impl Build {
      pub fn release_name(self) -> String { format!("v{}", self.0) } //~ warning fix
      pub fn commit_count(self) -> usize { let count = self.0.len(); count + 1 } //~ warning fix
      pub fn release_lock(self) -> bool { println!("{}", self.0); true }
  }`,
);
