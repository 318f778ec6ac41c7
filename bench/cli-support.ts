import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { packageFile } from "../src/package.js";
import type { Report } from "../src/review/report.js";
import { median } from "./measurement.js";

/** Where Debian's `librust-*-dev` packages put their sources. */
export const REGISTRY = "/usr/share/cargo/registry";

const cli = fileURLToPath(packageFile("dist/cli/main.js"));
const printPeakMemory = `data:text/javascript,
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.error(process.resourceUsage().maxRSS));`;

export const run = promisify(execFile);

export async function inScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "impl-review-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Copies the manifest and `src` of a crate, named with its version. */
export function copyCrate(crate: string, destination: string): void {
  const debianName = crate.replace(/-[\d.]+$/, "").replaceAll("_", "-");
  assert(
    existsSync(join(REGISTRY, crate)),
    `${crate} is missing: install Debian 12's librust-${debianName}-dev`,
  );
  for (const part of ["Cargo.toml", "src"]) {
    cpSync(join(REGISTRY, crate, part), join(destination, part), { recursive: true, dereference: true });
  }
}

export function rustFiles(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".rs"))
    .map((path) => join(folder, path));
}

export function describeSize(folder: string): string {
  const lines = rustFiles(folder).reduce(
    (sum, file) => sum + readFileSync(file, "utf8").split("\n").length - 1,
    0,
  );
  return `${lines.toLocaleString("en")} lines`;
}

const checkCommand = (args: string[]): string[] => [
  "check",
  ...args,
  "--format",
  "json",
  "--fail-on",
  "never",
];

/** Runs the built CLI as a process of its own. */
export function runCli(
  args: string[],
  nodeFlags: string[] = [],
): Promise<{ stdout: string; stderr: string }> {
  return runNode([...nodeFlags, cli, ...args]);
}

export async function check(...args: string[]): Promise<Pick<Report, "findings">> {
  return JSON.parse((await runCli(checkCommand(args))).stdout) as Report;
}

/** Of the whole process, its threads included. */
export async function peakMegabytesOf(args: string[]): Promise<number> {
  const { stderr } = await runCli(args, ["--import", printPeakMemory]);
  return Math.round((Number(stderr) * 1024) / 1e6);
}

export function peakMegabytesOfCheck(...args: string[]): Promise<number> {
  return peakMegabytesOf(checkCommand(args));
}

export function runNode(args: string[]): Promise<{ stdout: string; stderr: string }> {
  // With this set, Node spends tens of milliseconds on certificates before it runs any program.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  return run(process.execPath, args, { maxBuffer: Infinity, env });
}

/** The median time of each work. They take turns, so that a machine whose speed drifts treats all alike. */
export async function medianSeconds<Name extends string>(
  rounds: number,
  works: Record<Name, () => Promise<unknown>>,
): Promise<Record<Name, number>> {
  const timed = (Object.keys(works) as Name[]).map((name) => ({ name, seconds: [] as number[] }));
  for (let round = 0; round < rounds; round++) {
    for (const { name, seconds } of timed) {
      const started = performance.now();
      await works[name]();
      seconds.push((performance.now() - started) / 1000);
    }
  }
  const medians = timed.map(({ name, seconds }) => [name, median(seconds)]);
  return Object.fromEntries(medians) as Record<Name, number>;
}
