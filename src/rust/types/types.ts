// Turns a type as written into a type with its names resolved, through aliases, `Self` and generic parameters.
// What the declarations do not tell is `unknown`, and callers treat that as doubt.

import { compareTexts } from "../../collections.js";
import { cfgOf, type TraitDef, type TypeDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { type Def, type ExternalDef, isStd, summarisedDef, unresolvedDef } from "../names/defs.js";
import { resolvePath } from "../names/names.js";
import { resolveValue } from "../names/values.js";
import { stdName, summaryOf } from "../summaries/summary.js";
import type { Cfg } from "../syntax/cfg.js";
import type { Generics, ImplFact, PathRef, TypeRef } from "../syntax/facts.js";
import { constraintTypes, lastSegment, plainName } from "../syntax/type-refs.js";
import { constantRef } from "../syntax/types.js";
import { genericParam, type TraitRef, traitRefOf, traitsBehind } from "./bounds.js";
import { declarationScope } from "./declarations.js";
import { project } from "./projection.js";
import { sameType } from "./same-type.js";

export type Trait = TraitDef | ExternalDef;

/** A type with its names resolved. Lifetimes are left out. */
export type Type =
  | { kind: "adt"; def: TypeDef; args: Type[] }
  /**
   * Primitives count as standard types, and so do `tuple`, `array`, `slice`, `pointer`, `fn` and `never`. An array's
   * second argument is its length, and a function's last is its output. `form` tells `*mut` from `*const`, and
   * `unsafe fn` from `fn`.
   */
  | (ExternalDef & { args: Type[]; form?: string })
  /** An array's length or a const argument. Integers are in decimal. */
  | { kind: "const"; value: string; args: [] }
  | { kind: "ref"; mutable: boolean; args: [Type] }
  /** A generic parameter, an associated type of one, or `impl Trait`: known only by its bounds. */
  | {
      kind: "param";
      name: string;
      traits: Trait[];
      bounds?: TraitRef[];
      args: Type[];
      declaredIn?: TypeScope;
    }
  /** `args` are those of all its traits, with the associated types that it sets. */
  | { kind: "dyn"; traits: Trait[]; bounds?: TraitRef[]; args: Type[] }
  /** `alternatives`: it is one of these, by a `cfg`. `writtenIn`: it is a constant, whose text means one thing only there. */
  | { kind: "unknown"; text: string; args: Type[]; alternatives?: Type[]; writtenIn?: Module };

export type Param = Type & { kind: "param" };

export const UNKNOWN: Type = { kind: "unknown", text: "", args: [] };

export const UNIT = stdType("tuple");

export function stdType(path: string, args: Type[] = [], form?: string): Type {
  return { kind: "external", crate: "std", path, declared: true, args, form };
}

const UNSAFE = "unsafe ";

/** The `unsafe fn` that a safe function pointer coerces to. */
export function asUnsafeFunction(type: Type): Type | undefined {
  const form = type.kind === "external" && isStd(type, "fn") ? type.form : undefined;
  return form === undefined || form.startsWith(UNSAFE) ? undefined : stdType("fn", type.args, UNSAFE + form);
}

export function withArguments(type: Type, args: Type[]): Type {
  return { ...type, args } as Type;
}

export function referenceTo(type: Type, mutable = false): Type {
  return { kind: "ref", mutable, args: [type] };
}

/** What gives the names in a type their meaning. */
export interface TypeScope {
  /** Absent in a summary, whose paths are whole. */
  module?: Module;
  cfg: readonly Cfg[];
  generics: readonly Generics[];
  /** Generic parameters whose arguments are known. */
  bindings?: ReadonlyMap<string, Type>;
  self?: Type;
  /** Gives `Self::Item` its meaning. */
  impl?: ImplFact;
  /** Does so inside a trait. */
  trait?: TraitRef;
  /** In a trait's provided function: the scope of the impl that sets the associated types. */
  implScope?: TypeScope;
  /** For a parameter that is carried from another commit: what the where clauses there say of `T::Item`. */
  carriedBounds?: (subject: string) => TraitRef[];
  /** For the type that an impl is for. No impl is looked up there, as the search for impls waits for the answer. */
  isHeader?: boolean;
}

/** In the workspace's own code. */
export interface Scope extends TypeScope {
  module: Module;
}

const MOST_ALIAS_STEPS = 12;

export function resolveType(ref: TypeRef, scope: TypeScope, depth = 0): Type {
  const all = (refs: readonly TypeRef[]): Type[] => refs.map((inner) => resolveType(inner, scope, depth));
  switch (ref.kind) {
    case "path":
      return resolvePathType(ref, all(ref.args), scope, depth);
    case "ref":
      return referenceTo(resolveType(ref.inner, scope, depth), ref.mutable);
    case "dyn":
    case "impl": {
      const bounds = ref.traits.map((trait) => traitRefOf(trait, scope));
      const parts = {
        traits: bounds.map(({ trait }) => trait),
        bounds,
        args: all(argumentsOfBounds(ref.traits)),
      };
      return ref.kind === "dyn" ? { kind: "dyn", ...parts } : { kind: "param", name: "impl", ...parts };
    }
    case "projection": {
      const name = lastSegment(ref.member);
      const set = plainName(ref.base) === "Self" ? setByImpl(name, ref.trait, scope, depth) : undefined;
      const trait = ref.trait && traitRefOf(ref.trait, scope);
      return set ?? project(resolveType(ref.base, scope, depth), name, trait ? [trait] : [], scope);
    }
    case "array":
      return stdType("array", all([...ref.args, ref.length]));
    case "pointer":
      return stdType("pointer", all(ref.args), ref.mutable ? "mut" : "const");
    case "fn":
      return stdType("fn", all(ref.args), `${ref.isUnsafe ? UNSAFE : ""}${[ref.abi, ref.isVariadic].join()}`);
    case "const":
      return (
        literalConstant(ref.text) ?? { kind: "unknown", text: ref.text, args: [], writtenIn: scope.module }
      );
    case "other":
      return { kind: "unknown", text: ref.text, args: [] };
    default:
      return stdType(ref.kind, all(ref.args));
  }
}

/** In an order that does not depend on the one in which the traits and their constraints are written. */
function argumentsOfBounds(traits: readonly PathRef[]): TypeRef[] {
  const byName = (a: PathRef, b: PathRef): number => compareTexts(lastSegment(a), lastSegment(b));
  return traits.toSorted(byName).flatMap((trait) => {
    const constraints = trait.constraints.toSorted((a, b) => byName(a.member, b.member));
    return [...trait.args, ...constraintTypes({ ...trait, constraints })];
  });
}

/** `Self::Name`, where the impl around it sets that. */
function setByImpl(
  name: string,
  trait: PathRef | undefined,
  scope: TypeScope,
  depth: number,
): Type | undefined {
  const implScope = scope.implScope ?? scope;
  const { impl } = implScope;
  const isOfImpl =
    !trait || (impl?.trait && lastSegment(impl.trait) === lastSegment(trait) && !trait.args.length);
  const value = isOfImpl && impl?.associatedTypes.find((associated) => associated.name === name)?.value;
  if (!value) {
    return undefined;
  }
  return depth > MOST_ALIAS_STEPS ? UNKNOWN : resolveType(value, implScope, depth + 1);
}

function resolvePathType(ref: PathRef, args: Type[], scope: TypeScope, depth: number): Type {
  const [first = "", member, ...rest] = ref.segments;
  const unknown = { kind: "unknown", text: ref.segments.join("::"), args } as const;
  if (depth > MOST_ALIAS_STEPS) {
    return unknown;
  }
  // A summary writes this for a type that it cannot name.
  if (first === "_" && !scope.module) {
    return UNKNOWN;
  }
  const base =
    first === "Self" ? (scope.self ?? UNKNOWN) : (scope.bindings?.get(first) ?? genericParam(first, scope));
  if (base) {
    if (member === undefined) {
      return base;
    }
    const set = first === "Self" ? setByImpl(member, undefined, scope, depth) : undefined;
    const projected = set ?? project(base, member, traitsBehind(first, scope), scope);
    return rest.reduce((type, name) => project(type, name, [], scope), projected);
  }

  const defs = meaningsOf(ref, scope);
  const constant = defs.length || args.length ? undefined : namedConstant(ref, scope, depth);
  const types = defs.map((def) => typeOfDef(def, args, depth) ?? unknown);
  const type = types[0] ?? constant ?? unknown;
  return types.every((other) => other === type || sameType(type, other))
    ? type
    : { ...unknown, alternatives: types };
}

function meaningsOf({ segments }: PathRef, { module, cfg }: Pick<TypeScope, "module" | "cfg">): Def[] {
  return module ? resolvePath(module, segments, cfg) : [summarisedDef(segments)];
}

export function typeOfDef(def: Def, args: Type[], depth: number): Type | undefined {
  const summary = summaryOf(def);
  const alias = def.kind === "alias" ? def : summary?.alias && { fact: summary.alias };
  if (alias) {
    return resolveType(alias.fact.target, declarationScope(alias, args, depth), depth + 1);
  }
  if (def.kind === "trait" || def.kind === "external") {
    return def.kind === "trait" || summary?.kind === "trait"
      ? { kind: "dyn", traits: [def], args }
      : { ...def, args };
  }
  return def.kind === "type" ? { kind: "adt", def, args } : undefined;
}

const INTEGER = /^(- )?(0x[\da-fA-F]+|0o[0-7]+|0b[01]+|\d+)(?:[iu](?:\d+|size))?$/;

/** For an array's length or a const argument. An expression other than a literal or a name stays unknown. */
function literalConstant(text: string): Type | undefined {
  const [, sign, digits] = INTEGER.exec(text.replaceAll("_", "")) ?? [];
  if (digits) {
    return { kind: "const", value: String(sign ? -BigInt(digits) : BigInt(digits)), args: [] };
  }
  return /^(true|false|'[^\\]')$/u.test(text) ? { kind: "const", value: text, args: [] } : undefined;
}

/** `undefined` if the path names no constant of the workspace. */
function namedConstant({ segments }: PathRef, { module, cfg }: TypeScope, depth: number): Type | undefined {
  const [def, ...others] = module ? resolveValue(module, segments, cfg) : [];
  if (def?.kind !== "constant" || !def.fact.value) {
    return undefined;
  }
  const scope = { module: def.module, cfg: cfgOf(def), generics: [] };
  return others.length
    ? UNKNOWN
    : resolveType(constantRef(def.module.file.slice(def.fact.value)), scope, depth + 1);
}

export function resolveTrait(ref: PathRef, scope: Pick<TypeScope, "module" | "cfg">): Trait {
  const [def, ...others] = meaningsOf(ref, scope);
  if (!others.length && (def?.kind === "trait" || def?.kind === "external")) {
    return def;
  }
  // Older editions have a smaller prelude, and crates without `std` often import these in two ways.
  const standard = [def, ...others].find((candidate) => isStd(candidate));
  return standard ?? unresolvedDef(lastSegment(ref));
}

export function withoutReferences(type: Type): Type {
  return type.kind === "ref" ? withoutReferences(type.args[0]) : type;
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
  return type.kind === "external" ? stdName(type.path || type.crate) : "";
}

export function withUnknownParams(type: Type): Type {
  return type.kind === "param" ? UNKNOWN : withArguments(type, type.args.map(withUnknownParams));
}
