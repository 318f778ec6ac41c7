// How a type's other methods take `self`. They show whether callers are meant to keep the value or to use it up.

import { MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import { bodyTokens } from "../../rust/body/body-tokens.js";
import { selfUsesOf } from "../../rust/body/self-uses.js";
import type { Method } from "../../rust/types/impls.js";
import type { Owner } from "../../rust/types/owner.js";
import { returnsOwnType } from "../../rust/types/signatures.js";
import { hasFinalName } from "./final-name.js";

/** A method that takes `self` and could borrow is in none of these lists: it may be the same slip again. */
export interface Siblings {
  borrow: readonly Method[];
  /** They take `self` and give it back, changed. */
  chain: readonly Method[];
  /** They take `self`, and need to or say so. */
  consume: readonly Method[];
}

type Habit = keyof Siblings;

const VISIBILITIES = ["private", "crate", "public"] as const;

function visibilityOf({ fact: { visibility } }: Method): (typeof VISIBILITIES)[number] {
  if (visibility === "") {
    return "private";
  }
  return visibility === "pub" ? "public" : "crate";
}

/** Only those that the method's own callers can see: a private helper says nothing about how the type is used. */
export function siblingsOf(method: Method, owner: Owner): Siblings {
  const habits = habitsOf(owner);
  const least = VISIBILITIES.indexOf(visibilityOf(method));
  const visible = (habit: Habit): Method[] =>
    habits
      .get(habit)
      .filter(
        (other) => other.fact.name !== method.fact.name && VISIBILITIES.indexOf(visibilityOf(other)) >= least,
      );
  return { borrow: visible("borrow"), chain: habits.get("chain"), consume: visible("consume") };
}

const habitsOf = memoize((owner: Owner): MultiMap<Habit, Method> => {
  const habits = new MultiMap<Habit, Method>();
  for (const method of owner.methods) {
    const habit = habitOf(method, owner);
    if (habit) {
      habits.add(habit, method);
    }
  }
  return habits;
});

function habitOf(method: Method, owner: Owner): Habit | undefined {
  const kind = method.fact.receiver?.kind;
  if (kind === "ref" || kind === "mut") {
    return "borrow";
  }
  if (kind !== "value") {
    return undefined;
  }
  if (hasFinalName(method, owner)) {
    return "consume";
  }
  if (!selfUsesOf(method)?.uses.some((use) => use.kind === "move")) {
    return undefined;
  }
  return returnsOwnType(method, owner) ? "chain" : "consume";
}

/** The siblings that the method itself does not call. Those that it calls may be only the steps of its own work. */
export function withoutStepsOf(method: Method, siblings: readonly Method[]): Method[] {
  const words = new Set(bodyTokens(method).map(({ text }) => text));
  return siblings.filter(({ fact }) => !words.has(fact.name));
}
