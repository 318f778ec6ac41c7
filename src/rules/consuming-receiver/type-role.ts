// What part a type plays for its callers, read from its declaration: a builder, or a record that they keep.

import { memoize } from "../../memo.js";
import type { TypeDef } from "../../rust/load/module.js";
import type { Method } from "../../rust/types/impls.js";
import { ownerFor } from "../../rust/types/owner.js";
import { returnsOwnType } from "../../rust/types/signatures.js";
import { hasImplOf } from "../../rust/types/traits.js";

export type TypeRole =
  /** Set up by chained calls, or marked `#[must_use]`. */
  | "builder"
  /** `Clone`, with public fields or variants. Anyone can copy it, so taking `self` guards nothing. */
  | "record"
  | "other";

export const roleOf = memoize((def: TypeDef): TypeRole => {
  if (isBuilder(def)) {
    return "builder";
  }

  const { kind, variants, visibility } = def.fact;
  const isOpen =
    kind === "enum" || variants.some(({ fields }) => fields.some((field) => field.visibility === "pub"));
  return visibility === "pub" && isOpen && hasImplOf(def, "clone::Clone") ? "record" : "other";
});

function isBuilder(def: TypeDef): boolean {
  const owner = ownerFor(def);
  const isSetter = (method: Method): boolean => {
    const { receiver, params, name } = method.fact;
    const changesSelf = receiver?.mutableBinding === true || (params.length > 0 && /^(with|set)_/.test(name));
    return receiver?.kind === "value" && changesSelf && returnsOwnType(method, owner);
  };
  return def.fact.attributes.some(({ name }) => name === "must_use") || owner.methods.some(isSetter);
}
