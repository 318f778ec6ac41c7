import { lower } from "../../src/rust/body/tree/body.js";
import { codeIn } from "../../src/rust/body/tree/code.js";
import { Manifests } from "../../src/rust/cargo/manifest.js";
import { Workspace } from "../../src/rust/load/workspace.js";
import { resolveMacro } from "../../src/rust/names/macro-scope.js";
import { SourceFile } from "../../src/rust/syntax/source-file.js";
import { manifest } from "../support/rust.js";

/** The body of the function or constant `f` in a crate of one file. */
export function bodyIn(source) {
  const file = new SourceFile("src/lib.rs", Buffer.from(source), (text, extract) => extract(text));
  const listing = {
    dir: "",
    manifest: new Manifests(new Map([["Cargo.toml", manifest()]])).at(""),
    paths: [file.path],
  };
  const [root] = new Workspace([listing], () => file, resolveMacro).packages[0].library.modulesIn(file);
  return lower(codeIn(root).find(({ fn, constant }) => (fn ?? constant).name === "f"));
}

export const textOf = (node) => node.region.module.file.slice(node);
