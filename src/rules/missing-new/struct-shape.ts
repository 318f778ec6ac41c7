// What a struct's declaration says about building it: whether a function could return one at all, who can write its
// literal, and whether its author keeps others from building it on purpose.

import {
  defsOf,
  fieldsOf,
  findPart,
  isDocHidden,
  isExported,
  isNameable,
  isStd,
  listsEntry,
  type Module,
  type TraitDef,
  type Type,
  type TypeDef,
  type TypeRef,
  typesIn,
  typesOfFields,
} from "../../rust/index.js";

const UNSIZED_OR_EMPTY = /^(str|slice|never|path::Path|ffi::(OsStr|CStr)|convert::Infallible)$/;

/** `#[repr(C)]` and `#[repr(transparent)]` are there so that foreign code or a pointer cast can make the value. */
export function hasFixedLayout({ fact }: TypeDef): boolean {
  return listsEntry(fact, "repr", "C", "transparent");
}

/** False if it ends in an unsized field, or has a field of a type without values, such as `!`. */
export function canBeReturned(def: TypeDef): boolean {
  const isObstacle = (type: Type): boolean =>
    type.kind === "dyn" ||
    isStd(type, UNSIZED_OR_EMPTY) ||
    (type.kind === "adt" && !type.def.fact.variants.length);
  const isStruct = (type: Type): boolean => type.kind === "adt" && type.def.fact.kind === "struct";
  return !findPart({ kind: "adt", def, args: [] }, isObstacle, isStruct);
}

export function isOpenToLiterals(def: TypeDef): boolean {
  const isNonExhaustive = def.fact.attributes.some(({ name }) => name === "non_exhaustive");
  return (
    fieldsOf(def).every(({ visibility }) => visibility === "pub") && !(isNonExhaustive && isExported(def))
  );
}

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
  return typesOfFields(def).flatMap(typesIn).flatMap(defsOf);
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
