// Reads one expression into its normal form. Syntax that has none keeps its shape, so it is equal only to itself.

import type { SyntaxNode } from "../../syntax/node.js";
import { withoutRawPrefix } from "../../syntax/tokens.js";
import { arm, asResult, branch, match } from "./control-flow.js";
import { call, converted, field, OPERATOR_METHODS, struct } from "./expressions.js";
import { dereferenced, operatorTerm } from "./follow-calls.js";
import { readLiteral } from "./literals.js";
import { readBlockExpression } from "./read-blocks.js";
import { readCall } from "./read-calls.js";
import { list, readMacro } from "./read-macros.js";
import { constructorOf, readValuePath } from "./read-paths.js";
import { ownTokens, readArm, readPattern } from "./read-patterns.js";
import type { BodyReader } from "./reader.js";
import { type Term, term, UNIT_VALUE, WILDCARD } from "./term.js";

/** The body, with its helpers, is too large to compare. */
export class BodyTooLargeError extends Error {}

const LARGEST_TERM = 20_000;

export function readExpression(node: SyntaxNode | undefined, reader: BodyReader): Term {
  const result = node ? (readLiteral(node) ?? readCompound(node, reader)) : UNIT_VALUE;
  if (--reader.reading.budget < 0 || result.size > LARGEST_TERM) {
    throw new BodyTooLargeError();
  }
  return result;
}

function readCompound(node: SyntaxNode, reader: BodyReader): Term {
  const read = (part: SyntaxNode | undefined): Term => readExpression(part, reader);
  const operate = (name: string, operands: Term[]): Term =>
    operatorTerm(name, operands, reader) ?? call(name, operands);
  const [first] = node.children;
  switch (node.type) {
    case "block":
      return readBlockExpression(node, reader);
    case "expression_statement":
    case "parenthesized_expression":
    case "unsafe_block":
    case "async_block":
    case "await_expression":
    case "else_clause":
      return read(first);
    case "reference_expression":
      return read(node.child("value"));
    case "type_cast_expression":
      reader.reading.hasCast = true;
      return converted(read(node.child("value")));
    case "self":
    case "identifier":
    case "scoped_identifier":
      return readValuePath(node, reader);
    case "field_expression":
      return field(read(node.child("value")), withoutRawPrefix(node.child("field")?.text ?? ""));
    case "call_expression":
      return readCall(node, reader);
    case "macro_invocation":
      return readMacro(node, reader);
    case "unary_expression":
      if (node.text.startsWith("*")) {
        const value = read(first);
        // On a reference, the first `*` only undoes the borrow.
        const isOwned =
          first?.type === "unary_expression" || (first?.type === "self" && reader.fn.receiver === "value");
        return isOwned ? (dereferenced(value, reader) ?? converted(value)) : value;
      }
      return operate(node.text.startsWith("!") ? "not" : "neg", [read(first)]);
    case "binary_expression":
    case "compound_assignment_expr": {
      const [left, right] = [node.child("left") ?? node, node.child("right") ?? node];
      const sign = node.child("operator")?.text ?? ownTokens(node).slice(0, -1);
      const suffix = node.type === "binary_expression" ? "" : "_assign";
      return operate((OPERATOR_METHODS.get(sign) ?? sign) + suffix, [read(left), read(right)]);
    }
    case "index_expression":
      return operate("index", node.children.map(read));
    case "assignment_expression":
      return term("assign", "", node.children.map(read));
    case "unit_expression":
    case "tuple_expression":
      return term("build", "tuple", node.children.map(read));
    case "array_expression":
      return list(node.children, reader);
    case "struct_expression":
      return readStruct(node, reader);
    case "return_expression":
      return term("return", "", [read(first)]);
    case "try_expression":
      return term("try", "", [read(first)]);
    default:
      return readWithBindings(node, reader) ?? term("other", ownTokens(node), node.children.map(read));
  }
}

/** The expressions that may bind names for a part of themselves. */
function readWithBindings(node: SyntaxNode, outer: BodyReader): Term | undefined {
  let reader = outer;
  const read = (part: SyntaxNode | undefined): Term => readExpression(part, reader);
  const bind = (part: SyntaxNode | undefined): Term => {
    const { pattern, inner } = readPattern(part, reader);
    reader = inner;
    return pattern;
  };
  const readCondition = (part: SyntaxNode | undefined): Term => {
    if (part?.type === "let_condition") {
      const value = read(part.child("value"));
      return term("let", "", [bind(part.child("pattern")), value]);
    }
    return part?.type === "let_chain" ? term("other", "&&", part.children.map(readCondition)) : read(part);
  };
  switch (node.type) {
    case "if_expression": {
      const alternative = read(node.child("alternative"));
      const condition = readCondition(node.child("condition"));
      const consequence = read(node.child("consequence"));
      const [pattern, value] = condition.kind === "let" ? condition.parts : [];
      return pattern && value
        ? match(value, [arm(pattern, consequence), arm(WILDCARD, alternative)])
        : branch(condition, consequence, alternative);
    }
    case "match_expression":
      return match(
        read(node.child("value")),
        node.child("body")?.children.map((part) => readArm(part, reader)) ?? [],
      );
    case "while_expression":
      return term("other", "while", [readCondition(node.child("condition")), read(node.child("body"))]);
    case "for_expression":
      return term("other", "for", [
        read(node.child("value")),
        bind(node.child("pattern")),
        read(node.child("body")),
      ]);
    case "closure_expression": {
      const params = node.child("parameters")?.children.map(bind) ?? [];
      return term("closure", "", [...params, asResult(read(node.child("body")))]);
    }
    default:
      return undefined;
  }
}

function readStruct(node: SyntaxNode, reader: BodyReader): Term {
  const path = node.child("name") ?? node;
  const { name, type } = constructorOf(path, reader) ?? { name: path.text };
  const fields = new Map<string, Term>();
  let base: Term | undefined;
  for (const part of node.child("body")?.children ?? []) {
    const value = readExpression(part.children.at(-1), reader);
    if (part.type === "base_field_initializer") {
      base = value;
    } else {
      fields.set(withoutRawPrefix((part.child("field") ?? part.children.at(-1) ?? part).text), value);
    }
  }
  return struct(name, type, fields, base);
}
