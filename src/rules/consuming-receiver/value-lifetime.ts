// Weighs the other signals into one answer for a method that takes `self` and only reads it: do callers keep this
// value, so that the receiver is a slip, or does it exist for one chain of calls?

import { isExportedMethod, isPublished } from "../../rust/api/exports.js";
import { bodyTokens } from "../../rust/body/body-tokens.js";
import type { TypeDef } from "../../rust/load/module.js";
import type { Method } from "../../rust/types/impls.js";
import { ownerFor } from "../../rust/types/owner.js";
import { outputType } from "../../rust/types/signatures.js";
import { isStd } from "../../rust/types/types.js";
import { type Caller, callersOf } from "./caller-habits.js";
import { wordsOf } from "./final-name.js";
import { purposeOf } from "./purpose.js";
import { type Siblings, siblingsOf, withoutStepsOf } from "./siblings.js";
import { roleOf } from "./type-role.js";

/** `kept`, or the reason to think that the value is meant to end with the call. */
export type ValueLifetime = "kept" | "builder" | "consuming-family" | "temporary" | "one-shot";

export function valueLifetime(method: Method, def: TypeDef): ValueLifetime {
  if (clonesItself(method) || payingCaller(method)) {
    return "kept";
  }
  const siblings = siblingsOf(method, ownerFor(def));
  if (purposeOf(method) === "getter") {
    return ofGetter(method, def, siblings);
  }
  return (
    byFamily(method, def, siblings) ??
    byCallers(method, def, siblings) ??
    (isLoneRequest(method, def, siblings) ? "one-shot" : "kept")
  );
}

/** One that clones a value only to make this call. */
export function payingCaller(method: Method): Caller | undefined {
  return callersOf(method).find(
    ({ isIdentified, value, context }) => isIdentified && value === "clone" && context !== "test",
  );
}

function clonesItself(method: Method): boolean {
  return bodyTokens(method).some(
    ({ text }, at, tokens) =>
      text === "self" && tokens[at + 1]?.text === "." && tokens[at + 2]?.text === "clone",
  );
}

/** A getter is a slip, unless no method would let the value be kept and its callers show that it exists to be read once. */
function ofGetter(method: Method, def: TypeDef, { borrow }: Siblings): ValueLifetime {
  if (borrow.length || roleOf(def) === "record") {
    return "kept";
  }
  const callers = callersOf(method).filter(({ isIdentified, context }) => isIdentified && context !== "test");
  return callers.length >= 2 && callers.every(({ value }) => value === "temporary") ? "temporary" : "kept";
}

function startsABuilder(method: Method, def: TypeDef): boolean {
  const output = outputType(method);
  const [next = output] = isStd(output, "result::Result") ? output.args : [];
  return (
    purposeOf(method) === "action" &&
    next.kind === "adt" &&
    next.def !== def &&
    roleOf(next.def) === "builder"
  );
}

function byFamily(
  method: Method,
  def: TypeDef,
  { borrow, chain, consume }: Siblings,
): ValueLifetime | undefined {
  // A type may have a few setters and still be mostly for looking at, as a progress bar or a layout is.
  const readers = borrow.filter(({ fact }) => fact.receiver?.kind === "ref");
  const isMostlyRead = readers.length >= 3 && readers.length > chain.length + consume.length;
  const isStep = (roleOf(def) === "builder" || chain.length >= 2) && !isMostlyRead;
  if (isStep || (!borrow.length && startsABuilder(method, def))) {
    return "builder";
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
  const callers = callersOf(method)
    .filter(({ isIdentified }) => isIdentified || !hasUnseenCallers)
    .filter(({ context }) => context === "code");
  if (!callers.length) {
    return undefined;
  }
  if (callers.every(({ value }) => value === "temporary")) {
    return "temporary";
  }
  return purposeOf(method) === "action" ? "one-shot" : undefined;
}

/** An `async` action on a type that no method borrows, such as a request that is sent once. */
function isLoneRequest(method: Method, def: TypeDef, { borrow }: Siblings): boolean {
  return method.fact.isAsync && !borrow.length && roleOf(def) !== "record";
}
