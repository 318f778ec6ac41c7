// Compares trait impls, written or derived, by what they provide: whether the other commit has the same trait for the
// same types, by any impl.

import { code } from "../../../rules/wording.js";
import { isImportable } from "../../../rust/api/all-paths.js";
import {
  derivedImplsOf,
  hasUnknownBounds,
  isDerived,
  unknownDerivesOf,
} from "../../../rust/api/derived-impls.js";
import { isPublic } from "../../../rust/api/public-paths.js";
import { isHidden, isOutsideApi } from "../../../rust/api/stability.js";
import { cfgOf, type TraitDef, type TypeDef } from "../../../rust/load/declared.js";
import { isStd } from "../../../rust/names/defs.js";
import { derivesOf } from "../../../rust/names/item-attributes.js";
import { ownItemsMeant } from "../../../rust/names/names.js";
import { type Cfg } from "../../../rust/syntax/cfg.js";
import { oneLine } from "../../../rust/syntax/tokens.js";
import { pathsIn } from "../../../rust/syntax/type-refs.js";
import { THREAD_TRAITS } from "../../../rust/types/auto-traits.js";
import { typeParams } from "../../../rust/types/declarations.js";
import { defsOf, type Impl, implsOf } from "../../../rust/types/impls.js";
import { traitName } from "../../../rust/types/traits.js";
import { resolveType, type Type, typesIn, withoutReferences } from "../../../rust/types/types.js";
import { allHold } from "../../../rust/types/unify.js";
import type { BySide, Side } from "../../task.js";
import { isInApi } from "./crossing.js";
import { buildsWith, judgeGate } from "./gates.js";
import { type BoundedMatch, headerOf, heirsAmong, type Match, provisionOf } from "./impl-heirs.js";
import { hasOtherGenerics } from "./inherent.js";
import { areSame, judgeBound, type UnmetBound } from "./instance.js";
import { supplierFor } from "./suppliers.js";
import { ADDED, doubt, type Judgement, removal, type Shown, shown, unless } from "./verdict.js";
import { type Context, inSameBuilds } from "./versions.js";

type Nominal = TypeDef | TraitDef;

/** The workspace's types and traits in its header, those of its own type first. */
function namedBy(impl: Impl): Nominal[] {
  const { trait, fact, scope, selfType } = impl;
  const args = fact.trait?.args.map((arg) => resolveType(arg, scope)) ?? [];
  const inside = (type: Type): Nominal[] => typesIn(type).flatMap(defsOf);
  return [...inside(selfType), ...(trait?.kind === "trait" ? [trait] : []), ...args.flatMap(inside)];
}

function show(impl: Impl): Shown {
  return { ...shown(impl), signature: headerOf(impl) };
}

function judgeAssociatedTypes(old: Impl, { impl, instance }: Match): Judgement | undefined {
  for (const { name, value, generics, cfg } of old.fact.associatedTypes) {
    const namesakes = impl.fact.associatedTypes.filter((member) => member.name === name);
    const answers = inSameBuilds({ cfg }, namesakes).map((other) =>
      value && other.value && !typeParams(generics).length
        ? areSame(instance.before(value), instance.after(other.value))
        : "yes",
    );
    const verdict = unless(
      allHold(answers),
      `has another type for ${code(name)}`,
      "code that relies on the old one stops compiling",
    );
    if (verdict) {
      return { kind: "associated-type", ...verdict };
    }
  }
  return undefined;
}

/** Nobody calls `Drop`, and `Send` and `Sync` are compared by their answers. */
function isCompared(impl: Impl): boolean {
  const { fact, module } = impl;
  // Told from the crate's own names first, as the others have their crates read.
  const own = [fact.selfType, ...(fact.trait ? [fact.trait] : [])]
    .flatMap(pathsIn)
    .filter((path) => !fact.generics.params.some(({ name }) => name === path.segments[0]))
    .flatMap(({ segments }) => ownItemsMeant(module, segments));
  return (
    own.length > 0 &&
    own.every((def) => isPublic(def.fact)) &&
    !isHidden(fact) &&
    !isOutsideApi(cfgOf(impl)) &&
    !["ops::Drop", ...THREAD_TRAITS].some((path) => isStd(impl.trait, path))
  );
}

