// Turns a type as written into a type with its names resolved, through aliases, `Self` and generic parameters.
// There is no inference: what the declarations do not tell is `unknown`, and callers treat that as doubt.

import { closure } from "../../collections.js";
import { cfgOf, type Module, type TraitDef, type TypeDef } from "../load/module.js";
import { type Def, type ForeignDef, type StdDef, stdDef, unresolvedDef } from "../names/defs.js";
import { resolvePath } from "../names/names.js";
import { std, type StdAlias, stdName } from "../summaries/std.js";
import type { Cfg } from "../syntax/cfg.js";
import type { FieldFact, Generics, ImplFact, PathRef, TypeRef } from "../syntax/facts.js";
import { constraintTypes, lastSegment, pathRef, plainName } from "../syntax/type-refs.js";
import { constantRef } from "../syntax/types.js";
import { sameType } from "./same-type.js";

export type Trait = TraitDef | StdDef | ForeignDef;

/** A type with its names resolved. Lifetimes are left out. */
export type Type =
  | { kind: "adt"; def: TypeDef; args: Type[] }
  /**
   * Primitives too, and `tuple`, `array`, `slice`, `pointer`, `fn` and `never`. An array's second argument is its
   * length, and a function's last is its output. `form` tells `*mut` from `*const`, and `unsafe fn` from `fn`.
   */
  | { kind: "std"; path: string; args: Type[]; form?: string }
  /** An array's length or a const argument. Integers are in decimal. */
  | { kind: "const"; value: string; args: [] }
  | { kind: "ref"; mutable: boolean; args: [Type] }
  /** A generic parameter, an associated type of one, or `impl Trait`: known only by its bounds. */
  | { kind: "param"; name: string; traits: Trait[]; args: Type[]; declaredIn?: Scope }
  | { kind: "dyn"; traits: Trait[]; args: Type[] }
  | (ForeignDef & { args: Type[] })
  /** `alternatives`: it is one of these, by a `cfg`. `writtenIn`: it is a constant, whose text means one thing only there. */
  | { kind: "unknown"; text: string; args: Type[]; alternatives?: Type[]; writtenIn?: Module };

export const UNKNOWN: Type = { kind: "unknown", text: "", args: [] };

export interface Scope {
  module: Module;
  cfg: readonly Cfg[];
  generics: readonly Generics[];
  /** Generic parameters whose arguments are known. */
  bindings?: ReadonlyMap<string, Type>;
  self?: Type;
  /** Gives `Self::Item` its meaning. */
  impl?: ImplFact;
  /** In a trait's provided function: the scope of the impl that sets the associated types. */
  implScope?: Scope;
}

const MOST_ALIAS_STEPS = 12;

export function resolveType(ref: TypeRef, scope: Scope, depth = 0): Type {
  const all = (refs: readonly TypeRef[]): Type[] => refs.map((inner) => resolveType(inner, scope, depth));
  switch (ref.kind) {
    case "path":
      return resolvePathType(ref, all(ref.args), scope, depth);
    case "ref":
      return { kind: "ref", mutable: ref.mutable, args: [resolveType(ref.inner, scope, depth)] };
    case "dyn":
    case "impl": {
      const traits = ref.traits.map((trait) => resolveTrait(trait, scope));
      const args = all(ref.traits.flatMap((trait) => [...trait.args, ...constraintTypes(trait)]));
      return ref.kind === "dyn"
        ? { kind: "dyn", traits, args }
        : { kind: "param", name: "impl", traits, args };
    }
    case "projection":
      if (plainName(ref.base) === "Self") {
        return resolveType(pathRef("Self", lastSegment(ref.member)), scope, depth);
      }
      return project(resolveType(ref.base, scope, depth), lastSegment(ref.member), scope);
    case "array":
      return { kind: "std", path: "array", args: all([...ref.args, ref.length]) };
    case "pointer":
      return { kind: "std", path: "pointer", args: all(ref.args), form: ref.mutable ? "mut" : "const" };
    case "fn":
      return {
        kind: "std",
        path: "fn",
        args: all(ref.args),
        form: [ref.isUnsafe, ref.abi, ref.isVariadic].join(),
      };
    case "const":
      return (
        literalConstant(ref.text) ?? { kind: "unknown", text: ref.text, args: [], writtenIn: scope.module }
      );
    case "other":
      return { kind: "unknown", text: ref.text, args: [] };
    default:
      return { kind: "std", path: ref.kind, args: all(ref.args) };
  }
}

