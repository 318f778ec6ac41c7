// Which traits a type has, by an impl, a derive or a blanket impl, and which functions they bring. Of another
// crate's trait we know only what its impl spells out, so every answer may be short, and none may be too long.

import { groupBy, MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import { cfgOf, type Declared, type TraitDef, type TypeDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { sameDef, stdDef } from "../names/defs.js";
import { derivesOf } from "../names/item-attributes.js";
import { isUnsummarised, stdName, stdTraitsWith, summaryOf, wholePath } from "../summaries/summary.js";
import type { Cfg } from "../syntax/cfg.js";
import type { Attribute, FunctionFact, ImplFact, Members, ReceiverKind } from "../syntax/facts.js";
import { lastSegment, plainName } from "../syntax/type-refs.js";
import { boundsOn, withSupertraits } from "./bounds.js";
import { type Declaration, genericScope, traitDeclaration } from "./declarations.js";
import { type Impl, implFor, implsIn, implsOf, subjectOf } from "./impls.js";
import { importedTraitsWith } from "./imported-traits.js";
import { matchImpl, withAnyArguments } from "./solve.js";
import type { Trait, Type } from "./types.js";

/** How a type comes to have a trait. */
export interface Implementation {
  trait: Trait;
  origin: "impl" | "derive" | "blanket" | "object";
  /** The impl block; for a standard blanket impl, the one that meets its bound. */
  impl?: Impl;
  derive?: Declared<Attribute>;
  cfg: readonly Cfg[];
}

export interface TraitFunction {
  name: string;
  receiver?: ReceiverKind;

  /** In the impl block, or else in the trait. */
  fact: FunctionFact;
  /** The same, unless it is in a summary. */
  source?: Declared<FunctionFact>;
  /** The impl block spells it out. */
  inImpl: boolean;
}

/** A function that a type has through a trait. */
export type ImplementedFunction = Implementation & { fn: TraitFunction };

const STANDARD_DERIVES = new Map(
  [
    "clone::Clone",
    "marker::Copy",
    "fmt::Debug",
    "default::Default",
    "hash::Hash",
    "cmp::PartialEq",
    "cmp::Eq",
    "cmp::PartialOrd",
    "cmp::Ord",
  ].map((path) => [stdName(path), path]),
);

export function traitName(trait: Trait): string {
  return trait.kind === "trait" ? trait.fact.name : stdName(trait.path || trait.crate);
}

/** From impl blocks and derives. */
export const directImplementations = memoize((def: TypeDef | TraitDef): Implementation[] => {
  const written = implsOf(def).flatMap((impl) => byImpl(impl, "impl"));
  if (def.kind === "trait") {
    const cfg = cfgOf(def);
    return [
      ...written,
      ...withSupertraits([def]).map((trait) => ({ trait, origin: "object" as const, cfg })),
    ];
  }
  return [...written, ...derivedImplementations(def)];
});

const derivedImplementations = memoize((def: TypeDef): Implementation[] =>
  derivesOf(def.fact).flatMap(({ name, attribute }): Implementation[] => {
    const path = STANDARD_DERIVES.get(name);
    const derive = { fact: attribute, module: def.module };
    return path
      ? [{ trait: stdDef(path), origin: "derive", derive, cfg: [...cfgOf(def), ...attribute.cfg] }]
      : [];
  }),
);

const implementationsByTrait = memoize((def: TypeDef | TraitDef) =>
  groupBy(directImplementations(def), ({ trait }) => traitKey(trait)),
);

export function implementationsOf(def: TypeDef | TraitDef, trait: Trait): readonly Implementation[] {
  const sole = def.kind === "type" ? soleImplementation(def, trait) : undefined;
  return sole ? [sole] : implementationsByTrait(def).get(traitKey(trait));
}

/**
 * A derive, or an impl beside the type, with which any other would clash. That spares a search of all the files that
 * name the type.
 */
function soleImplementation(def: TypeDef, trait: Trait): Implementation | undefined {
  if (def.fact.generics.params.length || traitDeclaration(trait)?.fact.generics.params.length !== 0) {
    return undefined;
  }
  const written = wholeImplsIn(def.module)
    .get(`${traitName(trait)} for ${def.fact.name}`)
    .filter((impl) => subjectOf(impl) === def)
    .flatMap((impl) => byImpl(impl, "impl"));
  return [...derivedImplementations(def), ...written].find(
    (found) => sameDef(found.trait, trait) && !(found.impl ?? found.derive)?.fact.cfg.length,
  );
}

/** By the names in their headers. One with a macro call among its members is replaced by its expansion. */
const wholeImplsIn = memoize((module: Module) =>
  groupBy(
    implsIn(module).filter(({ fact }) => !fact.macroCalls.length),
    ({ fact }) => `${fact.trait && lastSegment(fact.trait)} for ${plainName(fact.selfType)}`,
  ),
);

export function hasImplOf(def: TypeDef, stdPath: string): boolean {
  return implementationsOf(def, stdDef(stdPath)).length > 0;
}

function byImpl(impl: Impl, origin: "impl" | "blanket"): Implementation[] {
  return impl.trait ? [{ trait: impl.trait, origin, impl, cfg: cfgOf(impl) }] : [];
}

/** Equal for two mentions of one trait. */
export function traitKey(trait: Trait): Trait | string {
  return isUnsummarised(trait) ? wholePath(trait) : trait;
}

/** The type's direct implementations, by the name of each function that they bring. */
export const implementationsByFunction = memoize((def: TypeDef | TraitDef) => {
  const byName = new MultiMap<string, Implementation>();
  for (const implementation of directImplementations(def)) {
    for (const name of functionNames(implementation)) {
      byName.add(name, implementation);
    }
  }
  return byName;
});

/** Every implementation that gives the type a function of this name, with that function. */
export function traitFunctionsNamed(def: TypeDef | TraitDef, name: string): ImplementedFunction[] {
  return [
    ...implementationsByFunction(def).get(name),
    ...stdTraitsWith(name).flatMap((path) => byStdBlanket(def, stdDef(path))),
    ...blanketImplementations(def, name),
  ].flatMap((implementation) => {
    const fn = traitFunction(implementation.trait, name, implementation.impl);
    return fn ? { ...implementation, fn } : [];
  });
}

/** For a standard trait that every type has, or every type with one other trait, whose impl or derive is then named. */
function byStdBlanket(def: TypeDef | TraitDef, trait: Trait): Implementation[] {
  const fact = summaryOf(trait)?.blanketImpls.find(isBlanket);
  const [bound, ...others] = fact ? boundsOn(plainName(fact.selfType) ?? "", genericScope({ fact })) : [];
  const causes = bound ? implementationsOf(def, bound) : [{ cfg: cfgOf(def) }];
  return fact && !others.length ? causes.map((cause) => ({ ...cause, trait, origin: "blanket" })) : [];
}

/** Blanket impls that surely cover the type, of its crate's traits and of those that its module imports. */
export function blanketImplementations(def: TypeDef | TraitDef, name: string): Implementation[] {
  const { module } = def;
  const traits = new Set([...module.crate.traitsWithFunction(name), ...importedTraitsWith(module, name)]);
  const type: Type =
    def.kind === "type" ? { kind: "adt", def, args: [] } : { kind: "dyn", traits: [def], args: [] };
  // An impl for the type itself rules a blanket one out, which spares a search of all that name the trait.
  return [...traits]
    .filter((trait) => def.kind === "trait" || !implementationsOf(def, trait).length)
    .flatMap(blanketImplsOf)
    .map((impl) => matchImpl(impl, withAnyArguments(type), { skipsUnseen: true }))
    .flatMap(({ impl, answer }) => (impl && answer === "yes" ? byImpl(impl, "blanket") : []));
}

/** Those in the trait's own crate. */
export const implsOfTrait = memoize((trait: TraitDef): Impl[] =>
  trait.module.crate
    .implsOfTraitNamed(trait)
    .map(implFor)
    .filter((impl) => impl.trait === trait),
);

/** In a summary, these are also the impls for every reference. */
export const blanketImplsOf = memoize((trait: Trait): Declaration<ImplFact>[] => {
  if (trait.kind !== "trait") {
    return summaryOf(trait)?.blanketImpls.map((fact) => ({ fact })) ?? [];
  }
  const named = trait.module.crate.implsOfTraitNamed(trait).filter(({ fact }) => isBlanket(fact));
  return named.map(implFor).filter((impl) => impl.trait === trait);
});

export function isBlanket({ generics, selfType }: ImplFact): boolean {
  return generics.params.some(({ name }) => name === plainName(selfType));
}

export function traitFunction(trait: Trait, name: string, impl?: Impl): TraitFunction | undefined {
  const inImpl = !!impl?.trait && functionsByName(impl.fact).has(name) && sameDef(impl.trait, trait);
  const holder = inImpl ? impl : traitDeclaration(trait);
  const fact = holder && functionsByName(holder.fact).get(name);
  const source = fact && holder.module && { fact, module: holder.module };
  return fact && { name, receiver: fact.receiver?.kind, fact, source, inImpl };
}

export const functionsByName = memoize(
  ({ functions }: Members) => new Map(functions.toReversed().map((fact) => [fact.name, fact])),
);

/** The names of the functions that an implementation brings, as far as we know them. */
export function functionNames({ trait, impl }: Implementation): readonly string[] {
  const holders = [impl, traitDeclaration(trait)];
  return [...new Set(holders.flatMap((holder) => holder?.fact.functions.map(({ name }) => name) ?? []))];
}
