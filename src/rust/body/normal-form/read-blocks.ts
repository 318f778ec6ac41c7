// Reads blocks. A `let` that only names a value is replaced by that value, unless the value may have changed by the
// time the name is used.

import { containsWord } from "../../load/word-search.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { containsOffset } from "../../syntax/spans.js";
import { sequence } from "./control-flow.js";
import { isDiagnostic } from "./read-macros.js";
import { destructure, readPattern } from "./read-patterns.js";
import { type BodyReader, mayMutate } from "./reader.js";
import { contains, type Term, term } from "./term.js";

const WITHOUT_EFFECT = new Set(["empty_statement", "use_declaration", "const_item", "label"]);

export function readBlockExpression(block: SyntaxNode, outer: BodyReader): Term {
  const statements = block.children.filter((node) => !WITHOUT_EFFECT.has(node.type));
  const parts: Term[] = [];
  let reader = outer;
  let attribute: SyntaxNode | undefined;
  for (const [index, node] of statements.entries()) {
    if (node.type === "attribute_item") {
      attribute = containsWord(node.text, "cfg") ? node : attribute;
      continue;
    }
    const { statement, inner } =
      node.type === "let_declaration"
        ? readLet(node, attribute ? [] : statements.slice(index + 1), reader)
        : { statement: reader.read(node, reader), inner: reader };
    if (statement) {
      parts.push(attribute ? term("other", attribute.text, [statement]) : statement);
    }
    reader = inner;
    attribute = undefined;
  }
  return sequence(parts);
}

function readLet(
  node: SyntaxNode,
  rest: readonly SyntaxNode[],
  reader: BodyReader,
): { statement?: Term; inner: BodyReader } {
  const [target, written, alternative] = [
    node.child("pattern"),
    node.child("value"),
    node.child("alternative"),
  ];
  const value = written ? reader.read(written, reader) : term("other", "unset");
  if (target?.type === "_") {
    return { statement: value, inner: reader };
  }
  const isPlain = target && written && !alternative && !node.childOfType("mutable_specifier");
  const bindings = isPlain ? destructure(target, value) : undefined;
  if (written && bindings && canReplace(bindings, written, value, rest, reader)) {
    return { inner: { ...reader, names: new Map([...reader.names, ...bindings]) } };
  }
  const { pattern, inner } = readPattern(target, reader);
  const statement = alternative
    ? term("other", "let else", [pattern, value, reader.read(alternative, reader)])
    : term("let", "", [pattern, value]);
  return { statement, inner };
}

function canReplace(
  bindings: readonly [string, Term][],
  written: SyntaxNode,
  value: Term,
  rest: readonly SyntaxNode[],
  reader: BodyReader,
): boolean {
  const later = { start: rest[0]?.start ?? 0, end: rest.at(-1)?.end ?? 0 };
  const diagnostics = rest.filter(isDiagnostic);
  const uses = reader.tokens.filter(
    ({ kind, text, start }, index, tokens) =>
      containsOffset(later, start) &&
      tokens[index - 1]?.text !== "." &&
      !diagnostics.some((statement) => containsOffset(statement, start)) &&
      bindings.some(([name]) => (kind === "string" ? text.includes(`{${name}`) : text === name)),
  );
  const lastUse = uses.at(-1);
  if (!lastUse) {
    return false;
  }
  const hasCalls = contains(
    value,
    ({ kind }) => !/^(input|field|operator|number|text|boolean|path)$/.test(kind),
  );
  const isBorrow = written.type === "reference_expression" || written.type === "self";
  if (!mayMutate(reader) || (isBorrow && !hasCalls)) {
    return true;
  }
  const last = rest.findIndex((statement) => containsOffset(statement, lastUse.start));
  const opensBlock = reader.tokens.some(
    ({ text, start }) => text === ";" && start >= (rest[last]?.start ?? 0) && start < lastUse.start,
  );
  return (
    rest.slice(0, last).every((node) => node.type === "let_declaration" || isDiagnostic(node)) &&
    !opensBlock &&
    (uses.length === 1 || !hasCalls)
  );
}
