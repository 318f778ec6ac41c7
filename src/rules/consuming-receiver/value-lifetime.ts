// Weighs the other signals into one answer for a method that takes `self` and only reads it: do callers keep this
// value, so that the receiver is a slip, or does it exist for one chain of calls?

import { isExportedMethod, isPublished } from "../../rust/api/exports.js";
import { bodyTokens } from "../../rust/body/body-tokens.js";
import { selfUsesOf } from "../../rust/body/self-uses.js";
import type { TypeDef } from "../../rust/load/module.js";
import { implsOf, type Method } from "../../rust/types/impls.js";
import { ownerFor } from "../../rust/types/owner.js";
import { outputType } from "../../rust/types/signatures.js";
import { hasImplOf } from "../../rust/types/traits.js";
import { isStd, type Type } from "../../rust/types/types.js";
import { type Caller, callersOf, isPassedAsFunction } from "./caller-habits.js";
import { wordsOf } from "./final-name.js";
import { changesAnArgument, isPlainlyAQuestion, purposeOf } from "./purpose.js";
import { type Siblings, siblingsOf, withoutStepsOf } from "./siblings.js";
import { isNamedBuilder, roleOf } from "./type-role.js";

/** `kept`, or the reason to think that the value is meant to end with the call. */
export type ValueLifetime =
  | "kept"
  | "builder"
  | "consuming-family"
  | "taken-apart"
  | "converted"
  | "passed"
  | "temporary"
  | "one-shot"
  | "released";

export function valueLifetime(method: Method, def: TypeDef): ValueLifetime {
  if (clonesItself(method) || payingCaller(method)) {
    return "kept";
  }
  const siblings = siblingsOf(method, ownerFor(def));
  if (isWrittenForAValue(method, def, siblings)) {
    return "taken-apart";
  }
  if (isInternalToLibrary(method) && isPassedAsFunction(method)) {
    return "passed";
  }
  if (purposeOf(method) === "getter") {
    return ofGetter(method, def, siblings);
  }
  return byFamily(method, def, siblings) ?? byCallers(method, def, siblings) ?? byRole(method, def, siblings);
}

/** One that clones a value only to make this call. */
export function payingCaller(method: Method): Caller | undefined {
  return callersOf(method).find(
    ({ isIdentified, value, context }) => isIdentified && value === "clone" && context !== "test",
  );
}

/** All its callers are in sight, and it is no learner's first program. */
function isInternalToLibrary(method: Method): boolean {
  return method.module.crate.kind === "lib" && !isExportedMethod(method);
}

function clonesItself(method: Method): boolean {
  return bodyTokens(method).some(
    ({ text }, at, tokens) =>
      text === "self" && tokens[at + 1]?.text === "." && tokens[at + 2]?.text === "clone",
  );
}

/**
 * A body that needs `*self` to work on a reference takes the value apart, as `Result::ok` does. In a library that is the
 * style of the type, unless the method is exported and stands alone.
 */
function isWrittenForAValue(method: Method, def: TypeDef, { borrow, consume }: Siblings): boolean {
  if (!takesValueApart(method) || method.module.crate.kind !== "lib") {
    return false;
  }
  const unwrapping = ownerFor(def).methods.filter(
    (other) =>
      other.fact.receiver?.kind === "value" &&
      isStd(outputType(other), "option::Option") &&
      takesValueApart(other),
  );
  const suitsItsCallers =
    !borrow.length &&
    purposeOf(method) !== "getter" &&
    callersOf(method).some(({ context }) => context === "code");
  return !isExportedMethod(method) || consume.length + unwrapping.length >= 2 || suitsItsCallers;
}

function takesValueApart(method: Method): boolean {
  return selfUsesOf(method)?.editsToBorrow?.some(({ text }) => text === "*") ?? false;
}

/** A getter is a slip, unless no method would let the value be kept and its callers show that it exists to be read once. */
function ofGetter(method: Method, def: TypeDef, { borrow }: Siblings): ValueLifetime {
  if (borrow.length || roleOf(def) === "record") {
    return "kept";
  }
  const callers = callersOf(method).filter(({ isIdentified, context }) => isIdentified && context !== "test");
  if (callers.length >= 2 && callers.every(({ value }) => value === "temporary")) {
    return "temporary";
  }
  return isInternalToLibrary(method) &&
    !isPlainlyAQuestion(method) &&
    callers.some(({ context }) => context === "code")
    ? "one-shot"
    : "kept";
}

