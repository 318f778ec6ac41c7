// Whether a type implements a trait, and by which impl. It goes by the impls of the workspace and of summaries alike,
// with their bounds. The answer is "maybe" where that takes code that we have not read.

import { mayCoexist } from "../cargo/builds.js";
import { cfgOf } from "../load/declared.js";
import { isStd, sameDef } from "../names/defs.js";
import { boundsParameters } from "../names/item-attributes.js";
import { isOfDependency, summaryOf } from "../summaries/summary.js";
import type { Cfg } from "../syntax/cfg.js";
import type { Generics, ImplFact, PathRef } from "../syntax/facts.js";
import { lastSegment, pathRef, pathsIn, plainName } from "../syntax/type-refs.js";
import { implementsByParts } from "./auto-traits.js";
import {
  boundsOf,
  boundsWritten,
  nameOfSubject,
  type TraitRef,
  traitRef,
  traitRefOf,
  traitScope,
} from "./bounds.js";
import { copyWithoutImpls } from "./copy.js";
import {
  argumentsWithDefaults,
  type Declaration,
  genericScope,
  traitDeclaration,
  typeDeclaration,
  typeParams,
  withOpenArguments,
} from "./declarations.js";
import { mayHideImpl } from "./hidden-code.js";
import { implsThatMayCover } from "./impl-search.js";
import { Impl } from "./impls.js";
import { project } from "./projection.js";
import { compareTypes } from "./same-type.js";
import { blanketImplsOf, implementationsOf, isBlanket, traitName } from "./traits.js";
import {
  resolveTrait,
  resolveType,
  stdType,
  type Trait,
  type Type,
  UNKNOWN,
  withArguments,
  withoutReferences,
} from "./types.js";
import { allHold, type Answer, anyHolds, Inference, isVariable, variable } from "./unify.js";

export interface Question {
  /** The trait's arguments. Any will do if they are absent. */
  args?: readonly Type[];
  /** The conditions on the code that asks. */
  cfg?: readonly Cfg[];
  /** For a caller that needs only a "yes". It spares the search for hidden code, so "no" may stand for "maybe". */
  skipsUnseen?: boolean;
  /** The type of a value. It meets the bounds of its own declaration, or the code would not compile. */
  given?: Type;
  /** What where clauses say of a type that is no parameter, as in `where String: From<T>`. */
  assumed?: (type: Type) => readonly TraitRef[];
}

/** An impl that applies, or may. A derive has neither `fact` nor `impl`, and an impl of a summary only `fact`. */
export interface ImplMatch {
  answer: Answer;
  fact?: ImplFact;
  impl?: Impl;
  inference?: Inference;
}

/** For one question. The generator of summaries has time for more. */
export const SOLVER_LIMITS = { depth: 24, steps: 5000 };
const budget = { depth: 0, steps: 0 };

/** Impls may require each other without end. Past the limits, the question has the answer `otherwise`. */
export function withinLimits<Result>(otherwise: Result, ask: () => Result): Result {
  budget.steps = budget.depth ? budget.steps + 1 : 0;
  if (budget.depth >= SOLVER_LIMITS.depth || budget.steps > SOLVER_LIMITS.steps) {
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
    return type.kind === "dyn" || isStd(type, /^(str|slice)$/) ? "no" : "yes";
  }
  if (isVariable(type)) {
    return "yes";
  }
  if (type.kind === "unknown") {
    const [answer = "maybe", ...others] = new Set(
      type.alternatives?.map((it) => implementsTrait(it, trait, question)),
    );
    return others.length ? "maybe" : answer;
  }
  return withinLimits("maybe", () => {
    const byBound = anyHolds(boundsMatching(type, trait, question).map(({ answer }) => answer));
    const settled = isStd(trait, "marker::Copy") ? copyWithoutImpls(type, question.cfg ?? []) : undefined;
    if (byBound === "yes" || settled) {
      return settled ?? byBound;
    }
    const byParts = implementsByParts(type, trait, question);
    if (byParts) {
      return anyHolds([byBound, byParts]);
    }
    const answer = anyHolds([byBound, ...implsMatching(type, trait, question).map((match) => match.answer)]);
    const isOpen = answer === "no" && !question.skipsUnseen && mayHaveUnseenImpl(type, trait, question);
    return isOpen ? "maybe" : answer;
  });
}

