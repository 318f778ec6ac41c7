// The types that changed code names. Such code may be what builds a type, hands it out, exports it or implements a
// trait for it, so an answer about the type has read it.

import { groupBy } from "../../../collections.js";
import { memoize } from "../../../memo.js";
import type { Module } from "../../../rust/load/module.js";
import { ownItemsMeant } from "../../../rust/names/names.js";
import { containsOffset } from "../../../rust/syntax/spans.js";
import { isCapitalised, tokenize } from "../../../rust/syntax/tokens.js";
import { type Change, crateAtHead, writtenModulesAt } from "../change.js";
import { ownItemsOf, type Part } from "../parts.js";
import { type ItemDef, itemsAtHead } from "./at-head.js";

/** A path in a part's code, without type arguments. */
interface WrittenPath {
  segments: string[];
  /** With the tokens on either side, which tell one kind of use from another. */
  use: string;
}

/** An entry of a list is the same use whether or not another follows it. */
const ENDS_ENTRY = new Set([",", ">", ")", "]"]);

/** They are read from the tokens, as the part may be a macro's input or broken code. */
export const pathsWrittenIn = memoize(({ text }: Part): WrittenPath[] => {
  const paths: WrittenPath[] = [];
  const tokens = tokenize(text);
  for (let at = 0; at < tokens.length; at++) {
    const before = tokens[at - 1]?.text;
    if (tokens[at]?.kind !== "word" || before === ".") {
      continue;
    }
    const segments = [tokens[at]?.text ?? ""];
    for (; tokens[at + 1]?.text === "::" && tokens[at + 2]?.kind === "word"; at += 2) {
      segments.push(tokens[at + 2]?.text ?? "");
    }
    const after = tokens[at + 1]?.text ?? "";
    paths.push({ segments, use: `${before} ${segments.join("::")} ${ENDS_ENTRY.has(after) ? "," : after}` });
  }
  return paths;
});

/** Code that is not read as items, or that no crate mounts, may do anything with a type that it names. */
export function isOpaque({ kind, fact, module }: Part): boolean {
  if (kind === "macro-call") {
    return !module.calls.some((call) => call.fact === fact && call.expansions);
  }
  return kind === "macro-definition" || kind === "syntax-error" || module.crate.kind === "loose";
}

/** The head's types and traits that the part names, but for the uses that `kept` has too. */
export function itemsNamedBy(part: Part, kept: Part | undefined, change: Change): ItemDef[] {
  const { module, fact } = part;
  const keptUses = groupBy(kept ? pathsWrittenIn(kept) : [], ({ use }) => use);
  const lost = pathsWrittenIn(part).filter(({ use }) => !keptUses.pop(use));
  const blocks = module.children.filter(
    ({ placement: { block } }) => block && fact && containsOffset(fact, block.start),
  );
  const distinct = new Map(lost.map(({ segments }) => [segments.join("::"), segments]));
  const mayBeAnywhere = isOpaque(part) && part.kind !== "macro-call";
  return [...distinct.values()].flatMap((segments) => {
    // `Type::item` only uses what the type has, and resolves to no type.
    const meant =
      segments.join() === "Self"
        ? ownItemsOf(part)
        : [module, ...blocks].flatMap((scope) => ownItemsMeant(scope, segments));
    const byName = mayBeAnywhere
      ? segments.filter(isCapitalised).flatMap((name) => itemsCalled(name, module, change))
      : [];
    return [...itemsAtHead(meant, change), ...byName];
  });
}

/** For code whose names are resolved where it is expanded or included. */
function itemsCalled(name: string, module: Module, change: Change): ItemDef[] {
  const crate = crateAtHead(module, change);
  const search =
    crate && crate.kind !== "loose" ? crate : change.head.packageOf(module.file.path)?.searchUnder("");
  return (search?.filesMentioning(name) ?? [])
    .flatMap(({ path }) => writtenModulesAt(change.head, path))
    .flatMap((scope) => (scope.defsNamed(name).length ? ownItemsMeant(scope, [name]) : []));
}
