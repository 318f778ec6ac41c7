import { lower, nodesOfKind } from "../../src/rust/body/tree/body.js";
import { bodyIn, textOf } from "./bodies.js";

const FLAGS = ["isMutable", "isRef", "isRaw", "isMove", "isAsync", "isInclusive", "hasRest", "cfg"];

function show(node) {
  if (node.kind === "local" || node.kind === "literal") {
    return node.local?.name ?? node.value;
  }
  const details = [
    ...["operator", "modifier", "label", "role", "name"].map((key) => node[key]),
    node.local?.name,
    node.path?.segments.join("::"),
    ...FLAGS.filter((flag) => node[flag]),
  ];
  return `(${[node.kind, ...details.filter(Boolean), ...node.children.map(show)].join(" ")})`;
}

const shown = (code, items = "") =>
  bodyIn(`${items} fn f(a: u8, b: u8) { ${code} }`).value.children.map(show).join(" ");

describe("lowering keeps what is written", () => {
  it.each([
    ["-a + (b as u32) * 0x1_0u8", "(binary + (unary - a) (binary * (cast b) 0x10))"],
    ["a <<= *b", "(assign << a (deref b))"],
    ["(a.., ..=b, .., a..b)", "(tuple (range a) (range isInclusive b) (range) (range a b))"],
    ["[&mut a, &raw const b]", "(array (borrow isMutable a) (borrow isRaw b))"],
    ["[a; 3]", "(repeat a 3)"],
    ['(r#"\\n"#, "\\x41", \'\\\'\')', "(tuple \\n A ')"],
    ["a.r#type::<u8>(b)?.await.0[b]", "(index (field 0 (await (try (method-call type a b)))) b)"],
    ["Vec::<u8>::new::<A>(a)", "(call (path Vec::new) a)"],
    ["crate::P { a, #[cfg(x)] y: 1, ..b }", "(struct crate::P (field-value a a) (field-value y cfg 1) b)"],
    [
      "async move |mut c, _: u8| c",
      "(closure isMove isAsync (parameter (binding c isMutable)) (parameter (wildcard)) c)",
    ],
    ["async move { a }", "(block async isMove a)"],
    ["'x: while a { break 'x; }", "(loop 'x a (block (statement (break 'x))))"],
    ["for c in a { return c }", "(for (binding c) a (block (return c)))"],
    [
      "let Some(ref mut c) = a else { b };",
      "(let (tuple-struct-pattern Some (binding c isMutable isRef)) a (block b))",
    ],
    [
      "if let [c, ..] = a && c {} else { b }",
      "(if (binary && (let-test (slice-pattern (binding c) (rest)) a) c) (block) (block b))",
    ],
    ["#[cfg(x)] a; #[cfg(y)] use p::q; b", "(statement cfg a) b"],
    [
      "match a { #[cfg(x)] c @ -1..=2 | c if c => c, P { ref x, y: &None, .. } => x }",
      "(match a (arm cfg (or-pattern (binding c (value-pattern (range isInclusive (unary - 1) 2))) (binding c)) c c) " +
        "(arm (struct-pattern P hasRest (field-pattern x (binding x isRef)) (field-pattern y (ref-pattern (value-pattern (path None))))) x))",
    ],
    ["matches!(a, (c) if c)", "(match a (arm (binding c) c true) (arm (wildcard) false))"],
    ["vec![a; b]", "(macro vec (argument value (repeat a b)))"],
    [
      "assert_eq!(g::<A, B>(), |c, d| c)",
      "(macro assert_eq (argument operand (call (path g))) (argument operand (closure (parameter (binding c)) (parameter (binding d)) c)))",
    ],
    [
      'info!(peer = %a, ?b, "hi")',
      "(macro info (argument borrowed peer a) (argument borrowed b) (argument format hi))",
    ],
    ["other!(a.len(), 1)", "(opaque other (method-call len a) 1)"],
    ["{ use p::Q as R; fn g() {} R::new(g) }", "(block (item) (call (path p::Q::new) (path {block}::g)))"],
  ])("%s", (code, expected) => expect(shown(code)).toBe(expected));

  it("reads a qualified path", () => {
    const { path } = bodyIn("const f: u8 = <u8 as Zero>::ZERO;").value;
    expect([path.qualifier.segments, path.trait.segments, path.name]).toEqual([["u8"], ["Zero"], "ZERO"]);
  });

  it("ties each placeholder to its value", () => {
    const { tail } = bodyIn('fn f(a: u8, w: usize) { format!("{{{a:w$} {} {c:?}{0}", 1, c = 2) }').value;
    expect(
      tail.format.map((piece) => (piece.value ? `<${show(piece.value)}:${piece.style}>` : piece)).join(""),
    ).toBe("{<a:w$> <1:> <2:?><1:>");
    expect(tail.args.map(({ name }) => name).slice(2)).toEqual(["c", "w", "a"]);
  });

  it("gives no tree for a body with an error", () => {
    expect(bodyIn("fn f() { let = ; }")).toBeUndefined();
  });

  it("gives a nested function a body of its own", () => {
    const outer = bodyIn("fn f(a: u8) { loop { fn g(b: u8) -> u8 { a + b } } }");
    expect(show(lower(nodesOfKind(outer, "item")[0].inner).value)).toBe("(block (binary + (path a) b))");
  });
});

