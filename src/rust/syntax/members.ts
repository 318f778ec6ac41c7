// Reads a trait or an impl with its members. Items that a member's body declares go to the module around it.

import { readAttributes, suppressionsIn } from "./attributes.js";
import { named, qualifiersOf, readConstant, readFunction } from "./declarations.js";
import type { ImplFact, ItemFact, Items, MembersAndCalls, TraitFact } from "./facts.js";
import { forEachItem, hasError, readBlock, type ReadContext } from "./items.js";
import { readMacroCall } from "./macro-items.js";
import type { SyntaxNode } from "./node.js";
import { pathRef } from "./type-refs.js";
import { readBounds, readGenerics, readType } from "./types.js";

function readMembers(
  body: SyntaxNode | undefined,
  item: ItemFact,
  context: ReadContext,
  items: Items,
): MembersAndCalls {
  const members: MembersAndCalls = {
    functions: [],
    constants: [],
    associatedTypes: [],
    macroCalls: [],
    partial: false,
  };
  if (!body) {
    return members;
  }
  members.partial = hasError(context, body.start, body.end);
  const inner = readAttributes(body.children.filter(({ type }) => type === "inner_attribute_item"));
  if (inner.attributes.length) {
    context.suppressions.push(
      ...suppressionsIn([], inner.attributes, { covers: { start: item.start, end: item.end }, target: "" }),
    );
  }
  forEachItem(body, { ...context, cfg: [] }, (node, member) => {
    if (node.type.startsWith("function_")) {
      members.functions.push(readFunction(node, member, context));
      readBlock(
        node.child("body"),
        item.cfg.length ? [...item.cfg, ...member.cfg] : member.cfg,
        context,
        items,
      );
    } else if (node.type === "const_item") {
      members.constants.push(readConstant(node, member, context));
    } else if (node.type === "type_item" || node.type === "associated_type") {
      const value = node.child("type");
      members.associatedTypes.push({
        ...named(node, member),
        generics: readGenerics(node),
        bounds: readBounds(node.child("bounds")),
        value: value && readType(value),
      });
    } else {
      members.macroCalls.push(...readMacroCall(node, member, context));
    }
  });
  return members;
}

export function readTrait(node: SyntaxNode, item: ItemFact, context: ReadContext, items: Items): TraitFact {
  const written = readGenerics(node);
  const supertraits = { subject: pathRef("Self"), ...readBounds(node.child("bounds")) };
  const generics = { ...written, bounds: [...written.bounds, supertraits] };
  const { isUnsafe, isAuto } = qualifiersOf(node, item, context);
  const members = readMembers(node.child("body"), item, context, items);
  return Object.assign(named(node, item), members, { isUnsafe, isAuto, generics });
}

export function readImpl(
  node: SyntaxNode,
  body: SyntaxNode,
  item: ItemFact,
  context: ReadContext,
  items: Items,
): ImplFact {
  const type = node.child("type");
  const trait = node.child("trait");
  return Object.assign(item, readMembers(body, item, context, items), {
    isUnsafe: qualifiersOf(node, item, context, node.child("type_parameters") ?? trait ?? type).isUnsafe,
    generics: readGenerics(node),
    trait: trait && (readBounds(trait).traits[0] ?? pathRef(trait.text)),
    selfType: readType(type),
    selfTypeSpan: (type ?? node).span,
    header: { start: node.start, end: (type ?? node).end },
    body: body.span,
  });
}
