import { ruleTester } from "../support/rust.js";

const check = ruleTester("prefer-self-type", { config: { rules: { "prefer-self-type": "warning" } } });

check(
  "rewrites the result and the body",
  `pub enum Door { Open, Shut(u8) }
  impl Door {
      pub fn parse(n: u8) -> Option<Door> { Some(if n == 0 { Door::Open } else { Door::Shut(n) }) } //~ warning fix
      pub fn open() -> Self { println!("{}", stringify!(Door)); Self::Open }
      pub fn flip(&self) -> Door { Door::Open }
  }`,
  { fixed: "-> Option<Self> { Some(if n == 0 { Self::Open } else { Self::Shut(n) }) }" },
);

check(
  "leaves other arguments, other lifetimes and nested items alone",
  `pub struct Text<'a>(&'a str);
  impl<'a> Text<'a> {
      pub fn same(text: &'a str) -> Text<'a> { Text(text) } //~ warning fix
      pub fn empty() -> Text<'static> { Text("") }
  }
  impl Text<'_> { pub fn of(text: &str) -> Text<'_> { Text(text) } }
  pub struct Unit(u8);
  impl Unit { pub fn new() -> Self { fn make() -> Unit { Unit(0) } make() } }`,
);

check("is off by default", "pub struct A; impl A { pub fn new() -> A { A } }", { config: {} });

check(
  "keeps the name of an associated type, and of a function that shares the type's",
  `pub struct Output { pub code: u8 }
  #[allow(non_snake_case)] fn Output(code: u8) -> Output { Output { code } }
  impl Output {
      pub fn later() -> impl std::future::Future<Output = Output> { async { Output(1) } } //~ warning fix
  }`,
  { fixed: "Future<Output = Self> { async { Output(1) } }" },
);

check(
  "leaves a type argument with a lifetime of its own",
  `pub struct Slot<T>(pub T);
  impl Slot<&str> { pub fn of(text: &str) -> Slot<&str> { Slot(text) } }`,
);

check(
  "gives no fix that leaves a lifetime used once where that is denied",
  `#![deny(single_use_lifetimes)]
  pub struct Word<'a>(pub &'a str);
  impl<'a> Word<'a> { pub fn blank() -> Word<'a> { Word("") } } //~ warning`,
  { says: "denies `single_use_lifetimes`" },
);

check(
  "puts a signature on one line once it fits",
  `pub struct RatherLongNameForASettingsRecord(pub u8);
impl RatherLongNameForASettingsRecord {
    pub fn from_parts(
        first_of_the_parts: u8,
        second_of_the_parts: u8,
    ) -> RatherLongNameForASettingsRecord { //~ warning fix
        Self(first_of_the_parts + second_of_the_parts)
    }
}`,
  { fixed: "    pub fn from_parts(first_of_the_parts: u8, second_of_the_parts: u8) -> Self {" },
);

check(
  "leaves the name where it is a part of a longer path, a macro's input or an attribute",
  `pub mod other { pub struct Mark(pub u8); }
  pub struct Mark(pub &'static str, pub u8);
  impl Mark {
      pub fn a() -> Self { Self("", other::Mark(1).0) }
      pub fn b() -> Self { Self(stringify!(Mark), 0) }
      pub fn c() -> Self { #[cfg(not(Mark))] let n = 0; Self("", n) }
      pub fn d() -> Self { macro_rules! name { () => { stringify!(Mark) }; } Self(name!(), 0) }
  }`,
);

check(
  "leaves a function that shares the name of an alias, and a variant that shares its enum's",
  `pub struct Raw(pub u8);
  pub type Byte = Raw;
  #[allow(non_snake_case)] fn Byte(n: u8) -> Raw { Raw(n + 1) }
  impl Byte { pub fn one() -> Self { Byte(0) } }
  pub enum Node { Node { depth: u8 } }
  impl Node { pub fn root() -> Self { Self::Node { depth: 0 } } }`,
);

check(
  "gives no fix that hides a captured lifetime",
  `pub struct Word<'a>(pub &'a str);
  impl<'a> Word<'a> { pub async fn read(text: &'a str) -> Word<'a> { Word(text) } } //~ warning`,
  { says: "captures lifetimes by name" },
);

check(
  "keeps a comment in a signature, and rewrites the body beside a joined one",
  `pub struct Mark(pub u8);
impl Mark {
    pub fn a(
        n: u8, // at most nine
    ) -> Mark { Self(n) } //~ warning fix
    pub fn b(
        n: u8,
    ) -> Mark { Mark(n) } //~ warning fix
}`,
  {
    fixed:
      "// at most nine\n    ) -> Self { Self(n) } //~ warning fix\n    pub fn b(n: u8) -> Self { Self(n) }",
  },
);
