import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { poolSize } from "../../src/review/worker-pool.js";
import { start } from "../support/cli.js";

/** 16 MiB of source that is never the same twice. Its facts take about twenty times as much. */
const MANY_REVIEWS = `
  import { review } from "${pathToFileURL(resolve("src/review/review.ts"))}";
  import { snapshotOf } from "${pathToFileURL(resolve("src/review/snapshot.ts"))}";
  const type = (name) => "pub struct T {\\n    pub name: String,\\n    pub count: u32,\\n}\\n\\nimpl T {\\n    /// Makes one from its name.\\n    pub fn new(name: String) -> Self {\\n        Self { name, count: 0 }\\n    }\\n}\\n".replaceAll(/\\bT\\b/g, name);
  const withId = (id, text) => ({ ...snapshotOf({ "lib.rs": text }), files: new Map([["lib.rs", { id }]]) });
  for (let number = 0; number < 200; number++) {
    const text = Array.from({ length: 200 }, (_, index) => type("T" + number + "x" + index)).join("");
    const [base, head] = [withId("base" + number, text), withId("head" + number, text + type("New"))];
    const { stats } = await review({ base, head, cacheScope: "installation" });
    if (stats.filesParsed !== 2) throw new Error("the files were not parsed");
  }`;

it("keeps its cache of facts within the heap that a worker gets in a small container", async () => {
  const { heapMebibytes } = poolSize(512 * 2 ** 20, 2);
  const flags = [`--max-old-space-size=${heapMebibytes}`, "--import=tsx", "--input-type=module"];
  const run = await start(process.execPath, [...flags, "--eval", MANY_REVIEWS]).finished;
  expect(run).toEqual({ status: 0, stdout: "", stderr: "" });
}, 300_000);
