import { readdirSync, readFileSync } from "node:fs";
import { rulePage, ruleRationale } from "../../src/review/rule-pages.js";
import { ruleIds, rules } from "../../src/rules/index.js";
import { compileErrors, crate, hasRustc, reviewCrate } from "../support/rust.js";

it("gives each rule one file or folder, one test file and one page", () => {
  const stems = (dir, suffix) =>
    readdirSync(dir).flatMap((name) => (name.endsWith(suffix) ? name.slice(0, -suffix.length) : []));
  expect(stems("docs/rules", ".md").sort()).toEqual([...ruleIds].sort());
  const sources = readdirSync("src/rules").map((name) => name.replace(/\.ts$/, ""));
  expect(sources).toEqual(expect.arrayContaining(ruleIds));
  expect(stems("test/rules", ".test.ts")).toEqual(expect.arrayContaining(ruleIds));
});

describe.each(rules)("the page of $id", ({ id, defaultLevel, clippyLints }) => {
  const page = rulePage(id);
  const example = (kind) => new RegExp("```rust " + kind + "\n(.*?)```", "s").exec(page)?.[1];
  const options = { base: example("base"), config: { rules: { [id]: "warning" } } };
  const findingsIn = async (kind) =>
    (await reviewCrate(example(kind), options)).findings.filter(({ rule }) => rule === id);

  it("states the default level, the reason, the exceptions and the related lints", () => {
    expect(page.replaceAll("\n", " ")).toContain(`Default level: ${defaultLevel}.`);
    expect(ruleRationale(id)).toMatch(/\w\.$/);
    expect(page).toContain("## What it spares");
    for (const { name } of clippyLints) {
      expect(page).toContain(`clippy::${name}`);
    }
  });

  it("is listed in the README", () => {
    expect(readFileSync("README.md", "utf8")).toContain(`(docs/rules/${id}.md)`);
  });

  it("has a bad example that is reported and a good one that is not", async () => {
    expect(await findingsIn("bad")).toHaveLength(1);
    expect(await findingsIn("good")).toEqual([]);
    if (hasRustc) {
      expect(compileErrors(crate(example("good")))).toBe("");
    }
  });
});
