import { manifest, reviewCrate, ruleTester } from "../support/rust.js";

const check = ruleTester("shadowed-trait-method");

check(
  "compares signatures through Self, aliases and associated types",
  `pub type Count = usize;
  pub struct Deck(Vec<u8>);
  impl Deck {
      pub fn next(&mut self) -> Option<u8> { self.0.pop() } //~ error
      pub fn size_hint(&self) -> (Count, Option<Count>) { (1, None) } //~ error
      pub fn nth(&mut self, n: usize) -> Option<u8> { self.0.get(n).copied() } //~ warning
  }
  impl Iterator for Deck {
      type Item = u8;
      fn next(&mut self) -> Option<Self::Item> { self.0.first().copied() }
      fn size_hint(&self) -> (usize, Option<usize>) { (0, None) }
  }`,
  { says: "`x.next()` runs the inherent method, but generic code does not" },
);

check(
  "says when the trait takes the call",
  `#[derive(PartialEq, Eq, PartialOrd, Ord)] pub struct Span(u8, u8);
  impl Span {
      pub fn max(&self) -> u8 { self.1 } //~ warning
      pub fn into(&self) -> u8 { self.0 } //~ warning
      pub fn from(n: u8) -> Self { Span(n, n) }
      pub fn borrow(&self) -> u8 { self.0 }
  }`,
  { says: "on an owned value `x.max()` runs the trait method, as `self` is tried before `&self`" },
);

check(
  "says that a private method loses outside its module",
  `pub trait Loud { fn say(&self) -> u8 { 9 } }
  pub mod a { pub struct Dog; impl Dog { fn say(&self) -> u8 { 1 } } } //~ warning
  impl Loud for a::Dog {}`,
  { says: "runs the inherent method only in its own module" },
);

check(
  "tells a call on a field from a call of the other side",
  `pub trait Sized2 { fn len(&self) -> usize; fn top(&self) -> u8; fn add(&self, n: u8) -> u8; fn all(&self) -> usize; }
  pub struct Two(Vec<u8>, Vec<u8>);
  impl Two {
      pub fn len(&self) -> usize { self.0.len() } //~ warning
      pub fn top(&self) -> u8 { 1 }
      pub fn add(&self, amount: u8) -> u8 { return self.0[0] + amount; }
      pub fn all(&self) -> usize { Sized2::all(self) + 1 } //~ warning
  }
  impl Sized2 for Two {
      fn len(&self) -> usize { self.1.len() }
      fn top(&self) -> u8 { (*self).top() }
      fn add(&self, n: u8) -> u8 { self.0[0] + n }
      fn all(&self) -> usize { 0 }
  }`,
);

check(
  "does not take a call on another type for forwarding",
  `pub trait Kind { fn is_flat() -> bool; }
  pub trait Shape { type K: Kind; fn is_flat(&self) -> bool { <Self::K>::is_flat() } }
  pub struct Disc<K>(K);
  impl<K: Kind> Shape for Disc<K> { type K = K; }
  impl<K> Disc<K> { pub fn is_flat(&self) -> bool { true } } //~ warning`,
);

check(
  "spares idioms that agree with the standard trait",
  `use std::fmt;
  #[derive(Clone)] pub struct Word<'a>(&'a str);
  impl<'a> Word<'a> {
      pub fn to_string(&self) -> String { format!("{}", self) }
      pub fn to_owned(&self) -> String { self.0.into() }
      pub fn drop(self) {}
      pub fn fmt(&mut self) {} //~ note
  }
  impl fmt::Display for Word<'_> { fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result { f.write_str(self.0) } }
  impl Drop for Word<'_> { fn drop(&mut self) { println!() } }`,
);

check(
  "checks the bounds of blanket and generic impls",
  `pub trait Marked {}
  pub trait Ext { fn tag(&self) -> u8 { 0 } }
  impl<T: Marked> Ext for T {}
  pub struct Plain;
  impl Plain { pub fn tag(&self) -> u8 { 1 } }
  pub struct Fancy;
  impl Marked for Fancy {}
  impl Fancy { pub fn tag(&self) -> u8 { 1 } } //~ warning
  pub trait Cheap { fn cost(&self) -> u8 { 0 } }
  pub struct Cell<T>(T);
  impl<T: Copy> Cheap for Cell<T> {}
  impl Cell<String> { pub fn cost(&self) -> u8 { 1 } }
  impl Cell<u8> { pub fn cost(&self) -> u8 { 1 } } //~ warning`,
);

check(
  "knows which builds exclude each other, also in cfg_if",
  `macro_rules! cfg_if { (if #[cfg($c:meta)] { $($a:item)* } else { $($b:item)* }) => { $(#[cfg($c)] $a)* $(#[cfg(not($c))] $b)* }; }
  pub trait Os { fn id(&self) -> u8 { 0 } fn page(&self) -> u8 { 0 } fn name(&self) -> u8 { 0 } }
  pub struct Host;
  cfg_if! { if #[cfg(windows)] { impl Os for Host {} } else { pub struct Other; } }
  impl Host {
      #[cfg(unix)] pub fn id(&self) -> u8 { 1 }
      #[cfg(target_os = "linux")] pub fn page(&self) -> u8 { 1 }
      #[cfg(any(unix, windows))] pub fn name(&self) -> u8 { 1 } //~ warning
  }`,
);

