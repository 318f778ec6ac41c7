// Bundles src/ into dist/. Node loads a few large files much faster than many small ones, and for a small
// change that is a good part of what `check` takes.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { build, type Metafile, type Plugin } from "esbuild";
import { isBundled, isInPackage } from "./bundled-packages.js";

const entryPoints = {
  index: "src/index.ts",
  run: "src/cli/run.ts",
  "action/main": "src/action/main.ts",
  "review/worker": "src/review/worker.ts",
};

const otherPackagesStay: Plugin = {
  name: "other-packages-stay",
  setup(bundler) {
    bundler.onResolve({ filter: /^[@\w]/ }, ({ path, importer }) =>
      isBundled(path, importer) ? undefined : { external: true },
    );
  },
};

/** All that `check` runs, in the two stages in which it loads: it starts git after the first. */
const commandStage = ["src/cli/check.ts"];
const engineStage = [
  "src/review/local-analyser.ts",
  "src/review/review.ts",
  "src/review/analysis/analyse.ts",
];

/**
 * esbuild makes a chunk for each set of entry points that share some code, which would cut what `check` loads into
 * thirty files. So every entry point is put behind a module that also imports the stages, and each stage is one chunk.
 */
const stagesStayWhole: Plugin = {
  name: "stages-stay-whole",
  setup(bundler) {
    bundler.onResolve({ filter: /^(\.|src\/).*\.[jt]s$/ }, ({ path, kind, importer, resolveDir }) =>
      kind === "entry-point" || (kind === "dynamic-import" && !isInPackage(importer))
        ? { namespace: "entry", path: relative(".", resolve(resolveDir, path)).replace(/\.js$/, ".ts") }
        : undefined,
    );
    bundler.onLoad({ namespace: "entry", filter: /./ }, ({ path }) => {
      const from = (file: string): string => JSON.stringify(resolve(file));
      const isCommand = resolve(path) === resolve(entryPoints.run);
      const stages = isCommand ? commandStage : [...commandStage, ...engineStage];
      const hasDefault = /^export (default|.* as default)\b/m.test(readFileSync(path, "utf8"));
      const lines = [
        ...stages.map((file) => `import ${from(file)};`),
        `export * from ${from(path)};`,
        hasDefault ? `export { default } from ${from(path)};` : "",
      ];
      return { contents: lines.join("\n"), resolveDir: "." };
    });
  },
};

const { metafile } = await build({
  entryPoints,
  outdir: "dist",
  // Shared code goes directly into dist/, where src/package.ts expects to find itself.
  chunkNames: "[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  plugins: [stagesStayWhole, otherPackagesStay],
  metafile: true,
  // Less text to scan at each start. Names stay, and lines stay short, for stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  // The bundled CommonJS packages call `require`.
  banner: {
    js: 'import * as nodeModule from "node:module"; const require = nodeModule.createRequire(import.meta.url);',
  },
});
removeStaleFiles(metafile);
writeLicenses(metafile);

// The command itself is built apart, in syntax that an old Node can read far enough to say that it is too old.
await build({
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli/main.js",
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node12",
  supported: { "dynamic-import": true },
  plugins: [
    {
      name: "run-stays-apart",
      setup: (bundler) =>
        bundler.onResolve({ filter: /^\.\/run\.js$/ }, () => ({ path: "../run.js", external: true })),
    },
  ],
});

/** Chunks have a hash in their name, so those of earlier builds would pile up. */
function removeStaleFiles({ outputs }: Metafile): void {
  rmSync("dist/cli", { recursive: true, force: true });
  for (const entry of readdirSync("dist", { withFileTypes: true })) {
    const path = `dist/${entry.name}`;
    if (entry.isFile() && !path.endsWith(".d.ts") && !(path in outputs)) {
      rmSync(path);
    }
  }
}

function writeLicenses({ inputs }: Metafile): void {
  const folders = Object.keys(inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const licenses = [...new Set(folders)].sort().map((folder) => {
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
  });
  writeFileSync("dist/BUNDLED-LICENSES.txt", licenses.join("\n\n"));
}
