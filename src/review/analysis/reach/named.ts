// What a changed part of either side names, and where that is at the head.

import { memoize } from "../../../memo.js";
import type { Module, TraitDef, TypeDef } from "../../../rust/load/module.js";
import { ownItemsMeant } from "../../../rust/names/names.js";
import { containsOffset } from "../../../rust/syntax/spans.js";
import { isCapitalised, tokenize } from "../../../rust/syntax/tokens.js";
import { type Change, crateAtHead, modulesAt, writtenModulesAt } from "../change.js";
import { ownItemsOf, type Part } from "../parts.js";

/** A path in a part's code, without type arguments. */
export interface WrittenPath {
  segments: string[];
}

/** They are read from the tokens, as the part may be a macro's input or broken code. */
export const pathsWrittenIn = memoize(({ text }: Part): WrittenPath[] => {
  const paths = new Map<string, WrittenPath>();
  const tokens = tokenize(text);
  for (let at = 0; at < tokens.length; at++) {
    if (tokens[at]?.kind !== "word" || tokens[at - 1]?.text === ".") {
      continue;
    }
    const segments = [tokens[at]?.text ?? ""];
    for (; tokens[at + 1]?.text === "::" && tokens[at + 2]?.kind === "word"; at += 2) {
      segments.push(tokens[at + 2]?.text ?? "");
    }
    paths.set(segments.join("::"), { segments });
  }
  return [...paths.values()];
});

/** Code that is not read as items, or that no crate mounts, may do anything with a type that it names. */
export function isOpaque({ kind, module }: Part): boolean {
  return kind.startsWith("macro-") || kind === "syntax-error" || module.crate.kind === "loose";
}

/** The head's types and traits that the part names. `Type::item` only uses what the type has, and is left out. */
export function itemsNamedBy(part: Part, change: Change): (TypeDef | TraitDef)[] {
  const { module } = part;
  return pathsWrittenIn(part).flatMap(({ segments }) => {
    const scopes = [
      module,
      ...module.children.filter(
        ({ placement: { block } }) => block && part.fact && containsOffset(part.fact, block.start),
      ),
    ];
    const name = segments.at(-1) ?? "";
    if (name === "Self") {
      return itemsAtHead(ownItemsOf(part), change);
    }
    const meant = scopes.flatMap((scope) => ownItemsMeant(scope, segments));
    if (!isOpaque(part)) {
      return itemsAtHead(meant, change);
    }
    // Its names are resolved where it is expanded or included, which may be anywhere.
    const names = segments.filter(isCapitalised);
    return [...itemsAtHead(meant, change), ...names.flatMap((each) => itemsCalled(each, module, change))];
  });
}

function itemsCalled(name: string, module: Module, change: Change): (TypeDef | TraitDef)[] {
  const crate = crateAtHead(module, change);
  const files =
    crate && crate.kind !== "loose"
      ? crate.filesMentioning(name)
      : (change.head.packageOf(module.file.path)?.searchUnder("").filesMentioning(name) ?? []);
  return files
    .flatMap(({ path }) => writtenModulesAt(change.head, path))
    .flatMap((scope) => (scope.defsNamed(name).length ? ownItemsMeant(scope, [name]) : []));
}

/** One that has left its file is new somewhere else, and is reached from there. */
export function itemsAtHead(defs: readonly (TypeDef | TraitDef)[], change: Change): (TypeDef | TraitDef)[] {
  return defs.flatMap((def) => {
    if (def.module.crate.pkg.workspace === change.head) {
      return def;
    }
    return atHead(def.module.namespace, change)
      .flatMap((module) => module.defsNamed(def.fact.name))
      .filter((other) => other.kind === "type" || other.kind === "trait");
  });
}

/** The head's modules in the place of one of either side. */
export function atHead(module: Module, { head }: Change): readonly Module[] {
  if (module.crate.pkg.workspace === head) {
    return [module];
  }
  const candidates = (module.expansion ? modulesAt : writtenModulesAt)(head, module.file.path);
  return candidates.filter(
    (other) =>
      other.path === module.path &&
      other.namespace === other &&
      !other.placement.block === !module.placement.block,
  );
}
