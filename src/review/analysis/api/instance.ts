// One use of a generic item that the old commit allowed, put to the new one. The old parameters stand for any types
// that meet their bounds, so whatever holds for them holds for every user.

import { code } from "../../../rules/wording.js";
import type { AliasDef, TraitDef, TypeDef } from "../../../rust/load/declared.js";
import { isStd, stdDef } from "../../../rust/names/defs.js";
import { summaryOf } from "../../../rust/summaries/summary.js";
import type { Generics, PathRef, TypeRef } from "../../../rust/syntax/facts.js";
import { lastSegment, pathRef, plainName } from "../../../rust/syntax/type-refs.js";
import {
  boundsOf,
  nameOfSubject,
  selfInTrait,
  type TraitRef,
  traitRefOf,
  withSupertraitRefs,
} from "../../../rust/types/bounds.js";
import {
  argumentsWithDefaults,
  declarationScope,
  genericScope,
  traitDeclaration,
  typeParams,
} from "../../../rust/types/declarations.js";
import { project } from "../../../rust/types/projection.js";
import { compareTraits, compareTypes, sameHead } from "../../../rust/types/same-type.js";
import { implementsTrait, implsMatching, type Question, traitArguments } from "../../../rust/types/solve.js";
import { traitName } from "../../../rust/types/traits.js";
import {
  type Param,
  resolveType,
  type Trait,
  type Type,
  type TypeScope,
  typesIn,
  UNKNOWN,
} from "../../../rust/types/types.js";
import { allHold, type Answer, ANSWERS, anyHolds, Inference, variable } from "../../../rust/types/unify.js";
import type { Crossing } from "./crossing.js";
import { borrowsForever } from "./lifetimes.js";
import { subtleIf, unless, type Verdict } from "./verdict.js";

/** A generic item on one side. */
export interface GenericItem {
  scope: TypeScope;
  /** Those of the scope's generics whose bounds are compared. */
  own: readonly Generics[];
  /** Of a function. Their types may imply bounds. */
  inputs?: readonly TypeRef[];
}

/** A bound that an old user may not meet. */
export interface UnmetBound {
  answer: Answer;
  text: string;
  /** The trait was asked for before, and only a constraint on its associated type is new. */
  isConstraint?: boolean;
}

export function areSame(a: Type, b: Type): Answer {
  const answer = ANSWERS[compareTypes(a, b)];
  return answer === "no" && [a, b].flatMap(typesIn).some(isUnlisted) ? "maybe" : answer;
}

/** A path that no summary has, such as `std::os::unix::io::RawFd`, which may be another name for anything. */
function isUnlisted(type: Type): boolean {
  return "path" in type && isStd(type, type.path) && type.path.includes("::") && !summaryOf(type);
}

/** An unread crate may have two paths for a trait, but hardly two names. */
export function isSameTrait(a: Trait, b: Trait): boolean {
  if (a.kind === "trait" || b.kind === "trait" || (traitDeclaration(a) && traitDeclaration(b))) {
    return compareTraits(a, b) === "same";
  }
  return traitName(a) === traitName(b);
}

export class Instance {
  readonly inference: Inference;
  private knownAssumptions?: { subject: Type; bounds: TraitRef[] }[];

  constructor(
    readonly old: GenericItem,
    private readonly now: GenericItem,
    readonly crossing: Crossing,
  ) {
    this.inference = new Inference(now.scope);
  }

  /** A type that is written in the old item, as the new commit has it. */
  before(written: TypeRef): Type {
    return this.crossing.type(resolveType(written, this.old.scope));
  }

  after(written: TypeRef): Type {
    return resolveType(written, this.inference.scope);
  }

  /** Binds the parameters that are still open to the old ones of their name, or else of their position. */
  bindRest(before: Generics, after: Generics): void {
    const olds = typeParams(before);
    typeParams(after).forEach(({ name }, index) => {
      const old = olds.find((param) => param.name === name) ?? olds[index];
      if (old && !this.inference.get(name)) {
        this.inference.unify(variable(name), this.before(pathRef(old.name)));
      }
    });
  }

