// An inherent function with the name of a trait's function of the same type. What hurts is a call that is meant for
// one, compiles, and runs the other with another result; most such pairs are twins on purpose.

import { groupBy } from "../../collections.js";
import {
  type Cfg,
  cfgOf,
  type ImplementedFunction,
  implsMatching,
  isStd,
  isTestOnly,
  methodCfg,
  type Owner,
  plainName,
  referenceTo,
  shareABuild,
  traitFunction,
  traitFunctionsNamed,
  traitName,
  withOpenArguments,
} from "../../rust/index.js";
import type { Diagnosis, History, Rule } from "../rule.js";
import { hiddenDerefMethod, missedDerefTargets } from "./deref.js";
import { excuseFor, overlapOfImpls } from "./excuses.js";
import { handOverOf } from "./hand-over.js";
import { meaningOf, type Twins } from "./twin-bodies.js";
import { traitTakesOwnedCall } from "./who-runs.js";
import { type Clash, describeClash } from "./wording.js";
import { likenessOf } from "./wrong-call.js";

export const shadowedTraitMethod: Rule = {
  id: "shadowed-trait-method",
  summary: "An inherent function has the name of a trait function of the same type",
  defaultLevel: "warning",
  cause: "name",
  clippyLints: [
    { name: "same_name_method" },
    { name: "inherent_to_string_shadow_display", about: /^to_string$/ },
    { name: "inherent_to_string", about: /^to_string$/ },
  ],
  checkMethod(method, owner, history) {
    const rivals = owner.def ? traitFunctionsNamed(owner.def, method.fact.name) : [];
    const pairs = rivals.map((rival) => ({ method, rival })).filter(competes);
    if (!pairs.length) {
      return hiddenDerefMethod(owner, method, history);
    }
    const byTrait = groupBy(pairs, ({ rival }) => traitName(rival.trait));
    return [...byTrait.groups()].flatMap((ofOneTrait) => {
      const clash = worstClash(ofOneTrait);
      return clash ? diagnose(clash, owner, history) : [];
    });
  },
  checkTraitImpl: missedDerefTargets,
};

/** A trait may be implemented several times, and for references too. Agreeing with one of those impls shows the intent. */
function worstClash(pairs: readonly Twins[]): Clash | undefined {
  const clashes = pairs.map(clashOf);
  if (!clashes.every((clash) => clash !== undefined)) {
    return undefined;
  }
  const worst = clashes.find(isCertainMistake) ?? clashes.find((clash) => !excuseFor(clash)) ?? clashes[0];
  return worst && onReferences(worst.rival).every((rival) => clashOf({ method: worst.method, rival }))
    ? worst
    : undefined;
}

/**
 * The same function in the impls for `&Type` and `&mut Type`, with the receiver that it has as seen from the type.
 * Operators are often written once for a reference, and the impl for the type itself only borrows and calls that one.
 */
function onReferences({ trait, impl, fn }: ImplementedFunction): ImplementedFunction[] {
  if (!fn.inImpl || fn.receiver !== "value" || impl?.selfType.kind !== "adt") {
    return [];
  }
  const self = withOpenArguments({ ...impl.selfType, args: [] });
  return (["ref", "mut"] as const).flatMap((receiver) =>
    implsMatching(referenceTo(self, receiver === "mut"), trait).flatMap(({ impl: other }) => {
      const own = other?.selfType.kind === "ref" && traitFunction(trait, fn.name, other);
      return own ? { trait, origin: "impl", impl: other, cfg: cfgOf(other), fn: { ...own, receiver } } : [];
    }),
  );
}

function diagnose(clash: Clash, owner: Owner, history?: History): Diagnosis {
  const { method, rival } = clash;
  const trait = traitName(rival.trait);
  const level = isCertainMistake(clash) ? "error" : "warning";
  return {
    ...describeClash(clash, owner, history),
    level,
    excuse: excuseFor(clash),
    variant: trait,
    decision: `${level} with ${trait}`,
    inTestCode: isTestOnly([...methodCfg(method), ...cfgOfRival(clash)]),
  };
}

/** Some type in some build has both, and a call can mean either. */
function competes(twins: Twins): boolean {
  const { method, rival } = twins;
  const coversEveryType = rival.origin === "blanket" && !rival.impl && !rival.derive;
  return (
    // `Drop::drop` cannot be called by name.
    !isStd(rival.trait, "ops::Drop") &&
    !givesOwnedForm(twins) &&
    // Every type has `From`, `Borrow` and the like, so such a name matters only when the trait takes the call.
    (!coversEveryType || traitTakesOwnedCall(twins)) &&
    overlapOfImpls(twins) !== "none" &&
    shareABuild(methodCfg(method), cfgOfRival(twins), method.module.crate)
  );
}

function cfgOfRival({ rival }: Twins): readonly Cfg[] {
  return [...rival.cfg, ...(rival.fn.source?.fact.cfg ?? [])];
}

/** A type that may hold borrowed data names the way to its owned form `to_owned`, as `str` and `Path` do. */
function givesOwnedForm({ method, rival }: Twins): boolean {
  const { impl, fact } = method;
  const { selfType } = impl.fact;
  const mayBorrow = selfType.kind === "path" && selfType.lifetimes.length + selfType.args.length > 0;
  return (
    isStd(rival.trait, "borrow::ToOwned") && mayBorrow && !!fact.output && plainName(fact.output) !== "Self"
  );
}

/** `undefined` if it does not matter which of the two runs. */
function clashOf(twins: Twins): Clash | undefined {
  const likeness = likenessOf(twins.method, twins.rival);
  const handOver = handOverOf(twins, likeness !== "identical" && likeness !== "alike");
  if (handOver.kind === "only") {
    return undefined;
  }
  const meaning = handOver.kind === "none" ? meaningOf(twins) : "unknown";
  return meaning === "same" ? undefined : { ...twins, likeness, handOver, meaning };
}

function isCertainMistake(clash: Clash): boolean {
  return clash.likeness === "identical" && clash.meaning === "different" && !excuseFor(clash);
}
