// Packages, with the crate roots that Cargo finds in each. test/integration/cargo-layout.test.ts asks Cargo itself.

import { Manifests } from "../../src/rust/cargo/manifest.js";
import { targetsOf } from "../../src/rust/cargo/targets.js";
import { manifest } from "../support/rust.js";

const layout = (title, toml, files, roots) => ({ title, toml, files: files.split(" "), roots: roots.sort() });
const modern = (rest) => manifest("my-app", rest);
const old = (rest) => manifest("my-app", rest, 2015);

export const layouts = [
  layout(
    "the usual places",
    modern(""),
    "build.rs src/lib.rs src/main.rs src/util.rs src/bin/a.rs src/bin/b/main.rs src/bin/b/util.rs src/bin/.c.rs " +
      "examples/e.rs tests/t/main.rs tests/common/mod.rs benches/b.rs",
    [
      ...["lib src/lib.rs", "bin build.rs", "bin src/main.rs", "bin src/bin/a.rs", "bin src/bin/b/main.rs"],
      ...["example examples/e.rs", "test tests/t/main.rs", "bench benches/b.rs"],
    ],
  ),
  layout(
    "discovery turned off",
    modern("autobins = false\nautoexamples = false\nautotests = false\nautobenches = false\nbuild = false"),
    "build.rs src/lib.rs src/main.rs src/bin/mod.rs examples/e.rs tests/t.rs benches/b.rs",
    ["lib src/lib.rs"],
  ),
  layout("no library", modern("autolib = false"), "src/lib.rs src/main.rs", ["bin src/main.rs"]),
  layout("a declared library", modern("autolib = false\n[lib]"), "src/lib.rs", ["lib src/lib.rs"]),
  layout(
    "paths",
    modern('build = "build/main.rs"\n[lib]\npath = "./code/root.rs"'),
    "build.rs build/main.rs code/root.rs src/lib.rs",
    ["lib code/root.rs", "bin build/main.rs"],
  ),
  layout(
    "names alone",
    modern('autobins = false\n[[bin]]\nname = "my-app"\n[[bin]]\nname = "b"'),
    "src/main.rs src/bin/a.rs src/bin/b/main.rs",
    ["bin src/main.rs", "bin src/bin/b/main.rs"],
  ),
  layout(
    "a declared name that hides a discovered file",
    modern('[[bin]]\nname = "my-app"\npath = "cli.rs"'),
    "cli.rs src/main.rs src/bin/a.rs",
    ["bin cli.rs", "bin src/bin/a.rs"],
  ),
  layout(
    "one declared test in 2015",
    old('[[test]]\nname = "all"'),
    "src/lib.rs tests/all.rs tests/part.rs examples/e.rs",
    ["lib src/lib.rs", "test tests/all.rs", "example examples/e.rs"],
  ),
  layout(
    "discovery turned on in 2015",
    old('autotests = true\n[[test]]\nname = "all"'),
    "src/lib.rs tests/all.rs tests/part.rs",
    ["lib src/lib.rs", "test tests/all.rs", "test tests/part.rs"],
  ),
  layout(
    "the further places of 2015",
    old('[lib]\nname = "core2"\n[[bin]]\nname = "tool"\n[[bench]]\nname = "bench"'),
    "src/core2.rs src/tool.rs src/main.rs src/bench.rs",
    ["lib src/core2.rs", "bin src/main.rs", "bench src/bench.rs"],
  ),
  layout("a 2015 binary without a library", old('[[bin]]\nname = "tool"'), "src/tool.rs", [
    "bin src/tool.rs",
  ]),
  layout(
    "a BOM, [project] and a 64-bit integer",
    `\uFEFF${modern('[lib]\npath = "a.rs"\n[package.metadata]\nbase = 0x7FFFFFFFFFFFFFFF').replaceAll("[package", "[project")}`,
    "a.rs",
    ["lib a.rs"],
  ),
];

export function rootsIn({ toml, files }) {
  const parsed = new Manifests(new Map([["Cargo.toml", toml]])).at("");
  return targetsOf(parsed, files)
    .map(({ kind, path }) => `${kind} ${path}`)
    .sort();
}
