// Lists what lies inside modules and macro calls: the modules that the calls write, and the items at a place.

import { closure, lastAtMost } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { ItemFact, Items, Span, TypeFact, VariantFact } from "../syntax/facts.js";
import { containsOffset } from "../syntax/spans.js";
import type { ItemCall } from "./item-calls.js";
import type { Module } from "./module.js";

/** Their expansions with the inline modules and blocks in them, and so on for the calls in those. */
export function modulesWrittenBy(
  calls: readonly ItemCall[],
  isWanted: (call: ItemCall) => boolean = () => true,
): Module[] {
  const expand = (some: readonly ItemCall[]): Module[] =>
    some
      .filter((call) => !call.replacesImpl && isWanted(call))
      .flatMap(({ expansions }) => expansions?.flatMap(withInlineModules) ?? []);
  return closure(expand(calls), (module) => expand(module.calls));
}

export function withInlineModules(module: Module): Module[] {
  return closure([module], ({ children }) => children.filter(({ placement }) => placement.items));
}

/** The item at a place in the module's file, and then its member, variant or field there. */
export function itemsAt({ module, span }: { module: Module; span: Span }): ItemFact[] {
  const found: ItemFact[] = [];
  for (let holder: Items | ItemFact | undefined = module.items; holder;) {
    const { items, starts } = membersInOrder(holder);
    const nearest: ItemFact | undefined = items[lastAtMost(starts, span.start)];
    holder = nearest && containsOffset(nearest, span.start) ? nearest : undefined;
    found.push(...(holder ? [holder] : []));
  }
  return found;
}

const membersInOrder = memoize((holder: Items | ItemFact): { items: ItemFact[]; starts: number[] } => {
  const lists = holder as Partial<Items & Pick<TypeFact, "variants"> & Pick<VariantFact, "fields">>;
  const { impls, traits, types, functions, constants, variants, fields } = lists;
  const items = [impls, traits, types, functions, constants, variants, fields]
    .flatMap((list): ItemFact[] => list ?? [])
    .sort((a, b) => a.start - b.start);
  return { items, starts: items.map(({ start }) => start) };
});
