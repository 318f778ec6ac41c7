import fc from "fast-check";
import { extractFacts } from "../../src/rust/syntax/file.js";
import { parseTolerantly } from "../../src/rust/syntax/parse.js";
import { skeletonOf } from "../../src/rust/syntax/skeleton.js";
import { seed } from "../support/seed.js";
import { stable } from "./valid-syntax.js";

/** Each hides a bracket, or has one that does not start a body. */
const TRAPS = [
  String.raw`fn a<'a>(_: &'a u8) -> char { let _ = ("}", r#"}"{"#, r"\", b'}', '\''); /* } /* } */ */ '{' }`,
  "const TABLE: [fn(u8) -> [u8; 1]; 1] = [|n| { [n] }]; type Row = [u8; 2];",
  "struct Grid<const N: usize = { 1 + 1 }>; fn b() -> Grid<{ 2 }> where u8: Copy, { Grid }",
  'const NOTE: &str = "\n// text"; // }',
  "trait Bare { fn f(); const N: u8; } extern { fn g(); static S: u8; }",
  "fn c() { struct Inner; impl Inner { fn get(&self) { 1; } } }",
  "const _: () = { impl Outer { fn hidden(self) {} } };",
  "/// Docs {\n/// go on.\n#[derive(Clone)] pub struct P { pub x: u8 } // (",
  "// impl-review: allow(missing-new) built by C\npub struct Q(u8);",
  "impl<T: Send> P<T> where T: 'static { pub const N: u8 = { 1 }; pub async fn f(mut self: Box<Self>) {} }",
  "mod inner { //! Docs.\n #![cfg(unix)] use super::{a as b, c::*}; enum E { A = 1 + (2), B { x: u8 } } }",
  "macro_rules! twice { ($e:expr) => { $e + $e }; } wrap! { pub struct Wrapped; }",
];

it("cuts out bodies, values, macro input and comments", () => {
  const source = '/// Docs.\nfn f(x: u8) { x + 1 }\nconst N: [u8; 1] = [1];\nm!(a, "b");\nstruct S { x: u8 }';
  expect(skeletonOf(source).text).toBe(
    "//\nfn f(x: u8) {}\nconst N: [u8; 1] = [];\nm!();\nstruct S { x: u8 }",
  );
});

// A full parse would meet the bad statements. No item starts a line, so none is parsed apart from the trap.
it.each(TRAPS)("takes facts without parsing the bodies, beside %s", (trap) => {
  const facts = extractFacts(`fn first() { let = ; } ${trap}\n fn last() { let = ; }`);
  expect(facts.syntaxErrorAt).toBeUndefined();
  expect(facts.items.functions.at(-1).name).toBe("last");
});

const withMacroInputRead = (facts) =>
  JSON.parse(JSON.stringify(facts, (key, value) => (key === "read" ? value() : value)));

it("gives the facts of a full parse", () => {
  const files = fc.array(fc.constantFrom(...TRAPS, ...stable), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(files, (items) => {
      const text = items.join("\n");
      const fromFullParse = extractFacts(text, (source) => parseTolerantly(source, "items"));
      expect(withMacroInputRead(extractFacts(text))).toEqual(withMacroInputRead(fromFullParse));
    }),
    { seed, examples: [[TRAPS], [stable]] },
  );
});
