// Associated types: what `<Type as Trait>::Name` is, by the type's bounds or by the impl that applies to it.

import { mayCoexist } from "../cargo/builds.js";
import { isStd, sameDef, stdDef, unresolvedDef } from "../names/defs.js";
import { summaryOf } from "../summaries/summary.js";
import type { AssociatedTypeFact, ImplFact } from "../syntax/facts.js";
import {
  boundedType,
  boundsOf,
  boundsWritten,
  traitRef,
  type TraitRef,
  traitRefOf,
  traitScope,
  withSupertraitRefs,
  withSupertraits,
} from "./bounds.js";
import { genericScope, traitDeclaration } from "./declarations.js";
import { defsOf, implsOf } from "./impls.js";
import { sameType } from "./same-type.js";
import { implsMatching, isOpaque, withinLimits } from "./solve.js";
import { isBlanket } from "./traits.js";
import { type Param, resolveType, stdType, type Trait, type Type, type TypeScope, UNKNOWN } from "./types.js";
import { isVariable } from "./unify.js";

/** For a trait of the standard library, such as `iter::Iterator` and `Item`. `undefined` if the type surely lacks it. */
export function associatedTypeOf(
  type: Type,
  trait: string,
  name: string,
  args: Type[] = [],
): Type | undefined {
  const ref = traitRef(stdDef(trait), args);
  return withinLimits(UNKNOWN, () => lookUp(type, name, ref, { cfg: [], generics: [] }));
}

/** `Name` is looked for in `traits` and their supertraits, or in all that the type has if none of those has it. */
export function project(base: Type, name: string, traits: readonly TraitRef[], scope: TypeScope): Type {
  const unknown: Type = { kind: "unknown", text: `_::${name}`, args: [base] };
  if (isVariable(base)) {
    return UNKNOWN;
  }
  if (scope.isHeader && base.kind !== "param") {
    return unknown;
  }
  return withinLimits(unknown, () => {
    const declaring = (refs: readonly TraitRef[]): TraitRef | undefined =>
      refs.find(({ trait }) => memberOf(trait, name));
    const ref =
      declaring(withSupertraitRefs(traits, base)) ??
      declaring(boundsOf(base)) ??
      traitSetting(base, name, traits);
    const type = ref && lookUp(base, name, ref, scope);
    const found = type === UNKNOWN ? undefined : type;
    return (
      found ?? setByBound(base, name) ?? (base.kind === "param" ? unsetType(base, name, scope) : unknown)
    );
  });
}

function memberOf(trait: Trait, name: string): AssociatedTypeFact | undefined {
  return traitDeclaration(trait)?.fact.associatedTypes.find((member) => member.name === name);
}

/** Of a trait that we cannot read, we know the associated types from its impls. */
function traitSetting(type: Type, name: string, likely: readonly TraitRef[]): TraitRef | undefined {
  const setsIt = (fact: ImplFact): boolean => fact.associatedTypes.some((member) => member.name === name);
  const impls = defsOf(type).flatMap((def) => implsOf(def));
  const trait = impls.find(({ fact }) => setsIt(fact))?.trait;
  return trait
    ? traitRef(trait)
    : likely.find((ref) => summaryOf(type)?.implsOf(ref.trait).impls.some(setsIt));
}

function setByBound(type: Type, name: string, trait?: Trait): Type | undefined {
  return boundsOf(type)
    .filter((bound) => !trait || withSupertraits([bound.trait]).some((implied) => sameDef(implied, trait)))
    .flatMap(({ constraints }) => constraints)
    .find((constraint) => constraint.name === name && constraint.type)
    ?.type?.();
}

function lookUp(type: Type, name: string, ref: TraitRef, scope: TypeScope): Type | undefined {
  if (boundsOf(type).some(({ trait }) => sameDef(trait, ref.trait))) {
    return (
      setByBound(type, name, ref.trait) ??
      (type.kind === "param" ? unsetType(type, name, scope, ref) : UNKNOWN)
    );
  }
  if (type.kind === "unknown" || scope.isHeader) {
    return UNKNOWN;
  }
  const args = ref.args();
  const matches = implsMatching(type, ref.trait, {
    args: args.length ? args : undefined,
    cfg: scope.cfg,
    given: type,
  });
  const sure = matches.filter(({ answer }) => answer === "yes");
  // Code that asks compiles, so where one impl alone may apply, it does. That cannot be said of a blanket impl.
  const likely = sure.length
    ? sure
    : matches.filter(({ fact }) => !isOpaque(type) || !fact || !isBlanket(fact));
  const [first, ...others] = likely.flatMap(({ fact, inference }) => {
    const versions = fact?.associatedTypes.filter(
      (one) => one.name === name && mayCoexist(one.cfg, scope.cfg),
    );
    return inference && versions?.length
      ? versions.map(({ value }) => (value ? resolveType(value, inference.scope) : UNKNOWN))
      : UNKNOWN;
  });
  if (!first) {
    return isOpaque(type) ? UNKNOWN : undefined;
  }
  return others.every((other) => sameType(first, other)) ? first : UNKNOWN;
}

/** An associated type of a parameter that no bound sets is known by its own bounds, as a parameter is. */
function unsetType(base: Param, member: string, usedIn: TypeScope, ref?: TraitRef): Type {
  const name = `${base.name}::${member}`;
  const scope = base.declaredIn ?? usedIn;
  const declaration = ref && traitDeclaration(ref.trait);
  const declared = declaration
    ? memberOf(ref.trait, member)?.bounds.traits.map((bound) =>
        traitRefOf(bound, genericScope(declaration), () => traitScope(declaration, ref, base)),
      )
    : [traitRef(unresolvedDef(name))];
  const constrained = boundsOf(base).flatMap(({ constraints }) =>
    constraints.flatMap((constraint) => (constraint.name === member ? constraint.bounds() : [])),
  );
  const written = scope.carriedBounds?.(name) ?? boundsWritten(name, scope);
  return boundedType(name, [...(declared ?? []), ...constrained, ...written], scope);
}

/** What `*value` is. `undefined` if it cannot be dereferenced, or is of a type that we cannot see into. */
export function derefOf(type: Type): Type | undefined {
  if (type.kind === "ref") {
    return type.args[0];
  }
  return isOpaque(type) ? undefined : associatedTypeOf(type, "ops::Deref", "Target");
}

const MOST_DEREFS = 8;

/** The type, then all that it dereferences to, and last the slice of an array. Each is worked out when it is reached. */
export function* derefSteps(type: Type): Generator<Type> {
  let step: Type | undefined = type;
  for (let count = 0; step && count < MOST_DEREFS; count++) {
    yield step;
    step = isStd(step, "array") ? stdType("slice", step.args.slice(0, 1)) : derefOf(step);
  }
}
