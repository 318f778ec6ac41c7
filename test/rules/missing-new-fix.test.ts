import { ruleTester } from "../support/rust.js";

const check = ruleTester("missing-new");

const cell = (declaration, mark, generics = "") =>
  `${declaration}\nimpl${generics} Cell${generics} { pub fn touch(&self) { let _ = &self.a; } } //~ ${mark}`;

describe("a `new` that takes the fields is withheld where", () => {
  for (const [title, declaration, says] of [
    ["a field is a raw pointer", "pub struct Cell { a: *mut u8, size: usize }", "unsafe code may rely"],
    [
      "a field holds a `NonNull`",
      "pub struct Cell { a: Option<std::ptr::NonNull<u8>> }",
      "unsafe code may rely",
    ],
    [
      "a macro writes a field's type",
      "macro_rules! byte { () => { u8 }; }\npub struct Cell { a: byte!() }",
      "a macro writes",
    ],
    ["a field depends on `cfg`", "pub struct Cell { a: u8, #[cfg(unix)] fd: i32 }", "depend on `cfg`"],
    [
      "a `cfg_attr` gives it a `cfg`",
      "#[cfg_attr(windows, cfg(test))] pub struct Cell { a: u8 }",
      "depend on `cfg`",
    ],
    [
      "a static has a field's name",
      "#[allow(non_upper_case_globals)] pub static mut a: u8 = 1;\npub struct Cell { a: u8 }",
      "a constant",
    ],
    [
      "a trait gives it a `new`",
      "pub trait Blank { fn new() -> u8 { 0 } }\nimpl Blank for Cell {}\npub struct Cell { a: u8 }",
      "named `new`",
    ],
  ]) {
    check(title, cell(declaration, "warning"), { says });
  }

  check(
    "one of several methods has unsafe code",
    cell("pub struct Cell { a: Vec<u8> }", "warning") +
      "\nimpl Cell { pub fn first(&self) -> u8 { unsafe { *self.a.get_unchecked(0) } } }",
    { says: "unsafe code may rely" },
  );

  check("a field's type is declared out of sight", cell("pub struct Cell { a: Ink }", "warning"), {
    says: "out of sight",
    compiles: false,
  });
});

describe("a `new` that calls `Default` is withheld where", () => {
  for (const [title, declaration, says, generics] of [
    [
      "only some builds derive it",
      '#[derive(Clone)] #[cfg_attr(feature = "std", derive(Default))] pub struct Cell { a: u8 }',
      "may not hold",
    ],
    ["it needs a bound", "#[derive(Default)] pub struct Cell<T> { a: T }", "may not hold", "<T>"],
    [
      "a trait has a `default` too",
      "pub trait Limit { fn default() -> u8 { 0 } }\nimpl Limit for Cell {}\n#[derive(Default)] pub struct Cell { a: u8 }",
      "another function named `default`",
    ],
  ]) {
    check(title, cell(declaration, "note", generics), { says });
  }

  check(
    "an inherent function has the name `default`",
    cell("#[derive(Default)] pub struct Cell { a: u8 }", "note") +
      "\nimpl Cell { pub fn default(&self) -> u8 { 0 } }",
    { says: "another function named `default`" },
  );
});

check(
  "nothing is asked of an enum, a union, or a struct with a `new` of the wrong shape or a second constructor",
  `pub enum Side { Left(u8) }
  impl Side { pub fn touch(&self) {} }
  pub union Bits { a: u8 }
  impl Bits { pub fn touch(&self) {} }
  pub struct Odd(u8);
  impl Odd { fn new() -> u8 { 0 } pub fn touch(&self) {} }
  #[derive(Default)] pub struct Gap(u8);
  impl Gap { pub fn with(n: u8) -> Self { Self(n) } pub fn touch(&self) {} }`,
);

check(
  "a struct that a macro writes is a note",
  `macro_rules! cell { ($name:ident) => { pub struct $name(u8); }; }
  cell!(Cell);
  impl Cell { pub fn touch(&self) {} } //~ note`,
  { says: "only a note, as a macro writes it" },
);
