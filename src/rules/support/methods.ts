// What the rules about methods share: which methods they look at, how twins are told apart, and how a method is named.

import { mayCoexist } from "../../rust/cfg.js";
import type { FunctionFact, Receiver, ReceiverKind } from "../../rust/facts.js";
import { isStub } from "../../rust/body/body-tokens.js";
import { memoize } from "../../rust/memo.js";
import { mayBeCopy } from "../../rust/model/copy.js";
import { implFor, methodCfg, methodsOf, subjectOf, type Method } from "../../rust/model/impls.js";
import { mayBeRewritten } from "../../rust/model/item-attributes.js";
import type { Declared } from "../../rust/model/module.js";
import type { Owner } from "../../rust/model/owner.js";
import { oneLine } from "../../rust/tokens.js";
import { code, type Site } from "../rule.js";

export type MethodWithReceiver = Method & { fact: { receiver: Receiver } };

/** The functions that mean what they say: no macro rewrites them, and their impl is surely this type's. */
export const plainMethods = memoize((owner: Owner): Method[] => {
  return owner.methods.filter(
    ({ fact, impl }) =>
      !impl.fact.inMacro &&
      !mayBeRewritten(fact, impl.fact) &&
      !mayBeRewritten(impl.fact) &&
      !!owner.def &&
      subjectOf(impl) === owner.def,
  );
});

/** It has one of these receivers, and a body that is written and can be read. */
export function takesReceiver(method: Method, ...kinds: ReceiverKind[]): method is MethodWithReceiver {
  return kinds.some((kind) => kind === method.fact.receiver?.kind) && !method.fact.damaged && !isStub(method);
}

/** Another build has another function in its place, on this type or on its stand-in, and the two must keep one signature. */
export function hasCfgTwin(owner: Owner, method: Method): boolean {
  const isTwin = (other: Method): boolean =>
    !mayCoexist(methodCfg(other), methodCfg(method)) ||
    (owner.methods.includes(other) &&
      (other.impl.fact.inMacro !== undefined || typeText(other) === typeText(method)));
  // Only a method under a condition can have a stand-in, for which the type's namesakes are parsed.
  const subject = methodCfg(method).length ? owner.def?.fact.name : owner.def;
  return method.module.crate
    .implsForTypeNamed(subject ?? "")
    .filter(({ fact }) => !fact.trait && fact.functions.some(({ name }) => name === method.fact.name))
    .flatMap((impl) => methodsOf(implFor(impl)))
    .some((other) => other.fact !== method.fact && other.fact.name === method.fact.name && isTwin(other));
}

function typeText({ impl, module }: Method): string {
  return oneLine(module.file.text, impl.fact.selfTypeSpan);
}

/** Tells `Pixel<u8>::f` from `Pixel<u16>::f`, and one `cfg` twin from the other. */
export function variantOf(owner: Owner, method: Method): string {
  const hasNamesake = owner.methods.some((other) => other !== method && other.fact.name === method.fact.name);
  return hasNamesake ? typeText(method) + JSON.stringify([...method.impl.fact.cfg, ...method.fact.cfg]) : "";
}

export function isSurelyNotCopy({ def }: Owner): boolean {
  return def?.kind === "type" && !mayBeCopy(def);
}

export function nameSite({ fact, module }: Declared<FunctionFact>): Site {
  return { module, span: fact.nameSpan };
}

export function receiverSite(method: Method): Site {
  return { module: method.module, span: method.fact.receiver ?? method.fact.nameSpan };
}

export function qualifiedName(owner: Owner, { fact }: Method): string {
  return code(`${owner.name}::${fact.name}`);
}

export function receiverText(kind: ReceiverKind | undefined): string {
  return kind
    ? { ref: "`&self`", mut: "`&mut self`", value: "`self`", pointer: "a pointer to `self`" }[kind]
    : "no receiver";
}
