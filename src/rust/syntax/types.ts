// Reads types, bounds and generics as they are written. Nothing is resolved here, since the facts of a file must
// depend on its text alone.

import { NONE } from "../../collections.js";
import type { Bound, Bounds, Constraint, GenericParam, Generics, PathRef, TypeRef } from "./facts.js";
import type { SyntaxNode } from "./node.js";
import { readQualifiers } from "./qualifiers.js";
import { closingIndex, tokenize, withoutRawPrefix } from "./tokens.js";
import { NO_BOUNDS, pathRef, UNIT_REF } from "./type-refs.js";

export function readType(node: SyntaxNode | undefined): TypeRef {
  switch (node?.type) {
    case "type_identifier":
    case "primitive_type":
    case "identifier":
      return pathRef(withoutRawPrefix(node.text));
    case "scoped_type_identifier":
    case "scoped_identifier":
      return readScopedType(node);
    case "generic_type":
    case "generic_type_with_turbofish":
      return withArguments(readType(node.child("type")), node.child("type_arguments"));
    case "reference_type":
      return {
        kind: "ref",
        mutable: node.childOfType("mutable_specifier") !== undefined,
        lifetime: node.childOfType("lifetime")?.text,
        inner: readType(node.child("type")),
      };
    case "pointer_type":
      return {
        kind: "pointer",
        mutable: node.childOfType("mutable_specifier") !== undefined,
        args: [readType(node.child("type"))],
      };
    case "array_type": {
      const args = [readType(node.child("element"))];
      const length = node.child("length");
      return length ? { kind: "array", args, length: constantRef(length.text) } : { kind: "slice", args };
    }
    case "unit_type":
    case "tuple_type":
      if (node.children.length === 1 && !/,\s*\)$/.test(node.text)) {
        return readType(node.children[0]);
      }
      return { kind: "tuple", args: node.children.map(readType) };
    case "never_type":
      return { kind: "never", args: [] };
    case "function_type":
      return readFunctionType(node);
    case "dynamic_type":
    case "abstract_type":
    case "bounded_type":
      return { kind: /^impl\b/.test(node.text) ? "impl" : "dyn", ...readBounds(node) };
    case "bracketed_type":
      return readType(node.children[0]);
    case "qualified_type":
      return readType(node.child("type"));
    case "higher_ranked_trait_bound":
      return withBinder(readType(node.child("type")), node.child("type_parameters"));
    default:
      return node && /^(constant|block)$|_literal$/.test(node.type)
        ? constantRef(node.text)
        : { kind: "other", text: node?.text ?? "" };
  }
}

/** A name alone is a path, as it is among type arguments, where only its meaning tells it from a type. */
export function constantRef(text: string): TypeRef {
  let tokens = tokenize(text);
  if (tokens[0]?.text === "{" && closingIndex(tokens, 0) === tokens.length - 1) {
    tokens = tokens.slice(1, -1);
  }
  const words = tokens.map((token) => token.text);
  const isPath =
    tokens.length % 2 === 1 &&
    tokens.every(({ kind, text: word }, at) => (at % 2 ? word === "::" : kind === "word")) &&
    !/^(true|false|_)$/.test(words[0] ?? "");
  return isPath
    ? pathRef(...words.filter((word) => word !== "::").map(withoutRawPrefix))
    : { kind: "const", text: words.join(" ") };
}

function readScopedType(node: SyntaxNode): TypeRef {
  const segments = readPath(node);
  if (segments) {
    return pathRef(...segments);
  }
  const base = node.child("path");
  const trait = base?.childOfType("qualified_type")?.child("alias");
  return {
    kind: "projection",
    base: readType(base),
    trait: trait && readBounds(trait).traits[0],
    member: pathRef(withoutRawPrefix(node.child("name")?.text ?? "")),
  };
}

const SEGMENTS = new Set([
  "identifier",
  "type_identifier",
  "field_identifier",
  "shorthand_field_identifier",
  "primitive_type",
  "self",
  "super",
  "crate",
]);

/** The segments of a path without generic arguments or `<T as Trait>`. A leading `::` is an empty segment. */
export function readPath(node: SyntaxNode): string[] | undefined {
  if (!node.type.startsWith("scoped")) {
    return SEGMENTS.has(node.type) ? [withoutRawPrefix(node.text)] : undefined;
  }
  const prefix = node.child("path");
  const segments = prefix ? readPath(prefix) : [""];
  segments?.push(withoutRawPrefix(node.child("name")?.text ?? ""));
  return segments;
}

function withArguments(type: TypeRef, list: SyntaxNode | undefined): TypeRef {
  const path = type.kind === "projection" ? type.member : type;
  if (path.kind !== "path") {
    return type;
  }
  const args: TypeRef[] = [];
  for (const argument of list?.children ?? NONE) {
    if (argument.type === "lifetime") {
      path.lifetimes = [...path.lifetimes, argument.text];
    } else if (argument.type === "type_binding") {
      const member = withArguments(readType(argument.child("name")), argument.child("type_arguments"));
      constrain(path, member, { type: readType(argument.child("type")) });
    } else if (argument.type === "trait_bounds") {
      constrain(path, args.pop(), { bounds: readBounds(argument) });
    } else {
      args.push(readType(argument));
    }
  }
  path.args = args;
  return type;
}

