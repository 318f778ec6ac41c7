// What the rules about receivers share: which methods they look at, and which they spare.

import { isStub } from "../../rust/body/glance.js";
import { mayCoexist } from "../../rust/cargo/builds.js";
import type { Receiver, ReceiverKind } from "../../rust/syntax/facts.js";
import { oneLine } from "../../rust/syntax/tokens.js";
import { mayBeCopy } from "../../rust/types/copy.js";
import { implFor, type Method, methodCfg, methodsOf } from "../../rust/types/impls.js";
import type { Owner } from "../../rust/types/owner.js";

export type MethodWithReceiver = Method & { fact: { receiver: Receiver } };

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

export function typeText({ impl, module }: Method): string {
  return oneLine(module.file.text, impl.fact.selfTypeSpan);
}

export function isSurelyNotCopy({ def }: Owner): boolean {
  return def?.kind === "type" && !mayBeCopy(def);
}
