// A method takes `&mut self` where `&self` would do. It is spared where exclusive access may be the point: where
// nothing else keeps two calls apart, or protects what the method hands out.

import { memoize } from "../memo.js";
import {
  hasInteriorMutability,
  hasUnsafeCode,
  implementsTrait,
  isThreadSafe,
  type Method,
  methodScope,
  outputType,
  type Owner,
  plainlyWritesSelf,
  type SelfUses,
  selfUsesIfAll,
  sharedWritesOf,
  stdDef,
  type Type,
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
  summary: "A method takes `&mut self` where `&self` would do",
  defaultLevel: "note",
  cause: "receiver",
  clippyLints: [{ name: "needless_pass_by_ref_mut" }],
  checkMethod(method, owner) {
    if (
      !takesReceiver(method, "mut") ||
      plainlyWritesSelf(method) ||
      hasUnsafeCode(method) ||
      grantsMutation(method)
    ) {
      return [];
    }
    const body = selfUsesIfAll(method, ({ kind }) => kind === "read");
    if (!body?.uses.length || isStandIn(owner, method) || lendsOutAGuardedPart(method, body)) {
      return [];
    }

    // A future or closure that holds `&mut T` is `Send` if `T` is; one that holds `&T` needs `T: Sync`.
    const mayNeedSync = (method.fact.isAsync || body.mayBeSent) && !isThreadSafe(methodScope(method).self);
    if (sharedWritesOf(method) === "unguarded" || (mayNeedSync && !isSharedAcrossAwaits(method, owner))) {
      return [];
    }

    return [
      {
        at: receiverSite(method),
        message: `${qualifiedName(owner, method)} takes \`&mut self\` but needs only \`&self\`, so callers need exclusive access for nothing`,
        help: "take `&self`",
        proposeFix: () =>
          mayNeedSync ? { obstacle: "the type may not be `Sync`" } : shareFix(method, owner),
      },
    ];
  },
};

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

/** As a transaction borrows its connection: `&mut self` is what allows only one at a time. */
function lendsOutAGuardedPart(method: Method, { uses }: SelfUses): boolean {
  const isBorrowingStruct = (type: Type): boolean =>
    type.kind === "adt" && type.def.fact.generics.params.some(({ kind }) => kind === "lifetime");
  return (
    typesIn(outputType(method)).some(isBorrowingStruct) &&
    uses.some(({ lent, place }) => lent && hasInteriorMutability(place.type))
  );
}

/** The type is `Sync`. Or it has an `async fn` that takes `&self` already, and is not shown to be `Send` alone. */
function isSharedAcrossAwaits(method: Method, owner: Owner): boolean {
  const { self, cfg } = methodScope(method);
  const has = (trait: string): string => implementsTrait(self, stdDef(`marker::${trait}`), { cfg });
  const isSync = has("Sync");
  return isSync === "yes" || (hasAsyncReader(owner) && (isSync === "maybe" || has("Send") === "no"));
}

const hasAsyncReader = memoize(({ methods }: Owner) =>
  methods.some(({ fact }) => fact.isAsync && fact.receiver?.kind === "ref"),
);
