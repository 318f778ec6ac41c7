// Which function a call really picks when a type has several of one name. It follows rustc: each kind of receiver is
// tried in turn, and only within one kind does an inherent method come before a trait's.

import { mayCoexist } from "../cargo/builds.js";
import { cfgOf, type Declared, type Module } from "../load/module.js";
import { sameDef } from "../names/defs.js";
import { isTraitInScope } from "../names/trait-scope.js";
import type { Cfg } from "../syntax/cfg.js";
import type { FunctionFact, ReceiverKind } from "../syntax/facts.js";
import { surelyDoesNotApply } from "./impl-fit.js";
import { type Impl, inherentMethodsNamed, type Method, methodCfg } from "./impls.js";
import { defsOf } from "./method-lookup.js";
import { type ImplementedFunction, traitFunctionsNamed } from "./traits.js";
import { resolveType, type Scope, type Trait, type Type, withSupertraits } from "./types.js";

/** A function that a call can reach: inherent, of a trait, or free. */
export interface Callee {
  name: string;
  receiver?: ReceiverKind;
  trait?: Trait;
  /** The impl block that it is written in. */
  impl?: Impl;
  /** For a provided function: the impl that leaves it as it is. */
  providedTo?: Impl;
  /** Absent for a function that the standard library or a derive writes. */
  source?: Declared<FunctionFact>;
}

export function inherentCallee(method: Method): Callee {
  return { name: method.fact.name, receiver: method.fact.receiver?.kind, impl: method.impl, source: method };
}

export function traitCallee({ trait, impl, fn }: ImplementedFunction): Callee {
  return {
    name: fn.name,
    receiver: fn.receiver,
    trait,
    ...(fn.inImpl ? { impl } : { providedTo: impl }),
    source: fn.source,
  };
}

export function sameCallee(a: Callee, b: Callee): boolean {
  if (a.source || b.source) {
    return a.source?.fact === b.source?.fact;
  }
  return a.name === b.name && !!a.trait && !!b.trait && sameDef(a.trait, b.trait);
}

/** In a provided function or a blanket impl, `Self` is the type that it is called on. A reference is left out. */
export function scopeIn(
  { impl, providedTo }: Callee,
  { fact, module }: Declared<FunctionFact>,
  calledOn?: Type,
): Scope {
  const cfg = [...cfgOf(impl ?? { fact, module }), ...(impl ? fact.cfg : [])];
  const scope = {
    module,
    cfg,
    generics: [...(impl ? [impl.fact.generics] : []), fact.generics],
    impl: impl?.fact,
  };
  const self = impl ? resolveType(impl.fact.selfType, scope) : undefined;
  if (self?.kind === "param" && calledOn) {
    return { ...scope, self: calledOn, bindings: new Map([[self.name, calledOn]]) };
  }
  return {
    ...scope,
    self: self?.kind === "ref" ? self.args[0] : (self ?? calledOn),
    implScope: providedTo?.scope,
  };
}

export type CallForm =
  /** `x.f()`, where `x` is held as a receiver of this kind is. */
  | { kind: "method"; heldAs: ReceiverKind }
  /** `Type::f()`. */
  | { kind: "path" }
  /** `x + y` or `*x`, which run the standard trait's function whether or not it is in scope. */
  | { kind: "operator" }
  /** `Trait::f(x)` or `<Type as Trait>::f()`. */
  | { kind: "trait"; trait: Trait };

/** Where a call is written. */
export interface CallSite {
  module: Module;
  cfg: readonly Cfg[];
  /** The trait whose declaration or impl it is in. */
  trait?: Trait;
  /** The value's type is a generic parameter there, so no inherent function is seen. */
  isGeneric: boolean;
}

const RECEIVER_ORDER: Record<ReceiverKind, ReceiverKind[]> = {
  value: ["value", "ref", "mut"],
  ref: ["ref", "value", "mut"],
  mut: ["mut", "value", "ref"],
  pointer: ["pointer", "value", "ref", "mut"],
};

/** Whether a trait's method takes `x.f()` from an inherent one, where the trait is in scope. */
export function traitTakesCall(heldAs: ReceiverKind, inherent?: ReceiverKind, trait?: ReceiverKind): boolean {
  const order = RECEIVER_ORDER[heldAs];
  return !!trait && !!inherent && order.includes(trait) && order.indexOf(trait) < order.indexOf(inherent);
}

/** Whether `x.f()` on an owned value runs the trait's method even in the module of the inherent one. */
export function traitTakesOwnedCall(method: Method, { trait, fn }: ImplementedFunction): boolean {
  return (
    traitTakesCall("value", method.fact.receiver?.kind, fn.receiver) && isTraitInScope(trait, method.module)
  );
}

/** Several where the arguments or a `cfg` decide; none where the type has no such function that we know of. */
export function callTargets(type: Type, name: string, form: CallForm, site: CallSite): Callee[] {
  const defs = defsOf(type);
  const applies = (impl: Impl | undefined, cfg: readonly Cfg[]): boolean =>
    mayCoexist(cfg, site.cfg) && !(impl && surelyDoesNotApply(impl.selfType, type));
  const fromTraits = defs
    .flatMap((def) => traitFunctionsNamed(def, name))
    .filter(({ trait }) => isUsable(trait, form, site))
    // A `where Self: Trait` can stand for the bounds of the impl, and the code compiles.
    .filter(({ impl, cfg }) => applies(form.kind === "trait" ? undefined : impl, cfg))
    .map(traitCallee);
  if (form.kind === "trait" || form.kind === "operator") {
    return fromTraits;
  }
  const inherent = (site.isGeneric ? [] : defs)
    .flatMap((def) => inherentMethodsNamed(def, name))
    .filter((method) => isVisibleFrom(method, site.module) && applies(method.impl, methodCfg(method)))
    .map(inherentCallee);
  const steps =
    form.kind === "path"
      ? [inherent, fromTraits]
      : RECEIVER_ORDER[form.heldAs].flatMap((kind) =>
          [inherent, fromTraits].map((callees) => callees.filter(({ receiver }) => receiver === kind)),
        );
  return steps.find((callees) => callees.length) ?? [];
}

function isUsable(trait: Trait, form: CallForm, site: CallSite): boolean {
  if (form.kind === "trait") {
    return sameDef(trait, form.trait);
  }
  if (form.kind === "operator") {
    return trait.kind === "std";
  }
  const enclosing = site.trait ? [site.trait] : [];
  return (
    (site.isGeneric && trait.kind === "trait") ||
    (site.isGeneric ? withSupertraits(enclosing) : enclosing).some((known) => sameDef(known, trait)) ||
    isTraitInScope(trait, site.module)
  );
}

export function isPrivate({ fact }: Method): boolean {
  return fact.visibility === "" || fact.visibility === "pub(self)";
}

function isVisibleFrom(method: Method, module: Module): boolean {
  return !isPrivate(method) || module.ancestry.includes(method.module.named);
}
