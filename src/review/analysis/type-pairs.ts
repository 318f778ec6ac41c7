// Pairs the types that a change takes away with those that it brings, across all its files and packages. Two are one
// type if they have one name and place, or else if most of their fields and methods have the same shape.

import { groupBy, MultiMap } from "../../collections.js";
import type { TraitDef, TypeDef } from "../../rust/load/declared.js";
import type { Module } from "../../rust/load/module.js";
import { wordsIn } from "../../rust/load/word-search.js";
import { type Impl, implsIn, subjectOf } from "../../rust/types/impls.js";
import { selfTypeName } from "../../rust/types/owner.js";
import { outermostOf, type Part, partsOf, typeNameOf } from "./parts.js";
import { shapeOf, similarity, withoutVisibility } from "./shapes.js";

/** What stands for an owner: its declaration, or its impl if the type is not the crate's own. */
export type Declaration = TypeDef | TraitDef | Impl;

export function declarationsIn(module: Module): Declaration[] {
  const isForeign = (impl: Impl): boolean =>
    !impl.fact.trait && subjectOf(impl)?.module.crate !== module.crate;
  return [
    ...module.ownDefs.filter((def) => def.kind === "type" || def.kind === "trait"),
    ...implsIn(module).filter(isForeign),
  ];
}

export function nameOf(declaration: Declaration): string {
  return declaration.kind !== "impl" ? declaration.fact.name : selfTypeName(declaration);
}

function placeOf(declaration: Declaration): string {
  const { crate, path } = declaration.module;
  const target = crate.kind === "lib" ? crate.pkg.manifest?.name : crate.root.file.path;
  return `${target} ${path} ${declaration.kind} ${nameOf(declaration)}`;
}

export function declarationText({ fact, module }: Declaration): string {
  return module.file.slice(fact) + JSON.stringify(fact.cfg);
}

interface Profile {
  declaration: Declaration;
  /** The shapes of its fields and functions. */
  features: string[];
  words: string[];
}

const LEAST_SIMILARITY = 0.5;
/** Of the types that share a feature, only so many near in order are compared, which keeps the work linear. */
const MOST_COMPARED_A_FEATURE = 40;

export function pairTypes(
  head: readonly Module[],
  base: readonly Module[],
  renamed: ReadonlySet<string>,
): Map<Declaration, Declaration> {
  const pairs = new Map<Declaration, Declaration>();
  const taken = new Set<Declaration>();
  const pair = (current: Declaration, old: Declaration | undefined): void => {
    if (old && !pairs.has(current) && !taken.has(old)) {
      pairs.set(current, old);
      taken.add(old);
    }
  };

  const [currents, olds] = [head.flatMap(declarationsIn), base.flatMap(declarationsIn)];
  const untouched = new Map(olds.map((old) => [placeOf(old) + declarationText(old), old]));
  for (const current of currents) {
    pair(current, untouched.get(placeOf(current) + declarationText(current)));
  }

  const unpaired = (all: Declaration[]): Declaration[] =>
    all.filter((one) => !pairs.has(one) && !taken.has(one));
  const [added, gone] = [unpaired(currents), unpaired(olds)];
  const candidates =
    added.length && gone.length
      ? candidatePairs(profilesOf(added, head, renamed), profilesOf(gone, base, renamed))
      : [];
  for (const { current, old } of candidates.sort((a, b) => b.score - a.score)) {
    pair(current, old);
  }
  return pairs;
}

function candidatePairs(
  currents: readonly Profile[],
  olds: readonly Profile[],
): { current: Declaration; old: Declaration; score: number }[] {
  const keysOf = ({ declaration, features }: Profile): Set<string> =>
    new Set([placeOf(declaration), nameOf(declaration), ...features]);
  const byKey = new MultiMap<string, Profile>();
  for (const old of olds) {
    keysOf(old).forEach((key) => byKey.add(key, old));
  }
  return currents.flatMap((current, index) => {
    const near = [...keysOf(current)].flatMap((key) => {
      const all = byKey.get(key);
      const from = Math.floor((all.length * index) / currents.length - MOST_COMPARED_A_FEATURE / 2);
      const start = Math.max(0, Math.min(from, all.length - MOST_COMPARED_A_FEATURE));
      return all.slice(start, start + MOST_COMPARED_A_FEATURE);
    });
    return [...new Set(near)]
      .map((old) => ({ current: current.declaration, old: old.declaration, score: scoreOf(current, old) }))
      .filter(({ score }) => score > 0);
  });
}

/** Zero if they are not one type. The smaller terms only decide between equals. */
function scoreOf(current: Profile, old: Profile): number {
  const [a, b] = [current.declaration, old.declaration];
  const alike = similarity(current.features, old.features);
  const isNamesake = nameOf(a) === nameOf(b);
  const isInPlace =
    placeOf(a) === placeOf(b) ||
    (isNamesake && a.module.file.path === b.module.file.path && a.module.path === b.module.path);
  const isMovedAsItWas =
    isNamesake && withoutVisibility(declarationText(a)) === withoutVisibility(declarationText(b));
  if (a.kind !== b.kind || !(isInPlace || isMovedAsItWas || alike > LEAST_SIMILARITY)) {
    return 0;
  }
  const ties = [
    isNamesake,
    JSON.stringify(a.fact.cfg) === JSON.stringify(b.fact.cfg),
    a.module.path === b.module.path,
    a.module.file.path === b.module.file.path,
  ];
  const tieBreak = similarity(current.words, old.words) + ties.filter(Boolean).length / ties.length;
  return 1 + alike + (isInPlace ? LEAST_SIMILARITY : 0) + tieBreak / 100;
}

function profilesOf(
  declarations: readonly Declaration[],
  modules: readonly Module[],
  renamed: ReadonlySet<string>,
): Profile[] {
  const members = modules.flatMap(partsOf).filter(({ kind, outer }) => outer && kind !== "constant");
  const byHolder = groupBy(members, typeNameOf);
  return declarations.map((declaration) => {
    const name = nameOf(declaration);
    // By name alone: an impl is a namesake's only if its own module declares one.
    const isOwn = (part: Part): boolean =>
      outermostOf(part).fact === declaration.fact ||
      (declaration.kind !== "impl" &&
        part.outer?.kind === "impl" &&
        (part.module === declaration.module || !part.module.defsNamed(name).length));
    // With a dot before a field's name, the name counts in its shape.
    const codes = byHolder
      .get(name)
      .filter(isOwn)
      .map(({ kind, text }) => (kind === "field" ? "." : "") + withoutVisibility(text).trim());
    return {
      declaration,
      features: codes.map((code) => shapeOf(code, renamed, name)),
      words: [...wordsIn(codes.join(" "))],
    };
  });
}
