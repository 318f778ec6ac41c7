// A method takes `&mut self` and only reads. Exclusive access is often the point, so any sign of that spares it.

import { bodyText, mentionsSelf, seemsToWriteSelf } from "../rust/body/body-tokens.js";
import { hasUnsafeCode } from "../rust/body/glance.js";
import { type SelfUse, selfUsesOf } from "../rust/body/self-uses.js";
import { type Method, methodScope } from "../rust/types/impls.js";
import type { Owner } from "../rust/types/owner.js";
import { outputType } from "../rust/types/signatures.js";
import { hasInteriorMutability, isThreadSafe } from "../rust/types/type-parts.js";
import { typeName, typesIn } from "../rust/types/types.js";
import { shareFix } from "./receivers/fix.js";
import { hasCfgTwin, takesReceiver } from "./receivers/methods.js";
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
    if (!takesReceiver(method, "mut") || mayNeedExclusiveAccess(method, owner) || hasCfgTwin(owner, method)) {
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

function mayNeedExclusiveAccess(method: Method, owner: Owner): boolean {
  const isOwnMutator = (name: string): boolean =>
    owner.methods.some(({ fact }) => fact.name === name && fact.receiver?.kind === "mut");
  // A future or closure that holds `&mut T` is `Send` if `T` is; one that holds `&T` needs `T: Sync`.
  if (method.fact.isAsync || seemsToWriteSelf(method, isOwnMutator) || !mentionsSelf(bodyText(method))) {
    return true;
  }
  const body = hasUnsafeCode(method) || grantsMutation(method) ? undefined : selfUsesOf(method);
  if (!body?.uses.length || !body.uses.every(onlyReads)) {
    return true;
  }
  return body.mayBeSent && !isThreadSafe(methodScope(method).self);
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
