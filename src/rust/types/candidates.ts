// The functions of one name that a type has: inherent ones, those of its bounds, and those of the impls of a trait.
// calls.ts decides between them.

import { groupBy } from "../../collections.js";
import { mayCoexist } from "../cargo/builds.js";
import { cfgOf } from "../load/module.js";
import type { ValueDef } from "../names/defs.js";
import { isVisible } from "../names/resolver.js";
import { summarisedFunction, summaryOf } from "../summaries/summary.js";
import { pathRef } from "../syntax/type-refs.js";
import { boundsOf, traitRef, traitRefOf } from "./bounds.js";
import { inherentCallee } from "./callee.js";
import type { Candidate, CallContext } from "./calls.js";
import { defsOf, inherentMethodsNamed, methodCfg } from "./impls.js";
import {
  boundsMatching,
  type ImplMatch,
  implsMatching,
  inferenceFor,
  meetsAllBounds,
  traitArguments,
} from "./solve.js";
import { functionsByName, traitFunction } from "./traits.js";
import { genericScope, type Trait, traitDeclaration, type Type, typeParams, UNKNOWN } from "./types.js";
import { allHold, anyHolds, Inference, variable } from "./unify.js";

const UNADJUSTED = { derefs: 0 };

export function fromInherentImpls(self: Type, name: string, { module, cfg }: CallContext): Candidate[] {
  const written = defsOf(self)
    .flatMap((def) => inherentMethodsNamed(def, name))
    .filter(
      (method) =>
        isVisible(method.fact.visibility, method.module.named, module) && mayCoexist(methodCfg(method), cfg),
    )
    .map((method) => ({ callee: inherentCallee(method), fact: method.fact, impl: method.impl }));
  const summarised = (summaryOf(self)?.inherentFunctions(name) ?? []).map(({ impl, fact }) => ({
    callee: { name, receiver: fact.receiver?.kind },
    fact,
    impl: { fact: impl },
  }));
  return [...written, ...summarised].flatMap(({ callee, fact, impl }): Candidate[] => {
    const inference = inferenceFor(impl);
    // `dyn Trait + Send` has the functions of `dyn Trait` only in rare cases, and code that calls one compiles.
    const header =
      self.kind === "dyn" ? anyHolds([inference.match(SELF, self), "maybe"]) : inference.match(SELF, self);
    const answer =
      header === "no" ? header : allHold([header, meetsAllBounds(impl.fact.generics, inference, cfg)]);
    return answer === "no"
      ? []
      : [{ callee, fact, self, isSure: answer === "yes", inference, ...UNADJUSTED }];
  });
}

const SELF = pathRef("Self");

export function fromBounds(self: Type, name: string): Candidate[] {
  const byTrait = groupBy(boundsOf(self), ({ trait }) => trait);
  return [...byTrait.groups()].flatMap(([ref, ...others]) => {
    const isDeclared = !!ref && !!traitFunction(ref.trait, name);
    return isDeclared
      ? declaredBy(self, ref.trait, name, others.length ? undefined : traitArguments(ref, self))
      : [];
  });
}

/** The trait's own declaration of the function. Without `args`, the trait's arguments are left to be inferred. */
export function declaredBy(self: Type, trait: Trait, name: string, args: readonly Type[] = []): Candidate[] {
  const declaration = traitDeclaration(trait);
  const fact = declaration && functionsByName(declaration.fact).get(name);
  if (!declaration || !fact) {
    return [];
  }
  const inference = new Inference({ ...genericScope(declaration), self, trait: traitRef(trait, [...args]) });
  typeParams(declaration.fact.generics).forEach((param, index) =>
    inference.unify(variable(param.name), args[index] ?? UNKNOWN),
  );
  const { module } = declaration;
  const callee = { name, receiver: fact.receiver?.kind, trait, source: module && { fact, module } };
  return [{ callee, fact, self, isSure: true, inference, ...UNADJUSTED }];
}

/** One for each impl of the workspace that may apply, and one for all others together. */
export function fromImpls(
  self: Type,
  trait: Trait,
  name: string,
  { cfg }: CallContext,
  args?: readonly Type[],
): Candidate[] {
  const matches = implsMatching(self, trait, { args, cfg });
  const provided = (group: readonly ImplMatch[]): Candidate[] => {
    const [{ fact, impl, inference } = {}] = group;
    const ref = group.length === 1 && fact?.trait && inference && traitRefOf(fact.trait, inference.scope);
    return declaredBy(self, trait, name, ref ? traitArguments(ref, self) : args).map((candidate) => ({
      ...candidate,
      callee: { ...candidate.callee, providedTo: impl },
      isSure: group.some(({ answer }) => answer === "yes"),
    }));
  };
  const written = matches.flatMap((match): Candidate[] => {
    const { impl, inference, answer } = match;
    const fact = impl?.fact.functions.find((fn) => fn.name === name && mayCoexist(fn.cfg, cfg));
    if (!impl || !fact || !inference) {
      return impl ? provided([match]) : [];
    }
    const callee = {
      name,
      receiver: fact.receiver?.kind,
      trait,
      impl,
      source: { fact, module: impl.module },
    };
    return [{ callee, fact, self, isSure: answer === "yes", inference, ...UNADJUSTED }];
  });
  const others = matches.filter(({ impl }) => !impl);
  return others.length ? [...written, ...provided(others)] : written;
}

/** A bound stands for whichever impl the caller's type has. */
export function fromTrait(
  self: Type,
  trait: Trait,
  name: string,
  site: CallContext,
  args?: readonly Type[],
): Candidate[] {
  const [bound] = boundsMatching(self, trait, { args });
  return bound
    ? declaredBy(self, trait, name, args ?? traitArguments(bound.ref, self))
    : fromImpls(self, trait, name, site, args);
}

/** For a free function, of the workspace or of a summary. */
export function freeFunction(def: ValueDef): Candidate | undefined {
  const source = def.kind === "function" ? def : undefined;
  const fact = source?.fact ?? summarisedFunction(def);
  const inference = new Inference({ module: source?.module, cfg: source ? cfgOf(source) : [], generics: [] });
  return (
    fact && {
      callee: { name: fact.name, source },
      fact,
      self: UNKNOWN,
      isSure: true,
      inference,
      ...UNADJUSTED,
    }
  );
}
