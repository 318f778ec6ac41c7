import { compileErrors, crate, hasRustc } from "../support/rust.js";
import { expandText, withoutSpace } from "./support.js";

const expanded = (macros, input) =>
  withoutSpace(expandText(typeof macros === "string" ? { m: macros } : macros, input)?.text);

/** A kind of fragment, an input, and how many fragments of that kind the commas divide it into. */
const LISTS = [
  ["expr", "a + b, f(c, d), x.y::<A, B>(), Vec::<(A, B)>::new()", 4],
  ["expr", "|a, b| a < b, c > d, move || 1, async move { 1 }", 4],
  ["expr", "x as Pair<A, B>, <A as B<C, D>>::E, &mut *y, -1.5e-3, t.0.1", 5],
  ["expr", "if a { 1 } else if let Some(b) = c { 2 } else { 3 }, match a { _ => 1 }.f(), S { a: 1 }", 3],
  ["expr", "..n, 0.., 1..=2, .., 'a: loop {}, return, a <<= 2, b >= c, m![1], x?.await", 10],
  ["expr", "for i in 0.. {}, while a != b {}, unsafe { 1 }, |x: Pair<A, B>| -> u8 { 1 }", 4],
  ["ty", "Map<K, Vec<V>>, &'a mut [u8], *const u8, (A, B), !, _", 6],
  ["ty", "fn(A, B) -> C, dyn Fn(A) -> Pair<B, C> + Send + 'a, impl A<B = C, D = E>, <A as B<C, D>>::E", 4],
  ["ty", `for<'a, 'b> unsafe extern "C" fn(&u8), ::a::B<{ 1 > 2 }, 3>, t!(a, b)`, 3],
  ["pat", "A | B, Some(x), S { a, .. }, &(a, b), n @ 1..=5, -1, _", 7],
  ["path", "a::b, ::c::D<E, F>, G::<H, I>", 3],
  ["meta", 'a, b::c(d, e), f = "g", unsafe(no_mangle)', 4],
  ["literal", '1, -2.0, \'c\', b"s", r#"a, "b""#, true', 6],
  ["lifetime", "'a, 'static, '_", 3],
  ["ident", "a, r#type, self, fn", 4],
  ["block", "{ a, b }, {}", 2],
  ["stmt", "let a: u8 = f(b, c), a += 1, struct A;", 3],
  ["tt", "a, +=, ::, >>=, 1.5, (a, b), 'a, ..=", 8],
  [
    "item",
    "struct A<B, C>(B, C);, #[a] pub(crate) const fn f<A, B>() where A: C, B: D {}, use a::{b, c};",
    3,
  ],
  [
    "item",
    'const A: S = S { a: 1 };, unsafe impl<A, B> T for S<{ 1 }, B> {}, extern "C" {}, n!(a);, n! {}',
    5,
  ],
  [
    "item",
    "macro_rules! n { () => {} }, extern crate a;, static mut A: u8 = 1;, union U { a: u8 }, mod a;",
    5,
  ],
];
const counter = (kind) => `($($x:${kind}),*) => { [$(skip!($x)),*] };`;

describe("a fragment", () => {
  it.each(LISTS)("of the kind %s ends where rustc ends it: %s", (kind, input, count) => {
    expect(expandText({ m: counter(kind) }, input).text.match(/skip!/g)).toHaveLength(count);
  });

  if (hasRustc) {
    it("is counted alike by rustc", () => {
      const checks = LISTS.map(
        ([kind, input, count], at) =>
          `macro_rules! m${at} { ${counter(kind)} }\nconst _: [(); ${count}] = m${at}!(${input});`,
      );
      expect(compileErrors(crate(`macro_rules! skip { ($x:tt) => { () } }\n${checks.join("\n")}`))).toBe("");
    });
  }

  it.each([
    ["a: u8", "field"],
    ["a + 1", "expression"],
    ["struct A;", "item"],
    ["pub(crate) a", "visible"],
    ["@ a", "other"],
  ])("that cannot start, or stops early, leaves %s to a later rule", (input, rule) => {
    const rules = `($e:expr) => { expression }; ($n:ident: $t:ty) => { field }; ($v:vis $n:ident) => { visible };
      ($i:item) => { item }; ($($t:tt)*) => { other }`;
    expect(expanded(rules, input)).toBe(rule);
  });

  it("keeps its kind and its precedence in the next macro", () => {
    const n = "($i:ident) => { name }; ($t:tt) => { $t * 2 }";
    expect(expanded({ m: "($e:expr) => { n!($e) }", n }, "a")).toBe("a*2");
    expect(expanded({ m: "($e:expr) => { n!($e) }", n }, "a + 1")).toBe("(a+1)*2");
    expect(expanded({ m: "($i:ident) => { n!($i) }", n }, "a")).toBe("name");
    expect(expanded("($t:ty) => { $t::new() }", "Vec<u8>")).toBe("<Vec<u8>>::new()");
  });
});

