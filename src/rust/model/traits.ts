import type { Cfg } from "../cfg.js";
import type { Attribute, FunctionFact, ImportFact, ReceiverKind } from "../facts.js";
import { memoize } from "../memo.js";
import { closure } from "../collections.js";
import { std, stdName } from "../std.js";
import { plainName } from "../type-refs.js";
import type { Crate } from "./crate.js";
import { derivesOf } from "./hidden-code.js";
import { implFor, implsOf, type Impl } from "./impls.js";
import { cfgOf, type Declared, type Module, type TraitDef, type TypeDef } from "./module.js";
import { resolveImport, sameDef, stdDef, type Def } from "./names.js";
import { isStd, overlap, withSupertraits, type Trait, type Type } from "./types.js";

/** How a type comes to have a trait. */
export interface Implementation {
  trait: Trait;
  origin: "impl" | "derive" | "blanket" | "object";
  /** The impl block; for a standard blanket impl, the one that meets its bound. */
  impl?: Impl;
  derive?: Declared<Attribute>;
  cfg: Cfg[];
}

export interface TraitFunction {
  name: string;
  receiver?: ReceiverKind;
  paramCount: number;
  /** Where it is written, in the impl block or else in the trait. Absent in the standard library. */
  source?: Declared<FunctionFact>;
  /** The impl block spells it out. */
  inImpl: boolean;
}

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
  return trait.kind === "trait" ? trait.fact.name : stdName(trait.path);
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
  return directImplementations(def).some(({ trait }) => isStd(trait, stdPath));
}

const stdBlankets = memoize(({ traits }: ReturnType<typeof std>) =>
  Object.entries(traits).flatMap(([path, { blanket, functions }]) =>
    blanket && blanket.length <= 1 ? [{ trait: stdDef(path), bound: blanket[0], functions }] : [],
  ),
);

/** The standard blanket impls with a function of this name. `bound` is absent for one that covers every type. */
export function stdBlanketsWith(name: string): { trait: Trait; bound?: string }[] {
  return stdBlankets(std()).filter(({ functions }) => name in functions);
}

/** Every implementation that gives the type a function of this name, with that function. */
export function traitFunctionsNamed(
  def: TypeDef | TraitDef,
  name: string,
): (Implementation & { fn: TraitFunction })[] {
  const direct = directImplementations(def);
  const standard = stdBlanketsWith(name).flatMap(({ trait, bound }): Implementation[] => {
    if (!bound) {
      return [{ trait, origin: "blanket", cfg: cfgOf(def) }];
    }
    return direct
      .filter((cause) => isStd(cause.trait, bound))
      .map((cause) => ({ ...cause, trait, origin: "blanket" }));
  });
  const self: Type =
    def.kind === "type" ? { kind: "adt", def, args: [] } : { kind: "dyn", traits: [def], args: [] };
  return [...direct, ...standard, ...blanketImplementations(self, name, def.module)].flatMap(
    (implementation) => {
      const fn = traitFunction(implementation.trait, name, implementation.impl);
      return fn ? [{ ...implementation, fn }] : [];
    },
  );
}

/** Blanket impls that surely cover the type, of the crate's traits and of those that the module imports. */
export function blanketImplementations(type: Type, name: string, module: Module): Implementation[] {
  const traits = new Set([...module.crate.traitsWithFunction(name), ...importedTraits(module)]);
  return [...traits]
    .filter((trait) => trait.fact.functions.some((fn) => fn.name === name))
    .flatMap(blanketImplsOf)
    .filter((impl) => meetsBounds(type, impl, 0))
    .flatMap((impl): Implementation[] =>
      impl.trait ? [{ trait: impl.trait, origin: "blanket", impl, cfg: cfgOf(impl) }] : [],
    );
}

