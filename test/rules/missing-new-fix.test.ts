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

describe("a `new` is withheld where the crate denies a lint that it would cause:", () => {
  for (const [lint, declaration, generics] of [
    ["deprecated", "pub struct Cell { a: u8, #[deprecated] b: u8 }"],
    ["non_snake_case", "#[allow(nonstandard_style)] pub struct Cell { a: u8, b__c: u8 }"],
    ["unused_qualifications", "#[allow(unused_qualifications)] pub struct Cell { a: std::string::String }"],
    ["unused_qualifications", "pub struct Cell { #[allow(unused_qualifications)] a: std::string::String }"],
    ["clippy::disallowed_names", "pub struct Cell { a: u8, foo: u8 }"],
    ["clippy::fn_params_excessive_bools", "pub struct Cell { a: bool, b: bool, c: bool, d: bool }"],
    ["clippy::missing_const_for_fn", "pub struct Cell { a: u8 }"],
    ["clippy::new_without_default", "pub struct Cell<T> { a: std::marker::PhantomData<T> }", "<T>"],
    ["clippy::used_underscore_binding", "pub struct Cell { a: u8, _b: u8 }"],
  ]) {
    check(`${lint} on ${declaration}`, cell(`#![deny(${lint})]\n${declaration}`, "warning", generics), {
      says: lint,
    });
  }
});

describe("a `new`", () => {
  check(
    "keeps a raw field name, and fills in a marker",
    cell("pub struct Cell<T> { a: u8, r#type: u8, kind: std::marker::PhantomData<T> }", "warning fix", "<T>"),
    { fixed: "pub fn new(a: u8, r#type: u8) -> Self" },
  );

  check(
    "gets a block of its own, with the struct's `cfg` and bounds, if the impl is for one type argument",
    `#[cfg(unix)] pub struct Cell<T, U> where T: Into<(u8, u8)>, U: Send { a: T, b: U }
#[cfg(unix)] impl Cell<(u8, u8), u8> { pub fn touch(&self) {} } //~ warning fix`,
    { fixed: "#[cfg(unix)]\nimpl<T, U> Cell<T, U>\nwhere\n    T: Into<(u8, u8)>,\n    U: Send,\n{" },
  );

  for (const [title, impl] of [
    ["is deprecated", "#[deprecated] impl Cell {"],
    ["denies a lint", "#[deny(clippy::all)] impl Cell {"],
    ["has an inner attribute", "impl Cell { #![allow(unused)]"],
    ["is not in every build", '#[cfg(feature = "touch")] impl Cell {'],
  ]) {
    check(
      `gets a block of its own if the impl ${title}`,
      `pub struct Cell { a: u8 }\n${impl} pub fn touch(&self) {} } //~ warning fix`,
      { fixed: "        Self { a }\n    }\n}" },
    );
  }

  check(
    "gives way to a builder if it would take many parameters",
    cell("pub struct Cell { a: u8, b: u8, c: u8, d: u8, e: u8, f: u8, g: u8, h: u8 }", "warning"),
    { says: "add a builder" },
  );
});
