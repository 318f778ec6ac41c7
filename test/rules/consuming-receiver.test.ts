import { manifest, ruleTester } from "../support/rust.js";

// These ask whether a borrow would do. Whether the author meant the receiver is tested in consuming-receiver/.
const check = ruleTester("consuming-receiver", { config: { strict: true } });

describe("reads", () => {
  check(
    "of Copy fields, borrows and borrowing methods",
    `use std::collections::HashMap;
    pub struct Mill { turns: u32, name: String, bins: Vec<String>, stock: HashMap<String, u8>, pair: (u8, String) }
    impl Mill {
        pub fn turns(self) -> u64 { self.turns as u64 } //~ warning fix
        pub fn label(self: Self) -> String { self.name.to_uppercase() } //~ warning fix
        pub fn sizes(mut self) -> Vec<usize> { self.bins.iter().map(|bin| bin.len()).collect() } //~ warning fix
        pub fn first(self) -> usize { self.bins[0].len() + self.stock["oats"] as usize } //~ warning fix
        pub fn left(self) -> u8 { self.pair.0 } //~ warning fix
        pub fn named(self, other: String) -> bool { self.name == other } //~ warning fix
        pub fn each(self) { for bin in &self.bins { println!("{bin} {n}", n = self.name); } } //~ warning fix
    }`,
    { says: "`Mill::turns` takes `self` by value but only reads it", fixed: "pub fn sizes(&self)" },
  );

  check(
    "through pointers, locks and Deref",
    `use std::{ops::Deref, rc::Rc, sync::{Arc, RwLock}};
    pub struct Inner { pub size: usize, pub tag: String }
    pub struct Wrapper(Inner);
    impl Deref for Wrapper { type Target = Inner; fn deref(&self) -> &Inner { &self.0 } }
    pub struct Hub<'a> { boxed: Box<Inner>, shared: Rc<Inner>, lock: Arc<RwLock<u8>>, cell: Rc<std::cell::RefCell<u8>>, wrapped: Wrapper, view: &'a Inner }
    impl<'a> Hub<'a> {
        pub fn a(self) -> usize { self.boxed.size + self.shared.tag.len() } //~ warning fix
        pub fn b(self) -> u8 { *self.lock.read().unwrap() } //~ warning fix
        pub fn c(self) -> usize { self.wrapped.size } //~ warning fix
        pub fn d(self) -> &'a str { &self.view.tag } //~ warning fix
        pub fn g(self) { *self.cell.borrow_mut() = 1 }
        pub fn e(self) -> String { self.boxed.tag }
        pub fn f(self) -> Rc<Inner> { self.shared }
    }`,
  );

  check(
    "of generic fields, by their bounds",
    `pub trait Source { type Mark: Copy; type Rest; fn peek(&self) -> u8; fn drain(self) -> u8; }
    pub struct Tape<S: Source, F> { source: S, mark: S::Mark, rest: S::Rest, hook: F }
    impl<S: Source, F: Fn() -> u8> Tape<S, F> {
        pub fn a(self) -> u8 { self.source.peek() + (self.hook)() } //~ warning fix
        pub fn b(self) -> S::Mark { self.mark } //~ warning fix
        pub fn c(self) -> u8 { self.source.drain() }
        pub fn d(self) -> S::Rest { self.rest }
        pub fn e(self) -> S::Rest where S::Rest: Copy { self.rest } //~ warning fix
    }
    impl<S: Source, F: FnOnce() -> u8> Tape<S, F> {
        pub fn f(self) -> u8 { (self.hook)() }
    }`,
  );

  check(
    "in patterns that bind by reference or by copy",
    `pub struct Form { note: Option<String>, age: Option<u8>, view: &'static Option<String> }
    impl Form {
        pub fn a(self) -> usize { if let Some(ref note) = self.note { note.len() } else { 0 } } //~ warning fix
        pub fn b(self) -> u8 { let Some(age) = self.age else { return 0 }; age } //~ warning fix
        pub fn c(self) -> usize { match self.view { Some(text) => text.len(), None => 0 } } //~ warning fix
        pub fn d(self) -> Option<u8> { Some(self.age? + 1) } //~ warning fix
        pub fn e(self) -> usize { match (self.note, self.age) { (Some(_), _) => 1, _ => 0 } }
        pub fn f(self) -> usize { match self.note { all @ Some(_) => all.iter().count(), None => 0 } }
    }`,
  );

  check(
    "of a type that a macro of the crate declares as Copy",
    `macro_rules! id { ($name:ident) => { #[derive(Clone, Copy)] pub struct $name(u32); }; }
    macro_rules! text { ($name:ident) => { pub struct $name(String); }; }
    id!(RowId);
    text!(Title);
    pub struct Row { id: RowId, title: Title }
    impl Row {
        pub fn id(self) -> RowId { self.id } //~ warning fix
        pub fn title(self) -> Title { self.title }
    }`,
  );

  check(
    "of a type that is declared twice under cfg",
    `#[cfg(feature = "std")] pub struct Map<S = u8> { len: usize, state: Vec<S> }
    #[cfg(not(feature = "std"))] pub struct Map<S> { len: usize, state: Vec<S> }
    impl<S> Map<S> {
        pub fn len(self) -> usize { self.len } //~ warning fix
    }`,
  );

  check(
    "of a dependency's type, by measured conventions only",
    {
      "Cargo.toml": manifest("sample", '[dependencies]\nbytes = "1"\nbitflags = "1.3"\n'),
      "src/lib.rs": `bitflags::bitflags! { pub struct Mode: u8 { const ON = 1; } }
      pub struct Frame { data: bytes::BytesMut, mode: Mode, name: String }
      impl Frame {
          pub fn size(self) -> usize { self.data.len() } //~ warning fix
          pub fn mode(self) -> Mode { self.mode } //~ warning fix
          pub fn frozen(self) -> usize { self.data.freeze().len() }
          pub fn byte(self) -> u8 { self.data.get_byte() }
      }`,
    },
    { compiles: "unknown" },
  );
});

