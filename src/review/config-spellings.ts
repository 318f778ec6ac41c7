// The words that Cargo, Clippy and Windows have taught, and what they mean in the configuration. The command
// line takes them too, so this file loads no library.

import type { Config } from "./config.js";

export const levelSpellings: ReadonlyMap<string, Config["rules"][string]> = new Map([
  ["allow", "off"],
  ["warn", "warning"],
  ["deny", "error"],
]);

export const failOnSpellings: ReadonlyMap<string, Config["failOn"]> = new Map([
  ["warn", "warning"],
  ["deny", "error"],
]);

/** Keys that we do not take, with ours for the same job. */
export const keysOfOtherTools: ReadonlyMap<string, string> = new Map([
  ...["exclude", "excludes", "extend-exclude", "paths-ignore", "ignore-paths", "skip"].map(
    (key) => [key, "ignore"] as const,
  ),
  ...["lints", "lint", "checks", "allow", "warn", "deny"].map((key) => [key, "rules"] as const),
  ["pedantic", "strict"],
  ["files", "paths"],
]);

/** `missing_new` is `missing-new`. */
export function usualKey(key: string): string {
  return key.replaceAll("_", "-");
}

/** `src\legacy` is `src/legacy`. A backslash stays an escape in `\[a\]`, and before `!`, `+`, `@` and `?`. */
export function separatorsAsSlashes(glob: string): string {
  const escapesBrackets = /\\[\]})]/.test(glob);
  return glob.replaceAll(escapesBrackets ? /\\+(?![[\]{}()!+@?])/g : /\\+(?![!+@?])/g, "/");
}
