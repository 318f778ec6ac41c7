// Gives the tree of a function, a constant or a doc example. Each is lowered once, when it is first asked for.

import { memoize } from "../../../memo.js";
import type { Declared } from "../../load/declared.js";
import type { ConstantFact, FunctionFact, Span } from "../../syntax/facts.js";
import type { Source } from "../../syntax/node.js";
import { type Code, codeOf } from "./code.js";
import { parseAsBlock } from "./fragments.js";
import { lowerBlock } from "./lower-blocks.js";
import { lowerParameters } from "./lower-patterns.js";
import { Lowering } from "./lowering.js";
import type { Body, Node, NodeOf } from "./nodes.js";

/** `undefined` if it has no body, or one that does not parse. */
export function bodyOf(item: Declared<FunctionFact | ConstantFact>): Body | undefined {
  const code = codeOf(item);
  return code && lower(code);
}

/** `undefined` if the code does not parse. */
export const lower = memoize((code: Code): Body | undefined => {
  const { fn, constant, example, module } = code;
  const sourceOf = (span: Span): Source => ({
    text: example
      ? example.text.slice(span.start - example.start, span.end - example.start)
      : module.file.slice(span),
    offset: span.start,
  });
  const block = fn?.damaged ? undefined : parseAsBlock(sourceOf(fn ?? code.span));
  const item = fn && block?.childOfType("function_item");
  const written = fn ? item?.child("body") : block;
  if (!written) {
    return undefined;
  }
  const cx = new Lowering(code);
  const params = item ? lowerParameters(item, cx) : [];
  cx.spellings.clear();
  cx.spell(item?.child("return_type"));
  const whole = lowerBlock(written, cx);
  const value = (constant && whole.tail) || whole;
  value.parent = undefined;
  const first = params[0]?.pattern;
  const self = first?.kind === "binding" && first.local.name === "self" ? first.local : undefined;
  return {
    code,
    params,
    self,
    value,
    nodes: [...params, value].flatMap(nodesIn),
    spellings: [...cx.spellings.values()].sort((a, b) => a.start - b.start),
    declaresItems: cx.declaresItems,
  };
});

/** The body that the node is in. */
export function bodyAround({ region }: Node): Body {
  return lower(region.code) as Body;
}

/** The node and all below it, each before its children. */
export function nodesIn(root: Node): Node[] {
  const nodes: Node[] = [];
  const add = (node: Node): void => {
    nodes.push(node);
    node.children.forEach(add);
  };
  add(root);
  return nodes;
}

export function nodesOfKind<Name extends Node["kind"]>(
  body: Body | undefined,
  ...kinds: Name[]
): NodeOf<Name>[] {
  return body?.nodes.filter((node): node is NodeOf<Name> => kinds.includes(node.kind as Name)) ?? [];
}

/** Innermost first, without the node itself. */
export function ancestorsOf({ parent }: Node): Node[] {
  const ancestors: Node[] = [];
  for (let outer = parent; outer; outer = outer.parent) {
    ancestors.push(outer);
  }
  return ancestors;
}
