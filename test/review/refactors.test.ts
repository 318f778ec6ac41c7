import fc from "fast-check";
import { review } from "../../src/review/review.js";
import { snapshotOf } from "../../src/review/snapshot.js";
import { commentsIn, listed, manifest, reviewCrate } from "../support/rust.js";
import { runsOf } from "../support/long-run.js";
import { seed } from "../support/seed.js";
import { filesOf, PLAIN_METHODS, program, TYPES } from "./programs.js";

const RENAMES = Object.entries({
  ...Object.fromEntries(TYPES.map((type) => [type, `Other${type}`])),
  ...Object.fromEntries(PLAIN_METHODS.map((method) => [method, `${method}ing`])),
  ...{ Sizes: "Measured", Weighs: "Heavy", level: "height", part: "piece", m0: "first", m1: "second" },
});

const renamed = (files, renames) => {
  const rename = (text) =>
    renames.reduce((done, [from, to]) => done.replace(new RegExp(`\\b${from}\\b`, "g"), to), text);
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [rename(path), rename(text)]));
};

const homes = {
  unmoved: (sample) => filesOf(sample, { folder: "shop/", name: "shop" }),
  renamedCrate: (sample) => filesOf(sample, { folder: "crates/store/", name: "store" }),
  newMember: (sample) => ({
    "shop/Cargo.toml": manifest("shop", '[dependencies]\nshop_core = { path = "../core" }\n'),
    "shop/src/lib.rs": "pub use shop_core::*;",
    ...filesOf(sample, { folder: "core/", name: "shop_core" }),
  }),
};

it("finds nothing in any mix of renames and moves", async () => {
  let oldFindings = 0;
  await fc.assert(
    fc.asyncProperty(
      program,
      fc.subarray(RENAMES),
      fc.constantFrom(...Object.keys(homes)),
      fc.array(fc.nat(2), { minLength: 12, maxLength: 12 }),
      fc.nat(2),
      async (sample, renames, home, files, turn) => {
        // Code that leaves a test module is new to the rules, so nothing moves where there is one.
        const movable = !sample.root.some((line) => line.includes("cfg(test)"));
        const moved = {
          ...sample,
          structs: [...sample.structs.slice(turn), ...sample.structs.slice(0, turn)],
          items: sample.items.map(({ code }, index) => ({ code, file: files[index] })),
        };
        // A call of a method that nothing declares would not compile, under either name.
        const source = [...sample.root, ...sample.items.map(({ code }) => code)].join();
        const declared = renames.filter(
          ([name]) => !PLAIN_METHODS.includes(name) || source.includes(`fn ${name} `),
        );
        const base = snapshotOf(homes.unmoved(sample));
        const head = snapshotOf(renamed(homes[home](movable ? moved : sample), declared));
        expect(listed(await review({ head, base }))).toEqual([]);
        oldFindings += (await review({ head })).findings.length;
      },
    ),
    { seed, numRuns: Number(process.env.REFACTOR_RUNS ?? runsOf(80)) },
  );
  expect(oldFindings).toBeGreaterThan(80);
});

const roster = (methods) =>
  `pub struct Roster { pub names: Vec<String>, pub notes: Vec<String> }\nimpl Roster {\n${methods}\n}`;

it.each([
  ["a renamed method", "pub fn headcount(self) -> usize { self.names.len() }", []],
  [
    "one that rustfmt also rewrapped",
    "/// Counts.\npub fn headcount(\nself,\n) -> usize {\nself.names\n.len()\n}",
    [],
  ],
  ["another method in its place", "pub fn note_count(self) -> usize { self.notes.len() }", ["note_count"]],
  [
    "a copy beside the renamed method",
    "pub fn headcount(self) -> usize { self.names.len() }\npub fn total(self) -> usize { self.names.len() }",
    ["total"],
  ],
])("tells %s from a new one", async (_, methods, expected) => {
  const report = await reviewCrate(roster(methods), {
    base: roster("pub fn cnt(self) -> usize { self.names.len() }"),
  });
  expect(commentsIn(report)).toEqual(expected.map((name) => `warning consuming-receiver Roster::${name}`));
});

it("does not hide a receiver that is tightened with the rename", async () => {
  const report = await reviewCrate(roster("pub fn headcount(self) -> usize { self.names.len() }"), {
    base: roster("pub fn cnt(&self) -> usize { self.names.len() }"),
  });
  expect(commentsIn(report)).toEqual(["warning consuming-receiver Roster::headcount"]);
});

it("does not take a namesake in another module for the old type", async () => {
  const at = (module, code) => ({ "src/lib.rs": `pub mod ${module};`, [`src/${module}.rs`]: code });
  const base = at(
    "ink",
    "pub struct Pad { pub colour: u32, pub wet: bool }\nimpl Pad { pub fn dab(&self) -> u32 { self.colour } }",
  );
  const head = at(
    "launch",
    "pub struct Pad(pub Vec<u32>);\nimpl Pad { pub fn dab(&mut self) -> u32 { self.0.pop().unwrap() } }",
  );
  expect(commentsIn(await reviewCrate(head, { base }))).toEqual([]);
});

it("follows two types when one takes over the name of the other", async () => {
  const reader = (name) =>
    `pub struct ${name} { pub text: String }\nimpl ${name} { pub fn peek(&self) -> usize { self.text.len() } }\n`;
  const cursor = (name) =>
    `pub struct ${name} { pub at: Vec<u8> }\nimpl ${name} { pub fn peek(&mut self) -> Option<u8> { self.at.pop() } }\n`;
  const report = await reviewCrate(reader("OldReader") + cursor("Reader"), {
    base: reader("Reader") + cursor("Cursor"),
  });
  expect(listed(report)).toEqual([]);
});

it("keeps a finding old when only other code raises its level", async () => {
  const source = (builder) =>
    `pub struct Kiln { heat: u32 }\nimpl Kiln { pub fn heat(&self) -> u32 { self.heat } }\n${builder}`;
  const base = source("pub fn fire() -> u32 { Kiln { heat: 9 }.heat() }");
  expect(listed(await reviewCrate(base))).toEqual(["note missing-new Kiln"]);
  expect(listed(await reviewCrate(source("")))).toEqual(["warning missing-new Kiln"]);
  expect(listed(await reviewCrate(source(""), { base }))).toEqual([]);
});

it("does not take a new type for a removed one that shares only a method with it", async () => {
  const type = (name, fields) => `pub struct ${name} { pub items: Vec<u8>, ${fields} }
    impl ${name} { pub fn size(self) -> usize { self.items.len() } }`;
  const base = type("Cart", "pub owner: String, pub total: u64, pub coupon: Option<u8>");
  const head = type("Packet", "pub port: u16, pub flags: [bool; 4], pub route: Vec<String>");
  expect(commentsIn(await reviewCrate(head, { base }))).toEqual(["warning consuming-receiver Packet::size"]);
});
