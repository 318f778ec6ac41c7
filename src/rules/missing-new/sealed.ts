// Whether a struct's author keeps others from building it on purpose, by one of the usual means.

import { isNameable } from "../../rust/api/exports.js";
import type { Module, TraitDef, TypeDef } from "../../rust/load/module.js";
import { isDocHidden } from "../../rust/names/item-attributes.js";
import type { TypeRef } from "../../rust/syntax/facts.js";
import { fieldsOf, typesOfFields } from "../../rust/types/declarations.js";
import { typesIn } from "../../rust/types/types.js";

/** It has a private field that holds nothing, or is hidden from the docs. */
export function isMarkedSealed(def: TypeDef): boolean {
  const isInHiddenModule = def.module.ancestry.some(
    ({ items, placement: { declaration } }) =>
      isDocHidden(items.inner) || (!!declaration && isDocHidden(declaration)),
  );
  return (
    fieldsOf(def).some(({ type, visibility }) => visibility !== "pub" && holdsNothing(type)) ||
    isDocHidden(def.fact) ||
    (isInHiddenModule && !isNameable(def))
  );
}

function holdsNothing(type: TypeRef): boolean {
  return type.kind === "tuple" && !type.args.length;
}

/** The types and traits of the workspace that the fields name. */
export function itemsInFields(def: TypeDef): (TypeDef | TraitDef)[] {
  return typesOfFields(def)
    .flatMap(typesIn)
    .flatMap((type): (TypeDef | TraitDef)[] => {
      if (type.kind === "dyn") {
        return type.traits.filter((trait) => trait.kind === "trait");
      }
      return type.kind === "adt" ? [type.def] : [];
    });
}

/** A type in a field that some who can name the struct cannot name, so they could not call a `new` that takes it. */
export function privateFieldType(def: TypeDef): TypeDef | TraitDef | undefined {
  const items = itemsInFields(def).filter(({ module }) => module.crate === def.module.crate);
  if (items.length && isNameable(def)) {
    return items.find((item) => !isNameable(item));
  }
  return items.find((item) => !visibleIn(def).ancestry.includes(visibleIn(item)));
}

/** The module that its visibility confines an item to, within its crate. */
function visibleIn({ fact: { visibility }, module }: TypeDef | TraitDef): Module {
  const home = module.named;
  if (visibility === "" || visibility === "pub(self)") {
    return home;
  }
  if (visibility === "pub(super)") {
    return home.parent?.named ?? home;
  }
  const name = /^pub\(in .*?(\w+)\s*\)$/.exec(visibility)?.[1];
  return (
    home.ancestry.find(({ placement }) => name && placement.declaration?.name === name) ?? module.crate.root
  );
}
