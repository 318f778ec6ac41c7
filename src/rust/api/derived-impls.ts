// The impls that well-known derives write, in the form of written ones, so that the two can be compared.

import { memoize } from "../../memo.js";
import type { TypeDef } from "../load/declared.js";
import { wordsIn } from "../load/word-search.js";
import { boundsParameters, type Derive, derivesOf } from "../names/item-attributes.js";
import type { FieldFact, ImplFact, PathRef, TypeFact } from "../syntax/facts.js";
import { lastSegment, NO_BOUNDS, pathRef, pathsIn } from "../syntax/type-refs.js";
import { typeParams } from "../types/declarations.js";
import { defsOf, Impl } from "../types/impls.js";
import { hasAttribute } from "./stability.js";

const standard = (module: string, name: string): PathRef => pathRef("", "std", module, name);

const SERDE_DERIVES = ["Serialize", "Deserialize"];

const DERIVED_TRAITS = new Map(
  [
    standard("clone", "Clone"),
    standard("marker", "Copy"),
    standard("fmt", "Debug"),
    standard("default", "Default"),
    standard("hash", "Hash"),
    ...["PartialEq", "Eq", "PartialOrd", "Ord"].map((name) => standard("cmp", name)),
    ...SERDE_DERIVES.map((name) => pathRef("", "serde", name)),
  ].map((trait) => [lastSegment(trait), trait]),
);

/** The derives of which we cannot say what they write. */
export function unknownDerivesOf(def: TypeDef): Derive[] {
  return derivesOf(def.fact).filter((derive) => !traitsOf(derive, def));
}

function fieldsOfAllVariants({ variants }: TypeFact): FieldFact[] {
  return variants.flatMap(({ fields }) => fields);
}

function pathsInFields({ fact }: TypeDef): PathRef[] {
  return fieldsOfAllVariants(fact).flatMap(({ type }) => pathsIn(type));
}

function traitsOf({ name }: Derive, { fact, module }: TypeDef): PathRef[] | undefined {
  const usesThiserror = module.crate.pkg.manifest?.dependencies.some((used) => used.name === "thiserror");
  if (name !== "Error" || !usesThiserror) {
    const trait = DERIVED_TRAITS.get(name);
    return trait && [trait];
  }
  const sources = fieldsOfAllVariants(fact).filter((field) => hasAttribute(field, "from"));
  const hasMessage = [fact, ...fact.variants].some((item) => hasAttribute(item, "error"));
  return [
    standard("error", "Error"),
    ...(hasMessage ? [standard("fmt", "Display")] : []),
    ...sources.map(({ type }) => ({ ...standard("convert", "From"), args: [type] })),
  ];
}

/** Their spans are those of the attribute. */
export const derivedImplsOf = memoize((def: TypeDef): Impl[] => {
  const { generics, name, cfg } = def.fact;
  const selfType = { ...pathRef(name), args: typeParams(generics).map((param) => pathRef(param.name)) };
  const params = generics.params.filter(({ kind }) => kind === "type").map((param) => param.name);
  const associated = pathsInFields(def).filter(
    ({ segments: [base = "", member] }) => member && params.includes(base),
  );
  const subjects = [...params.map((param) => pathRef(param)), ...associated];
  return derivesOf(def.fact).flatMap((derive) =>
    (traitsOf(derive, def) ?? []).map((trait) => {
      const span = { start: derive.attribute.start, end: derive.attribute.end };
      const bounds =
        DERIVED_TRAITS.has(derive.name) && boundsParameters(derive.name, def.fact)
          ? subjects.map((subject) => ({ ...NO_BOUNDS, subject, traits: [trait] }))
          : [];
      const fact: ImplFact = {
        ...span,
        ...{ leadStart: span.start, header: span, body: span, selfTypeSpan: span },
        ...{ functions: [], constants: [], associatedTypes: [], macroCalls: [], partial: false },
        attributes: [derive.attribute],
        cfg: [...cfg, ...derive.attribute.cfg],
        visibility: "",
        isUnsafe: false,
        generics: { params: generics.params, bounds: [...generics.bounds, ...bounds] },
        trait,
        selfType,
      };
      return new Impl(fact, def.module);
    }),
  );
});

export function isDerived({ fact }: Impl): boolean {
  return hasAttribute(fact, "derive");
}

/** It is derived by serde, which lets a type choose its bounds and infers none from a field that it does not visit. */
export function hasUnknownBounds(impl: Impl): boolean {
  const { trait } = impl.fact;
  const [def] =
    trait && isDerived(impl) && SERDE_DERIVES.includes(lastSegment(trait)) ? defsOf(impl.selfType) : [];
  if (def?.kind !== "type") {
    return false;
  }
  const words = [def.fact, ...def.fact.variants, ...fieldsOfAllVariants(def.fact)]
    .flatMap(({ attributes }) => attributes.filter(({ name }) => name === "serde"))
    .flatMap(({ input }) => [...wordsIn(input)]);
  return (
    words.some((word) => /^(bound|skip(_(de)?serializing)?|((de)?serialize_)?with)$/.test(word)) ||
    pathsInFields(def).some((path) => lastSegment(path) === "PhantomData")
  );
}
