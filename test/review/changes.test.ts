import { review } from "../../src/review/review.js";
import { snapshotOf } from "../../src/review/snapshot.js";
import { commentsIn, listed, manifest, reviewCrate } from "../support/rust.js";

const slip = (name = "Error") =>
  `pub struct ${name}(pub String);\nimpl ${name} { pub fn size(self) -> usize { self.0.len() } }\n`;

describe("what a change introduces", () => {
  it("is not hidden by an old finding on a namesake", async () => {
    const report = await reviewCrate(`pub mod b {\n${slip()}}\npub mod a {\n${slip()}}`, {
      base: `pub mod a {\n${slip()}}`,
    });
    expect(report.findings.filter(({ level }) => level === "warning").map(({ line }) => line)).toEqual([3]);
  });

  it.each([
    ["into a module", { "src/lib.rs": "pub mod a;", "src/a/mod.rs": slip() }],
    ["from the library to a binary", { "src/main.rs": `${slip()}fn main() {}` }],
  ])("is nothing when code moves %s", async (_, head) => {
    expect(await reviewCrate(head, { base: slip() })).toMatchObject({ findings: [], changes: [] });
  });

  it("is nothing when a package moves to another folder", async () => {
    const at = (dir) => snapshotOf({ [`${dir}/Cargo.toml`]: manifest(), [`${dir}/src/lib.rs`]: slip() });
    expect(await review({ base: at("old"), head: at("crates/new") })).toMatchObject({
      findings: [],
      changes: [],
    });
  });

  it("is nothing when a syntax error is mended", async () => {
    const report = await reviewCrate(slip(), { base: slip().replace("(pub String)", "(pub String") });
    expect(commentsIn(report)).toEqual([]);
  });

  it("includes a finding whose suppression was removed, and one that left test code", async () => {
    for (const prefix of ["// impl-review: allow(consuming-receiver)\n", "#![cfg(test)]\n"]) {
      expect(commentsIn(await reviewCrate(slip(), { base: prefix + slip() }))).toEqual([
        "warning consuming-receiver Error::size",
      ]);
    }
  });

  it("includes a finding in an untouched file that a changed signature causes", async () => {
    const files = (receiver) => ({
      "src/lib.rs": "pub mod a; pub mod b;",
      "src/a.rs": `pub struct A(pub String);\nimpl A { pub fn into_size(${receiver}) -> usize { self.0.len() } }`,
      "src/b.rs":
        "pub struct B(pub crate::a::A);\nimpl B { pub fn size(self) -> usize { self.0.into_size() } }",
    });
    expect(commentsIn(await reviewCrate(files("&self"), { base: files("self") }))).toEqual([
      "warning consuming-receiver B::size",
    ]);
  });
});

it("lists the changes to impl blocks", async () => {
  const base = `pub struct Cart<T>(T);
    impl<T> Cart<T> { fn gone(&self) {} fn take(&self) {} fn price(&self) -> u8 { 0 } fn same(&self, a: u8) { } }
    impl<T> Unpin for Cart<T> {}`;
  const head = `pub struct Cart<T>(T); type Alias<T> = Cart<T>;
    impl<T> Alias<T> { fn take(&mut self) {} fn price(&self) -> u16 { 0 } fn added() {}
      fn same(
          &self,
          a: u8,
      ) { println!() } }
    impl From<u8> for Cart<u8> { fn from(n: u8) -> Self { Cart(n) } }`;
  const { changes } = await reviewCrate(head, { base });
  expect(
    changes.map(({ kind, item, subject, before, after }) => [kind, item, subject, before, after]),
  ).toEqual([
    ["changed", "Cart::take", "receiver", "&self", "&mut self"],
    ["changed", "Cart::price", "signature", "fn price(&self) -> u8", "fn price(&self) -> u16"],
    ["added", "Cart::added", "method", undefined, "fn added()"],
    ["added", "Cart", "trait-impl", undefined, "impl From<u8> for Cart<u8>"],
    ["removed", "Cart::gone", "method", "fn gone(&self)", undefined],
    ["removed", "Cart", "trait-impl", "impl<T> Unpin for Cart<T>", undefined],
  ]);
});

