// Generates small workspaces that the rules have much to say about. Tokens are spaced, so that a test can change the
// layout by replacing spaces, or rename by replacing words.
import fc from "fast-check";
import { manifest } from "../support/rust.js";

export const TYPES = ["Alpha", "Beta", "Gamma"];
/** These promise nothing about their receiver, so a rename leaves their findings as they are. */
export const PLAIN_METHODS = ["size", "peek", "weigh"];

const type = fc.constantFrom(...TYPES);
const receiver = fc.constantFrom("self", "self", "mut self", "&self", "&mut self");
const name = fc.constantFrom(...PLAIN_METHODS, "size", "count", "is_full", "to_string", "new", "finish");

export const declaration = (own) =>
  fc
    .tuple(
      fc.constantFrom("", "", "#[derive(Clone, Copy)]", "#[derive(Default)]", "#[derive(Clone, Debug)]"),
      fc.constantFrom("", "pub"),
      fc.constantFrom(
        "u8",
        "String",
        "std::fs::File",
        "std::cell::Cell < u8 >",
        "Spare",
        ...TYPES.filter((other) => other > own),
      ),
    )
    .map(([derive, visibility, field]) => {
      return `${derive}\npub struct ${own} { ${visibility} level : u8 , ${visibility} part : ${field} }`;
    });

export const body = fc.oneof(
  fc.constantFrom(
    "self . level",
    "0",
    "drop ( self . part ) ; 0",
    "self . level += 1 ; 0",
    "helper ( self . level )",
    "LIMIT",
    "20",
    "self . level + LIMIT",
    "self . part . level",
  ),
  fc.constantFrom("let _ = self . part ; self . part . level", "let kept = self . part ; 0"),
  name.map((callee) => `self . part . ${callee} ( )`),
  name.map((callee) => `self . ${callee} ( )`),
  name.map((callee) => `self . part . part . ${callee} ( )`),
  type.map((built) => `let _ = ${built} { level : 0 , part : todo ( ) } ; self . level`),
);

const lead = fc.constantFrom(
  "",
  "",
  "",
  "#[cfg(test)]\n",
  "#[cfg(unix)]\n",
  '#[cfg(feature = "a")]\n',
  "// impl-review: allow(unused-receiver, missing-new)\n",
);

/** Everything but the structs. */
export const item = fc.oneof(
  {
    weight: 8,
    arbitrary: fc
      .tuple(lead, type, name, receiver, body)
      .map(
        ([above, on, fn, self, code]) => `${above}impl ${on} { pub fn ${fn} ( ${self} ) -> u8 { ${code} } }`,
      ),
  },
  {
    weight: 2,
    arbitrary: fc
      .tuple(type, body)
      .map(([on, code]) => `impl Sizes for ${on} { fn size ( &self ) -> u8 { ${code} } }`),
  },
  type.chain((on) =>
    fc.constantFrom(
      `impl Drop for ${on} { fn drop ( &mut self ) { } }`,
      `impl Copy for ${on} { }`,
      `impl Weighs for ${on} { }`,
      `impl ${on} { pub fn open ( ) -> Self { loop { } } }`,
      `pub fn make${on} ( ) -> Option < ${on} > { None }`,
      `pub fn build${on} ( ) { let _ = ${on} { level : 0 , part : todo ( ) } ; }`,
      `pub const FIRST_${on} : ${on} = ${on} { level : 0 , part : todo ( ) } ;`,
      `getter ! ( ${on} ) ;`,
      `impl Loads < [ [ u8 ; 2 ] ; 2 ] > for ${on} { fn count ( &self ) -> u8 { 20 } }`,
      `#[cfg(feature = "b")] impl Loads < u8 > for ${on} { fn count ( &self ) -> u8 { LIMIT } }`,
      `foreign::derive ! ( ${on} ) ;`,
    ),
  ),
  fc.constant("impl < T : Clone > Weighs for T { }"),
);

/** What the crate's root declares, each in one of its forms. */
export const ROOT_FORMS = [
  [
    "pub trait Sizes { fn size ( &self ) -> u8 ; fn peek ( &self ) -> u8 { 7 } }",
    "pub trait Sizes { fn size ( &self ) -> u8 ; }",
  ],
  [
    "pub trait Weighs { fn weigh ( &self ) -> u8 { 1 } }",
    "pub trait Weighs { fn peek ( &self ) -> u8 { 1 } }",
  ],
  ["pub type Spare = u8 ;", "pub type Spare = String ;", "pub use std::string::String as Spare ;"],
  ["&self", "self"].map(
    (self) =>
      `macro_rules ! getter { ( $on:ident ) => { impl $on { pub fn get ( ${self} ) -> u8 { self . level } } } }`,
  ),
  ["20", "25", "BASE + 1"].map((value) => `pub const LIMIT : u8 = ${value} ;`),
  ["19", "24"].map((value) => `pub const BASE : u8 = ${value} ;`),
  ["n", "n + LIMIT", "20"].map((value) => `pub fn helper ( n : u8 ) -> u8 { ${value} }`),
  ["", '#[cfg(all(feature = "a", feature = "b"))] compile_error ! ( "one at most" ) ;'],
  ["pub mod m0 ;", "mod m0 ;", "#[cfg(test)] pub mod m0 ;"],
];

/** Two items with one key would be declared twice. */
export const keyOf = (code) => /impl (< T|.*? fn \w+)|.*$/.exec(code)[0];

export const placedItem = fc.record({ code: item, file: fc.nat(2) });

export const program = fc.record({
  root: fc.tuple(...ROOT_FORMS.map((forms) => fc.constantFrom(...forms))),
  structs: fc.tuple(...TYPES.map(declaration)),
  items: fc.uniqueArray(placedItem, { minLength: 3, maxLength: 12, selector: ({ code }) => keyOf(code) }),
});

/** `folder` is that of the package. */
export function filesOf(
  { root, structs, items },
  { format = (code) => code, formatRoot = (code) => code, folder = "", name = "sample" } = {},
) {
  const files = {
    [`${folder}Cargo.toml`]: manifest(name),
    [`${folder}src/lib.rs`]: [
      "macro_rules ! pass { ( $( $item:item )* ) => { $( $item )* } }",
      "pub trait Loads < T > { fn count ( &self ) -> u8 ; }",
      ...root.map(formatRoot),
      "pub mod m1 ; pub mod m2 ;",
      "pub use { m0::* , m1::* , m2::* } ;",
    ].join("\n"),
  };
  structs.forEach((struct, index) => {
    const own = items.filter(({ file }) => file === index).map(({ code }) => code);
    files[`${folder}src/m${index}.rs`] = ["use crate::*;", struct, ...own].map(format).join("\n");
  });
  return files;
}
