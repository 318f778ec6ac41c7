// Runs a term of arithmetic, comparisons, texts and assignments on chosen inputs. One input on which two bodies give
// different results is proof that they differ, however each is spelled.

import { keyOf, partOf, UNIT_VALUE, areEqual, type Term } from "./term.js";

export type Value = number | boolean | string;

/** The term does something that we cannot run, such as arithmetic on a text. */
export class CannotEvaluateError extends Error {}

export interface Machine {
  /** The values of inputs, fields, locals and calls, by `keyOf`. Assignments change it. */
  values: Map<string, Value>;
  division: "integer" | "exact";
  /** Some step had no value, such as a division by zero, so the result says nothing. */
  isUndefined: boolean;
}

const EVALUATED = new Set("number boolean text operator template if sequence assign let".split(" "));

/** `NaN` where the result depends on whether the type has a sign. */
const subtract = (a: number, b: number): number => (a < b ? NaN : a - b);

/** Methods of numbers, as they act on small values. They may differ from their operators at the limits of a type. */
const METHODS = new Map<string, (...args: number[]) => number>([
  ...["saturating", "wrapping"].flatMap((mode): [string, (a: number, b: number) => number][] => [
    [`${mode}_add`, (a, b) => a + b],
    [`${mode}_sub`, subtract],
    [`${mode}_mul`, (a, b) => a * b],
  ]),
  ["abs_diff", (a, b) => Math.abs(a - b)],
  ["div_ceil", (a, b) => Math.ceil(a / b)],
  ["rem_euclid", (a, b) => ((a % b) + b) % b],
  ["clamp", (a, low, high) => (low > high ? NaN : Math.min(Math.max(a, low), high))],
  ...(["abs", "sqrt", "floor", "ceil", "round"] as const).map(
    (name) => [name, (a: number) => Math[name](a)] as const,
  ),
]);

/** Any other term is an unknown, whose value the machine must hold. */
export function isEvaluated(subject: Term): boolean {
  const isMethod = subject.kind === "call" && METHODS.get(subject.name)?.length === subject.parts.length;
  return isMethod || EVALUATED.has(subject.kind) || areEqual(subject, UNIT_VALUE);
}

export function evaluate(subject: Term, machine: Machine): Value {
  const part = (index: number): Value => {
    const value = evaluate(partOf(subject, index), machine);
    machine.isUndefined ||= typeof value === "number" && !Number.isFinite(value);
    return value;
  };
  switch (subject.kind) {
    case "number":
      return Number(subject.name);
    case "boolean":
      return subject.name === "true";
    case "text":
      return subject.name;
    case "template":
      return subject.parts.map((_, index) => String(part(index))).join("");
    case "if":
      return asBoolean(part(0)) ? part(1) : part(2);
    case "sequence":
      return subject.parts.map((_, index) => part(index)).at(-1) ?? "";
    case "assign":
    case "let":
      machine.values.set(keyOf(partOf(subject, 0)), part(1));
      return "";
    case "operator":
      return subject.parts.length === 1
        ? unary(subject.name, part(0))
        : binary(subject.name, part(0), part(1), machine);
    default: {
      const method = isEvaluated(subject) ? METHODS.get(subject.name) : undefined;
      if (method) {
        return method(...subject.parts.map((_, index) => asNumber(part(index))));
      }
      return machine.values.get(keyOf(subject)) ?? "";
    }
  }
}

function asBoolean(value: Value): boolean {
  if (typeof value !== "boolean") {
    throw new CannotEvaluateError();
  }
  return value;
}

function asNumber(value: Value): number {
  if (typeof value !== "number") {
    throw new CannotEvaluateError();
  }
  return value;
}

function unary(name: string, value: Value): Value {
  return name === "not" ? !asBoolean(value) : -asNumber(value);
}

const LOGIC: Record<string, (a: boolean, b: boolean) => boolean> = {
  "and also": (a, b) => a && b,
  "or else": (a, b) => a || b,
  bitand: (a, b) => a && b,
  bitor: (a, b) => a || b,
  bitxor: (a, b) => a !== b,
};

export const BITWISE: Record<string, (a: bigint, b: bigint) => bigint> = {
  bitand: (a, b) => a & b,
  bitor: (a, b) => a | b,
  bitxor: (a, b) => a ^ b,
  shl: (a, b) => a << b,
  shr: (a, b) => a >> b,
};

const ARITHMETIC: Record<string, (a: number, b: number) => Value> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  rem: (a, b) => a % b,
  pow: (a, b) => a ** b,
  min: Math.min,
  max: Math.max,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
};

const WIDEST_INTEGER = 128;

function binary(name: string, left: Value, right: Value, { division }: Machine): Value {
  if (name === "eq") {
    return String(left) === String(right);
  }
  if (name === "add" && (typeof left === "string" || typeof right === "string")) {
    return String(left) + String(right);
  }
  const [logic, bitwise, arithmetic] = [LOGIC[name], BITWISE[name], ARITHMETIC[name]];
  if (logic && typeof left === "boolean") {
    return logic(left, asBoolean(right));
  }
  const [a, b] = [asNumber(left), asNumber(right)];
  if (bitwise) {
    const overflows = (name === "shl" || name === "shr") && (b < 0 || b >= WIDEST_INTEGER);
    return Number.isSafeInteger(a) && Number.isSafeInteger(b) && !overflows
      ? Number(bitwise(BigInt(a), BigInt(b)))
      : NaN;
  }
  if (!arithmetic) {
    throw new CannotEvaluateError();
  }
  return name === "div" && division === "integer" ? Math.trunc(a / b) : arithmetic(a, b);
}
