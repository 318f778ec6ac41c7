// Works out a module's items from what its file says. Items that a macro only passes on join the others, under the
// conditions that it adds. This goes in the order of the text, as a macro is in scope only after its definition.

import { lastAtMost, MultiMap } from "../../collections.js";
import { mayCoexist } from "../cargo/builds.js";
import type { PassedItem } from "../macros/pass-through.js";
import { anyOf, type Cfg, not } from "../syntax/cfg.js";
import type {
  ImplFact,
  Items,
  MacroCallFact,
  MembersAndCalls,
  ModuleFact,
  OpaqueFact,
  Span,
} from "../syntax/facts.js";
import { emptyItems } from "../syntax/items.js";
import { choosesBranch } from "../syntax/macro-items.js";
import { containsOffset } from "../syntax/spans.js";
import { NO_BOUNDS } from "../syntax/type-refs.js";
import { ItemCall } from "./item-calls.js";
import type { Module } from "./module.js";

/** Is told of each of these before the next macro call is resolved. */
export interface ItemListener {
  onModule(fact: ModuleFact): void;
  onOpaque(fact: OpaqueFact): void;
  /** A call that does more than pass items on. */
  onCall(call: ItemCall): void;
}

/** What the macro calls around some items do to them. */
interface Wrapping {
  /** `undefined` for an item that a macro drops. */
  conditionsOf(item: Span): readonly Cfg[] | undefined;
  inMacro?: string;
}

const UNWRAPPED: Wrapping = { conditionsOf: () => [] };

export function collectItems(module: Module, listener: ItemListener): Items {
  const { written, placement } = module;
  const items = emptyItems();
  items.inner = written.inner;

  const add = (from: Items, wrapping: Wrapping): void => {
    for (const fact of wrap([...from.opaque, ...from.modules].sort(byStart), wrapping)) {
      if (!("kind" in fact)) {
        items.modules.push(fact);
        listener.onModule(fact);
      } else if (fact.kind === "macro-call") {
        addCall(fact, wrapping);
      } else {
        items.opaque.push(fact);
        listener.onOpaque(fact);
      }
    }
    for (const list of [
      "imports",
      "types",
      "aliases",
      "traits",
      "impls",
      "negativeImpls",
      "functions",
      "constants",
      "blocks",
    ] as const) {
      wrap<Items[typeof list][number]>(from[list], wrapping).forEach((fact) =>
        (items[list] as Span[]).push(fact),
      );
    }
  };

  const addCall = (fact: MacroCallFact, outer: Wrapping): void => {
    const call = new ItemCall(fact, module);
    const passed = passedGroups(call, outer);
    if (!passed || hasUnreadInput(fact)) {
      items.opaque.push(fact);
      listener.onCall(call);
    }
    if (passed) {
      passed.forEach((group) => add(group.items, group.wrapping));
    } else if (fact.groups.length && !call.expansions && call.takesItems) {
      const cfg: readonly Cfg[] = [...fact.cfg, { kind: "macro", name: `${fact.name}!` }];
      fact.groups.forEach(({ read }) => add(read().items, { conditionsOf: () => cfg, inMacro: fact.name }));
    }
  };

  /** Gives a copy with the members that macros pass on, and only the other calls. */
  const withPassedMembers = <Fact extends MembersAndCalls & { cfg: readonly Cfg[]; inMacro?: string }>(
    fact: Fact,
  ): Fact => {
    const members = { ...fact, macroCalls: [] as MacroCallFact[] };
    const pending = fact.macroCalls.toReversed();
    for (let call = pending.pop(); call; call = pending.pop()) {
      const passed = passedGroups(new ItemCall(call, module), {
        conditionsOf: () => [],
        inMacro: fact.inMacro,
      });
      if (!passed || hasUnreadInput(call)) {
        members.macroCalls.push(call);
        continue;
      }
      for (const { items: inner, wrapping } of passed) {
        const types = wrap(inner.aliases, wrapping).map((alias) => ({
          ...alias,
          bounds: NO_BOUNDS,
          value: alias.target,
        }));
        members.functions = [...members.functions, ...wrap(inner.functions, wrapping)].sort(byStart);
        members.constants = [...members.constants, ...wrap(inner.constants, wrapping)];
        members.associatedTypes = [...members.associatedTypes, ...types];
        items.blocks.push(...wrap(wrap(inner.blocks, wrapping), { conditionsOf: () => fact.cfg }));
        pending.push(...wrap(inner.opaque, wrapping).filter((nested) => nested.kind === "macro-call"));
      }
    }
    return members;
  };

  const withMemberCalls = (fact: ImplFact): ImplFact => {
    const impl = withPassedMembers(fact);
    const calls = impl.macroCalls
      .slice(0, impl.trait ? 1 : undefined)
      .map((call) => new ItemCall(call, module, impl));
    calls.forEach((call) => listener.onCall(call));
    // A getter, so that the calls are expanded only for a rule that asks.
    return Object.defineProperty(impl, "partial", {
      get: () => fact.partial || calls.some((call) => !call.expansions),
    });
  };

  add(written, placement.inMacro ? { ...UNWRAPPED, inMacro: placement.inMacro } : UNWRAPPED);
  items.impls = items.impls
    .sort(byStart)
    .map((fact) => (fact.macroCalls.length ? withMemberCalls(fact) : fact));
  items.traits = items.traits.map((fact) => {
    const trait = fact.macroCalls.length ? withPassedMembers(fact) : fact;
    return trait.macroCalls.length ? { ...trait, partial: true } : trait;
  });
  items.types.sort(byStart);
  items.functions.sort(byStart);
  return items;
}

