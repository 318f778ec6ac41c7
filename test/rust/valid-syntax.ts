// Valid Rust that tree-sitter-rust rejects, or that a respelling could break.

/** Stable rustc parses each of these; test/integration/valid-syntax.test.ts checks that. */
export const stable = [
  // Macros and attributes.
  "fn f() -> Option<()> { r#try!(g()); str![[1]]; m!(~ $ x); m![const]; None }",
  "macro_rules ! spaced { ($a:tt ~ $($b:tt)+) => {}; }",
  "#[tool(a ~ b)] fn f() {}",
  "fn f(p: P) { let P { #[cfg(unix)] fd, #[cfg(windows)] ref handle, .. } = p; }",
  "fn f(p: Option<P>) { match p { Some(P { a, #[cfg(unix)] fd: 0 }) if a => {} _ => {} } }",
  "fn f() { let _ = |a, #[allow(unused)] b: u8| a; g(|#[cfg(unix)] c| 1); }",
  "fn f(#[a] #[b] #[c(1)] x: u8, #[a] #[b] y: u8) {} type F = fn(#[a] #[b] u8);",
  "impl S { fn f(#[a] #[b] &self) {} }",
  "fn f() -> (u8, u8) { (#[cfg(unix)] 1, #[cfg(all())] 2) }",
  "fn f() { let _ = #[rustfmt::skip] [1]; match 1 { _ => #[allow(unused)] { 2 } }; }",
  // Words.
  'unsafe extern "C" { pub safe fn count() -> u32; pub unsafe static N: u8; pub(crate) type Opaque; }',
  "unsafe extern { safe static N: u8; }",
  "fn f(raw: u8) { let _ = (&raw, &raw.x, &raw[..], &raw const raw); }",
  "fn f(c: char) { let char @ ('a' | 'b') = c else { return }; let u8 @ 1 = 1; }",
  "struct u8x { str: u8 } fn f(s: u8x) { let u8x { str } = s; let f32 { x } = y; }",
  "fn f(union: u8, default: u8) { let default @ 1 = union; for x in default {} if union { } }",
  "fn r#become(r#box: u8, r#where: u8) { let _ = &raw; r#become(r#box, r#where) }",
  String.raw`fn f() { let _ = ("\u{1_F600}", '\u{1_F600}', 1.5f16, 1f128, cr#"}"#); }`,
  'fn\u200ef()\u2028{ let _ = "\0"; } // \u2028 {',
  // Generics and bounds.
  "impl<> Texture<> { fn f<>(&self) { g::<>(); } }",
  "fn f<T:, 'a:, U: Send +>() where T:, 'a:, U: Sync +, {} trait Q: {} trait R: Q + {}",
  "fn f(_: Box<dyn Send +>) where T: {} trait Q { type A:; }",
  "type A = W<-1>; fn f() { W::<u8, -12, -1>::new(); g(a < -1, 2); }",
  "fn f(_: &(dyn 'static + Send)) -> impl 'static + Send {}",
  "fn f<'a>(x: &'a u8) -> impl use<'a> + Sized {}",
  "fn f<T>() where dyn P + Send: Q<T>, (): Into<T>, fn(u8) -> T: Send, for<'a> dyn R<'a>: Q, m!(): Q {}",
  "struct Checked where u8: Send;",
  "struct S { v: Vec::<u8> } fn f() { let v: Vec::<u8> = None::<u8>; let w: Box<dyn Fn::(u8)>; }",
  "fn f(s: S<u8>) { let S::<u8> { x } = s; }",
  "type A = Box<for<'a> Tr<'a> + Send>;",
  "fn f<T: Iterator<Item: Copy>>() -> <<T as A>::B as C>::D { let a: Vec<<T as A>::B>= b; }",
  // Expressions and patterns.
  "fn f(a: u8, b: u32) -> bool { a as Wide <= b && a as m::Wide <= b }",
  "fn f() { let _ = (..=1, &v[..=2], |x| ..=x); let r = ..=3; }",
  "fn f(p: P) { let P { 0: a, 1: ref b } = p; }",
  "fn f(p: P) { let x; P { x, .. } = p; let P { y, .. } = p; }",
  "fn f() { g(|a, b,| a); match 1 { 0 => a | b, | 1 | 2 => {} } }",
];

/** These need a nightly compiler, or the 2015 edition. */
export const other = [
  "fn f() -> Result<(), E> { try!(g()); let (async, dyn) = (1, 2); try::f(async, dyn) }",
  "pub trait Visit<T> = FnMut(T) -> bool + Send;",
  "pub auto trait Marker {} trait Q { type Item: Send = u8; }",
  "default impl<T> Q for T { default type A = u8; default const N: u8 = 1; default fn f() {} }",
  "pub const trait Q {} impl const Q for u8 {} const fn f<T: ~const Q + [const] R>(_: impl const Q) {}",
  "#[cfg(any())] pub macro twice($e:expr) { $e + $e } macro none { () => {} }",
  "fn f(_: impl async Fn()) { let box x = y; let _ = for<'a> |v: &'a u8| v; become g() }",
];