function resolvePathType(ref: PathRef, args: Type[], scope: Scope, depth: number): Type {
  const first = ref.segments[0] ?? "";
  const rest = ref.segments.slice(1);
  const unknown = (): Type & { kind: "unknown" } => ({
    kind: "unknown",
    text: ref.segments.join("::"),
    args,
  });
  if (depth > MOST_ALIAS_STEPS) {
    return unknown();
  }
  const implScope = scope.implScope ?? scope;
  const associated =
    first === "Self" && implScope.impl?.associatedTypes.find(({ name }) => name === rest[0])?.value;
  if (associated && rest.length === 1) {
    return resolveType(associated, implScope, depth + 1);
  }
  const base =
    first === "Self" ? (scope.self ?? UNKNOWN) : (scope.bindings?.get(first) ?? genericParam(first, scope));
  if (base) {
    return rest.reduce((type, name) => project(type, name, scope), base);
  }

  const defs = resolvePath(scope.module, ref.segments, scope.cfg);
  const constant = defs.length || args.length ? undefined : namedConstant(ref.segments, scope, depth);
  if (constant) {
    return constant;
  }
  const types = defs.map((def) => typeOfDef(def, args, scope, depth) ?? unknown());
  const type = types[0] ?? unknown();
  return types.every((other) => other === type || sameType(type, other))
    ? type
    : { ...unknown(), alternatives: types };
}

function literalConstant(text: string): Type | undefined {
  const [, sign, digits] =
    /^(- )?(0x[\da-fA-F]+|0o[0-7]+|0b[01]+|\d+)(?:[iu](?:\d+|size))?$/.exec(text.replaceAll("_", "")) ?? [];
  if (digits) {
    return { kind: "const", value: String(sign ? -BigInt(digits) : BigInt(digits)), args: [] };
  }
  return /^(true|false|'[^\\]')$/u.test(text) ? { kind: "const", value: text, args: [] } : undefined;
}

function namedConstant(segments: readonly string[], { module }: Scope, depth: number): Type | undefined {
  const [fact, ...others] = module.items.constants.filter(({ name }) => name === segments.join("::"));
  if (!fact?.value || others.length) {
    return undefined;
  }
  return resolveType(
    constantRef(module.file.slice(fact.value)),
    { module, cfg: cfgOf({ fact, module }), generics: [] },
    depth + 1,
  );
}

function typeOfDef(def: Def, args: Type[], scope: Scope, depth: number): Type | undefined {
  switch (def.kind) {
    case "type":
      return { kind: "adt", def, args };
    case "alias":
      return resolveType(def.fact.target, declarationScope(def, args, depth), depth + 1);
    case "trait":
      return { kind: "dyn", traits: [def], args };
    case "foreign":
      return { ...def, args };
    case "std": {
      const alias = std().aliases[def.path];
      if (alias) {
        return expandStdAlias(alias, args, scope.module);
      }
      return def.path in std().traits
        ? { kind: "dyn", traits: [def], args }
        : { kind: "std", path: def.path, args };
    }
    case "module":
      return undefined;
  }
}

export function expandStdAlias({ params, target }: StdAlias, args: readonly Type[], module: Module): Type {
  const bindings = new Map(params.map((name, index) => [name, args[index] ?? UNKNOWN]));
  return resolveType(target, { module, cfg: [], generics: [], bindings });
}

/** The scope inside a declaration, with its parameters bound to `args`. */
export function declarationScope(
  def: { fact: { generics: Generics; cfg: readonly Cfg[] }; module: Module },
  args: readonly Type[],
  depth = 0,
): Scope {
  const bindings = new Map<string, Type>();
  const scope = { module: def.module, cfg: cfgOf(def), generics: [], bindings };
  typeParams(def.fact.generics).forEach((param, index) => {
    const fallback = (): Type => (param.default ? resolveType(param.default, scope, depth + 4) : UNKNOWN);
    bindings.set(param.name, args[index] ?? fallback());
  });
  return scope;
}

export function typeParams({ params }: Generics): Generics["params"] {
  return params.filter(({ kind }) => kind !== "lifetime");
}

export function fieldType(owner: Type & { kind: "adt" }, field: FieldFact): Type {
  return resolveType(field.type, { ...declarationScope(owner.def, owner.args), self: owner });
}

export function fieldTypes(owner: Type & { kind: "adt" }): Type[] {
  const scope = { ...declarationScope(owner.def, owner.args), self: owner };
  return owner.def.fact.variants.flatMap(({ fields }) =>
    fields.map((field) => resolveType(field.type, scope)),
  );
}

