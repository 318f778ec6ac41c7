// What is known while one body is read into its normal form. The `read-*` files share it.

import { memoize } from "../../../memo.js";
import type { Callee } from "../../types/callee.js";
import { defsOf, subjectOf } from "../../types/impls.js";
import type { Scope, Type } from "../../types/types.js";
import { isReadFromOutside } from "../helpers.js";
import type { Code } from "../tree/code.js";
import type { Body, Local } from "../tree/nodes.js";
import { type Term, term } from "./term.js";

/** Shared by a body and the helpers that it calls. */
export interface Reading {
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

export function newLocal({ reading }: Pick<BodyReader, "reading">): Term {
  return term("local", String(reading.localCount++));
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