describe("moves", () => {
  check(
    "in any position",
    `pub enum Level { Low, High }
    impl Level { pub fn code(self) -> u8 { self as u8 } }
    pub struct Bag { items: Vec<String>, name: String, count: usize, range: std::ops::Range<u8> }
    fn eat(_: String) -> u8 { 0 }
    impl Bag {
        pub fn a(self) -> usize { self.count + eat(self.name) as usize }
        pub fn b(self) -> String { self.name + "!" }
        pub fn c(self) -> usize { self.items.into_iter().count() }
        pub fn d(self) -> usize { self.range.count() }
        pub fn e(self) -> Vec<u8> { self.name.into() }
        pub fn f(self) -> String { self.name.max(String::new()) }
        pub fn g(self) -> usize { [self.name].len() }
        pub fn h(self) -> usize { let get = || { self.name }; get().len() }
        pub fn i(self) -> String { format!("{}", eat(self.name)) }
        pub fn j(self) -> usize { dbg!(self.name).len() }
        pub fn k(self) -> usize { ({ self.name }).len() }
        pub fn l(self) -> usize { Self::a(self) }
    }`,
  );

  check(
    "through a trait of the crate that takes self",
    `pub trait Shout: Sized { fn len(self) -> usize { 0 } }
    impl Shout for String {}
    pub struct Sign(String);
    impl Sign { pub fn size(self) -> usize { self.0.len() } }`,
  );

  check(
    "of a held &mut, to lend it for its whole lifetime",
    `pub struct Cursor<'a> { rows: &'a mut Vec<u8> }
    impl<'a> Cursor<'a> {
        pub fn row(self) -> Option<&'a u8> { self.rows.first() }
        pub fn count(self) -> usize { self.rows.len() } //~ warning fix
    }
    pub struct Block(&'static mut [u8]);
    impl Block { pub fn frozen(self) -> &'static [u8] { &self.0[1..] } }`,
  );

  check(
    "under one cfg only",
    `pub struct Pipe(String);
    impl Pipe {
        #[cfg(unix)] pub fn name(self) -> String { self.0.clone() }
        #[cfg(not(unix))] pub fn name(self) -> String { self.0 }
    }`,
  );
});

