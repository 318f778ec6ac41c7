// The impls that well-known derives write, in the form of written ones, so that the two can be compared.

import { memoize } from "../../memo.js";
import type { TypeDef } from "../load/declared.js";
import { type Derive, derivesOf } from "../names/item-attributes.js";
import type { ImplFact, PathRef } from "../syntax/facts.js";
import { lastSegment, NO_BOUNDS, pathRef } from "../syntax/type-refs.js";
import { typeParams } from "../types/declarations.js";
import { Impl } from "../types/impls.js";
import { hasAttribute } from "./stability.js";

const standard = (module: string, name: string): PathRef => pathRef("", "std", module, name);

/** Each asks its trait of every type parameter. */
const DERIVED_TRAITS = new Map(
  [
    standard("clone", "Clone"),
    standard("marker", "Copy"),
    standard("fmt", "Debug"),
    standard("default", "Default"),
    standard("hash", "Hash"),
    ...["PartialEq", "Eq", "PartialOrd", "Ord"].map((name) => standard("cmp", name)),
    ...["Serialize", "Deserialize"].map((name) => pathRef("", "serde", name)),
  ].map((trait) => [lastSegment(trait), trait]),
);

/** The derives of which we cannot say what they write. */
export function unknownDerivesOf(def: TypeDef): Derive[] {
  return derivesOf(def.fact).filter((derive) => !traitsOf(derive, def));
}

function traitsOf({ name }: Derive, { fact, module }: TypeDef): PathRef[] | undefined {
  const usesThiserror = module.crate.pkg.manifest?.dependencies.some((used) => used.name === "thiserror");
  if (name !== "Error" || !usesThiserror) {
    const trait = DERIVED_TRAITS.get(name);
    return trait && [trait];
  }
  const sources = fact.variants
    .flatMap(({ fields }) => fields)
    .filter((field) => hasAttribute(field, "from"));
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
  const subjects = generics.params.filter(({ kind }) => kind === "type").map((param) => pathRef(param.name));
  return derivesOf(def.fact).flatMap((derive) =>
    (traitsOf(derive, def) ?? []).map((trait) => {
      const span = { start: derive.attribute.start, end: derive.attribute.end };
      const bounds = DERIVED_TRAITS.has(derive.name)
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
