// The impls of a trait for `&Type` and `&mut Type`. Operators are often written once for a reference, and the impl for
// the type itself only borrows and calls that one.

import { MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Crate } from "../load/crate.js";
import { cfgOf, type TraitDef, type TypeDef } from "../load/module.js";
import { sameDef } from "../names/defs.js";
import { type Impl, implFor, subjectOf } from "./impls.js";
import { type ImplementedFunction, traitFunction, traitName } from "./traits.js";
import type { Trait } from "./types.js";

const referenceImplsIn = memoize((crate: Crate) =>
  memoize((trait: Trait) => {
    const byType = new MultiMap<TypeDef | TraitDef, Impl>();
    for (const impl of crate.implsOfTraitNamed(traitName(trait)).map(implFor)) {
      const target = impl.fact.selfType.kind === "ref" ? impl.selfType.args[0] : undefined;
      if (target?.kind === "adt" && impl.trait && sameDef(impl.trait, trait)) {
        byType.add(target.def, impl);
      }
    }
    return byType;
  }),
);

/** The same function in those impls, with the receiver that it has as seen from the type. */
export function onReferences({ trait, impl, fn }: ImplementedFunction): ImplementedFunction[] {
  const def = impl && fn.inImpl && fn.receiver === "value" ? subjectOf(impl) : undefined;
  const impls = def ? referenceImplsIn(def.module.crate)(trait).get(def) : [];
  return impls.flatMap((other): ImplementedFunction[] => {
    const own = traitFunction(trait, fn.name, other);
    const receiver = other.selfType.kind === "ref" && other.selfType.mutable ? "mut" : "ref";
    return own ? [{ trait, origin: "impl", impl: other, cfg: cfgOf(other), fn: { ...own, receiver } }] : [];
  });
}
