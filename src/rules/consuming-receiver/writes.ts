// Whether the changes that a method makes through a `self` that it takes by value are lost with that value.

import {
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
  const isLocal = ({ kind, statement, place }: SelfUse): boolean => {
    if (kind !== "write" || !statement || (place.reach !== "owned" && place.reach !== "element")) {
      return false;
    }
    if (statement.method === undefined || isStd(place.type, PLAIN_DATA)) {
      return true;
    }
    const [callee, ...others] = isOwnerType(place.type, owner) ? methodsNamed(method, statement.method) : [];
    return (
      !!callee &&
      !others.length &&
      !callers.includes(callee) &&
      writesOnlyToItself(callee, owner, [...callers, method])
    );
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
  const seesAWrite = ({ kind, start }: SelfUse): boolean =>
    kind === "read" &&
    start >= firstWrite &&
    !writes.some(({ statement }) => statement && containsOffset(statement, start));
  return !uses.some(seesAWrite);
}
