// Whether two impls can apply to one type, here or in another crate. Type arguments and bounds often keep two functions
// of one name apart on purpose, as the states of a typestate API do.

import type { TraitDef } from "../load/module.js";
import { sameDef } from "../names/defs.js";
import { constraintTypes, plainName } from "../syntax/type-refs.js";
import { withSupertraits } from "../types/bounds.js";
import { sameHead, sameType } from "../types/same-type.js";
import { implsOfTrait, surelyImplements, surelyLacks } from "../types/traits.js";
import {
  argumentsWithDefaults,
  type Param,
  resolveTrait,
  resolveType,
  type Trait,
  type Type,
} from "../types/types.js";
import { isExported } from "./exports.js";

/**
 * `none` also stands for "we cannot tell". `hypothetical`: no type of the workspace meets the bounds of both, but
 * another crate could write one.
 */
export type Overlap = "certain" | "hypothetical" | "none";

/** Takes the types of two impls, each with its own generic parameters. */
export function overlapOf(a: Type, b: Type): Overlap {
  const bound = [new Map<string, Type>(), new Map<string, Type>()] as const;
  const bind = (param: Param, type: Type, side: 0 | 1): Overlap => {
    const earlier = bound[side].get(param.name) ?? type;
    bound[side].set(param.name, earlier);
    const fits = sameType(earlier, type) && param.traits.every((trait) => surelyImplements(type, trait));
    return fits ? "certain" : "none";
  };
  const unify = (x: Type, y: Type): Overlap => {
    if (x.kind === "param") {
      return y.kind === "param" ? overlapOfBounds(x, y) : bind(x, y, 0);
    }
    if (y.kind === "param") {
      return bind(y, x, 1);
    }
    const [left, right] = [argumentsWithDefaults(x), argumentsWithDefaults(y)];
    if (!sameHead(x, y, () => true) || left.length !== right.length) {
      return "none";
    }
    const overlaps = left.map((arg, index) => unify(arg, right[index] as Type));
    return (["none", "hypothetical"] as const).find((overlap) => overlaps.includes(overlap)) ?? "certain";
  };
  return unify(a, b);
}

function overlapOfBounds(a: Param, b: Param): Overlap {
  if (haveOtherTraitArguments(a, b)) {
    return "none";
  }
  const extraBounds = (own: Param, other: Param): TraitDef[] =>
    own.traits.filter((trait) => trait.kind === "trait").filter((trait) => surelyLacks(other, trait));
  const [onlyA, onlyB] = [extraBounds(a, b), extraBounds(b, a)];
  if (!onlyA.length || !onlyB.length) {
    return "certain";
  }
  const bounds = [...onlyA, ...onlyB];
  const isMet = implsOfTrait(bounds[0] as TraitDef).some(({ selfType }) =>
    bounds.every((trait) => surelyImplements(selfType, trait)),
  );
  if (isMet) {
    return "certain";
  }
  return bounds.some(isSealed) ? "none" : "hypothetical";
}

/** As `M: Mode<Direction = In>` and `M: Mode<Direction = Out>` have. */
function haveOtherTraitArguments(a: Param, b: Param): boolean {
  const boundsOf = ({ name, declaredIn: scope }: Param): { trait: Trait; args: Type[] }[] =>
    scope?.generics
      .flatMap(({ bounds }) => bounds.filter(({ subject }) => plainName(subject) === name))
      .flatMap(({ traits }) => traits)
      .map((ref) => ({
        trait: resolveTrait(ref, scope),
        args: constraintTypes(ref).map((arg) => resolveType(arg, scope)),
      })) ?? [];
  const differ = (x: Type, y: Type | undefined): boolean =>
    !!y && x.kind !== "param" && y.kind !== "param" && !sameHead(x, y, () => true);
  return boundsOf(a).some((x) =>
    boundsOf(b).some(
      (y) => sameDef(x.trait, y.trait) && x.args.some((arg, index) => differ(arg, y.args[index])),
    ),
  );
}

/** Only its own crate can implement it, as others cannot name it or one of its supertraits. */
function isSealed(trait: TraitDef): boolean {
  return withSupertraits([trait]).some((required) => required.kind === "trait" && !isExported(required));
}
