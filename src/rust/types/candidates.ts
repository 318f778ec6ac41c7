// The functions of one name that a type has: inherent ones, those of its bounds, and those of the impls of a trait.
// calls.ts decides between them.

import { groupBy } from "../../collections.js";
import { mayCoexist } from "../cargo/builds.js";
import { cfgOf } from "../load/declared.js";
import type { ValueDef } from "../names/defs.js";
import { isVisible } from "../names/resolver.js";
import { summarisedFunction, summaryOf } from "../summaries/summary.js";
import type { FunctionFact } from "../syntax/facts.js";
import { pathRef } from "../syntax/type-refs.js";
import { boundsOf, traitRef, traitRefOf } from "./bounds.js";
import { type Callee, calleeFor } from "./callee.js";
import type { Call, CallContext, Candidate } from "./calls.js";
import { type Declaration, genericScope, traitDeclaration, typeParams } from "./declarations.js";
import { defsOf, Impl, inherentMethodsNamed, methodCfg } from "./impls.js";
import {
  boundsMatching,
  type ImplMatch,
  implsMatching,
  inferenceFor,
  traitArguments,
  withBounds,
} from "./solve.js";
import { functionsByName, traitFunction } from "./traits.js";
import { type Trait, type Type, UNKNOWN } from "./types.js";
import { anyHolds, Inference, variable } from "./unify.js";

function candidate(
  fn: Declaration<FunctionFact>,
  place: Pick<Callee, "trait" | "impl">,
  { self, inference, isSure = true }: { self: Type; inference: Inference; isSure?: boolean },
): Candidate {
  return { callee: calleeFor(fn, place), fact: fn.fact, self, isSure, inference, derefs: 0 };
}

export function fromInherentImpls(self: Type, name: string, { module, cfg }: CallContext): Candidate[] {
  const written = defsOf(self)
    .flatMap((def) => inherentMethodsNamed(def, name))
    .filter(
      (method) =>
        isVisible(method.fact.visibility, method.module.named, module) && mayCoexist(methodCfg(method), cfg),
    );
  const summarised = summaryOf(self)?.inherentFunctions(name) ?? [];
  return [...written, ...summarised].flatMap((fn) => {
    const inference = inferenceFor(fn.impl);
    const header = inference.match(pathRef("Self"), self);
    // `dyn Trait + Send` has the functions of `dyn Trait` only in rare cases, and code that calls one compiles.
    const fits = self.kind === "dyn" ? anyHolds([header, "maybe"]) : header;
    const answer = withBounds(fits, fn.impl.fact.generics, inference, { cfg, given: self });
    const impl = fn.impl instanceof Impl ? fn.impl : undefined;
    return answer === "no" ? [] : candidate(fn, { impl }, { self, inference, isSure: answer === "yes" });
  });
}

export function fromBounds(self: Type, name: string): Candidate[] {
  return [...groupBy(boundsOf(self), ({ trait }) => trait).groups()].flatMap(([ref, ...others]) =>
    ref && traitFunction(ref.trait, name)
      ? declaredBy(self, ref.trait, name, others.length ? [] : traitArguments(ref, self))
      : [],
  );
}

/** The trait's own declaration of the function. Without `args`, the trait's arguments are left to be inferred. */
function declaredBy(self: Type, trait: Trait, name: string, args: readonly Type[] = []): Candidate[] {
  const declaration = traitDeclaration(trait);
  const fact = declaration && functionsByName(declaration.fact).get(name);
  if (!declaration || !fact) {
    return [];
  }
  const inference = new Inference({ ...genericScope(declaration), self, trait: traitRef(trait, [...args]) });
  typeParams(declaration.fact.generics).forEach((param, index) =>
    inference.unify(variable(param.name), args[index] ?? UNKNOWN),
  );
  return [candidate({ fact, module: declaration.module }, { trait }, { self, inference })];
}

/** One for each impl that may apply and is of the workspace or spells out the function, and one for all others together. */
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
    return declaredBy(self, trait, name, ref ? traitArguments(ref, self) : args).map((declared) => ({
      ...declared,
      callee: { ...declared.callee, providedTo: impl },
      isSure: group.some(({ answer }) => answer === "yes"),
    }));
  };
  const written = matches.flatMap((match): Candidate[] => {
    const { impl, inference, answer } = match;
    const fact = match.fact?.functions.find((fn) => fn.name === name && mayCoexist(fn.cfg, cfg));
    if (!fact || !inference) {
      return impl ? provided([match]) : [];
    }
    const isSure = answer === "yes";
    return [candidate({ fact, module: impl?.module }, { trait, impl }, { self, inference, isSure })];
  });
  const others = matches.filter(({ impl }) => !impl);
  return others.length ? [...written, ...provided(others)] : written;
}

/** A bound stands for whichever impl the caller's type has, and so does the trait if we find no impl. */
export function fromTrait(
  self: Type,
  name: string,
  { trait, args }: Call & { kind: "trait" },
  site: CallContext,
): Candidate[] {
  const [bound] = boundsMatching(self, trait, { args });
  const found = bound ? [] : fromImpls(self, trait, name, site, args);
  return found.length
    ? found
    : declaredBy(self, trait, name, args ?? (bound && traitArguments(bound.ref, self)));
}

/** For a free function, of the workspace or of a summary. */
export function freeFunction(def: ValueDef): Candidate | undefined {
  const source = def.kind === "function" ? def : undefined;
  const fact = source?.fact ?? summarisedFunction(def);
  const inference = new Inference({ module: source?.module, cfg: source ? cfgOf(source) : [], generics: [] });
  return fact && candidate({ fact, module: source?.module }, {}, { self: UNKNOWN, inference });
}
