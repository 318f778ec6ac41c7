// The impls of a trait for `&Type` and `&mut Type`. Operators are often written once for a reference, and the impl for
// the type itself only borrows and calls that one.

import { cfgOf } from "../../rust/load/module.js";
import { subjectOf } from "../../rust/types/impls.js";
import { implsMatching } from "../../rust/types/solve.js";
import { type ImplementedFunction, traitFunction } from "../../rust/types/traits.js";
import { referenceTo, type Type, typeParams, UNKNOWN } from "../../rust/types/types.js";

/** The same function in those impls, with the receiver that it has as seen from the type. */
export function onReferences({ trait, impl, fn }: ImplementedFunction): ImplementedFunction[] {
  const def = impl && fn.inImpl && fn.receiver === "value" ? subjectOf(impl) : undefined;
  if (def?.kind !== "type") {
    return [];
  }
  const self: Type = { kind: "adt", def, args: typeParams(def.fact.generics).map(() => UNKNOWN) };
  return (["ref", "mut"] as const).flatMap((receiver) =>
    implsMatching(referenceTo(self, receiver === "mut"), trait).flatMap(
      ({ impl: other }): ImplementedFunction[] => {
        const own = other?.selfType.kind === "ref" && traitFunction(trait, fn.name, other);
        return own
          ? [{ trait, origin: "impl", impl: other, cfg: cfgOf(other), fn: { ...own, receiver } }]
          : [];
      },
    ),
  );
}
