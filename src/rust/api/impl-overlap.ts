// Whether two impls can apply to one type, here or in another crate. Type arguments and bounds often keep two functions
// of one name apart on purpose, as the states of a typestate API do.

import type { TraitDef } from "../load/declared.js";
import { sameDef } from "../names/defs.js";
import { type TraitRef, withSupertraits } from "../types/bounds.js";
import { argumentsWithDefaults } from "../types/declarations.js";
import { sameHead, sameType } from "../types/same-type.js";
import { implementsTrait, surelyImplements } from "../types/solve.js";
import { implsOfTrait } from "../types/traits.js";
import type { Param, Type } from "../types/types.js";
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
  if (a.bounds?.some((x) => b.bounds?.some((y) => setOtherTypes(x, y)))) {
    return "none";
  }
  const extraBounds = (own: Param, other: Param): TraitDef[] =>
    own.traits
      .filter((trait) => trait.kind === "trait")
      .filter((trait) => implementsTrait(other, trait) === "no");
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
function setOtherTypes(a: TraitRef, b: TraitRef): boolean {
  const differ = (x?: Type, y?: Type): boolean =>
    !!x && !!y && x.kind !== "param" && y.kind !== "param" && !sameHead(x, y, () => true);
  return (
    sameDef(a.trait, b.trait) &&
    a.constraints.some((x) => b.constraints.some((y) => x.name === y.name && differ(x.type?.(), y.type?.())))
  );
}

/** Only its own crate can implement it, as others cannot name it or one of its supertraits. */
function isSealed(trait: TraitDef): boolean {
  return withSupertraits([trait]).some((required) => required.kind === "trait" && !isExported(required));
}
