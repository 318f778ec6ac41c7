// Compares two terms by running both on many inputs. A difference counts only if it holds whatever the types are,
// and if no invariant that we cannot see, such as a cached length, could explain it.

import { isStd } from "../../names/defs.js";
import { leastAlike } from "../../types/same-type.js";
import { UNKNOWN } from "../../types/types.js";
import { BITWISE, CannotEvaluateError, evaluate, isEvaluated, type Machine, type Value } from "./evaluate.js";
import { areEqual, contains, is, isSelf, keyOf, partOf, withoutFields, type Term } from "./term.js";

export type Meaning = "same" | "different" | "unknown";

export const LARGEST_SAMPLED = 400;
const RANDOM_ROUNDS = 80;
/** Every number up to this one is tried. */
const SMALL = 16;

export function compareBySampling(a: Term, b: Term, hasCast: boolean): Meaning {
  const [left, right] = [unknownsIn(a), unknownsIn(b)];
  const steps = [a, b].flatMap(evaluatedTerms);
  if (
    mayJoinTexts(steps) ||
    !areIndependent(left, right, steps) ||
    mayBeCache(a, left, right) ||
    mayBeCache(b, right, left)
  ) {
    return "unknown";
  }
  const divisions: Machine["division"][] = [];
  if (steps.every((step) => step.kind !== "number" || Number.isInteger(Number(step.name))) || hasCast) {
    divisions.push("integer");
  }
  if (!divisions.length || steps.every((step) => !(step.kind === "operator" && step.name in BITWISE))) {
    divisions.push("exact");
  }
  try {
    const unknowns = new Map([...left, ...right]);
    const samples = samplesFor(unknowns, steps);
    // The result of a call may never take the values on which the two differ, unless they differ on all.
    const areFree = [...unknowns.values()].every(isFree);
    const meanings = divisions.map((division) => {
      const each = new Set(samples.map((sample) => compareOn(a, b, sample, division, hasCast)));
      return areFree || each.size === 1 ? leastAlike([...each]) : "unknown";
    });
    const [meaning = "unknown", ...others] = new Set(meanings);
    return others.length || (meaning === "same" && (mayMissThreshold(a, b) || useOtherMethods(a, b)))
      ? "unknown"
      : meaning;
  } catch (error) {
    if (error instanceof CannotEvaluateError) {
      return "unknown";
    }
    throw error;
  }
}

function evaluatedTerms(subject: Term): Term[] {
  return isEvaluated(subject) ? [subject, ...subject.parts.flatMap(evaluatedTerms)] : [];
}

/** Where texts are built, `a + b` may join two of them, while the samples would add two numbers. */
function mayJoinTexts(steps: readonly Term[]): boolean {
  const isText = ({ kind }: Term): boolean => kind === "text" || kind === "template";
  const isUnclearSum = (step: Term): boolean =>
    is(step, "operator", "add") &&
    !step.parts.some((part) => isText(part) || part.kind === "number" || is(part, "operator", "add"));
  return steps.some(isText) && steps.some(isUnclearSum);
}

/** The parts whose values must be given, by `keyOf`. */
function unknownsIn(subject: Term): Map<string, Term> {
  const steps = evaluatedTerms(subject);
  const declared = new Set(
    steps.flatMap((step) =>
      step.kind === "let" && is(step.parts[0], "local") ? keyOf(partOf(step, 0)) : [],
    ),
  );
  const unknowns = [subject, ...steps.flatMap(({ parts }) => parts)].filter((part) => !isEvaluated(part));
  return new Map(unknowns.map((part) => [keyOf(part), part] as const).filter(([key]) => !declared.has(key)));
}

/** A parameter or a field, or the length or an element of one, which callers or the type's state can give any value. */
function isFree(subject: Term): boolean {
  if (is(subject, "call", "len") || (is(subject, "call", "index") && is(subject.parts[1], "number"))) {
    const { type } = partOf(subject, 0);
    return isStd(type) && (subject.name === "index" || !isStd(type, "array")) && isFree(partOf(subject, 0));
  }
  // A value of a type of the workspace may convert to anything.
  return (
    withoutFields(subject).kind === "input" &&
    !isSelf(subject) &&
    subject.type?.kind !== "adt" &&
    subject.type !== UNKNOWN
  );
}

function areIndependent(left: Map<string, Term>, right: Map<string, Term>, steps: readonly Term[]): boolean {
  const all = [...new Map([...left, ...right]).values()];
  const [onlyLeft, onlyRight] = [onlyIn(left, right), onlyIn(right, left)];
  const writes = steps.some(({ kind }) => kind === "assign" || kind === "sequence");
  const isFreePlace = (part: Term): boolean => isFree(part) && part.kind !== "call";
  const holdsAnother = (part: Term): boolean =>
    isFree(part) && all.some((other) => other !== part && contains(other, (inner) => areEqual(inner, part)));
  return (
    [...onlyLeft, ...onlyRight].every((part) => isFree(part) && !holdsAnother(part)) &&
    (!writes || all.every(isFreePlace))
  );
}

/**
 * Where each side reads state that the other does not, an invariant may tie the two: a field holds a length, or the
 * result of a calculation on other fields, or two conditions describe one state.
 */
