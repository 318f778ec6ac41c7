import fc from "fast-check";
import { marked } from "marked";
import { summaryOf, titleOf } from "../../src/github/text/summary.js";
import { defaultConfig } from "../../src/review/config.js";

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const place = { crate: "jobs", path: "src/lib.rs", line: 5, side: "head" };
const removed = (item, more = {}) => ({
  ...{ ...place, side: "base", impact: "breaking", kind: "removed", action: "removed", item },
  ...{ message: `\`${item}\` is gone, so calls fail`, before: `pub fn ${item}()`, ...more },
});
const added = (item) => ({
  ...{ ...place, impact: "compatible", kind: "added", action: "added", item },
  ...{ message: `\`${item}\` is new`, after: `pub fn ${item}()` },
});
const loosened = (item) => ({
  ...{ ...added(item), action: "changed", message: `\`${item}\` asks less` },
  ...{ before: `pub fn ${item}(a: &String)`, after: `pub fn ${item}(a: &str)` },
});
const warning = (item) => ({
  ...place,
  level: "warning",
  rule: "missing-new",
  item,
  message: "it has no `new`",
});

const assessed = (lists) => ({
  report: {
    ...{ conclusion: "success", findings: [], changes: [], skipped: [], silenced: [] },
    ...{ suppressions: [], unknownRules: [], api: [], apiNotChecked: [], ...lists },
  },
  ...{ config: defaultConfig, configProblems: [], touchesRust: true },
  ...{ filesUrl: "https://x.test/head", baseFilesUrl: "https://x.test/base" },
});

function summary(lists) {
  const text = summaryOf(assessed(lists), []);
  expect(Buffer.byteLength(text)).toBeLessThan(65_000);
  return text;
}