/** The other types of the workspace that an action turns the value into: one, or the parts of a tuple. */
function successorsOf(method: Method, def: TypeDef): (Type & { kind: "adt" })[] {
  const output = outputType(method);
  const [next = output] = isStd(output, "result::Result") ? output.args : [];
  if (purposeOf(method) !== "action" || method.fact.isAsync) {
    return [];
  }
  return (isStd(next, "tuple") ? next.args : [next])
    .filter((part) => part.kind === "adt")
    .filter((part) => part.def !== def);
}

/** Unlike a report, it cannot be cloned and is there to be changed. */
function isWorkedWith(def: TypeDef): boolean {
  const changes = implsOf(def).some(({ fact }) =>
    fact.functions.some(({ receiver }) => receiver?.kind === "mut"),
  );
  return changes && !hasImplOf(def, "clone::Clone");
}

function byFamily(
  method: Method,
  def: TypeDef,
  { borrow, chain, consume }: Siblings,
): ValueLifetime | undefined {
  // A type may have a few setters and still be mostly for looking at, as a progress bar or a layout is.
  const readers = borrow.filter(({ fact }) => fact.receiver?.kind === "ref");
  const isMostlyRead = readers.length >= 3 && readers.length > chain.length + consume.length;
  if (isNamedBuilder(def) || ((roleOf(def) === "builder" || chain.length >= 2) && !isMostlyRead)) {
    return "builder";
  }
  const [next, ...otherParts] = successorsOf(method, def);
  if (next && !borrow.length && roleOf(next.def) === "builder") {
    return "builder";
  }
  // What cannot be cloned may be the one proof of something, such as owning a pin, and the result takes that over.
  const passesOnItsState = otherParts.length > 0 || next?.args.some(({ kind }) => kind === "param");
  if (
    next &&
    !hasImplOf(def, "clone::Clone") &&
    (passesOnItsState || isWorkedWith(next.def) || chain.length + consume.length > 0)
  ) {
    return "converted";
  }
  const sharesVerb = ({ fact }: Method): boolean =>
    wordsOf(fact.name).verb === wordsOf(method.fact.name).verb;
  const isNamedLikeConsumers = consume.some(sharesVerb) && !borrow.some(sharesVerb);
  return isNamedLikeConsumers || (consume.length >= 2 && consume.length >= borrow.length)
    ? "consuming-family"
    : undefined;
}

/** Where the siblings or the declaration show that values are kept, a caller that happens to be done proves nothing. */
function byCallers(method: Method, def: TypeDef, { borrow, consume }: Siblings): ValueLifetime | undefined {
  const hasUnseenCallers = isExportedMethod(method) && isPublished(method.module);
  const others = withoutStepsOf(method, borrow);
  const isOddOneOut = others.length >= (hasUnseenCallers ? 2 : 3) && others.length > consume.length;
  if (isOddOneOut || (hasUnseenCallers && roleOf(def) === "record")) {
    return undefined;
  }
  // A method that only its own workspace can call has a caller there, so a call that may be a namesake's counts too.
  const isSimple =
    roleOf(def) === "data" && !method.fact.isAsync && !isStd(outputType(method), "result::Result");
  const callers = callersOf(method)
    .filter(({ isIdentified }) => isIdentified || !hasUnseenCallers)
    .filter(({ context }) => context === "code" || (context === "showcase" && !isSimple));
  if (!callers.length) {
    return undefined;
  }
  if (callers.every(({ value }) => value === "temporary")) {
    return "temporary";
  }
  const nothingBorrows = !borrow.length && (consume.length > 0 || isInternalToLibrary(method));
  return purposeOf(method) === "action" || nothingBorrows ? "one-shot" : undefined;
}

function byRole(method: Method, def: TypeDef, { borrow }: Siblings): ValueLifetime {
  const isAction = purposeOf(method) === "action";
  const role = roleOf(def);
  if (role === "resource" && isAction) {
    // Getters beside it do not show that the value outlives its one action.
    return borrow.filter((other) => purposeOf(other) === "action").length >= 2 ? "kept" : "released";
  }
  if (borrow.length || !isAction || role === "record") {
    return "kept";
  }
  if (role === "handle") {
    return "temporary";
  }
  return method.fact.isAsync || changesAnArgument(method) ? "one-shot" : "kept";
}
