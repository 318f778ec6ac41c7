// Finds at the head what a module, a type or a part of either side stands for.

import type { TraitDef, TypeDef } from "../../../rust/load/declared.js";
import type { Module } from "../../../rust/load/module.js";
import { type Change, modulesAt, writtenModulesAt } from "../change.js";
import { ownItemsOf, type Part } from "../parts.js";

export type ItemDef = TypeDef | TraitDef;

/** The head's modules in the place of one of either side. */
export function atHead(module: Module, { head }: Change): readonly Module[] {
  if (module.crate.pkg.workspace === head) {
    return [module];
  }
  const candidates = (module.expansion ? modulesAt : writtenModulesAt)(head, module.file.path);
  return candidates.filter(
    (other) =>
      other.path === module.path &&
      other.namespace === other &&
      !other.placement.block === !module.placement.block,
  );
}

/** One that has left its file is new somewhere else, and is reached from there. */
export function itemsAtHead(defs: readonly ItemDef[], change: Change): ItemDef[] {
  return defs.flatMap((def) => {
    if (def.module.crate.pkg.workspace === change.head) {
      return def;
    }
    return atHead(def.module.namespace, change)
      .flatMap((module) => module.defsNamed(def.fact.name))
      .filter((other) => other.kind === "type" || other.kind === "trait");
  });
}

/** The head's types or traits that the part belongs to. */
export function itemsOf(part: Part, change: Change): ItemDef[] {
  return itemsAtHead(ownItemsOf(part), change);
}
