// The way into this folder: gives the normal form of a function's body, with the helpers that it calls put in to a
// chosen depth. term.ts says what a normal form is.

import { memoize } from "../../../memo.js";
import { instantiate } from "../../types/call-signature.js";
import { type Callee, scopeIn } from "../../types/callee.js";
import type { Candidate } from "../../types/calls.js";
import { defsOf, subjectOf } from "../../types/impls.js";
import { resolveType, type Scope, type Type, withoutReferences } from "../../types/types.js";
import { isReadFromOutside } from "../helpers.js";
import { bodyOf } from "../tree/body.js";
import type { Code } from "../tree/code.js";
import type { Body, Local } from "../tree/nodes.js";
import { asResult, asStructUpdate, sequence } from "./control-flow.js";
import { destructure, readPattern } from "./read-blocks.js";
import { BodyTooLargeError, readNode } from "./read-expressions.js";
import { contains, type Term, term, UNIT_VALUE, withOrderedLocals } from "./term.js";

export interface NormalForm {
  term: Term;
  /** An `as` was left out. */
  hasCast: boolean;
  /** How many levels of helpers it met. If it was read to that depth, a greater one gives the same. */
  levels: number;
}

/** Shared by a body and the helpers that it calls. */
interface Reading {
  subject: Callee;
  /** The type that it is called on. */
  self: Type;
  /** A call of this function is marked, and not followed. */
  counterpart?: Callee;
  localCount: number;
  /** How many more nodes may be read. */
  budget: number;
  /** Casts are left out of the terms, though one may cut a number short. */
  hasCast: boolean;
  /** The least `depth` that a reader had when it met a helper or a constant. */
  leastDepth: number;
}

/** What is known while one body is read. The `read-*` files share it. */
export interface BodyReader {
  reading: Reading;
  body: Body;
  /** Unlike the tree's own scope, it knows the type that a provided function or a blanket impl is used for. */
  scope: Scope;
  /** What each local stands for. */
  values: Map<Local, Term>;
  /** How many levels of helpers and constants are still followed. */
  depth: number;
}

/** What a call makes of a generic function's parameters, by name. */
export type TypeArguments = readonly [string, Type][];

const MOST_NODES = 10_000;

type Options = Pick<Reading, "self" | "counterpart"> & Pick<BodyReader, "depth">;

/** `undefined` if there is no body, or it has a syntax error, or it is too large. */
export function normalForm(subject: Callee, { self, depth, counterpart }: Options): NormalForm | undefined {
  const { source } = subject;
  if (!source) {
    return undefined;
  }
  const scope = scopeIn(subject, source, self);
  const inputs = [
    ...(subject.receiver ? [{ ...term("input", "self"), type: scope.self }] : []),
    ...source.fact.params.map(({ type }, index) => ({
      ...term("input", String(index)),
      type: withoutReferences(resolveType(type, scope)),
    })),
  ];
  const reading = {
    subject,
    self,
    counterpart,
    localCount: 0,
    budget: MOST_NODES,
    hasCast: false,
    leastDepth: depth + 1,
  };
  try {
    const body = readFunctionBody(subject, inputs, self, { reading, depth });
    const levels = depth - reading.leastDepth + 1;
    return body && { term: withOrderedLocals(body), hasCast: reading.hasCast, levels };
  } catch (error) {
    if (error instanceof BodyTooLargeError) {
      return undefined;
    }
    throw error;
  }
}

function readFunctionBody(
  fn: Callee,
  args: readonly Term[],
  self: Type,
  { reading, depth }: Pick<BodyReader, "reading" | "depth">,
  typeArguments: TypeArguments = [],
): Term | undefined {
  const body = fn.source && bodyOf(fn.source);
  if (!fn.source || body?.params.length !== args.length) {
    return undefined;
  }
  const own = scopeIn(fn, fn.source, self);
  const scope = typeArguments.length
    ? { ...own, bindings: new Map([...(own.bindings ?? []), ...typeArguments]) }
    : own;
  const reader: BodyReader = { reading, body, scope, values: new Map(), depth };
  // A helper that changes state between two statements must see an argument as it was at the call.
  const keepsArguments = fn !== reading.subject && mayMutate(body) && body.value.children.length > 1;
  const lets = body.params.map(({ pattern }, index) => {
    const value = args[index] as Term;
    const isKept = keepsArguments && value.parts.length > 0 && !(fn.receiver && index === 0);
    const bindings: [Local, Term][] | undefined =
      pattern.kind === "binding" ? [[pattern.local, value]] : destructure(pattern, value);
    if (isKept || !bindings) {
      return term("let", "", [readPattern(pattern, reader), value]);
    }
    bindings.forEach(([local, part]) => reader.values.set(local, part));
    return UNIT_VALUE;
  });
  const result = asResult(readNode(body.value, reader));
  return sequence([...lets, fn.receiver === "mut" ? result : asStructUpdate(result)]);
}

/** The body of a helper with these arguments put in, if it can be read. */
export function readHelper(
  target: Candidate,
  args: readonly Term[],
  { reading, depth }: BodyReader,
  typeArguments?: TypeArguments,
): Term | undefined {
  const body = readFunctionBody(
    target.callee,
    args,
    target.self,
    { reading, depth: depth - 1 },
    typeArguments,
  );
  if (!body) {
    return undefined;
  }
  const mayLeaveEarly = contains(body, ({ kind }) => kind === "return" || kind === "try");
  return {
    ...(mayLeaveEarly ? term("helper", "", [body]) : body),
    type: withoutReferences(instantiate(target).output),
  };
}

/** Whether the body may change a value that it has read. */
export const mayMutate = memoize(
  ({ code: { fn }, nodes }: Body): boolean =>
    fn?.receiver?.kind === "mut" ||
    fn?.receiver?.kind === "pointer" ||
    !!fn?.params.some(({ type }) => type.kind === "ref" && type.mutable) ||
    nodes.some(
      (node) =>
        ("isMutable" in node && node.isMutable) || (node.kind === "block" && node.modifier === "unsafe"),
    ),
);

/** To be asked just before the body of a helper or the value of a constant is put in. helpers.ts sets the limits. */
export function mayFollow(helper: Code, { reading, depth, body: { code: caller } }: BodyReader): boolean {
  const isOfOwnType = ({ impl }: Code): boolean =>
    !!impl && defsOf(reading.self).some((def) => def === subjectOf(impl));
  const isOwn = isOfOwnType(helper) && (isOfOwnType(caller) || caller.fn === reading.subject.source?.fact);
  if (!isOwn && !isReadFromOutside(helper)) {
    return false;
  }
  reading.leastDepth = Math.min(reading.leastDepth, depth);
  return depth > 0;
}
