import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { layouts, rootsIn } from "../rust/layouts.js";

it.each(layouts)("finds the crate roots that Cargo finds: $title", (layout) => {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "impl-review-layout-")));
  try {
    writeFileSync(join(dir, "Cargo.toml"), layout.toml);
    for (const path of layout.files) {
      mkdirSync(dirname(join(dir, path)), { recursive: true });
      writeFileSync(join(dir, path), "");
    }
    const output = execFileSync("cargo", ["metadata", "--no-deps", "--offline", "--format-version=1"], {
      cwd: dir,
      stdio: "pipe",
    });
    const roots = JSON.parse(output).packages[0].targets.map(
      ({ kind, src_path }) => `${kind[0].replace("custom-build", "bin")} ${relative(dir, src_path)}`,
    );
    expect(rootsIn(layout)).toEqual(roots.sort());
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
});
