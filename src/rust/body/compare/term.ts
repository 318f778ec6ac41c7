// A function body in a normal form: a tree without the differences that change nothing, such as the names of
// locals, borrows and conversions. Two spellings of one meaning should give equal terms.

import { getOrMake, memoize } from "../../../memo.js";
import type { Type } from "../../types/types.js";

export type TermKind =
  /** `self`, or a parameter by its position. */
  | "input"
  /** A binding of a pattern, by a number. */
  | "local"
  | "number"
  | "boolean"
  | "text"
  | "character"
  /** A constant or function that we did not follow. */
  | "path"
  | "field"
  /** A method's receiver is its first argument. */
  | "call"
  | "operator"
  /** A struct, tuple or array, or a variant as `Enum::Variant`. Named fields are in alphabetical order. */
  | "build"
  /** Its parts, formatted and joined. */
  | "template"
  /** Place, value. */
  | "assign"
  /** Pattern, value. */
  | "let"
  | "sequence"
  /** Condition, consequence, alternative. */
  | "if"
  /** The value, then the arms. */
  | "match"
  /** Pattern, guard, value. */
  | "arm"
  /** The parameters, then the body. */
  | "closure"
  | "return"
  /** The `?` operator. */
  | "try"
  /** The body of a helper that `return` or `?` may leave. */
  | "helper"
  /** A call of the function that this one is compared with. */
  | "counterpart"
  /** A call of the function itself. */
  | "recursion"
  /** Syntax with no normal form, by its node type or its tokens. */
  | "other";

export interface Term {
  kind: TermKind;
  name: string;
  parts: readonly Term[];
  /** The number of terms in it. */
  size: number;
  /** Known for inputs and their fields. It is no part of the term's identity. */
  type?: Type;
}

export function term(kind: TermKind, name = "", parts: readonly Term[] = []): Term {
  return { kind, name, parts, size: parts.reduce((sum, { size }) => sum + size, 1) };
}

export const UNIT_VALUE = term("build", "tuple");
export const TRUE = term("boolean", "true");
export const FALSE = term("boolean", "false");
export const WILDCARD = term("other", "_");

export function is(subject: Term | undefined, kind: TermKind, name?: string): boolean {
  return subject?.kind === kind && (name === undefined || subject.name === name);
}

export function isSelf(subject: Term | undefined): boolean {
  return is(subject, "input", "self");
}

export function partOf({ parts }: Term, index: number): Term {
  return parts.at(index) ?? UNIT_VALUE;
}

export function haveSameHead(a: Term, b: Term): boolean {
  return a.kind === b.kind && a.name === b.name && a.parts.length === b.parts.length;
}

export function areEqual(a: Term, b: Term): boolean {
  return (
    a.size === b.size &&
    haveSameHead(a, b) &&
    a.parts.every((part, index) => areEqual(part, partOf(b, index)))
  );
}

/** Equal for equal terms. */
export const keyOf: (subject: Term) => string = memoize(
  ({ kind, name, parts }: Term) => `${kind}${JSON.stringify(name)}(${parts.map(keyOf).join()})`,
);

export function contains(subject: Term, test: (part: Term) => boolean): boolean {
  return test(subject) || subject.parts.some((part) => contains(part, test));
}

/** The term and every term in it. */
export function termsIn(subject: Term): Term[] {
  const terms: Term[] = [];
  const add = (part: Term): void => {
    terms.push(part);
    part.parts.forEach(add);
  };
  add(subject);
  return terms;
}

/** What a chain of fields starts at. */
export function withoutFields(subject: Term): Term {
  return subject.kind === "field" ? withoutFields(partOf(subject, 0)) : subject;
}

/** Numbers the locals in the order in which they first occur. */
export function withOrderedLocals(subject: Term): Term {
  const numbers = new Map<string, string>();
  const visit = (part: Term): Term => {
    if (part.kind !== "local") {
      return { ...part, parts: part.parts.map(visit) };
    }
    return { ...part, name: getOrMake(numbers, part.name, () => String(numbers.size)) };
  };
  return visit(subject);
}
