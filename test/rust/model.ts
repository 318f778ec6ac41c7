import { Manifests } from "../../src/rust/cargo/manifest.js";
import { Workspace } from "../../src/rust/load/workspace.js";
import { SourceFile } from "../../src/rust/syntax/source-file.js";
import { resolveType } from "../../src/rust/types/types.js";
import { manifest } from "../support/rust.js";

/** The root module of a library that depends on a crate `far`. */
export function rootOf(source) {
  const own = new Manifests(new Map([["Cargo.toml", manifest("sample", '[dependencies]\nfar = "1"')]])).at(
    "",
  );
  const file = new SourceFile("src/lib.rs", Buffer.from(source), (text, extract) => extract(text));
  const packages = [{ dir: "", manifest: own, paths: [file.path] }];
  return new Workspace(packages, (path) => (path === file.path ? file : undefined)).packages[0].library.root;
}

/** The types of the parameters of the module's function `probe`. */
export function probed(module) {
  const { generics, params } = module.items.functions.find(({ name }) => name === "probe");
  return params.map(({ type }) => resolveType(type, { module, cfg: [], generics: [generics] }));
}
