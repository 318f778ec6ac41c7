// Every path by which a library's users can name a type, a trait, an alias or a function, and the one that a summary uses.
import { memoize } from "../../src/memo.js";
import { byLength } from "../../src/rust/api/all-paths.js";
import { exportedNames, exportsNamed } from "../../src/rust/api/listing.js";
import { mayCoexist } from "../../src/rust/cargo/builds.js";
import type { Crate } from "../../src/rust/load/crate.js";
import type { AliasDef, FunctionDef, TraitDef, TypeDef } from "../../src/rust/load/declared.js";
import type { Module } from "../../src/rust/load/module.js";
import { idOf } from "./libraries.js";

export type Item = TypeDef | TraitDef | AliasDef | FunctionDef;

/** The shortest first. A path that features give to one item or another is left out. */
export const pathsOfItems = memoize((crate: Crate): Map<Item, string[]> => {
  const found: { item: Item; path: string[] }[] = [];
  const walk = (module: Module, outer: readonly Module[], prefix: readonly string[]): void => {
    for (const name of exportedNames(module)) {
      const path = [...prefix, name];
      const exports = exportsNamed(module, name).filter(
        ({ cfg, isHidden }) => !isHidden && mayCoexist(cfg, crate.root.cfg),
      );
      for (const namespace of ["type", "value"]) {
        const [def, ...others] = new Set(
          exports.filter((it) => it.namespace === namespace).map((it) => it.def),
        );
        if (def?.kind === "module" && !outer.includes(def)) {
          walk(def, [...outer, def], path);
        } else if (def && !others.length && /^(type|trait|alias|function)$/.test(def.kind)) {
          found.push({ item: def as Item, path });
        }
      }
    }
  };
  walk(crate.root, [crate.root], []);
  const paths = new Map<Item, string[]>();
  for (const { item, path } of found.sort(
    (a, b) => inPrelude(a.path) - inPrelude(b.path) || byLength(a.path, b.path),
  )) {
    paths.set(item, [...(paths.get(item) ?? []), path.join("::")]);
  }
  return paths;
});

function inPrelude(path: readonly string[]): number {
  return Number(path.includes("prelude"));
}

/** From the id of the crate that declares it. `undefined` if users cannot name it there. */
export function wholePathOf(item: Item): string | undefined {
  const { crate } = item.module;
  const [path] = pathsOfItems(crate).get(item) ?? [];
  return path && `${idOf(crate.pkg)}::${path}`;
}
