// Whether the changes that a method makes through a `self` that it takes by value are lost with that value.

import {
  bodyOf,
  callsIn,
  containsOffset,
  dropSensitivePart,
  hasUnsafeCode,
  isOwnerType,
  isStd,
  type Method,
  methodScope,
  type Owner,
  returnsUnit,
  type SelfUse,
  selfUsesOf,
} from "../../rust/index.js";
import { methodsNamed } from "../receivers/methods.js";

const PLAIN_DATA = /^(vec::Vec|string::String|option::Option|slice|path::PathBuf|collections::\w+)$/;

/** Every write only changes memory that `self` owns, and nothing looks at it afterwards, not even a `Drop`. */
export function losesItsWrites(method: Method, owner: Owner): boolean {
  return writesOnlyToItself(method, owner, []) && !dropSensitivePart(methodScope(method).self);
}

function writesOnlyToItself(method: Method, owner: Owner, callers: readonly Method[]): boolean {
  const uses = selfUsesOf(method)?.uses ?? [];
  const isLocal = (use: SelfUse): boolean => {
    const { kind, statement, place } = use;
    if (kind !== "write" || !statement || (place.reach !== "owned" && place.reach !== "element")) {
      return false;
    }
    if (statement.method === undefined || isStd(place.type, PLAIN_DATA)) {
      return true;
    }
    const callee = ownCallee(use, method, owner);
    return !!callee && !callers.includes(callee) && writesOnlyToItself(callee, owner, [...callers, method]);
  };
  const writes = uses.filter(({ kind }) => kind !== "read");
  if (!returnsUnit(method) || hasUnsafeCode(method) || !writes.length || !writes.every(isLocal)) {
    return false;
  }
  // In a loop, a read that stands before a write also runs after it.
  const firstWrite = writes.reduce(
    (first, { statement, repeatsFrom }) => Math.min(first, repeatsFrom ?? statement?.end ?? 0),
    Infinity,
  );
  const seesAWrite = (use: SelfUse): boolean =>
    use.start >= firstWrite &&
    (use.kind === "read" ? isLookedAt(use, method) : looksInCallee(use, method, owner));
  return !uses.some(seesAWrite);
}

/** A read inside a write only feeds that write, unless it goes to a function that may do anything with it. */
function isLookedAt({ start }: SelfUse, method: Method): boolean {
  const write = selfUsesOf(method)?.uses.find(
    ({ statement }) => statement && containsOffset(statement, start),
  );
  const body = bodyOf(method);
  if (!write || !body) {
    return true;
  }
  return callsIn(body).some(
    ({ node, callees }) =>
      node.start > write.start &&
      containsOffset(node, start) &&
      (!callees.length || callees.some(({ source }) => source)),
  );
}

/** The write is a call of one of the type's own methods, which also reads. */
function looksInCallee(write: SelfUse, method: Method, owner: Owner): boolean {
  const callee = ownCallee(write, method, owner);
  return (
    !!callee &&
    !!selfUsesOf(callee)?.uses.some((use) =>
      use.kind === "read" ? isLookedAt(use, callee) : looksInCallee(use, callee, owner),
    )
  );
}

function ownCallee({ statement, place }: SelfUse, method: Method, owner: Owner): Method | undefined {
  const [callee, ...others] = isOwnerType(place.type, owner)
    ? methodsNamed(method, statement?.method ?? "")
    : [];
  return others.length ? undefined : callee;
}
