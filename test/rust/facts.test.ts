import { extractFacts } from "../../src/rust/syntax/file.js";

const itemsIn = (text) => extractFacts(text).items;
const typeOf = (text) => itemsIn(`type A = ${text};`).aliases[0].target;
const path = (...segments) => ({ kind: "path", segments });

it.each([
  ["[u8; 4 * /* two */ 2]", { kind: "array", length: { kind: "const", text: "4 * 2" } }],
  ["[u8; a::N]", { length: path("a", "N") }],
  ["K<{ N }, -1, true>", { args: [path("N"), { text: "- 1" }, { text: "true" }] }],
  ["*mut u8", { kind: "pointer", mutable: true }],
  ["*const u8", { kind: "pointer", mutable: false }],
  [
    "for<'a> unsafe extern fn(&'a u8, ...)",
    {
      isUnsafe: true,
      abi: "C",
      isVariadic: true,
      binder: ["'a"],
      args: [{ kind: "ref" }, { kind: "tuple" }],
    },
  ],
  [
    "dyn for<'a> Fn(A) -> B + 'static",
    {
      lifetimes: ["'static"],
      traits: [
        {
          binder: ["'a"],
          args: [{ args: [path("A")] }],
          constraints: [{ member: path("Output"), type: path("B") }],
        },
      ],
    },
  ],
  [
    "impl I<X = u8, Y: Z> + use<'a, T>",
    {
      captures: ["'a", "T"],
      traits: [
        {
          args: [],
          constraints: [
            { member: path("X"), type: path("u8") },
            { member: path("Y"), bounds: { traits: [path("Z")] } },
          ],
        },
      ],
    },
  ],
  ["<T as Add<u8>>::Output", { base: path("T"), trait: { args: [path("u8")] }, member: path("Output") }],
])("keeps all of the type %s", (text, expected) => {
  expect(typeOf(text)).toMatchObject(expected);
});

it("keeps generics whole", () => {
  const [{ generics }] = itemsIn(
    "struct S<'a: 'b, T: ?Sized + 'a, const N: u8 = 3> where for<'c> &'c T: A {}",
  ).types;
  expect(generics.params[2]).toMatchObject({ kind: "const", type: path("u8"), default: { text: "3" } });
  expect(generics.bounds).toMatchObject([
    { subject: path("'a"), lifetimes: ["'b"] },
    { subject: path("T"), traits: [], relaxed: [path("Sized")], lifetimes: ["'a"] },
    { binder: ["'c"], traits: [path("A")] },
  ]);
});

it("keeps qualifiers", () => {
  const items = itemsIn(`const /* async */ unsafe extern "system" fn a() {}
    unsafe extern "C" { fn b(c: u8, ...); safe fn c(); static mut D: u8; }
    const E: u8 = 1; unsafe auto trait F {} unsafe impl F for G {} impl !F for H {}`);
  expect(items).toMatchObject({
    functions: [
      { isConst: true, isUnsafe: true, isAsync: false, abi: "system", isExternal: false },
      { isUnsafe: true, abi: "C", isExternal: true, isVariadic: true, params: [{ pattern: "c" }] },
      { isUnsafe: false },
    ],
    constants: [{ isStatic: true, isMutable: true, external: { abi: "C" } }, { isStatic: false }],
    traits: [{ isUnsafe: true, isAuto: true }],
    impls: [{ isUnsafe: true, selfType: path("G") }],
    negativeImpls: [{ selfType: path("H") }],
  });
});

it("keeps members, receivers and parameters whole", () => {
  const text =
    "trait T { #[cfg(a)] type B<'a>: C; fn f(&'a mut self, #[cfg(b)] mut x: u8); fn g(self: Rc<Self>); }";
  const [{ associatedTypes, functions }] = itemsIn(text).traits;
  expect(associatedTypes).toMatchObject([{ name: "B", cfg: [{}], generics: { params: [{ name: "'a" }] } }]);
  expect(functions.map(({ receiver }) => receiver.type)).toMatchObject([
    { mutable: true, lifetime: "'a" },
    path("Rc"),
  ]);
  const [{ start, end, cfg }] = functions[0].params;
  expect([text.slice(start, end), cfg.length]).toEqual(["mut x: u8", 1]);
});

it("keeps fields and variants as items, with their suppressions", () => {
  const text = `enum E {
    // impl-review: allow(a) why
    #[cfg(x)] A = 1 + 1,
    B(#[allow(clippy::b)] pub u8), C { /** Docs. */ #[serde(skip)] r#d: u8 } }`;
  const { items, suppressions } = extractFacts(text);
  const slice = ({ start, end }) => text.slice(start, end);
  const [a, b, c] = items.types[0].variants;
  const [d] = c.fields;
  expect([a.cfg.length, slice(a.discriminant), slice(b.fields[0].nameSpan)]).toEqual([1, "1 + 1", "u8"]);
  expect([d.name, slice(d.nameSpan), d.attributes[0].name]).toEqual(["d", "r#d", "serde"]);
  expect(text.slice(d.leadStart, d.end)).toBe("/** Docs. */ #[serde(skip)] r#d: u8");
  expect(suppressions.map(({ name, target, covers }) => [name, target, slice(covers)])).toEqual([
    ["a", "A", "A = 1 + 1"],
    ["clippy::b", "0", "pub u8"],
  ]);
});

it.each([
  "fn/**/b() {}",
  "const B: u8 = 1;",
  "static B: u8 = 1;",
  "trait B {}",
  "mod b {}",
  "union B { c: u8 }",
  "macro_rules! b { () => {} }",
  "impl/**/B {}",
])("reads a block that declares only %s", (item) => {
  expect(itemsIn(`fn a() { let x = 1; ${item} }`).blocks).toHaveLength(1);
});
