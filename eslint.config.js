import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The layers of docs/architecture.md: what each folder of src/ may not import. */
const io = ["fs", "fs/*", "child_process", "http", "https", "net"].flatMap((name) => [name, `node:${name}`]);
const github = ["probot", "@octokit/*", "**/github/*", "**/app/*"];
const parser = ["tree-sitter", "tree-sitter-rust", "**/rust/syntax/*"];
const forbiddenImports = {
  rust: ["**/rules/*", "**/review/*", "**/cli/*", ...io, ...github],
  review: ["**/cli/*", ...io, ...github, "tree-sitter", "tree-sitter-rust"],
  github: ["**/rust/*", "**/app/*", "**/cli/*", "probot", ...parser],
  app: ["**/rust/*", "**/cli/*", ...parser],
  cli: ["**/rust/*", "probot", ...parser],
  action: ["**/rust/*", "**/app/*", "probot", ...parser],
};

/** A rule may import only these: its own files, what rules share, the engine's front door, and two small helpers. */
const allowedInRules = [
  String.raw`\./([\w-]+/)?[\w-]+`,
  String.raw`\.\./(rule|sites|wording|(fixes|receivers)/[\w-]+)`,
  String.raw`(\.\./)+(rust/index|collections|memo)`,
];
const rulesStayPure = "A rule does no I/O and sees no syntax nodes: see docs/architecture.md.";

export default defineConfig(
  { ignores: ["dist", "coverage"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: "error", "no-nested-ternary": "error" } },
  {
    files: ["{src,tools,bench}/**/*.{ts,cts}"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
      "@typescript-eslint/no-require-imports": ["error", { allowAsImport: true }],
    },
  },
  {
    files: ["test/**"],
    extends: [tseslint.configs.recommended],
    languageOptions: { globals: globals.jest },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  Object.entries(forbiddenImports).map(([layer, group]) => ({
    files: [`src/${layer}/**`],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ group, message: `src/${layer} must not know of this: see docs/architecture.md.` }] },
      ],
    },
  })),
  {
    files: ["src/rules/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: `^(?!(${allowedInRules.join("|")})\\.js$)`, message: rulesStayPure }] },
      ],
      "no-restricted-globals": [
        "error",
        ...["process", "fetch", "console", "require", "globalThis"].map((name) => ({
          name,
          message: rulesStayPure,
        })),
      ],
      "no-restricted-syntax": [
        "error",
        { selector: "ImportExpression, TSImportType", message: rulesStayPure },
      ],
    },
  },
);
