import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { applyFixes } from "../../src/review/apply-fixes.js";
import { defaultConfig } from "../../src/review/config.js";
import { review } from "../../src/review/review.js";
import { snapshotOf } from "../../src/review/snapshot.js";

export const manifest = (name = "sample", rest = "", edition = 2021) =>
  `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "${edition}"\n${rest}`;

/** A string stands for src/lib.rs. */
export const crate = (files, edition = 2021) => ({
  "Cargo.toml": manifest("sample", "", edition),
  ...(typeof files === "string" ? { "src/lib.rs": files } : files),
});

/** A break is news only in a crate that `isStable`. */
export function reviewCrate(head, { base, config, edition, isStable, ...options } = {}) {
  const snapshot = (given) => {
    const files = crate(given, edition);
    return snapshotOf(
      isStable ? { ...files, "Cargo.toml": files["Cargo.toml"].replace("0.1.0", "1.0.0") } : files,
    );
  };
  return review({
    head: snapshot(head),
    base: base === undefined ? undefined : snapshot(base),
    config: { ...defaultConfig, ...config },
    ...options,
  });
}

/** `level rule item` for each finding. */
export const listed = ({ findings }) => findings.map(({ level, rule, item }) => `${level} ${rule} ${item}`);

export const commentsIn = (report) => listed(report).filter((line) => !line.startsWith("note"));

export function withFixes(files, findings) {
  const fixes = findings.flatMap(({ fix }) => fix ?? []);
  return Object.fromEntries(
    Object.entries(files).map(([path, content]) => {
      const own = fixes.filter((fix) => fix.path === path);
      return [path, own.length ? Buffer.from(applyFixes(Buffer.from(content), own)).toString() : content];
    }),
  );
}

/** What rustc rejects in the crate; empty if it compiles. */
export function compileErrors(files) {
  const dir = mkdtempSync(join(tmpdir(), "impl-review-rustc-"));
  try {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(dir, path)), { recursive: true });
      writeFileSync(join(dir, path), content);
    }
    const run = spawnSync("cargo", ["check", "--offline", "--quiet", "--workspace", "--all-targets"], {
      cwd: dir,
      encoding: "utf8",
      env: { ...process.env, CARGO_TARGET_DIR: join(dir, "target"), CARGO_INCREMENTAL: "0" },
    });
    if (run.error) {
      throw run.error;
    }
    return run.status === 0 ? "" : run.stderr;
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

/** `npm run test:integration` runs the rule tests again with this set, so that rustc judges every sample and fix. */
export const hasRustc = globalThis.hasRustc === true;

/**
 * Gives a function that declares a test of one rule. A line that must get a finding ends in `//~ level`, or in
 * `//~ level fix` if it must have a fix; no other line may get one. `says` is a part of some finding's text.
 */
export function ruleTester(rule, defaults = {}) {
  return (title, source, overrides = {}) =>
    it(title, async () => {
      const { compiles = true, says, fixed, ...options } = { ...defaults, ...overrides };
      const files = crate(source, options.edition);
      const findings = (await reviewCrate(files, options)).findings.filter(
        (finding) => finding.rule === rule,
      );
      const marked = Object.entries(files).flatMap(([path, text]) =>
        text
          .split("\n")
          .flatMap((line, index) =>
            line.includes("//~ ") ? `${path}:${index + 1} ${line.split("//~ ")[1]}` : [],
          ),
      );
      const found = findings.map(
        ({ path, line, level, fix }) => `${path}:${line} ${level}${fix ? " fix" : ""}`,
      );
      expect(found.sort()).toEqual(marked.sort());
      if (says) {
        expect(findings.map(({ message, help }) => `${message} ${help}`).join("\n")).toContain(says);
      }

      const after = withFixes(files, findings);
      if (fixed) {
        expect(Object.values(after).join("\n")).toContain(fixed);
      }
      if (!hasRustc || compiles === "unknown") {
        return;
      }
      if (compiles) {
        expect(compileErrors(files)).toBe("");
      } else {
        expect(compileErrors(files)).toContain("error[E");
      }
      if (findings.some(({ fix }) => fix)) {
        expect(compileErrors(after)).toBe("");
      }
    });
}
