// Finds what a trait impl became: the impls of the other commit that may give the same trait to the same types.

import { groupBy } from "../../../collections.js";
import { memoize } from "../../../memo.js";
import { derivedImplsOf, isDerived } from "../../../rust/api/derived-impls.js";
import { withExpansions } from "../../../rust/api/listing.js";
import { isOutsideApi } from "../../../rust/api/stability.js";
import { cfgOf } from "../../../rust/load/declared.js";
import type { Module } from "../../../rust/load/module.js";
import { not, TEST } from "../../../rust/syntax/cfg.js";
import type { PathRef } from "../../../rust/syntax/facts.js";
import { oneLine } from "../../../rust/syntax/tokens.js";
import { headOf, lastSegment } from "../../../rust/syntax/type-refs.js";
import { implsOfTraitNamed } from "../../../rust/types/auto-traits.js";
import { traitRef, traitRefOf } from "../../../rust/types/bounds.js";
import { traitDeclaration } from "../../../rust/types/declarations.js";
import { defsOf, type Impl, implsIn, implsOf } from "../../../rust/types/impls.js";
import { implsMatching, traitArguments } from "../../../rust/types/solve.js";
import { traitName } from "../../../rust/types/traits.js";
import { type Trait, UNKNOWN } from "../../../rust/types/types.js";
import { allHold, type Answer, anyHolds } from "../../../rust/types/unify.js";
import type { Crossing } from "./crossing.js";
import { isSameCfg } from "./gates.js";
import { implInstance, unmetImplBound } from "./inherent.js";
import { type Instance, isSameTrait, type UnmetBound } from "./instance.js";

/** With its header and its conditions, in its module. */
function twinsOf(impl: Impl, trait: Trait, crossing: Crossing): Impl[] {
  return (isDerived(impl) ? [] : crossing.modulesFor(impl.module))
    .flatMap((module) => (impl.module.expansion ? withExpansions(module) : module))
    .flatMap((module) => implsByHeader(module).get(headerOf(impl)))
    .filter(
      (other) => other.trait && isSameTrait(other.trait, trait) && isSameCfg(cfgOf(other), cfgOf(impl)),
    );
}

const implsByHeader = memoize((module: Module) => groupBy(implsIn(module), headerOf));

function candidatesFor(impl: Impl, trait: Trait, crossing: Crossing): Impl[] {
  const [own] = defsOf(crossing.type(impl.selfType));
  const crate = crossing.packageFor(impl.module.crate.pkg)?.library;
  // An impl for a type of another member stands with the trait, or with a type among its arguments.
  const besideTrait = crate && own?.module.crate !== crate ? implsOfTraitNamed(crate, traitName(trait)) : [];
  return [
    ...(own ? implsOf(own) : []),
    ...besideTrait,
    ...(own?.kind === "type" ? derivedImplsOf(own) : []),
  ].filter((other) => other.trait && isSameTrait(other.trait, trait) && !isOutsideApi(cfgOf(other)));
}

export interface Match {
  impl: Impl;
  instance: Instance;
  covers: Answer;
}

export type BoundedMatch = Match & { unmet?: UnmetBound };

/** The impls of the other commit that may be for the same types, and whether that commit has the trait for them. */
export function provisionOf(
  impl: Impl,
  written: PathRef,
  crossing: Crossing,
): { matches: Match[]; holds: () => Answer } {
  const ref = crossing.bound(traitRefOf(written, impl.scope));
  const self = crossing.type(impl.selfType);
  const args = traitArguments(ref, self);
  const match = (other: Impl): Match[] => {
    const { instance, covers } = implInstance(impl, other, crossing);
    const { inference } = instance;
    const patterns =
      covers === "no" ? [] : (other.fact.trait?.args.map((arg) => inference.pattern(arg)) ?? []);
    const wanted = traitArguments(traitRef(ref.trait, patterns), self);
    const all = allHold([
      covers,
      ...args.map((arg, index) => inference.unify(wanted[index] ?? UNKNOWN, arg)),
    ]);
    return all === "no" ? [] : [{ impl: other, instance, covers: all }];
  };
  // Impls do not overlap in one build, so where it is still there, no other one matters.
  const twins = twinsOf(impl, ref.trait, crossing)
    .flatMap(match)
    .filter((twin) => !unmetImplBound(impl, twin.impl, twin.instance));
  const matches = twins.length ? twins : candidatesFor(impl, ref.trait, crossing).flatMap(match);
  // These are judged by their bounds, of which the solver does not ask `Sized` and `'static`.
  const judged = matches.flatMap(({ impl: other, covers }) => (covers === "yes" ? other : []));
  const byBlanket = (): Answer =>
    traitDeclaration(ref.trait)?.fact.isAuto
      ? "maybe"
      : anyHolds(
          implsMatching(self, ref.trait, { args, cfg: [not(TEST)] })
            .filter(
              ({ fact, impl: other }) =>
                fact && !(other && (judged.includes(other) || isOutsideApi(cfgOf(other)))),
            )
            .map(({ answer }) => answer),
        );
  return { matches, holds: byBlanket };
}

/** Those that are most likely what the old impl became, each with a bound that its users may not meet. */
export function heirsAmong(candidates: readonly Match[], old: Impl): BoundedMatch[] {
  const matches = candidates.map((match): BoundedMatch => ({
    ...match,
    unmet: unmetImplBound(old, match.impl, match.instance),
  }));
  const sure = matches.filter(({ covers }) => covers === "yes");
  const alike = matches.filter(({ impl }) => headerOf(impl) === headerOf(old));
  return [sure.filter(({ unmet }) => !unmet), alike, sure].find(({ length }) => length) ?? matches;
}

export const headerOf = memoize((impl: Impl): string => {
  const { fact, module } = impl;
  if (!isDerived(impl) || !fact.trait) {
    return oneLine(module.file.text, { start: fact.start, end: fact.body.start });
  }
  const args = fact.trait.args.map((arg) => headOf(arg)?.segments.join("::") ?? "_");
  return `impl ${lastSegment(fact.trait)}${args.length ? `<${args.join(", ")}>` : ""} for ${headOf(fact.selfType)?.segments.join()}`;
});
