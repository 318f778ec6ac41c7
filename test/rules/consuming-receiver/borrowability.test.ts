import { ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver", { config: { strict: true } });

check(
  "sees a move in an index, a match arm, a callee or an argument of a chain",
  `pub struct Bag { rows: Vec<u8>, name: String, count: u8 }
  fn eat(_: String) -> usize { 0 }
  fn adder(_: String) -> fn(u8) -> u8 { |n| n }
  impl Bag {
      pub fn a(self) -> u8 { self.rows[eat(self.name)] }
      pub fn b(self) -> usize { match self.count { 0 => eat(self.name), _ => 1 } }
      pub fn c(self) -> u8 { adder(self.name)(self.count) }
      pub fn d(self) -> u32 { eat(self.name).count_ones() + self.count as u32 }
      pub fn e(self) -> usize { macro_rules! name { () => { self.name }; } eat(name!()) + self.rows.len() }
      pub fn f(self) -> u8 { let mut own = self; own.count += 1; own.count }
      pub fn g(self) { let _ = self; }
      pub fn h(self) -> u8 { 0 }
  }`,
);

check(
  "does not take a change for a read",
  `use std::fmt::Write;
  pub trait Lane { type Rest: Iterator; }
  pub struct Log<L: Lane> { text: String, rest: L::Rest, hook: Box<dyn FnMut()> }
  impl<L: Lane> Log<L> {
      pub fn a(mut self) -> usize { write!(self.text, "a").unwrap(); self.text.len() } //~ warning
      pub fn b(mut self) { (self.hook)() } //~ warning
  }`,
);

check(
  "does not take a call of unknown effect through a held `&mut` for a read",
  `pub struct Pen<'a> { sink: &'a mut ext::Sink, boxed: Box<ext::Sink> }
  impl Pen<'_> {
      pub fn a(self) { self.sink.wipe() }
      pub fn b(self) { self.sink.inner.wipe() }
      pub fn c(self) { ext::wipe(self.sink.inner) }
      pub fn d(mut self) { self.boxed.wipe() }
  }`,
  { compiles: "unknown" },
);

check(
  "asks each type that `cfg` may give a field",
  `pub struct Kept(String);
  pub struct Spent(String);
  impl Kept { pub fn len(&self) -> usize { self.0.len() } }
  impl Spent { pub fn len(self) -> usize { self.0.into_bytes().len() } }
  #[cfg(unix)] type Body = Kept;
  #[cfg(not(unix))] type Body = Spent;
  pub struct Letter(Body);
  impl Letter { pub fn size(self) -> usize { self.0.len() } }`,
);

check(
  "spares each way of lending a held `&mut` for its whole lifetime",
  `pub struct Rows<'a>(&'a mut Vec<u8>, &'a mut Option<u8>);
  impl<'a> Rows<'a> {
      pub fn a(self) -> &'a [u8] { self.0.as_slice() }
      pub fn b(self) -> Option<&'a u8> { match *self.1 { Some(ref n) => Some(n), None => None } }
      pub fn c(self) -> &'a Vec<u8> { &*self.0 }
  }`,
);

check(
  "adds and removes `*` and `&` only on `self` itself",
  `#[derive(PartialEq)] pub struct Tag { text: String, size: Option<u8>, boxed: Box<u8> }
  fn length(text: &String) -> usize { text.len() }
  fn show(_: &Tag) {}
  impl Tag {
      pub fn a(self) -> usize { length(&self.text) } //~ warning fix
      pub fn b(self) { show(&self) } //~ warning fix
      pub fn c(self, text: String) -> bool { self.text == text && *self.boxed > 0 } //~ warning fix
  }`,
  {
    fixed: `pub fn a(&self) -> usize { length(&self.text) } //~ warning fix
      pub fn b(&self) { show(self) } //~ warning fix
      pub fn c(&self, text: String) -> bool { self.text == text && *self.boxed > 0 }`,
  },
);

check(
  "takes a type for a borrowed one only by its methods that take `&self`",
  `#[derive(Clone, Copy)] pub struct Pair<T>(T, u8);
  impl<T> Pair<T> {
      pub fn tag(self) -> u8 { self.1 }
      pub fn is_first(self) -> bool { self.1 == 0 }
      pub fn is_last(self) -> bool { self.1 == 9 }
  }`,
);

describe("a method that borrowed at the base may need the value", () => {
  const source = (method) => `pub struct Page { pub link: url::Url, pub title: String }
    impl Page { pub fn ${method} }`;
  for (const [title, base, head] of [
    [
      "if a word of its body changes",
      "port(&self) -> u16 { self.link.port() }",
      "port(self) -> u16 { self.link.close() }",
    ],
    [
      "if its body grows",
      "port(&self) -> u16 { self.link.port() }",
      "port(self) -> u16 { self.link.port(); self.link.close() }",
    ],
    [
      "if that was a `&mut`",
      "port(&mut self) -> u16 { self.link.close() }",
      "port(self) -> u16 { self.link.close() }",
    ],
  ]) {
    check(title, source(head), { base: source(base), compiles: "unknown" });
  }

  const withCallee = (receiver, callee) => `pub struct Inner(pub String);
    impl Inner { pub fn ${callee} }
    pub struct Page(pub Inner, pub u8);
    impl Page { pub fn text(${receiver}) -> (u8, String) { (self.1, self.0.text()) } }`;
  check("if one of its callees now consumes", withCallee("self", "text(self) -> String { self.0 }"), {
    base: withCallee("&self", "text(&self) -> String { self.0.clone() }"),
  });
});

check(
  "takes a `get_` method for a getter only if its body is a field",
  `use std::future::Ready;
  pub struct Reply { body: String, later: Ready<String>, code: u8 }
  fn wrap(text: String) -> String { text }
  impl Reply {
      pub fn code(&self) -> u8 { self.code }
      pub fn is_ok(&self) -> bool { self.code == 0 }
      pub fn get_body(self) -> String { return self.body; } //~ warning
      pub fn get_bytes(self) -> Vec<u8> { self.body.into_bytes() }
      pub fn get_wrapped(self) -> String { wrap(self.body) }
      pub async fn get_later(self) -> String { self.later.await }
  }`,
);

check(
  "does not read a macro of the crate by the rules of the standard one of its name",
  `macro_rules! println { ($text:literal, $value:expr) => { drop($value) }; }
  pub struct Tag(String);
  impl Tag { pub fn show(self) { println!("{}", self.0) } }`,
);

check(
  "doubts a macro whose expansion or argument cannot be read",
  `macro_rules! warn { (keep $value:expr) => { drop($value) }; }
  macro_rules! odd { ($value:expr) => { let = $value }; }
  pub struct Tag(String, u8);
  impl Tag {
      pub fn a(self) { warn!("{}", self.0) }
      pub fn b(self) { odd!(self.1) }
      pub fn c(self) { println!("{} {}", self.1, self.0 =>) }
  }`,
  { compiles: "unknown" },
);
