import fc from "fast-check";
import { review } from "../../src/review/review.js";
import { snapshotOf } from "../../src/review/snapshot.js";
import { commentsIn, manifest, reviewCrate } from "../support/rust.js";
import { runsOf } from "../support/long-run.js";
import { seed } from "../support/seed.js";
import { spelling } from "./spellings.js";
import { body, declaration, filesOf, keyOf, placedItem, program, ROOT_FORMS, TYPES } from "./programs.js";

const at = (list, pick) => pick % list.length;
const withItem = (sample, pick, change) => {
  const index = at(sample.items, pick);
  return {
    ...sample,
    items: sample.items.with(index, { ...sample.items[index], ...change(sample.items[index]) }),
  };
};
const withCode = (sample, pick, change) => withItem(sample, pick, ({ code }) => ({ code: change(code) }));

const edits = {
  add: (sample, { added }) => ({
    ...sample,
    items: [...sample.items.filter(({ code }) => keyOf(code) !== keyOf(added.code)), added],
  }),
  remove: (sample, { pick }) => withCode(sample, pick, () => ""),
  move: (sample, { pick, added }) => withItem(sample, pick, () => ({ file: added.file })),
  body: (sample, { pick, code }) =>
    withCode(sample, pick, (old) => old.replace(/-> u8 \{ .* \} \}$/, `-> u8 { ${code} } }`)),
  receiver: (sample, { pick }) =>
    withCode(sample, pick, (old) =>
      old.replace(/(pub fn \w+ \( )(&?)(mut )?self/, (_, head, by) => `${head}${by ? "" : "&"}self`),
    ),
  lead: (sample, { pick }) => withCode(sample, pick, (old) => old.replace(/^.*\n/, "")),
  struct: (sample, { pick, structs }) => ({
    ...sample,
    structs: sample.structs.with(pick % 3, structs[pick % 3]),
  }),
  joinComment: (sample, { pick }) => ({
    ...sample,
    structs: sample.structs.with(pick % 3, `// ${sample.structs[pick % 3]}`),
  }),
  root: (sample, { pick }) => {
    const index = at(ROOT_FORMS, pick);
    const others = ROOT_FORMS[index].filter((form) => form !== sample.root[index]);
    return { ...sample, root: sample.root.with(index, others[at(others, pick >> 4)]) };
  },
};

const edit = fc.record({
  kind: fc.constantFrom(...Object.keys(edits)),
  pick: fc.nat(1000),
  added: placedItem,
  code: body,
  structs: fc.tuple(...TYPES.map(declaration)),
});

it("finds what examining everything finds", async () => {
  let withFindings = 0;
  await fc.assert(
    fc.asyncProperty(
      program,
      fc.array(edit, { minLength: 1, maxLength: 2 }),
      fc.boolean(),
      fc.option(spelling, { freq: 3 }),
      async (sample, steps, isUndone, format) => {
        const edited = steps.reduce((current, step) => edits[step.kind](current, step), sample);
        const [base, head] = (isUndone ? [edited, sample] : [sample, edited]).map((one) =>
          filesOf(one, format ? { format, formatRoot: format } : {}),
        );
        const options = { base, config: { strict: true } };
        const reached = await reviewCrate(head, options);
        const everything = await reviewCrate(head, { ...options, exhaustive: true });
        expect([reached.findings, reached.silenced]).toEqual([everything.findings, everything.silenced]);
        withFindings += Number(reached.findings.length > 0);
      },
    ),
    { seed, numRuns: Number(process.env.REACH_RUNS ?? runsOf(200)) },
  );
  expect(withFindings).toBeGreaterThan(runsOf(12));
});

