import { manifest, reviewCrate } from "../../support/rust.js";

const PROBE = "pub struct Probe(pub u8); impl Probe { pub fn poke(RECEIVER) -> u8 { 0 } }";

/** `receiver-tightened` speaks exactly about exported methods, so it shows whether `Probe` is exported. */
async function isExported(source) {
  const files = typeof source === "string" ? { "src/lib.rs": source } : source;
  const side = (receiver) =>
    Object.fromEntries(
      Object.entries(files).map(([path, text]) => [
        path,
        text.replace("PROBE", PROBE).replace("RECEIVER", receiver),
      ]),
    );
  const { findings } = await reviewCrate(side("&mut self"), { base: side("&self") });
  return findings.some(({ rule }) => rule === "receiver-tightened");
}

const hidden = (rest) => `mod inner { PROBE } ${rest}`;

it.each([
  ["a public module", "pub mod a { pub mod b { PROBE } }"],
  ["a renamed re-export", hidden("pub use inner::Probe as Sonde;")],
  ["a chain of globs", "mod a { mod b { PROBE } pub use self::b::*; } pub use a::*;"],
  ["a re-exported module", "mod a { pub mod b { PROBE } } pub use a::b as c;"],
  ["a re-export from a hidden module", "#[doc(hidden)] pub mod a { PROBE } pub use a::Probe;"],
  ["an alias", hidden("pub type Sonde = inner::Probe;")],
  ["a result", hidden("pub fn open() -> Option<inner::Probe> { None }")],
  ["a re-exported function", "mod a { PROBE pub fn open() -> Probe { Probe(0) } } pub use a::open;"],
  ["a public field", hidden("pub struct Ship { pub probe: inner::Probe }")],
  ["a variant", hidden("pub enum Load { One(inner::Probe) }")],
  ["a constant", hidden("pub const FIRST: inner::Probe = inner::Probe(1);")],
  ["a callback", hidden("pub fn each<F: Fn(&inner::Probe)>(_: F) {}")],
  ["a trait that users implement", hidden("pub trait Dock { fn take(&self, probe: inner::Probe); }")],
  [
    "an iterator that is itself only returned",
    `mod a { PROBE pub struct All; impl Iterator for All { type Item = Probe; fn next(&mut self) -> Option<Self::Item> { None } } }
    pub fn all() -> a::All { a::All }`,
  ],
])("counts a type that is reached through %s", async (_, source) => {
  expect(await isExported(source)).toBe(true);
});

it.each([
  ["a private module", hidden("")],
  ["a re-export within the crate", hidden("pub(crate) use inner::Probe;")],
  ["a hidden re-export", hidden("#[doc(hidden)] pub use inner::Probe;")],
  ["a module that hides itself", "pub mod a { #![doc(hidden)] PROBE }"],
  ["a glob that a namesake hides", hidden("pub use inner::*; pub struct Probe;")],
  ["a re-export of a namesake", hidden("mod other { pub struct Probe; } pub use other::Probe;")],
  ["a test module", "#[cfg(test)] pub mod a { PROBE }"],
  ["a function's body", "pub fn run() { PROBE }"],
  ["a parameter", hidden("pub fn take(_: inner::Probe) {}")],
  ["a private field", hidden("pub struct Ship { probe: inner::Probe }")],
  ["a hidden field", hidden("pub struct Ship { pub id: u8, #[doc(hidden)] pub probe: inner::Probe }")],
  ["a hidden variant", hidden("pub enum Load { None, #[doc(hidden)] One(u8, inner::Probe) }")],
  [
    "an impl for a private type argument",
    "struct Inner; pub struct Probe<T>(pub T); impl Probe<Inner> { pub fn poke(RECEIVER) {} }",
  ],
  ["a hidden function", hidden("#[doc(hidden)] pub fn open() -> inner::Probe { inner::Probe(0) }")],
  ["a function in a private module", "mod a { PROBE pub fn open() -> Probe { Probe(0) } }"],
  [
    "types that only return each other",
    `mod a { PROBE pub struct Bay; impl Bay { pub fn probe(&self) -> Probe { Probe(0) } }
    impl Probe { pub fn bay(&self) -> Bay { Bay } } }`,
  ],
  ["a program", { "src/main.rs": "PROBE fn main() {}" }],
  ["an example", { "src/lib.rs": "", "examples/show.rs": "PROBE fn main() {}" }],
  [
    "a crate of procedural macros",
    { "Cargo.toml": manifest("sample", "[lib]\nproc-macro = true"), "src/lib.rs": "PROBE" },
  ],
  [
    "a library for C",
    { "Cargo.toml": manifest("sample", '[lib]\ncrate-type = ["cdylib"]'), "src/lib.rs": "PROBE" },
  ],
])("does not count one that is only in %s", async (_, source) => {
  expect(await isExported(source)).toBe(false);
});
