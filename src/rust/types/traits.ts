// Which traits a type has, by an impl, a derive or a blanket impl, and which functions they bring. Of another
// crate's trait we know only what its impl spells out, so every answer may be short, and none may be too long.

import { MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import { cfgOf, type Declared, type Module, type TraitDef, type TypeDef } from "../load/module.js";
import { isStd, sameDef, stdDef } from "../names/defs.js";
import { importedTraitsWith } from "../names/imported-traits.js";
import { derivesOf } from "../names/item-attributes.js";
import { isUnsummarised, stdName, stdTraitsWith, summaryOf, wholePath } from "../summaries/summary.js";
import type { Cfg } from "../syntax/cfg.js";
import type { Attribute, FunctionFact, Members, ReceiverKind } from "../syntax/facts.js";
import { plainName } from "../syntax/type-refs.js";
import { boundsOn, withSupertraits } from "./bounds.js";
import { type Impl, implFor, implsOf } from "./impls.js";
import { implementsTrait } from "./solve.js";
import { type Declaration, genericScope, type Trait, traitDeclaration, type Type } from "./types.js";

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
  paramCount: number;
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
  const written = implsOf(def).flatMap((impl): Implementation[] =>
    impl.trait ? [{ trait: impl.trait, origin: "impl", impl, cfg: cfgOf(impl) }] : [],
  );
  if (def.kind === "trait") {
    return [
      ...written,
      ...withSupertraits([def]).map((trait): Implementation => ({
        trait,
        origin: "object",
        cfg: cfgOf(def),
      })),
    ];
  }
  const derived = derivesOf(def.fact).flatMap(({ name, attribute }): Implementation[] => {
    const path = STANDARD_DERIVES.get(name);
    const derive = { fact: attribute, module: def.module };
    return path
      ? [{ trait: stdDef(path), origin: "derive", derive, cfg: [...cfgOf(def), ...attribute.cfg] }]
      : [];
  });
  return [...written, ...derived];
});

export function hasImplOf(def: TypeDef, stdPath: string): boolean {
  return traitKeys(def).has(stdDef(stdPath));
}

/** Equal for two mentions of one trait. */
export function traitKey(trait: Trait): Trait | string {
  return isUnsummarised(trait) ? wholePath(trait) : trait;
}

const traitKeys = memoize(
  (def: TypeDef) => new Set(directImplementations(def).map(({ trait }) => traitKey(trait))),
);

/** The standard traits with a function of this name that every type has, or every type with one other trait. */
function stdBlanketsWith(name: string): { trait: Trait; bound?: Trait }[] {
  return stdTraitsWith(name)
    .map(stdDef)
    .flatMap((trait) => {
      const bounds = boundsOfBlanket(trait);
      return bounds && bounds.length <= 1 ? { trait, bound: bounds[0] } : [];
    });
}

/** What the blanket impl in a trait's summary asks of the type itself. `undefined` if there is none. */
const boundsOfBlanket = memoize((trait: Trait): Trait[] | undefined => {
  const fact = summaryOf(trait)?.blanketImpls.find(({ selfType }) => plainName(selfType));
  return fact && boundsOn(plainName(fact.selfType) ?? "", genericScope({ fact }));
});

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
  const standard = stdBlanketsWith(name).flatMap(({ trait, bound }): Implementation[] => {
    if (!bound) {
      return [{ trait, origin: "blanket", cfg: cfgOf(def) }];
    }
    return directImplementations(def)
      .filter((cause) => sameDef(cause.trait, bound))
      .map((cause) => ({ ...cause, trait, origin: "blanket" }));
  });
  const self: Type =
    def.kind === "type" ? { kind: "adt", def, args: [] } : { kind: "dyn", traits: [def], args: [] };
  const direct = implementationsByFunction(def).get(name);
  return [...direct, ...standard, ...blanketImplementations(self, name, def.module)].flatMap(
    (implementation) => {
      const fn = traitFunction(implementation.trait, name, implementation.impl);
      return fn ? [{ ...implementation, fn }] : [];
    },
  );
}

