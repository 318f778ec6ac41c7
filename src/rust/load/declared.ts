// An item as the model has it: its fact, with the module that gives its names their meaning.

import { memoize } from "../../memo.js";
import type { Cfg } from "../syntax/cfg.js";
import type {
  AliasFact,
  ConstantFact,
  FunctionFact,
  ModuleFact,
  TraitFact,
  TypeFact,
  VariantFact,
} from "../syntax/facts.js";
import type { Module } from "./module.js";

/** A fact, and the module that its names are resolved in. Its spans are in that module's `file`. */
export interface Declared<Fact> {
  fact: Fact;
  module: Module;
}

export type TypeDef = Declared<TypeFact> & { kind: "type" };
export type TraitDef = Declared<TraitFact> & { kind: "trait" };
export type AliasDef = Declared<AliasFact> & { kind: "alias" };
export type LocalDef = TypeDef | TraitDef | AliasDef | Module;

export type FunctionDef = Declared<FunctionFact> & { kind: "function" };
/** A static too. */
export type ConstantDef = Declared<ConstantFact> & { kind: "constant" };
export type VariantDef = Declared<VariantFact> & { kind: "variant"; holder: TypeDef };

/** A struct or a union has none. */
export const variantsOf = memoize((holder: TypeDef): VariantDef[] =>
  holder.fact.kind === "enum"
    ? holder.fact.variants.map((fact) => ({ kind: "variant", fact, module: holder.module, holder }))
    : [],
);

/** The free functions and constants that stand in the module itself. */
export const valuesIn = memoize((module: Module): (FunctionDef | ConstantDef)[] => [
  ...module.items.functions.map((fact): FunctionDef => ({ kind: "function", fact, module })),
  ...module.items.constants.map((fact): ConstantDef => ({ kind: "constant", fact, module })),
]);

export function cfgOf({ fact, module }: Declared<{ cfg: readonly Cfg[] }>): readonly Cfg[] {
  return fact.cfg.length ? [...module.cfg, ...fact.cfg] : module.cfg;
}

export function declarationOf(def: LocalDef): ModuleFact | TypeFact | TraitFact | AliasFact | undefined {
  return def.kind === "module" ? def.placement.declaration : def.fact;
}
