// Whether a type implements a trait, and by which impl. It goes by the impls of the workspace and of summaries alike,
// with their bounds. The answer is "maybe" where that takes code that we have not read.

import { mayCoexist } from "../cargo/builds.js";
import { cfgOf } from "../load/module.js";
import { sameDef } from "../names/defs.js";
import { summaryOf } from "../summaries/summary.js";
import type { Cfg } from "../syntax/cfg.js";
import type { Generics, ImplFact, PathRef } from "../syntax/facts.js";
import { lastSegment, pathRef, pathsIn, plainName } from "../syntax/type-refs.js";
import { implementsByParts } from "./auto-traits.js";
import { boundsOf, nameOfSubject, type TraitRef, traitRef, traitRefOf, traitScope } from "./bounds.js";
import { isCopy } from "./copy.js";
import { mayHideImpl } from "./hidden-code.js";
import { implementationsOf, implsThatMayCover } from "./impl-search.js";
import { Impl } from "./impls.js";
import { project } from "./projection.js";
import { compareTypes } from "./same-type.js";
import { blanketImplsOf, traitKey, traitName } from "./traits.js";
import {
  argumentsWithDefaults,
  type Declaration,
  genericScope,
  isStd,
  resolveTrait,
  resolveType,
  type Trait,
  traitDeclaration,
  type Type,
  UNKNOWN,
  withoutReferences,
} from "./types.js";
import { allHold, type Answer, anyHolds, Inference } from "./unify.js";

export interface Question {
  /** The trait's arguments. Any will do if they are absent. */
  args?: readonly Type[];
  /** The conditions on the code that asks. */
  cfg?: readonly Cfg[];
}

/** An impl that applies, or may. A derive has neither `fact` nor `impl`, and an impl of a summary only `fact`. */
export interface ImplMatch {
  answer: Answer;
  fact?: ImplFact;
  impl?: Impl;
  inference?: Inference;
}

const MOST_DEPTH = 24;
const MOST_STEPS = 5000;
const budget = { depth: 0, steps: 0 };

/** Impls may require each other without end. Past the limits, the question has the answer `otherwise`. */
export function withinLimits<Result>(otherwise: Result, ask: () => Result): Result {
  budget.steps = budget.depth ? budget.steps + 1 : 0;
  if (budget.depth >= MOST_DEPTH || budget.steps > MOST_STEPS) {
    return otherwise;
  }
  budget.depth++;
  try {
    return ask();
  } finally {
    budget.depth--;
  }
}

export function implementsTrait(type: Type, trait: Trait, question: Question = {}): Answer {
  if (isStd(trait, "marker::Sized")) {
    return type.kind === "dyn" || isStd(type, "str") || isStd(type, "slice") ? "no" : "yes";
  }
  if (type.kind === "unknown" && !type.alternatives) {
    return "maybe";
  }
  return withinLimits("maybe", () => {
    if (isStd(trait, "marker::Copy")) {
      return isCopy(type, question.cfg ?? []);
    }
    const byBound = anyHolds(boundsMatching(type, trait, question).map(({ answer }) => answer));
    if (byBound === "yes") {
      return byBound;
    }
    return anyHolds([
      byBound,
      implementsByParts(type, trait, question) ?? implementsByImpl(type, trait, question),
    ]);
  });
}

export function implementsByImpl(type: Type, trait: Trait, question: Question): Answer {
  const answer = anyHolds(implsMatching(type, trait, question).map((match) => match.answer));
  return answer === "no" && mayHaveUnseenImpl(type, trait) ? "maybe" : answer;
}

export function boundsMatching(
  type: Type,
  trait: Trait,
  { args = [] }: Question,
): { ref: TraitRef; answer: Answer }[] {
  const nothing = new Inference({ cfg: [], generics: [] });
  return boundsOf(type)
    .filter((ref) => sameDef(ref.trait, trait))
    .map((ref) => {
      const given = args.length ? traitArguments(ref, type) : [];
      return { ref, answer: allHold(args.map((arg, index) => nothing.unify(given[index] ?? UNKNOWN, arg))) };
    })
    .filter(({ answer }) => answer !== "no");
}

/** With their defaults. */
export function traitArguments(ref: TraitRef, self: Type): Type[] {
  const declaration = traitDeclaration(ref.trait);
  return declaration ? [...(traitScope(declaration, ref, self).bindings?.values() ?? [])] : ref.args();
}

/** Of a type of which we cannot list the functions or the impls. */
export function isOpaque(type: Type): boolean {
  return type.kind === "unknown" || ("path" in type && !summaryOf(type));
}

function mayHaveUnseenImpl(type: Type, trait: Trait): boolean {
  const declaration = traitDeclaration(trait);
  if (!declaration || isOpaque(withoutReferences(type))) {
    return true;
  }
  if (declaration.fact.isAuto) {
    return (
      !summaryOf(type)?.implsOf(trait).negativeImpls.length && !summaryOf(type)?.implsOf(trait).impls.length
    );
  }
  if (type.kind === "adt") {
    return mayHideImpl(type.def, traitName(trait));
  }
  // Another crate's trait cannot have one of ours as its supertrait.
  const isHiddenByBound =
    trait.kind !== "trait" && boundsOf(type).some((bound) => !traitDeclaration(bound.trait));
  // `where Vec<T>: Trait` spares `T` the bounds of that impl.
  const boundsOtherTypes = (generics: Generics): boolean =>
    generics.bounds.some(({ subject }) => (nameOfSubject(subject) ?? "Self") === "Self");
  return (
    isHiddenByBound ||
    (type.kind === "param" &&
      (type.name.includes("::") || !!type.declaredIn?.generics.some(boundsOtherTypes)))
  );
}

