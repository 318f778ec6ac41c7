// What part a type plays for its callers, read from its declaration: a record that they keep, a builder, a handle
// that borrows the real thing, or the owner of a resource.

import { memoize } from "../../memo.js";
import type { TypeDef } from "../../rust/load/module.js";
import type { Method } from "../../rust/types/impls.js";
import { ownerFor } from "../../rust/types/owner.js";
import { returnsOwnType } from "../../rust/types/signatures.js";
import { hasImplOf } from "../../rust/types/traits.js";
import { dropSensitivePart, findPart, hasInteriorMutability } from "../../rust/types/type-parts.js";
import { isStd, type Type } from "../../rust/types/types.js";

export type TypeRole =
  /** Set up by chained calls, or marked `#[must_use]`. */
  | "builder"
  /** Dropping it does something: it has `Drop`, or holds a guard, a file or the end of a channel. */
  | "resource"
  /** `Clone`, with public fields or variants. Anyone can copy it, so taking `self` guards nothing. */
  | "record"
  /** It only stands for something that lives elsewhere: it borrows, points or shares. */
  | "handle"
  | "data";

export const roleOf = memoize((def: TypeDef): TypeRole => {
  const type: Type = { kind: "adt", def, args: [] };
  if (isBuilder(def)) {
    return "builder";
  }
  if (dropSensitivePart(type)) {
    return "resource";
  }
  const { kind, variants, visibility } = def.fact;
  const isOpen =
    kind === "enum" || variants.some(({ fields }) => fields.some((field) => field.visibility === "pub"));
  if (visibility === "pub" && isOpen && hasImplOf(def, "clone::Clone")) {
    return "record";
  }
  return findPart(type, pointsElsewhere, () => true) || hasInteriorMutability(type) ? "handle" : "data";
});

/** A borrowed string or slice is only data. */
function pointsElsewhere(part: Type): boolean {
  if (part.kind === "ref") {
    return part.mutable || !(isStd(part.args[0], "str") || isStd(part.args[0], "slice"));
  }
  return part.kind === "std" && /^(pointer|ptr::NonNull|rc::Rc|sync::Arc)$/.test(part.path);
}

export function isNamedBuilder({ fact }: TypeDef): boolean {
  return fact.name.endsWith("Builder");
}

function isBuilder(def: TypeDef): boolean {
  const owner = ownerFor(def);
  const isSetter = (method: Method): boolean => {
    const { receiver, params, name } = method.fact;
    const changesSelf = receiver?.mutableBinding === true || (params.length > 0 && /^(with|set)_/.test(name));
    return receiver?.kind === "value" && changesSelf && returnsOwnType(method, owner);
  };
  return (
    isNamedBuilder(def) ||
    def.fact.attributes.some(({ name }) => name === "must_use") ||
    owner.methods.some(isSetter)
  );
}
