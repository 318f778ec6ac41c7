// Parses a function body, or a piece of one, when a rule asks about it. Facts hold no bodies, as most are never read.

import type { Span } from "../syntax/facts.js";
import type { SyntaxNode } from "../syntax/node.js";
import { ParseLimitError } from "../syntax/parse-limits.js";
import { parseTolerantly } from "../syntax/parse.js";
import type { SourceFile } from "../syntax/source-file.js";
import { splitAtCommas, type Token, tokenize, withoutRawPrefix } from "../syntax/tokens.js";

/** The expression that `prefix + text + suffix` is, with `text` at its own offsets; `undefined` if it is none. */
function parseExpression(
  prefix: string,
  text: string,
  start: number,
  suffix: string,
): SyntaxNode | undefined {
  try {
    const source = { text: `${prefix}${text}\n${suffix};`, offset: start - prefix.length };
    const { root, errors } = parseTolerantly(source, "everything");
    return errors.length ? undefined : root.children[0]?.children[0];
  } catch (error) {
    if (error instanceof ParseLimitError) {
      return undefined;
    }
    throw error;
  }
}

export function parseBody(file: SourceFile, body: Span): SyntaxNode | undefined {
  return parseExpression("", file.slice(body), body.start, "");
}

/** A block that holds these statements or items. */
export function parseStatements(text: string, start: number): SyntaxNode | undefined {
  return parseExpression("{", text, start, "}");
}

/** The one expression that a stretch of a macro's input is. */
export function parseMacroArgument(
  { input, inputStart }: MacroCall,
  { start, end }: Span,
): SyntaxNode | undefined {
  const [expression, ...others] =
    parseExpression("[", input.slice(start, end), inputStart + start, "]")?.children ?? [];
  return others.length ? undefined : expression;
}

export interface MacroCall {
  path: string[];
  name: string;
  input: string;
  inputStart: number;
}

export function macroCallOf(node: SyntaxNode): MacroCall {
  const path =
    node
      .child("macro")
      ?.text.split("::")
      .map((segment) => withoutRawPrefix(segment.trim())) ?? [];
  const tree = node.childOfType("token_tree");
  return {
    path,
    name: path.at(-1) ?? "",
    input: tree?.text.slice(1, -1) ?? "",
    inputStart: (tree?.start ?? 0) + 1,
  };
}

/** The input as a list of expressions, or `value; count`. */
export function macroArguments({ input, inputStart }: MacroCall): SyntaxNode[] | undefined {
  return parseExpression("[", input, inputStart, "]")?.children;
}

/** The two halves of `matches!(value, pattern if guard)`; the second as a match arm. */
export function matchesArguments({
  input,
  inputStart,
}: MacroCall): { value: SyntaxNode; arm: SyntaxNode } | undefined {
  const [first, second] = splitAtCommas(tokenize(input));
  if (!first || !second) {
    return undefined;
  }
  const parse = (prefix: string, tokens: Token[], suffix: string): SyntaxNode | undefined => {
    const start = tokens[0]?.start ?? 0;
    return parseExpression(prefix, input.slice(start, tokens.at(-1)?.end), inputStart + start, suffix);
  };
  const value = parse("[", first, "]")?.children[0];
  const arm = parse("match _0 {", second, "=> ()}")?.child("body")?.children[0];
  return value && arm && { value, arm };
}

/** The method's name and what it is called on, if the node is a method call. */
export function methodCall(node: SyntaxNode): { name: string; receiver: SyntaxNode } | undefined {
  const callee = node.type === "call_expression" ? node.child("function") : undefined;
  const access = callee?.type === "generic_function" ? callee.child("function") : callee;
  const [receiver, field] =
    access?.type === "field_expression" ? [access.child("value"), access.child("field")] : [];
  return receiver && field?.type === "field_identifier"
    ? { name: withoutRawPrefix(field.text), receiver }
    : undefined;
}

export function isBareSelf(node: SyntaxNode): boolean {
  return (
    node.type === "self" || (node.type === "parenthesized_expression" && node.children.every(isBareSelf))
  );
}

/** The marker keeps TypeScript from concluding that a node which is no place is no node. */
type PlaceNode = SyntaxNode & { readonly isPlace: true };

/** `self`, or a field, element or dereference of it. */
export function isPlace(node: SyntaxNode | undefined): node is PlaceNode {
  if (node?.type === "self") {
    return true;
  }
  const isStep =
    /^(field|index|parenthesized)_expression$/.test(node?.type ?? "") ||
    (node?.type === "unary_expression" && node.text.startsWith("*"));
  return isStep && isPlace(node?.children[0]);
}
