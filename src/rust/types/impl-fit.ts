// Whether an impl surely does not apply to a type, by its type arguments and bounds.

import { std } from "../summaries/std.js";
import { withSupertraits } from "./bounds.js";
import { compareHeads } from "./same-type.js";
import { blanketImplsOf, surelyImplements } from "./traits.js";
import { isStd, type Trait, type Type } from "./types.js";

export type Param = Type & { kind: "param" };

/** Whether the bounds of a generic parameter surely do not give it the trait. */
export function surelyLacks(param: Param, trait: Trait): boolean {
  if (trait.kind === "foreign" || isStd(trait, "marker::Sized") || surelyImplements(param, trait)) {
    return false;
  }
  if (trait.kind === "trait") {
    // Another crate's trait cannot have one of ours as its supertrait.
    return !blanketImplsOf(trait).length && !param.name.includes("::");
  }
  return (
    !std().traits[trait.path]?.blanket &&
    withSupertraits(param.traits).every(({ kind }) => kind !== "foreign")
  );
}

/** Whether an impl for `pattern` surely is not used for `type`, whose generic parameters stand for any type. */
export function surelyDoesNotApply(pattern: Type, type: Type): boolean {
  if (pattern.kind === "param") {
    return type.kind === "param" && pattern.traits.some((trait) => surelyLacks(type, trait));
  }
  const heads = compareHeads(pattern, type);
  if (heads === "unknown") {
    return false;
  }
  return (
    heads === "different" ||
    pattern.args.some((arg, index) => !!type.args[index] && surelyDoesNotApply(arg, type.args[index]))
  );
}
