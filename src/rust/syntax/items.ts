// Reads the items of a syntax tree into facts, with the attributes and comments that lead up to each.
// The input of a macro call is read as items too, but kept apart: only the model knows what the macro does with them.

import { NONE } from "../../collections.js";
import { MAY_SUPPRESS, NO_ATTRIBUTES, readAttributes, suppressionsIn } from "./attributes.js";
import type { Cfg } from "./cfg.js";
import {
  named,
  qualifiersOf,
  readConstant,
  readFunction,
  readImports,
  readTypeDeclaration,
  readVisibility,
} from "./declarations.js";
import type { ItemFact, Items, Span, Suppression } from "./facts.js";
import { readMacroCall, statementCalls } from "./macro-items.js";
import { readImpl, readTrait } from "./members.js";
import type { SyntaxNode } from "./node.js";
import type { Qualifiers } from "./qualifiers.js";
import { tokenize } from "./tokens.js";
import { readGenerics, readType } from "./types.js";

export interface ReadContext {
  text: string;
  errors: readonly Span[];
  suppressions: Suppression[];
  /** How many macro calls are around the items. */
  macroDepth: number;
  cfg: readonly Cfg[];
  /** The qualifiers of the `extern` block around the items. */
  externBlock?: Qualifiers;
}

export function emptyItems(): Items {
  return {
    inner: NO_ATTRIBUTES,
    modules: [],
    imports: [],
    types: [],
    aliases: [],
    traits: [],
    impls: [],
    negativeImpls: [],
    functions: [],
    constants: [],
    blocks: [],
    opaque: [],
  };
}

/** Adds the items in `list` to `items`. `extent` is what its inner attributes and comments cover. */
export function readItems(list: SyntaxNode, extent: Span, context: ReadContext, items = emptyItems()): Items {
  const innerNodes = list.children.filter(({ type }) => type === "inner_attribute_item");
  const inner = readAttributes(innerNodes);
  items.inner = {
    attributes: [...items.inner.attributes, ...inner.attributes],
    cfg: [...items.inner.cfg, ...inner.cfg],
  };
  const innerComments = list.children.filter((node) => isComment(node) && isInner(node, context));
  context.suppressions.push(
    ...suppressionsIn(innerComments, inner.attributes, { covers: extent, target: "" }),
  );
  forEachItem(list, context, (node, item) => readItem(node, item, context, items));
  return items;
}

function isComment({ type }: SyntaxNode): boolean {
  return type === "line_comment" || type === "block_comment";
}

function isAttribute({ type }: SyntaxNode): boolean {
  return type === "attribute_item";
}

function isInner(comment: SyntaxNode, { text }: ReadContext): boolean {
  return text[comment.start + 2] === "!";
}

/** The grammar was shown blanks for these, so its node starts after them. */
const BLANKED_QUALIFIER = /(?<=\b((?:auto|safe|unsafe)\s+))/y;

function startWithQualifier(text: string, start: number, earliest: number): number {
  BLANKED_QUALIFIER.lastIndex = start;
  const earlier = start - (BLANKED_QUALIFIER.exec(text)?.[1]?.length ?? 0);
  return earlier >= earliest ? earlier : start;
}

function nameOfItem(node: SyntaxNode): string {
  return (node.child("name") ?? node.child("type"))?.text ?? "";
}

/** For the entries of a list of items, members, variants or fields. `nameOf` gives the target of a suppression. */
export function forEachItem(
  list: SyntaxNode,
  context: ReadContext,
  read: (node: SyntaxNode, item: ItemFact) => void,
  nameOf = nameOfItem,
): void {
  let lead: SyntaxNode[] = [];
  let previousEnd = -1;
  let commentEnd = -1;
  // That of a tuple field is a node of its own, before the type.
  let visibility: SyntaxNode | undefined;
  for (const node of list.children) {
    if (isComment(node)) {
      commentEnd = node.end;
      const trailsPrevious =
        !lead.length && previousEnd >= 0 && !context.text.slice(previousEnd, node.start).includes("\n");
      if (!trailsPrevious && !visibility && !isInner(node, context)) {
        lead.push(node);
      }
    } else if (isAttribute(node)) {
      lead.push(node);
    } else if (node.type === "visibility_modifier") {
      visibility = node;
    } else if (node.type !== "ERROR") {
      const { attributes, cfg } = readAttributes(lead.length ? lead.filter(isAttribute) : NONE);
      const start = startWithQualifier(
        context.text,
        (visibility ?? node).start,
        Math.max(commentEnd, previousEnd),
      );
      const { end } = node;
      if (lead[0] && MAY_SUPPRESS.test(context.text.slice(lead[0].start, start))) {
        const covered = { covers: { start, end }, target: nameOf(node) };
        context.suppressions.push(...suppressionsIn(lead.filter(isComment), attributes, covered));
      }
      if (!hasBrokenHead(node, context)) {
        read(node, {
          start,
          end,
          leadStart: lead[0]?.start ?? start,
          visibility: readVisibility(visibility ?? node.childOfType("visibility_modifier")),
          attributes,
          cfg: context.cfg.length ? [...context.cfg, ...cfg] : cfg,
        });
      }
      lead = [];
      visibility = undefined;
      previousEnd = end;
    }
  }
}

