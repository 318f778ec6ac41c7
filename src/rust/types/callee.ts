// A function that a call can reach, and the scope inside it.

import { cfgOf, type Declared } from "../load/declared.js";
import { sameDef } from "../names/defs.js";
import type { FunctionFact, ReceiverKind } from "../syntax/facts.js";
import type { Declaration } from "./declarations.js";
import type { Impl } from "./impls.js";
import type { ImplementedFunction } from "./traits.js";
import { resolveType, type Scope, type Trait, type Type } from "./types.js";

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

export function calleeFor(
  { fact, module }: Declaration<FunctionFact>,
  place: Pick<Callee, "trait" | "impl" | "providedTo">,
): Callee {
  return { name: fact.name, receiver: fact.receiver?.kind, ...place, source: module && { fact, module } };
}

export function traitCallee({ trait, impl, fn }: ImplementedFunction): Callee {
  return calleeFor(fn.source ?? fn, fn.inImpl ? { trait, impl } : { trait, providedTo: impl });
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