describe("a finding on an untouched method is introduced by", () => {
  const holder =
    "pub struct Crate { pub lid: crate::lid::Lid }\nimpl Crate { pub fn width(self) -> u8 { self.lid.width() } }";
  const files = (lid, other = holder) => ({
    "src/lib.rs": "pub mod lid; pub mod other;",
    "src/lid.rs": lid,
    "src/other.rs": other,
  });
  const lid = (receiver) =>
    `pub struct Lid(pub String);\nimpl Lid { pub fn width(${receiver}) -> u8 { drop(self); 0 } }`;

  it("the receiver of a method that it calls through a field", async () => {
    const report = await reviewCrate(files(lid("&self").replace("drop(self); 0", "self.0.len() as u8")), {
      base: files(lid("self")),
    });
    expect(commentsIn(report)).toEqual(["warning consuming-receiver Crate::width"]);
  });

  it("a comment that swallows the derive on the next line", async () => {
    const other = "impl crate::lid::Lid { pub fn width(self) -> u8 { self.0 } }";
    const declared = "#[derive(Clone, Copy)]\npub struct Lid(pub u8);";
    const report = await reviewCrate(files(`// ${declared}`, other), {
      base: files(`//\n${declared}`, other),
    });
    expect(commentsIn(report)).toEqual(["warning consuming-receiver Lid::width"]);
  });

  it("an allow that leaves the manifest", async () => {
    const source =
      "pub struct Lid(pub String);\nimpl Lid { pub fn is_shut(self) -> bool { self.0.is_empty() } }";
    const allowing = manifest("sample", '[lints.clippy]\nwrong_self_convention = "allow"\n');
    const report = await reviewCrate(source, { base: { "Cargo.toml": allowing, "src/lib.rs": source } });
    expect(commentsIn(report)).toEqual(["warning consuming-receiver Lid::is_shut"]);
  });
});

describe("a link between two features", () => {
  const source = `pub struct Lid(pub u8);
    pub trait Sized2 { fn width(&self) -> u8; }
    #[cfg(feature = "tin")] impl Lid { pub fn width(&self) -> u8 { 1 } }
    #[cfg(not(feature = "metal"))] impl Sized2 for Lid { fn width(&self) -> u8 { 2 } }`;
  const files = (enabled) => ({
    "Cargo.toml": manifest("sample", `[features]\nmetal = []\ntin = [${enabled}]`),
    "src/lib.rs": source,
  });

  it("brings the clash that it ruled out, when it is taken away", async () => {
    const report = await reviewCrate(files(""), { base: files('"metal"') });
    expect(report.findings.map(({ rule, item }) => `${rule} ${item}`)).toEqual([
      "shadowed-trait-method Lid::width",
    ]);
  });

  it("has nothing parsed, when it is added", async () => {
    const { findings, stats } = await reviewCrate(files('"metal"'), { base: files("") });
    expect([findings, stats.filesParsed]).toEqual([[], 0]);
  });
});

it("finds what a module loses as it moves to `mod.rs`", async () => {
  const files = (path, constructor) => ({
    "src/lib.rs": "pub mod lid;",
    [path]: `pub struct Lid { name: String }
      impl Lid { ${constructor} pub fn width(&self) -> usize { self.name.len() } }`,
  });
  const base = files("src/lid.rs", "pub fn new(name: String) -> Self { Lid { name } }");
  expect(commentsIn(await reviewCrate(files("src/lid/mod.rs", ""), { base }))).toEqual([
    "warning missing-new Lid",
  ]);
});

describe("a method that starts to borrow, on a type with many holders", () => {
  const holders = Array.from({ length: 12 }, (_, index) => `holder${index}`);
  const files = (receiver, caller) => ({
    "src/lib.rs": ["lid", "caller", ...holders].map((name) => `pub mod ${name};`).join("\n"),
    "src/lid.rs": `pub struct Lid(pub String);
      impl Lid { pub fn new() -> Self { Lid(String::new()) } }
      impl Lid { pub fn width(${receiver}) -> usize { let Lid(name) = self; name.len() } }`,
    "src/caller.rs": caller,
    ...Object.fromEntries(
      holders.map((name) => [
        `src/${name}.rs`,
        `pub struct ${name.toUpperCase()} { pub lid: crate::lid::Lid }`,
      ]),
    ),
  });
  const reviewWith = (caller) => reviewCrate(files("&self", caller), { base: files("self", caller) });
  const direct = "impl crate::holder3::HOLDER3 { pub fn span(self) -> usize { self.lid.width() } }";

  it("reaches the holder that calls it", async () => {
    const report = await reviewWith(direct);
    expect(commentsIn(report)).toEqual(["warning consuming-receiver HOLDER3::span"]);
  });

  it("reaches a caller that holds the holder", async () => {
    const report = await reviewWith(`pub struct Shelf { pub top: crate::holder3::HOLDER3 }
      impl Shelf { pub fn span(self) -> usize { self.top.lid.width() } }`);
    expect(commentsIn(report)).toEqual(["warning consuming-receiver Shelf::span"]);
  });

  it("reaches a caller in the input of a macro", async () => {
    const report =
      await reviewWith(`macro_rules! on_holder { ($method:item) => { impl crate::holder3::HOLDER3 { $method } } }
      on_holder! { pub fn span(self) -> usize { self.lid.width() } }`);
    expect(commentsIn(report)).toEqual(["warning consuming-receiver HOLDER3::span"]);
  });
});

