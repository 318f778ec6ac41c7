// `bitflags!` comes from another crate, so it is not expanded. Its types are common in fields, and whether one is
// `Copy` can be read from the call.

import type { Module } from "../load/module.js";
import { containsWord, oneLine } from "../syntax/tokens.js";

export function declaresCopyFlags(module: Module, name: string): boolean {
  const { file, crate } = module;
  return module.calls.some(({ fact }) => {
    if (fact.name !== "bitflags" || !containsWord(file.slice(fact), name)) {
      return false;
    }
    const declaration = new RegExp(String.raw`(?:^|[{}])([^{}]*)\bstruct ${name} ?:`, "u");
    const attributes = declaration.exec(oneLine(file.text, fact))?.[1];
    const version = crate.pkg.manifest?.dependencies.find(
      (dependency) => dependency.name === "bitflags",
    )?.version;
    // Before version 2, it derived `Copy` by itself.
    const isVersionOne = /^[\^~=]?\s*1(\.|$)/.test(version ?? "");
    return attributes !== undefined && (isVersionOne || /#\[derive\([^)]*\bCopy\b/.test(attributes));
  });
}
