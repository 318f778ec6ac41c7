// What the rules about receivers share: which methods they look at, which they spare, and what those were at the base.

import { groupBy } from "../../collections.js";
import { memoize } from "../../memo.js";
import {
  implFor,
  inherentMethodsNamed,
  isStub,
  mayBeCopy,
  mayCoexist,
  type Method,
  methodCfg,
  methodsOf,
  oneLine,
  type Owner,
  ownerOf,
  type Receiver,
  type ReceiverKind,
  type Type,
  wholePath,
} from "../../rust/index.js";
import type { History } from "../rule.js";

export type MethodWithReceiver = Method & { fact: { receiver: Receiver } };

/** It has one of these receivers, and a body that can be read. */
export function takesReceiver(method: Method, ...kinds: ReceiverKind[]): method is MethodWithReceiver {
  return kinds.some((kind) => kind === method.fact.receiver?.kind) && !method.fact.damaged;
}

/** Its body is not the one that the receiver is there for: that is yet to be written, or is another build's. */
export function isStandIn(owner: Owner, method: Method): boolean {
  return isStub(method) || hasCfgTwin(owner, method);
}

/** Another build has another function in its place, on this type or on its stand-in, and the two must keep one signature. */
function hasCfgTwin(owner: Owner, method: Method): boolean {
  const isTwin = (other: Method): boolean =>
    !mayCoexist(methodCfg(other), methodCfg(method)) ||
    (ownerOf(other.impl) === owner &&
      (other.impl.fact.inMacro !== undefined || typeText(other) === typeText(method)));
  // Only a method under a condition can have a stand-in, for which the type's namesakes are parsed.
  const { name } = method.fact;
  const others = methodCfg(method).length ? methodsOfNamesakes(owner).get(name) : methodsNamed(method, name);
  return others.some((other) => other.fact !== method.fact && isTwin(other));
}

const methodsOfNamesakes = memoize(({ def, module }: Owner) => {
  const impls = module.crate.implsForTypeNamed(def?.fact.name ?? "").filter(({ fact }) => !fact.trait);
  return groupBy(impls.map(implFor).flatMap(methodsOf), ({ fact }) => fact.name);
});

function typeText({ impl, module }: Method): string {
  return oneLine(module.file.text, impl.fact.selfTypeSpan);
}

export function isSurelyNotCopy({ def }: Owner): boolean {
  return def?.kind === "type" && !mayBeCopy(def);
}

/** The versions at the base that its callers could have called: with its name, in its builds and for its type arguments. */
export function versionsWithSameCallers(method: Method, history: History | undefined): Method[] {
  const namesakes =
    history?.versionsBefore(method).filter(({ fact }) => fact.name === method.fact.name) ?? [];
  const sameBuild = namesakes.filter((old) => mayCoexist(methodCfg(old), methodCfg(method)));
  const argumentNames = ({ impl }: Method): (string | undefined)[] => impl.selfType.args.map(concreteName);
  const sameImpl = sameBuild.filter((old) => argumentNames(old).join() === argumentNames(method).join());
  const isForAnyArguments = (old: Method): boolean => argumentNames(old).every((name) => name === undefined);
  return sameImpl.length ? sameImpl : sameBuild.filter(isForAnyArguments);
}

/** `undefined` for a type that has no name of its own, such as a parameter. */
function concreteName(type: Type): string | undefined {
  if (type.kind === "external") {
    return wholePath(type);
  }
  return type.kind === "adt" ? type.def.fact.name : undefined;
}

/** The inherent functions of the same type. */
export function methodsNamed({ impl }: Method, name: string): readonly Method[] {
  const { def } = ownerOf(impl);
  return def ? inherentMethodsNamed(def, name) : [];
}
