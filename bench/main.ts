// Runs the named benchmarks, or all, and prints a Markdown table. Exits 1 if a target is missed.
import { availableParallelism, cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import type { BenchOptions, Measurement } from "./measurement.js";

const benchmarks = new Map<string, () => Promise<{ measure(options: BenchOptions): Promise<Measurement[]> }>>(
  [
    ["cli-commits", () => import("./cli-commits.js")],
    ["app-commits", () => import("./app-commits.js")],
    ["reach", () => import("./reach.js")],
    ["cli-change", () => import("./cli-change.js")],
    ["api", () => import("./api.js")],
    ["cli-scale", () => import("./cli-scale.js")],
    ["app-latency", () => import("./app-latency.js")],
    ["app-burst", () => import("./app-burst.js")],
  ],
);

const NEED_CLONES = ["cli-commits", "app-commits", "reach"];

const { values: options, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { clones: { type: "string" }, only: { type: "string" }, last: { type: "string" } },
});
const unknown = names.find((name) => !benchmarks.has(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${[...benchmarks.keys()].join(", ")}`);
  process.exit(2);
}

const rows: Measurement[] = [];
for (const [name, load] of benchmarks) {
  if (names.length > 0 && !names.includes(name)) {
    continue;
  }
  if (names.length === 0 && options.clones === undefined && NEED_CLONES.includes(name)) {
    console.error(`Leaving out ${name}, which needs --clones`);
    continue;
  }
  console.error(`Measuring ${name}`);
  try {
    rows.push(...(await (await load()).measure(options)));
  } catch (error) {
    console.error(error);
    rows.push({ work: name, measured: "could not be measured", target: "", holds: false });
  }
}

const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, ${memory}, Node ${process.version}\n`);
console.log("| Work | Measured | Target | Holds |\n| --- | --- | --- | --- |");
for (const { work, measured, target, holds } of rows) {
  console.log(`| ${work} | ${measured} | ${target} | ${holds ? "yes" : "**no**"} |`);
}
if (!rows.every(({ holds }) => holds)) {
  process.exitCode = 1;
}
