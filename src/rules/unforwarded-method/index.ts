// A wrapper hands a trait's calls on to the value that it holds, and lacks one of the provided methods. The trait's
// default then runs in place of that value's own method, and the compiler says nothing.

import {
  cfgOf,
  type FunctionFact,
  type Impl,
  isTestOnly,
  oneLine,
  ownerOf,
  sameHead,
  type TraitDef,
} from "../../rust/index.js";
import type { Diagnosis, History, Rule } from "../rule.js";
import { nameSite } from "../sites.js";
import { code } from "../wording.js";
import { forwardingFix } from "./fix.js";
import { defaultOf, gapsOf, implementorsOf, mustSeeTheData } from "./gaps.js";
import { mayBeWrapper, sharesAnswers, type Wrapper, wrapperOf } from "./wrapper.js";

/** Whoever leaves out more than this has chosen which methods to forward. */
const MOST_FORGOTTEN = 2;

export const unforwardedMethod: Rule = {
  id: "unforwarded-method",
  summary: "A wrapper does not forward a provided method of the trait that it hands on",
  defaultLevel: "warning",
  clippyLints: [],

  checkTrait(trait, history) {
    const added = history ? addedMethods(trait, history) : [];
    const wrappers = added.length ? implementorsOf(trait).flatMap((impl) => wrapperOf(impl) ?? []) : [];
    return wrappers.flatMap((wrapper) => {
      const gaps = gapsOf(wrapper, trait);
      const wasComplete = gaps.every((fn) => added.includes(fn));
      return gaps
        .filter((fn) => added.includes(fn) && isForgotten(wrapper, fn, trait, wasComplete))
        .map((fn): Diagnosis => ({
          ...describe(wrapper, fn, trait),
          about: wrapper.impl,
          decision: fn.name,
          at: nameSite({ fact: fn, module: trait.module }),
          related: { ...headerOf(wrapper.impl), label: "the impl that lacks it" },
        }));
    });
  },

  checkTraitImpl(impl, history) {
    const trait = mayBeWrapper(impl) && !history?.before(impl) ? impl.trait : undefined;
    if (trait?.kind !== "trait" || !trait.fact.functions.some(({ body }) => body)) {
      return [];
    }
    const wrapper = wrapperOf(withMacrosExpanded(impl, trait));
    const gaps = wrapper ? gapsOf(wrapper, trait) : [];
    const isChosen = !wrapper?.pointee && gaps.length > MOST_FORGOTTEN;
    if (!wrapper || !gaps.length || isChosen || (history && hadPointerImpl(wrapper, trait, history))) {
      return [];
    }
    // `checkTrait` speaks of the methods that the change adds.
    const added = history ? addedMethods(trait, history) : [];
    const forgotten = gaps.filter((fn) => !added.includes(fn) && isForgotten(wrapper, fn, trait, false));
    return forgotten.map((fn) => ({
      ...describe(wrapper, fn, trait),
      excuse: history ? undefined : "there is no change to tell a slip from a gap that was left on purpose",
      decision: forgotten.map(({ name }) => name).join(),
      at: headerOf(impl),
      related: { ...nameSite({ fact: fn, module: trait.module }), label: "the default that runs" },
    }));
  },
};

/** The provided methods that an existing trait gains. One that takes the place of another brings no new gap. */
function addedMethods(trait: TraitDef, history: History): FunctionFact[] {
  const provided = trait.fact.functions.filter(({ body }) => body);
  const before = provided.length ? history.before(trait) : undefined;
  if (!before || before.fact.partial) {
    return [];
  }
  const isIn = ({ fact }: TraitDef, { name }: FunctionFact): boolean =>
    fact.functions.some((fn) => fn.name === name);
  const gone = before.fact.functions.filter((old) => old.body && !isIn(trait, old));
  return provided.filter(
    (fn) => !isIn(before, fn) && !gone.some(({ params }) => params.length === fn.params.length),
  );
}

/** An impl for `&T` goes by the name of its parameter, so with another name it looks new. */
function hadPointerImpl({ impl, pointee }: Wrapper, trait: TraitDef, history: History): boolean {
  const before = pointee && history.before(trait);
  const countIn = (version: TraitDef): number =>
    implementorsOf(version).filter(({ selfType }) => sameHead(selfType, impl.selfType)).length;
  return !!before && countIn(before) > 0 && countIn(before) >= countIn(trait);
}

/** A default that is built on the other methods mostly works, so only a wrapper that adds nothing should replace it. */
function isForgotten(wrapper: Wrapper, fn: FunctionFact, trait: TraitDef, wasComplete: boolean): boolean {
  const isTransparent = wasComplete || !!wrapper.pointee;
  return (
    (isTransparent || defaultOf(fn, trait) === "constant") &&
    (!fn.output || sharesAnswers(wrapper)) &&
    !mustSeeTheData(wrapper, fn, trait)
  );
}

function withMacrosExpanded(impl: Impl, trait: TraitDef): Impl {
  const expansions = impl.fact.macroCalls.length ? implementorsOf(trait) : [];
  return expansions.find(({ module }) => module.expansion?.impl === impl.fact) ?? impl;
}

function headerOf({ module, fact }: Impl): Diagnosis["at"] {
  return { module, span: fact.header };
}

function describe(wrapper: Wrapper, fn: FunctionFact, trait: TraitDef): Omit<Diagnosis, "at"> {
  const { impl, pointee } = wrapper;
  const type = code(pointee ? oneLine(impl.module.file.text, impl.fact.selfTypeSpan) : ownerOf(impl).name);
  return {
    member: fn.name,
    variant: trait.fact.name,
    decidedOn: trait,
    message: `${type} does not forward ${code(`${trait.fact.name}::${fn.name}`)}, so the default runs even if the value inside has its own`,
    help: `forward ${code(fn.name)} like the other methods`,
    inTestCode: isTestOnly([...cfgOf(impl), ...fn.cfg]),
    proposeFix: () => forwardingFix(wrapper, fn, trait),
  };
}