describe("macros", () => {
  check(
    "of the crate are expanded",
    `macro_rules! shout { ($($arg:tt)*) => { eprintln!($($arg)*) }; }
    macro_rules! keep { ($list:expr, $value:expr) => { $list.push($value) }; }
    macro_rules! is { ($value:expr, $pattern:pat) => { match $value { $pattern => true, _ => false } }; }
    macro_rules! same { ($a:expr, $b:expr) => { $a == $b }; }
    #[derive(PartialEq)] pub struct Tag { text: String, alias: Option<String> }
    impl Tag {
        pub fn a(self) { shout!("{}", self.text); } //~ warning fix
        pub fn b(self, all: &mut Vec<String>) { keep!(all, self.text); }
        pub fn c(self) -> bool { is!(self.alias, Some(_)) } //~ warning fix
        pub fn d(self) -> bool { is!(self.alias, Some(_alias)) }
        pub fn e(self, other: Tag) -> bool { same!(self, other) } //~ warning
    }`,
    { says: "a macro in it must change too" },
  );

  check(
    "of logging crates and json! borrow their values, and others are a doubt",
    `pub struct Peer { name: String, tags: Vec<String>, span: String }
    impl Peer {
        pub fn a(self) { tracing::info!(target: "net", peer.name = %self.name, ?self.tags, "up"); } //~ warning fix
        pub fn b(self) { log::warn!(name:? = self.name; "{} tags", self.tags.len()); } //~ warning fix
        pub fn c(self) { log::log!(log::Level::Info, "{}", self.name); } //~ warning fix
        pub fn d(self) { tracing::info!(parent: self.span, "up"); }
        pub fn e(self) { tracing::info!(tags = ?self.tags.into_iter(), "up"); }
        pub fn f(self) -> String { json!({ "a": [self.name, { "b": self.tags }], "c": null }).to_string() } //~ warning fix
        pub fn g(self) -> String { json!({ self.name: 1 }).to_string() }
        pub fn h(self) { error!(self.name); }
        pub fn i(self) { html!(self.name); }
    }`,
    { compiles: "unknown" },
  );
});

check(
  "tells its own `self` from that of an inner item",
  `pub struct Jar(String);
  impl Jar {
      pub fn a(self) -> usize { fn size(jar: &Jar) -> usize { jar.0.len() } size(&self) } //~ warning fix
      pub fn b(self) -> usize { struct Lid; impl Lid { fn n(self) -> usize { 0 } } self.0.len() + Lid.n() } //~ warning fix
  }`,
);

describe("Copy", () => {
  check(
    "by an attribute macro is ruled out by a field that is not",
    `#[ext::class] pub struct Named(String, u8);
    #[ext::class] pub struct Small(u8);
    impl Named { pub fn tag(self) -> u8 { self.1 } } //~ warning fix
    impl Small { pub fn tag(self) -> u8 { self.0 } }`,
    { compiles: "unknown" },
  );

  check(
    "for some arguments is spared, unless the type's other methods borrow",
    `#[derive(Clone, Copy)] pub struct Pair<T>(T, u8);
    impl<T> Pair<T> { pub fn tag(self) -> u8 { self.1 } }
    #[derive(Clone, Copy)] pub struct View<R>(R, u8);
    impl<R: Clone> View<R> {
        pub fn reader(&self) -> R { self.0.clone() }
        pub fn is_first(&self) -> bool { self.1 == 0 }
        pub fn tag(self) -> u8 { self.1 } //~ warning fix
        pub fn gap(self, other: View<R>) -> u8 { self.1 - other.1 }
        pub fn copied_tag(self) -> u8 where R: Copy { self.1 }
    }`,
  );

  check(
    "by an impl in a macro, a function body or a constant",
    `macro_rules! cheap { ($t:ty) => { impl Copy for $t {} }; }
    #[derive(Clone)] pub struct A(u8);
    #[derive(Clone)] pub struct B(u8);
    #[derive(Clone)] pub struct C(u8);
    cheap!(A);
    const _: () = { impl Copy for B {} };
    pub fn setup() { impl Copy for C {} }
    impl A { pub fn get(self) -> u8 { self.0 } }
    impl B { pub fn get(self) -> u8 { self.0 } }
    impl C { pub fn get(self) -> u8 { self.0 } }`,
  );
});