describe("a template", () => {
  it.each([
    [
      "repeats at two depths",
      "($($a:ident: [$($b:tt)*]);*) => { $($($a = $b),*);* }",
      "x: [1 2]; y: []",
      "x=1,x=2;",
    ],
    ["repeats a single variable", "($a:ident $($b:ident)+) => { $($a.$b)&&+ }", "s x y", "s.x&&s.y"],
    ["takes a trailing comma", "($($a:ident),* $(,)?) => { $($a)|* }", "x, y,", "x|y"],
    ["may leave a part out", "($v:vis $n:ident $(= $e:expr)?) => { $v $n $(: $e)? }", "x", "x"],
    ["leaves plain tokens to what follows", "($(a)* a b) => { yes }", "a a a b", "yes"],
    ["names its crate", "() => { $crate::f() }", "", "crate::f()"],
    [
      "may define a macro",
      "($n:ident) => { macro_rules! $n { ($x:tt) => { $x } } }",
      "k",
      "macro_rules!k{($x:tt)=>{$x}}",
    ],
    ["sees a doc comment as an attribute", "($n:ident #[doc = $d:literal]) => { $d }", "x /// Hi", '"Hi"'],
    ["may call itself", "() => {}; ($a:tt $($r:tt)*) => { m!($($r)*); $a; }", "1 2", ";2;;1;"],
  ])("%s", (_, rules, input, output) => {
    expect(expanded(rules, input)).toBe(output);
  });

  it("tells which text came from the call", () => {
    const input = "self.name, 7";
    const expansion = expandText({ m: "($a:expr, $b:expr) => { self.log($b, &$a) }" }, input);
    const origins = ["self", "7", "name"].map((token) => expansion.text.indexOf(token));
    expect(origins.map((at) => expansion.inputOffsetOf(at))).toEqual([undefined, 11, 5]);
  });
});

describe("doubt", () => {
  it.each([
    ["no rule matches", "(a) => {}", "b"],
    ["the definition is malformed", "(a) -> {}", "a"],
    ["the brackets of the input do not match", "($($t:tt)*) => {}", "(]"],
    ["two variables repeat unequally", "($($a:ident)*; $($b:ident)*) => { $($a $b)* }", "x y; z"],
    ["the macro never ends", "() => { m!(); }", ""],
    ["the input doubles at each step", "($($t:tt)*) => { m!($($t)* $($t)*); }", "a"],
    [
      "a shared group doubles at each step",
      "(() $t:tt) => { $t }; (($n:tt) $t:tt) => { m!($n [$t $t]); }",
      `${"(".repeat(60)}${")".repeat(60)} a`,
    ],
    ["each call makes two", "() => {}; (a $($t:tt)*) => { m!($($t)*); m!($($t)*); }", "a ".repeat(60)],
    ["brackets nest very deeply", "($t:tt) => { $t }", "(".repeat(50_000) + ")".repeat(50_000)],
    ["closures nest very deeply", "($e:expr) => { $e }", `${"|| ".repeat(50_000)}1`],
  ])("is the answer when %s", (_, rules, input) => {
    expect(expandText({ m: rules }, input)).toBeUndefined();
  });
});
