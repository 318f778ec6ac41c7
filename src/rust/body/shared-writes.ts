// What a body changes through shared borrows, which no receiver shows. A lock, a cell, a channel or an atomic keeps
// such changes apart. Where none does, as with a hardware register, only `&mut self` can.

import { getOrMake, memoize } from "../../memo.js";
import type { Method } from "../types/impls.js";
import { holdsGuard } from "../types/type-parts.js";
import { hasUnsafeCode } from "./glance.js";
import { DEEPEST_HELPER, isReadFromOutside } from "./helpers.js";
import { isDiscarded, isGuard, isSelfLocal, linksBefore, passesOn } from "./links.js";
import { bodyOf, lower, nodesOfKind } from "./tree/body.js";
import { type CallNode, constructorOf, targetsOf, trustedCandidates } from "./tree/calls.js";
import { codeOf } from "./tree/code.js";
import { calledName } from "./tree/names.js";
import type { Body, Expression } from "./tree/nodes.js";
import { typeOf } from "./tree/typing.js";

/** In rising order. */
const SHARED_WRITES = ["none", "guarded", "unguarded"] as const;
export type SharedWrite = (typeof SHARED_WRITES)[number];

const CHANGES = /^(push|pop|insert|remove|clear|extend|take|write|set|modify|toggle|reset|replace|swap)(_|$)/;

export function sharedWritesOf(method: Method): SharedWrite {
  const body = bodyOf(method);
  return body ? writesIn(body, 0) : "unguarded";
}

const writesByDepth = memoize<Body, Map<number, SharedWrite>>(() => new Map());

function writesIn(body: Body, depth: number): SharedWrite {
  return getOrMake(writesByDepth(body), depth, () => {
    const found = new Set(nodesOfKind(body, "method-call", "call").map((call) => writeBy(call, depth)));
    return SHARED_WRITES.findLast((kind) => found.has(kind)) ?? "none";
  });
}

function writeBy(call: CallNode, depth: number): SharedWrite {
  if (isGuard(call)) {
    return "guarded";
  }
  const name = calledName(call);
  const isOnOwnMethod = call.kind === "method-call" && isSelfLocal(call.receiver);
  const isIndirect =
    call.kind === "method-call" && linksBefore(call).some(({ kind }) => kind === "method-call");
  const acts = CHANGES.test(name) || isDiscarded(call) || (isIndirect && call.args.some(isLentMutably));
  if (!(acts || isOnOwnMethod) || !mayReachSharedState(call, depth)) {
    return "none";
  }
  const callees = trustedCandidates(targetsOf(call)).map(({ callee }) => callee);
  if (callees.length && callees.every(({ receiver }) => receiver === "mut")) {
    return "none";
  }
  const source = callees[0]?.source;
  const code = source && !hasUnsafeCode(source) && depth < DEEPEST_HELPER && codeOf(source);
  const inner = code && (isOnOwnMethod || isReadFromOutside(code)) && lower(code);
  const byBody = inner ? writesIn(inner, depth + 1) : undefined;
  if (!acts || (byBody && (byBody !== "none" || !CHANGES.test(name)))) {
    return byBody ?? "none";
  }
  const subjects = call.kind === "method-call" ? [call.receiver] : call.args;
  if (subjects.some((subject) => holdsGuard(typeOf(subject)))) {
    return "guarded";
  }
  const isAccountedFor = (callees.length > 0 && !source) || (!isIndirect && call.args.some(isLentMutably));
  return isAccountedFor ? "none" : "unguarded";
}

/** A change to a value of the body's own, or to one behind a guard, is none. Nor is one to the first body's parameter. */
function mayReachSharedState(call: CallNode, depth: number): boolean {
  if (call.kind === "call") {
    // A free function that is awaited talks to a server or a file, which keeps its own order.
    const isPlainCall =
      call.callee.kind === "path" && !constructorOf(call.callee) && call.parent?.kind !== "await";
    return isPlainCall && !call.args.some(isBehindGuard);
  }
  const links = linksBefore(call);
  const start = links.at(-1);
  const isGlobal = start?.kind === "path" || (start?.kind === "call" && !start.args.length);
  const isHandedOn = depth > 0 && start?.kind === "local" && typeOf(start).kind === "ref";
  return (
    (isSelfLocal(start) || isHandedOn || (isGlobal && CHANGES.test(call.name))) &&
    !links.some(isGuard) &&
    !passesOn(call)
  );
}

function isBehindGuard(node: Expression): boolean {
  return isGuard(node) || linksBefore(node).some(isGuard);
}

function isLentMutably(arg: Expression): boolean {
  const type = arg.kind === "closure" ? undefined : typeOf(arg);
  return type?.kind === "ref" && type.mutable;
}
