// Parses the parts that items of several kinds have, for the skeleton: attributes, visibility, generics, where clauses
// and parameters.

import type { SyntaxNode } from "../node.js";
import type { Scanner } from "./scanner.js";
import { parseBounds, parseType, parseTypeOrConstant } from "./types.js";

export function parseAttribute(scanner: Scanner): SyntaxNode {
  const { start } = scanner;
  scanner.expect("#");
  const type = scanner.eat("!") ? "inner_attribute_item" : "attribute_item";
  scanner.moveTo(scanner.is("[") ? scanner.groupEnd : scanner.giveUp());
  return scanner.node(type, start);
}

function addAttributes(scanner: Scanner, children: SyntaxNode[]): void {
  while (scanner.is("#")) {
    children.push(parseAttribute(scanner));
  }
}

export function addVisibility(scanner: Scanner, children: SyntaxNode[]): void {
  const { start } = scanner;
  if (!scanner.eat("pub")) {
    return;
  }
  // In a tuple struct, the bracket may open the field's type.
  const first = scanner.is("(") ? scanner.peek() : "";
  if (first === "in" || (/^(crate|self|super)$/.test(first) && scanner.peek(2) === ")")) {
    scanner.skip();
  }
  children.push(scanner.node("visibility_modifier", start));
}

export function addGenerics(scanner: Scanner, children: SyntaxNode[]): void {
  if (scanner.is("<")) {
    children.push(parseGenerics(scanner));
  }
}

export function parseGenerics(scanner: Scanner): SyntaxNode {
  return scanner.list("type_parameters", "<>", addGenericParameter).as("type_parameters");
}

function addGenericParameter(scanner: Scanner, parameters: SyntaxNode[]): void {
  addAttributes(scanner, parameters);
  const { start, isLifetime } = scanner;
  const isConstant = scanner.eat("const");
  const children = [(isLifetime ? scanner.leaf("lifetime") : scanner.name()).as("name")];
  if (isConstant) {
    scanner.expect(":");
    children.push(parseType(scanner).as("type"));
  } else if (scanner.is(":")) {
    children.push(parseBounds(scanner));
  }
  if (scanner.eat("=")) {
    children.push(parseTypeOrConstant(scanner).as(isConstant ? "value" : "default_type"));
  }
  const type = isLifetime ? "lifetime_parameter" : "type_parameter";
  parameters.push(scanner.node(isConstant ? "const_parameter" : type, start, children));
}

export function addWhereClause(scanner: Scanner, children: SyntaxNode[]): void {
  const { start } = scanner;
  if (!scanner.eat("where")) {
    return;
  }
  const predicates: SyntaxNode[] = [];
  while (!scanner.is("{") && !scanner.is(";") && !scanner.is("=")) {
    const from = scanner.start;
    const left = scanner.isLifetime ? scanner.leaf("lifetime") : parseType(scanner);
    predicates.push(scanner.node("where_predicate", from, [left.as("left"), parseBounds(scanner)]));
    if (!scanner.eat(",")) {
      break;
    }
  }
  children.push(scanner.node("where_clause", start, predicates));
}

export function parseParameters(scanner: Scanner): SyntaxNode {
  return scanner.list("parameters", "()", addParameter).as("parameters");
}

/** Nearly all parameters start in one of these ways, and need not be read twice. */
const PLAIN_SELF = /&?(?:mut )?self(?=[,)])/y;
const PLAIN_PATTERN = /\w+: /y;

function addParameter(scanner: Scanner, parameters: SyntaxNode[]): void {
  addAttributes(scanner, parameters);
  const { start } = scanner;
  const selfEnd = scanner.endOfMatch(PLAIN_SELF);
  if (selfEnd !== undefined) {
    scanner.moveTo(selfEnd);
    parameters.push(scanner.node("self_parameter", start));
    return;
  }
  const form = scanner.endOfMatch(PLAIN_PATTERN)
    ? "pattern"
    : scanner.lookAhead(() => formOfParameter(scanner));
  if (form === "type") {
    parameters.push(scanner.is("...") ? scanner.leaf("variadic_parameter") : parseType(scanner));
    return;
  }
  scanner.eat("mut");
  const patternStart = scanner.start;
  skipPattern(scanner);
  if (form === "self") {
    parameters.push(scanner.node("self_parameter", start));
    return;
  }
  const pattern = scanner.node("pattern", patternStart).as("pattern");
  scanner.expect(":");
  parameters.push(scanner.node("parameter", start, [pattern, parseType(scanner).as("type")]));
}

/** A parameter of a function type, or of a trait's function in edition 2015, need not have a pattern. */
function formOfParameter(scanner: Scanner): "self" | "pattern" | "type" {
  if (scanner.eat("&") && scanner.isLifetime) {
    scanner.next();
  }
  scanner.eat("mut");
  if (scanner.eat("self") && (scanner.is(",") || scanner.is(")"))) {
    return "self";
  }
  skipPattern(scanner);
  return scanner.is(":") ? "pattern" : "type";
}

function skipPattern(scanner: Scanner): void {
  while (!scanner.is(":") && !scanner.is(",") && !scanner.is(")") && !scanner.is("<")) {
    scanner.skip();
  }
}
