// Weighs the other signals into one answer for a method that takes `self` and only reads it: do callers keep this
// value, so that the receiver is a slip, or does it exist for one chain of calls?

import {
  bodyOf,
  calledName,
  callOn,
  isExportedMethod,
  isPublished,
  isStd,
  type Method,
  outputType,
  type TypeDef,
} from "../../rust/index.js";
import { type Caller, callersOf } from "./caller-habits.js";
import { wordsOf } from "./final-name.js";
import { purposeOf } from "./purpose.js";
import { habitOf, roleOf, siblingCounter, type Siblings, siblingsOf, stepsOf } from "./siblings.js";

const BUILDER = "it is a step or the end of a builder chain";
const FAMILY = "its sibling methods consume the value too";
const TEMPORARY = "the value is made for one call";
const TASK = "it runs as a task that owns the value";
const ONE_SHOT = "its callers are done with the value";

/** The reason to think that the value is meant to end with the call; `undefined` if callers keep it. */
export function whyValueEnds(method: Method, def: TypeDef): string | undefined {
  if (clonesItself(method) || payingCaller(method)) {
    return undefined;
  }
  const siblings = siblingsOf(method);
  if (purposeOf(method) === "getter") {
    return ofGetter(method, def, siblings);
  }
  return (
    byFamily(method, def, siblings) ??
    (runsAsATask(method) ? TASK : undefined) ??
    byCallers(method, def, siblings) ??
    (isLoneRequest(method, def, siblings) ? ONE_SHOT : undefined)
  );
}

/** One that clones a value only to make this call. */
export function payingCaller(method: Method): Caller | undefined {
  return callersOf(method).find(
    ({ isIdentified, value, context }) => isIdentified && value === "clone" && context !== "test",
  );
}

function clonesItself(method: Method): boolean {
  return !!bodyOf(method)?.self?.uses.some((use) => calledName(callOn(use)) === "clone");
}

/** A getter is a slip, unless no method would let the value be kept and its callers show that it exists to be read once. */
function ofGetter(method: Method, def: TypeDef, { borrow }: Siblings): string | undefined {
  if (borrow || roleOf(def) === "record") {
    return undefined;
  }
  const callers = callersOf(method).filter(({ isIdentified, context }) => isIdentified && context !== "test");
  return callers.length >= 2 && callers.every(({ value }) => value === "temporary") ? TEMPORARY : undefined;
}

function runsAsATask(method: Method): boolean {
  const callers = callersOf(method).filter(({ isIdentified, context }) => isIdentified && context === "code");
  return (
    purposeOf(method) === "action" && callers.length > 0 && callers.every(({ value }) => value === "task")
  );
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

const withReceiver = siblingCounter(({ fact }) => fact.receiver?.kind);
const withVerb = siblingCounter((other) => `${habitOf(other)} ${wordsOf(other.fact.name).verb}`);

function byFamily(method: Method, def: TypeDef, { borrow, chain, consume }: Siblings): string | undefined {
  // A type may have a few setters and still be mostly for looking at, as a progress bar or a layout is.
  const readers = withReceiver(method, "ref");
  const isMostlyRead = readers >= 3 && readers > chain + consume;
  const isStep = (roleOf(def) === "builder" || chain >= 2) && !isMostlyRead;
  if (isStep || (!borrow && startsABuilder(method, def))) {
    return BUILDER;
  }
  const { verb } = wordsOf(method.fact.name);
  const isNamedLikeConsumers = withVerb(method, `consume ${verb}`) > 0 && !withVerb(method, `borrow ${verb}`);
  return isNamedLikeConsumers || (consume >= 2 && consume >= borrow) ? FAMILY : undefined;
}

/** Where the siblings or the declaration show that values are kept, a caller that happens to be done proves nothing. */
function byCallers(method: Method, def: TypeDef, { borrow, consume }: Siblings): string | undefined {
  const hasUnseenCallers = isExportedMethod(method) && isPublished(method.module);
  const others = borrow - stepsOf(method);
  const isOddOneOut = others >= (hasUnseenCallers ? 2 : 3) && others > consume;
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
    return TEMPORARY;
  }
  return purposeOf(method) === "action" ? ONE_SHOT : undefined;
}

/** An `async` action on a type that no method borrows, such as a request that is sent once. */
function isLoneRequest(method: Method, def: TypeDef, { borrow }: Siblings): boolean {
  return method.fact.isAsync && !borrow && roleOf(def) !== "record";
}