/** The type with each generic parameter, and each argument that it leaves out, free to be whatever fits. */
export function withAnyArguments(type: Type): Type {
  const open = (arg: Type): Type =>
    arg.kind === "param" || arg === UNKNOWN ? variable("") : withAnyArguments(arg);
  return withArguments(type, withOpenArguments(type).args.map(open));
}

/** At least for some type arguments. False where we cannot tell. */
export function surelyImplements(type: Type, trait: Trait): boolean {
  return implementsTrait(withAnyArguments(type), trait, { skipsUnseen: true }) === "yes";
}

export function boundsMatching(
  type: Type,
  trait: Trait,
  { args = [], assumed }: Question,
): { ref: TraitRef; answer: Answer }[] {
  const nothing = new Inference({ cfg: [], generics: [] });
  return [...boundsOf(type), ...(assumed?.(type) ?? [])]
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
  return type.kind === "unknown" || (type.kind === "external" && !summaryOf(type));
}

function mayHaveUnseenImpl(type: Type, trait: Trait, { args = [] }: Question): boolean {
  const declaration = traitDeclaration(trait);
  if (!declaration || isOpaque(withoutReferences(type))) {
    return true;
  }
  if (declaration.fact.isAuto || (isOfDependency(type) && isStd(trait, "marker::Copy"))) {
    const listed = summaryOf(type)?.implsOf(trait);
    return !listed?.negativeImpls.length && !listed?.impls.length;
  }
  // A dependency may implement the trait for its own type, or with that as an argument: `impl From<Uuid> for String`.
  const mayBeImplementedThere = (part: Type): boolean => isOfDependency(withoutReferences(part));
  if (trait.kind !== "trait" && [type, ...args].some(mayBeImplementedThere)) {
    return true;
  }
  if (type.kind === "adt") {
    // `copyWithoutImpls` has looked for a hidden `Copy`.
    return !isStd(trait, "marker::Copy") && mayHideImpl(type.def, traitName(trait));
  }
  // Another crate's trait cannot have one of ours as its supertrait.
  const isHiddenByBound =
    trait.kind !== "trait" && boundsOf(type).some((bound) => !traitDeclaration(bound.trait));
  // `where Vec<T>: Trait` spares `T` the bounds of that impl.
  const boundsOtherTypes = (generics: Generics): boolean =>
    generics.bounds.some(({ subject }) => /^Self\b/.test(nameOfSubject(subject) ?? "Self"));
  // We may miss a bound on an associated type. `isCopy` has its own doubt about any parameter.
  const mayMissBound = (name: string): boolean => name.includes("::") && !isStd(trait, "marker::Copy");
  return (
    isHiddenByBound ||
    (type.kind === "param" && (mayMissBound(type.name) || !!type.declaredIn?.generics.some(boundsOtherTypes)))
  );
}

/** Once one surely applies, no blanket impl is looked for, as the two could not both exist. */
export function implsMatching(type: Type, trait: Trait, question: Question = {}): ImplMatch[] {
  const { args, cfg = [] } = question;
  const derives =
    type.kind === "adt" ? implementationsOf(type.def, trait).filter(({ derive }) => derive) : [];
  const own = [
    ...implsThatMayCover(type, trait, args ?? []).map((impl) => matchImpl(impl, type, question)),
    ...derives.flatMap((it) =>
      mayCoexist(it.cfg, cfg) ? { answer: deriveApplies(type, trait, question) } : [],
    ),
  ];
  const isSettled =
    own.some(({ answer }) => answer === "yes") &&
    (args || !traitDeclaration(trait)?.fact.generics.params.length);
  // Generic code cannot use an impl for references on a parameter, whatever that turns out to be.
  const isRigid = type.kind === "param" && !isVariable(type);
  const blanket = (isSettled ? [] : blanketImplsOf(trait))
    .filter(({ fact }) => !isRigid || isBlanket(fact))
    .map((impl) => matchImpl(impl, type, question));
  return [...own, ...blanket].filter(({ answer }) => answer !== "no");
}

