import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** The layers of docs/architecture.md: what each folder of src/ may not import. */
const io = ["node:fs", "node:fs/*", "node:child_process", "node:http", "node:https", "node:net"];
const github = ["probot", "@octokit/*", "**/github/*", "**/app/*"];
const parser = ["tree-sitter", "tree-sitter-rust", "**/rust/syntax/*"];
const forbiddenImports = {
  rust: ["**/rules/*", "**/review/*", "**/cli/*", "node:child_process", ...github],
  rules: ["**/review/*", "**/cli/*", ...io, ...github, ...parser],
  review: ["**/cli/*", ...io, ...github, "tree-sitter", "tree-sitter-rust"],
  github: ["**/rust/*", "**/app/*", "**/cli/*", "probot", ...parser],
  app: ["**/rust/*", "**/cli/*", ...parser],
  cli: ["**/rust/*", "probot", ...parser],
  action: ["**/rust/*", "**/app/*", "probot", ...parser],
};

export default defineConfig(
  { ignores: ["dist", "coverage"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: "error" } },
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
);
