// What the rules about receivers share: which methods they look at, and which they spare.

import { groupBy } from "../../collections.js";
import { memoize } from "../../memo.js";
import { isStub } from "../../rust/body/glance.js";
import { mayCoexist } from "../../rust/cargo/builds.js";
import type { Receiver, ReceiverKind } from "../../rust/syntax/facts.js";
import { oneLine } from "../../rust/syntax/tokens.js";
import { mayBeCopy } from "../../rust/types/copy.js";
import { implFor, type Method, methodCfg, methodsOf } from "../../rust/types/impls.js";
import { type Owner, ownerOf } from "../../rust/types/owner.js";

export type MethodWithReceiver = Method & { fact: { receiver: Receiver } };

/** It has one of these receivers, and a body that is written and can be read. */
export function takesReceiver(method: Method, ...kinds: ReceiverKind[]): method is MethodWithReceiver {
  return kinds.some((kind) => kind === method.fact.receiver?.kind) && !method.fact.damaged && !isStub(method);
}

/** Another build has another function in its place, on this type or on its stand-in, and the two must keep one signature. */
export function hasCfgTwin(owner: Owner, method: Method): boolean {
  const isTwin = (other: Method): boolean =>
    !mayCoexist(methodCfg(other), methodCfg(method)) ||
    (ownerOf(other.impl) === owner &&
      (other.impl.fact.inMacro !== undefined || typeText(other) === typeText(method)));
  // Only a method under a condition can have a stand-in, for which the type's namesakes are parsed.
  const others = methodCfg(method).length ? methodsOfNamesakes(owner) : ownMethods(owner);
  return others.get(method.fact.name).some((other) => other.fact !== method.fact && isTwin(other));
}

const ownMethods = memoize(({ def, methods }: Owner) => groupBy(def ? methods : [], ({ fact }) => fact.name));

const methodsOfNamesakes = memoize(({ def, module }: Owner) => {
  const impls = module.crate.implsForTypeNamed(def?.fact.name ?? "").filter(({ fact }) => !fact.trait);
  return groupBy(impls.map(implFor).flatMap(methodsOf), ({ fact }) => fact.name);
});

export function typeText({ impl, module }: Method): string {
  return oneLine(module.file.text, impl.fact.selfTypeSpan);
}

export function isSurelyNotCopy({ def }: Owner): boolean {
  return def?.kind === "type" && !mayBeCopy(def);
}
