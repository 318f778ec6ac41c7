// Compares the members of one name on both sides: fields, variants, functions, constants. A name may have several
// versions, under different `cfg`s or in impls for different type arguments.

import { groupBy, type MultiMap } from "../../../collections.js";
import { hasAttribute, isHidden, isOutsideApi, ordinaryBuild } from "../../../rust/api/stability.js";
import { mayCoexist, surelyCoexist } from "../../../rust/cargo/builds.js";
import type { Crate } from "../../../rust/load/crate.js";
import { cfgOf, type Declared, type TraitDef, type TypeDef } from "../../../rust/load/declared.js";
import type { Cfg } from "../../../rust/syntax/cfg.js";
import type { ItemFact, NamedFact } from "../../../rust/syntax/facts.js";
import type { Answer } from "../../../rust/types/unify.js";
import type { BySide, Side } from "../../task.js";
import type { Crossing } from "./crossing.js";
import { buildsWith, isSameCfg, judgeGate, needsNewFeature } from "./gates.js";
import { ADDED, type Entries, HIDDEN, type Judgement, shown, unless } from "./verdict.js";

/** What all comparisons of one library need. */
export interface Context {
  crates: BySide<Crate>;
  /** From the base to the head. */
  crossing: Crossing;
  entries: Entries;
}

export interface Member<Fact extends NamedFact = NamedFact> extends Declared<Fact> {
  cfg: readonly Cfg[];
  isHidden: boolean;
}

export interface MemberRules<Version extends Member> {
  owners: BySide<TypeDef | TraitDef>;
  itemOf(name: string): string;
  /** Opens the message, where the item's name does not say which member is meant. */
  subjectOf?(name: string): string;
  /** Those of the namesakes that may be for the same types. */
  covering?(old: Version, namesakes: readonly Version[]): readonly Version[];
  judge(old: Version, now: Version): Judgement | undefined;
  added(now: Version): Judgement | undefined;
  removed(old: Version): Judgement | undefined;
  /** Asked last, as it may search the crate. */
  isApi?(version: Version): boolean;
}

export function memberOf<Fact extends NamedFact>(fact: Fact, owner: Declared<ItemFact>): Member<Fact> {
  return { fact, module: owner.module, cfg: [...cfgOf(owner), ...fact.cfg], isHidden: isHidden(fact) };
}

export function compareMembers<Version extends Member>(
  versions: BySide<readonly Version[]>,
  rules: MemberRules<Version>,
  context: Context,
): void {
  const byName = (side: Side): MultiMap<string, Version> =>
    groupBy(
      versions[side].filter(({ cfg }) => !isOutsideApi(cfg)),
      ({ fact }) => fact.name,
    );
  const [olds, news] = [byName("base"), byName("head")];
  const add = (
    old: Version | undefined,
    now: Version | undefined,
    judgement: Judgement | undefined,
  ): void => {
    const version = old ?? now;
    if (judgement && version && (rules.isApi?.(version) ?? true)) {
      const { name } = version.fact;
      const sides = { before: old && shown(old), after: now && shown(now) };
      context.entries.add(rules.itemOf(name), sides, judgement, rules.subjectOf?.(name));
    }
  };
  const within = (): Cfg[] => [...buildsWith(rules.owners.base), ...buildsWith(rules.owners.head)];

  for (const old of [...olds.groups()].flat().filter(({ isHidden }) => !isHidden)) {
    const namesakes = news.get(old.fact.name);
    const kept = rules.covering?.(old, namesakes) ?? namesakes;
    const [first] = kept;
    if (!first) {
      add(old, undefined, rules.removed(old));
    } else if (kept.every((now) => now.isHidden && !hasAttribute(now.fact, "deprecated"))) {
      add(old, first, HIDDEN);
    } else {
      add(
        old,
        first,
        judgeGate({ before: old.cfg, after: kept.map(({ cfg }) => cfg), within, crates: context.crates }),
      );
      inSameBuilds(old, kept, ({ module }) => module.named.path).forEach((now) =>
        add(old, now, rules.judge(old, now)),
      );
    }
  }
  for (const [now] of [...news.groups()].filter((group) => !olds.get(group[0]?.fact.name ?? "").length)) {
    const judgement = now && rules.added(now);
    const isOptIn = now && judgement?.impact === "breaking" && needsNewFeature(now.cfg, context.crates);
    add(undefined, now, isOptIn ? ADDED : judgement);
  }
}

/**
 * The versions that a user of the old one may now get. Where the conditions leave several, as with a name that two
 * globs bring, the one in its place is it.
 */
export function inSameBuilds<Old extends { cfg: readonly Cfg[] }, Version extends Old>(
  old: Old,
  versions: readonly Version[],
  placeOf: (version: Old) => string = () => "",
): Version[] {
  const twins = versions.filter(({ cfg }) => isSameCfg(old.cfg, cfg));
  const overlaps = ({ cfg }: Version): boolean => {
    const both = [...old.cfg, ...cfg];
    return versions.length > 1
      ? surelyCoexist(old.cfg, cfg, ordinaryBuild(both))
      : mayCoexist(both, ordinaryBuild(both));
  };
  const inPlace = twins.filter((twin) => placeOf(twin) === placeOf(old));
  return [inPlace, twins].find(({ length }) => length) ?? versions.filter(overlaps);
}

export function judgeValueType(same: Answer, kind: string): Judgement | undefined {
  const verdict = unless(same, "has another type", "code that uses it stops compiling");
  return verdict && { kind, ...verdict };
}
