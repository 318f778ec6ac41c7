import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

it("the README's picture shows what `check` prints: if not, run `npm run generate:picture`", () => {
  const folder = mkdtempSync(join(tmpdir(), "impl-review-picture-test-"));
  try {
    execFileSync("node", ["--import", "tsx", "tools/picture.ts", join(folder, "check.svg")]);
    expect(readFileSync("docs/check.svg", "utf8")).toBe(readFileSync(join(folder, "check.svg"), "utf8"));
  } finally {
    rmSync(folder, { recursive: true });
  }
});
