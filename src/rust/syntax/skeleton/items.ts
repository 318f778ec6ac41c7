// Parses one item for the skeleton. A node has only the children that `../items.ts` and its helpers read.

import type { SyntaxNode } from "../node.js";
import { addComments, parseBlock, parseDeclarationList } from "./index.js";
import { isName, type Scanner } from "./scanner.js";
import { addGenerics, addVisibility, addWhereClause, parseAttribute, parseParameters } from "./signatures.js";
import {
  parseBounds,
  parsePathStart,
  parseTokenTree,
  parseType,
  skipExpression,
  withSegment,
} from "./types.js";

/** Each starts after its keyword, adds the item's children and gives its type. */
type ItemParser = (scanner: Scanner, children: SyntaxNode[]) => string;

const PARSERS = new Map<string, ItemParser>([
  ["fn", parseFunction],
  ["use", parseUse],
  ["impl", parseImpl],
  ["trait", parseTrait],
  ["struct", parseStruct],
  ["union", (scanner, children) => parseStruct(scanner, children, "union_item")],
  ["enum", parseEnum],
  ["type", parseAlias],
  ["const", (scanner, children) => parseConstant(scanner, children, "const_item")],
  ["static", (scanner, children) => parseConstant(scanner, children, "static_item")],
  ["mod", parseModule],
  ["crate", parseExternCrate],
  ["macro_rules", parseMacroDefinition],
]);

const MODIFIERS = new Set(["const", "async", "unsafe", "extern", "default", "auto", "safe"]);

/** In a block, whether the statement is an item. Several keywords also start expressions, or are ordinary names. */
export function isAtItem(scanner: Scanner): boolean {
  const { token } = scanner;
  if (token === "auto" || token === "safe") {
    return PARSERS.has(scanner.peek());
  }
  if (token === "union") {
    return isName(scanner.peek());
  }
  if (token === "const" || token === "static" || token === "async" || token === "unsafe") {
    return !["{", "|", "move"].includes(scanner.peek());
  }
  return token === "pub" || token === "extern" || (token !== "crate" && PARSERS.has(token));
}

export function parseItem(scanner: Scanner): SyntaxNode {
  const { start } = scanner;
  if (!isAtItem(scanner) && !(scanner.is("default") && PARSERS.has(scanner.peek()))) {
    return parseMacroCall(scanner);
  }
  const children: SyntaxNode[] = [];
  addVisibility(scanner, children);
  let isExtern = false;
  while (MODIFIERS.has(scanner.token) && !(scanner.is("const") && isName(scanner.peek()))) {
    isExtern = scanner.is("extern");
    scanner.next();
    if (isExtern) {
      scanner.eat('"');
    }
  }
  if (isExtern && scanner.is("{")) {
    children.push(parseDeclarationList(scanner));
    return scanner.node("foreign_mod_item", start, children);
  }
  const parse = PARSERS.get(scanner.token) ?? scanner.giveUp();
  scanner.next();
  return scanner.node(parse(scanner, children), start, children);
}

function parseFunction(scanner: Scanner, children: SyntaxNode[]): string {
  children.push(scanner.name().as("name"));
  addGenerics(scanner, children);
  children.push(parseParameters(scanner));
  if (scanner.eat("->")) {
    children.push(parseType(scanner).as("return_type"));
  }
  addWhereClause(scanner, children);
  if (scanner.eat(";")) {
    return "function_signature_item";
  }
  children.push(parseBlock(scanner).as("body"));
  return "function_item";
}

function parseImpl(scanner: Scanner, children: SyntaxNode[]): string {
  addGenerics(scanner, children);
  const isNegative = scanner.eat("!");
  const first = parseType(scanner);
  if (scanner.eat("for")) {
    children.push(first.as("trait"), parseType(scanner).as("type"));
  } else {
    children.push(isNegative ? scanner.giveUp() : first.as("type"));
  }
  addWhereClause(scanner, children);
  children.push(parseDeclarationList(scanner));
  return "impl_item";
}

function addHead(scanner: Scanner, children: SyntaxNode[]): void {
  children.push(scanner.name().as("name"));
  addGenerics(scanner, children);
  if (scanner.is(":")) {
    children.push(parseBounds(scanner));
  }
  addWhereClause(scanner, children);
}

function parseTrait(scanner: Scanner, children: SyntaxNode[]): string {
  addHead(scanner, children);
  children.push(parseDeclarationList(scanner));
  return "trait_item";
}

function parseAlias(scanner: Scanner, children: SyntaxNode[]): string {
  addHead(scanner, children);
  const hasValue = scanner.eat("=");
  if (hasValue) {
    children.push(parseType(scanner).as("type"));
    addWhereClause(scanner, children);
  }
  scanner.expect(";");
  return hasValue ? "type_item" : "associated_type";
}

function parseStruct(scanner: Scanner, children: SyntaxNode[], type = "struct_item"): string {
  addHead(scanner, children);
  const endsAtBrace = scanner.is("{");
  addFields(scanner, children);
  if (!endsAtBrace) {
    addWhereClause(scanner, children);
    scanner.expect(";");
  }
  return type;
}

