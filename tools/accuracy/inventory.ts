import { Manifests } from "../../src/rust/cargo/manifest.js";
import type { Crate } from "../../src/rust/load/crate.js";
import { Workspace } from "../../src/rust/load/workspace.js";
import { resolveMacro } from "../../src/rust/names/macro-scope.js";
import { SourceFile } from "../../src/rust/syntax/source-file.js";
import { implsIn, type Method, methodsOf } from "../../src/rust/types/impls.js";
import type { Sources } from "./scratch-crate.js";

export function libraryOf(sources: Sources): Crate | undefined {
  const manifest = new Manifests(new Map([["Cargo.toml", sources["Cargo.toml"] ?? ""]])).at("");
  const files = Object.entries(sources)
    .filter(([path]) => path.endsWith(".rs"))
    .map(([path, text]) => new SourceFile(path, Buffer.from(text), (content, extract) => extract(content)));
  return new Workspace(
    [{ dir: manifest?.dir, manifest, paths: files.map(({ path }) => path) }],
    (path) => files.find((file) => file.path === path),
    resolveMacro,
  ).packages[0]?.library;
}

/** The functions in the inherent impls of a crate's library, without those that a macro writes. */
export function inherentFunctions(sources: Sources): Method[] {
  const library = libraryOf(sources);
  const impls = library?.files.flatMap((file) => library.tree.modulesIn(file)).flatMap(implsIn) ?? [];
  const distinct = new Map(impls.map((impl) => [impl.fact, impl]));
  return [...distinct.values()].filter(({ fact }) => !fact.trait && !fact.inMacro).flatMap(methodsOf);
}

export function placeOf({ fact, module: { file } }: Method): string {
  return `${file.path}:${file.position(fact.nameSpan.start).line} ${fact.name}`;
}
