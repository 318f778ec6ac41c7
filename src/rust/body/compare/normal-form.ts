// The way into this folder: gives the normal form of a function's body, with the helpers that it calls put in to a
// chosen depth. term.ts says what a normal form is.

import { instantiate } from "../../types/call-signature.js";
import { type Callee, scopeIn } from "../../types/callee.js";
import type { Candidate } from "../../types/calls.js";
import { resolveType, type Type, withoutReferences } from "../../types/types.js";
import { bodyOf } from "../tree/body.js";
import type { Local } from "../tree/nodes.js";
import { asResult, asStructUpdate, sequence } from "./control-flow.js";
import { destructure, readPattern } from "./read-blocks.js";
import { BodyTooLargeError, readNode } from "./read-expressions.js";
import { type BodyReader, mayMutate } from "./reader.js";
import { contains, type Term, term, UNIT_VALUE, withOrderedLocals } from "./term.js";

export interface NormalForm {
  term: Term;
  /** An `as` was left out. */
  hasCast: boolean;
  /** How many levels of helpers it met. If it was read to that depth, a greater one gives the same. */
  levels: number;
}

const MOST_NODES = 10_000;

interface Options {
  /** The type that the function is called on. */
  self: Type;
  depth: number;
  /** Calls of this function are marked. */
  counterpart?: Callee;
}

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
): Term | undefined {
  const body = fn.source && bodyOf(fn.source);
  if (!fn.source || body?.params.length !== args.length) {
    return undefined;
  }
  const reader: BodyReader = { reading, body, scope: scopeIn(fn, fn.source, self), values: new Map(), depth };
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
): Term | undefined {
  const body = readFunctionBody(target.callee, args, target.self, { reading, depth: depth - 1 });
  if (!body) {
    return undefined;
  }
  const mayLeaveEarly = contains(body, ({ kind }) => kind === "return" || kind === "try");
  return {
    ...(mayLeaveEarly ? term("helper", "", [body]) : body),
    type: withoutReferences(instantiate(target).output),
  };
}