it("reaches the callers of a trait that another crate's type gets", async () => {
  const files = (added) => ({
    "src/lib.rs": `pub mod lid;\npub trait Width { fn width(&self) -> usize; }\n${added}`,
    "src/lid.rs": `use crate::Width;
      pub struct Lid(pub String);
      impl Lid { pub fn span(self) -> usize { self.0.width() } }`,
  });
  const head = files("impl Width for String { fn width(&self) -> usize { self.len() } }");
  expect(commentsIn(await reviewCrate(head, { base: files("") }))).toEqual([
    "warning consuming-receiver Lid::span",
  ]);
});

describe("an edit to the comments above a method", () => {
  const source = (comment) =>
    `pub struct Lid(pub String);\nimpl Lid {\n  ${comment}\n  pub fn width(self) -> usize { self.0.len() }\n}`;
  const after = async (comment) =>
    commentsIn(await reviewCrate(source("/// In bytes."), { base: source(comment) }));

  it("brings no finding if it changes only the docs", async () => {
    expect(await after("/// Consumes the lid.")).toEqual([]);
  });

  it("brings the finding that a suppression among the docs hid", async () => {
    expect(await after("/// In bytes.\n  // impl-review: allow(consuming-receiver)")).toEqual([
      "warning consuming-receiver Lid::width",
    ]);
  });
});

it("follows a type to its holders past a glob import that names it", async () => {
  const source = (receiver) =>
    `pub enum Mode { On }\npub use Mode::*;\npub struct Lamp(pub Mode);\nimpl Mode { pub fn watts(${receiver}) -> u8 { let Mode::On = self; 1 } }\nimpl Lamp { pub fn watts(self) -> u8 { self.0.watts() } }`;
  const options = { base: source("self") };
  expect(commentsIn(await reviewCrate(source("&self"), options))).toEqual([
    "warning consuming-receiver Lamp::watts",
  ]);
});