function constrain(path: PathRef, member: TypeRef | undefined, to: Omit<Constraint, "member">): void {
  if (member?.kind === "path") {
    path.constraints = [...path.constraints, { member, ...to }];
  }
}

function lifetimesIn(binder: SyntaxNode): string[] {
  return binder.children.flatMap((child) =>
    child.type.startsWith("lifetime") ? (child.child("name") ?? child).text : [],
  );
}

function withBinder(type: TypeRef, binder: SyntaxNode | undefined): TypeRef {
  const bound = type.kind === "dyn" ? type.traits[0] : type;
  if (binder && (bound?.kind === "path" || bound?.kind === "fn")) {
    bound.binder = lifetimesIn(binder);
  }
  return type;
}

export function isVariadic({ type }: SyntaxNode): boolean {
  return type === "variadic_parameter";
}

function readFunctionType(node: SyntaxNode): TypeRef {
  const params = node.child("parameters")?.children.filter(({ type }) => type !== "attribute_item") ?? [];
  const inputs = params
    .filter((param) => !isVariadic(param))
    .map((param) => readType(param.type === "parameter" ? param.child("type") : param));
  const result = node.child("return_type");
  const output = result ? readType(result) : UNIT_REF;
  const binder = node.childOfType("for_lifetimes");
  const path = readType(node.child("trait"));
  if (path.kind === "path") {
    const constraints = [{ member: pathRef("Output"), type: output }];
    return withBinder({ ...path, args: [{ kind: "tuple", args: inputs }], constraints }, binder);
  }
  const { isUnsafe, abi } = readQualifiers(node.childOfType("function_modifiers")?.text ?? "");
  const args = [...inputs, output];
  return withBinder({ kind: "fn", args, isUnsafe, isVariadic: params.some(isVariadic), abi }, binder);
}

export function readBounds(node: SyntaxNode | undefined): Bounds {
  if (!node) {
    return NO_BOUNDS;
  }
  const bounds: Bounds = { traits: [], lifetimes: NONE, relaxed: NONE };
  addBounds(node, bounds);
  return bounds;
}

const BOUND_LISTS = new Set(["trait_bounds", "bounded_type", "dynamic_type", "abstract_type", "tuple_type"]);

/** Lifetimes and `use<..>` go by their text, as the grammar may have been shown a name in their place. */
function addBounds(node: SyntaxNode, bounds: Bounds): void {
  if (BOUND_LISTS.has(node.type) || node.type === "higher_ranked_trait_bound") {
    const first = bounds.traits.length;
    const binder = node.childOfType("type_parameters");
    node.children.forEach((child) => child !== binder && addBounds(child, bounds));
    if (bounds.traits[first]) {
      withBinder(bounds.traits[first], binder);
    }
  } else if (node.type === "removed_trait_bound") {
    // The grammar takes `?Sized + Send` for `?(Sized + Send)`.
    const first = bounds.traits.length;
    node.children.forEach((child) => addBounds(child, bounds));
    bounds.relaxed = [...bounds.relaxed, ...bounds.traits.splice(first, 1)];
  } else if (node.text.startsWith("'")) {
    bounds.lifetimes = [...bounds.lifetimes, node.text];
  } else if (/^use\b/.test(node.text)) {
    const names = tokenize(node.text).filter(({ kind }) => kind !== "punctuation");
    bounds.captures = names.slice(1).map(({ text }) => text);
  } else {
    const type = readType(node);
    if (type.kind === "path") {
      bounds.traits.push(type);
    }
  }
}

const PARAM_KINDS: Record<string, GenericParam["kind"] | undefined> = {
  type_parameter: "type",
  lifetime_parameter: "lifetime",
  const_parameter: "const",
};

const NO_GENERICS: Generics = { params: NONE, bounds: NONE };

export function readGenerics(item: SyntaxNode): Generics {
  const list = item.child("type_parameters");
  const whereClause = item.childOfType("where_clause");
  if (!list && !whereClause) {
    return NO_GENERICS;
  }
  const params: GenericParam[] = [];
  const bounds: Bound[] = [];
  for (const param of list?.children ?? NONE) {
    const kind = PARAM_KINDS[param.type];
    const name = param.child("name");
    const ownBounds = param.child("bounds");
    if (!kind || !name) {
      continue;
    }
    const type = param.child("type");
    const fallback = param.child("default_type") ?? param.child("value");
    const { start, end } = param;
    const ownName = withoutRawPrefix(name.text);
    params.push({
      kind,
      name: ownName,
      declarationEnd: (ownBounds ?? type ?? name).end,
      type: type && readType(type),
      default: fallback && readType(fallback),
      start,
      end,
    });
    if (ownBounds) {
      bounds.push({ subject: pathRef(ownName), ...readBounds(ownBounds) });
    }
  }
  for (const predicate of whereClause?.children ?? NONE) {
    bounds.push(readPredicate(predicate));
  }
  const predicates = whereClause?.children.map(({ span }) => span) ?? [];
  return { params, bounds, whereClause: whereClause && { ...whereClause.span, predicates } };
}

function readPredicate(predicate: SyntaxNode): Bound {
  const left = predicate.child("left");
  const binder = left?.type === "higher_ranked_trait_bound" ? left.child("type_parameters") : undefined;
  return {
    subject: left?.type === "lifetime" ? pathRef(left.text) : readType(binder ? left?.child("type") : left),
    binder: binder && lifetimesIn(binder),
    ...readBounds(predicate.child("bounds")),
  };
}