describe("fixes", () => {
  check(
    "dereference self where the body needs it",
    `#[derive(Debug, PartialEq)] pub enum Step { Stop, Go(u8), Say(String) }
    fn show(_: &Step) -> u8 { 0 }
    impl Step {
        pub fn speed(self) -> u8 { match self { Step::Go(speed) => speed, _ => 0 } } //~ warning fix
        pub fn stops(self) -> bool { assert_ne!(self, Step::Go(0)); Step::Stop == self } //~ warning fix
        pub fn shown(self) -> u8 { show(&self) } //~ warning fix
        pub fn words(self) -> usize { if let Step::Say(ref text) = self { text.len() } else { 0 } } //~ warning fix
    }`,
    { edition: 2024, fixed: "assert_ne!(*self, Step::Go(0)); Step::Stop == *self" },
  );

  check(
    "are withheld where callers would break",
    `pub struct Task { id: u32, name: String }
    pub trait Counted { fn total(self) -> u32; }
    impl Counted for Task { fn total(self) -> u32 { self.total() } }
    impl Task {
        pub fn id(self) -> u32 { self.id } //~ warning
        pub fn total(self) -> u32 { self.id } //~ warning
        pub fn by_path(self) -> u32 { self.id } //~ warning
        pub fn in_map(self) -> u32 { self.id } //~ warning fix
        pub fn chars(self, text: &str) -> std::str::Chars { text[self.id as usize..].chars() } //~ warning
        pub fn digits(self) -> impl Iterator<Item = u32> { 0..self.id } //~ warning fix
        pub fn all(tasks: Vec<Task>) -> Vec<u32> { tasks.into_iter().map(Self::by_path).collect() }
    }
    pub fn start(task: Task) { std::thread::spawn(|| task.id()); }
    pub fn ids(tasks: Vec<Task>) -> Vec<u32> { tasks.into_iter().map(|task| task.in_map()).collect() }`,
    { says: "`src/lib.rs:13` calls it in a closure" },
  );
});

describe("a receiver that borrowed at the base", () => {
  const source = (receiver, marks = ["", "", ""]) => `
    mod inner {
        pub struct Shown(pub String);
        impl Shown {
            pub fn size(${receiver}) -> usize { self.0.len() } ${marks[0]}
            #[doc(hidden)] pub fn raw(${receiver}) -> usize { self.0.len() } ${marks[1]}
        }
        pub struct Unreachable(pub String);
        impl Unreachable { pub fn size(${receiver}) -> usize { self.0.len() } } ${marks[2]}
    }
    pub use inner::Shown as Public;`;
  check(
    "is an error only if exported",
    source("self", ["//~ error fix", "//~ warning fix", "//~ warning fix"]),
    {
      base: source("&self"),
      isStable: true,
      says: "went from `&self` to `self`",
    },
  );

  check(
    "is no error in a package that is not published",
    {
      "Cargo.toml": manifest("sample", "publish = false\n"),
      "src/lib.rs": source("self", ["//~ warning fix", "//~ warning fix", "//~ warning fix"]),
    },
    { base: source("&self") },
  );

  const unchanged = (receiver, inner, marks = ["", ""]) => `
    pub struct Inner(pub String);
    impl Inner { pub fn text(${inner}) -> String { self.0${inner === "self" ? "" : ".clone()"} } }
    pub enum Part { Text(String), Link(url::Url), Nested(Inner) }
    pub struct Page { pub link: url::Url, pub inner: Inner }
    impl Part { pub fn size(${receiver}) -> usize { match self { Part::Text(text) => text.len(), _ => 0 } } } ${marks[0]}
    impl Page {
        pub fn port(${receiver}) -> Option<u16> { self.link.port() } ${marks[1]}
        pub fn text(${receiver}) -> String { self.inner.text() }
    }`;
  check(
    "only reads if its body is unchanged, unless a callee now consumes",
    {
      "Cargo.toml": manifest("sample", '[dependencies]\nurl = "2"\n'),
      "src/lib.rs": unchanged("self", "self", ["//~ error fix", "//~ error fix"]),
    },
    { isStable: true, base: unchanged("&self", "&self"), compiles: "unknown" },
  );
});

