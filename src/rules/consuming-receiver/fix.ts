// Changes `self` to `&self`, with what the body then needs.

import {
  type Expression,
  isThreadSafe,
  mayElideOutputLifetime,
  methodScope,
  type Owner,
  type SelfUses,
} from "../../rust/index.js";
import { proposeReceiver } from "../receivers/fix.js";
import { hazardOfBorrowing } from "../receivers/hazards.js";
import type { MethodWithReceiver } from "../receivers/methods.js";
import type { FixProposal } from "../rule.js";
import { resultWouldBorrowSelf } from "./borrowability.js";
import { payingCaller } from "./value-lifetime.js";

/** From `self` to `&self`. */
export function borrowFix(
  method: MethodWithReceiver,
  owner: Owner,
  { editsToBorrow, mayBeSent }: SelfUses,
): FixProposal {
  if (mayElideOutputLifetime(method)) {
    return { obstacle: "its result may have an elided lifetime, which would then be that of `self`" };
  }
  if (resultWouldBorrowSelf(method) && !method.fact.isAsync) {
    return { obstacle: "its `impl Trait` would then borrow `self`" };
  }
  if (mayBeSent && !isThreadSafe(methodScope(method).self)) {
    return { obstacle: "a closure in its body would then hold a reference, which may not be `Send`" };
  }
  if (!editsToBorrow) {
    return { obstacle: "a macro in its body would have to change too" };
  }
  const { start, end } = method.fact.receiver;
  const payer = payingCaller(method)?.use.node;
  return proposeReceiver(method, owner, [{ start, end, text: "&self" }, ...editsToBorrow], {
    hazardAt: hazardOfBorrowing,
    lintsAt: (call) => [
      ...(call === payer ? ["clippy::redundant_clone"] : []),
      ...(isNewBox(call.receiver) ? ["unused_allocation"] : []),
    ],
  });
}

function isNewBox(node: Expression): boolean {
  const made = node.kind === "call" ? node.callee : undefined;
  return made?.kind === "path" && made.path.segments.slice(-2).join("::") === "Box::new";
}
