// Random edits of generated libraries. rustc compiles a user's program against both sides, and must agree with us.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { edit, libraryOf, meaning, style, userOf } from "../api/libraries.js";
import { apiBetween } from "../api/support.js";
import { seed } from "../support/seed.js";

function compiles(library, user) {
  const dir = mkdtempSync(join(tmpdir(), "impl-review-api-"));
  const rustc = (...args) =>
    spawnSync("rustc", ["--edition=2021", "--crate-type=lib", "--emit=metadata", "-Awarnings", ...args], {
      cwd: dir,
      encoding: "utf8",
    });
  try {
    mkdirSync(join(dir, "src"));
    Object.entries({ ...library, "user.rs": user }).forEach(([path, text]) =>
      writeFileSync(join(dir, path), text),
    );
    expect(rustc("--crate-name=sample", "src/lib.rs").stderr).toBe("");
    return rustc("--extern=sample=libsample.rmeta", "user.rs").status === 0;
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

it("a break is reported just where the user's program stops compiling", async () => {
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(meaning, edit, style, style, async (what, edited, before, after) => {
      const [base, head] = [libraryOf(what, before), libraryOf({ ...what, ...edited }, after)];
      expect(compiles(base, userOf(what))).toBe(true);
      const isBroken = (await apiBetween(base, head)).some((line) => line.startsWith("breaking"));
      expect(isBroken).toBe(!compiles(head, userOf(what)));
      verdicts.add(isBroken);
    }),
    { seed, numRuns: 80, endOnFailure: true },
  );
  expect(verdicts.size).toBe(2);
}, 300_000);
