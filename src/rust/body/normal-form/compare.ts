// Compares two normal forms. `different` needs proof: an input on which they disagree, or one and the same shape
// around another field, constant, variant or operation. All else that is not equal is `unknown`.

import { sameType } from "../../types/same-type.js";
import { unwrapped } from "./expressions.js";
import type { NormalForm } from "./normal-form.js";
import { compareBySampling, type Meaning } from "./sample.js";
import { areEqual, haveSameHead, is, isSelf, partOf, rootOf, type Term } from "./term.js";

export type { Meaning };

const COMMUTATIVE = new Set([
  "add",
  "mul",
  "eq",
  "min",
  "max",
  "bitand",
  "bitor",
  "bitxor",
  "and also",
  "or else",
]);

/** Operations of the standard library of which no two give the same result. */
const DISTINCT_OPERATIONS = new Set(
  `len capacity first last pop pop_front pop_back front back min max sum product to_uppercase to_lowercase trim
  trim_start trim_end floor ceil round abs sqrt sin cos any all starts_with ends_with contains push_front push_back
  keys values`.split(/\s+/),
);
/** Operations of the standard library whose result is not their argument in another form. */
const CHANGING_OPERATIONS = new Set(
  "to_uppercase to_lowercase to_ascii_uppercase to_ascii_lowercase rev replace repeat filter skip take".split(
    " ",
  ),
);

export function compareForms(a: NormalForm, b: NormalForm): Meaning {
  const compare = comparer(a.hasCast || b.hasCast);
  const meaning = compare(a.term, b.term);
  if (meaning !== "unknown") {
    return meaning;
  }
  return compare(unwrapped(a.term), unwrapped(b.term)) === "same" ? "same" : "unknown";
}

type Compare = (a: Term, b: Term) => Meaning;

const MOST_COMPARISONS = 2000;

function comparer(hasCast: boolean): Compare {
  let budget = MOST_COMPARISONS;
  const compare: Compare = (a, b) => {
    if (areEqual(a, b)) {
      return "same";
    }
    if (--budget < 0) {
      return "unknown";
    }
    if (a.kind === "helper" || b.kind === "helper") {
      return compare(
        ...([a, b].map((side) => (side.kind === "helper" ? partOf(side, 0) : side)) as [Term, Term]),
      );
    }
    const sampled = compareBySampling(a, b, hasCast);
    if (sampled !== "unknown") {
      return sampled;
    }
    if (haveSameHead(a, b)) {
      return compareParts(a, b, compare);
    }
    const differ = areAlternatives(a, b) || changes(a, b, compare) || changes(b, a, compare);
    return differ ? "different" : "unknown";
  };
  return compare;
}

function compareParts(a: Term, b: Term, compare: Compare): Meaning {
  const meanings = a.parts.map((part, index) => compare(part, partOf(b, index)));
  const unequal = meanings.filter((meaning) => meaning !== "same");
  const isCommuted = (): boolean =>
    a.kind === "operator" &&
    COMMUTATIVE.has(a.name) &&
    a.parts.every((part, index) => compare(part, partOf(b, 1 - index)) === "same");
  if (!unequal.length || isCommuted()) {
    return "same";
  }
  if (!unequal.includes("different") || a.kind === "other") {
    return "unknown";
  }
  // Elsewhere two differences may cancel each other.
  const choosesAlike =
    meanings[0] === "same" &&
    (a.kind === "if" ||
      (a.kind === "match" &&
        a.parts.slice(1).every((own, index) => areEqual(partOf(own, 0), partOf(partOf(b, index + 1), 0)))));
  return unequal.length === 1 || a.kind === "build" || choosesAlike ? "different" : "unknown";
}

/** Two fields of one value, two parameters, two variants of one enum, or two operations on the same values. */
function areAlternatives(a: Term, b: Term): boolean {
  if (a.kind !== b.kind || a.name === b.name) {
    return false;
  }
  const haveSameParts =
    a.parts.length === b.parts.length && a.parts.every((part, index) => areEqual(part, partOf(b, index)));
  switch (a.kind) {
    case "character":
      return true;
    case "input":
      return !isSelf(a) && !isSelf(b);
    case "field":
      return haveSameParts && is(rootOf(a), "input") && !areOfOtherTypes(a, b);
    case "build":
      return (
        a.name.includes("::") &&
        a.name.split("::")[0] === b.name.split("::")[0] &&
        !a.name.startsWith("Cow::")
      );
    case "call":
      return haveSameParts && DISTINCT_OPERATIONS.has(a.name) && DISTINCT_OPERATIONS.has(b.name);
    default:
      return false;
  }
}

/** Then one is converted, and may be a cache of the other. */
function areOfOtherTypes({ type: a }: Term, { type: b }: Term): boolean {
  return !!a && !!b && !sameType(a, b);
}

/** Whether `outer` is `inner` after an operation that changes it. */
function changes(outer: Term, inner: Term, compare: Compare): boolean {
  if (outer.kind !== "call" || !areEqual(partOf(outer, 0), inner)) {
    return false;
  }
  const fn = partOf(outer, 1);
  if (outer.name === "map" && fn.kind === "closure") {
    return compare(partOf(fn, 0), partOf(fn, 1)) === "different";
  }
  return CHANGING_OPERATIONS.has(outer.name);
}
