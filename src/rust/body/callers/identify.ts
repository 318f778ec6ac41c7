// Whether a use of a name means the method that we ask about, or a namesake. Besides types, it relies on the code
// compiling: a call that takes `self` is not made through a reference.

import { memoize } from "../../../memo.js";
import { isUnsummarised } from "../../summaries/summary.js";
import type { ItemFact } from "../../syntax/facts.js";
import { defsOf, type Method, subjectOf } from "../../types/impls.js";
import { type Type, typesIn } from "../../types/types.js";
import { qualifierType, targetsOf } from "../tree/calls.js";
import { autoderef, type Place } from "../tree/places.js";
import { placeOf } from "../tree/typing.js";
import type { Use } from "./uses.js";

interface Target {
  /** The declarations of the types whose inherent method it may be. A file that two targets mount has one fact. */
  owners: ItemFact[];
  /** It may as well be any other type's. */
  isOpen: boolean;
  /** For a call: the receiver, and all that it dereferences to. */
  steps: Place[];
}

export const targetOf = memoize(({ node, example }: Use): Target => {
  if (!node) {
    return { owners: [], isOpen: true, steps: [] };
  }
  if (node.kind === "path") {
    const type = node.path.trait ? undefined : qualifierType(node);
    return { owners: type ? ownersOf(type) : [], isOpen: !!type && isUnknown(type), steps: [] };
  }
  const steps = [...autoderef(placeOf(node.receiver))];
  const { type: last } = steps.at(-1) as Place;
  const { candidates } = targetsOf(node);
  const callees = candidates.some(({ isSure }) => isSure) ? candidates.map(({ callee }) => callee) : [];
  // An example may import by a glob another type than the one that its module has under that name.
  const isMisread = !!example && last.kind === "adt";
  // A trait's method or another type's may take the call before the method is reached.
  const owners = callees.length
    ? callees.flatMap(({ impl, trait }) => (impl && !trait ? ownersOf(impl.selfType) : []))
    : steps.flatMap(({ type }) => ownersOf(type));
  const isUnseen = !callees.length && (isUnknown(last) || isUnsummarised(last));
  return { owners, isOpen: isMisread || isUnseen, steps };
});

function ownersOf(type: Type): ItemFact[] {
  return defsOf(type).map(({ fact }) => fact);
}

function isUnknown(type: Type): boolean {
  return type.kind === "unknown" || (type.kind === "external" && !type.declared);
}

function isOwn(type: Type, method: Method): boolean {
  return ownersOf(type).some((fact) => fact === subjectOf(method.impl)?.fact);
}

/** By the type that it is on. */
export function isSurely(use: Use, method: Method): boolean {
  const { owners, steps } = targetOf(use);
  const own = steps.find(({ type }) => isOwn(type, method));
  // On a type that is `Copy` for some arguments, a call through a reference does compile.
  return owners.some((fact) => fact === subjectOf(method.impl)?.fact) && (!own || canCall(own, method));
}

export function mayMean(use: Use, method: Method): boolean {
  const { owners, isOpen, steps } = targetOf(use);
  if (owners.some((fact) => fact === subjectOf(method.impl)?.fact)) {
    return true;
  }
  const last = steps.at(-1);
  if (!isOpen || !last) {
    return isOpen && (use.kind !== "path" || mayNameOwnType(use, method));
  }
  // Another crate's pointer may lead to the type.
  const mayHoldIt = (): boolean =>
    method.fact.receiver?.kind !== "value" &&
    typesIn(last.type).some((part) => part.kind === "unknown" || isOwn(part, method));
  return canCall(last, method) && (!isUnsummarised(last.type) || isUnknown(last.type) || mayHoldIt());
}

function canCall({ reach }: Place, { fact: { receiver } }: Method): boolean {
  return receiver?.kind === "value" ? reach === "owned" : receiver?.kind !== "mut" || reach !== "shared";
}

function mayNameOwnType({ qualifier, isRenamed }: Use, method: Method): boolean {
  const names = method.module.crate.namesFor(subjectOf(method.impl) ?? "").map(({ name }) => name);
  return isRenamed || qualifier.some((word) => word === "$" || word === "Self" || names.includes(word));
}