check(
  "knows the receivers and Copy types of the standard library",
  `use std::{time::*, num::{NonZeroU32, Wrapping}, net::SocketAddr, collections::*, borrow::Cow, path::PathBuf, sync::{Mutex, atomic::{AtomicUsize, Ordering}}, fmt::{self, Write as _}};
  pub struct P(pub (u8, String), pub [u8; 4]);
  pub struct A<'a> { p: P, d: Duration, nz: NonZeroU32, w: Wrapping<u8>, ad: SocketAddr, f: fn(u8) -> u8, b: Box<dyn Fn(u8) -> u8 + Send>, o: Option<String>, r: Result<u8, String>, m: BTreeMap<u8, String>, q: VecDeque<u8>, c: Cow<'a, str>, pb: PathBuf, mx: Mutex<u8>, at: AtomicUsize, s: &'a str, rg: std::ops::Range<usize>, bs: Box<[u8]>, st: Box<str>, ar: [String; 2], cell: std::cell::Cell<u8>, ci: std::os::raw::c_int, e: std::io::Error, k: std::io::ErrorKind }
  impl<'a> A<'a> {
      pub fn a1(self) -> u8 { self.p.0.0 + self.p.1[0] } //~ warning fix
      pub fn a2(self) -> (Duration, NonZeroU32, Wrapping<u8>, SocketAddr) { (self.d, self.nz, self.w, self.ad) } //~ warning fix
      pub fn a3(self) -> u8 { (self.f)(1) + (self.b)(2) } //~ warning fix
      pub fn a4(self) -> Option<usize> { self.o.as_ref().map(|s| s.len()).or(self.o.as_deref().map(str::len)) } //~ warning fix
      pub fn a5(self) -> String { self.o.unwrap_or_default() }
      pub fn a6(self) -> bool { self.r.is_ok() && self.m.contains_key(&1) && self.q.front().is_some() && self.c.starts_with("a") } //~ warning fix
      pub fn a7(self) -> Option<u8> { self.r.ok() }
      pub fn a8(self) -> bool { self.pb.exists() && *self.mx.lock().unwrap() > 0 && self.at.load(Ordering::SeqCst) > 0 } //~ warning fix
      pub fn a9(self) -> &'a str { self.s.trim() } //~ warning fix
      pub fn b1(self) -> usize { self.rg.end - self.rg.start + self.rg.len() } //~ warning fix
      pub fn b2(self) -> usize { self.bs.len() + self.st.chars().count() + self.ar.iter().count() + self.ar.len() + self.ar[0].len() } //~ warning fix
      pub fn b3(self, f: &mut fmt::Formatter<'_>) -> fmt::Result { write!(f, "{:>w$} {}", self.c, self.pb.display(), w = self.rg.start) } //~ warning fix
      pub fn b4(self) -> i32 { self.cell.get() as i32 + self.ci } //~ warning fix
      pub fn b5(self) -> bool { self.e.kind() == self.k && self.e.to_string().is_empty() } //~ warning fix
      pub fn b6(self) -> String { self.c.into_owned() }
      pub fn b7(self) -> String { self.c.to_string() + &self.st } //~ warning fix
      pub fn b8(self) -> Vec<u8> { self.bs.into_vec() }
      pub fn b9(self) -> Vec<u8> { self.bs.to_vec() } //~ warning fix
      pub fn c1(self) -> usize { let x = &self; let y = &x.o; y.iter().count() } //~ warning fix
      pub fn c2(self) -> usize { let this = self; this.s.len() }
      pub fn c3(self) -> bool { self.o.is_some_and(|s| s.is_empty()) }
      pub fn c4(self) -> u8 { let [a, .., b] = self.p.1; a + b } //~ warning fix
      pub fn c5(self) -> usize { let [a, _] = self.ar; a.len() }
      pub fn c6(self) -> String { self.ar.join(",") } //~ warning fix
      pub fn c7(self) -> Vec<String> { self.m.values().cloned().collect() } //~ warning fix
      pub fn c8(self) -> Vec<String> { self.m.into_values().collect() }
      pub fn c9(self) -> usize { self.ar.map(|s| s.len())[0] }
      pub fn d1(self) -> usize { std::mem::size_of_val(&self) + Self::len(&self) } //~ warning fix
      fn len(&self) -> usize { 0 }
      pub fn d2(self) -> bool { matches!(self.o.as_deref(), Some("a") | None if self.s.is_empty()) } //~ warning fix
      pub fn d3(self) -> bool { matches!(&self.o, Some(s) if s.is_empty()) } //~ warning fix
      pub fn d4(self) -> usize { let mut n = 0; for b in self.p.1 { n += b as usize; } while n < self.s.len() { n += 1 } n } //~ warning fix
      pub fn d5(self) -> Vec<usize> { vec![self.s.len(); self.rg.start] } //~ warning fix
      pub fn d6(self) -> PathBuf { self.pb.to_owned() } //~ warning fix
      pub fn d7(self) -> usize { r#"self"#.len() + self.r#s.len() } //~ warning fix
  }`,
);

