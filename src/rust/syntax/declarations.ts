// Reads the facts of single declarations from their syntax nodes: functions, types, constants and imports.
// Facts are plain data with spans, so that they can be cached and the tree dropped.

import { readAttributes } from "./attributes.js";
import type {
  ConstantFact,
  FieldFact,
  FunctionFact,
  ImportFact,
  ItemFact,
  NamedFact,
  Receiver,
  ReceiverKind,
  TypeFact,
  TypeRef,
  VariantFact,
} from "./facts.js";
import type { SyntaxNode } from "./node.js";
import { oneLine, withoutRawPrefix } from "./tokens.js";
import { plainName } from "./type-refs.js";
import { parametersOf, readGenerics, readPath, readType } from "./types.js";

export function readVisibility(node: SyntaxNode | undefined): string {
  const text = node?.text ?? "";
  return text.length > 3 ? oneLine(text, { start: 0, end: text.length }).replace("pub (", "pub(") : text;
}

export function named(node: SyntaxNode, item: ItemFact): NamedFact {
  const name = node.child("name") ?? node;
  return Object.assign(item, { name: withoutRawPrefix(name.text), nameSpan: name.span });
}

/** Spelled out, as functions are most of the facts and merging objects is slow. */
export function readFunction(node: SyntaxNode, item: ItemFact, damaged: boolean): FunctionFact {
  const name = node.child("name") ?? node;
  const modifiers = node.childOfType("function_modifiers")?.text ?? "";
  const params = parametersOf(node);
  const receiver = params[0] && readReceiver(params[0]);
  const output = node.child("return_type");
  return {
    start: item.start,
    end: item.end,
    leadStart: item.leadStart,
    visibility: item.visibility,
    attributes: item.attributes,
    cfg: item.cfg,
    name: withoutRawPrefix(name.text),
    nameSpan: name.span,
    isAsync: modifiers.includes("async"),
    isUnsafe: modifiers.includes("unsafe"),
    generics: readGenerics(node),
    receiver,
    params: (receiver ? params.slice(1) : params).map(readParameter),
    output: output && readType(output),
    outputSpan: output?.span,
    body: node.child("body")?.span,
    damaged,
  };
}

function readParameter(param: SyntaxNode): FunctionFact["params"][number] {
  return { pattern: param.child("pattern")?.text ?? "_", type: readType(param.child("type") ?? param) };
}

function readReceiver(param: SyntaxNode): Receiver | undefined {
  const { text, start, end } = param;
  if (param.type === "self_parameter") {
    const mutable = /(?<!')\bmut\b/.test(text);
    if (text.startsWith("&")) {
      return { kind: mutable ? "mut" : "ref", mutableBinding: false, start, end };
    }
    return { kind: "value", mutableBinding: mutable, start, end };
  }
  if (param.child("pattern")?.text !== "self") {
    return undefined;
  }
  const type = readType(param.child("type"));
  const isSelf = plainName(type.kind === "ref" ? type.inner : type) === "Self";
  return {
    kind: isSelf ? receiverKindOf(type) : "pointer",
    mutableBinding: text.startsWith("mut"),
    start,
    end,
  };
}

function receiverKindOf(selfType: TypeRef): ReceiverKind {
  if (selfType.kind !== "ref") {
    return "value";
  }
  return selfType.mutable ? "mut" : "ref";
}

export function readConstant(node: SyntaxNode, item: ItemFact): ConstantFact {
  return Object.assign(named(node, item), {
    type: readType(node.child("type")),
    value: node.child("value")?.span,
  });
}

const TYPE_KINDS: Record<string, TypeFact["kind"] | undefined> = { enum_item: "enum", union_item: "union" };

export function readTypeDeclaration(node: SyntaxNode, item: ItemFact): TypeFact {
  const kind = TYPE_KINDS[node.type] ?? "struct";
  const variants =
    kind === "enum"
      ? (node.child("body")?.children.filter(({ type }) => type === "enum_variant") ?? [])
      : [node];
  return Object.assign(named(node, item), {
    kind,
    generics: readGenerics(node),
    variants: variants.map(readVariant),
  });
}

function readVariant(node: SyntaxNode): VariantFact {
  const body = node.child("body");
  const fields: FieldFact[] = [];
  let markers: SyntaxNode[] = [];
  for (const child of body?.children ?? []) {
    if (child.type === "attribute_item" || child.type === "visibility_modifier") {
      markers.push(child);
      continue;
    }
    const isNamed = child.type === "field_declaration";
    const type = (isNamed && child.child("type")) || child;
    fields.push({
      name: isNamed ? withoutRawPrefix(child.child("name")?.text ?? "") : String(fields.length),
      visibility: readVisibility((isNamed ? child.children : markers).find(isVisibility)),
      type: readType(type),
      typeSpan: type.span,
      cfg: readAttributes(markers.filter((marker) => !isVisibility(marker))).cfg,
    });
    markers = [];
  }
  const shapeOfFields = body?.type === "field_declaration_list" ? "named" : "tuple";
  const shape = body ? shapeOfFields : "unit";
  return { name: withoutRawPrefix(node.child("name")?.text ?? ""), shape, fields };
}

function isVisibility(node: SyntaxNode): boolean {
  return node.type === "visibility_modifier";
}

export function readImports(node: SyntaxNode, item: ItemFact): ImportFact[] {
  if (node.type === "extern_crate_declaration") {
    const name = node.child("name")?.text ?? "";
    return [
      { ...item, path: name === "self" ? ["crate"] : ["", name], name: node.child("alias")?.text ?? name },
    ];
  }
  const { start, end, leadStart, visibility, attributes, cfg } = item;
  return flattenUse(node.child("argument"), []).map(({ path, name }) => ({
    start,
    end,
    leadStart,
    visibility,
    attributes,
    cfg,
    path,
    name,
  }));
}

function flattenUse(node: SyntaxNode | undefined, prefix: string[]): Pick<ImportFact, "path" | "name">[] {
  const joined = (tail: SyntaxNode | undefined): string[] => {
    const path = [...prefix, ...((tail && readPath(tail)) ?? [])];
    return path.length > 1 && path.at(-1) === "self" ? path.slice(0, -1) : path;
  };
  switch (node?.type) {
    case undefined:
      return [];
    case "use_list":
      return node.children.flatMap((child) => flattenUse(child, prefix));
    case "scoped_use_list":
      return flattenUse(node.child("list"), node.child("path") ? joined(node.child("path")) : [""]);
    case "use_wildcard":
      return [{ path: joined(node.children[0]), name: "*" }];
    case "use_as_clause":
      return [{ path: joined(node.child("path")), name: withoutRawPrefix(node.child("alias")?.text ?? "_") }];
    default: {
      const path = joined(node);
      return [{ path, name: path.at(-1) ?? "_" }];
    }
  }
}