/** Blanket impls that surely cover the type, of the crate's traits and of those that the module imports. */
export function blanketImplementations(type: Type, name: string, module: Module): Implementation[] {
  const traits = new Set([...module.crate.traitsWithFunction(name), ...importedTraitsWith(module, name)]);
  // An impl for the type itself rules a blanket one out, which spares a search of all that name the trait.
  const isDirect = (trait: TraitDef): boolean => type.kind === "adt" && traitKeys(type.def).has(trait);
  return [...traits]
    .filter((trait) => !isDirect(trait))
    .flatMap(blanketImplsOf)
    .filter((impl) => meetsBounds(type, impl, 0))
    .flatMap((impl): Implementation[] =>
      impl.trait ? [{ trait: impl.trait, origin: "blanket", impl, cfg: cfgOf(impl) }] : [],
    );
}

/** Those in the trait's own crate. */
export const implsOfTrait = memoize((trait: TraitDef): Impl[] =>
  trait.module.crate
    .implsOfTraitNamed(trait)
    .map(implFor)
    .filter((impl) => impl.trait === trait),
);

export const blanketImplsOf = memoize((trait: TraitDef): Impl[] =>
  trait.module.crate
    .implsOfTraitNamed(trait)
    .filter(({ fact }) => fact.generics.params.some(({ name }) => name === plainName(fact.selfType)))
    .map(implFor)
    .filter((impl) => impl.trait === trait),
);

/** A bound with arguments, or on anything but the type itself, is more than we can check. */
function meetsBounds(type: Type, { fact, selfType }: Impl, depth: number): boolean {
  const isSimple = fact.generics.bounds.every(
    ({ subject, traits }) =>
      !traits.length ||
      (plainName(subject) === plainName(fact.selfType) &&
        traits.every((trait) => !trait.args.length && !trait.constraints.length)),
  );
  return (
    isSimple &&
    selfType.kind === "param" &&
    selfType.traits.every((bound) => surelyImplements(type, bound, depth + 1))
  );
}

const MOST_BLANKET_STEPS = 4;

/** Whether the type has the trait, at least for some type arguments. False where we cannot tell. */
export function surelyImplements(type: Type, trait: Trait, depth = 0): boolean {
  if (type.kind !== "adt" || isStd(trait, "marker::Sized")) {
    return implementsTrait(type, trait) === "yes";
  }
  if (traitKeys(type.def).has(traitKey(trait))) {
    return true;
  }
  if (depth > MOST_BLANKET_STEPS) {
    return false;
  }
  return trait.kind === "trait"
    ? blanketImplsOf(trait).some((impl) => meetsBounds(type, impl, depth))
    : !!boundsOfBlanket(trait)?.every((bound) => surelyImplements(type, bound, depth + 1));
}

export function surelyLacks(type: Type, trait: Trait): boolean {
  return implementsTrait(type, trait) === "no";
}

export function traitFunction(trait: Trait, name: string, impl?: Impl): TraitFunction | undefined {
  const spelledOut = impl && functionsByName(impl.fact).get(name);
  if (impl && spelledOut && impl.trait && sameDef(impl.trait, trait)) {
    return describe({ fact: spelledOut, module: impl.module }, true);
  }
  const declaration = traitDeclaration(trait);
  const fact = declaration && functionsByName(declaration.fact).get(name);
  return fact && describe({ fact, module: declaration.module }, false);
}

export const functionsByName = memoize(
  ({ functions }: Members) => new Map(functions.toReversed().map((fact) => [fact.name, fact])),
);

function describe({ fact, module }: Declaration<FunctionFact>, inImpl: boolean): TraitFunction {
  const { name, receiver, params } = fact;
  return {
    name,
    receiver: receiver?.kind,
    paramCount: params.length,
    fact,
    source: module && { fact, module },
    inImpl,
  };
}

/** The names of the functions that an implementation brings, as far as we know them. */
export function functionNames({ trait, impl }: Implementation): readonly string[] {
  const declared = namesDeclaredBy(trait);
  return impl ? [...new Set(impl.fact.functions.map(({ name }) => name).concat(declared))] : declared;
}

function namesDeclaredBy(trait: Trait): readonly string[] {
  const declaration = traitDeclaration(trait);
  return declaration ? [...functionsByName(declaration.fact).keys()].reverse() : [];
}
