// Finds the impls of a trait that may cover a type, by their heads alone. solve.ts checks their arguments and bounds.

import { groupBy, MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { TraitDef, TypeDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { isStd, sameDef } from "../names/defs.js";
import { summaryOf, wholePath } from "../summaries/summary.js";
import type { ImplFact } from "../syntax/facts.js";
import { lastSegment, pathsIn } from "../syntax/type-refs.js";
import type { Declaration } from "./declarations.js";
import { defsOf, type Impl, implsIn } from "./impls.js";
import { implementationsOf, implsOfTrait } from "./traits.js";
import { type Trait, type Type, withoutReferences } from "./types.js";

/** By the orphan rule, an impl is in the crate of the trait, or in that of a type that its header names. */
export function implsThatMayCover(type: Type, trait: Trait, args: readonly Type[]): Declaration<ImplFact>[] {
  const [def] = defsOf(type);
  if (def) {
    const own = implementationsOf(def, trait).flatMap(({ impl }) => impl ?? []);
    const isElsewhere = trait.kind === "trait" && trait.module.crate !== def.module.crate;
    return isElsewhere ? [...own, ...implsByHead(trait).get(def)] : own;
  }
  const summarised = summaryOf(withoutReferences(type))?.implsOf(trait).impls ?? [];
  // `impl<T> Trait for &T` is listed under the head of a parameter.
  const heads = type.kind === "ref" ? [headOf(type), "param"] : [headOf(type)];
  const ofTrait = trait.kind === "trait" ? heads.flatMap((head) => implsByHead(trait).get(head)) : [];
  const named = [isStd(type, "boxed::Box") ? (type.args[0] ?? type) : type, ...args]
    .map(withoutReferences)
    .flatMap(defsOf);
  const ofNamed = named.flatMap(implsNaming).filter((impl) => impl.trait && sameDef(impl.trait, trait));
  return [...summarised.map((fact) => ({ fact })), ...new Set([...ofTrait, ...ofNamed])];
}

/** Equal for an impl's type and the types that it may cover. */
function headOf(type: Type): unknown {
  const referent = withoutReferences(type);
  return defsOf(referent)[0] ?? (referent.kind === "external" ? wholePath(referent) : referent.kind);
}

/** Those of the trait's own crate, without blanket impls. */
const implsByHead = memoize((trait: TraitDef) =>
  groupBy(
    implsOfTrait(trait).filter(({ selfType }) => selfType.kind !== "param"),
    ({ selfType }) => headOf(selfType),
  ),
);

/** The trait impls of the type's crate that have its name inside their header, as `&Name` or `From<Name>` does. */
const implsNaming = memoize((def: TypeDef | TraitDef): Impl[] => {
  const { crate } = def.module;
  return crate
    .namesFor(def)
    .flatMap((sought) =>
      crate
        .modulesMentioning([sought], ["impl"])
        .flatMap((module) => implsByInnerName(module).get(sought.name)),
    );
});

const implsByInnerName = memoize((module: Module) => {
  const byName = new MultiMap<string, Impl>();
  for (const impl of implsIn(module)) {
    const { trait, selfType } = impl.fact;
    const inner = trait ? [...trait.args, ...(selfType.kind === "path" ? selfType.args : [selfType])] : [];
    new Set(inner.flatMap(pathsIn).map(lastSegment)).forEach((name) => byName.add(name, impl));
  }
  return byName;
});
