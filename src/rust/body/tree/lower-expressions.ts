// Lowers expressions. Parentheses are left out, and what they hold takes their span.

import type { SyntaxNode } from "../../syntax/node.js";
import { withoutRawPrefix } from "../../syntax/tokens.js";
import { lowerBlock } from "./lower-blocks.js";
import { lowerMacro, lowerOpaque } from "./lower-macros.js";
import {
  leadingTokens,
  lowerLiteral,
  lowerName,
  lowerPath,
  tokensBetween,
  typeArguments,
} from "./lower-paths.js";
import { lowerParameters, lowerPattern, lowerPatternOf } from "./lower-patterns.js";
import type { Lowering } from "./lowering.js";
import type { Expression, NodeOf } from "./nodes.js";

export function lowerExpression(node: SyntaxNode, cx: Lowering): Expression {
  // The grammar gives each node the parts that are asked for here, as a body with an error is not lowered.
  const part = (field: string): Expression => lowerExpression(node.child(field) as SyntaxNode, cx);
  const nth = (index: number): Expression => lowerExpression(node.children[index] as SyntaxNode, cx);
  switch (node.type) {
    case "self":
    case "identifier":
      return lowerName(withoutRawPrefix(node.text), node, cx);
    case "scoped_identifier":
    case "generic_function":
      return cx.make("path", node, { path: lowerPath(node, cx) });
    case "parenthesized_expression":
      return Object.assign(nth(0), cx.spanOf(node));
    case "field_expression":
      return cx.make("field", node, { base: part("value"), ...cx.named(node.child("field") ?? node) });
    case "index_expression":
      return cx.make("index", node, { base: nth(0), index: nth(1) });
    case "call_expression":
      return lowerCall(node, cx);
    case "unary_expression": {
      const operator = node.text.charAt(0);
      return operator === "-" || operator === "!"
        ? cx.make("unary", node, { operator, operand: nth(0) })
        : cx.make("deref", node, { operand: nth(0) });
    }
    case "try_expression":
      return cx.make("try", node, { operand: nth(0) });
    case "await_expression":
      return cx.make("await", node, { operand: nth(0) });
    case "reference_expression":
      return cx.make("borrow", node, {
        operatorStart: cx.spanOf(node).start,
        isMutable: !!node.childOfType("mutable_specifier"),
        isRaw: leadingTokens(node).includes("raw"),
        operand: part("value"),
      });
    case "binary_expression":
      return cx.make("binary", node, {
        operator: node.child("operator")?.text ?? "",
        left: part("left"),
        right: part("right"),
      });
    case "assignment_expression":
    case "compound_assignment_expr": {
      // The grammar reads `..=end` as an assignment to `..`.
      if (node.text.startsWith("..=")) {
        return cx.make("range", node, { to: part("right"), isInclusive: true });
      }
      const sign = tokensBetween(node, node.child("left")?.end ?? 0, node.child("right")?.start ?? 0).join(
        "",
      );
      return cx.make("assign", node, {
        operator: sign.slice(0, -1),
        target: part("left"),
        value: part("right"),
      });
    }
    case "type_cast_expression":
      return cx.make("cast", node, { operand: part("value"), type: cx.type(node.child("type")) });
    case "range_expression":
      return lowerRange(node, (end) => lowerExpression(end, cx), cx);
    case "unit_expression":
    case "tuple_expression":
      return cx.make("tuple", node, { elements: lowerList(node.children, cx) });
    case "array_expression": {
      const elements = lowerList(node.children, cx);
      const [value, length] = elements;
      return node.child("length") && value && length
        ? cx.make("repeat", node, { value, length })
        : cx.make("array", node, { elements });
    }
    case "struct_expression":
      return lowerStruct(node, cx);
    case "macro_invocation":
      return cx.scoped(() => lowerMacro(node, cx));
    default:
      return lowerLiteral(node, cx) ?? lowerControlFlow(node, cx) ?? lowerOpaque("", node, node, cx);
  }
}

export function lowerList(list: readonly SyntaxNode[], cx: Lowering): Expression[] {
  return cx.each(list, (entry) => lowerExpression(entry, cx));
}

function lowerCall(node: SyntaxNode, cx: Lowering): Expression {
  const callee = node.child("function") as SyntaxNode;
  const access = (callee.type === "generic_function" && callee.child("function")) || callee;
  const [receiver, name] = access.type === "field_expression" ? access.children : [];
  const args = (): Expression[] => lowerList(node.child("arguments")?.children ?? [], cx);
  if (!receiver || name?.type !== "field_identifier") {
    return cx.make("call", node, { callee: lowerExpression(callee, cx), args: args() });
  }
  return cx.make("method-call", node, {
    receiver: lowerExpression(receiver, cx),
    ...cx.named(name),
    typeArgs: typeArguments(callee.child("type_arguments"), cx),
    args: args(),
  });
}