it("gives a finding's item and its related place once each", () => {
  const related = { path: "src/a.rs", line: 3, label: "the trait" };
  const rows = ["`Job::run` hides the one at `src/a.rs:3`", "it hides another"].map((message) =>
    summary({ findings: [{ ...warning("Job::run"), message, related }] }),
  );
  for (const row of rows) {
    expect(row.match(/Job::run|src\/a\.rs:3`\]?/g)).toEqual(["Job::run", "src/a.rs:3`]"]);
  }
});

it("counts the API in the title, beside the findings", () => {
  const api = [removed("a"), removed("b"), ...many(5, (index) => added(`new${index}`))];
  expect(titleOf(assessed({ api, findings: [warning("Job")] }))).toBe("1 warning · API: 2 breaking, 5 added");
  expect(titleOf(assessed({}))).toBe("No findings");
});

it("lists the API by crate, with breaks first and what is gone linked at the base", () => {
  const api = [{ ...added("parse"), crate: "cli" }, removed("size"), added("name"), loosened("find")];
  const apiNotChecked = [{ ...place, item: "Job", reason: "`Builder` may supply it" }];
  const link = (side) => `[\`src/lib.rs:5\`](https://x.test/${side}/src/lib.rs#L5)`;
  expect(summary({ api, apiNotChecked }).split("\n\n").slice(1)).toEqual([
    "### API of `jobs`: 1 breaking, 1 added, 1 changed, 1 not checked",
    "**Breaking**",
    `- \`size\` is gone, so calls fail · ${link("base")} at the base\n  \`\`\`diff\n  - pub fn size()\n  \`\`\``,
    "**Changed, and compatible**",
    expect.stringContaining("```diff\n  - pub fn find(a: &String)\n  + pub fn find(a: &str)\n  ```"),
    "**Added**",
    `- \`pub fn name()\` · ${link("head")}`,
    "**Not checked**",
    `- \`Job\`: \`Builder\` may supply it · ${link("head")}`,
    "### API of `cli`: 1 added",
    "**Added**",
    `- \`pub fn parse()\` · ${link("head")}`,
  ]);
});

it("gives each parameter and bound of a long signature a line, and marks only those that differ", () => {
  const signature = (type) =>
    `pub fn run<F: Fn(u8, u8) -> u8, T>(&self, map: Map<u8, u8>, size: ${type}) -> (u8, u8) where T: Eq, F: Send`;
  const text = summary({ api: [removed("run", { before: signature("u8"), after: signature("u16") })] });
  expect(text.split("```diff")[1]).toBe(`
    pub fn run<F: Fn(u8, u8) -> u8, T>(
        &self,
        map: Map<u8, u8>,
  -     size: u8,
  +     size: u16,
    ) -> (u8, u8)
    where
        T: Eq,
        F: Send,
  \`\`\``);
});

describe("when space runs out", () => {
  const breaks = (count) => many(count, (index) => removed(`gone${index}`));
  const additions = many(2000, (index) => added(`new${index}`));
  const changes = (count) => many(count, (index) => loosened(`loose${index}`));
  const count = (text, pattern) => text.match(pattern)?.length ?? 0;

  it("leaves out additions first, and says how many", () => {
    const text = summary({ api: [...breaks(30), ...additions, ...changes(30)] });
    expect([count(text, /- pub fn gone/g), count(text, /asks less/g)]).toEqual([30, 30]);
    expect(text).toContain(`lack of space:** ${2000 - count(text, /^- `pub fn new/gm)} added.`);
  });

  it("then leaves out other compatible changes", () => {
    const text = summary({ api: [...breaks(30), ...additions, ...changes(1000)] });
    expect(count(text, /- pub fn gone/g)).toBe(30);
    expect(text).toContain(`lack of space:** 2000 added, ${1000 - count(text, /asks less/g)} changed.`);
  });

  it("gives up the signatures before any break", () => {
    const text = summary({ api: breaks(500) });
    expect([count(text, /is gone/g), count(text, /```diff/g)]).toEqual([500, 0]);
  });

  it("keeps room for each crate's breaks, and for the findings", () => {
    const findings = many(2000, (index) => warning(`Type${index}`));
    const text = summary({ api: [...breaks(2000), removed("last", { crate: "small" })], findings });
    expect(text).toContain("`last` is gone");
    expect(Math.min(count(text, /is gone/g), count(text, /missing-new/g))).toBeGreaterThan(200);
    expect(text).toContain(`lack of space:** ${2001 - count(text, /is gone/g)} breaking.`);
  });

  it("shows the first of very many crates", () => {
    const text = summary({ api: many(2000, (index) => removed("run", { crate: `crate${index}` })) });
    expect(text).toContain("API of `crate0`");
    expect(text).toContain(`lack of space:** ${2000 - count(text, /is gone/g)} breaking.`);
  });
});

it("folds the changes to impl blocks that are neither API nor test code", () => {
  const change = (item, more) => ({
    kind: "added",
    subject: "method",
    item,
    path: "a.rs",
    after: "fn f()",
    ...more,
  });
  const changes = [
    change("Own::f"),
    change("Public::f", { isApi: true }),
    change("Test::f", { isTest: true }),
  ];
  expect(summary({ changes })).toMatch(
    /<details><summary>1 change to .*<\/summary>\n\n- `Own::f`: method added, `fn f\(\)` · `a.rs`\n\n<\/details>$/,
  );
});

it("keeps text from the repository text, also inside a fence", () => {
  const pieces = [
    "`",
    "```",
    "\n```\n",
    "~~~",
    "\n",
    "\r",
    "</details>",
    "<img>",
    "[a](b)",
    "@ana",
    ", ",
    " ",
    "#",
  ];
  const hostile = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((parts) => `x${parts.join("")}`);
  const tagsFor = (text) => {
    const fields = { crate: text, item: `Type::${text}`, path: text, before: text, after: `${text}!` };
    const html = marked.parse(
      summary({
        api: [removed("a", fields), { ...added("b"), ...fields }],
        apiNotChecked: [{ ...place, ...fields, reason: "unknown" }],
        changes: [{ ...fields, kind: "changed", subject: "signature" }],
      }),
    );
    return html.match(/<\/?\w+/g);
  };
  const plain = tagsFor("x");
  fc.assert(
    fc.property(hostile, (text) => expect(tagsFor(text)).toEqual(plain)),
    { seed: 1, numRuns: 300 },
  );
});