check(
  "follows trait objects, Display, Index and Deref on the type itself",
  `pub struct T(String); pub trait Sh { fn n(&self) -> usize; } pub struct W { a: Box<dyn Sh>, t: T }
  impl T { fn peek(self) -> String { self.0 } fn look(&self) -> usize { 0 } }
  impl std::fmt::Display for W { fn fmt(&self, _: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(()) } }
  impl std::ops::Index<usize> for W { type Output = u8; fn index(&self, _: usize) -> &u8 { &0 } }
  impl std::ops::Deref for W { type Target = T; fn deref(&self) -> &T { &self.t } }
  impl W {
      pub fn a(self) -> usize { self.a.n() + self.t.look() } //~ warning fix
      pub fn b(self) -> String { self.t.peek() }
      pub fn c(self) -> String { self.to_string() } //~ warning fix
      pub fn d(self) -> u8 { self[0] } //~ warning fix
      pub fn e(self) -> usize { self.look() + (*self).look() + self.0.len() } //~ warning fix
      pub fn f(self) { println!("{} {self}", self) } //~ warning fix
      pub const fn g(&self) {}
  }`,
);

check(
  "follows the traits of the type and of its parameters",
  `#[derive(Clone)] pub struct A(u8); pub struct B(Vec<u8>);
  impl A { pub fn n(self) -> u8 { self.clone().0 } } //~ warning fix
  impl<'a> IntoIterator for &'a B { type Item = &'a u8; type IntoIter = std::slice::Iter<'a, u8>; fn into_iter(self) -> Self::IntoIter { self.0.iter() } }
  impl B { pub fn n(self) -> usize { let mut n = 0; for _ in &self { n += 1 } n + (&self).into_iter().count() } } //~ warning fix
  pub struct It(u8); impl Iterator for It { type Item = u8; fn next(&mut self) -> Option<u8> { None } }
  impl It { pub fn n(self) -> usize { self.count() } pub fn m(mut self) -> Option<u8> { self.next() } } //~ warning
  pub struct G<T>(T); impl<T: std::fmt::Display + Clone> G<T> { pub fn s(self) -> String { self.0.to_string() } } //~ warning fix
  impl G<u8> { pub fn v(self) -> u8 { self.0 } } //~ warning fix
  impl<T: AsRef<str>> G<T> { pub fn w(self) -> usize { self.0.as_ref().len() } } //~ warning fix
  impl<T: Into<String>> G<T> { pub fn x(self) -> String { self.0.into() } }
  impl<T: Iterator> G<T> { pub fn y(self) -> usize { self.0.size_hint().0 } } //~ warning fix
`,
);

check("does not take a file that is mounted under two cfgs for its own twin", {
  "src/lib.rs": '#[cfg(feature = "open")] pub mod frame;\n#[cfg(not(feature = "open"))] mod frame;',
  "src/frame.rs":
    "pub struct Ping(String);\nimpl Ping { pub fn size(self) -> usize { self.0.len() } } //~ warning fix",
});
