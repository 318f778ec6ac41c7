// Lowers the leaves of a body: names, paths and literals.

import { NONE } from "../../../collections.js";
import type { Span, TypeRef } from "../../syntax/facts.js";
import { SyntaxNode } from "../../syntax/node.js";
import { tokenize } from "../../syntax/tokens.js";
import { readPath } from "../../syntax/types.js";
import type { Lowering } from "./lowering.js";
import type { Expression, NodeOf, Path } from "./nodes.js";

/** A local, or else a path. */
export function lowerName(name: string, at: Span, cx: Lowering): Expression {
  const local = cx.localNamed(name, at.start);
  if (!local) {
    cx.spell(at instanceof SyntaxNode ? at : undefined, true);
    const path = { name, nameSpan: cx.spanOf(at), segments: cx.fullPath([name]), typeArgs: NONE };
    return cx.make("path", at, { path });
  }
  const use = cx.make("local", at, { local });
  local.uses.push(use);
  return use;
}

export function lowerPath(node: SyntaxNode, cx: Lowering): Path {
  const list = node.child("type_arguments");
  const [generic] = node.children;
  if (list && generic) {
    return { ...lowerPath(generic, cx), typeArgs: typeArguments(list, cx) };
  }
  const named = cx.named(node.child("name") ?? node);
  cx.spell(node, !node.type.includes("type"));
  const prefix = node.child("path");
  if (!prefix) {
    return { ...named, segments: cx.fullPath(readPath(node) ?? [named.name]), typeArgs: NONE };
  }
  if (/^(crate|self|super)$/.test(prefix.type)) {
    return { ...named, segments: [prefix.type, named.name], typeArgs: NONE };
  }
  const qualifier = cx.type(prefix);
  const isBracketed = prefix.type === "bracketed_type";
  const trait = isBracketed ? cx.type(prefix.children[0]?.child("alias")) : undefined;
  return {
    ...named,
    segments: qualifier.kind === "path" && !isBracketed ? [...qualifier.segments, named.name] : [],
    qualifier,
    trait: trait?.kind === "path" ? trait : undefined,
    typeArgs: NONE,
  };
}

export function typeArguments(list: SyntaxNode | undefined, cx: Lowering): readonly TypeRef[] {
  return list?.children.filter(({ type }) => type !== "lifetime").map((type) => cx.type(type)) ?? NONE;
}

const ESCAPES = new Map(Object.entries({ n: "\n", r: "\r", t: "\t", 0: "\0" }));
const LAST_CODE_POINT = 0x10ffff;

/** `undefined` for any other node. */
export function lowerLiteral(node: SyntaxNode, cx: Lowering): NodeOf<"literal"> | undefined {
  if (!node.type.endsWith("_literal")) {
    return undefined;
  }
  const { text } = node;
  const between = (quote: string): string => text.slice(text.indexOf(quote) + 1, text.lastIndexOf(quote));
  switch (node.type) {
    case "integer_literal":
    case "float_literal": {
      const digits = text.replace(text.startsWith("0x") ? /[iu](\d+|size)$/ : /[iuf](\d+|size)$/, "");
      const type = node.type === "float_literal" ? "float" : "integer";
      return cx.make("literal", node, { type, text, value: digits.replaceAll("_", "") });
    }
    case "boolean_literal":
      return cx.make("literal", node, { type: "bool", text, value: text });
    case "char_literal":
      return cx.make("literal", node, { type: "char", text, value: unescaped(between("'")) });
    case "string_literal":
      return cx.make("literal", node, { type: "string", text, value: unescaped(between('"')) });
    case "raw_string_literal":
      return cx.make("literal", node, { type: "string", text, value: between('"') });
    default:
      return undefined;
  }
}

function unescaped(text: string): string {
  return text.replace(
    /\\(?:x(\p{AHex}{2})|u\{([\p{AHex}_]+)\}|\n\s*|(.))/gu,
    (_, byte?: string, unicode?: string, letter: string = "") => {
      const digits = (byte ?? unicode)?.replaceAll("_", "");
      return digits
        ? String.fromCodePoint(Math.min(parseInt(digits, 16), LAST_CODE_POINT))
        : (ESCAPES.get(letter) ?? letter);
    },
  );
}

/** The tokens of a node between two offsets, for the keywords and operators that the syntax tree leaves out. */
export function tokensBetween(node: SyntaxNode, from: number, to: number): string[] {
  return tokenize(node.text, { start: from - node.start, end: to - node.start }).map(({ text }) => text);
}

/** Those before its first child. */
export function leadingTokens(node: SyntaxNode): string[] {
  return tokensBetween(node, node.start, node.children[0]?.start ?? node.end);
}
