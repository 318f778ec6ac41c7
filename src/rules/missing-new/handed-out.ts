// Whether the crate makes the values of a type itself and gives or lends them to others. Such a type, like an
// iterator or a guard, needs no constructor.

import { closure } from "../../collections.js";
import {
  cfgOf,
  hasSignatureUse,
  implAround,
  isInTestCode,
  isTestOnly,
  type SignatureUse,
  subjectOf,
  traitAround,
  type TraitDef,
  typeAround,
  type TypeDef,
  usesInConstants,
  usesInFields,
} from "../../rust/index.js";

/** Code outside tests returns it, holds it in a constant, or lends it to a callback or a trait method. */
export function isHandedOut(def: TypeDef): boolean {
  const isTestType = isTestOnly(cfgOf(def));
  return hasSignatureUse(def, (use) => (isTestType || !isInTestCode(use)) && givesOut(use, def));
}

/**
 * A constant has it in a field, at any depth. A macro may write that constant's value without naming the types inside
 * it. The search may go through most of a crate.
 */
export function isPartOfConstant(def: TypeDef): boolean {
  return (isTestOnly(cfgOf(def)) ? isHeldByAnyConstant : isHeldByConstantOutsideTests)(def);
}

const isHeldByAnyConstant = holderSearch((holder) => usesInConstants(holder).length > 0);
const isHeldByConstantOutsideTests = holderSearch((holder) => !usesInConstants(holder).every(isInTestCode));

/** Gives a function that tells whether another type that passes the test has a type in a field, at any depth. */
export function holderSearch(test: (holder: TypeDef) => boolean): (def: TypeDef) => boolean {
  // These fail the test with all their holders, so no later search goes through them again.
  const cleared = new WeakSet<TypeDef>();
  return (def) => {
    const holders = closure([def], (inner) => holdersOf(inner).filter((holder) => !cleared.has(holder)));
    const isFound = holders.slice(1).some(test);
    if (!isFound && !test(def)) {
      holders.forEach((holder) => cleared.add(holder));
    }
    return isFound;
  };
}

/** The type, and the enums and structs that show it to whoever has them. */
export function typesShowing(def: TypeDef): TypeDef[] {
  return closure([def], (inner) => holdersOf(inner, ({ isInPrivateField }) => !isInPrivateField));
}

function holdersOf(def: TypeDef, follows: (field: SignatureUse) => boolean = () => true): TypeDef[] {
  return usesInFields(def)
    .filter(follows)
    .flatMap((use) => typeAround(use) ?? []);
}

/** Whether other code gets a value of the type through this declaration, without having one already. */
export function givesOut(use: SignatureUse, def: TypeDef | TraitDef): boolean {
  const impl = implAround(use);
  const isOwn = !!impl && subjectOf(impl) === def;
  switch (use.role) {
    case "result":
      return !isOwn && !isRequiredResult(use);
    case "callback":
      return !isOwn || (!!use.fn && !use.fn.receiver);
    case "parameter":
      return traitAround(use) !== undefined;
    default:
      return false;
  }
}

/** A function that a trait only declares returns nothing by itself: its implementors must. */
export function isRequiredResult(use: SignatureUse): boolean {
  return use.role === "result" && !!traitAround(use) && !!use.fn && !use.fn.body;
}
