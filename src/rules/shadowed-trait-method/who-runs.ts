// Which of the two functions `x.f()` picks, which depends on how `x` is held.

import {
  isTraitInScope,
  type Method,
  methodCfg,
  methodScope,
  type ReceiverKind,
  referenceTo,
  resolveCall,
  resolveType,
  sameDef,
  withOpenArguments,
} from "../../rust/index.js";
import type { Twins } from "./twin-bodies.js";

/** Whether the trait's method takes the call where the trait is in scope, for some type that has both. */
export function traitTakesCall({ method, rival }: Twins, heldAs: ReceiverKind): boolean {
  const { name, receiver } = method.fact;
  const theirs = rival.fn.fact.receiver;
  if (!receiver || !theirs) {
    return false;
  }
  const { self: own } = methodScope(method);
  const self = own.kind === "adt" ? withOpenArguments({ ...own, args: [] }) : own;
  const scope = { module: rival.fn.source?.module, cfg: [], generics: [], self };
  const direct = heldAs === "value" ? self : referenceTo(self, heldAs === "mut");
  const held = heldAs === "pointer" ? resolveType(theirs.type, scope) : direct;
  const context = { module: method.module, cfg: [...methodCfg(method), ...rival.cfg], trait: rival.trait };
  const first = resolveCall(held, name, { kind: "method" }, context).candidates.find(
    ({ callee: { trait }, fact }) => fact === method.fact || (trait && sameDef(trait, rival.trait)),
  );
  return !!first && first.fact !== method.fact && first.callee.receiver !== receiver.kind;
}

/** Whether `x.f()` on an owned value runs the trait's method even in the module of the inherent one. */
export function traitTakesOwnedCall(twins: Twins): boolean {
  const { method, rival } = twins;
  return (
    rival.fn.receiver !== method.fact.receiver?.kind &&
    isTraitInScope(rival.trait, method.module) &&
    traitTakesCall(twins, "value")
  );
}

export function isPrivate({ fact }: Method): boolean {
  return fact.visibility === "" || fact.visibility === "pub(self)";
}