/** Once one surely applies, no blanket impl is looked for, as the two could not both exist. */
export function implsMatching(type: Type, trait: Trait, question: Question = {}): ImplMatch[] {
  const { args, cfg = [] } = question;
  const matching = (impls: readonly (Impl | Declaration<ImplFact>)[]): ImplMatch[] =>
    impls.map((impl) => matchImpl(impl, type, question)).filter(({ answer }) => answer !== "no");
  const derived =
    type.kind === "adt"
      ? implementationsOf(type.def)
          .get(traitKey(trait))
          .filter((it) => it.derive && mayCoexist(it.cfg, cfg))
      : [];
  const own = [
    ...matching(implsThatMayCover(type, trait, args ?? [])),
    ...derived
      .map(() => ({ answer: deriveApplies(type, trait, question) }))
      .filter(({ answer }) => answer !== "no"),
  ];
  const isSettled =
    own.some(({ answer }) => answer === "yes") &&
    (args || !traitDeclaration(trait)?.fact.generics.params.length);
  if (isSettled) {
    return own;
  }
  const blanket =
    trait.kind === "trait"
      ? blanketImplsOf(trait)
      : (summaryOf(trait)?.blanketImpls.map((fact) => ({ fact })) ?? []);
  return [...own, ...matching(blanket)];
}

function deriveApplies(type: Type, trait: Trait, { args = [], cfg }: Question): Answer {
  const isOtherOperand = args.some((arg) => compareTypes(arg, type) === "different");
  const parts = argumentsWithDefaults(type).filter(({ kind }) => kind !== "const");
  return isOtherOperand ? "no" : allHold(parts.map((part) => implementsTrait(part, trait, { cfg })));
}

export function inferenceFor(impl: Declaration<ImplFact>): Inference {
  return new Inference({ ...genericScope(impl), impl: impl.fact });
}

function matchImpl(declared: Impl | Declaration<ImplFact>, type: Type, question: Question): ImplMatch {
  const { fact, module } = declared;
  const { args = [], cfg = [] } = question;
  const impl = declared instanceof Impl ? declared : undefined;
  const inference = inferenceFor(declared);
  if (impl && !mayCoexist(cfgOf(impl), cfg)) {
    return { answer: "no" };
  }
  const pattern = inference.pattern(pathRef("Self"));
  // In a summary, an impl for `(T,)` stands for tuples of all lengths.
  if (
    !module &&
    isStd(pattern, "tuple") &&
    pattern.args.length === 1 &&
    type.args.length !== 1 &&
    isStd(type, "tuple")
  ) {
    const answers = type.args.map(
      (element) => matchImpl(declared, { ...type, args: [element] } as Type, { cfg }).answer,
    );
    return { answer: allHold(answers), fact };
  }
  let answer = inference.unify(pattern, type);
  if (answer !== "no" && args.length && fact.trait) {
    const written = fact.trait.args.map((arg) => inference.pattern(arg));
    const wanted = traitArguments(traitRef(resolveTrait(fact.trait, inference.scope), written), type);
    answer = allHold([answer, ...args.map((arg, index) => inference.unify(wanted[index] ?? UNKNOWN, arg))]);
  }
  return {
    answer: answer === "no" ? answer : allHold([answer, meetsAllBounds(fact.generics, inference, cfg)]),
    fact,
    impl,
    inference,
  };
}

/** Binds what the bounds tell, such as `B` in `F: Fn() -> B`. A bound on a parameter that nothing binds is met. */
export function meetsAllBounds(generics: Generics, inference: Inference, cfg: readonly Cfg[]): Answer {
  const answers = learnFromBounds(generics, inference);
  const { scope } = inference;
  const inHeader = new Set(scope.impl ? pathsIn(scope.impl.selfType).map(lastSegment) : []);
  for (const { subject, traits } of generics.bounds) {
    const name = plainName(subject) ?? "";
    const isOpen = scope.bindings?.has(name) && !inference.get(name) && !inHeader.has(name);
    for (const written of isOpen || answers.includes("no") ? [] : traits) {
      const [type, ref] = [resolveType(subject, scope), traitRefOf(written, scope)];
      answers.push(implementsTrait(type, ref.trait, { args: traitArguments(ref, type), cfg }));
    }
  }
  return allHold(answers);
}

export function learnFromBounds({ bounds }: Generics, inference: Inference): Answer[] {
  return bounds
    .filter(({ traits }) => traits.some(({ constraints }) => constraints.length))
    .flatMap(({ subject, traits }) =>
      learnFromBound(resolveType(subject, inference.scope), traits, inference),
    );
}

/** Matches each `Name = Type` among the traits with what the bounded type has. */
export function learnFromBound(subject: Type, traits: readonly PathRef[], inference: Inference): Answer[] {
  return traits.flatMap((written) =>
    written.constraints.flatMap(({ member, type }) => {
      const { scope } = inference;
      return type
        ? inference.match(type, project(subject, lastSegment(member), [traitRefOf(written, scope)], scope))
        : [];
    }),
  );
}
