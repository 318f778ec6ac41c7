// The only file that calls tree-sitter. It copies the nodes that are needed into plain objects, since each access to a
// real one is a slow native call, and so that the native tree can be freed.

import { createRequire } from "node:module";
import type Parser from "tree-sitter";
import type { Span } from "./facts.js";
import { ITEM_KEYWORD, type Source, SyntaxNode, type SyntaxTree } from "./node.js";
import { ParseLimitError, parseLimits } from "./parse-limits.js";

/** `errors` copies no node. `items` leaves out what is inside bodies, and keeps the comments between items. */
export type Detail = "errors" | "items" | "everything";

let sharedParser: Parser | undefined;

function parser(): Parser {
  if (!sharedParser) {
    const require = createRequire(import.meta.url);
    sharedParser = new (require("tree-sitter") as typeof Parser)();
    // Without the node types, the binding does not build a class for each, which we would not use.
    const { name, language } = require("tree-sitter-rust") as Parser.Language;
    sharedParser.setLanguage({ name, language, nodeTypeInfo: [] });
    sharedParser.setTimeoutMicros(parseLimits.milliseconds * 1000);
  }
  return sharedParser;
}

/** `spelling` is what the parser sees: the source itself, or a stand-in of the same length. */
export function parseTree(source: Source, detail: Detail, spelling = source.text): SyntaxTree {
  const tree = parser().parse(spelling) as Parser.Tree | null;
  if (!tree) {
    parser().reset();
    throw new ParseLimitError(`parsing took longer than the limit of ${parseLimits.milliseconds / 1000} s`);
  }
  return { root: copyTree(tree.walk(), source, detail), errors: errorSpans(tree.rootNode, source) };
}

const COMMENTS = new Set(["line_comment", "block_comment"]);
const ITEM_LISTS = new Set(["source_file", "declaration_list", "block"]);
const FIELD_LISTS = new Set([
  "field_declaration_list",
  "ordered_field_declaration_list",
  "enum_variant_list",
]);
/** Nodes whose children have no field names that we read, which saves a native call for each child. */
const WITHOUT_FIELDS = new Set([
  ...ITEM_LISTS,
  ...FIELD_LISTS,
  "parameters",
  "arguments",
  "type_arguments",
  "use_list",
]);
/** Nodes whose children nothing reads. */
const LEAVES = new Set([
  ...COMMENTS,
  ...["token_tree", "macro_rule", "attribute_item", "inner_attribute_item", "visibility_modifier"],
  ...["string_literal", "raw_string_literal", "self_parameter", "function_modifiers", "lifetime", "label"],
  ...["identifier", "type_identifier", "field_identifier", "primitive_type", "integer_literal"],
  ...["mutable_specifier", "self", "crate", "super", "ERROR"],
]);

interface NodeKind {
  type: string;
  named: boolean;
  isLeaf: boolean;
  comment: boolean;
  statement: boolean;
}

const kindsById = new Map<number, NodeKind>();
const fieldsById: (string | undefined)[] = [];

function kindAt(cursor: Parser.TreeCursor): NodeKind {
  const id = cursor.nodeTypeId;
  let kind = kindsById.get(id);
  if (!kind) {
    const type = cursor.nodeType;
    const named = cursor.nodeIsNamed || type === "_";
    const statement = /_expression$|^(expression_statement|let_declaration)$/.test(type);
    kind = { type, named, isLeaf: !named || LEAVES.has(type), comment: COMMENTS.has(type), statement };
    kindsById.set(id, kind);
  }
  return kind;
}

function copyTree(cursor: Parser.TreeCursor, source: Source, detail: Detail): SyntaxNode {
  const copy = (type: string, hasFields: boolean): SyntaxNode => {
    const id = hasFields ? cursor.currentFieldId : 0;
    const field = id ? (fieldsById[id] ??= cursor.currentFieldName) : undefined;
    return new SyntaxNode(
      type,
      cursor.startIndex + source.offset,
      cursor.endIndex + source.offset,
      source,
    ).as(field);
  };
  const copyChildren = (parent: SyntaxNode, depth: number): void => {
    if (depth > parseLimits.treeDepth) {
      throw new ParseLimitError(`syntax nests deeper than the limit of ${parseLimits.treeDepth} levels`);
    }
    if (!cursor.gotoFirstChild()) {
      return;
    }
    const inList = ITEM_LISTS.has(parent.type);
    const hasFields = !WITHOUT_FIELDS.has(parent.type);
    const keepsOperators = parent.type === "binary_expression";
    do {
      const kind = kindAt(cursor);
      const isKept = kind.comment
        ? (inList || FIELD_LISTS.has(parent.type)) && detail === "items"
        : kind.named || keepsOperators;
      if (!isKept) {
        continue;
      }
      const node = copy(kind.type, hasFields);
      parent.children.push(node);
      if (kind.isLeaf) {
        continue;
      }
      const isBody =
        (kind.statement && (!inList || parent.type === "block")) ||
        (kind.type === "block" && !ITEM_KEYWORD.test(node.text));
      if (detail === "everything" || !isBody) {
        copyChildren(node, depth + 1);
      }
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
  };
  const root = copy(cursor.nodeType, false);
  if (detail !== "errors") {
    copyChildren(root, 0);
  }
  return root;
}

function errorSpans(root: Parser.SyntaxNode, { offset }: Source): Span[] {
  const errors: Span[] = [];
  const pending = root.hasError ? [root] : [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const broken = node.isError || node.isMissing ? [] : node.children.filter((child) => child.hasError);
    if (!broken.length) {
      errors.push({ start: node.startIndex + offset, end: node.endIndex + offset });
    }
    broken.forEach((child) => pending.push(child));
  }
  return errors.sort((a, b) => a.start - b.start);
}
