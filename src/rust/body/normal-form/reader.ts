// What is known while one function body is read into its normal form: the names in scope, and how far helpers are
// still followed. The `read-*` files share it, and call each other through it.

import type { SyntaxNode } from "../../syntax/node.js";
import type { Token } from "../../syntax/tokens.js";
import type { Callee } from "../../types/callee.js";
import type { Scope } from "../../types/types.js";
import type { Term } from "./term.js";

/** Shared by a body and the helpers that it calls. */
export interface Reading {
  subject: Callee;
  /** A call of this function is marked, and not followed. */
  counterpart?: Callee;
  localCount: number;
  /** How many more syntax nodes may be read. */
  budget: number;
  /** Casts are left out of the terms, though one may cut a number short. */
  hasCast: boolean;
  /** The least `depth` that a reader had when it met a helper or a constant. */
  leastDepth: number;
}

export interface BodyReader {
  reading: Reading;
  /** The function whose text is being read. */
  fn: Callee;
  scope: Scope;
  tokens: readonly Token[];
  names: ReadonlyMap<string, Term>;
  /** How many levels of helpers and constants are still followed. */
  depth: number;
  read: (node: SyntaxNode | undefined, reader: BodyReader) => Term;
  /** The body of a helper with these arguments put in, if it can be read. */
  follow: (
    callee: Callee,
    args: readonly Term[],
    self: Scope["self"],
    reader: BodyReader,
  ) => Term | undefined;
}

/** Whether the function may change a value that it has read. */
export function mayMutate({ fn, tokens }: Pick<BodyReader, "fn" | "tokens">): boolean {
  const { receiver, params = [] } = fn.source?.fact ?? {};
  return (
    receiver?.kind === "mut" ||
    receiver?.kind === "pointer" ||
    receiver?.mutableBinding === true ||
    params.some(({ type }) => type.kind === "ref" && type.mutable) ||
    tokens.some(({ text }) => text === "mut" || text === "unsafe")
  );
}

/** To be asked just before a helper or a constant is put in. */
export function mayGoDeeper({ reading, depth }: BodyReader): boolean {
  reading.leastDepth = Math.min(reading.leastDepth, depth);
  return depth > 0;
}
