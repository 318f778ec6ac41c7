// An expression together with the way to it from its function. Syntax nodes do not know their parents, and most
// questions about a call are about what stands around it.

import { memoize } from "../../../memo.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { containsOffset } from "../../syntax/spans.js";
import { macroArguments, macroCallOf, methodCall } from "../parse.js";
import type { Use } from "./uses.js";

export interface Expression {
  node: SyntaxNode;
  parent?: Expression;
}

export interface Call extends Expression {
  receiver: Expression;
}

export function childOf(parent: Expression, node: SyntaxNode | undefined): Expression | undefined {
  return node && { node, parent };
}

/** Innermost first, without the expression itself. */
export function ancestorsOf({ parent }: Expression): Expression[] {
  const ancestors: Expression[] = [];
  for (let outer = parent; outer; outer = outer.parent) {
    ancestors.push(outer);
  }
  return ancestors;
}

const argumentsOf = memoize((macro: SyntaxNode) => macroArguments(macroCallOf(macro)) ?? []);

/** `undefined` if the code around the use does not parse, as in a macro's definition. */
export const callAt = memoize((use: Use): Call | undefined => {
  const root = use.kind === "call" ? use.code.treeAround(use.index) : undefined;
  for (let current: Expression | undefined = root && { node: root }; current;) {
    const node: SyntaxNode = current.node;
    const receiver = methodCall(node)?.receiver;
    const argumentsStart = node.child("arguments")?.start ?? 0;
    if (receiver && receiver.end <= use.span.start && use.span.start < argumentsStart) {
      return { ...current, receiver: { node: receiver, parent: current } };
    }
    const children = node.type === "macro_invocation" ? argumentsOf(node) : node.children;
    current = childOf(
      current,
      children.find((child) => containsOffset(child, use.span.start)),
    );
  }
  return undefined;
});

const PASSES_VALUE_ON = /^(parenthesized|try|await)_expression$/;

/** Without the parentheses, `?`, `.await` and `.unwrap()` that only pass a value on. */
export function sourceOf(expression: Expression): Expression {
  const call = methodCall(expression.node);
  const unwrapped = call && /^(unwrap|expect)$/.test(call.name) ? call.receiver : undefined;
  const inner = PASSES_VALUE_ON.test(expression.node.type) ? expression.node.children[0] : unwrapped;
  return inner ? sourceOf({ node: inner, parent: expression }) : expression;
}

/** The expression with the parentheses, `?` and `.await` around it. */
export function withSuffixes(expression: Expression): Expression {
  const { parent } = expression;
  return parent && PASSES_VALUE_ON.test(parent.node.type) ? withSuffixes(parent) : expression;
}

/** The variable, or `self`, of which the expression is a part. `undefined` for a value that is made on the spot. */
export function variableOf(expression: Expression): Expression | undefined {
  const { type, children, text } = expression.node;
  if (type === "self" || type === "identifier") {
    return expression;
  }
  const isPart =
    /^(field|index|parenthesized|try)_expression$/.test(type) ||
    (type === "unary_expression" && text.startsWith("*"));
  const holder = isPart ? childOf(expression, children[0]) : undefined;
  return holder && variableOf(holder);
}
