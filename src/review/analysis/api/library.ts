// Compares the API of one library, either all of it or what a selection names. Both ways lead to the same
// comparisons, so they give the same entries for what they both look at.

import { getOrMake } from "../../../memo.js";
import { type ApiPath, isImportable } from "../../../rust/api/all-paths.js";
import { isPublic } from "../../../rust/api/public-paths.js";
import { isOutsideApi } from "../../../rust/api/stability.js";
import type { Crate } from "../../../rust/load/crate.js";
import type { TraitDef, TypeDef } from "../../../rust/load/declared.js";
import type { Module } from "../../../rust/load/module.js";
import type { NamedFact } from "../../../rust/syntax/facts.js";
import { defsOf, type Impl, implsIn, implsOf } from "../../../rust/types/impls.js";
import type { BySide, Side } from "../../task.js";
import type { Pacer } from "../pacer.js";
import { isInApi } from "./crossing.js";
import { compareTypeDefs } from "./fields.js";
import { compareInherents } from "./inherent.js";
import { addressOf } from "./item-table.js";
import { PathComparison } from "./paths.js";
import { compareThreadTraits } from "./threads.js";
import { compareDerives, compareImpl } from "./trait-impls.js";
import { compareTraitDefs } from "./trait-table.js";
import { Entries } from "./verdict.js";
import type { Context } from "./versions.js";

type Nominal = TypeDef | TraitDef;

/** What to compare. Declarations and impls may be of either side. */
export class Selection {
  readonly paths: { path: ApiPath; isDeep: boolean }[] = [];
  /** For their fields, variants, derives and trait members. */
  readonly declarations = new Set<Nominal>();
  /** For these of their inherent functions and constants. */
  readonly members = new Map<Nominal, Set<string>>();
  readonly impls = new Set<Impl>();
  /** For `Send` and `Sync`. */
  readonly holders = new Set<TypeDef>();

  /** `fields`: of the declarations' fields that read as they did, only those with these names may mean something else. */
  constructor(readonly fields?: Set<string>) {}

  addMembers(def: Nominal, names: readonly string[]): void {
    const known = getOrMake(this.members, def, () => new Set<string>());
    names.forEach((name) => known.add(name));
  }

  /** A trait impl as a whole, or the members of an inherent one. */
  addImpl(
    impl: Impl,
    members: readonly NamedFact[] = [...impl.fact.functions, ...impl.fact.constants],
  ): void {
    const names = members.filter(({ visibility }) => visibility === "pub").map(({ name }) => name);
    if (impl.fact.trait) {
      this.impls.add(impl);
    } else if (names.length) {
      const { selfType } = impl;
      const types = selfType.kind === "unknown" ? (selfType.alternatives ?? []) : [selfType];
      types.flatMap(defsOf).forEach((def) => this.addMembers(def, names));
    }
  }

  addWhole(def: Nominal): void {
    implsOf(def).forEach((impl) => this.addImpl(impl));
    if (def.kind === "type") {
      this.holders.add(def);
    }
  }
}

/** Parses all of both crates but their test code. */
export async function selectAll(crates: BySide<Crate>, pacer: Pacer): Promise<Selection> {
  const selection = new Selection();
  selection.paths.push({ path: [], isDeep: true });
  for (let level = [crates.base.root, crates.head.root]; level.length;) {
    const below = await pacer.map(level, (module) => {
      implsIn(module).forEach((impl) => selection.addImpl(impl));
      for (const def of module.ownDefs) {
        if ((def.kind === "type" || def.kind === "trait") && isPublic(def.fact)) {
          selection.declarations.add(def);
          if (def.kind === "type") {
            selection.holders.add(def);
          }
        }
      }
      return [
        ...module.children,
        ...module.calls.flatMap((call) => (call.replacesImpl ? [] : (call.expansions ?? []))),
      ];
    });
    level = below.flat().filter(({ placement }) => !isOutsideApi(placement.outerCfg));
  }
  return selection;
}

export async function compareLibrary(
  selection: Selection,
  context: Context,
  followsMembers: boolean,
  pacer: Pacer,
): Promise<void> {
  const { crates, crossing } = context;
  const sideOf = ({ module }: { module: Module }): Side =>
    module.crate.pkg.workspace === crates.base.pkg.workspace ? "base" : "head";
  const pairOf = (def: Nominal): BySide<Nominal> | undefined => {
    const base = sideOf(def) === "base" ? def : crossing.back.heirOf(def);
    const head = base?.fact.visibility === "pub" ? crossing.heirOf(base) : undefined;
    return base && head && { base, head };
  };
  /** Each pair once, by its old declaration. */
  const pairsOf = (defs: Iterable<Nominal>): BySide<Nominal>[] => [
    ...new Map([...defs].flatMap((def) => pairOf(def) ?? []).map((pair) => [pair.base, pair])).values(),
  ];

  const paths = new PathComparison(context, followsMembers);
  await pacer.map(selection.paths, ({ path, isDeep }) => paths.compare(path, isDeep));
  // Where a path leads to another declaration than it did, none of the parts need have changed.
  const moved = paths.pairs.filter(
    ({ base, head }) => addressOf(base) !== addressOf(head) || base.module.crate !== crates.base,
  );
  await pacer.map(moved, ({ base, head }) => [base, head].forEach((def) => selection.addWhole(def)));

  await pacer.map(pairsOf([...selection.declarations, ...moved.map(({ base }) => base)]), (pair) =>
    compareDeclarations(
      pair,
      context,
      addressOf(pair.base) === addressOf(pair.head) && pair.base.module.crate === crates.base
        ? selection.fields
        : undefined,
    ),
  );
  const members = new Map<Nominal, Set<string>>();
  for (const [def, names] of selection.members) {
    const base = pairOf(def)?.base;
    if (base) {
      members.set(base, new Set([...(members.get(base) ?? []), ...names]));
    }
  }
  await pacer.map(pairsOf(members.keys()), (pair) => compareInherents(pair, context, members.get(pair.base)));
  await pacer.map([...selection.impls], (impl) => compareImpl(impl, sideOf(impl), context));
  await pacer.map(pairsOf(selection.holders), ({ base, head }) => {
    if (base.kind === "type" && head.kind === "type") {
      compareThreadTraits({ base, head }, context);
    }
  });
}

/** A type without a public path is searched for in signatures only once it is known to differ. */
function compareDeclarations(
  { base, head }: BySide<Nominal>,
  context: Context,
  fields?: ReadonlySet<string>,
): void {
  const compare = (into: Context): void => {
    if (base.kind === "type" && head.kind === "type") {
      compareTypeDefs(base, head, into, fields);
    } else if (base.kind === "trait" && head.kind === "trait") {
      compareTraitDefs(base, head, into);
    }
  };
  if (isImportable(base)) {
    compare(context);
  } else if (base.kind === "type") {
    const trial = new Entries("");
    compare({ ...context, entries: trial });
    if (trial.api.length + trial.notChecked.length && isInApi(base)) {
      compare(context);
    }
  }
  if (base.kind === "type" && head.kind === "type") {
    compareDerives({ base, head }, context);
  }
}
