// The way into this folder: gives the normal form of a function's body, with the helpers that it calls put in to a
// chosen depth. term.ts says what a normal form is.

import { memoize } from "../../../memo.js";
import type { Declared } from "../../load/module.js";
import type { FunctionFact } from "../../syntax/facts.js";
import { tokenize } from "../../syntax/tokens.js";
import { type Callee, scopeIn } from "../../types/callee.js";
import { resolveType, type Type } from "../../types/types.js";
import { bodyTokens } from "../body-tokens.js";
import { parseBody } from "../parse.js";
import { asResult, asStructUpdate, sequence } from "./control-flow.js";
import { field, withoutReferences } from "./expressions.js";
import { BodyTooLargeError, readExpression } from "./read-expressions.js";
import { newLocal } from "./read-patterns.js";
import { type BodyReader, mayMutate, type Reading } from "./reader.js";
import { contains, type Term, term, withOrderedLocals } from "./term.js";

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
    counterpart,
    localCount: 0,
    budget: MOST_NODES,
    hasCast: false,
    leastDepth: depth + 1,
  };
  try {
    const body = readFunction(subject, inputs, self, { reading, depth });
    const levels = depth - reading.leastDepth + 1;
    return body && { term: withOrderedLocals(body), hasCast: reading.hasCast, levels };
  } catch (error) {
    if (error instanceof BodyTooLargeError) {
      return undefined;
    }
    throw error;
  }
}

const parsedIn = memoize((fact: FunctionFact) =>
  memoize((module: Declared<FunctionFact>["module"]) => {
    const tree = fact.body && !fact.damaged ? parseBody(module.file, fact.body) : undefined;
    return tree && { tree, tokens: bodyTokens({ fact, module }) };
  }),
);

function readFunction(
  fn: Callee,
  args: readonly Term[],
  self: Type | undefined,
  { reading, depth }: { reading: Reading; depth: number },
): Term | undefined {
  const { source } = fn;
  const parsed = source && parsedIn(source.fact)(source.module);
  const patterns = [
    ...(fn.receiver ? ["self"] : []),
    ...(source?.fact.params.map(({ pattern }) => pattern) ?? []),
  ];
  if (!parsed || patterns.length !== args.length) {
    return undefined;
  }
  const { tree, tokens } = parsed;
  const names = new Map<string, Term>();
  const lets: Term[] = [];
  // A helper that changes state between two statements must see an argument as it was at the call.
  const keepsArguments = fn !== reading.subject && mayMutate({ fn, tokens }) && tree.children.length > 1;
  for (const [index, pattern] of patterns.entries()) {
    let value = args[index] as Term;
    if (keepsArguments && pattern !== "self" && value.parts.length) {
      const local = newLocal({ reading });
      lets.push(term("let", "", [local, value]));
      value = local;
    }
    bindParameter(pattern, value, names);
  }
  // The body's own `use` lines count too.
  const scope = { ...scopeIn(fn, source, self), module: source.module.scopeAt(tree.start) };
  const reader: BodyReader = { reading, fn, scope, tokens, names, depth, read: readExpression, follow };
  const body = asResult(readExpression(tree, reader));
  return sequence([...lets, fn.receiver === "mut" ? body : asStructUpdate(body)]);
}

function bindParameter(pattern: string, value: Term, names: Map<string, Term>): void {
  const tokens = tokenize(pattern).filter(({ text }) => !["mut", "ref", "&"].includes(text));
  const [only, ...others] = tokens;
  if (only && !others.length) {
    names.set(only.text, value);
    return;
  }
  // A name in a larger pattern is known by that pattern and its place in it.
  for (const [index, { kind, text }] of tokens.entries()) {
    if (kind === "word" && !["(", "{", "::"].includes(tokens[index + 1]?.text ?? "")) {
      names.set(text, term("other", "part of a parameter", [field(value, String(index))]));
    }
  }
}

const follow: BodyReader["follow"] = (callee, args, self, { reading, depth }) => {
  const { source } = callee;
  const body = readFunction(callee, args, self, { reading, depth: depth - 1 });
  if (!source || !body) {
    return undefined;
  }
  const mayLeaveEarly = contains(body, ({ kind }) => kind === "return" || kind === "try");
  const { output } = source.fact;
  const type = output && withoutReferences(resolveType(output, scopeIn(callee, source, self)));
  return { ...(mayLeaveEarly ? term("helper", "", [body]) : body), type };
};