export function hasError({ errors }: ReadContext, start: number, end: number): boolean {
  return errors.length > 0 && errors.some((error) => error.start <= end && error.end >= start);
}

/** An error in the body of a function, impl, trait or module leaves the item itself readable. */
function hasBrokenHead(node: SyntaxNode, context: ReadContext): boolean {
  if (!context.errors.length) {
    return false;
  }
  const body = /^(function|impl|trait|mod)_item$/.test(node.type) ? node.child("body") : undefined;
  return hasError(context, node.start + 1, body ? body.start : node.end);
}

function readItem(node: SyntaxNode, item: ItemFact, context: ReadContext, items: Items): void {
  const body = node.child("body");
  switch (node.type) {
    case "mod_item":
      items.modules.push({
        ...named(node, item),
        items: body && readItems(body, body.span, { ...context, cfg: [] }),
      });
      break;
    case "use_declaration":
    case "extern_crate_declaration":
      readImports(node, item).forEach((binding) => items.imports.push(binding));
      break;
    case "struct_item":
    case "enum_item":
    case "union_item":
      items.types.push(readTypeDeclaration(node, item, context));
      break;
    case "type_item":
      items.aliases.push({
        ...named(node, item),
        generics: readGenerics(node),
        target: readType(node.child("type")),
      });
      break;
    case "trait_item":
      items.traits.push(readTrait(node, item, context, items));
      break;
    case "impl_item":
      if (body) {
        const list = isNegative(node, context) ? items.negativeImpls : items.impls;
        list.push(readImpl(node, body, item, context, items));
      }
      break;
    case "function_item":
    case "function_signature_item":
      items.functions.push(readFunction(node, item, context));
      readBlock(body, item.cfg, context, items);
      break;
    case "const_item":
    case "static_item":
      items.constants.push(readConstant(node, item, context));
      readBlock(node.child("value"), item.cfg, context, items);
      if (node.child("name")?.text === "_") {
        addCallsOfUnnamedConstant(node.child("value"), item.cfg, context, items);
      }
      break;
    case "foreign_mod_item":
      if (body) {
        const externBlock = qualifiersOf(node, item, context, body);
        readItems(body, body.span, { ...context, cfg: item.cfg, externBlock }, items);
      }
      break;
    case "macro_definition":
      items.opaque.push({
        kind: "macro-definition",
        name: named(node, item).name,
        cfg: item.cfg,
        attributes: item.attributes,
        isExported: item.attributes.some(({ name }) => name === "macro_export"),
        ...node.span,
      });
      break;
    default:
      items.opaque.push(...readMacroCall(node, item, context));
  }
}

function isNegative(impl: SyntaxNode, { text }: ReadContext): boolean {
  const head = text.slice(impl.start, impl.child("trait")?.start ?? 0);
  return head.includes("!") && tokenize(head).at(-1)?.text === "!";
}

function isItem({ type }: SyntaxNode): boolean {
  return /(?<!attribute)_item$|^(use|extern_crate)_declaration$|^macro_definition$/.test(type);
}

export function readBlock(
  block: SyntaxNode | undefined,
  cfg: readonly Cfg[],
  context: ReadContext,
  items: Items,
): void {
  if (block?.type !== "block" || !block.children.some(isItem)) {
    return;
  }
  // In a block, a macro call is far more likely a statement than a declaration.
  const inner = readItems(block, block.span, { ...context, cfg: [] });
  inner.opaque = inner.opaque.filter(({ kind }) => kind !== "macro-call");
  items.blocks.push({ ...block.span, attributes: [], cfg, items: inner });
}

/** `const _: () = { .. };` exists to hold items, so there a macro call may well write some. */
function addCallsOfUnnamedConstant(
  value: SyntaxNode | undefined,
  cfg: readonly Cfg[],
  { text }: ReadContext,
  items: Items,
): void {
  const calls = value?.type === "block" ? statementCalls(text, value) : [];
  if (!value || !calls.length) {
    return;
  }
  if (items.blocks.at(-1)?.start !== value.start) {
    items.blocks.push({ ...value.span, attributes: [], cfg, items: emptyItems() });
  }
  items.blocks.at(-1)?.items.opaque.push(...calls);
}
