// Reads types, bounds and generics as they are written. Nothing is resolved here, since the facts of a file must
// depend on its text alone.

import { NONE } from "../../collections.js";
import type { Bound, GenericParam, Generics, PathRef, TypeRef } from "./facts.js";
import type { SyntaxNode } from "./node.js";
import { withoutRawPrefix } from "./tokens.js";
import { pathRef } from "./type-refs.js";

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
      return { kind: "pointer", args: [readType(node.child("type"))] };
    case "array_type":
      return { kind: node.child("length") ? "array" : "slice", args: [readType(node.child("element"))] };
    case "unit_type":
      return { kind: "tuple", args: [] };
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
      return { kind: node.type === "dynamic_type" ? "dyn" : "impl", traits: readBounds(node.child("trait")) };
    case "bounded_type":
      return { kind: node.text.startsWith("impl") ? "impl" : "dyn", traits: readBounds(node) };
    case "bracketed_type":
      return readType(node.children[0]);
    case "qualified_type":
    case "higher_ranked_trait_bound":
      return readType(node.child("type"));
    default:
      return { kind: "other", text: node?.text ?? "" };
  }
}

function readScopedType(node: SyntaxNode): TypeRef {
  const segments = readPath(node);
  if (segments) {
    return pathRef(...segments);
  }
  return { kind: "projection", base: readType(node.child("path")), name: node.child("name")?.text ?? "" };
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

const NO_TYPE_ARGUMENTS = new Set(["lifetime", "type_binding", "trait_bounds"]);

function withArguments(type: TypeRef, list: SyntaxNode | undefined): TypeRef {
  if (type.kind !== "path") {
    return type;
  }
  const children = list?.children ?? NONE;
  const isType = (argument: SyntaxNode): boolean => !NO_TYPE_ARGUMENTS.has(argument.type);
  if (children.every(isType) && !type.args.length) {
    type.args = children.map(readType);
    return type;
  }
  const ofType = (wanted: string): SyntaxNode[] => children.filter((argument) => argument.type === wanted);
  type.args = type.args.concat(children.filter(isType).map(readType));
  type.lifetimes = type.lifetimes.concat(ofType("lifetime").map(({ text }) => text));
  type.constraints = type.constraints.concat(
    ofType("type_binding").map((binding) => readType(binding.child("type"))),
  );
  return type;
}

export function parametersOf(node: SyntaxNode): SyntaxNode[] {
  return node.child("parameters")?.children.filter(({ type }) => type !== "attribute_item") ?? [];
}

function readFunctionType(node: SyntaxNode): TypeRef {
  const inputs = parametersOf(node).map((param) => param.child("type") ?? param);
  const output = node.child("return_type");
  const args = [...inputs, ...(output ? [output] : [])].map((type) => readType(type));
  const trait = node.child("trait");
  const path = trait && readType(trait);
  return path?.kind === "path" ? { ...path, constraints: args } : { kind: "fn", args };
}

export function readBounds(node: SyntaxNode | undefined): PathRef[] {
  if (!node) {
    return [];
  }
  if (node.type === "trait_bounds" || node.type === "bounded_type") {
    return node.children.flatMap(readBounds);
  }
  const type = readType(node);
  if (type.kind === "dyn" || type.kind === "impl") {
    return type.traits;
  }
  return type.kind === "path" ? [type] : [];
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
    const declarationEnd = (ownBounds ?? param.child("type") ?? name).end;
    const fallback = param.child("default_type");
    const { start, end } = param;
    params.push({
      kind,
      name: name.text,
      declarationEnd,
      default: fallback && readType(fallback),
      start,
      end,
    });
    if (ownBounds) {
      bounds.push({ subject: pathRef(name.text), traits: readBounds(ownBounds) });
    }
  }
  for (const predicate of whereClause?.children ?? NONE) {
    bounds.push({
      subject: readType(predicate.child("left")),
      traits: readBounds(predicate.child("bounds")),
    });
  }
  return whereClause ? { params, bounds, whereClause: whereClause.span } : { params, bounds };
}