describe("a name means the nearest binding", () => {
  /** For each use of a local, the declaration around its binding. */
  const declarations = (source) =>
    nodesOfKind(bodyIn(source), "local").map(({ local }) => textOf(local.binding.parent));

  it.each([
    ["fn f(a: u8) { let a = a; { let a = 1; } a }", ["a: u8", "let a = a;"]],
    ["fn f(a: u8) { if let Some(a) = a { a } else { a } }", ["a: u8", "Some(a)", "a: u8"]],
    ["fn f(r#é: u8) { e\u0301 }", ["r#é: u8"]],
    ["trait T { fn f(&mut self) { self; self::g() } }", ["&mut self"]],
    ["struct S; impl S { fn f(mut self: Box<Self>) { self } }", ["mut self: Box<Self>"]],
    ["macro_rules! m { ($e:expr) => {{ let a = 1; a + $e }} } fn f(a: u8) { m!(a) }", ["m!(a)", "a: u8"]],
    ["macro_rules! m { () => { a } } fn f(a: u8) { m!() }", []],
    ["fn f(a: u8) { macro_rules! m { () => { a } } let a = 1; m!() }", ["a: u8"]],
    ["macro_rules! m { ($n:ident) => { let $n = 1; } } fn f(a: u8) { m!(a); a }", ["m!(a)"]],
  ])("%s", (source, expected) => expect(declarations(source)).toEqual(expected));
});

describe("macros", () => {
  it("an expansion keeps the spans of its input", () => {
    const body = bodyIn(
      "macro_rules! m { ($x:expr, $n:ident) => { $x.$n() + 1 } } fn f(a: u8) { m!(a.b, len) }",
    );
    const [call] = nodesOfKind(body, "method-call");
    expect([call, call.receiver, { ...call, ...call.nameSpan }].map(textOf)).toEqual([
      "m!(a.b, len)",
      "a.b",
      "len",
    ]);
  });

  it("the crate's own macro comes before a known one", () => {
    expect(shown("vec![a]", "macro_rules! vec { ($x:expr) => { $x } }")).toBe("(expansion vec (block a))");
  });

  it("an opaque call knows its words and locals", () => {
    const { tail } = bodyIn('fn f(a: u8, b: u8, c: u8) { select! { x = a.c => "{b}" } }').value;
    expect([[...tail.words], tail.locals.map(({ name }) => name)]).toEqual([
      ["x", "a", "c"],
      ["a", "b"],
    ]);
  });

  it("a macro that never ends is cut off by opaque calls", () => {
    const body = bodyIn("macro_rules! m { () => { m!() + m!() } } fn f() { m!() }");
    expect(nodesOfKind(body, "expansion").length).toBeLessThan(100);
    expect(body.nodes.at(-1)).toMatchObject({ kind: "opaque", name: "m" });
  });
});
