import { manifest, ruleTester } from "../support/rust.js";

const check = ruleTester("consuming-receiver");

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
    pub struct Hub<'a> { boxed: Box<Inner>, shared: Rc<Inner>, lock: Arc<RwLock<u8>>, wrapped: Wrapper, view: &'a Inner }
    impl<'a> Hub<'a> {
        pub fn a(self) -> usize { self.boxed.size + self.shared.tag.len() } //~ warning fix
        pub fn b(self) -> u8 { *self.lock.read().unwrap() } //~ warning fix
        pub fn c(self) -> usize { self.wrapped.size } //~ warning fix
        pub fn d(self) -> &'a str { &self.view.tag } //~ warning fix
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
    }`,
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

describe("Copy", () => {
  check(
    "for some arguments is spared, unless the type's other methods borrow",
    `#[derive(Clone, Copy)] pub struct Pair<T>(T, u8);
    impl<T> Pair<T> { pub fn tag(self) -> u8 { self.1 } }
    #[derive(Clone, Copy)] pub struct View<R>(R, u8);
    impl<R: Clone> View<R> {
        pub fn reader(&self) -> R { self.0.clone() }
        pub fn is_first(&self) -> bool { self.1 == 0 }
        pub fn tag(self) -> u8 { self.1 } //~ warning fix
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

describe("names", () => {
  check(
    "that start with a final verb are spared, unless it is a noun or the type borrows for it",
    `pub struct Job { id: u32, log: String }
    impl Job {
        pub fn finish_report(self) -> String { format!("{}", self.log) }
        pub fn commit_id(self) -> u32 { self.id } //~ warning fix
        pub fn send(&self) {}
        pub fn send_twice(self) { self.send(); self.send(); } //~ warning fix
        pub fn into_id(self) -> u32 { self.id }
        pub fn later(self) -> u32 { let _ = self.id; todo!() }
    }`,
  );
});

describe("writes", () => {
  check(
    "are lost only if nothing sees them",
    `pub struct Log<W> { lines: Vec<String>, level: u8, out: W }
    impl<W: std::io::Write> Log<W> {
        pub fn add(mut self, line: String) { self.lines.push(line); self.level = self.level + 1; } //~ warning
        pub fn bump(mut self) { self.raise(); } //~ warning
        fn raise(&mut self) { self.level += 1; }
        pub fn show(mut self) { self.lines.sort(); println!("{:?}", self.lines); } //~ note
        pub fn flush(mut self) { self.out.flush().unwrap(); } //~ note
        pub fn hand(mut self, to: &mut Vec<String>) { to.append(&mut self.lines); } //~ note
    }`,
    { says: "the change is lost" },
  );

  check(
    "and reads of what owns a handle are notes",
    `use std::{cell::RefCell, fs::File, sync::mpsc::Sender};
    pub struct Store { file: Option<File> }
    pub struct Session { store: Store, id: u8 }
    pub struct Feed { to: Sender<u8> }
    pub struct Lent<'a> { file: &'a File, seen: RefCell<u8> }
    impl Session { pub fn id(self) -> u8 { self.id } } //~ note
    impl Feed { pub fn ping(self) { self.to.send(1).unwrap() } } //~ note
    impl Lent<'_> { pub fn seen(self) -> u8 { *self.seen.borrow() } } //~ warning fix`,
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
    "are not pressed on bodies that were written for a value",
    `enum Private { Size(u8), Name(String) }
    impl Private { fn size(self) -> u8 { match self { Private::Size(n) => n, _ => 0 } } }
    pub enum Key { Id(u16), Index(u8) }
    impl Key {
        pub fn id(self) -> Option<u16> { match self { Key::Id(id) => Some(id), _ => None } }
        pub fn index(self) -> Option<u8> { match self { Key::Index(at) => Some(at), _ => None } }
    }`,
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
    { says: "a closure that calls it may then need `move`" },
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
      says: "went from `&self` to `self`",
    },
  );
});