  /** The worst of the new bounds. */
  unmetBound(isWanted: (subject?: string) => boolean = () => true): UnmetBound | undefined {
    const unmet = this.now.own.flatMap((generics): UnmetBound[] => [
      ...generics.bounds
        .filter(({ subject }) => isWanted(nameOfSubject(subject)))
        .flatMap(({ subject, traits, lifetimes }) => {
          const name = nameOfSubject(subject) ?? inBrief(subject);
          const label = (bound: string): string => (/^(impl |\.\.)/.test(name) ? bound : `${name}: ${bound}`);
          return [
            ...traits.map((trait): UnmetBound => {
              const [type, bound] = [this.after(subject), traitRefOf(trait, this.inference.scope)];
              const answer = this.holds(type, bound);
              const isConstraint =
                answer === "no" &&
                !isCallable(trait) &&
                this.holds(type, { ...bound, constraints: [] }) === "yes";
              return { answer, text: label(inBrief(trait)), isConstraint };
            }),
            ...(lifetimes.includes("'static") && !name.startsWith("'")
              ? [{ answer: this.isStatic(this.after(subject)), text: label("'static") }]
              : []),
          ];
        }),
      ...generics.params
        .filter(({ kind, name }) => kind === "type" && !isRelaxed(name, this.now.scope))
        .map(({ name }) => ({ answer: this.isSized(this.after(pathRef(name))), text: `${name}: Sized` })),
    ]);
    const failing = unmet.filter(({ answer }) => answer === "no");
    return (
      failing.find(({ isConstraint }) => !isConstraint) ??
      failing[0] ??
      unmet.find(({ answer }) => answer === "maybe")
    );
  }

  /** Whether the type meets the bound, given what the old item asked. */
  holds(type: Type, bound: TraitRef, assumptions = this.assumptions): Answer {
    if (isStd(bound.trait, "marker::Sized")) {
      return this.isSized(type);
    }
    const assumed = (part: Type): TraitRef[] =>
      assumptions.flatMap(({ subject, bounds }) => (areSame(subject, part) === "no" ? [] : bounds));
    const given = [...boundsOf(type), ...assumed(type)];
    const args = traitArguments(bound, type);
    const answerBy = (ref: TraitRef): Answer =>
      isSameTrait(ref.trait, bound.trait)
        ? allHold(traitArguments(ref, type).map((arg, index) => this.gives(args[index] ?? UNKNOWN, arg)))
        : "no";
    const byBound = anyHolds(given.map(answerBy));
    const byImpl = (): Answer =>
      !this.mayLeak(type, bound.trait) && lacksSurely(type, bound.trait, given, { assumed })
        ? "no"
        : implementsTrait(type, bound.trait, { args, assumed });
    const answer = byBound === "yes" ? byBound : anyHolds([byBound, byImpl()]);
    if (answer === "no") {
      return answer;
    }
    // Many traits have an `Output`, so the bound on this very trait speaks first.
    const speaking = [...given.filter((ref) => answerBy(ref) === "yes"), ...given];
    const constraints = bound.constraints.flatMap((constraint) => {
      const known = speaking.flatMap((ref) => ref.constraints).filter(({ name }) => name === constraint.name);
      const actual =
        known.find(({ type }) => type)?.type?.() ??
        project(type, constraint.name, [{ ...bound, constraints: [] }], this.inference.scope);
      const bounds = withSupertraitRefs(
        known.flatMap((one) => one.bounds()),
        actual,
      );
      const wanted = constraint.type?.();
      return [
        ...(wanted ? [this.gives(wanted, actual)] : []),
        ...constraint
          .bounds()
          .map((inner) => this.holds(actual, inner, [...assumptions, { subject: actual, bounds }])),
      ];
    });
    return allHold([answer, ...constraints]);
  }

  /** Whether `actual` is the type that is `promised`. An `impl Trait` promises only its bounds. */
  gives(promised: Type, actual: Type): Answer {
    if (isOpaqueResult(promised)) {
      return allHold((promised.bounds ?? []).map((bound) => this.holds(actual, bound)));
    }
    const args = argumentsWithDefaults(actual);
    const wanted = argumentsWithDefaults(promised);
    return typesIn(promised).some(isOpaqueResult) &&
      sameHead(promised, actual) &&
      args.length === wanted.length
      ? allHold(wanted.map((arg, index) => this.gives(arg, args[index] ?? UNKNOWN)))
      : areSame(promised, actual);
  }

  /** An `impl Trait` has the auto traits of the type behind it, unless it stands in a trait. */
  private mayLeak(type: Type, trait: Trait): boolean {
    const { self } = this.now.scope;
    return isOpaqueResult(type) && !!traitDeclaration(trait)?.fact.isAuto && self?.kind !== "param";
  }

