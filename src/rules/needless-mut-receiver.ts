// A method takes `&mut self` and only reads. Exclusive access is often the point, so any sign of that spares it.

import {
  bodyOf,
  hasInteriorMutability,
  hasUnsafeCode,
  isThreadSafe,
  isUseOf,
  type Method,
  methodScope,
  nodesOfKind,
  outputType,
  plainlyWritesSelf,
  rootOf,
  type SelfUse,
  selfUsesIfAll,
  typeName,
  typesIn,
} from "../rust/index.js";
import { shareFix } from "./receivers/fix.js";
import { isStandIn, takesReceiver } from "./receivers/methods.js";
import type { Rule } from "./rule.js";
import { receiverSite } from "./sites.js";
import { qualifiedName } from "./wording.js";

export const needlessMutReceiver: Rule = {
  id: "needless-mut-receiver",
  summary: "A method takes `&mut self` but only reads",
  defaultLevel: "note",
  cause: "receiver",
  clippyLints: [{ name: "needless_pass_by_ref_mut" }],
  checkMethod(method, owner) {
    if (!takesReceiver(method, "mut") || mayNeedExclusiveAccess(method) || isStandIn(owner, method)) {
      return [];
    }
    return [
      {
        at: receiverSite(method),
        message: `${qualifiedName(owner, method)} takes \`&mut self\` but only reads, so callers need exclusive access for nothing`,
        help: "take `&self`",
        proposeFix: () => shareFix(method, owner),
      },
    ];
  },
};

function mayNeedExclusiveAccess(method: Method): boolean {
  // A future or closure that holds `&mut T` is `Send` if `T` is; one that holds `&T` needs `T: Sync`.
  if (method.fact.isAsync || plainlyWritesSelf(method) || hasUnsafeCode(method) || grantsMutation(method)) {
    return true;
  }
  const body = seemsToChangeAField(method) ? undefined : selfUsesIfAll(method, onlyReads);
  return !body?.uses.length || (body.mayBeSent && !isThreadSafe(methodScope(method).self));
}

const CHANGING_NAME = /^(push|pop|insert|remove|clear|extend|take|write|next|set)(_|$)|_mut$/;

/** A register or a handle can be changed through `&self`, and the name of the call is then all that shows it. */
function seemsToChangeAField(method: Method): boolean {
  const body = bodyOf(method);
  return nodesOfKind(body, "method-call").some(
    ({ name, receiver }) =>
      CHANGING_NAME.test(name) && receiver.kind === "field" && isUseOf(rootOf(receiver), body?.self),
  );
}

function onlyReads({ kind, lent, place }: SelfUse): boolean {
  return kind === "read" && !(lent && hasInteriorMutability(place.type));
}

/** The exclusive borrow may be there to protect what the method hands out. */
function grantsMutation(method: Method): boolean {
  return (
    /_mut(_|$)/.test(method.fact.name) ||
    typesIn(outputType(method)).some(
      (type) =>
        (type.kind === "ref" && type.mutable) || /Mut|Guard$|^(pointer|NonNull)$/.test(typeName(type)),
    )
  );
}
