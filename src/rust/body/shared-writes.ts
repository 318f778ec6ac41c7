// What a body changes through shared borrows, which no receiver shows. A lock, a cell, a channel or an atomic keeps
// such changes apart. Where none does, as with a hardware register, only `&mut self` can.

import { closure } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import type { Method } from "../types/impls.js";
import { ownerOf } from "../types/owner.js";
import { holdsGuard } from "../types/type-parts.js";
import { typeName } from "../types/types.js";
import { hasUnsafeCode } from "./glance.js";
import { DEEPEST_HELPER, isReadFromOutside } from "./helpers.js";
import { bodyOf, lower, nodesOfKind } from "./tree/body.js";
import { targetsOf, trustedCandidates } from "./tree/calls.js";
import { codeOf } from "./tree/code.js";
import { calledName, callOn, declarationOfLocal, isUseOf, rootOf, withSuffixes } from "./tree/names.js";
import type { Body, Expression, Node, NodeOf } from "./tree/nodes.js";
import { innermost } from "./tree/places.js";
import { placeOf, typeOf } from "./tree/typing.js";

/** In rising order. */
const SHARED_WRITES = ["none", "guarded", "unguarded"] as const;
export type SharedWrite = (typeof SHARED_WRITES)[number];

const CHANGES = /^(push|pop|insert|remove|clear|extend|take|write|set|modify|toggle|reset|replace|swap)(_|$)/;
/** Each is safe to call from several places at once, whatever the type. */
const GUARDS =
  /^((try_|blocking_)?lock(_\w+)?|(try_)?borrow_mut|(\w+_)?send|store|fetch_\w+|compare_exchange\w*|notify_\w+)$/;
const PASSES_ON = /^(unwrap|expect|ok|map_err)$/;

export function sharedWritesOf(method: Method): SharedWrite {
  const body = bodyOf(method);
  return body ? writesIn(body, 0) : "unguarded";
}

const writesByDepth = memoize<Body, Map<number, SharedWrite>>(() => new Map());

function writesIn(body: Body, depth: number): SharedWrite {
  return getOrMake(writesByDepth(body), depth, () => {
    const found = new Set(nodesOfKind(body, "method-call").map((call) => writeBy(call, depth)));
    return SHARED_WRITES.findLast((kind) => found.has(kind)) ?? "none";
  });
}

function writeBy(call: NodeOf<"method-call">, depth: number): SharedWrite {
  if (isGuard(call)) {
    return "guarded";
  }
  const links = linksBefore(call);
  const start = links.at(-1);
  // A change to a parameter or to a value of the body's own is the caller's or nobody's affair.
  const isOnSelf = start?.kind === "local" && start.local.name === "self";
  const isOnGlobal = start?.kind === "path" || (start?.kind === "call" && !start.args.length);
  if (
    (!isOnSelf && !(isOnGlobal && CHANGES.test(call.name))) ||
    links.some(isGuard) ||
    PASSES_ON.test(call.name)
  ) {
    return "none";
  }
  const acts = CHANGES.test(call.name) || isDiscarded(call);
  const isOnOwnMethod = call.receiver === start;
  if (!acts && !isOnOwnMethod) {
    return "none";
  }
  const callees = trustedCandidates(targetsOf(call)).map(({ callee }) => callee);
  if (callees.length && callees.every(({ receiver }) => receiver === "mut" || receiver === "value")) {
    return "none";
  }
  const [{ source } = { source: undefined }] = callees;
  const code = source && codeOf(source);
  const inner = code && depth < DEEPEST_HELPER && (isOnOwnMethod || isReadFromOutside(code)) && lower(code);
  const byBody = source && inner && !hasUnsafeCode(source) ? writesIn(inner, depth + 1) : undefined;
  if (!acts || (byBody && (byBody !== "none" || !CHANGES.test(call.name)))) {
    return byBody ?? "none";
  }
  if (holdsGuard(typeOf(call.receiver))) {
    return "guarded";
  }
  const isAccountedFor = (callees.length > 0 && !source) || call.args.some(isLentMutably);
  return isAccountedFor ? "none" : "unguarded";
}

