// What other crates can do with a trait beside calling it: implement it, and use it behind `dyn`.

import { memoize } from "../../memo.js";
import type { TraitDef } from "../load/declared.js";
import { isStd, sameDef } from "../names/defs.js";
import { hasAttributeMacro } from "../names/item-attributes.js";
import type { AssociatedTypeFact, ConstantFact, FunctionFact, TraitFact, TypeRef } from "../syntax/facts.js";
import { plainName, UNIT_REF, withInnerTypes } from "../syntax/type-refs.js";
import { boundsOn, withSupertraits } from "../types/bounds.js";
import { type Declaration, genericScope, traitDeclaration, typeParams } from "../types/declarations.js";
import { defsOf, type Impl } from "../types/impls.js";
import { implsOfTrait } from "../types/traits.js";
import { resolveTrait, resolveType, type Trait, typesIn, withoutReferences } from "../types/types.js";
import { allHold, type Answer } from "../types/unify.js";
import { isImportable } from "./all-paths.js";
import { isNameable } from "./exports.js";
import { hasAttribute, isHidden, isOutsideApi } from "./stability.js";

export type TraitMember = FunctionFact | ConstantFact | AssociatedTypeFact;

export function membersOfTrait({ functions, constants, associatedTypes }: TraitFact): TraitMember[] {
  return [...functions, ...constants, ...associatedTypes];
}

export function isRequired(member: TraitMember): boolean {
  return !("params" in member ? member.body : member.value);
}

export function supertraitsOf(def: TraitDef): Trait[] {
  return boundsOn("Self", genericScope(def));
}

/** No other crate can implement it without naming something that is private or hidden. */
export const isSealed = memoize((def: TraitDef): boolean => isClosed(def, [def]));

/** Other crates can write an impl of it. */
export const isImplementable = memoize(
  (def: TraitDef): boolean => !isSealed(def) && !implsOfTrait(def).some((impl) => coversAll(impl, def)),
);

/** As an extension trait's impl does: it asks no more than the supertraits do, so any other would overlap it. */
function coversAll({ fact, selfType }: Impl, def: TraitDef): boolean {
  const isImplied = (trait: Trait): boolean =>
    withSupertraits(supertraitsOf(def)).some((other) => sameDef(other, trait));
  return (
    selfType.kind === "param" &&
    !def.fact.generics.params.length &&
    fact.generics.bounds.every(
      ({ subject, traits }) =>
        plainName(subject) === selfType.name &&
        traits.every(({ args, constraints }) => !args.length && !constraints.length),
    ) &&
    selfType.traits.every(isImplied)
  );
}

function isClosed(def: TraitDef, around: readonly TraitDef[]): boolean {
  // A blanket impl gives a closed trait to all who can meet its bounds.
  const isOutOfReach = (trait: Trait, outer: readonly TraitDef[]): boolean => {
    if (trait.kind !== "trait" || outer.includes(trait)) {
      return false;
    }
    const inner = [...outer, trait];
    const isOpenBlanket = ({ selfType }: Impl): boolean => {
      const covered = withoutReferences(selfType);
      return covered.kind === "param" && !covered.traits.some((bound) => isOutOfReach(bound, inner));
    };
    return (!isImportable(trait) || isClosed(trait, inner)) && !implsOfTrait(trait).some(isOpenBlanket);
  };
  const required = membersOfTrait(def.fact).filter(
    (member) => isRequired(member) && !isOutsideApi(member.cfg),
  );
  return (
    required.some((member) => isHidden(member) && !hasAttribute(member, "deprecated")) ||
    supertraitsOf(def).some((trait) => isOutOfReach(trait, around)) ||
    required.some((member) => namesPrivateItem(member, def))
  );
}

function namesPrivateItem(member: TraitMember, { module, fact }: TraitDef): boolean {
  const generics = "generics" in member ? [fact.generics, member.generics] : [fact.generics];
  const written =
    "params" in member
      ? [...member.params.map(({ type }) => type), member.output ?? UNIT_REF]
      : ["type" in member ? member.type : UNIT_REF];
  const scope = { module, cfg: module.cfg, generics };
  const bounds = "params" in member ? member.generics.bounds.flatMap(({ traits }) => traits) : [];
  return [
    ...written.flatMap((ref) => typesIn(resolveType(ref, scope))).flatMap(defsOf),
    ...bounds.map((bound) => resolveTrait(bound, scope)).filter((trait) => trait.kind === "trait"),
  ].some((def) => !isImportable(def) && !isNameable(def));
}

/** By the rules of the Rust reference. */
export function isDynCompatible(def: TraitDef): Answer {
  return allHold(
    withSupertraits([def]).map((trait) => {
      const declaration = traitDeclaration(trait);
      if (isStd(trait, "marker::Sized") || !declaration) {
        return declaration ? "no" : "maybe";
      }
      const { fact } = declaration;
      const isBoxed = hasAttributeMacro(fact);
      const members = membersOfTrait(fact).filter(({ cfg }) => !isOutsideApi(cfg));
      const isFit = members.every((member) => allowsDyn(member, declaration, isBoxed));
      return isFit && !hasSelfArgument(declaration) ? "yes" : "no";
    }),
  );
}

/** As in `trait Key: PartialEq<Self>`, also where that is the default. */
function hasSelfArgument(declaration: Declaration<TraitFact>): boolean {
  return declaration.fact.generics.bounds
    .flatMap(({ subject, traits }) => (plainName(subject) === "Self" ? traits : []))
    .some((bound) => {
      const generics = traitDeclaration(resolveTrait(bound, genericScope(declaration)))?.fact.generics;
      const defaults = generics ? typeParams(generics).slice(bound.args.length) : [];
      return [...bound.args, ...defaults.flatMap((param) => param.default ?? [])].some(namesSelf);
    });
}

function namesSelf(ref: TypeRef): boolean {
  const parts = withInnerTypes(ref);
  const isSelf = (part: TypeRef): boolean => plainName(part) === "Self";
  return (
    parts.filter(isSelf).length >
    parts.filter((part) => part.kind === "projection" && isSelf(part.base)).length
  );
}

/** `isBoxed`: a macro such as `async_trait` may box the futures. */
function allowsDyn(member: TraitMember, trait: Declaration<TraitFact>, isBoxed: boolean): boolean {
  if (!("generics" in member)) {
    return false;
  }
  const asked = boundsOn("Self", { ...genericScope(trait), generics: [member.generics] });
  if (withSupertraits(asked).some((bound) => isStd(bound, "marker::Sized"))) {
    return true;
  }
  if (!("params" in member)) {
    return !member.generics.params.length;
  }
  const written = [...member.params.map(({ type }) => type), member.output ?? UNIT_REF];
  return (
    !!member.receiver &&
    (!member.isAsync || isBoxed) &&
    !typeParams(member.generics).length &&
    !written.some((ref) => namesSelf(ref) || withInnerTypes(ref).some(({ kind }) => kind === "impl"))
  );
}
