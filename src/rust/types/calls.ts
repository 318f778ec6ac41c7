// Which function a call runs. It follows rustc: the receiver is dereferenced step by step; at each step it is tried as
// it is, then borrowed, then borrowed mutably; and each time inherent functions and bounds come before other traits.

import { memoize } from "../../memo.js";
import type { Crate } from "../load/crate.js";
import type { TraitDef, TypeDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { isStd, sameDef, stdDef } from "../names/defs.js";
import { resolveImport, resolvePath } from "../names/names.js";
import { namespacesAround } from "../names/resolver.js";
import { isOfDependency, stdTraitsWith, summaryOf } from "../summaries/summary.js";
import type { Cfg } from "../syntax/cfg.js";
import type { FunctionFact, ImplFact, ReceiverKind } from "../syntax/facts.js";
import { boundsOf } from "./bounds.js";
import type { Callee } from "./callee.js";
import { fromBounds, fromImpls, fromInherentImpls, fromTrait } from "./candidates.js";
import { type Declaration, traitDeclaration, withOpenArguments } from "./declarations.js";
import { defsOf, implsFrom, implsOf } from "./impls.js";
import { importedTraitsWith } from "./imported-traits.js";
import { derefSteps } from "./projection.js";
import { compareHeads } from "./same-type.js";
import { isOpaque } from "./solve.js";
import { isTraitInScope } from "./trait-scope.js";
import {
  directImplementations,
  functionsByName,
  implementationsByFunction,
  traitKey,
  traitName,
} from "./traits.js";
import { referenceTo, resolveTrait, resolveType, type Trait, type Type, withoutReferences } from "./types.js";
import { type Answer, Inference, variable } from "./unify.js";

export type Call =
  /** `x.f()`. The type is that of `x`, with any references. */
  | { kind: "method" }
  /** `Type::f()`. */
  | { kind: "path" }
  /** `<Type as Trait>::f()`, `Trait::f(x)`, and an operator with the standard trait behind it. */
  | { kind: "trait"; trait: Trait; args?: readonly Type[] };

/** Where a call is written. */
export interface CallContext {
  module: Module;
  cfg: readonly Cfg[];
  /** The trait whose declaration or impl it is in, which is in scope there. */
  trait?: Trait;
}

/** A function that a call may run. call-signature.ts gives its types. */
export interface Candidate {
  callee: Callee;
  /** Its declaration: in the impl if that spells it out, else in the trait, and else in a summary. */
  fact: FunctionFact;
  /** `Self`. */
  self: Type;
  /** The receiver is at this index of `derefSteps`, and is then borrowed so. */
  derefs: number;
  autoref?: "ref" | "mut";
  /** False if its impl may not apply, or its trait may not be in scope. */
  isSure: boolean;
  inference: Inference;
}

export interface CallTargets {
  /** In the order in which they are tried, up to the first that surely takes the call. */
  candidates: Candidate[];
  /**
   * A function that we cannot see may take the call: one of an unknown type, of a bound from a crate without a summary,
   * or from a macro in an impl. Such a crate's extension traits are not counted, as they may bear on every call.
   */
  isOpen: boolean;
}

/** The function that the call runs if it compiles, where we can tell. */
export function onlyCandidate({ candidates, isOpen }: CallTargets): Candidate | undefined {
  return candidates.length === 1 && !isOpen ? candidates[0] : undefined;
}

const MOST_DEMANDING: ReceiverKind[] = ["pointer", "value", "mut", "ref"];

/** The one that asks the most of the receiver, for a rule that must not take a move for a read. */
export function mostDemanding({ candidates }: CallTargets): Candidate | undefined {
  const demand = ({ callee, autoref }: Candidate): ReceiverKind | undefined => autoref ?? callee.receiver;
  return MOST_DEMANDING.flatMap((kind) => candidates.filter((candidate) => demand(candidate) === kind))[0];
}

export function resolveCall(type: Type, name: string, call: Call, site: CallContext): CallTargets {
  if (call.kind === "trait") {
    return { candidates: fromTrait(type, name, call, site), isOpen: false };
  }
  const probe = new Probe(name, site);
  if (call.kind === "path") {
    const self = withOpenArguments(type);
    probe.look(self, self, { derefs: 0 }, () => self);
    probe.leave(self);
    return probe.targets;
  }
  let derefs = 0;
  for (const step of derefSteps(type)) {
    for (const autoref of [undefined, "ref", "mut"] as const) {
      const receiver = autoref ? referenceTo(step, autoref === "mut") : step;
      probe.look(step, receiver, { derefs, autoref }, (fact, place) => selfFor(fact, place, receiver));
      if (probe.isDone) {
        return probe.targets;
      }
    }
    probe.leave(step);
    derefs++;
  }
  return probe.targets;
}

/** What `Self` must be for the method to take a receiver of this type. */
function selfFor({ receiver }: FunctionFact, module: Module | undefined, type: Type): Type | undefined {
  switch (receiver?.kind) {
    case undefined:
      return undefined;
    case "value":
      return type;
    case "pointer": {
      const scope = { module, cfg: [], generics: [], self: variable("Self") };
      const inference = new Inference(scope);
      const pattern = resolveType(receiver.type, scope);
      const isMatch = inference.unify(pattern, type) !== "no" && compareHeads(pattern, type) === "same";
      // `self: &Name` has no `Self`.
      return isMatch ? (inference.get("Self") ?? pointees(type).at(-1)) : undefined;
    }
    default:
      return type.kind === "ref" && type.mutable === (receiver?.kind === "mut") ? type.args[0] : undefined;
  }
}

/** The type, and those that a method may have as `Self` if it takes that type as its receiver. */
function pointees(type: Type): Type[] {
  const inner = type.kind === "ref" || isSmartPointer(type) ? type.args[0] : undefined;
  return inner ? [type, ...pointees(inner)] : [type];
}

export function isSmartPointer(type: Type): boolean {
  return isStd(type, /^(boxed::Box|rc::Rc|sync::Arc|pin::Pin)$/);
}

type SelfFinder = (fact: FunctionFact, module: Module | undefined) => Type | undefined;

class Probe {
  readonly targets: CallTargets = { candidates: [], isOpen: false };
  isDone = false;

  constructor(
    private readonly name: string,
    private readonly site: CallContext,
  ) {}

  look(
    step: Type,
    receiver: Type,
    adjustment: Pick<Candidate, "derefs" | "autoref">,
    findSelf: SelfFinder,
  ): void {
    const { name, site, targets } = this;
    const holders = pointees(receiver);
    const stages = [
      () =>
        holders.flatMap((holder) =>
          [...fromInherentImpls(holder, name, site), ...fromBounds(holder, name)].filter(
            ({ fact, callee }) => findSelf(fact, callee.source?.module) === holder,
          ),
        ),
      () => this.fromTraits(holders, findSelf),
    ];
    for (const stage of stages) {
      // A trait that may cover `T` also may cover `&mut T`, which is no further function.
      const isNew = ({ isSure, callee: { trait } }: Candidate): boolean =>
        isSure || !trait || !targets.candidates.some(({ callee }) => callee.trait === trait);
      const found = stage().filter(isNew);
      const isSure = found.some((candidate) => candidate.isSure);
      targets.candidates.push(...found.map((candidate) => ({ ...candidate, ...adjustment })));
      if (isSure) {
        this.isDone = true;
        return;
      }
      targets.isOpen ||= hidesFunctions(withoutReferences(step));
    }
  }

  /** Past a type, the provided functions of its traits from other crates have had their turn. */
  leave(step: Type): void {
    const isUnread = (trait: Trait): boolean => !traitDeclaration(trait);
    this.targets.isOpen ||=
      !this.isDone &&
      (isOfDependency(step) ||
        defsOf(step).some((def) => directImplementations(def).some(({ trait }) => isUnread(trait))));
  }

  private fromTraits(holders: readonly Type[], findSelf: SelfFinder): Candidate[] {
    const { name, site } = this;
    const implemented = holders.flatMap((holder) => [
      ...defsOf(holder).flatMap((def) => implementationsBringing(def, name, site.module.crate)),
      ...summarisedImplementations(holder, name),
    ]);
    const traits = new Map(
      [
        ...implemented.map(({ trait }) => trait),
        ...stdTraitsWith(name).map(stdDef),
        ...site.module.crate.traitsWithFunction(name),
        ...importedTraitsWith(site.module, name),
      ].map((trait) => [traitKey(trait), trait]),
    );
    return [...traits.values()].flatMap((trait) => {
      const impl = implemented.find((known) => sameDef(known.trait, trait))?.impl;
      const declaration = traitDeclaration(trait) ?? impl;
      const fact = declaration && functionsByName(declaration.fact).get(name);
      const self = fact && findSelf(fact, declaration.module);
      const scope = self ? inScope(trait, site) : "no";
      // Of a type that we cannot see into, every trait would be a guess.
      const isGuess = ({ isSure, callee }: Candidate): boolean =>
        !isSure && !!self && isOpaque(withoutReferences(self)) && !callee.impl;
      const candidates = self && scope !== "no" ? fromImpls(self, trait, name, site) : [];
      return candidates
        .filter((it) => !isGuess(it))
        .map((it) => ({ ...it, isSure: it.isSure && scope === "yes" }));
    });
  }
}

function hidesFunctions(type: Type): boolean {
  return (
    isOpaque(type) ||
    boundsOf(type).some(({ trait }) => !traitDeclaration(trait)) ||
    defsOf(type).some(hasPartialImpl)
  );
}

const hasPartialImpl = memoize((def: TypeDef | TraitDef) =>
  implsOf(def).some(({ fact }) => !fact.trait && fact.partial),
);

interface Implemented {
  trait: Trait;
  impl?: Declaration<ImplFact>;
}

function summarisedImplementations(type: Type, name: string): Implemented[] {
  const facts = isOfDependency(type) ? summaryOf(type)?.implsWithFunction(name) : [];
  return (facts ?? []).flatMap((fact) =>
    fact.trait ? { trait: resolveTrait(fact.trait, { cfg: [] }), impl: { fact } } : [],
  );
}

/** In the type's own crate, and in the crate that calls. */
function implementationsBringing(def: TypeDef | TraitDef, name: string, crate: Crate): Implemented[] {
  const elsewhere = crate === def.module.crate ? [] : implsFrom(crate, def);
  return [
    ...implementationsByFunction(def).get(name),
    ...elsewhere.flatMap((impl) =>
      impl.trait && functionsByName(impl.fact).has(name) ? { trait: impl.trait, impl } : [],
    ),
  ];
}

function inScope(trait: Trait, { module, trait: around }: CallContext): Answer {
  if ((around && sameDef(around, trait)) || isTraitInScope(trait, module)) {
    return "yes";
  }
  // Another crate may have several paths for its trait, and a glob from one may bring any but ours.
  const mayBeBrought = !traitDeclaration(trait) || (trait.kind !== "trait" && hasForeignGlob(module));
  return mayBeBrought || resolvePath(module, [traitName(trait)]).length > 1 ? "maybe" : "no";
}

const hasForeignGlob = memoize((module: Module): boolean =>
  namespacesAround(module).some((scope) =>
    scope.importsNamed("*").some((glob) => resolveImport(scope, glob).some(isOfDependency)),
  ),
);
