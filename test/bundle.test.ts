import { resolve } from "node:path";
import { isBundled } from "../tools/bundled-packages.js";

it.each([
  ["./check.js", true],
  ["/home/ana/impl-review/src/cli/check.ts", true],
  ["D:\\a\\impl-review\\src\\cli\\check.ts", true],
  ["c:/impl-review/src/cli/check.ts", true],
  ["zod/mini", true],
  ["zod", false],
  ["tree-sitter", false],
  ["node:fs", false],
])("whether %s goes into the bundle is %s", (specifier, expected) => {
  expect(isBundled(specifier, resolve("src/cli/run.ts"))).toBe(expected);
});
