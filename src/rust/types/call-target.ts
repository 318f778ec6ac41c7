// Which function a call really picks when a type has several of one name. It follows rustc: each kind of receiver is
// tried in turn, and only within one kind does an inherent method come before a trait's.

import { mayCoexist } from "../cargo/builds.js";
import type { Module } from "../load/module.js";
import { sameDef } from "../names/defs.js";
import { isTraitInScope } from "../names/trait-scope.js";
import type { Cfg } from "../syntax/cfg.js";
import type { ReceiverKind } from "../syntax/facts.js";
import { withSupertraits } from "./bounds.js";
import { type Callee, inherentCallee, traitCallee } from "./callee.js";
import { surelyDoesNotApply } from "./impl-fit.js";
import { defsOf, type Impl, inherentMethodsNamed, type Method, methodCfg } from "./impls.js";
import { type ImplementedFunction, traitFunctionsNamed } from "./traits.js";
import type { Trait, Type } from "./types.js";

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
