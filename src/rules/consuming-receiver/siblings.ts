// How a type's other methods take `self`, and what part the type plays. They show whether callers are meant to keep the
// value or to use it up.

import { groupBy } from "../../collections.js";
import { memoize } from "../../memo.js";
import {
  bodyOf,
  calledName,
  callOn,
  hasImplOf,
  type Method,
  namesIn,
  type Owner,
  ownerFor,
  ownerOf,
  returnsOwnType,
  type SelfUse,
  selfUsesOf,
  type TypeDef,
} from "../../rust/index.js";
import { methodsNamed } from "../receivers/methods.js";
import { hasFinalName } from "./final-name.js";
import { needlessMoveIn } from "./needless-move.js";

/** How many there are. A method that takes `self` and could borrow is not counted: it may be the same slip again. */
export interface Siblings {
  borrow: number;
  /** They take `self` and give it back, changed. */
  chain: number;
  /** They take `self`, and need to or say so. */
  consume: number;
}

export function borrows({ fact: { receiver } }: Method): boolean {
  return receiver?.kind === "ref" || receiver?.kind === "mut";
}

export const habitOf = memoize((method: Method): keyof Siblings | undefined => {
  if (method.fact.receiver?.kind !== "value") {
    return borrows(method) ? "borrow" : undefined;
  }
  const owner = ownerOf(method.impl);
  if (hasFinalName(method, owner)) {
    return "consume";
  }
  if (!movesIn(method).some((use) => !goesToASlip(use, method)) || needlessMoveIn(method)) {
    return undefined;
  }
  return returnsOwnType(method, owner) ? "chain" : "consume";
});

function movesIn(method: Method): SelfUse[] {
  return selfUsesOf(method)?.uses.filter(({ kind }) => kind === "move") ?? [];
}

/** `self` is moved only into another method of the type, which could borrow it. */
function goesToASlip({ start }: SelfUse, method: Method): boolean {
  const self = bodyOf(method)?.self?.uses.find(
    (use) => use.start === start && use.parent?.kind === "method-call",
  );
  const [callee] = methodsNamed(method, calledName(self && callOn(self)));
  const couldBorrow = callee && selfUsesOf(callee)?.uses.every(({ kind }) => kind === "read");
  return !!couldBorrow && !hasFinalName(callee, ownerOf(callee.impl));
}

/** 0 for a private method, and 2 for a public one. */
function visibilityOf({ fact: { visibility } }: Method): number {
  return Number(visibility !== "") + Number(visibility === "pub");
}

/** Only those count that the method's own callers can see: a private helper says nothing about how the type is used. */
function isSibling(other: Method, method: Method): boolean {
  return other.fact.name !== method.fact.name && visibilityOf(other) >= visibilityOf(method);
}

/** Gives a function that counts a method's siblings with a key. The methods of a type are sorted once for all of them. */
export function siblingCounter<Key>(keyOf: (other: Method) => Key): (method: Method, key: Key) => number {
  const groupsOf = memoize(({ methods }: Owner) =>
    [0, 1, 2].map((least) =>
      groupBy(
        methods.filter((other) => visibilityOf(other) >= least),
        keyOf,
      ),
    ),
  );
  return (method, key) => {
    const own = methodsNamed(method, method.fact.name).filter(
      (other) => visibilityOf(other) >= visibilityOf(method) && keyOf(other) === key,
    );
    return (groupsOf(ownerOf(method.impl))[visibilityOf(method)]?.get(key).length ?? 0) - own.length;
  };
}

const withHabit = siblingCounter(habitOf);
/** Private steps make a chain too. */
const chainLength = memoize(
  ({ methods }: Owner) => methods.filter((other) => habitOf(other) === "chain").length,
);

const borrowing = siblingCounter(borrows);

/** Only the receivers are read for this, where the other two counts take the bodies. */
export function borrowersBeside(method: Method): number {
  return borrowing(method, true);
}

export function siblingsOf(method: Method): Siblings {
  const chain = chainLength(ownerOf(method.impl));
  return { borrow: borrowersBeside(method), chain, consume: withHabit(method, "consume") };
}

/** How many of the borrowing siblings the method itself names. They may be only the steps of its own work. */
export function stepsOf(method: Method): number {
  return [...namesIn(bodyOf(method))]
    .flatMap((name) => methodsNamed(method, name))
    .filter((other) => isSibling(other, method) && borrows(other)).length;
}

export type TypeRole =
  /** Set up by chained calls, or marked `#[must_use]`. */
  | "builder"
  /** `Clone`, with public fields or variants. Anyone can copy it, so taking `self` guards nothing. */
  | "record"
  | "other";

export const roleOf = memoize((def: TypeDef): TypeRole => {
  if (isBuilder(def)) {
    return "builder";
  }

  const { kind, variants, visibility } = def.fact;
  const isOpen =
    kind === "enum" || variants.some(({ fields }) => fields.some((field) => field.visibility === "pub"));
  return visibility === "pub" && isOpen && hasImplOf(def, "clone::Clone") ? "record" : "other";
});

function isBuilder(def: TypeDef): boolean {
  const owner = ownerFor(def);
  const isSetter = (method: Method): boolean => {
    const { receiver, params, name } = method.fact;
    const changesSelf = receiver?.mutableBinding === true || (params.length > 0 && /^(with|set)_/.test(name));
    return receiver?.kind === "value" && changesSelf && returnsOwnType(method, owner);
  };
  return def.fact.attributes.some(({ name }) => name === "must_use") || owner.methods.some(isSetter);
}