/** A lock's `read` and `write` take no argument, and a register's `write` does. */
function isGuard(node: Node): boolean {
  return (
    node.kind === "method-call" &&
    (GUARDS.test(node.name) || (/^(try_)?write$/.test(node.name) && !node.args.length))
  );
}

/** What the receiver is reached through, also by way of variables. The last is where it starts. */
function linksBefore(call: NodeOf<"method-call">): Expression[] {
  const links: Expression[] = [];
  for (
    let link: Expression | undefined = call.receiver;
    link && links.length < MOST_LINKS;
    link = sourceOf(link)
  ) {
    links.push(link);
  }
  return links;
}

const MOST_LINKS = 64;

function sourceOf(node: Expression): Expression | undefined {
  if (node.kind === "local") {
    const declaration = declarationOfLocal(node.local);
    const holder = declaration.kind === "arm" ? declaration.parent : declaration;
    const isBound =
      holder?.kind === "let" ||
      holder?.kind === "let-test" ||
      holder?.kind === "match" ||
      holder?.kind === "for";
    return isBound ? holder.value : undefined;
  }
  return /^(field|index|method-call|deref|borrow|try|await)$/.test(node.kind)
    ? (node.children[0] as Expression)
    : undefined;
}

/** It is called for what it does, and not for its result. */
function isDiscarded(node: Node): boolean {
  const result = withSuffixes(node);
  const { parent } = result;
  const next = callOn(result);
  if (next) {
    return PASSES_ON.test(calledName(next)) && isDiscarded(next);
  }
  if (parent?.kind === "let") {
    return parent.pattern.kind === "wildcard";
  }
  if (!parent) {
    return !node.region.code.fn?.output;
  }
  const isPassedUp =
    parent.kind === "block" ||
    parent.kind === "arm" ||
    (/^(if|match)$/.test(parent.kind) && parent.children[0] !== result);
  return /^(statement|loop|for)$/.test(parent.kind)
    ? parent.children.at(-1) === result
    : isPassedUp && isDiscarded(parent);
}

function isLentMutably(arg: Expression): boolean {
  const type = typeOf(arg);
  return type.kind === "ref" && type.mutable;
}

const STREAM = /Receiver$|Stream$|Socket$|^(File|Stdin|PipeReader|ChildStd(out|err))$/;
const TAKES_NEXT = /^((try_|blocking_)?recv(_\w+)?|read_(to_\w+|exact|line|until))$/;

/** It takes from a channel or a stream that `self` holds what no later call can take again, also in a method that it calls. */
export function drainsAStream(method: Method): boolean {
  const helpersOf = (caller: Method): Method[] =>
    nodesOfKind(bodyOf(caller), "method-call").flatMap(({ receiver, name }) =>
      isUseOf(receiver, bodyOf(caller)?.self)
        ? ownerOf(method.impl).methods.filter(({ fact }) => fact.name === name)
        : [],
    );
  return closure([method], helpersOf).some((fn) => bodyOf(fn)?.nodes.some(drains));
}

function drains(node: Node): boolean {
  const isStream = (value: Expression): boolean => STREAM.test(typeName(innermost(placeOf(value)).type));
  if (node.kind === "borrow") {
    return rootOf(node.operand)?.local.name === "self" && isStream(node.operand);
  }
  const start = node.kind === "method-call" ? linksBefore(node).at(-1) : undefined;
  if (node.kind !== "method-call" || start?.kind !== "local" || start.local.name !== "self") {
    return false;
  }
  if (TAKES_NEXT.test(node.name) || (node.name === "read" && node.args.length > 0)) {
    return isStream(node.receiver) || node.name.includes("recv") || linksBefore(node).some(isGuard);
  }
  const isIterated = /^((try_)?iter|next|by_ref)$/.test(node.name);
  return isIterated && (isStream(node.receiver) || (!node.name.endsWith("iter") && isBehindGuard(node)));
}

/** The receiver is what a lock or a cell holds, and no copy or iterator made from that. */
function isBehindGuard(call: NodeOf<"method-call">): boolean {
  const made = linksBefore(call).find((link) => link.kind === "method-call" && !PASSES_ON.test(link.name));
  return !!made && isGuard(made);
}
