import { applyFixes } from "../../src/review/apply-fixes.js";
import { limits } from "../../src/review/limits.js";
import { review } from "../../src/review/review.js";
import { snapshotOf } from "../../src/review/snapshot.js";

import { commentsIn, crate, manifest, reviewCrate } from "../support/rust.js";

const SLIP =
  "pub struct Memo(pub String);\nimpl Memo {\n    pub fn size(self) -> usize { self.0.len() }\n}\n";
const FOUND = ["warning consuming-receiver Memo::size"];

describe("files as people save them", () => {
  const plain =
    "pub struct Größe { wert: u8 }\nimpl Größe {\n\t/* 🦀 */ pub fn länge(self) -> u8 { self.wert }\n}\n";
  const fixed = plain
    .replace("(self)", "(&self)")
    .replace(
      "Größe {\n",
      "Größe {\n\t/// Creates a new `Größe`.\n\tpub fn new(wert: u8) -> Self {\n\t\tSelf { wert }\n\t}\n\n",
    );

  it.each([
    ["as they are", (text) => text],
    ["with CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["with a BOM", (text) => `\uFEFF${text}`],
    ["without a last newline", (text) => text.trimEnd()],
  ])("give the same findings and fixes %s", async (_, save) => {
    const { findings, skipped } = await reviewCrate(save(plain));
    expect(skipped).toEqual([]);
    expect(findings.map(({ item, line, column, endColumn }) => [item, line, column, endColumn])).toEqual([
      ["Größe", 2, 1, 11],
      ["Größe::länge", 3, 23, 27],
    ]);
    expect(
      Buffer.from(
        applyFixes(
          Buffer.from(save(plain)),
          findings.map(({ fix }) => fix),
        ),
      ).toString(),
    ).toBe(save(fixed));
  });
});

it("stretches a suggestion to the line of its finding", async () => {
  const { findings } = await reviewCrate(
    "pub struct Jar<T>(T);\n\n/// Docs.\nimpl<U> Jar<U> {\n    pub fn get(&self) -> &U { &self.0 }\n}\n",
  );
  expect(findings).toMatchObject([
    {
      line: 4,
      fix: {
        suggestion: {
          line: 3,
          endLine: 4,
          text: expect.stringMatching(/^impl<T> Jar<T> \{\n[^]*\n\n\/\/\/ Docs.\nimpl<U> Jar<U> \{$/),
        },
      },
    },
  ]);
});

describe("a broken file", () => {
  const context =
    "// café\nimpl Copy for super::Id {}\nimpl super::Id { pub fn new() -> Self { Self(0) } }\n";
  it.each([
    ["Latin-1", Buffer.from(context, "latin1"), "not UTF-8: invalid bytes on line 1"],
    ["UTF-16", Buffer.from(`\uFEFF${context}`, "utf16le"), "not UTF-8: it looks like UTF-16"],
    ["broken", context.replaceAll("impl", "impl <"), expect.stringContaining("read only in part")],
    ["oversized", context.padEnd(limits.fileBytes + 1), "larger than the limit of 5 MiB a file"],
    [
      "deeply nested",
      `${context}const A: u8 = ${"(".repeat(300)}1${")".repeat(300)};`,
      "brackets nest deeper than the limit of 256 levels",
    ],
    ["missing", undefined, expect.stringContaining("declared with `mod`, but missing")],
  ])("causes no false finding as %s context", async (_, content, reason) => {
    const lib =
      "mod extra;\n#[derive(Clone)] pub struct Id(u8);\nimpl Id { pub fn get(self) -> u8 { self.0 } }";
    const report = await reviewCrate({ "src/lib.rs": lib, ...(content && { "src/extra.rs": content }) });
    expect([commentsIn(report), report.skipped]).toMatchObject([[], [{ path: "src/extra.rs", reason }]]);
  });

  it("may be the manifest", async () => {
    const report = await reviewCrate({ "Cargo.toml": "[package\n", "src/lib.rs": SLIP });
    expect([commentsIn(report), report.skipped]).toEqual([
      FOUND,
      [{ path: "Cargo.toml", reason: "not valid TOML at line 1", kind: "partial" }],
    ]);
  });
});

describe("layouts", () => {
  const split = (type, impl) => ({
    [type]: "pub struct Memo(pub String);",
    [impl]: SLIP.replace(/.*\n/, "use crate::a::Memo;\n"),
  });

  it.each([
    ["a lone file", { "memo.rs": SLIP }],
    ["a folder without Cargo.toml", { "lib.rs": "mod a; mod b;", ...split("a.rs", "b/mod.rs") }],
    [
      "a library at its own path",
      {
        "Cargo.toml": manifest("x", '[lib]\npath = "root.rs"\n'),
        "root.rs": "mod a; mod b;",
        ...split("a.rs", "b.rs"),
      },
    ],
    [
      "a file in an inline module",
      crate({ "src/lib.rs": "mod a; mod b { mod c; }", ...split("src/a.rs", "src/b/c.rs") }),
    ],
    [
      "a module in a macro call",
      crate({ "src/lib.rs": "cfg_net! { mod a; } mod b;", ...split("src/a.rs", "src/b.rs") }),
    ],
    [
      "a path outside the package",
      {
        "x/Cargo.toml": manifest(),
        "x/src/lib.rs": '#[path = "../../common/a.rs"] mod a; mod b;',
        ...split("common/a.rs", "x/src/b.rs"),
      },
    ],
    ["a file in two targets", crate({ "src/lib.rs": "mod a;", "src/main.rs": "mod a;", "src/a.rs": SLIP })],
    [
      "edition 2015",
      crate(
        {
          "src/lib.rs": "mod a; mod b;",
          "src/a.rs": "pub struct Memo(pub String);",
          "src/b.rs": SLIP.replace(/.*\n/, "use a::Memo;\n"),
        },
        2015,
      ),
    ],
    [
      "globs in a cycle",
      crate(
        `pub mod a { pub use crate::b::*; pub struct Memo(pub String); }\npub mod b { pub use crate::a::*; ${SLIP.replace(/.*\n/, "")} }`,
      ),
    ],
    ["a module that mounts itself", crate(`#[cfg(test)] #[path = "lib.rs"] mod again;\n${SLIP}`)],
  ])("works for %s", async (_, files) => {
    expect(commentsIn(await review({ head: snapshotOf(files) }))).toEqual(FOUND);
  });
});

it("takes a member under tests/ for test code, unless it is asked for by name", async () => {
  const head = snapshotOf({ "tests/sample/Cargo.toml": manifest(), "tests/sample/src/lib.rs": SLIP });
  const { findings } = await review({ head });
  expect(findings).toContainEqual(expect.objectContaining({ item: "Memo::size", level: "note" }));
  expect(commentsIn(await review({ head, within: "tests/sample" }))).toEqual(FOUND);
});

describe("limits", () => {
  it("refuse an oversized review before reading it", async () => {
    const files = new Map(
      Array.from({ length: 60 }, (_, index) => [`f${index}.rs`, { size: limits.fileBytes }]),
    );
    const read = () => Promise.reject(new Error("must not be read"));
    await expect(review({ head: { files, read } })).rejects.toThrow("more than the limit of 256 MiB");
  });
});
