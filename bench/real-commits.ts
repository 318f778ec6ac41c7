// The real commits that the benchmarks run on, and their clones. Nothing of them is ever built.
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { findClone, readRepositories } from "../tools/lintcheck/repositories.js";
import type { BenchOptions } from "./measurement.js";

export interface RealCommit {
  name: string;
  commit: string;
  gitDir: string;
}

export function realCommits({ clones, only = "" }: BenchOptions): RealCommit[] {
  assert(clones !== undefined, "name the folder of the clones with --clones");
  const listed = readRepositories(fileURLToPath(new URL("commits.json", import.meta.url)));
  const chosen = listed.filter(({ name, commit }) => name.includes(only) || commit.startsWith(only));
  assert(chosen.length > 0, `no commit of bench/commits.json matches "${only}"`);
  return chosen.map((entry) => ({ ...entry, gitDir: findClone(entry, clones, false) }));
}
