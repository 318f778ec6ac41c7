// Lowers blocks, their statements and the items that they declare.

import { NO_ATTRIBUTES } from "../../syntax/attributes.js";
import { readConstant, readFunction, readImports } from "../../syntax/declarations.js";
import type { ItemFact } from "../../syntax/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { withoutRawPrefix } from "../../syntax/tokens.js";
import { type Code, codeFor } from "./code.js";
import { lowerExpression } from "./lower-expressions.js";
import { lowerMacro, lowerOpaque } from "./lower-macros.js";
import { leadingTokens } from "./lower-paths.js";
import { lowerPatternOf } from "./lower-patterns.js";
import { type Lowering, UNLISTED } from "./lowering.js";
import type { Block, Statement } from "./nodes.js";

const MODIFIERS = ["unsafe", "async", "gen", "const", "try"] as const;
const IMPORT = /^(use|extern_crate)_declaration$/;
const ITEM = /(?<!attribute)_item$|^associated_type$/;
const NO_STATEMENT = /^(label|empty_statement|inner_attribute_item)$/;

/** Its names stay in scope until the caller ends that. */
export function lowerBlock(node: SyntaxNode, cx: Lowering): Block {
  const list = node.type === "block" ? node : (node.childOfType("block") ?? node);
  const keywords = list === node ? [] : leadingTokens(node);
  const entries = list.children.filter(({ type }) => !NO_STATEMENT.test(type));
  const isListed = enterItems(list, cx);
  const written = entries.filter(({ type }, at) => !IMPORT.test(type) && !marksImport(entries, at));
  const statements = cx.each(written, (entry) => lowerStatement(entry, isListed, cx));
  const [last, lastEntry] = [statements.at(-1), list.children.at(-1)];
  const isOpen = lastEntry === written.at(-1) && !lastEntry?.text.endsWith(";");
  const tail = isOpen && last?.kind === "statement" ? last.value : undefined;
  if (tail) {
    tail.cfg = statements.pop()?.cfg;
  }
  return cx.make("block", node, {
    modifier: MODIFIERS.find((modifier) => keywords.includes(modifier)),
    isMove: keywords.includes("move"),
    label: list.childOfType("label")?.text,
    statements,
    tail,
  });
}

function marksImport(entries: readonly SyntaxNode[], index: number): boolean {
  let at = index;
  while (entries[at]?.type === "attribute_item") {
    at++;
  }
  return IMPORT.test(entries[at]?.type ?? "");
}

function lowerStatement(node: SyntaxNode, isListed: boolean, cx: Lowering): Statement {
  if (node.type === "let_declaration") {
    const [value, otherwise] = [node.child("value"), node.child("alternative")].map(
      (part) => part && lowerExpression(part, cx),
    );
    const pattern = lowerPatternOf(node, cx);
    const type = node.child("type") && cx.type(node.child("type"));
    return cx.make("let", node, { pattern, type, value, otherwise });
  }
  if (ITEM.test(node.type)) {
    const inner = isListed || cx.expanding ? undefined : innerCode(node, cx);
    const words = isListed || inner ? new Set<string>() : lowerOpaque("", node, node, cx).words;
    return cx.make("item", node, { inner, words });
  }
  if (node.type === "macro_definition") {
    return cx.make("statement", node, { value: lowerOpaque("macro_rules", node, node, cx) });
  }
  const inner = (node.type === "expression_statement" && node.children[0]) || node;
  // The variables that a macro declares as a statement outlive it.
  const value = inner.type === "macro_invocation" ? lowerMacro(inner, cx) : lowerExpression(inner, cx);
  return cx.make("statement", node, { value });
}

function asItem({ start, end }: SyntaxNode): ItemFact {
  return { start, end, leadStart: start, visibility: "", ...NO_ATTRIBUTES };
}

function innerCode(
  node: SyntaxNode,
  { region: { module, cfg }, code, unlisted }: Lowering,
): Code | undefined {
  const isConstant = node.type === "const_item" || node.type === "static_item";
  if (!isConstant && node.type !== "function_item") {
    return undefined;
  }
  const context = { text: module.file.text, errors: [], suppressions: [], macroDepth: 0, cfg: [] };
  const fact = (isConstant ? readConstant : readFunction)(node, asItem(node), context);
  const inner = codeFor(fact, module, cfg);
  return inner && { ...inner, example: code.example, unlisted };
}

/** Brings the block's items into scope. Gives whether the facts list them. */
function enterItems(block: SyntaxNode, cx: Lowering): boolean {
  const items = block.children.filter(({ type }) => ITEM.test(type) || IMPORT.test(type));
  cx.declaresItems ||= items.length > 0 || !!block.childOfType("macro_definition");
  if (!items.length) {
    return false;
  }
  const module = cx.expanding || cx.code.example ? undefined : cx.region.module.scopeAt(block.start);
  if (module?.placement.block?.start === block.start) {
    cx.region = { ...cx.region, module };
    return true;
  }
  const names = new Map(cx.unlisted);
  for (const item of items) {
    const name = withoutRawPrefix(item.child("name")?.text ?? "");
    if (item.type === "use_declaration") {
      readImports(item, asItem(item)).forEach((fact) => names.set(fact.name, cx.fullPath(fact.path)));
    } else if (name && !IMPORT.test(item.type)) {
      names.set(name, [UNLISTED, name]);
    }
  }
  cx.unlisted = names;
  return false;
}
