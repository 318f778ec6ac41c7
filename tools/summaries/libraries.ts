// Reads a folder of unpacked crates as one workspace, in which each is the others' dependency.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "smol-toml";
import { crateName, seriesOf } from "../../src/rust/cargo/dependencies.js";
import { type Manifest, Manifests } from "../../src/rust/cargo/manifest.js";
import type { Package } from "../../src/rust/load/package.js";
import { Workspace } from "../../src/rust/load/workspace.js";
import { getOrMake } from "../../src/memo.js";
import { resolveMacro } from "../../src/rust/names/macro-scope.js";
import { summaryId } from "../../src/rust/summaries/summary.js";
import { SourceFile } from "../../src/rust/syntax/source-file.js";

export function packagesIn(folder: string): Package[] {
  const dirs = readdirSync(folder).filter((dir) => existsSync(join(folder, dir, "Cargo.toml")));
  const texts = new Map(
    dirs.map((dir) => [`${dir}/Cargo.toml`, readFileSync(join(folder, dir, "Cargo.toml"), "utf8")]),
  );
  const alone = new Manifests(texts);
  const patches = Object.fromEntries(
    dirs.map((path) => [path, { path, package: alone.at(path)?.name ?? path }]),
  );
  const root = stringify({ workspace: { members: dirs }, patch: { "crates-io": patches } });
  const manifests = new Manifests(new Map([...texts, ["Cargo.toml", root]]));

  const listings = dirs.map((dir) => ({
    dir,
    manifest: manifests.at(dir),
    paths: readdirSync(join(folder, dir), { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".rs"))
      .map((path) => `${dir}/${path.replaceAll("\\", "/")}`)
      .sort(),
  }));
  const files = new Map<string, SourceFile>();
  const read = (path: string): SourceFile => {
    const pkg = workspace.packageOf(path);
    const prefix = pkg?.manifest && pkg.libraryPath === path ? ordinaryBuild(pkg.manifest) : "";
    const content = Buffer.from(prefix + readFileSync(join(folder, path), "utf8"));
    return new SourceFile(path, content, (text, extract) => extract(text));
  };
  const workspace: Workspace = new Workspace(
    listings,
    (path) => getOrMake(files, path, () => read(path)),
    resolveMacro,
  );
  return workspace.packages.filter(({ libraryPath }) => libraryPath !== undefined);
}

/** Put above a library's code, it settles every `cfg` but the features: the build is a user's, on 64-bit Linux. */
function ordinaryBuild({ name }: Manifest): string {
  const [family] = name.split(/[-_]/);
  const off = ["test", "doc", "docsrs", "miri", "fuzzing", "loom", `${family}_loom`, `${family}_unstable`];
  const on = [
    'target_os = "linux"',
    'target_arch = "x86_64"',
    'target_has_atomic = "64"',
    'target_has_atomic = "ptr"',
  ];
  return `#![cfg(all(${on.join(", ")}, not(any(${off.join(", ")}))))]\n`;
}

export function idOf({ manifest }: Package): string {
  return summaryId(crateName(manifest?.name ?? ""), seriesOf(manifest?.version) ?? "");
}