check(
  "gives a note when the trait is implemented only in tests",
  `pub trait Fake { fn now(&self) -> u8; }
  pub struct Clock;
  impl Clock { pub fn now(&self) -> u8 { 1 } } //~ note
  #[cfg(test)] impl Fake for Clock { fn now(&self) -> u8 { 2 } }`,
);

const core = (provided) => `pub struct Tool;
impl Tool { pub fn size(&self) -> u8 { 1 } }
impl Measured for Tool {}
pub trait Measured {
${provided}
}`;
check("stands at the trait when that gained the function", core("fn size(&self) -> u8 { 2 } //~ warning"), {
  base: core(""),
  says: "`Tool::size` shadows",
});

check(
  "reads a renamed dependency of the workspace, through its re-exports",
  {
    "Cargo.toml":
      '[workspace]\nmembers = ["app", "core"]\nresolver = "2"\n[workspace.dependencies]\nbase = { package = "app-core", path = "core" }\n',
    "core/Cargo.toml": manifest("app-core"),
    "core/src/lib.rs": `mod traits { pub trait Job { fn tries(&self) -> u8 { 0 } }
  pub trait DebugExt { fn dump(&self) {} } impl<T: std::fmt::Debug> DebugExt for T {} }
  pub mod prelude { pub use crate::traits::*; }`,
    "app/Cargo.toml": manifest("app", "[dependencies]\nbase.workspace = true\n"),
    "app/src/lib.rs": `use base::prelude::*;
  #[derive(Debug)] pub struct Sync;
  impl Job for Sync {}
  impl Sync {
      pub fn tries(&self) -> u8 { 3 } //~ warning
      pub fn dump(&self) { println!() } //~ warning
  }`,
  },
  { base: {} },
);

check(
  "knows the standard traits, and calls to them through operators",
  `use std::io::{self, prelude::*};
  pub struct R(Vec<u8>); impl Read for R { fn read(&mut self, _: &mut [u8]) -> io::Result<usize> { Ok(0) } }
  impl R { pub fn bytes(&self) -> &[u8] { &self.0 } //~ warning
      pub fn read(&mut self, b: &mut [u8]) -> Result<usize, io::Error> { Ok(b.len()) } } //~ error
  pub struct F(u8); impl From<u8> for F { fn from(n: u8) -> Self { F(n) } }
  impl F { pub fn from(n: u8) -> F { F(n + 1) } } //~ error
  impl std::str::FromStr for F { type Err = (); fn from_str(s: &str) -> Result<Self, Self::Err> { Ok(F(1)) } }
  impl F { pub fn from_str(s: &str) -> Result<F, ()> { s.parse() } }
  pub trait Sh { fn a(&self) -> u8 { 0 } } pub trait Ex { fn b(&self) -> u8 { 0 } } impl<T: Sh + ?Sized> Ex for T {}
  impl dyn Sh { pub fn b(&self) -> u8 { 1 } } //~ warning
  pub struct D(u8); impl Default for D { fn default() -> Self { Self::new() } } impl D { pub fn new() -> Self { D(0) } pub fn default() -> D { D::new() } }
  pub struct V(Vec<u8>); impl std::ops::Deref for V { type Target = Vec<u8>; fn deref(&self) -> &Vec<u8> { &self.0 } }
  impl V { pub fn first(&self) -> u8 { 0 } } //~ note
  pub struct Q(u8); impl PartialEq for Q { fn eq(&self, o: &Q) -> bool { self.0 == o.0 } } impl Q { pub fn eq(&self, o: &Q) -> bool { self == o } }
  pub struct Ad(u8); impl std::ops::Add for Ad { type Output = Ad; fn add(self, o: Ad) -> Ad { Ad(self.0 + o.0) } } impl Ad { pub fn add(self, o: Ad) -> Ad { self + o } }
  pub struct Iv(Vec<u8>); impl Iterator for Iv { type Item = u8; fn next(&mut self) -> Option<u8> { self.0.pop() } }
  pub trait Gen { fn m<T: Into<u8>>(&self, t: T) -> u8; } impl Gen for Iv { fn m<U: Into<u8>>(&self, t: U) -> u8 { 1 } }
  impl Iv { pub fn m<X: Into<u8>>(&self, t: X) -> u8 { t.into() } } //~ error
`,
);

const withTraitElsewhere = (methods) => ({
  "src/lib.rs": "pub mod describe;\npub mod key;",
  "src/describe.rs": `pub trait Describe { fn describe(&self) -> u8 { 0 } }
  impl<T: Clone> Describe for T {}`,
  "src/key.rs": `#[derive(Clone)] pub struct Key;\nimpl Key {\n${methods}\n}`,
});
check(
  "finds a blanket impl in a file that neither changed nor names the type",
  withTraitElsewhere("pub fn describe(&self) -> u8 { 1 } //~ warning"),
  { base: withTraitElsewhere("") },
);

