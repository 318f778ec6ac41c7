// Whether a trait impl is that of a wrapper: its type holds another implementor, and it hands nearly every call on.
// Decorators that change the data, and nodes of a tree that compute from their children, are not.

import { memoize } from "../../memo.js";
import {
  fieldTypes,
  type FunctionFact,
  hasAttributeMacro,
  hasWord,
  type Impl,
  isSmartPointer,
  isStd,
  lastSegment,
  methodsOf,
  pathsIn,
  resolveType,
  sameType,
  type Trait,
  traitRefOf,
  type Type,
  withSupertraits,
} from "../../rust/index.js";
import { type Forwarding, forwardingOf, isPlain } from "./forwarding.js";

export interface Wrapper {
  impl: Impl;
  /** For `&T`, `Box<dyn Trait>` and the like: what it points to. */
  pointee?: Type;
  held: Held;
  forwardings: Forwarding[];
}

interface Held {
  /** It is `dyn`, or a parameter that may be. */
  mayBeUnsized: boolean;
  /** It is right behind `&`, `Rc` or `Arc`. */
  isShared: boolean;
  /** There are several, as `dyn`, like the children of a node. */
  areChildren: boolean;
}

/** One held value. A collection counts as two. */
type Found = Omit<Held, "areChildren"> & { isDyn: boolean };

const FEWEST_METHODS = 3;

/** Asked of every trait impl that a change reaches, so it resolves no name and parses no body. */
export function mayBeWrapper({ fact, module }: Impl): boolean {
  const { functions, selfType, macroCalls } = fact;
  const namesItself = ({ name, body }: FunctionFact): boolean =>
    !!body && hasWord(module.file.slice(body), name);
  if (macroCalls.length || !functions.length) {
    return selfType.kind === "ref" || (selfType.kind === "path" && selfType.args.length > 0);
  }
  return !!fact.trait && functions.filter(namesItself).length * 2 >= functions.length;
}

export const wrapperOf = memoize((impl: Impl): Wrapper | undefined => {
  const { trait, fact } = impl;
  if (!trait || !hasKnownMembers(impl) || isStd(impl.selfType, "tuple") || !mayBeWrapper(impl)) {
    return undefined;
  }
  const implementors = boundedTypes(impl, trait);
  const isImplementor = (type: Type): boolean =>
    (type.kind === "dyn" && withSupertraits(type.traits).includes(trait)) ||
    implementors.some((other) => sameType(type, other));
  const pointee = pointeeOf(impl.selfType, isImplementor);
  const mayHold = pointee ?? fact.functions.length >= FEWEST_METHODS;
  const held = mayHold ? heldBy(impl, isImplementor, implementors) : undefined;
  if (!held) {
    return undefined;
  }
  const forwardings = methodsOf(impl).flatMap((method) => forwardingOf(method) ?? []);
  return handsNearlyAllOn(forwardings, fact.functions.length)
    ? { impl, pointee, held, forwardings }
    : undefined;
});

function handsNearlyAllOn(forwardings: readonly Forwarding[], methodCount: number): boolean {
  const shareOf = (some: readonly Forwarding[]): number => some.length / methodCount;
  return (
    methodCount === 0 ||
    (shareOf(forwardings) >= 3 / 4 &&
      shareOf(forwardings.filter(isPlain)) > 1 / 2 &&
      shareOf(forwardings.filter(({ altersArguments }) => altersArguments)) < 1 / 3)
  );
}

/** Whether the held value's answer to a question is also the wrapper's. A node or a filter has answers of its own. */
export function sharesAnswers({ impl, held, forwardings }: Wrapper): boolean {
  const ownAnswers = forwardings.filter(({ altersResult }) => altersResult);
  return !held.areChildren && ownAnswers.length * 3 < Math.max(1, impl.fact.functions.length);
}

/** A macro that we cannot read may write the missing methods. `async_trait` only rewrites those that are there. */
function hasKnownMembers({ fact }: Impl): boolean {
  const attributes = fact.attributes.filter(({ name }) => !/(^|::)async_trait$/.test(name));
  return !fact.partial && !fact.macroCalls.length && !hasAttributeMacro({ ...fact, attributes });
}

/** The types that the impl requires to have the trait, but for its own. */
function boundedTypes(impl: Impl, trait: Trait): Type[] {
  const { scope, fact, selfType } = impl;
  return fact.generics.bounds
    .filter(({ traits }) =>
      withSupertraits(traits.map((ref) => traitRefOf(ref, scope).trait)).includes(trait),
    )
    .map(({ subject }) => resolveType(subject, scope))
    .filter((type) => !sameType(type, selfType));
}

function pointeeOf(type: Type, isImplementor: (type: Type) => boolean): Type | undefined {
  const target = type.kind === "ref" || isSmartPointer(type) ? type.args[0] : undefined;
  return target && (isImplementor(target) ? target : pointeeOf(target, isImplementor));
}

/** A widget holds an element, which holds a `Box<dyn Widget>`. */
const MOST_NESTED_STRUCTS = 2;

function heldBy(
  impl: Impl,
  isImplementor: (type: Type) => boolean,
  bounded: readonly Type[],
): Held | undefined {
  const relaxed = impl.fact.generics.bounds.flatMap(({ subject, relaxed }) =>
    relaxed.length ? pathsIn(subject).map(lastSegment) : [],
  );
  const search = (type: Type, isShared: boolean, depth: number): Found[] => {
    if (isImplementor(type)) {
      const mayBeUnsized = type.kind === "dyn" || (type.kind === "param" && relaxed.includes(type.name));
      return [{ mayBeUnsized, isShared, isDyn: type.kind === "dyn" }];
    }
    if (type.kind === "adt") {
      const fields = depth < MOST_NESTED_STRUCTS ? fieldTypes(type) : type.args;
      return fields.flatMap((field) => search(field, false, depth + 1));
    }
    const shares = type.kind === "ref" ? !type.mutable : isStd(type, /^(rc::Rc|sync::Arc)$/);
    const staysShared = isShared && (type.kind === "ref" || isSmartPointer(type));
    const inside = type.args.flatMap((arg) => search(arg, shares || staysShared, depth));
    return isStd(type, /^(vec::Vec|slice|array|collections::.*)$/) ? [...inside, ...inside] : inside;
  };
  const found = search(impl.selfType, false, 0);
  // In `where P::Target: Trait`, the value is reached through `P`, in a way that we do not follow.
  const isProjected = bounded.some((type) => type.kind === "param" && type.name.endsWith("::Target"));
  if (!found.length) {
    return isProjected ? { mayBeUnsized: true, isShared: true, areChildren: false } : undefined;
  }
  return {
    mayBeUnsized: found.some(({ mayBeUnsized }) => mayBeUnsized),
    isShared: found.some(({ isShared }) => isShared),
    areChildren: found.filter(({ isDyn }) => isDyn).length > 1,
  };
}
