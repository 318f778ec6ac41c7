// The impls of a trait for `&Type` and `&mut Type`. Operators are often written once for a reference, and the impl for
// the type itself only borrows and calls that one.

import { implFor, subjectOf } from "./impls.js";
import { cfgOf } from "./module.js";
import { sameDef } from "./names.js";
import { traitFunction, traitName, type ImplementedFunction } from "./traits.js";

/** The same function in those impls, with the receiver that it has as seen from the type. */
export function onReferences({ trait, impl, fn }: ImplementedFunction): ImplementedFunction[] {
  const def = impl && fn.receiver === "value" ? subjectOf(impl) : undefined;
  const candidates = def?.module.crate.implsOfTraitNamed(traitName(trait)) ?? [];
  return candidates
    .filter(({ fact }) => fact.selfType.kind === "ref")
    .map(implFor)
    .flatMap((other): ImplementedFunction[] => {
      const { selfType } = other;
      const target = selfType.args[0];
      const own = other.trait && sameDef(other.trait, trait) && traitFunction(trait, fn.name, other);
      if (!own || selfType.kind !== "ref" || target?.kind !== "adt" || target.def !== def) {
        return [];
      }
      const receiver = selfType.mutable ? "mut" : "ref";
      return [{ trait, origin: "impl", impl: other, cfg: cfgOf(other), fn: { ...own, receiver } }];
    });
}
