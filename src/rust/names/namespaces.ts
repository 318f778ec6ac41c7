// What one scope holds in each namespace, before any import is followed. It is all that differs between resolving a
// type, a value and a macro.

import { groupBy } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Crate } from "../load/crate.js";
import { cfgOf, type ConstantDef, type FunctionDef, type LocalDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { hasWord } from "../load/word-search.js";
import type { Cfg } from "../syntax/cfg.js";
import type { ImportFact, Items, MacroDefinitionFact } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Binding } from "./defs.js";

/**
 * Macros are resolved while modules load, so a path to one cannot go through what macros write. `written` is the
 * namespace of types as far as it is spelled out, and serves the segments before a macro's name.
 */
export type Namespace = "type" | "value" | "macro" | "written";

/** Where the segments before the last are looked up. */
export function namespaceOfPrefix(namespace: Namespace): Namespace {
  return isBeforeExpansion(namespace) ? "written" : "type";
}

export function isBeforeExpansion(namespace: Namespace): boolean {
  return namespace === "macro" || namespace === "written";
}

export interface Item extends Binding {
  visibility: string;
}

export function itemsNamed(module: Module, name: string, namespace: Namespace): Item[] {
  switch (namespace) {
    case "type":
      return module.defsNamed(name).map(asItem);
    case "value": {
      const structs = module.defsNamed(name).filter(isConstructor);
      return [...module.valuesNamed(name), ...structs].map(asItem);
    }
    case "written":
      return module.written.modules
        .flatMap((fact) => (fact.name === name ? module.childModules.declaredBy(fact) : []))
        .map(asItem);
    case "macro":
      return module === module.crate.root ? exportedMacros(module.crate, name) : [];
  }
}

/** `*` gives the globs. */
export function importsNamed(module: Module, name: string, namespace: Namespace): readonly ImportFact[] {
  return isBeforeExpansion(namespace) ? writtenImports(module).get(name) : module.importsNamed(name);
}

/** Those in the input of a macro call count, as it most likely passes them on. */
const writtenImports = memoize(({ file, written }: Module) =>
  groupBy(
    withMacroInput(file, written, "use").flatMap(({ items, cfg }) =>
      items.imports.map((fact) => (cfg.length ? { ...fact, cfg: [...cfg, ...fact.cfg] } : fact)),
    ),
    ({ name }) => name,
  ),
);

function isConstructor(def: LocalDef): boolean {
  return def.kind === "type" && def.fact.kind === "struct" && def.fact.variants[0]?.shape !== "named";
}

function asItem(def: LocalDef | FunctionDef | ConstantDef): Item {
  return def.kind === "module"
    ? { def, cfg: def.placement.outerCfg, visibility: def.placement.declaration?.visibility ?? "pub" }
    : { def, cfg: cfgOf(def), visibility: def.fact.visibility };
}

/** `#[macro_export]` puts a macro at the root, wherever it stands. */
function exportedMacros({ definitions }: Crate, name: string): Item[] {
  return definitions.named(name).flatMap((text): Item[] => {
    const fact = itemDefinitionsIn(text.file).get(text.start);
    return fact?.isExported ? [{ def: { kind: "macro", text }, cfg: fact.cfg, visibility: "pub" }] : [];
  });
}

/** By their offsets, and with the conditions of all that is around them in the file. */
export const itemDefinitionsIn = memoize((file: SourceFile) => {
  const found = new Map<number, MacroDefinitionFact>();
  const visit = (written: Items, outer: readonly Cfg[]): void => {
    for (const { items, cfg } of withMacroInput(file, written, "macro_rules", outer)) {
      for (const fact of items.opaque.filter((opaque) => opaque.kind === "macro-definition")) {
        found.set(fact.start, { ...fact, cfg: [...cfg, ...fact.cfg] });
      }
      items.modules.forEach((inner) => inner.items && visit(inner.items, [...cfg, ...inner.cfg]));
    }
  };
  visit(file.facts.items, []);
  return found;
});

/** The items, and those in the input of their macro calls that have the keyword, each with its conditions. */
export function withMacroInput(
  file: SourceFile,
  items: Items,
  keyword: string,
  cfg: readonly Cfg[] = [],
): { items: Items; cfg: readonly Cfg[] }[] {
  const inner = items.opaque.flatMap((call) =>
    (call.kind === "macro-call" && hasWord(file.slice(call), keyword) ? call.groups : []).flatMap((group) =>
      withMacroInput(file, group.read().items, keyword, [...cfg, ...call.cfg, ...group.cfg]),
    ),
  );
  return [{ items, cfg }, ...inner];
}