/** An expression or a pattern. */
export function lowerRange(
  node: SyntaxNode,
  lower: (end: SyntaxNode) => Expression,
  cx: Lowering,
): Expression {
  const [from, to] = node.children[0]?.start === node.start ? node.children : [undefined, node.children[0]];
  const sign = tokensBetween(node, from?.end ?? node.start, to?.start ?? node.end).join("");
  return cx.make("range", node, {
    from: from && lower(from),
    to: to && lower(to),
    isInclusive: sign !== "..",
  });
}

function lowerStruct(node: SyntaxNode, cx: Lowering): Expression {
  const entries = node.child("body")?.children ?? [];
  const rest = entries.find(({ type }) => type === "base_field_initializer");
  const fields = cx.each(
    entries.filter((entry) => entry !== rest),
    (entry) => {
      const value = entry.children.at(-1) ?? entry;
      const named = cx.named(entry.child("field") ?? value);
      return cx.make("field-value", entry, { ...named, value: lowerExpression(value, cx) });
    },
  );
  const [base] = lowerList(rest?.children ?? [], cx);
  return cx.make("struct", node, { path: lowerPath(node.child("name") ?? node, cx), fields, base });
}

const JUMPS = new Map<string, "return" | "break" | "continue" | "yield">([
  ["return_expression", "return"],
  ["break_expression", "break"],
  ["continue_expression", "continue"],
  ["yield_expression", "yield"],
]);

/** `undefined` for any other node. */
function lowerControlFlow(node: SyntaxNode, cx: Lowering): Expression | undefined {
  const part = (field: string): Expression => lowerExpression(node.child(field) as SyntaxNode, cx);
  const label = node.childOfType("label")?.text;
  const jump = JUMPS.get(node.type);
  if (jump) {
    const value = node.children.find(({ type }) => type !== "label");
    return cx.make(jump, node, { label, value: value && lowerExpression(value, cx) });
  }
  switch (node.type) {
    case "if_expression": {
      const parts = cx.scoped(() => ({ condition: part("condition"), consequence: part("consequence") }));
      const [alternative] = lowerList(node.child("alternative")?.children ?? [], cx);
      return cx.make("if", node, { ...parts, alternative });
    }
    case "let_condition": {
      const value = part("value");
      return cx.make("let-test", node, { pattern: lowerPatternOf(node, cx), value });
    }
    case "let_chain": {
      let chain: Expression | undefined;
      for (const link of node.children) {
        const right = lowerExpression(link, cx);
        const span = { start: node.start, end: link.end };
        chain = chain ? cx.make("binary", span, { operator: "&&", left: chain, right }) : right;
      }
      return chain;
    }
    case "match_expression":
      return cx.make("match", node, {
        value: part("value"),
        arms: cx.each(node.child("body")?.children ?? [], (arm) => lowerArm(arm, cx)),
      });
    case "loop_expression":
    case "while_expression":
      return cx.scoped(() =>
        cx.make("loop", node, {
          label,
          condition: node.child("condition") && part("condition"),
          body: part("body"),
        }),
      );
    case "for_expression": {
      const value = part("value");
      return cx.scoped(() => {
        const pattern = lowerPatternOf(node, cx);
        return cx.make("for", node, { label, pattern, value, body: part("body") });
      });
    }
    case "closure_expression": {
      const keywords = leadingTokens(node);
      return cx.scoped(() =>
        cx.make("closure", node, {
          isMove: keywords.includes("move"),
          isAsync: keywords.includes("async"),
          params: lowerParameters(node, cx),
          output: node.child("return_type") && cx.type(node.child("return_type")),
          body: part("body"),
        }),
      );
    }
    case "_":
      return lowerName("_", node, cx);
    default:
      return node.type.endsWith("block") ? cx.scoped(() => lowerBlock(node, cx)) : undefined;
  }
}

/** `value` stands in for the arm's own. */
export function lowerArm(arm: SyntaxNode, cx: Lowering, value?: Expression): NodeOf<"arm"> {
  const head = arm.child("pattern") ?? arm;
  const guard = head.child("condition");
  return cx.scoped(() =>
    cx.make("arm", arm, {
      pattern: lowerPattern(head.children[0] ?? head, cx),
      guard: guard && lowerExpression(guard, cx),
      value: value ?? lowerExpression(arm.child("value") as SyntaxNode, cx),
    }),
  );
}
