// Reads the facts of single declarations from their syntax nodes: functions, types, constants and imports.
// Facts are plain data with spans, so that they can be cached and the tree dropped.

import { NONE } from "../../collections.js";
import { NO_ATTRIBUTES, readAttributes } from "./attributes.js";
import type {
  ConstantFact,
  FieldFact,
  FunctionFact,
  ImportFact,
  ItemFact,
  NamedFact,
  Parameter,
  Receiver,
  ReceiverKind,
  TypeFact,
  TypeRef,
  VariantFact,
} from "./facts.js";
import { forEachItem, hasError, type ReadContext } from "./items.js";
import type { SyntaxNode } from "./node.js";
import { type Qualifiers, readQualifiers } from "./qualifiers.js";
import { oneLine, tokenize, withoutRawPrefix } from "./tokens.js";
import { pathRef, plainName } from "./type-refs.js";
import { isVariadic, readGenerics, readPath, readType } from "./types.js";

export function readVisibility(node: SyntaxNode | undefined): string {
  const text = node?.text ?? "";
  return text.length > 3 ? oneLine(text, { start: 0, end: text.length }).replace("pub (", "pub(") : text;
}

/** Facts grow out of `item` in place, as a spread into a new object is slow. */
export function named(node: SyntaxNode, item: ItemFact): NamedFact {
  const name = node.child("name") ?? node;
  return Object.assign(item, { name: withoutRawPrefix(name.text), nameSpan: name.span });
}

/** Those between the item's start and `next`, which is its name unless given. */
export function qualifiersOf(
  node: SyntaxNode,
  item: ItemFact,
  { text }: ReadContext,
  next = node.child("name"),
): Qualifiers {
  return readQualifiers(text.slice(item.start, (next ?? node).start));
}

export function readFunction(node: SyntaxNode, item: ItemFact, context: ReadContext): FunctionFact {
  const { isAsync, isConst, isUnsafe, isSafe, abi } = qualifiersOf(node, item, context);
  const { externBlock } = context;
  const list = node.child("parameters")?.children ?? NONE;
  const firstAt = list.findIndex(({ type }) => type !== "attribute_item");
  const receiver = list[firstAt] && readReceiver(list[firstAt]);
  const output = node.child("return_type");
  const name = node.child("name") ?? node;
  // Spelled out, as most facts are of functions, and an object that grows is slow to make.
  return {
    start: item.start,
    end: item.end,
    leadStart: item.leadStart,
    visibility: item.visibility,
    attributes: item.attributes,
    cfg: item.cfg,
    name: withoutRawPrefix(name.text),
    nameSpan: name.span,
    isAsync,
    isConst,
    isUnsafe: externBlock ? !isSafe : isUnsafe,
    abi: externBlock ? externBlock.abi : abi,
    isExternal: externBlock !== undefined,
    isVariadic: list.some(isVariadic),
    generics: readGenerics(node),
    receiver,
    params: readParameters(receiver ? list.slice(firstAt + 1) : list),
    output: output && readType(output),
    outputSpan: output?.span,
    body: node.child("body")?.span,
    damaged: hasError(context, node.start, node.end),
  };
}

function readParameters(list: readonly SyntaxNode[]): Parameter[] {
  const params: Parameter[] = [];
  let firstAttribute = 0;
  list.forEach((param, at) => {
    if (param.type === "attribute_item" || isVariadic(param)) {
      return;
    }
    const type = (param.type === "parameter" && param.child("type")) || param;
    params.push({
      start: param.start,
      end: param.end,
      pattern: param.child("pattern")?.text ?? "_",
      type: readType(type),
      typeSpan: type.span,
      cfg: firstAttribute < at ? readAttributes(list.slice(firstAttribute, at)).cfg : NONE,
    });
    firstAttribute = at + 1;
  });
  return params;
}

const SELF = pathRef("Self");

/** These are most receivers, and need no tokens. */
const SHORT_RECEIVERS = new Map(
  ["&self", "&mut self", "self"].map((text) => [text, typeOfShortReceiver(text)]),
);