function parseEnum(scanner: Scanner, children: SyntaxNode[]): string {
  addHead(scanner, children);
  children.push(scanner.list("enum_variant_list", "{}", withLead(addVariant)).as("body"));
  return "enum_item";
}

type EntryAdder = (scanner: Scanner, entries: SyntaxNode[]) => void;

/** Adds the comments and attributes around a field or a variant. */
function withLead(addEntry: EntryAdder): EntryAdder {
  return (scanner, entries) => {
    for (addComments(scanner, entries); scanner.is("#"); addComments(scanner, entries)) {
      entries.push(parseAttribute(scanner));
    }
    addEntry(scanner, entries);
    addComments(scanner, entries);
  };
}

function addVariant(scanner: Scanner, variants: SyntaxNode[]): void {
  const { start } = scanner;
  const children = [scanner.name().as("name")];
  addFields(scanner, children);
  if (scanner.eat("=")) {
    children.push(skipExpression(scanner, ",").as("value"));
  }
  variants.push(scanner.node("enum_variant", start, children));
}

function addFields(scanner: Scanner, children: SyntaxNode[]): void {
  if (scanner.is("{")) {
    children.push(scanner.list("field_declaration_list", "{}", withLead(addNamedField)).as("body"));
  } else if (scanner.is("(")) {
    children.push(scanner.list("ordered_field_declaration_list", "()", withLead(addTupleField)).as("body"));
  }
}

function addNamedField(scanner: Scanner, fields: SyntaxNode[]): void {
  const { start } = scanner;
  const children: SyntaxNode[] = [];
  addVisibility(scanner, children);
  children.push(scanner.name().as("name"));
  scanner.expect(":");
  children.push(parseType(scanner).as("type"));
  fields.push(scanner.node("field_declaration", start, children));
}

function addTupleField(scanner: Scanner, fields: SyntaxNode[]): void {
  addVisibility(scanner, fields);
  fields.push(parseType(scanner));
}

function parseConstant(scanner: Scanner, children: SyntaxNode[], type: string): string {
  scanner.eat("mut");
  children.push(scanner.name().as("name"));
  scanner.expect(":");
  children.push(parseType(scanner).as("type"));
  if (scanner.eat("=")) {
    const isBlock = scanner.is("{") && scanner.lookAhead(() => scanner.leaf("block") && scanner.is(";"));
    children.push((isBlock ? parseBlock(scanner) : skipExpression(scanner, ";")).as("value"));
  }
  scanner.expect(";");
  return type;
}

function parseModule(scanner: Scanner, children: SyntaxNode[]): string {
  children.push(scanner.name().as("name"));
  if (!scanner.eat(";")) {
    children.push(parseDeclarationList(scanner));
  }
  return "mod_item";
}

function parseExternCrate(scanner: Scanner, children: SyntaxNode[]): string {
  children.push(parsePathStart(scanner).as("name"));
  if (scanner.eat("as")) {
    children.push(scanner.name().as("alias"));
  }
  scanner.expect(";");
  return "extern_crate_declaration";
}

function parseUse(scanner: Scanner, children: SyntaxNode[]): string {
  children.push(parseUseTree(scanner).as("argument"));
  scanner.expect(";");
  return "use_declaration";
}

function parseUseTree(scanner: Scanner): SyntaxNode {
  const { start } = scanner;
  if (scanner.is("{")) {
    return scanner.list("use_list", "{}", (_, trees) => trees.push(parseUseTree(scanner)));
  }
  if (scanner.is("*")) {
    return scanner.leaf("use_wildcard");
  }
  let path = parsePathStart(scanner);
  while (scanner.eat("::")) {
    if (scanner.is("{")) {
      return scanner.node("scoped_use_list", start, [path.as("path"), parseUseTree(scanner).as("list")]);
    }
    if (scanner.eat("*")) {
      return scanner.node("use_wildcard", start, [path]);
    }
    path = withSegment(scanner, start, path);
  }
  return scanner.eat("as")
    ? scanner.node("use_as_clause", start, [path.as("path"), scanner.name().as("alias")])
    : path;
}

function parseMacroDefinition(scanner: Scanner, children: SyntaxNode[]): string {
  scanner.expect("!");
  children.push(scanner.name().as("name"));
  const endsAtBrace = scanner.is("{");
  parseTokenTree(scanner);
  if (!endsAtBrace) {
    scanner.expect(";");
  }
  return "macro_definition";
}

/** The `;` after it is an empty statement. */
function parseMacroCall(scanner: Scanner): SyntaxNode {
  const { start } = scanner;
  let path = parsePathStart(scanner);
  while (scanner.eat("::")) {
    path = withSegment(scanner, start, path);
  }
  scanner.expect("!");
  return scanner.node("macro_invocation", start, [path.as("macro"), parseTokenTree(scanner)]);
}
