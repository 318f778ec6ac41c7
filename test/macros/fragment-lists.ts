/** A kind of fragment, an input, and how many fragments of that kind the commas divide it into. */
export const LISTS = [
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
  ["block", "{ f(a, b) }, {}", 2],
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

/** The rules of a macro that makes an array with one element for each fragment. */
export const counter = (kind) => `($($x:${kind}),*) => { [$(skip!($x)),*] };`;
