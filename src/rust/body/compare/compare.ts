// Compares two normal forms. `different` needs proof: an input on which they disagree, or two alternatives in a place
// from which the difference must reach the result. All else that is not equal is `unknown`.

import { isStd } from "../../names/defs.js";
import { sameType } from "../../types/same-type.js";
import { isEvaluated } from "./evaluate.js";
import { unwrapped } from "./expressions.js";
import type { NormalForm } from "./normal-form.js";
import { compareBySampling, LARGEST_SAMPLED, type Meaning } from "./sample.js";
import {
  areEqual,
  contains,
  haveSameHead,
  is,
  isSelf,
  keyOf,
  partOf,
  withoutFields,
  type Term,
  TRUE,
} from "./term.js";

const COMMUTATIVE = /^(add|mul|eq|min|max|bit(and|or|xor)|and also|or else)$/;

/** Standard operations of which no two on one line give the same result for every value. */
const RIVAL_OPERATIONS = `len capacity
  first last pop
  front back
  pop_front pop_back
  push_front push_back
  min max sum product
  keys values
  to_uppercase to_lowercase
  trim trim_start trim_end
  floor ceil round
  starts_with ends_with contains`
  .split("\n")
  .map((line) => line.trim().split(" "));

/** Standard operations whose result is not always their argument. */
const CHANGES_ITS_ARGUMENT = /^(to_(ascii_)?(upper|lower)case|rev)$/;

/** Standard operations whose result depends on what a collection holds. Not `len`: two lists often grow together. */
const READS_CONTENTS = /^(sum|product|index|first|last)$/;

/** How many terms one comparison may run, so that its cost does not grow with the depth of the bodies. */
const MOST_TERMS_SAMPLED = 2000;

export function compareForms(a: NormalForm, b: NormalForm): Meaning {
  const compare = comparer(a.hasCast || b.hasCast);
  const meaning = compare(a.term, b.term);
  const [left, right] = [unwrapped(a.term), unwrapped(b.term)];
  const isWrapped = left !== a.term || right !== b.term;
  return meaning === "unknown" && isWrapped && compare(left, right) === "same" ? "same" : meaning;
}

type Compare = (a: Term, b: Term) => Meaning;

function comparer(hasCast: boolean): Compare {
  let budget = MOST_TERMS_SAMPLED;
  const compare: Compare = (a, b) => {
    if (a.kind === "helper" || b.kind === "helper") {
      return compare(a.kind === "helper" ? partOf(a, 0) : a, b.kind === "helper" ? partOf(b, 0) : b);
    }
    if (areEqual(a, b)) {
      return "same";
    }
    const isRun = a.size + b.size <= Math.min(budget, LARGEST_SAMPLED) && (isEvaluated(a) || isEvaluated(b));
    budget -= isRun ? a.size + b.size : 0;
    const sampled = isRun ? compareBySampling(a, b, hasCast) : "unknown";
    if (sampled !== "unknown") {
      return sampled;
    }
    if (areAlternatives(a, b)) {
      return "different";
    }
    return haveSameHead(a, b) ? compareParts(a, b, compare) : "unknown";
  };
  return compare;
}

function compareParts(a: Term, b: Term, compare: Compare): Meaning {
  const meanings = a.parts.map((part, index) => compare(part, partOf(b, index)));
  // Sizes rule out most pairs, which keeps a long sum from being compared in all orders.
  const isCommuted = (): boolean =>
    a.kind === "operator" &&
    COMMUTATIVE.test(a.name) &&
    a.parts.some(
      (part, index) =>
        areEqual(part, partOf(b, 1 - index)) && compare(partOf(a, 1 - index), partOf(b, index)) === "same",
    );
  if (meanings.every((meaning) => meaning === "same") || isCommuted()) {
    return "same";
  }
  const reaches = (meaning: Meaning, index: number): boolean =>
    meaning === "different" && reachesResult(a, b, index, meanings);
  return meanings.some(reaches) ? "different" : "unknown";
}