describe("the work follows the change", () => {
  const slip = (name) =>
    `pub struct ${name} { pub parts: Vec<u8> }\nimpl ${name} {\n  pub fn size(self) -> usize { self.parts.len() }\n}\n`;
  const workspace = (edited) => {
    const modules = Array.from({ length: 40 }, (_, index) => `part${index}`);
    return {
      "core/Cargo.toml": manifest("core_parts"),
      "core/src/lib.rs": modules.map((name) => `pub mod ${name};`).join("\n"),
      ...Object.fromEntries(modules.map((name, index) => [`core/src/${name}.rs`, slip(`Part${index}`)])),
      "core/src/part7.rs": slip("Part7") + edited,
      "app/Cargo.toml": manifest("app", '[dependencies]\ncore_parts = { path = "../core" }\n'),
      "app/src/lib.rs": "pub fn total(part: core_parts::part7::Part7) -> usize { part.size() }",
    };
  };

  it("so a method beside an old finding parses its own file, and reads no package that depends on it", async () => {
    const asked = [];
    const snapshot = (files) => ({
      files: new Map(Object.entries(files).map(([path, id]) => [path, { id }])),
      read: (paths) => (asked.push(...paths), snapshotOf(files).read(paths)),
    });
    const added = "impl Part7 { pub fn first(&self) -> u8 { self.parts[0] } }";
    const { findings, stats } = await review({
      head: snapshot(workspace(added)),
      base: snapshot(workspace("")),
    });
    expect(findings).toEqual([]);
    // The crate's root, and the file at the base and at the head.
    expect(stats.filesParsed).toBe(3);
    expect(asked).not.toContain("app/src/lib.rs");
  });

  it("so the docs of a field have no impl of its type parsed", async () => {
    const files = (docs) => ({
      "src/lib.rs": `mod size;\npub struct Lid {\n  /// ${docs}\n  pub name: String,\n}`,
      "src/size.rs": "impl crate::Lid { pub fn size(self) -> usize { self.name.len() } }",
    });
    const { findings, stats } = await reviewCrate(files("Its name."), { base: files("The name.") });
    expect([findings, stats.filesParsed]).toEqual([[], 2]);
  });

  it("so an impl for a type from a prelude is listed without a look at its package", async () => {
    const app = "use core_parts::part7::*;\npub(crate) struct Size;\n";
    const files = (added) => snapshotOf({ ...workspace(""), "app/src/lib.rs": app + added });
    const { changes, stats } = await review({
      head: files("impl From<Size> for Part7 { fn from(_: Size) -> Self { todo!() } }"),
      base: files(""),
    });
    expect(changes.map(({ kind, item }) => `${kind} ${item}`)).toEqual(["added Part7"]);
    expect(stats.filesParsed).toBe(2);
  });
});

describe("a function without a receiver, among many of its name, reaches a caller", () => {
  const others = Array.from({ length: 20 }, (_, index) => `other${index}`);
  const files = (parameter, call) => ({
    "src/lib.rs": ["names", "lid", "jar", ...others].map((name) => `#[macro_use] pub mod ${name};`).join(""),
    "src/names.rs": `pub type Cover = crate::lid::Lid;
      pub trait Kit { type Top; }
      impl Kit for u8 { type Top = crate::lid::Lid; }
      macro_rules! top { ($call:ident, $jar:expr) => { crate::lid::Lid::$call($jar) } }`,
    "src/lid.rs": `pub struct Lid; impl Lid { pub fn fit(_: ${parameter} crate::jar::Jar) -> u8 { 1 } }`,
    "src/jar.rs": `pub struct Jar(pub u8); impl Jar { pub fn width(&mut self) -> u8 { ${call} } }`,
    ...Object.fromEntries(others.map((name) => [`src/${name}.rs`, "struct Cap; impl Cap { fn fit() {} }"])),
  });

  it.each([
    ["by its type's name", "crate::lid::Lid::fit(self)"],
    ["by an alias", "crate::names::Cover::fit(self)"],
    ["by an associated type", "<<u8 as crate::names::Kit>::Top>::fit(self)"],
    ["by a macro", "top!(fit, self)"],
  ])("%s", async (_, call) => {
    const { findings } = await reviewCrate(files("&", call), { base: files("&mut", call) });
    expect(findings.map(({ rule, item }) => `${rule} ${item}`)).toEqual(["needless-mut-receiver Jar::width"]);
  });
});

describe("an alias with another target", () => {
  const files = (target) => ({
    "src/lib.rs": `pub mod lid; mod size; pub type Found = ${target};\npub fn find() -> Found { todo!() }`,
    "src/lid.rs": "pub struct Lid { name: String }\nimpl Lid { pub fn name(&self) -> &str { &self.name } }",
    "src/size.rs": "impl crate::lid::Lid { pub fn size(&self) -> usize { self.name().len() } }",
  });
  const reviewTo = (target) => reviewCrate(files(target), { base: files("(u8, lid::Lid)") });

  it("reaches a type that it no longer hands out", async () => {
    expect(commentsIn(await reviewTo("(u8, u8)"))).toEqual(["warning missing-new Lid"]);
  });

  it("does not have the impls parsed of a type that it still names", async () => {
    const [kept, lost] = [await reviewTo("(u8, lid::Lid, u8)"), await reviewTo("(u8, u8, u8)")];
    expect(kept.findings).toEqual([]);
    expect(kept.stats.filesParsed).toBeLessThan(lost.stats.filesParsed);
  });
});
