// Builds the terms of calls, operators and fields, with one spelling for each meaning. The names here are those of
// the standard library; a function of the workspace is followed instead, and never judged by its name.

import { type Type, UNKNOWN, withoutReferences } from "../../types/types.js";
import { typeOfField } from "../tree/places.js";
import { areEqual, FALSE, is, partOf, term, type Term, TRUE, UNIT_VALUE } from "./term.js";

/** They give the same value in another form. */
const CONVERSIONS = new Set(
  `clone cloned copied to_owned into_owned to_string to_vec to_path_buf into from borrow borrow_mut deref deref_mut
  as_ref as_mut as_deref as_deref_mut as_str as_mut_str as_slice as_mut_slice as_path as_bytes into_boxed_slice
  into_boxed_str iter iter_mut into_iter collect from_iter by_ref`.split(/\s+/),
);

/** The method of each operator's trait. */
export const OPERATOR_METHODS = new Map(
  Object.entries({
    "+": "add",
    "-": "sub",
    "*": "mul",
    "/": "div",
    "%": "rem",
    "&": "bitand",
    "|": "bitor",
    "^": "bitxor",
    "<<": "shl",
    ">>": "shr",
    "==": "eq",
    "!=": "ne",
    "<": "lt",
    "<=": "le",
    ">": "gt",
    ">=": "ge",
    "&&": "and also",
    "||": "or else",
  }),
);
const BINARY_OPERATORS = new Set([...OPERATOR_METHODS.values(), "min", "max", "pow"]);
const SYNONYMS = new Map(Object.entries({ powi: "pow", powf: "pow", index_mut: "index" }));

export const DEFAULT = term("call", "default");

export function isConversion(name: string): boolean {
  return CONVERSIONS.has(name);
}

export function call(written: string, args: readonly Term[]): Term {
  const name = SYNONYMS.get(written) ?? written;
  const [first, second] = args;
  const simpler = first && (second ? binaryCall(name, first, second) : unaryCall(name, first));
  return (args.length <= 2 && simpler) || term("call", name, args);
}

function unaryCall(name: string, value: Term): Term | undefined {
  switch (name) {
    case "not":
      return negated(value);
    case "neg":
      return term("operator", name, [value]);
    case "is_empty":
      return call("eq", [call("len", [value]), term("number", "0")]);
    case "is_none":
      return negated(call("is_some", [value]));
    case "is_err":
      return negated(call("is_ok", [value]));
    case "count":
      return call("len", [value]);
    case "clone":
      return value;
    default:
      return isConversion(name) ? converted(value) : undefined;
  }
}

/** The same value as another type, so that a method call on it no longer reaches the functions of its own. */
export function converted(value: Term): Term {
  return value.type?.kind === "adt" || value.type?.kind === "dyn" ? { ...value, type: UNKNOWN } : value;
}

function binaryCall(name: string, left: Term, right: Term): Term | undefined {
  if (name.endsWith("_assign") && BINARY_OPERATORS.has(name.slice(0, -"_assign".length))) {
    return term("assign", "", [left, call(name.slice(0, -"_assign".length), [left, right])]);
  }
  switch (name) {
    case "ne":
      return negated(call("eq", [left, right]));
    case "gt":
      return call("lt", [right, left]);
    case "ge":
      return call("le", [right, left]);
    case "expect":
      return call("unwrap", [left]);
    case "get":
      return is(right, "number", "0") ? call("first", [left]) : undefined;
    case "index":
      return is(right, "other", "..") && !right.parts.length ? left : undefined;
    case "map":
      return isIdentity(right) ? left : undefined;
    case "unwrap_or_else":
    case "ok_or_else":
      return is(right, "closure") && right.parts.length === 1
        ? call(name.slice(0, -"_else".length), [left, partOf(right, 0)])
        : undefined;
    default:
      return BINARY_OPERATORS.has(name) ? term("operator", name, [left, right]) : undefined;
  }
}

/** Such as `|x| x.clone()` or `Into::into`. */
function isIdentity(fn: Term): boolean {
  if (fn.kind === "path") {
    return isConversion(fn.name);
  }
  return fn.kind === "closure" && fn.parts.length === 2 && areEqual(partOf(fn, 0), partOf(fn, 1));
}

export function negated(value: Term): Term {
  if (value.kind === "boolean") {
    return value.name === "true" ? FALSE : TRUE;
  }
  return is(value, "operator", "not") ? partOf(value, 0) : term("operator", "not", [value]);
}

/** `type` is given where the tree knows it. */
export function field(
  value: Term,
  name: string,
  type = value.type && typeOfField(value.type, "", name),
): Term {
  if (is(value, "build", "tuple") && Number(name) < value.parts.length) {
    return partOf(value, Number(name));
  }
  return { ...term("field", name, [value]), type: type && withoutReferences(type) };
}

/** A struct with the given fields, and the others taken from `base`. */
export function struct(name: string, type: Type | undefined, given: Map<string, Term>, base?: Term): Term {
  const declared =
    type?.kind === "adt" && type.def.fact.kind === "struct" ? type.def.fact.variants[0] : undefined;
  const fields = new Map(given);
  for (const own of (base && declared?.fields) ?? []) {
    fields.set(own.name, given.get(own.name) ?? field(base as Term, own.name));
  }
  const names = [...fields.keys()].sort();
  const values = names.map((own) => fields.get(own) as Term);
  if (base && !declared) {
    return term("other", `${name} { ${names.join()}, .. }`, [...values, base]);
  }
  const origin = values[0]?.parts[0];
  const isCopy =
    origin?.type?.kind === "adt" &&
    origin.type.def.fact.variants[0] === declared &&
    names.every((own, index) => areEqual(values[index] as Term, term("field", own, [origin])));
  return isCopy ? origin : term("build", name, values);
}

/** Joins neighbouring texts, and the parts of templates inside it. */
export function template(pieces: readonly Term[]): Term {
  const parts: Term[] = [];
  for (const piece of pieces.flatMap((part) => (part.kind === "template" ? part.parts : part))) {
    const last = parts.at(-1);
    if (piece.kind === "text" && last?.kind === "text") {
      parts[parts.length - 1] = term("text", last.name + piece.name);
    } else if (!is(piece, "text", "")) {
      parts.push(piece);
    }
  }
  return parts.length > 1 ? term("template", "", parts) : (parts[0] ?? term("text"));
}

const WRAPPING_VARIANTS = new Set([
  "Option::Some",
  "Result::Ok",
  "Cow::Borrowed",
  "Cow::Owned",
  "Poll::Ready",
]);
const WRAPPING_CALLS = new Set(
  "ok ok_or map_err unwrap try_into try_from transpose ready pin boxed into_inner".split(" "),
);

/** The value inside `Ok(..)`, `?`, `.ok()` and the like, which change how a result is passed and not what it is. */
export function unwrapped(value: Term): Term {
  const [inner = value, argument] = value.parts;
  const isWrapper =
    value.kind === "try" ||
    value.kind === "helper" ||
    (value.kind === "build" && WRAPPING_VARIANTS.has(value.name)) ||
    (value.kind === "call" && WRAPPING_CALLS.has(value.name)) ||
    (is(value, "call", "map") && is(argument, "build") && WRAPPING_VARIANTS.has(argument?.name ?? ""));
  if (isWrapper && inner !== value) {
    return unwrapped(inner);
  }
  // `work(); Ok(())`
  if (value.kind === "sequence" && areEqual(unwrapped(partOf(value, -1)), UNIT_VALUE)) {
    return value.parts.length === 2 ? unwrapped(inner) : term("sequence", "", value.parts.slice(0, -1));
  }
  return value;
}
