// What a struct's declaration says about building it: whether a function could return one at all, and whether
// anyone who can name it can write its literal.

import { isExported } from "../../rust/api/exports.js";
import type { TypeDef } from "../../rust/load/module.js";
import { isStd } from "../../rust/names/defs.js";
import { listsEntry } from "../../rust/syntax/meta.js";
import { fieldsOf } from "../../rust/types/declarations.js";
import { findPart } from "../../rust/types/type-parts.js";
import type { Type } from "../../rust/types/types.js";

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
