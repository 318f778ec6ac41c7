// Whether the crate makes the values of a type itself and gives or lends them to others. Such a type, like an
// iterator or a guard, needs no constructor.

import { closure } from "../../collections.js";
import { isTestOnly } from "../../rust/cargo/builds.js";
import { cfgOf, type TraitDef, type TypeDef } from "../../rust/load/module.js";
import { subjectOf } from "../../rust/types/impls.js";
import {
  hasSignatureUse,
  implAround,
  isInTestCode,
  type SignatureUse,
  traitAround,
  typeAround,
  usesInConstants,
  usesInFields,
} from "../../rust/types/signature-uses.js";

/** Code outside tests returns it, holds it in a constant, or lends it to a callback or a trait method. */
export function isHandedOut(def: TypeDef): boolean {
  return hasSignatureUse(def, (use) => countsFor(def, use) && givesOut(use, def));
}

/**
 * A constant has it in a field, at any depth. A macro may write that constant's value without naming the types inside
 * it. The search may go through most of a crate.
 */
export function isPartOfConstant(def: TypeDef): boolean {
  return typesHolding(def)
    .slice(1)
    .some((holder) => usesInConstants(holder).some((use) => countsFor(def, use)));
}

function countsFor(def: TypeDef, use: SignatureUse): boolean {
  return isTestOnly(cfgOf(def)) || !isInTestCode(use);
}

/** The type, and the enums and structs that show it to whoever has them. */
export function typesShowing(def: TypeDef): TypeDef[] {
  return typesHolding(def, ({ isInPrivateField }) => !isInPrivateField);
}

/** The type, and then those that have it in a field, at any depth. */
export function typesHolding(
  def: TypeDef,
  follows: (field: SignatureUse) => boolean = () => true,
): TypeDef[] {
  return closure([def], (inner) =>
    usesInFields(inner)
      .filter(follows)
      .flatMap((use) => typeAround(use) ?? []),
  );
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
