// Which imports go into the bundle, and which are left for Node to find.
import { relative, win32 } from "node:path";

/** What `check` may load. Every other package stays in node_modules. */
const bundledPackages = [
  "commander",
  "diff",
  "fastest-levenshtein",
  "lru-cache",
  "marked",
  "p-limit",
  "picocolors",
  "semver",
  "smol-toml",
  "yaml",
  "zod/mini",
];

export function isBundled(specifier: string, importer: string): boolean {
  // On Windows a path can start with a letter, as a package's name does. Its test takes `/...` for absolute too.
  const isFile = specifier.startsWith(".") || win32.isAbsolute(specifier);
  return (
    isFile || isInPackage(importer) || bundledPackages.some((name) => `${specifier}/`.startsWith(`${name}/`))
  );
}

/** What a bundled package imports is bundled too. */
export function isInPackage(file: string): boolean {
  return relative(".", file).includes("node_modules");
}
