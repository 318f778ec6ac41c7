// Generates types, method bodies and uses in every combination that the seed picks, and has rustc compile each fix.
import fc from "fast-check";
import { compileErrors, manifest, reviewCrate, withFixes } from "../support/rust.js";
import { seed } from "../support/seed.js";

/** What the type holds besides `id` and `name`. The first two are those of an ordinary record. */
const FIELDS = [
  "Vec<u8>",
  "Option<Box<str>>",
  "std::rc::Rc<u8>",
  "std::cell::Cell<u8>",
  "Box<dyn Fn() + Send>",
  "std::sync::mpsc::Receiver<u8>",
  "Option<*const u8>",
];
const SEND_FIELDS = [0, 1, 3, 4, 5];

const BODIES = [
  "self.id",
  "self.name.len() as u32",
  'format!("{} {}", self.name, self.id).len() as u32',
  "measure(&self)",
  "match self { Item { id: 0, .. } => 1, Item { id, .. } => id }",
  "(0..3).map(|n| n + self.id).sum()",
  "let Item { ref name, .. } = self; name.len() as u32",
  "double!(self.id)",
];

/** `CALL(x)` is the call on `x`. `async` and `send` limit a use to the items for which it compiles at all. */
const USES = [
  { isPlain: true, text: "pub fn user(item: Item) -> u32 { CALL(item) }" },
  { isPlain: true, text: "pub fn user(item: Item) -> u32 { let n = CALL(item); n + 1 }" },
  { isPlain: true, text: "pub fn user(make: fn() -> Item) -> u32 { CALL(make()) + 1 }" },
  {
    isPlain: true,
    text: "pub fn user(all: Vec<Item>) -> u32 { all.into_iter().map(|item| CALL(item)).sum() }",
  },
  { isPlain: true, text: 'pub fn user(item: Item) -> String { format!("{}", CALL(item)) }' },
  { isPlain: true, text: "pub fn user(item: Box<Item>) -> u32 { double!(CALL(item)) }" },
  { text: "pub fn user(all: Vec<Item>) -> u32 { all.into_iter().map(Item::NAME).sum() }" },
  { text: "pub fn user(item: Item) -> u32 { <Item>::NAME(item) }" },
  { text: "use self::Item as Other; pub const USER: fn(Item) -> u32 = Other::NAME;" },
  { text: "#[cfg(test)] pub fn user(item: Item) -> u32 { Item::NAME(item) }" },
  { text: "pub fn user(item: Item) -> u32 { by_path!(Item, NAME, item) }" },
  { text: "pub fn user(item: Item) -> impl FnOnce() -> u32 { || CALL(item) }" },
  { text: "pub fn user(pair: (Item, u8)) -> impl FnOnce() -> u32 { || CALL(pair.0) }" },
  { text: "pub fn user(item: Option<Item>) -> impl FnOnce() -> Option<u32> { || Some(CALL(item?)) }" },
  { text: "pub fn user(item: Item) -> impl FnOnce() -> u32 { move || CALL(item) }" },
  { text: "pub fn user(item: Item) -> impl FnOnce() -> u32 { lazily!(CALL(item)) }" },
  { send: true, text: "pub fn user(item: Item) { std::thread::spawn(|| CALL(item)); }" },
  {
    send: true,
    text: "pub fn user(item: Item) { std::thread::spawn(move || { let f = || CALL(item); f() }); }",
  },
  { async: true, text: "pub async fn user(item: Item) -> u32 { CALL(item) }" },
  {
    async: true,
    text: "pub fn user(item: Item) -> impl std::future::Future<Output = u32> { async { CALL(item) } }",
  },
  { async: true, send: true, text: "pub fn user(item: Item) { crate::spawn(async move { CALL(item); }); }" },
  {
    text: "pub fn user(make: fn() -> Item) { crate::spawn(async move { let item = make(); CALL(item); async {}.await; }); }",
  },
  {
    text: "pub fn user(make: fn() -> Item) { crate::spawn(async move { let n = CALL(make()); std::future::ready(n).await; }); }",
  },
];

const PRELUDE = `#![deny(unused_mut)]
#![allow(unused_macros, dead_code)]
macro_rules! double { ($e:expr) => { $e * 2 }; }
macro_rules! lazily { ($e:expr) => { || $e }; }
macro_rules! by_path { ($t:ty, $f:ident, $x:expr) => { <$t>::$f($x) }; }
fn spawn(_: impl std::future::Future<Output = ()> + Send + 'static) {}
`;

const sample = fc
  .record({
    field: fc.nat(FIELDS.length - 1),
    body: fc.constantFrom(...BODIES),
    use: fc.constantFrom(...USES),
    isAsync: fc.boolean(),
    inSibling: fc.boolean(),
  })
  .filter(({ field, use }) => !use.send || SEND_FIELDS.includes(field))
  .map((chosen) => ({ ...chosen, isAsync: chosen.isAsync && chosen.use.async === true }));

function workspaceOf(samples, edition) {
  const [model, app] = [[PRELUDE], [PRELUDE]];
  samples.forEach(({ field, body, use, isAsync, inSibling }, index) => {
    const call = `$1.NAME()${isAsync ? ".await" : ""}`;
    const user = use.text.replace(/CALL\((make\(\)|[^)]*)\)/, call).replaceAll("NAME", `score_${index}`);
    model.push(`pub mod m${index} {
    pub struct Item { pub id: u32, pub name: String, pub held: ${FIELDS[field]} }
    fn measure(item: &Item) -> u32 { item.id }
    impl Item { pub ${isAsync ? "async " : ""}fn score_${index}(self) -> u32 { ${body} } }
    ${inSibling ? "" : user}\n}`);
    if (inSibling) {
      app.push(`pub mod m${index} { use sample::m${index}::Item; ${user} }`);
    }
  });
  return {
    "Cargo.toml": manifest("sample", '[workspace]\nmembers = ["app"]\n', edition),
    "src/lib.rs": model.join("\n"),
    "app/Cargo.toml": manifest("app", '[dependencies]\nsample = { path = ".." }\n', edition),
    "app/src/lib.rs": app.join("\n"),
  };
}

it.each([2018, 2021, 2024])(
  "every fix compiles in edition %i, and ordinary getters keep theirs",
  async (edition) => {
    const samples = fc.sample(sample, { seed: seed + edition, numRuns: 250, unbiased: true });
    const files = workspaceOf(samples, edition);
    expect(compileErrors(files)).toBe("");

    const { findings } = await reviewCrate(files, { config: { strict: true } });
    const own = findings.filter(({ rule }) => rule === "consuming-receiver");
    expect(compileErrors(withFixes(files, own))).toBe("");

    const fixed = new Set(own.filter(({ fix }) => fix).map(({ item }) => item));
    const ordinary = samples.flatMap(({ field, use }, index) =>
      use.isPlain && field < 2 ? `Item::score_${index}` : [],
    );
    expect(ordinary.length).toBeGreaterThan(5);
    expect(ordinary.filter((item) => !fixed.has(item))).toEqual([]);
  },
);
