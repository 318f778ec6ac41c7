// The things that a rule can be about, and which type each belongs to.

import { memoize } from "../../memo.js";
import {
  type Declared,
  type FunctionDef,
  type TraitDef,
  type TypeDef,
  valuesIn,
  type VariantDef,
  variantsOf,
} from "../load/declared.js";
import type { Module } from "../load/module.js";
import type { FieldFact, ImplFact, NamedFact, VariantFact } from "../syntax/facts.js";
import { type Impl, implsIn, implsOf, type Method, methodsOf } from "./impls.js";
import { type Owner, ownerFor, ownerOf } from "./owner.js";

export type FieldDef = Declared<FieldFact> & { kind: "field"; holder: TypeDef; variant: VariantFact };

/** An `Impl` is a trait impl and a `Method` is inherent. A trait impl and a trait stand for their functions too. */
export type Subject = Owner | FieldDef | VariantDef | Method | Impl | TraitDef | FunctionDef;

export type SubjectKind = Subject["kind"];

/** Those of all its variants. */
const fieldDefsOf = memoize((holder: TypeDef): FieldDef[] =>
  holder.fact.variants.flatMap((variant) =>
    variant.fields.map((fact): FieldDef => ({ kind: "field", fact, module: holder.module, holder, variant })),
  ),
);

/** The subjects that the module spells out. No name is resolved, so a type is there only if it is declared there. */
export const subjectsIn = memoize((module: Module): Subject[] => [
  ...module.ownDefs.flatMap((def): Subject[] => {
    if (def.kind === "type") {
      return [ownerFor(def), ...variantsOf(def), ...fieldDefsOf(def)];
    }
    return def.kind === "trait" ? [def] : [];
  }),
  ...implsIn(module).flatMap((impl): Subject[] => (impl.fact.trait ? [impl] : methodsOf(impl))),
  ...valuesIn(module).filter((value) => value.kind === "function"),
]);

/** The type itself, and all subjects that belong to it. */
export function subjectsOfType(owner: Owner): Subject[] {
  const { def } = owner;
  return [
    owner,
    ...(def?.kind === "type" ? [...variantsOf(def), ...fieldDefsOf(def)] : []),
    ...owner.methods,
    ...(def ? implsOf(def).filter(({ fact }) => fact.trait) : []),
  ];
}

/** What a subject is named after: its type, or for a trait and a free function, itself. */
export function parentOf(subject: Subject): Pick<Owner, "name" | "module" | "def"> {
  switch (subject.kind) {
    case "owner":
      return subject;
    case "field":
    case "variant":
      return ownerFor(subject.holder);
    case "impl":
      return ownerOf(subject);
    case "trait":
      return { name: subject.fact.name, module: subject.module, def: subject };
    case "function":
      return { name: subject.fact.name, module: subject.module };
    case "method":
      return ownerOf(subject.impl);
  }
}

/** Its own name within that holder, if it has one. */
export function memberNameOf(subject: Subject): string | undefined {
  switch (subject.kind) {
    case "field":
      return subject.holder.fact.kind === "enum"
        ? `${subject.variant.name}::${subject.fact.name}`
        : subject.fact.name;
    case "variant":
    case "method":
      return subject.fact.name;
    default:
      return undefined;
  }
}

/** The item that declares it. For a type of another crate, that is the impl. */
export function declarationOfSubject(subject: Subject): Declared<NamedFact | ImplFact> | undefined {
  return subject.kind === "owner" ? (subject.def ?? subject.impls[0]) : subject;
}
