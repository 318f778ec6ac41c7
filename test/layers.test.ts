import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import ts from "typescript";

const FORBIDDEN = [
  'import "node:fs";',
  'import "fs";',
  'import "node:os";',
  'import "tree-sitter";',
  'import "../package.js";',
  'import "../review/reader.js";',
  'import "./../review/reader.js";',
  'import "../rust/syntax/tree.js";',
  'import "../rust/types/impls.js";',
  'void import("./rule.js");',
  "void process.env;",
];
const ALLOWED = ['import "./rule.js";', 'import "../rust/index.js";'];

// Type information takes long to build, and these checks need none.
const LINT = `import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
const eslint = new ESLint({ overrideConfig: tseslint.configs.disableTypeChecked });
const [{ messages }] = await eslint.lintText(process.argv[1], { filePath: "src/rules/sample.ts" });
console.log(JSON.stringify(messages.filter(({ ruleId }) => ruleId?.startsWith("no-restricted")).map(({ line }) => line)));`;

it("ESLint lets a rule import the engine only through rust/index.ts, and keeps I/O out", () => {
  const lines = [...FORBIDDEN, ...ALLOWED];
  const run = spawnSync("node", ["--input-type=module", "-e", LINT, lines.join("\n")], { encoding: "utf8" });
  expect(run.stderr).toBe("");
  expect(JSON.parse(run.stdout).map((line) => lines[line - 1])).toEqual(FORBIDDEN);
});

/** For each folder, the folders beside it that it imports. Imports of types count. */
function importsBetweenSiblings() {
  const edges = new Map();
  for (const file of readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"))) {
    const { importedFiles } = ts.preProcessFile(readFileSync(join("src", file), "utf8"));
    for (const { fileName } of importedFiles.filter(({ fileName }) => fileName.startsWith("."))) {
      const [from, to] = [file, join(dirname(file), fileName)].map((path) => dirname(path).split(sep));
      const depth = from.findIndex((name, at) => name !== to[at]);
      if (depth >= 0 && to[depth] && ![from[depth], to[depth]].includes(".")) {
        const [importer, imported] = [from, to].map((names) => names.slice(0, depth + 1).join("/"));
        edges.set(importer, new Set(edges.get(importer)).add(imported));
      }
    }
  }
  return edges;
}

it("no folder imports itself by way of another", () => {
  const edges = importsBetweenSiblings();
  const inCycle = [...edges].filter(([folder, imported]) => {
    const reached = new Set(imported);
    reached.forEach((next) => edges.get(next)?.forEach((further) => reached.add(further)));
    return reached.has(folder);
  });
  expect(edges.get("rust/types")).toContain("rust/names");
  expect(inCycle).toEqual([]);
});
