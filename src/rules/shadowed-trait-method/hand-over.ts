// Whether one of two functions of one name hands over to the other, and whether that is all that it does. Handing
// over is the usual way to offer one function under two paths, so it matters most to tell it from what only looks so.

import {
  contains,
  DEEPEST_HELPER,
  is,
  isSelf,
  isStd,
  partOf,
  withoutFields,
  type Term,
  termsIn,
  unwrapped,
} from "../../rust/index.js";
import { twinBody, type Twins, type TwinSide } from "./twin-bodies.js";

export type HandOver =
  | { kind: "none" }
  /** It calls the other, and at most converts the arguments and the result. */
  | { kind: "only"; from: TwinSide }
  | { kind: "more"; from: TwinSide; extra: Extra }
  /** It answers some cases itself, and calls the other for the rest. */
  | { kind: "shortcut"; from: TwinSide }
  /** The call that looks like handing over reaches the function itself. */
  | { kind: "recursion"; from: TwinSide };

export type Extra = "changes state" | "checks" | "changes the result" | "does further work";

/** `mustAdapt`: the types of the two differ, so work on the arguments and the result is to be expected. */
export function handOverOf(twins: Twins, mustAdapt: boolean): HandOver {
  // Most twins hand over in plain sight, and then no helper needs to be read.
  for (const depth of [0, DEEPEST_HELPER]) {
    for (const from of ["trait", "inherent"] as const) {
      const body = twinBody(twins, from, depth)?.term;
      const handOver = body && classify(body, twins, from, mustAdapt);
      const isSettled =
        (handOver?.kind !== "more" && handOver?.kind !== "shortcut") || depth === DEEPEST_HELPER;
      if (handOver && isSettled) {
        return handOver;
      }
    }
  }
  return { kind: "none" };
}

function classify(body: Term, twins: Twins, from: TwinSide, mustAdapt: boolean): HandOver | undefined {
  const core = unwrapped(body);
  const receiver = from === "trait" ? twins.rival.fn.receiver : twins.method.fact.receiver?.kind;
  const bothAreMethods = !!twins.rival.fn.receiver && !!twins.method.fact.receiver;
  const isOnSelf = (call: Term): boolean => !bothAreMethods || isSelf(call.parts[0]);
  const handsOver = (part: Term): boolean => part.kind === "counterpart" && isOnSelf(part);
  if (from === "inherent" && isStd(twins.rival.trait) && isImplicitCall(core, twins.rival.fn.name)) {
    return { kind: "only", from };
  }
  if (!contains(body, handsOver)) {
    return onlyCallsItself(body) ? { kind: "recursion", from } : undefined;
  }
  const isPlain =
    handsOver(core) && core.parts.every((arg) => !contains(arg, ({ kind }) => kind === "operator"));
  const extra = isPlain ? undefined : extraWork(body, handsOver, receiver === "mut", mustAdapt);
  if (
    extra &&
    extra !== "changes state" &&
    from === "inherent" &&
    takesShortcut(core, handsOver, receiver === "mut")
  ) {
    return { kind: "shortcut", from };
  }
  return extra ? { kind: "more", from, extra } : { kind: "only", from };
}

/** With its own arguments, and before anything is done with the result. */
export function onlyCallsItself(body: Term): boolean {
  const core = unwrapped(body);
  return core.kind === "call" && core.parts[0]
    ? onlyCallsItself(core.parts[0])
    : core.kind === "recursion" && core.parts.every(isInput);
}

/** It gives the result itself in some cases, and hands over in the others. To refuse a case is a check, and no shortcut. */
function takesShortcut(body: Term, handsOver: (part: Term) => boolean, canWrite: boolean): boolean {
  const results = resultsOf(body).map(unwrapped);
  const own = results.filter((result) => !handsOver(result));
  const refuses = (result: Term): boolean =>
    /^(panic|bail!|Result::Err)$/.test(result.name) ||
    (canWrite && !contains(result, ({ kind }) => kind === "input" || kind === "local"));
  return (
    own.length > 0 &&
    !own.some(refuses) &&
    results.length - own.length === termsIn(body).filter(handsOver).length &&
    !contains(body, (part) => is(part, "call", "assert!"))
  );
}

/** The values that a body may end with. */
function resultsOf(body: Term): Term[] {
  switch (body.kind) {
    case "if":
    case "match":
      return body.parts.slice(1).flatMap(resultsOf);
    case "arm":
    case "return":
      return resultsOf(partOf(body, -1));
    case "sequence": {
      const early = body.parts
        .slice(0, -1)
        .flatMap(termsIn)
        .filter(({ kind }) => kind === "return");
      return [...early, partOf(body, -1)].flatMap(resultsOf);
    }
    default:
      return [body];
  }
}

function isInput(part: Term): boolean {
  return part.kind === "input";
}

/** The functions of standard traits that another function calls, for a target type that is left to inference. */
const CALLED_BY = new Map(Object.entries({ from_str: "parse", from_iter: "collect", try_from: "try_into" }));
const CONVERTS_ITS_INPUT = /^((try_)?(from|into)|from_iter|to_string|to_owned|clone|into_iter)$/;

/** As `text.parse()` calls `from_str`, `x.into()` calls `from`, and `cmp::max(self, x)` calls `max`. */
function isImplicitCall(core: Term, name: string): boolean {
  if (isInput(core)) {
    // The normal form leaves conversions out.
    return CONVERTS_ITS_INPUT.test(name);
  }
  const isCall = is(core, "call", CALLED_BY.get(name) ?? "") || is(core, "operator", name);
  return isCall && core.parts.every(isInput);
}

function extraWork(
  body: Term,
  handsOver: (part: Term) => boolean,
  canWrite: boolean,
  mustAdapt: boolean,
): Extra | undefined {
  const terms = termsIn(body);
  const results = terms.filter((part) => part.kind === "let" && contains(part, handsOver));
  const resultNames = new Set(results.flatMap((part) => termsIn(partOf(part, 0))).map(({ name }) => name));
  const dependsOnResult = (subject: Term): boolean =>
    contains(subject, (part) => handsOver(part) || (part.kind === "local" && resultNames.has(part.name)));
  const statements = terms.flatMap((part) =>
    part.kind === "sequence" ? part.parts.slice(0, canWrite ? undefined : -1).map(unwrapped) : [],
  );
  const isCallOnSelf = (part: Term): boolean =>
    part.kind === "call" &&
    !part.name.endsWith("!") &&
    !dependsOnResult(part) &&
    part.parts.some((arg) => isSelf(withoutFields(arg)));
  // `*self = self.f()` offers a function that returns a new value as one that works in place.
  const isWrite = (part: Term): boolean =>
    part.kind === "assign" &&
    isSelf(withoutFields(partOf(part, 0))) &&
    !(isSelf(part.parts[0]) && dependsOnResult(part));
  const isCheck = (part: Term): boolean =>
    (part.kind === "if" || is(part, "call", "assert!")) &&
    !dependsOnResult(partOf(part, 0)) &&
    contains(partOf(part, 0), isSelf);

  if (terms.some(isWrite) || statements.some(isCallOnSelf)) {
    return "changes state";
  }
  if (
    terms.some(isCheck) ||
    (!mustAdapt && terms.some((part) => part.kind === "if" || is(part, "call", "assert!")))
  ) {
    return "checks";
  }
  if (mustAdapt) {
    return undefined;
  }
  return body.kind === "sequence" ? "does further work" : "changes the result";
}