  private get assumptions(): { subject: Type; bounds: TraitRef[] }[] {
    const { scope } = this.old;
    return (this.knownAssumptions ??= scope.generics
      .flatMap(({ bounds }) => bounds)
      .filter(({ traits }) => traits.length)
      .map((written) => {
        const subject = this.before(written.subject);
        const refs = written.traits.map((trait) => this.crossing.bound(traitRefOf(trait, scope)));
        return { subject, bounds: withSupertraitRefs(refs, subject) };
      }));
  }

  private isSized(type: Type): Answer {
    if (type.kind !== "param") {
      return implementsTrait(type, stdDef("marker::Sized"));
    }
    const bounds = boundsOf(type);
    if (
      (type.name !== "Self" && !isRelaxed(type.name, this.old.scope)) ||
      bounds.some(({ trait }) => isStd(trait, "marker::Sized"))
    ) {
      return "yes";
    }
    return bounds.every(({ trait }) => traitDeclaration(trait)) ? "no" : "maybe";
  }

  private isStatic(type: Type): Answer {
    if (type.kind !== "param") {
      return typesIn(type).some(({ kind }) => kind === "ref" || kind === "param") ? "maybe" : "yes";
    }
    const says = (name: string, { bounds }: Generics): boolean =>
      bounds.some(
        ({ subject, lifetimes }) => nameOfSubject(subject) === name && lifetimes.includes("'static"),
      );
    const traits = boundsOf(type).map(({ trait }) => traitDeclaration(trait));
    if (
      this.old.scope.generics.some((generics) => says(type.name, generics)) ||
      this.old.inputs?.some((input) => borrowsForever(input, type.name)) ||
      traits.some((trait) => trait && says("Self", trait.fact.generics))
    ) {
      return "yes";
    }
    return traits.includes(undefined) || type.name.includes("::") ? "maybe" : "no";
  }
}

export function isOpaqueResult(type: Type): type is Param {
  return type.kind === "param" && type.name === "impl";
}

function isRelaxed(name: string, { generics }: TypeScope): boolean {
  return generics.some(({ bounds }) =>
    bounds.some(({ subject, relaxed }) => relaxed.length && plainName(subject) === name),
  );
}

export function judgeBound(unmet: UnmetBound | undefined, cost: string): Verdict | undefined {
  return (
    unmet && subtleIf(unmet.isConstraint, unless(unmet.answer, `now requires ${code(unmet.text)}`, cost))
  );
}

/** A type, trait or alias with the arguments that its old self had. New parameters take their defaults. */
export function declarationInstance(
  old: TypeDef | TraitDef | AliasDef,
  now: TypeDef | TraitDef | AliasDef,
  crossing: Crossing,
): Instance {
  const scope = genericScope(old);
  const args = typeParams(old.fact.generics).map(({ name }) => resolveType(pathRef(name), scope));
  if (old.kind !== "alias") {
    scope.self = old.kind === "trait" ? selfInTrait(old, scope) : { kind: "adt", def: old, args };
  }
  const after = declarationScope(now, args.map(crossing.type), 0, scope.self && crossing.type(scope.self));
  return new Instance(
    { scope, own: [old.fact.generics] },
    { scope: after, own: [now.fact.generics] },
    crossing,
  );
}

/** The solver leaves room for a where clause that it has not seen. Here `given` has them all. */
function lacksSurely(type: Type, trait: Trait, given: readonly TraitRef[], question: Question): boolean {
  return (
    type.kind === "param" &&
    !!traitDeclaration(trait) &&
    given.every((ref) => traitDeclaration(ref.trait)) &&
    !implsMatching(type, trait, question).some(({ fact }) =>
      fact?.generics.params.some(({ name }) => name === plainName(fact.selfType)),
    )
  );
}

/** With its arguments and constraints, which may be all that is new. */
function inBrief(ref: TypeRef): string {
  if (ref.kind !== "path") {
    return nameOfSubject(ref) ?? "..";
  }
  const constraints = ref.constraints.map(
    ({ member, type }) => lastSegment(member) + (type ? ` = ${inBrief(type)}` : ": .."),
  );
  const parts = isCallable(ref) ? [] : [...ref.args.map(inBrief), ...constraints];
  return lastSegment(ref) + (parts.length ? `<${parts.join(", ")}>` : "");
}

function isCallable(trait: PathRef): boolean {
  return /^(Async)?Fn(Mut|Once)?$/.test(lastSegment(trait));
}