check(
  "checks a blanket impl's bounds that have arguments",
  `pub trait Ext { fn tag(&self) -> u8 { 0 } }
  impl<T: AsRef<str>> Ext for T {}
  pub struct Bytes;
  impl AsRef<[u8]> for Bytes { fn as_ref(&self) -> &[u8] { &[] } }
  impl Bytes { pub fn tag(&self) -> u8 { 1 } }
  pub struct Text<T>(T);
  impl<T: AsRef<str>> AsRef<str> for Text<T> { fn as_ref(&self) -> &str { self.0.as_ref() } }
  impl Text<String> { pub fn tag(&self) -> u8 { 1 } } //~ warning`,
);

check(
  "spares `to_owned` from a borrowed form to an owned one",
  `#[derive(Clone)] pub struct Label<T = String>(T);
  impl<T: AsRef<str>> Label<T> { pub fn to_owned(&self) -> Label { Label(self.0.as_ref().repeat(1)) } }
  #[derive(Clone)] pub struct Tally(u8);
  impl Tally { pub fn to_owned(&self) -> Self { Tally(0) } } //~ warning`,
);

check(
  "takes `ExactSizeIterator::len` from `size_hint`",
  `pub struct Rest(std::vec::IntoIter<u8>, usize);
  impl Iterator for Rest {
      type Item = u8;
      fn next(&mut self) -> Option<u8> { self.0.next() }
      fn size_hint(&self) -> (usize, Option<usize>) { self.0.size_hint() }
  }
  impl ExactSizeIterator for Rest {}
  impl Rest { pub fn len(&self) -> usize { self.0.len() } }`,
);

it("puts the clashes of one trait impl in one group, but not an error with warnings", async () => {
  const { findings } = await reviewCrate(`pub struct Pen;
    pub trait Tool { fn a(&self) -> u8 { 0 } fn b(&self) -> u8 { 0 } fn c(&self) -> u8; }
    impl Tool for Pen { fn c(&self) -> u8 { 0 } }
    impl Pen { pub fn a(&self) -> u8 { 1 } pub fn b(&self) -> u8 { 1 } pub fn c(&self) -> u8 { 1 } }`);
  const [a, b, c] = ["a", "b", "c"].map((name) => findings.find(({ item }) => item === `Pen::${name}`));
  expect(a.group).toBeDefined();
  expect(b.group).toBe(a.group);
  expect(c.group).not.toBe(a.group);
});

check(
  "spares a function that agrees with one of several impls of the trait",
  `pub trait Scale<T> { fn scale(&self, by: T) -> u32; }
  pub struct Bar(u32);
  impl Bar { pub fn scale(&self, by: u32) -> u32 { self.0 * by } }
  impl Scale<u32> for Bar { fn scale(&self, by: u32) -> u32 { by * self.0 } }
  impl Scale<bool> for Bar { fn scale(&self, by: bool) -> u32 { if by { 1 } else { 0 } } }`,
);

check(
  "notes a method that hides one behind Deref, unless it calls that one or takes no receiver",
  `pub struct Names(Vec<String>);
  impl std::ops::Deref for Names { type Target = Vec<String>; fn deref(&self) -> &Vec<String> { &self.0 } }
  impl Names {
      pub fn first(&self) -> u8 { 0 } //~ note
      pub fn len(&self) -> usize { self.0.len() - 1 }
      pub fn capacity() -> usize { 8 }
      pub fn longest(&self) -> u8 { 0 }
  }`,
);

check(
  "tells arrays apart by their lengths, and is silent where it cannot work one out",
  `pub trait Size { fn size(&self) -> usize; }
  pub struct Key<T>(pub T);
  const LONG: usize = 32;
  impl Key<[u8; 16]> { pub fn size(&self) -> usize { 16 } }
  impl Key<[u8; 4 * 6]> { pub fn size(&self) -> usize { 24 } }
  impl Key<[u8; LONG]> { pub fn size(&self) -> usize { 256 } } //~ error
  impl Size for Key<[u8; 32]> { fn size(&self) -> usize { 32 } }`,
);

check(
  "does not take other steps for another result",
  `pub trait Size { fn size(&self) -> usize; }
  pub struct Index(pub std::collections::HashMap<u8, u8>);
  impl Index { pub fn size(&self) -> usize { self.0.keys().count() } } //~ warning
  impl Size for Index { fn size(&self) -> usize { self.0.values().count() } }`,
);

check(
  "spares twins that differ only in an operator against its method",
  `use std::ops::BitAnd;
  pub struct Series(pub Vec<u8>);
  impl BitAnd for &Series {
      type Output = Series;
      fn bitand(self, other: Self) -> Series { Series(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect()) }
  }
  pub struct Column(pub Series);
  impl Column {
      fn apply(&self, other: &Self, op: impl Fn(&Series, &Series) -> Series) -> Self { Column(op(&self.0, &other.0)) }
      pub fn bitand(&self, other: &Self) -> Self { self.apply(other, |l, r| l & r) }
  }
  impl BitAnd for Column {
      type Output = Column;
      fn bitand(self, other: Self) -> Column { self.apply(&other, |l, r| l.bitand(r)) }
  }`,
);