describe("overlapping rules", () => {
  it("give one finding for one cause", async () => {
    const report = await reviewCrate(`pub struct Tag(pub String);
      impl Tag {
          pub fn new(&self) -> u8 { 0 }
          pub fn is_short(self) -> bool { self.0.len() < 3 }
          pub fn from_nothing(&mut self) {}
      }`);
    expect(listed(report)).toEqual([
      "warning constructor-shape Tag::new",
      "warning consuming-receiver Tag::is_short",
      "note receiver-name-mismatch Tag::from_nothing",
    ]);
  });

  it("give one function one comment, though it clashes with two traits", async () => {
    const report = await reviewCrate(`pub struct Tag(pub String);
      pub trait A { fn size(self) -> usize; } impl A for Tag { fn size(self) -> usize { 1 } }
      pub trait B { fn size(&self) -> u8 { 2 } } impl B for Tag {}
      impl Tag { pub fn size(self) -> usize { self.0.len() } }`);
    expect(commentsIn(report)).toEqual(["error shadowed-trait-method Tag::size"]);
  });
});

describe("the config", () => {
  it.each([
    [{}, "success"],
    [{ failOn: "warning" }, "failure"],
    [{ rules: { "consuming-receiver": "error" } }, "failure"],
    [{ rules: { "consuming-receiver": "error" }, failOn: "never" }, "success"],
    [{ rules: { "missing-new": "error" } }, "success"],
  ])("%j gives %s for a warning and a note", async (config, conclusion) => {
    expect((await reviewCrate(slip(), { config })).conclusion).toBe(conclusion);
  });
});

describe("reading", () => {
  const workspace = (app) => ({
    "app/Cargo.toml": manifest(
      "app",
      '[dependencies]\nunits = { path = "../units" }\nunused = { path = "../unused" }\n',
    ),
    "app/src/lib.rs": `pub struct Tank(pub units::Litres, pub String);\n${app}`,
    "units/Cargo.toml": manifest("units"),
    "units/src/lib.rs": "#[derive(Clone, Copy)] pub struct Litres(pub u8);",
    "unused/Cargo.toml": manifest("unused"),
    "unused/src/lib.rs": slip(),
  });
  const recording = (files, asked) => {
    const { read } = snapshotOf(files);
    const ids = Object.entries(files).map(([path, text]) => [path, { id: text }]);
    return { files: new Map(ids), read: (paths) => (asked.push(...paths), read(paths)) };
  };
  const changed = workspace("impl Tank { pub fn volume(self) -> units::Litres { self.0 } }");

  it("takes only the touched crate and the dependencies that bear on it", async () => {
    const [fromHead, fromBase] = [[], []];
    const report = await review({
      head: recording(changed, fromHead),
      base: recording(workspace(""), fromBase),
    });
    expect(commentsIn(report)).toEqual(["warning consuming-receiver Tank::volume"]);
    expect(fromHead.filter((path) => path.endsWith(".rs"))).toEqual(["app/src/lib.rs", "units/src/lib.rs"]);
    expect(fromBase).toEqual(["app/src/lib.rs"]);
  });

  it("reuses facts within a cache scope, and never across scopes", async () => {
    const run = async (cacheScope) =>
      (await review({ head: recording(changed, []), base: recording(workspace(""), []), cacheScope })).stats;
    expect((await run("first")).filesParsed).toBeGreaterThan(0);
    expect((await run("first")).filesParsed).toBe(0);
    expect((await run("second")).filesParsed).toBeGreaterThan(0);
  });

  it("fails rather than review a partial read", async () => {
    const head = { ...snapshotOf(changed), read: async () => new Map() };
    await expect(review({ head })).rejects.toThrow("did not arrive");
  });
});
