// Lists what lies inside modules and macro calls: the modules that the calls write, and the functions.

import { closure } from "../../collections.js";
import type { FunctionFact, ImplFact } from "../syntax/facts.js";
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

/** Every function written in the module, with the impl that it is in. */
export function functionsIn(module: Module): { fact: FunctionFact; impl?: ImplFact }[] {
  const { functions, impls, traits } = module.items;
  return [
    ...[...functions, ...traits.flatMap((trait) => trait.functions)].map((fact) => ({ fact })),
    ...impls.flatMap((impl) => impl.functions.map((fact) => ({ fact, impl }))),
  ];
}