function genericParam(name: string, scope: Scope): Type | undefined {
  if (!scope.generics.some(({ params }) => params.some((param) => param.name === name))) {
    return undefined;
  }
  return { kind: "param", name, traits: boundsOn(name, scope), args: [], declaredIn: scope };
}

export function boundsOn(name: string, scope: Scope): Trait[] {
  return scope.generics
    .flatMap(({ bounds }) => bounds)
    .filter(({ subject }) => subject.kind === "path" && subject.segments.join("::") === name)
    .flatMap(({ traits }) => traits.map((trait) => resolveTrait(trait, scope)));
}

function project(base: Type, member: string, usedIn: Scope): Type {
  if (base.kind !== "param") {
    return { kind: "unknown", text: `_::${member}`, args: [base] };
  }
  const name = `${base.name}::${member}`;
  const scope = base.declaredIn ?? usedIn;
  const declared = withSupertraits(base.traits).flatMap((trait) => {
    if (trait.kind !== "trait") {
      return [];
    }
    const bounds =
      trait.fact.associatedTypes.find((associated) => associated.name === member)?.bounds.traits ?? [];
    return bounds.map((bound) => resolveTrait(bound, traitScope(trait)));
  });
  // An associated type that we cannot find, or that a bound sets with `=`, may have any further bound.
  const isSet = scope.generics.some(({ bounds }) =>
    bounds.some(({ traits }) => traits.some(({ constraints }) => constraints.length > 0)),
  );
  const isFound = withSupertraits(base.traits).some(
    (trait) =>
      trait.kind === "trait" && trait.fact.associatedTypes.some((associated) => associated.name === member),
  );
  const unseen: Trait[] = isFound && !isSet ? [] : [unresolvedDef(name)];
  return {
    kind: "param",
    name,
    traits: [...declared, ...boundsOn(name, scope), ...unseen],
    args: [],
    declaredIn: scope,
  };
}

export function resolveTrait(ref: PathRef, { module, cfg }: Pick<Scope, "module" | "cfg">): Trait {
  const [def, ...others] = resolvePath(module, ref.segments, cfg);
  if (!others.length && (def?.kind === "trait" || def?.kind === "foreign" || def?.kind === "std")) {
    return def;
  }
  // Older editions have a smaller prelude, and crates without `std` often import these in two ways.
  const standard = [def, ...others].find((candidate) => candidate?.kind === "std");
  return standard ?? unresolvedDef(lastSegment(ref));
}

function traitScope(trait: TraitDef): Scope {
  return { module: trait.module, cfg: cfgOf(trait), generics: [trait.fact.generics] };
}

export function withSupertraits(traits: readonly Trait[]): Trait[] {
  return closure(traits, (trait): Trait[] => {
    if (trait.kind === "trait") {
      return boundsOn("Self", traitScope(trait));
    }
    return trait.kind === "std" ? (std().traits[trait.path]?.supertraits.map(stdDef) ?? []) : [];
  });
}

export function isStd(subject: Type | Trait | undefined, path: string): boolean {
  return subject?.kind === "std" && subject.path === path;
}

export function argumentsWithDefaults(type: Type): Type[] {
  if (type.kind !== "adt" || type.args.length === typeParams(type.def.fact.generics).length) {
    return type.args;
  }
  return [...(declarationScope(type.def, type.args).bindings?.values() ?? [])];
}

/** Its arguments that are types, as far as the type itself tells: without an array's length. */
export function typeArguments(type: Type): Type[] {
  return isStd(type, "array") ? type.args.slice(0, 1) : type.args.filter(({ kind }) => kind !== "const");
}

/** The type and every type argument inside it. */
export function typesIn(type: Type): Type[] {
  return type.args.length ? [type, ...typeArguments(type).flatMap(typesIn)] : [type];
}

/** Without its module path; empty for a type that has no name. */
export function typeName(type: Type): string {
  if (type.kind === "adt") {
    return type.def.fact.name;
  }
  if (type.kind === "unknown") {
    return stdName(type.text);
  }
  return "path" in type ? stdName(type.path) : "";
}

export function fieldsOf({ fact }: TypeDef): FieldFact[] {
  return fact.variants[0]?.fields ?? [];
}

export function typesOfFields(def: TypeDef): Type[] {
  return fieldTypes({ kind: "adt", def, args: [] });
}
