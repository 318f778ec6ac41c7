// Whether two types are one. The answer may be "unknown", which is neither of the others: a caller that reports
// something must ask for the answer that it needs. The types may be of two commits.

import type { TraitDef, TypeDef } from "../load/declared.js";
import { isStd, sameDef } from "../names/defs.js";
import { isUnsummarised } from "../summaries/summary.js";
import { argumentsWithDefaults } from "./declarations.js";
import type { Trait, Type } from "./types.js";

export type Likeness = "same" | "different" | "unknown";

export interface Comparison {
  /** By default, whether they are one object. Across two commits, it says which declaration became which. */
  defs?: (a: TypeDef | TraitDef, b: TypeDef | TraitDef) => Likeness;
  /** By default, generic parameters must have one name. */
  params?: (a: string, b: string) => boolean;
}

function likeness(isSame: boolean): Likeness {
  return isSame ? "same" : "different";
}

/** Of a whole, from that of its parts. */
export function leastAlike(parts: readonly Likeness[]): Likeness {
  return (["different", "unknown"] as const).find((part) => parts.includes(part)) ?? "same";
}

/** Lifetimes are left out. */
export function compareTypes(a: Type, b: Type, by: Comparison = {}): Likeness {
  const heads = compareHeads(a, b, by);
  if (heads !== "same") {
    return heads;
  }
  const [left, right] = [argumentsWithDefaults(a), argumentsWithDefaults(b)];
  if (left.length !== right.length) {
    // Any other type may have defaults that we do not know.
    return isStd(a, /^(tuple|fn)$/) ? "different" : "unknown";
  }
  const args = leastAlike(left.map((arg, index) => compareTypes(arg, right[index] as Type, by)));
  // `A::Item` may be `B::Item`.
  return args === "different" && a.kind === "unknown" ? "unknown" : args;
}

/** Surely one type. */
export function sameType(a: Type, b: Type, params?: Comparison["params"]): boolean {
  return compareTypes(a, b, { params }) === "same";
}

/** Surely the same but for their arguments. */
export function sameHead(a: Type, b: Type, params?: Comparison["params"]): boolean {
  return compareHeads(a, b, { params }) === "same";
}

/** Without their arguments. */
export function compareHeads(a: Type, b: Type, by: Comparison = {}): Likeness {
  if (a.kind === "unknown" && b.kind === "unknown") {
    return a.text && a.text === b.text && a.writtenIn === b.writtenIn ? "same" : "unknown";
  }
  if (a.kind !== b.kind) {
    return mayStandFor(a, b) || mayStandFor(b, a) ? "unknown" : "different";
  }
  if (a.kind === "adt" && b.kind === "adt") {
    return by.defs?.(a.def, b.def) ?? likeness(a.def === b.def);
  }
  if (a.kind === "param" && b.kind === "param" && a.name !== "impl") {
    return likeness(by.params?.(a.name, b.name) ?? a.name === b.name);
  }
  if ("traits" in a && "traits" in b) {
    return leastAlike([
      ...covered(a.traits, b.traits, (x, y) => compareTraits(x, y, by)),
      ...covered(b.traits, a.traits, (y, x) => compareTraits(x, y, by)),
    ]);
  }
  if (label(a) === label(b)) {
    return "same";
  }
  // Another crate may have two paths for one type, and may move a type in its next series.
  return isUnsummarised(a) || isUnsummarised(b) || areOfTwoSeries(a, b) ? "unknown" : "different";
}

function areOfTwoSeries(a: Type, b: Type): boolean {
  return a.kind === "external" && b.kind === "external" && a.crate === b.crate && a.summary !== b.summary;
}

function label(type: Type): string {
  switch (type.kind) {
    case "ref":
      return String(type.mutable);
    case "const":
      return type.value;
    case "external":
      return `${type.crate} ${type.path} ${type.form ?? ""}`;
    default:
      return "";
  }
}

/** Whether the type may be an alias of the other, which is of another kind. */
function mayStandFor(type: Type, other: Type): boolean {
  if (type.kind === "external" && isUnsummarised(type)) {
    return other.kind !== "param" && (other.kind !== "adt" || !type.declared);
  }
  return type.kind === "unknown" || (type.kind === "param" && type.name.includes("::"));
}

/** For each of `own`, how like it the nearest of `others` is. */
function covered(
  own: readonly Trait[],
  others: readonly Trait[],
  compare: (a: Trait, b: Trait) => Likeness,
): Likeness[] {
  return own.map((trait) => {
    const answers = others.map((other) => compare(trait, other));
    return (["same", "unknown"] as const).find((answer) => answers.includes(answer)) ?? "different";
  });
}

export function compareTraits(a: Trait, b: Trait, by: Comparison = {}): Likeness {
  if (a.kind === "trait" && b.kind === "trait") {
    return by.defs?.(a, b) ?? likeness(a === b);
  }
  if (sameDef(a, b)) {
    return "same";
  }
  const mayBeAlias = (trait: Trait, other: Trait): boolean =>
    trait.kind === "external" && isUnsummarised(trait) && (other.kind !== "trait" || !trait.declared);
  return mayBeAlias(a, b) || mayBeAlias(b, a) ? "unknown" : "different";
}
