// Whether a method's name says that the value ends there: `into_*`, or a verb such as `finish`, where that verb is
// about the value itself.

import { memoize } from "../../memo.js";
import type { Method, Owner } from "../../rust/index.js";
import { purposeOf, returnsNothing } from "./purpose.js";

const FINAL_VERBS = new Set(
  `into build finish finalize finalise close commit rollback abort cancel send submit destroy dispose discard remove delete
  consume run exec execute spawn launch serve end done complete shutdown stop terminate kill release free drop forget
  leak unwrap expect join wait detach disconnect unlock emit exit`.split(/\s+/),
);

/** The first word of a name, and the rest. `try_` only says that it can fail. */
export function wordsOf(name: string): { verb: string; object: string } {
  const [verb = "", ...rest] = name.replace(/^try_/, "").split("_");
  return { verb, object: rest.join("_") };
}

export function isFinalVerb(word: string): boolean {
  return FINAL_VERBS.has(word);
}

/** `unsubscribe`, `unmap` and `deregister` take back what made the value. `unique` and `union` give a result. */
function undoesSomething(method: Method, verb: string): boolean {
  return /^(un|de(?=register|init|alloc|activate))/.test(verb) && returnsNothing(method);
}

/** They stop what a handle stands for, which other holders of it may want to do, or to ask about afterwards. */
const TEARDOWN = /^(close|abort|cancel|shutdown|stop|terminate|kill|disconnect)$/;

export function isTeardown(method: Method): boolean {
  const { verb } = wordsOf(method.fact.name);
  return TEARDOWN.test(verb) || (!isFinalVerb(verb) && undoesSomething(method, verb));
}

export function hasFinalName(method: Method, owner: Owner): boolean {
  const { verb, object } = wordsOf(method.fact.name);
  if (!isFinalVerb(verb) && !undoesSomething(method, verb)) {
    return false;
  }
  if (!object || verb === "into") {
    return true;
  }
  const { readingVerbs, editedObjects } = vocabularyOf(owner);
  // Beside a `send` that borrows, `send_files` is not where the value ends either.
  if (readingVerbs.has(verb)) {
    return false;
  }
  // In `commit_id` the verb is a noun.
  if (purposeOf(method) === "getter" && !method.fact.name.startsWith("try_")) {
    return false;
  }
  // Beside `edit_reply`, what `delete_reply` ends is the reply.
  return !editedObjects.has(object);
}

const vocabularyOf = memoize(({ methods }: Owner) => {
  const names = methods.flatMap(({ fact }) =>
    fact.receiver ? { ...wordsOf(fact.name), ...fact.receiver } : [],
  );
  const edits = names.filter(({ verb }) => /^(create|add|edit|update|get)$/.test(verb));
  return {
    readingVerbs: new Set(names.filter(({ kind }) => kind === "ref").map(({ verb }) => verb)),
    editedObjects: new Set(edits.map(({ object }) => object)),
  };
});
