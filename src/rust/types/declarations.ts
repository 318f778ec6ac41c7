// The declaration behind a type or a trait, in the workspace or in a summary, with its generic parameters and fields.

import { cfgOf, type TypeDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { summaryOf } from "../summaries/summary.js";
import type { Cfg } from "../syntax/cfg.js";
import type { FieldFact, Generics, TraitFact, TypeFact } from "../syntax/facts.js";
import { resolveType, type Trait, type Type, type TypeScope, UNKNOWN, withArguments } from "./types.js";

/** A fact of the workspace, or without a module one of a summary. */
export interface Declaration<Fact> {
  fact: Fact;
  module?: Module;
}

type Generic = Declaration<{ generics: Generics; cfg: readonly Cfg[] }>;

/** The scope inside a declaration, with its parameters left as they are. */
export function genericScope({ fact, module }: Generic): TypeScope {
  return { module, cfg: module ? cfgOf({ fact, module }) : [], generics: [fact.generics] };
}

/** The same, with its parameters bound to `args`, and then to their defaults. A trait's defaults may name `self`. */
export function declarationScope(
  declaration: Generic,
  args: readonly Type[],
  depth = 0,
  self?: Type,
): TypeScope {
  const bindings = new Map<string, Type>();
  const scope = { ...genericScope(declaration), bindings, self };
  typeParams(declaration.fact.generics).forEach((param, index) => {
    const fallback = (): Type => (param.default ? resolveType(param.default, scope, depth + 4) : UNKNOWN);
    bindings.set(param.name, args[index] ?? fallback());
  });
  return scope;
}

export function typeParams(generics: Generics | undefined): Generics["params"] {
  return generics?.params.filter(({ kind }) => kind !== "lifetime") ?? [];
}

/** Of a struct, enum or union. A summary has only the public fields. */
export function typeDeclaration(type: Type): Declaration<TypeFact> | undefined {
  const fact = summaryOf(type)?.type;
  return type.kind === "adt" ? type.def : fact && { fact };
}

export function traitDeclaration(trait: Trait): Declaration<TraitFact> | undefined {
  const fact = summaryOf(trait)?.trait;
  return trait.kind === "trait" ? trait : fact && { fact };
}

export function argumentsWithDefaults(type: Type): Type[] {
  const declaration = typeDeclaration(type);
  if (!declaration || type.args.length >= typeParams(declaration.fact.generics).length) {
    return type.args;
  }
  return [...(declarationScope(declaration, type.args).bindings?.values() ?? [])];
}

/** The field is one of the owner's {@link typeDeclaration}, in any variant. */
export function fieldType(owner: Type, field: FieldFact): Type {
  const declaration = typeDeclaration(owner);
  return declaration ? resolveType(field.type, declarationScope(declaration, owner.args, 0, owner)) : UNKNOWN;
}

export function fieldTypes(owner: Type & { kind: "adt" }): Type[] {
  const scope = declarationScope(owner.def, owner.args, 0, owner);
  return owner.def.fact.variants.flatMap(({ fields }) =>
    fields.map((field) => resolveType(field.type, scope)),
  );
}

export function fieldsOf({ fact }: TypeDef): FieldFact[] {
  return fact.variants[0]?.fields ?? [];
}

export function typesOfFields(def: TypeDef): Type[] {
  return fieldTypes({ kind: "adt", def, args: [] });
}

/** In an expression, the arguments that a path leaves out are inferred, and do not take their defaults. */
export function withOpenArguments(type: Type): Type {
  const params = type.args.length ? [] : typeParams(typeDeclaration(type)?.fact.generics);
  return params.length
    ? withArguments(
        type,
        params.map(() => UNKNOWN),
      )
    : type;
}
