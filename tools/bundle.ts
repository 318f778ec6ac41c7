// Bundles src/ into dist/. Node loads a few large files much faster than many small ones, and for a small
// change that is a good part of what `check` takes.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build, type Plugin } from "esbuild";

/** What `check` loads. Every other package stays in node_modules. */
const bundledImports = ["commander", "fastest-levenshtein", "picocolors", "smol-toml", "yaml", "zod/mini"];

const otherPackagesStay: Plugin = {
  name: "other-packages-stay",
  setup(bundler) {
    bundler.onResolve({ filter: /^[@\w]/ }, ({ path, kind }) => ({
      external: kind !== "entry-point" && !bundledImports.includes(path),
    }));
  },
};

const { metafile } = await build({
  entryPoints: ["src/index.ts", "src/cli/main.ts", "src/action/main.ts", "src/review/worker.ts"],
  outdir: "dist",
  // Shared code goes directly into dist/, where src/package.ts expects to find itself.
  chunkNames: "[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  metafile: true,
  plugins: [otherPackagesStay],
  // The bundled CommonJS packages call `require`.
  banner: {
    js: 'import * as nodeModule from "node:module"; const require = nodeModule.createRequire(import.meta.url);',
  },
});

for (const name of readdirSync("dist").filter((entry) => entry.endsWith(".js"))) {
  if (!(`dist/${name}` in metafile.outputs)) rmSync(`dist/${name}`);
}

const licenses = bundledImports.map((specifier) => {
  const [name] = specifier.split("/");
  const file = readdirSync(`node_modules/${name}`).find((entry) => entry.startsWith("LICENSE"));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`;
});
writeFileSync("dist/BUNDLED-LICENSES.txt", licenses.join("\n\n"));