/** Only from other crates of the workspace. */
const importedTraits = memoize((module: Module): TraitDef[] => {
  const dependencies = module.crate.pkg.manifest?.dependencies.filter(({ dir }) => dir !== undefined) ?? [];
  const crates = [...dependencies.map(({ name }) => name), module.crate.pkg.manifest?.libName];
  const brought = (scope: Module, imports: readonly ImportFact[]): Def[] =>
    imports.flatMap((fact) =>
      resolveImport(scope, fact).filter(({ kind }) => kind !== "module" || fact.name === "*"),
    );
  const direct = brought(
    module,
    module.items.imports.filter(({ path }) => crates.includes(path[0] || path[1])),
  );
  const contents = (def: Def): Def[] =>
    def.kind === "module"
      ? [
          ...def.defs.filter(({ kind }) => kind === "trait"),
          ...brought(
            def,
            def.items.imports.filter(({ visibility }) => visibility === "pub"),
          ),
        ]
      : [];
  return closure(direct, contents).filter((def) => def.kind === "trait");
});

function implsOfTrait(trait: TraitDef, crate: Crate): Impl[] {
  return crate
    .implsOfTraitNamed(trait.fact.name)
    .map(implFor)
    .filter((impl) => impl.trait === trait);
}

const blanketImplsOf = memoize((trait: TraitDef): Impl[] =>
  implsOfTrait(trait, trait.module.crate).filter(({ fact }) =>
    fact.generics.params.some(({ name }) => name === plainName(fact.selfType)),
  ),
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

/** False where we cannot tell. */
export function surelyImplements(type: Type, trait: Trait, depth = 0): boolean {
  if (isStd(trait, "marker::Sized")) {
    return type.kind !== "dyn";
  }
  if (traitsOf(type).some((known) => sameDef(known, trait))) {
    return true;
  }
  if (depth > MOST_BLANKET_STEPS || trait.kind === "foreign") {
    return false;
  }
  if (trait.kind === "std") {
    if (type.kind === "std" && trait.path === "marker::Copy") {
      return std().types[type.path]?.copyIf?.length === 0;
    }
    return (
      std().traits[trait.path]?.blanket?.every((bound) => surelyImplements(type, stdDef(bound), depth + 1)) ??
      false
    );
  }
  return (
    blanketImplsOf(trait).some((impl) => meetsBounds(type, impl, depth)) ||
    (type.kind === "std" &&
      implsOfTrait(trait, trait.module.crate).some(({ selfType }) => isStd(selfType, type.path)))
  );
}

/** Whether two impls surely apply to some one type. */
export function implsOverlap(a: Impl, b: Impl): boolean {
  return overlap(a.selfType, b.selfType, (bounds, type) =>
    bounds.every((bound) => surelyImplements(type, bound)),
  );
}

/** Without blanket impls. The conditions of conditional impls are not checked. */
export function traitsOf(type: Type): Trait[] {
  if (type.kind === "adt") {
    return directImplementations(type.def).map(({ trait }) => trait);
  }
  if (type.kind === "param" || type.kind === "dyn") {
    return withSupertraits(type.traits);
  }
  return type.kind === "std"
    ? (std().types[type.path]?.traits.split(" ").filter(Boolean).map(stdDef) ?? [])
    : [];
}

export function traitFunction(trait: Trait, name: string, impl?: Impl): TraitFunction | undefined {
  const isNamed = (fact: FunctionFact): boolean => fact.name === name;
  const spelledOut = impl?.fact.functions.find(isNamed);
  if (impl && spelledOut && impl.trait && sameDef(impl.trait, trait)) {
    return describe({ fact: spelledOut, module: impl.module }, true);
  }
  if (trait.kind === "trait") {
    const fact = trait.fact.functions.find(isNamed);
    return fact && describe({ fact, module: trait.module }, false);
  }
  const known = trait.kind === "std" ? std().traits[trait.path]?.functions[name] : undefined;
  return (
    known && {
      name,
      receiver: known[0] === "none" ? undefined : known[0],
      paramCount: known[1],
      inImpl: false,
    }
  );
}

function describe(source: Declared<FunctionFact>, inImpl: boolean): TraitFunction {
  const { name, receiver, params } = source.fact;
  return { name, receiver: receiver?.kind, paramCount: params.length, source, inImpl };
}

/** The names of the functions that an implementation brings, as far as we know them. */
export function functionNames({ trait, impl }: Implementation): string[] {
  const declared = trait.kind === "trait" ? trait.fact.functions.map(({ name }) => name) : [];
  const standard = trait.kind === "std" ? Object.keys(std().traits[trait.path]?.functions ?? {}) : [];
  return [...new Set([...(impl?.fact.functions.map(({ name }) => name) ?? []), ...declared, ...standard])];
}
