import fc from "fast-check";
import { extractFacts } from "../../src/rust/syntax/file.js";
import { parseTolerantly } from "../../src/rust/syntax/parse.js";
import { parseSkeleton } from "../../src/rust/syntax/skeleton/index.js";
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

/** Between them, each form that the skeleton's parser knows. */
const FORMS = [
  "extern crate alloc as heap; extern crate self as me; pub(in crate::a) use ::a::{self, b::{*, c as _}, d::*};",
  "pub struct T(pub (u8, u8), pub(crate) (u8), #[cfg(a)] pub (crate::A, ()), !); struct U<A>(A) where A: ?Sized;",
  "union Bits { pub(super) r#type: *const [u8], b: *mut &'static mut [u8; N << 1] }",
  "enum V<'a: 'b + 'c, #[cfg(a)] A: B + 'a = C<-1, true, 'x', \"s\">> { A = b'}' as isize, B(A) = 2, C {}, }",
  "type Q<A> = <A as B<u8>>::C::D; type R = Vec<u8>::Item; type S = a::b::<u8>; type M = m!(u8);",
  "type F = unsafe extern \"C\" fn(a: u8, _: &str, ...) -> !; type G = Box<dyn for<'a> Fn(&'a u8) -> u8 + Send>;",
  "fn h(mut a: u8, (b, c): (u8, u8), &S { d }: &S, #[cfg(a)] _: impl I<X = u8, Y: Z> + 'static) -> impl A + use<> {}",
  "fn i<A>() where for<'a> &'a A: B + for<'b> C<'b>, 'a: 'b, A::B: (C) {}",
  "pub unsafe trait W<A = Self>: X + Y where Self: Z { type B<'a>: C where Self: 'a; fn f(&'a mut self, Vec<A>); m!(); }",
  "unsafe impl<A> Send for &(dyn W<A> + Send) {} impl !Sync for T {} impl dyn W + Send { #![allow(clippy::a)] }",
  'impl W for T { type B<A> = A; default fn f(self: &Self) {} const unsafe extern "C" fn g(mut self) {} }',
  "static mut A: *const u8 = 0 as *const u8; const B: u8 = const { 1 } + if a { 1 } else { 2 }; mod file;",
  "fn j() { if a { b } else { c } use a::b; let union = unsafe { 1 }; #[cfg(a)] const C: u8 = 1; async {}; fn k() {} }",
  "macro_rules! m (() => ()); ::a::b![c]; /** Docs. */ /* more */ // and more\n\n// still\npub async fn l() {} ;",
  "pub struct L { /// Docs.\n #[cfg(a)] /* b */ #[c] pub a: u8, // trails\n // leads\n b: u8\n // odd\n , c: u8 // last\n }",
  "enum N { // impl-review: allow(a)\n #[allow(clippy::b)] A(/* c */ #[d] pub /* e */ u8), /** Docs. */ B = 1 << 2 }",
  "fn m<const N: usize = 3, const B: bool = { A }>(a: [u8; N], b: K<{ N + 1 }, 0x10, -1>) -> <A as B>::C<'static, u8> {}",
  "fn n<A: ?Sized + Send + 'static, F: for<'a, 'b> Fn(&'a u8)>(_: for<'a> fn(&'a u8), _: impl for<'a> B<'a, C<'a> = u8>) {}",
  'unsafe extern "system" { pub safe fn a(b: u8, ...); safe static B: u8; static mut C: u8; } auto trait A {}',
  "fn o() { macro_rules! m { () => {} } } fn p() { static/**/A: u8 = 1; } impl<A>/* ! */Send for A {} impl !/**/Send for A {}",
];

const parsesAsSkeleton = (text) => parseSkeleton({ text, offset: 0 }) !== undefined;

it.each([...TRAPS, ...FORMS])("needs no tree-sitter for %s", (text) => {
  expect(parsesAsSkeleton(text)).toBe(true);
});

it.each([
  "const A: u8 = 1\nimpl B { fn new() {} }\nconst C: u8 = 2;",
  "struct A { b: u8 c: u8 }",
  "struct A\nimpl A {}",
  "fn a() { (] }",
  "impl A { fn b(&self) -> {} }",
  "impl A { fn b() {}",
  "struct A; }",
  "use a::;",
  "enum A { B = 1, _ => C(u8) }",
  "struct A;\u00a0",
])("does not hide the error in %j", (text) => {
  expect(extractFacts(text).syntaxErrorAt).toBeDefined();
});

it("does not let a word in a comment decide whether a body's items are read", () => {
  const blocksIn = (comment) => extractFacts(`fn a() { ${comment}\n b(); }`).items.blocks;
  expect([blocksIn(""), blocksIn("// The type of a.")]).toEqual([[], []]);
});

it("keeps the whole statement under a suppression", () => {
  const text = "fn a() { use b; #[allow(clippy::use_self)] let c = D {} + 1; }";
  const [{ covers }] = extractFacts(text).suppressions;
  expect(text.slice(covers.start, covers.end)).toBe("let c = D {} + 1;");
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
  // The grammar reads these only with a part blanked out, which the skeleton keeps.
  const others = stable.filter((text) => !/Texture<>|where dyn P|struct Checked where|Box<for</.test(text));
  const files = fc.array(fc.constantFrom(...TRAPS, ...FORMS, ...others), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(files, (items) => {
      const text = items.join("\n");
      const fromFullParse = extractFacts(text, (source) => parseTolerantly(source, "items"));
      expect(withMacroInputRead(extractFacts(text))).toEqual(withMacroInputRead(fromFullParse));
    }),
    { seed, examples: [...TRAPS, ...FORMS, ...others].map((text) => [[text]]) },
  );
});
