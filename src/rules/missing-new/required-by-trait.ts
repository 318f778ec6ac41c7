// Whether users must return a struct from a public trait that they implement, and have no way to come by one.
// The crate's own impls compile, so its author does not notice that nobody else can write one.

import {
  type Constructor,
  constructorsOf,
  type FunctionFact,
  implAround,
  isExportedUse,
  isInTestCode,
  isNameable,
  isPublic,
  type SignatureUse,
  signatureUses,
  subjectOf,
  traitAround,
  type TraitDef,
  type TypeDef,
  usesInTraits,
  withSupertraits,
} from "../../rust/index.js";
import { givesOut, isRequiredResult, typesShowing } from "./handed-out.js";
import { isOpenToLiterals } from "./struct-shape.js";

export interface Requirement {
  trait: TraitDef;
  fn: FunctionFact;
}

export function unmetRequirement(def: TypeDef): Requirement | undefined {
  if (!isPublic(def.fact) || isOpenToLiterals(def) || constructorsOf(def).some(isPublicConstructor)) {
    return undefined;
  }
  const carriers = typesShowing(def);
  const requirement = carriers
    .flatMap(usesInTraits)
    .filter((use) => isRequiredResult(use) && !isInTestCode(use))
    .flatMap((use) => {
      const trait = traitAround(use);
      return trait && use.fn ? [{ trait, fn: use.fn }] : [];
    })
    .find(({ trait }) => usersCanImplement(trait));
  return requirement && isNameable(def) && !usersCanObtain(def, carriers) ? requirement : undefined;
}

function isPublicConstructor(constructor: Constructor): boolean {
  switch (constructor.kind) {
    case "function":
      // One that is only hidden from the docs can still be called.
      return constructor.method.fact.visibility === "pub";
    case "constant":
      return constructor.fact.visibility === "pub" || !!constructor.impl.trait;
    case "trait": {
      const { trait } = constructor.implementation;
      return trait.kind !== "trait" || isNameable(trait);
    }
  }
}

/** A supertrait that users cannot name seals a trait. */
function usersCanImplement(trait: TraitDef): boolean {
  return withSupertraits([trait]).every((each) => (each.kind === "trait" ? isNameable(each) : each.declared));
}

/** A function that needs one of the carriers to give one is no source. */
function usersCanObtain(def: TypeDef, carriers: readonly TypeDef[]): boolean {
  const takers = new Set(
    carriers.flatMap(signatureUses).flatMap(({ role, fn }) => (role === "parameter" && fn) || []),
  );
  const needsOne = (use: SignatureUse): boolean => {
    const impl = implAround(use);
    const isOnCarrier = !!impl && carriers.some((carrier) => carrier === subjectOf(impl));
    return use.role === "result" && !!use.fn && (takers.has(use.fn) || (isOnCarrier && !!use.fn.receiver));
  };
  return carriers
    .flatMap(signatureUses)
    .filter((use) => givesOut(use, def) && !needsOne(use) && !isInTestCode(use))
    .some((use) => isExportedUse(use) || isOnUnknownType(use) || isInTraitObjectHandedOut(use));
}

/** Users may have a value of a type that is not ours, or that we cannot find. */
function isOnUnknownType(use: SignatureUse): boolean {
  const impl = implAround(use);
  return !!impl && !subjectOf(impl);
}

/** The impl is for a private type, which users get, or are lent, as `dyn Trait` or `impl Trait`. */
function isInTraitObjectHandedOut(use: SignatureUse): boolean {
  const trait = implAround(use)?.trait;
  return (
    trait?.kind === "trait" &&
    signatureUses(trait).some((other) => givesOut(other, trait) && isExportedUse(other))
  );
}
