// Works out for which arguments a type is `Send` or `Sync` by its fields, by asking the solver with fewer and fewer
// assumptions.
import { cfgOf, type TypeDef } from "../../src/rust/load/declared.js";
import { stdDef } from "../../src/rust/names/defs.js";
import type { Bound, Generics, TypeRef } from "../../src/rust/syntax/facts.js";
import { NO_BOUNDS, pathRef, withInnerTypes } from "../../src/rust/syntax/type-refs.js";
import { THREAD_TRAITS } from "../../src/rust/types/auto-traits.js";
import { genericParam, nameOfSubject } from "../../src/rust/types/bounds.js";
import { genericScope, typeParams, withOpenArguments } from "../../src/rust/types/declarations.js";
import { implementsTrait } from "../../src/rust/types/solve.js";
import { UNKNOWN } from "../../src/rust/types/types.js";
import type { Answer } from "../../src/rust/types/unify.js";

/**
 * The type has the trait where any of these sets of bounds holds, and else lacks it. So none means never, and a bound
 * on `_` leaves doubt. `undefined` if we can tell nothing.
 */
export function boundsForThreadTrait(def: TypeDef, trait: string): Generics[] | undefined {
  const { params, bounds: own } = def.fact.generics;
  const ask = (assumed: readonly Bound[]): Answer => {
    const scope = { ...genericScope(def), generics: [{ params, bounds: [...own, ...assumed] }] };
    const args = typeParams(def.fact.generics).map(({ name }) => genericParam(name, scope) ?? UNKNOWN);
    return implementsTrait({ kind: "adt", def, args }, stdDef(trait), { cfg: cfgOf(def) });
  };
  let needed = subjectsIn(def).flatMap((subject) => THREAD_TRAITS.map((path) => boundOf(subject, path)));
  if (ask(needed) !== "yes") {
    const withAnyArguments = withOpenArguments({ kind: "adt", def, args: [] });
    return implementsTrait(withAnyArguments, stdDef(trait), { cfg: cfgOf(def) }) === "no" ? [] : undefined;
  }
  let isExact = true;
  for (const bound of needed) {
    const others = needed.filter((other) => other !== bound);
    const answer = ask(others);
    // The solver never says "no" of an associated type, which may have bounds that it cannot see.
    isExact &&= answer !== "maybe" || !!nameOfSubject(bound.subject)?.includes("::");
    needed = answer === "yes" ? others : needed;
  }
  const isProjected = ({ subject }: Bound): boolean =>
    needed.some((bound) => nameOfSubject(bound.subject)?.startsWith(`${nameOfSubject(subject)}::`));
  const doubt = { params, bounds: [boundOf(pathRef("_"), trait)] };
  return [{ params, bounds: [...own.filter(isProjected), ...needed] }, ...(isExact ? [] : [doubt])];
}

function boundOf(subject: TypeRef, trait: string): Bound {
  return { ...NO_BOUNDS, subject, traits: [pathRef("", "std", ...trait.split("::"))] };
}

/** Its type parameters, and the associated types of those that its fields have. */
function subjectsIn({ fact }: TypeDef): TypeRef[] {
  const names = fact.generics.params.filter(({ kind }) => kind === "type").map(({ name }) => name);
  const projections = fact.variants
    .flatMap(({ fields }) => fields)
    .flatMap(({ type }) => withInnerTypes(type))
    .flatMap((part) => nameOfSubject(part) ?? [])
    .filter((name) => names.some((param) => name.startsWith(`${param}::`)));
  return [...new Set([...names, ...projections])].map((name) => pathRef(...name.split("::")));
}
