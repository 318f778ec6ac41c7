// Finds where a local variable is declared. That tells its type, how it came by its value, and when it is dropped.

import type { SyntaxNode } from "../../syntax/node.js";
import { ancestorsOf, childOf, type Expression } from "./expression.js";

export interface VariableDeclaration {
  /** The block, closure, arm, loop or function at whose end the variable is dropped. */
  scope: Expression;
  /** The `let` or the parameter, where the variable is all that it declares. */
  statement?: SyntaxNode;
  type?: SyntaxNode;
  value?: Expression;
}

/** `undefined` for a name that is no local variable, such as a constant. */
export function variableDeclaration(variable: Expression): VariableDeclaration | undefined {
  const { text: name, start } = variable.node;
  for (const scope of ancestorsOf(variable)) {
    const declarer = declarersIn(scope.node).findLast(
      (candidate) => candidate.end <= start && binds(patternOf(candidate), name),
    );
    if (!declarer) {
      continue;
    }
    const declaresOnlyIt =
      /^(let_declaration|parameter|self_parameter)$/.test(declarer.type) && isPlainName(declarer);
    if (!declaresOnlyIt) {
      return { scope };
    }
    const value = childOf({ node: declarer, parent: scope }, declarer.child("value"));
    return { scope, statement: declarer, type: declarer.child("type"), value };
  }
  return undefined;
}

function declarersIn(node: SyntaxNode): readonly SyntaxNode[] {
  switch (node.type) {
    case "block":
      return node.children.filter(({ type }) => type === "let_declaration");
    case "function_item":
    case "closure_expression":
      return node.child("parameters")?.children ?? [];
    case "match_arm":
      return node.child("pattern")?.children.slice(0, 1) ?? [];
    case "for_expression":
      return node.children.filter(({ field }) => field === "pattern");
    case "if_expression":
    case "while_expression": {
      const condition = node.child("condition");
      const parts = condition?.type === "let_chain" ? condition.children : [condition];
      return parts.filter((part): part is SyntaxNode => part?.type === "let_condition");
    }
    default:
      return [];
  }
}

function patternOf(declarer: SyntaxNode): SyntaxNode {
  const hasPattern = /^(let_declaration|let_condition|parameter)$/.test(declarer.type);
  return (hasPattern && declarer.child("pattern")) || declarer;
}

function isPlainName(declarer: SyntaxNode): boolean {
  return /^(identifier|self|self_parameter)$/.test(patternOf(declarer).type);
}

function binds(pattern: SyntaxNode, name: string): boolean {
  if (pattern.type === "self_parameter") {
    return name === "self";
  }
  if (/^(identifier|shorthand_field_identifier|self)$/.test(pattern.type)) {
    return pattern.text === name;
  }
  return pattern.type !== "scoped_identifier" && pattern.children.some((part) => binds(part, name));
}