function hasUnreadInput({ groups }: MacroCallFact): boolean {
  return groups.some(({ read }) => read().hasError);
}

function byStart(a: Span, b: Span): number {
  return a.start - b.start;
}

function wrap<Fact extends Span & { cfg: readonly Cfg[] }>(
  facts: readonly Fact[],
  wrapping: Wrapping,
): readonly Fact[] {
  const { inMacro } = wrapping;
  if (wrapping === UNWRAPPED || !facts.length) {
    return facts;
  }
  return facts.flatMap((fact) => {
    const conditions = wrapping.conditionsOf(fact);
    if (!conditions) {
      return [];
    }
    return conditions.length || inMacro ? { ...fact, cfg: [...conditions, ...fact.cfg], inMacro } : fact;
  });
}

/** `undefined` unless the macro only passes on the items of its input. */
function passedGroups(
  call: ItemCall,
  { inMacro }: Wrapping,
): { items: Items; wrapping: Wrapping }[] | undefined {
  const { name, groups, cfg: callCfg } = call.fact;
  if (choosesBranch(name) && groups.length) {
    return groups.map(({ read, cfg }) => ({
      items: read().items,
      wrapping: { conditionsOf: () => [...callCfg, ...cfg], inMacro },
    }));
  }
  const [group] = groups;
  const passed = group && call.passedItems();
  if (!passed || group.read().hasError) {
    return undefined;
  }
  return [
    { items: group.read().items, wrapping: { conditionsOf: conditionLookup(passed, callCfg), inMacro } },
  ];
}

function conditionLookup(passed: readonly PassedItem[], outer: readonly Cfg[]): Wrapping["conditionsOf"] {
  // Two copies of an item end alike, but a macro may have taken the attributes off one.
  const copiesByEnd = new MultiMap<number, PassedItem>();
  passed.forEach((item) => copiesByEnd.add(item.end, item));
  const items = [...copiesByEnd.groups()]
    .map((copies) => ({
      ...(copies[0] as PassedItem),
      cfg: [...outer, ...eitherOf(copies.map(({ cfg }) => cfg))],
    }))
    .sort(byStart);
  const starts = items.map(({ start }) => start);
  return ({ end }) => {
    const item = items[lastAtMost(starts, end - 1)];
    return item && containsOffset(item, end - 1) ? item.cfg : undefined;
  };
}

/** The conditions under which at least one of the lists holds. */
export function eitherOf(alternatives: readonly (readonly Cfg[])[]): readonly Cfg[] {
  const [first = [], ...others] = alternatives;
  if (!others.length) {
    return first;
  }
  const either = anyOf(alternatives);
  return mayCoexist([not(either)], []) ? [either] : [];
}