function mayBeCache(side: Term, own: Map<string, Term>, other: Map<string, Term>): boolean {
  const stateOnlyIn = (first: Map<string, Term>, second: Map<string, Term>): Term[] =>
    onlyIn(first, second).filter((part) => contains(part, isSelf));
  const [ours, theirs] = [stateOnlyIn(own, other), stateOnlyIn(other, own)];
  const isCondition = evaluatedTerms(side).some(
    ({ kind, name }) => kind === "operator" && /^(eq|lt|le|not)$/.test(name),
  );
  return (
    ours.length > 0 &&
    theirs.length > 0 &&
    (isCondition || ours.some(({ kind }) => kind === "call") || (side.kind === "field" && other.size > 1))
  );
}

function onlyIn(own: Map<string, Term>, other: Map<string, Term>): Term[] {
  return [...own].flatMap(([key, part]) => (other.has(key) ? [] : part));
}

function numbersIn(steps: readonly Term[]): number[] {
  return steps.flatMap((step) => (step.kind === "number" ? Number(step.name) : []));
}

/** The samples are too small to tell `a.wrapping_add(b)` from `a + b`, and have no sign to tell `a.abs()` from `a`. */
function useOtherMethods(a: Term, b: Term): boolean {
  const methods = (side: Term): string[] =>
    evaluatedTerms(side).flatMap(({ kind, name }) => (kind === "call" ? name : []));
  return methods(a).sort().join() !== methods(b).sort().join();
}

/** Two large limits that are near each other may fall between the samples. */
function mayMissThreshold(a: Term, b: Term): boolean {
  const [left, right] = [evaluatedTerms(a), evaluatedTerms(b)];
  const compares = [...left, ...right].some(
    (step) => step.kind === "operator" && /^(lt|le|eq|min|max)$/.test(step.name),
  );
  const isUnmatched = (own: Term[], other: Term[]): boolean =>
    numbersIn(own).some((x) => x > SMALL && !numbersIn(other).some((y) => Math.abs(x - y) <= 1));
  return compares && (isUnmatched(left, right) || isUnmatched(right, left));
}

function samplesFor(unknowns: Map<string, Term>, steps: readonly Term[]): Map<string, Value>[] {
  const conditions = steps.flatMap((step) => {
    const takesBooleans =
      /^(not|and also|or else)$/.test(step.name) || step.parts.some((part) => is(part, "boolean"));
    if (step.kind === "if") {
      return step.parts.slice(0, 1);
    }
    return step.kind === "operator" && takesBooleans ? step.parts : [];
  });
  const booleans = new Set(conditions.map(keyOf));
  // A limit may be compared with a multiple of an input.
  const numbers = [...new Set(numbersIn(steps))];
  const factors = [1, ...numbers.filter((number) => number > 1 && number <= SMALL).slice(0, 2)];
  const limits = numbers.flatMap((number) => factors.map((factor) => Math.ceil(number / factor)));
  const pool: Value[] = [
    ...new Set([
      ...Array(SMALL + 2).keys(),
      ...limits.flatMap((limit) => [Math.max(limit - 1, 0), limit, limit + 1]),
    ]),
    ...steps
      .flatMap((step) => (is(step, "operator", "eq") ? step.parts : []))
      .flatMap((part) => (part.kind === "text" ? part.name : [])),
    101,
  ];
  // A fixed generator, so that one body always gets one answer.
  let state = 1;
  const random = (limit: number): number => (state = (state * 48271) % 2147483647) % limit;
  const sample = (choose: () => number): Map<string, Value> =>
    new Map(
      [...unknowns].map(([key, { type }]) => [
        key,
        booleans.has(key) || isStd(type, "bool") ? random(2) === 0 : (pool[choose()] as Value),
      ]),
    );
  return [
    ...pool.map((_, index) => sample(() => index)),
    ...Array.from({ length: RANDOM_ROUNDS }, (_, round) => sample(() => random(round % 2 ? pool.length : 3))),
  ];
}

function compareOn(
  a: Term,
  b: Term,
  sample: Map<string, Value>,
  division: Machine["division"],
  hasCast: boolean,
): Meaning {
  const [left, right] = [a, b].map((subject) => {
    const machine = { values: new Map(sample), division, isUndefined: false };
    const result = evaluate(subject, machine);
    const values = [result, ...[...sample.keys()].map((key) => machine.values.get(key) as Value)];
    return machine.isUndefined ? values.map(() => NaN) : values;
  }) as [Value[], Value[]];
  return leastAlike(left.map((value, index) => compareValues(value, right[index] as Value, hasCast)));
}

function compareValues(a: Value, b: Value, hasCast: boolean): Meaning {
  if (String(a) === String(b)) {
    return "same";
  }
  if (Number.isNaN(a) || Number.isNaN(b)) {
    return "unknown";
  }
  if (typeof a === "string" || typeof b === "string") {
    // One side gives no value: the signatures tell whether that matters.
    return typeof a !== typeof b && (a === "" || b === "") ? "unknown" : "different";
  }
  const gap = Math.abs(Number(a) - Number(b));
  if (!Number.isFinite(gap)) {
    return "unknown";
  }
  if (gap <= 1e-9 * Math.abs(Number(a))) {
    return "same";
  }
  // A cast may drop the fraction or the high bits, and a number may be written with fewer digits.
  const isExplained = hasCast && (gap < 1 || gap % 256 === 0);
  const isRounding = !(Number.isInteger(a) && Number.isInteger(b)) && gap < 1e-3 * Math.abs(Number(a));
  return isExplained || isRounding ? "unknown" : "different";
}
