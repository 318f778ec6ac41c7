import { spawnSync } from "node:child_process";

const FORBIDDEN = [
  'import "node:fs";',
  'import "fs";',
  'import "node:os";',
  'import "tree-sitter";',
  'import "../package.js";',
  'import "../review/reader.js";',
  'import "./../review/reader.js";',
  'import "../rust/syntax/tree.js";',
  'import "../rust/body/parse.js";',
  'import "../rust/callers/expression.js";',
  'void import("./rule.js");',
  "void process.env;",
];
const ALLOWED = [
  'import "./rule.js";',
  'import "../rust/model/impls.js";',
  'import "../rust/signals/purpose.js";',
];

// Type information takes long to build, and these checks need none.
const LINT = `import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });
const [{ messages }] = await eslint.lintText(process.argv[1], { filePath: "src/rules/sample.ts" });
console.log(JSON.stringify(messages.filter(({ ruleId }) => ruleId?.startsWith("no-restricted")).map(({ line }) => line)));`;

it("ESLint keeps I/O and syntax nodes out of a rule", () => {
  const lines = [...FORBIDDEN, ...ALLOWED];
  const run = spawnSync("node", ["--input-type=module", "-e", LINT, lines.join("\n")], { encoding: "utf8" });
  expect(run.stderr).toBe("");
  expect(JSON.parse(run.stdout).map((line) => lines[line - 1])).toEqual(FORBIDDEN);
});