function deriveApplies(type: Type, trait: Trait, { args = [], ...question }: Question): Answer {
  const isOtherOperand = args.some((arg) => compareTypes(arg, type) === "different");
  const params = typeParams(typeDeclaration(type)?.fact.generics);
  const isBounded = type.kind === "adt" && boundsParameters(traitName(trait), type.def.fact);
  const parts = argumentsWithDefaults(type).filter((_, index) => isBounded && params[index]?.kind === "type");
  return isOtherOperand ? "no" : allHold(parts.map((part) => implementsTrait(part, trait, question)));
}

export function inferenceFor(impl: Declaration<ImplFact>): Inference {
  return new Inference({ ...genericScope(impl), impl: impl.fact });
}

export function matchImpl(
  declared: Declaration<ImplFact>,
  type: Type,
  { args = [], ...question }: Question,
): ImplMatch {
  const { fact } = declared;
  const impl = declared instanceof Impl ? declared : undefined;
  if (impl && !mayCoexist(cfgOf(impl), question.cfg ?? [])) {
    return { answer: "no" };
  }
  const inference = inferenceFor(declared);
  const pattern = inference.pattern(pathRef("Self"));
  // In a summary, an impl for `(T,)` stands for tuples of all lengths.
  const isForAllTuples = !impl && isStd(pattern, "tuple") && pattern.args.length === 1;
  if (isForAllTuples && isStd(type, "tuple") && type.args.length !== 1) {
    const matches = type.args.map((element) => matchImpl(declared, stdType("tuple", [element]), question));
    return { answer: allHold(matches.map(({ answer }) => answer)), fact };
  }
  let answer = inference.unify(pattern, type);
  if (answer === "maybe" && pattern.args.some(({ kind }) => kind === "unknown")) {
    // In `List<L, L::Node>`, the second argument is known once the first is.
    answer = inference.unify(resolveType(fact.selfType, inference.scope), type);
  }
  if (answer !== "no" && args.length && fact.trait) {
    const written = fact.trait.args.map((arg) => inference.pattern(arg));
    const wanted = traitArguments(traitRef(resolveTrait(fact.trait, inference.scope), written), type);
    answer = allHold([answer, ...args.map((arg, index) => inference.unify(wanted[index] ?? UNKNOWN, arg))]);
  }
  return { answer: withBounds(answer, fact.generics, inference, question), fact, impl, inference };
}

/**
 * Whether an impl applies, given whether its header does. Binds what the bounds tell, such as `B` in `F: Fn() -> B`.
 * A bound on a parameter that nothing binds is met.
 */
export function withBounds(
  header: Answer,
  generics: Generics,
  inference: Inference,
  question: Question,
): Answer {
  if (header === "no") {
    return header;
  }
  const answers = [header, ...learnFromBounds(generics, inference)];
  const { scope } = inference;
  const inHeader = new Set(scope.impl ? pathsIn(scope.impl.selfType).map(lastSegment) : []);
  for (const { subject, traits } of generics.bounds) {
    const name = plainName(subject) ?? "";
    const isOpen = scope.bindings?.has(name) && !inference.get(name) && !inHeader.has(name);
    for (const written of isOpen || answers.includes("no") ? [] : traits) {
      const [type, ref] = [resolveType(subject, scope), traitRefOf(written, scope)];
      if (!isGiven(type, ref, question)) {
        answers.push(implementsTrait(type, ref.trait, { ...question, args: traitArguments(ref, type) }));
      }
    }
  }
  return allHold(answers);
}

function isGiven(type: Type, { trait }: TraitRef, { given }: Question): boolean {
  if (
    given?.kind !== "adt" ||
    type === UNKNOWN ||
    traitDeclaration(trait)?.fact.generics.params.length !== 0
  ) {
    return false;
  }
  const param = typeParams(given.def.fact.generics)[given.args.indexOf(type)];
  return (
    !!param && boundsWritten(param.name, genericScope(given.def)).some((bound) => sameDef(bound.trait, trait))
  );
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
