// Changes `self` to `&self`, with what the body then needs.

import {
  type Expression,
  hasUnsafeCode,
  isThreadSafe,
  mayElideOutputLifetime,
  methodScope,
  type NodeOf,
  type Owner,
  placeOf,
  type SelfUses,
} from "../../rust/index.js";
import { proposeReceiver } from "../receivers/fix.js";
import { hazardOfBorrowing } from "../receivers/hazards.js";
import type { MethodWithReceiver } from "../receivers/methods.js";
import type { FixProposal } from "../rule.js";
import { resultWouldBorrowSelf } from "./borrowability.js";
import { whyLikelyMeant } from "./meant-to-consume.js";
import { payingCaller } from "./value-lifetime.js";

/** From `self` to `&self`. */
export function borrowFix(
  method: MethodWithReceiver,
  owner: Owner,
  { editsToBorrow, mayBeSent }: SelfUses,
): FixProposal {
  if (hasUnsafeCode(method) && whyLikelyMeant(method, owner)) {
    return { obstacle: "its `unsafe` code cannot be checked" };
  }
  if (mayElideOutputLifetime(method)) {
    return { obstacle: "its result may need a named lifetime" };
  }
  if (resultWouldBorrowSelf(method) && !method.fact.isAsync) {
    return { obstacle: "its `impl Trait` would borrow `self`" };
  }
  if (mayBeSent && !isThreadSafe(methodScope(method).self)) {
    return { obstacle: "a closure in it may need the type to be `Sync`" };
  }
  if (!editsToBorrow) {
    return { obstacle: "a macro in it must change too" };
  }
  const { start, end } = method.fact.receiver;
  const payer = payingCaller(method)?.use.node;
  return proposeReceiver(method, owner, [{ start, end, text: "&self" }, ...editsToBorrow], {
    hazardAt: hazardOfBorrowing,
    lintsAt: (call) => [
      ...(call === payer && mayCloneAnOwnedValue(call) ? ["clippy::redundant_clone"] : []),
      ...(isNewBox(call.receiver) ? ["unused_allocation"] : []),
    ],
  });
}

/** `redundant_clone` is about a value that the caller owns, and does not use again. */
function mayCloneAnOwnedValue({ receiver }: NodeOf<"method-call">): boolean {
  if (receiver.kind !== "method-call") {
    return true;
  }
  const original = receiver.receiver;
  const { reach, type } = placeOf(original);
  const isUsedLater =
    original.kind === "local" && original.local.uses.some(({ start }) => start > receiver.end);
  return reach === "owned" && type.kind !== "ref" && !isUsedLater;
}

function isNewBox(node: Expression): boolean {
  const made = node.kind === "call" ? node.callee : undefined;
  return made?.kind === "path" && made.path.segments.slice(-2).join("::") === "Box::new";
}
