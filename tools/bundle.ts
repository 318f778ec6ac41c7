// Bundles src/ into dist/. Node loads a few large files much faster than many small ones, and for a small
// change that is a good part of what `check` takes.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";

/** What `check` loads. Every other package stays in node_modules. */
const bundledImports = [
  "commander",
  "diff/lib/diff/line.js",
  "fastest-levenshtein",
  "lru-cache",
  "picocolors",
  "smol-toml",
  "yaml",
  "zod/mini",
];

const otherPackagesStay: Plugin = {
  name: "other-packages-stay",
  setup(bundler) {
    bundler.onResolve({ filter: /^[@\w]/ }, ({ path, kind }) => ({
      external: kind !== "entry-point" && !bundledImports.includes(path),
    }));
  },
};

const common = {
  bundle: true,
  platform: "node",
  target: "node20",
  plugins: [otherPackagesStay],
} satisfies BuildOptions;

const { metafile } = await build({
  entryPoints: {
    index: "src/index.ts",
    run: "src/cli/run.ts",
    "action/main": "src/action/main.ts",
    "review/worker": "src/review/worker.ts",
  },
  outdir: "dist",
  // Shared code goes directly into dist/, where src/package.ts expects to find itself.
  chunkNames: "[name]-[hash]",
  ...common,
  splitting: true,
  format: "esm",
  metafile: true,
  // The bundled CommonJS packages call `require`.
  banner: {
    js: 'import * as nodeModule from "node:module"; const require = nodeModule.createRequire(import.meta.url);',
  },
});

for (const name of readdirSync("dist").filter((entry) => entry.endsWith(".js"))) {
  if (!(`dist/${name}` in metafile.outputs)) {
    rmSync(`dist/${name}`);
  }
}

// The launcher, and the single file that it runs for `check`: see src/cli/main.cts.
await build({
  entryPoints: ["src/cli/main.cts"],
  outfile: "dist/cli/main.js",
  format: "cjs",
  platform: "node",
});
writeFileSync("dist/cli/package.json", '{ "type": "commonjs" }\n');
const { outputFiles } = await build({
  ...common,
  entryPoints: ["src/cli/run.ts"],
  format: "cjs",
  write: false,
  external: ["./pr.js", "./serve.js"],
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
});
writeFileSync("dist/check.cjs", outputFiles[0]?.text.replaceAll('import("', 'importModule("') ?? "");
saveBytecode();

/** V8 compiles a function when it first runs, so the bytecode is taken after a small review. */
function saveBytecode(): void {
  const sample = mkdtempSync(join(tmpdir(), "impl-review-build-"));
  writeFileSync(
    join(sample, "Cargo.toml"),
    '[package]\nname = "sample"\nedition = "2021"\n[lib]\npath = "lib.rs"\n',
  );
  writeFileSync(
    join(sample, "lib.rs"),
    `use std::{collections::HashMap, fmt};
    #[cfg(test)] mod tests {}
    pub trait Sized2<T>: Clone where T: Copy { type Part; fn size(&self) -> T; }
    #[derive(Clone, Debug)] pub struct Jar { parts: HashMap<u8, Option<String>> }
    impl Sized2<usize> for Jar { type Part = (); fn size(&self) -> usize { 0 } }
    impl Jar { pub fn size(&mut self) -> usize { self.parts.len() } pub fn first(self) -> bool { self.parts[&0].is_some() } }`,
  );
  const saver = join(sample, "save.cjs");
  writeFileSync(
    saver,
    `const script = require(process.cwd() + "/dist/cli/main.js");
    process.on("exit", () => require("node:fs").writeFileSync("dist/check.cjs.bytecode", script.createCachedData()));`,
  );
  rmSync("dist/check.cjs.bytecode", { force: true });
  execFileSync(process.execPath, [saver, "check", sample, "--all", "--fail-on", "never"]);
  rmSync(sample, { recursive: true });
}

const licenses = bundledImports.map((specifier) => {
  const [name] = specifier.split("/");
  const file = readdirSync(`node_modules/${name}`).find((entry) => entry.startsWith("LICENSE"));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`;
});
writeFileSync("dist/BUNDLED-LICENSES.txt", licenses.join("\n\n"));
