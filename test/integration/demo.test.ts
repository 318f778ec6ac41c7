import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { defaultSample } from "../../tools/demo/sample.js";

async function demo(...args) {
  const command = ["--import", "tsx", "tools/demo/main.ts", ...args];
  return (await promisify(execFile)(process.execPath, command, { env: { ...process.env, NO_COLOR: "1" } }))
    .stdout;
}

it("shows four rules on the sample, with a suggestion, and the check with the API", async () => {
  const output = await demo();

  expect(output).toContain("`shadowed-trait-method` · `Job::priority`");
  expect(output).toContain("`consuming-receiver` · `Job::failures`");
  expect(output).toContain("`missing-new` · `RetryPolicy`");
  expect(output).toContain("`forgotten-variant` · `State::ALL`");
  expect(output).toContain("`State::Retrying` is new, so matches without a wildcard stop compiling");
  expect(output).toContain("```suggestion");
  expect(output).toContain("Check run impl-review: failure (1 error, 3 warnings · API: 1 breaking, 4 added)");
});

it("follows an edit to the sample", async () => {
  const folder = mkdtempSync(join(tmpdir(), "impl-review-demo-"));
  try {
    cpSync(defaultSample, folder, { recursive: true });
    const file = join(folder, "change/src/job.rs");
    writeFileSync(file, readFileSync(file, "utf8").replace("fn priority", "fn effective_priority"));

    expect(await demo(folder)).toContain(
      "Check run impl-review: success (3 warnings · API: 1 breaking, 4 added)",
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
});
