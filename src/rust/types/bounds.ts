// What bounds say of a type that is known by nothing else: a generic parameter, `impl Trait`, `dyn Trait` or a closure.

import { closure } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { TraitDef } from "../load/declared.js";
import { isStd, stdDef } from "../names/defs.js";
import type { PathRef, TraitFact, TypeRef } from "../syntax/facts.js";
import { lastSegment } from "../syntax/type-refs.js";
import {
  type Declaration,
  declarationScope,
  genericScope,
  traitDeclaration,
  typeParams,
} from "./declarations.js";
import { traitName } from "./traits.js";
import {
  resolveTrait,
  resolveType,
  stdType,
  type Trait,
  type Type,
  type TypeScope,
  UNKNOWN,
} from "./types.js";

/** A trait with its arguments, as in a bound. They are resolved on demand, since they may name the bounded type. */
export interface TraitRef {
  trait: Trait;
  /** Those that are written. */
  args(): Type[];
  /** `Item = T` and `Item: Trait`. */
  constraints: { name: string; type?: () => Type; bounds(): TraitRef[] }[];
}

/** `scope` may add bindings to `place` that are costly to work out. */
export function traitRefOf(written: PathRef, place: TypeScope, scope = (): TypeScope => place): TraitRef {
  return {
    trait: resolveTrait(written, place),
    args: () => written.args.map((arg) => resolveType(arg, scope())),
    constraints: written.constraints.map(({ member, type, bounds }) => ({
      name: lastSegment(member),
      type: type && ((): Type => resolveType(type, scope())),
      bounds: () => bounds?.traits.map((bound) => traitRefOf(bound, place, scope)) ?? [],
    })),
  };
}

/** `set` gives associated types by name. */
export function traitRef(trait: Trait, args: Type[] = [], set: Record<string, Type> = {}): TraitRef {
  const constraints = Object.entries(set).map(([name, type]) => ({
    name,
    type: () => type,
    bounds: () => [],
  }));
  return { trait, args: () => args, constraints };
}

export function boundedType(name: string, bounds: TraitRef[], declaredIn?: TypeScope): Type {
  return { kind: "param", name, traits: bounds.map(({ trait }) => trait), bounds, args: [], declaredIn };
}

/** The type of a closure or of a function's name. */
export function closureType(inputs: Type[], output: Type): Type {
  return boundedType("impl", [callable(inputs, output)]);
}

/** The type of an async block, and the result of an async function. */
export function futureType(output: Type): Type {
  return boundedType("impl", [traitRef(stdDef("future::Future"), [], { Output: output })]);
}

function callable(inputs: Type[], output: Type): TraitRef {
  return traitRef(stdDef("ops::Fn"), [stdType("tuple", inputs)], { Output: output });
}

/** `Self` inside a trait, or inside one of its functions, whose where clause may add bounds. */
export function selfInTrait(trait: TraitDef, scope: TypeScope): Type {
  const args = typeParams(trait.fact.generics).map(({ name }) => genericParam(name, scope) ?? UNKNOWN);
  const own = scope.generics.filter((generics) => generics !== trait.fact.generics);
  const inner: TypeScope = { ...scope, generics: own };
  inner.self = boundedType("Self", [traitRef(trait, args), ...boundsWritten("Self", inner)], scope);
  return inner.self;
}

export function genericParam(name: string, scope: TypeScope): Type | undefined {
  const isDeclared = scope.generics.some(({ params }) => params.some((param) => param.name === name));
  return isDeclared ? boundedType(name, boundsWritten(name, scope), scope) : undefined;
}

/** As a parameter or an associated type of one is called: `T` or `T::Item`. */
export function nameOfSubject(subject: TypeRef): string | undefined {
  if (subject.kind === "projection") {
    const base = nameOfSubject(subject.base);
    return base && `${base}::${lastSegment(subject.member)}`;
  }
  return subject.kind === "path" && !subject.args.length ? subject.segments.join("::") : undefined;
}

export function boundsWritten(name: string, place: TypeScope, scope?: () => TypeScope): TraitRef[] {
  return place.generics
    .flatMap(({ bounds }) => bounds)
    .filter(({ subject }) => nameOfSubject(subject) === name)
    .flatMap(({ traits }) => traits.map((trait) => traitRefOf(trait, place, scope)));
}

export function boundsOn(name: string, scope: TypeScope): Trait[] {
  return boundsWritten(name, scope).map(({ trait }) => trait);
}

/** The traits in which `Name::Member` is looked for, where `Name` is `Self` or a generic parameter. */
export function traitsBehind(name: string, scope: TypeScope): TraitRef[] {
  const ofImpl = scope.impl?.trait && traitRefOf(scope.impl.trait, scope);
  const around = name === "Self" ? (scope.trait ?? ofImpl) : undefined;
  return [...(around ? [around] : []), ...boundsWritten(name, scope)];
}

/** Inside the trait, as `self` implements it. */
export function traitScope(declaration: Declaration<TraitFact>, ref: TraitRef, self: Type): TypeScope {
  return { ...declarationScope(declaration, ref.args(), 0, self), trait: ref };
}

const MOST_SUPERTRAITS = 200;

/** A trait is there more than once if it is required with several arguments. */
export function withSupertraitRefs(refs: readonly TraitRef[], self: Type): TraitRef[] {
  const all = [...refs];
  const expanded = new Set<Trait>();
  for (const ref of all) {
    const declaration = traitDeclaration(ref.trait);
    const isRepeated =
      expanded.has(ref.trait) && (!declaration?.fact.generics.params.length || all.length > MOST_SUPERTRAITS);
    if (declaration && !isRepeated) {
      expanded.add(ref.trait);
      all.push(...boundsWritten("Self", genericScope(declaration), () => traitScope(declaration, ref, self)));
    }
  }
  return all;
}

export function withSupertraits(traits: readonly Trait[]): Trait[] {
  return closure(traits, (trait) => {
    const declaration = traitDeclaration(trait);
    return declaration ? boundsOn("Self", genericScope(declaration)) : [];
  });
}

/** The traits that a type has without any impl, supertraits included. */
export const boundsOf = memoize((type: Type): TraitRef[] => {
  if (type.kind === "param" || type.kind === "dyn") {
    return withSupertraitRefs(type.bounds ?? type.traits.map((trait) => traitRef(trait, type.args)), type);
  }
  return isStd(type, "fn")
    ? withSupertraitRefs([callable(type.args.slice(0, -1), type.args.at(-1) ?? UNKNOWN)], type)
    : [];
});

/** What a call of a closure, a function pointer or anything else with an `Fn*` bound takes. */
export function inputsOf(bounds: readonly TraitRef[]): Type[] | undefined {
  const [inputs] = bounds.find(({ trait }) => /^(Async)?Fn(Mut|Once)?$/.test(traitName(trait)))?.args() ?? [];
  return inputs && isStd(inputs, "tuple") ? inputs.args : undefined;
}