/** Whether two terms with one head must differ, as their parts at `index` do. */
function reachesResult(a: Term, b: Term, index: number, meanings: readonly Meaning[]): boolean {
  const isAlone = (): boolean => meanings.every((meaning, at) => at === index || meaning === "same");
  // What came before may rule out the inputs on which the parts differ, as in `if n == 0 { n }` and `if n == 0 { 0 }`.
  const isUnrelatedTo = (earlier: readonly Term[]): boolean =>
    !shareInputs(earlier, [partOf(a, index), partOf(b, index)]);
  switch (a.kind) {
    case "build":
    case "return":
      return true;
    case "template":
      return isAlone();
    case "operator":
      return /^(not|neg|add|sub)$/.test(a.name) && isAlone();
    case "call":
      return /^(e?print!|write_str)$/.test(a.name) && isAlone();
    case "assign":
      return index === 1 && isAlone();
    case "sequence":
      return index === a.parts.length - 1 && isAlone() && isUnrelatedTo(a.parts.slice(0, -1));
    case "if":
      return index > 0 && meanings[0] === "same" && isUnrelatedTo(a.parts.slice(0, 1));
    case "match": {
      const choosesAlike = (own: Term, at: number): boolean =>
        at === 0 ||
        (areEqual(partOf(own, 0), partOf(partOf(b, at), 0)) &&
          areEqual(partOf(own, 1), TRUE) &&
          areEqual(partOf(partOf(b, at), 1), TRUE));
      return (
        index > 0 &&
        meanings[0] === "same" &&
        a.parts.every(choosesAlike) &&
        isUnrelatedTo(a.parts.slice(0, 1))
      );
    }
    case "arm":
      return index === 2;
    default:
      return false;
  }
}

/** Whether one list reads a parameter or a field that the other reads too, as a whole or in part. */
function shareInputs(first: readonly Term[], second: readonly Term[]): boolean {
  const placesIn = (subject: Term): Term[] =>
    withoutFields(subject).kind === "input" ? [subject] : subject.parts.flatMap(placesIn);
  const holds = (wholes: readonly Term[], parts: readonly Term[]): boolean => {
    const keys = new Set(wholes.flatMap(placesIn).map(keyOf));
    return parts.flatMap(placesIn).some((place) => contains(place, (step) => keys.has(keyOf(step))));
  };
  return holds(first, second) || holds(second, first);
}

/** Two characters, parameters, fields of one value or variants of one enum, or two looks at a standard value. */
function areAlternatives(a: Term, b: Term): boolean {
  if (a.kind === "call" || b.kind === "call") {
    return areOtherOperations(a, b) || areOtherOperations(b, a);
  }
  if (a.kind !== b.kind || a.name === b.name) {
    return false;
  }
  switch (a.kind) {
    case "character":
      return true;
    case "input":
      return !isSelf(a) && !isSelf(b);
    case "field":
      // A field of another type is converted, and may be a cache of the first.
      return (
        areEqual(partOf(a, 0), partOf(b, 0)) &&
        is(withoutFields(a), "input") &&
        !!a.type &&
        !!b.type &&
        sameType(a.type, b.type)
      );
    case "build":
      return (
        a.name.includes("::") &&
        a.name.split("::")[0] === b.name.split("::")[0] &&
        !a.name.startsWith("Cow::")
      );
    default:
      return false;
  }
}

/** Names tell what an operation does only on a parameter or a field of a standard type. */
function areOtherOperations(a: Term, b: Term): boolean {
  const [subject, other] = [partOf(a, 0), partOf(b, 0)];
  if (a.kind !== "call" || !is(withoutFields(subject), "input") || !isStd(subject.type)) {
    return false;
  }
  if (CHANGES_ITS_ARGUMENT.test(a.name) && areEqual(subject, b)) {
    return true;
  }
  const haveSameRest =
    b.kind === "call" &&
    a.parts.length === b.parts.length &&
    a.parts.every((part, at) => !at || areEqual(part, partOf(b, at)));
  if (a.name === b.name) {
    return haveSameRest && READS_CONTENTS.test(a.name) && areAlternatives(subject, other);
  }
  return (
    haveSameRest &&
    areEqual(subject, other) &&
    RIVAL_OPERATIONS.some((names) => names.includes(a.name) && names.includes(b.name))
  );
}
