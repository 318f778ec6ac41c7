import { parseConfig } from "../../src/review/config-file.js";
import { commentsIn, listed, manifest, reviewCrate } from "../support/rust.js";

const book = (above = "", name = "is_long") =>
  `pub struct Book(pub String);\nimpl Book {\n${above}\npub fn ${name}(self) -> bool { self.0.len() > 9 }\n}\n`;
const FOUND = ["warning consuming-receiver Book::is_long"];
const parsed = (text) => parseConfig(Buffer.from(text));

describe("`suppressions`", () => {
  const inMacro = (code) => `macro_rules! book { () => { ${code} } }\nbook!();`;
  const reviewUnder = (suppressions, head, base = "") =>
    reviewCrate(head, { base, config: { suppressions } });

  it.each([
    ["a comment", book("// impl-review: allow(consuming-receiver)")],
    ["a comment with only signs", book("// impl-review: allow(consuming-receiver) --")],
    ["a comment for the file", `//! impl-review: allow(consuming-receiver)\n${book()}`],
    ["an attribute", book("#[allow(clippy::wrong_self_convention)]")],
    ["an attribute in a macro", inMacro(book("#[allow(clippy::wrong_self_convention)]"))],
    [
      "a manifest",
      {
        "src/lib.rs": book(),
        "Cargo.toml": manifest("sample", '[lints.clippy]\nwrong_self_convention = "allow"'),
      },
    ],
    ["a generated file", { "src/lib.rs": "pub mod a;", "src/a.rs": `// @generated\n${book()}` }],
  ])("can refuse %s that gives no reason", async (_, head) => {
    expect(commentsIn(await reviewUnder("allowed", head))).toEqual([]);
    const report = await reviewUnder("need-reason", head);
    expect(commentsIn(report)).toEqual(FOUND);
    expect(report.findings[0].help).toContain("this repository");
    expect(report.silenced).toEqual([]);
  });

  it.each([
    book("// impl-review: allow(consuming-receiver) a book is read once"),
    book('#[allow(clippy::wrong_self_convention, reason = "read once")]'),
  ])("takes a reason, unless only a waiver will do", async (head) => {
    expect(commentsIn(await reviewUnder("need-reason", head))).toEqual([]);
    expect(commentsIn(await reviewUnder("need-waiver", head))).toEqual(FOUND);
  });

  it("leaves those of the base alone, and all where there is no base", async () => {
    const allow = "//! impl-review: allow(consuming-receiver)\n";
    expect(commentsIn(await reviewUnder("need-waiver", allow + book(), allow))).toEqual([]);
    expect(
      commentsIn(await reviewCrate(allow + book(), { config: { suppressions: "need-waiver" } })),
    ).toEqual([]);
  });
});

it("brings up no other rule on a receiver whose finding is silenced", async () => {
  const config = { rules: { "receiver-name-mismatch": "warning" } };
  expect(commentsIn(await reviewCrate(book(), { config }))).toEqual(FOUND);
  expect(
    commentsIn(await reviewCrate(book("// impl-review: allow(consuming-receiver)"), { config })),
  ).toEqual([]);
});

describe("`overrides`", () => {
  const plain = "pub struct Point { pub x: u8 }\nimpl Point { pub fn x(&self) -> u8 { self.x } }\n";
  const under = async (text, source) => {
    const files = { "src/lib.rs": "pub mod a; pub mod b;", "src/a.rs": source, "src/b.rs": source };
    const { findings } = await reviewCrate(files, { config: parsed(text).config });
    return findings.map((finding) => `${finding.path} ${listed({ findings: [finding] })[0]}`);
  };

  it("sets levels by path, and the later entry wins", async () => {
    const text = `rules: { consuming-receiver: off, missing-new: off, receiver-name-mismatch: off }
overrides:
  - { paths: [src], rules: { consuming_receiver: deny } }
  - { paths: ["**/b.rs"], rules: { consuming-receiver: off } }`;
    expect(await under(text, book())).toEqual(["src/a.rs error consuming-receiver Book::is_long"]);
  });

  it("sets `strict` by path", async () => {
    expect(await under("overrides: [{ paths: [src/b.rs], strict: true }]", plain)).toEqual([
      "src/b.rs warning missing-new Point",
      "src/a.rs note missing-new Point",
    ]);
  });

  it.each([
    ["overrides:\n  - rules: {}", 2, "needs `paths`"],
    ["overrides:\n  - paths: []", 2, "one or more globs"],
    ["overrides:\n  - paths: [a]\n    fail-on: never", 3, "the keys are `paths`, `rules`, `strict`"],
    ["overrides:\n  - paths: [a]\n    rules: { missing-now: off }", 3, "did you mean `missing-new`"],
    ["overrides:\n  paths: [a]", 2, "`overrides` must be a list"],
  ])("refuses %j", (text, line, message) => {
    expect(parsed(text).problems).toEqual([{ line, message: expect.stringContaining(message) }]);
  });
});

describe("a configuration in a wrong place", () => {
  const named = async (files) => (await reviewCrate({ "src/lib.rs": "", ...files })).misplacedConfigs;

  it.each([
    [".impl-review.yml", ""],
    ["app/.github/impl-review.yaml", ""],
    ["impl-review.toml", ""],
    ["Cargo.toml", manifest("sample", "[package.metadata.impl-review]\nstrict = true\n")],
  ])("is named: %s", async (path, text) => {
    expect(await named({ [path]: text })).toEqual([
      { path, message: expect.stringContaining("`.github/impl-review.yml`") },
    ]);
  });

  it("is not the workflow, nor a sample beside the real one", async () => {
    expect(await named({ ".github/workflows/impl-review.yml": "" })).toBeUndefined();
    expect(await named({ ".github/impl-review.yml": "", "docs/impl-review.yml": "" })).toBeUndefined();
  });
});
