// Runs the named benchmarks, or all, and prints a Markdown table. Exits 1 if a target is missed.
import { availableParallelism, cpus, totalmem } from "node:os";
import type { Measurement } from "./measurement.js";

const benchmarks = new Map<string, () => Promise<{ measure(): Promise<Measurement[]> }>>([
  ["cli-change", () => import("./cli-change.js")],
  ["cli-scale", () => import("./cli-scale.js")],
  ["app-latency", () => import("./app-latency.js")],
  ["app-burst", () => import("./app-burst.js")],
]);

const names = process.argv.slice(2);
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
  console.error(`Measuring ${name}`);
  try {
    rows.push(...(await (await load()).measure()));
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