/** Other crates can name its trait and have its types. */
export function isApiImpl(impl: Impl): boolean {
  return (
    isCompared(impl) && namedBy(impl).every((def) => (def === impl.trait ? isImportable(def) : isInApi(def)))
  );
}

/** Reports the impl if the other side lacks it or has less of it. */
export function compareImpl(impl: Impl, side: Side, context: Context): void {
  const { fact } = impl;
  const trait = isCompared(impl) ? impl.trait : undefined;
  const crossing = side === "base" ? context.crossing : context.crossing.back;
  const named = trait ? namedBy(impl) : [];
  const pairs = named.flatMap((def) => {
    const heir = def.fact.visibility === "pub" ? crossing.heirOf(def) : undefined;
    return heir ? { base: side === "base" ? def : heir, head: side === "base" ? heir : def } : [];
  });
  const [owners] = pairs;
  // The entry for a type that comes, goes or gets other parameters stands for its impls.
  if (!trait || !fact.trait || !owners || pairs.length < named.length || pairs.some(hasOtherGenerics)) {
    return;
  }
  const { matches, holds } = provisionOf(impl, fact.trait, crossing);
  const add = (now: Impl | undefined, judgement: Judgement | undefined): void => {
    if (judgement && isApiImpl(impl)) {
      const [own] = defsOf(withoutReferences(impl.selfType));
      const sides = side === "base" ? { before: show(impl), after: now && show(now) } : { after: show(impl) };
      const subject = code(isDerived(impl) ? headerOf(impl) : oneLine(impl.module.file.text, fact.header));
      context.entries.add(own?.fact.name ?? traitName(trait), sides, judgement, subject);
    }
  };
  if (side === "head") {
    const isNew =
      matches.every(({ covers }) => covers !== "yes") &&
      !matches.some((match) => headerOf(match.impl) === headerOf(impl));
    add(undefined, isNew && holds() !== "yes" ? { ...ADDED, kind: "impl-added" } : undefined);
    return;
  }
  const heirs = heirsAmong(matches, impl);
  const [first] = heirs;
  const isMet = ({ covers, unmet }: BoundedMatch): boolean => covers === "yes" && !unmet;
  const otherwise = heirs.some(isMet) ? "no" : holds();
  if (!first || otherwise === "yes") {
    const supplier = (): string | undefined =>
      otherwise === "maybe" ? "a blanket or automatic impl" : pairs.map(supplierFor).find(Boolean);
    add(undefined, otherwise === "yes" ? undefined : { ...removal(supplier()), kind: "impl-removed" });
    return;
  }
  const within = (): Cfg[] => pairs.flatMap(({ base, head }) => [...buildsWith(base), ...buildsWith(head)]);
  const versions = heirs.map((match) => ({ ...match, cfg: cfgOf(match.impl) }));
  add(
    first.impl,
    judgeGate({ before: cfgOf(impl), after: versions.map(({ cfg }) => cfg), within, crates: context.crates }),
  );
  for (const match of inSameBuilds({ cfg: cfgOf(impl) }, versions)) {
    const unmet: UnmetBound | undefined =
      match.unmet && [impl, match.impl].some(hasUnknownBounds)
        ? { ...match.unmet, answer: "maybe" }
        : match.unmet;
    const verdict =
      match.covers === "yes"
        ? judgeBound(unmet, "types without that lose the impl")
        : doubt("is written for other types, which may or may not be the same");
    add(match.impl, verdict ? { kind: "impl-bound", ...verdict } : judgeAssociatedTypes(impl, match));
  }
}

/** Also says so if a derive goes of which we do not know what it wrote. */
export function compareDerives({ base, head }: BySide<TypeDef>, context: Context): void {
  derivedImplsOf(base).forEach((impl) => compareImpl(impl, "base", context));
  derivedImplsOf(head).forEach((impl) => compareImpl(impl, "head", context));
  for (const { name, attribute } of unknownDerivesOf(base)) {
    const isKept =
      derivesOf(head.fact).some((derive) => derive.name === name) ||
      implsOf(head).some(({ trait }) => trait && traitName(trait) === name);
    if (!isKept && !isOutsideApi(attribute.cfg) && isInApi(base)) {
      const judgement = {
        kind: "impl-removed",
        ...doubt(`no longer derives ${code(name)}, which may have written public items`),
      };
      context.entries.add(
        base.fact.name,
        { before: shown({ fact: attribute, module: base.module }) },
        judgement,
      );
    }
  }
}
