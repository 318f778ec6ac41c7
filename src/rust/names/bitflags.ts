// `bitflags!` comes from another crate, so it is not expanded. Its types are common in fields, and whether one is
// `Copy` can be read from the call.

import { memoize } from "../../memo.js";
import type { Module } from "../load/module.js";
import { tokenize } from "../syntax/tokens.js";

export function declaresCopyFlags(module: Module, name: string): boolean {
  return copyFlagsIn(module).has(name);
}

const copyFlagsIn = memoize(({ calls, file, crate }: Module): Set<string> => {
  const version = crate.pkg.manifest?.dependencies.find(({ name }) => name === "bitflags")?.version;
  // Before version 2, it derived `Copy` by itself.
  const isAlwaysCopy = /^[\^~=]?\s*1(\.|$)/.test(version ?? "");
  const names = new Set<string>();
  for (const { fact } of calls.filter((call) => call.fact.name === "bitflags")) {
    // Each declaration is its attributes, `struct Name: Bits` and a pair of braces.
    let isDerived = false;
    tokenize(file.text, fact.input).forEach(({ text }, at, tokens) => {
      isDerived = text !== "}" && (isDerived || text === "Copy");
      if (text === "struct" && (isDerived || isAlwaysCopy)) {
        names.add(tokens[at + 1]?.text ?? "");
      }
    });
  }
  return names;
});