function typeOfShortReceiver(text: string): TypeRef {
  const tokens = tokenize(text);
  const mutable = tokens.some((token) => token.text === "mut");
  const lifetime = tokens.find(({ kind }) => kind === "lifetime")?.text;
  return text.startsWith("&") ? { kind: "ref", mutable, lifetime, inner: SELF } : SELF;
}

function readReceiver(param: SyntaxNode): Receiver | undefined {
  const { text, start, end } = param;
  const isShort = param.type === "self_parameter";
  if (!isShort && param.child("pattern")?.text !== "self") {
    return undefined;
  }
  const type = isShort
    ? (SHORT_RECEIVERS.get(text) ?? typeOfShortReceiver(text))
    : readType(param.child("type"));
  const isSelf = plainName(type.kind === "ref" ? type.inner : type) === "Self";
  const kind = isSelf ? receiverKindOf(type) : "pointer";
  return { kind, mutableBinding: text.startsWith("mut"), type, start, end };
}

function receiverKindOf(selfType: TypeRef): ReceiverKind {
  if (selfType.kind !== "ref") {
    return "value";
  }
  return selfType.mutable ? "mut" : "ref";
}

export function readConstant(node: SyntaxNode, item: ItemFact, context: ReadContext): ConstantFact {
  const { isMutable, isSafe } = qualifiersOf(node, item, context);
  return Object.assign(named(node, item), {
    isStatic: node.type === "static_item",
    isMutable,
    external: context.externBlock && { abi: context.externBlock.abi ?? "Rust", isSafe },
    type: readType(node.child("type")),
    value: node.child("value")?.span,
  });
}

const TYPE_KINDS: Record<string, TypeFact["kind"] | undefined> = { enum_item: "enum", union_item: "union" };

export function readTypeDeclaration(node: SyntaxNode, item: ItemFact, outer: ReadContext): TypeFact {
  const kind = TYPE_KINDS[node.type] ?? "struct";
  const context = { ...outer, cfg: NONE };
  const body = node.child("body");
  const variants: VariantFact[] = [];
  if (kind !== "enum") {
    variants.push(readVariant(node, { ...item, ...NO_ATTRIBUTES }, context));
  } else if (body) {
    forEachItem(body, context, (variant, lead) => variants.push(readVariant(variant, lead, context)));
  }
  return Object.assign(named(node, item), { kind, generics: readGenerics(node), variants });
}

function readVariant(node: SyntaxNode, item: ItemFact, context: ReadContext): VariantFact {
  const body = node.child("body");
  const isNamed = body?.type === "field_declaration_list";
  const fields: FieldFact[] = [];
  const nameOf = (field: SyntaxNode): string =>
    isNamed ? withoutRawPrefix(field.child("name")?.text ?? "") : String(fields.length);
  const addField = (field: SyntaxNode, lead: ItemFact): void => {
    const type = (isNamed && field.child("type")) || field;
    const nameSpan = ((isNamed && field.child("name")) || type).span;
    fields.push(
      Object.assign(lead, { name: nameOf(field), nameSpan, type: readType(type), typeSpan: type.span }),
    );
  };
  if (body) {
    forEachItem(body, context, addField, nameOf);
  }
  const shapeOfFields = isNamed ? "named" : "tuple";
  const shape: VariantFact["shape"] = body ? shapeOfFields : "unit";
  return Object.assign(named(node, item), { shape, fields, discriminant: node.child("value")?.span });
}

export function readImports(node: SyntaxNode, item: ItemFact): ImportFact[] {
  if (node.type === "extern_crate_declaration") {
    const name = node.child("name")?.text ?? "";
    return [
      { ...item, path: name === "self" ? ["crate"] : ["", name], name: node.child("alias")?.text ?? name },
    ];
  }
  return flattenUse(node.child("argument"), []).map((binding) => Object.assign(binding, item));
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
