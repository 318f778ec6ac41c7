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
