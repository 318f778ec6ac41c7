import { bodyText, hasUnsafeCode, mentionsSelf, seemsToWriteSelf } from "../rust/body/body-tokens.js";
import { selfUsesOf, type SelfUse } from "../rust/body/self-uses.js";
import { hasInteriorMutability } from "../rust/model/type-parts.js";
import type { Method } from "../rust/model/impls.js";
import { outputType } from "../rust/model/signatures.js";
import { typeName, typesIn } from "../rust/model/types.js";
import type { Rule } from "./rule.js";
import { hasCfgTwin, methodsTaking, qualifiedName, receiverSite } from "./support/methods.js";
import { callerObstacle } from "./support/receiver-fix.js";
import { deniesLint } from "./support/lints.js";

export const needlessMutReceiver: Rule = {
  id: "needless-mut-receiver",
  summary: "A method takes `&mut self` but only reads",
  defaultLevel: "note",
  cause: "receiver",
  clippyLints: [{ name: "needless_pass_by_ref_mut" }],
  check(owner) {
    const isOwnMutator = (name: string): boolean =>
      owner.methods.some(({ fact }) => fact.name === name && fact.receiver?.kind === "mut");
    return methodsTaking(owner, "mut").flatMap((method) => {
      if (
        seemsToWriteSelf(method, isOwnMutator) ||
        !mentionsSelf(bodyText(method)) ||
        hasUnsafeCode(method) ||
        grantsMutation(method)
      ) {
        return [];
      }
      const body = hasCfgTwin(owner, method) ? undefined : selfUsesOf(method);
      if (!body?.uses.length || !body.uses.every(onlyReads)) {
        return [];
      }
      // A future or closure that holds `&mut T` is `Send` if `T` is; one that holds `&T` needs `T: Sync`.
      const mayNeedSync =
        method.fact.isAsync ||
        (body.captured && /\b(Send|Future|spawn|async)\b/.test(method.module.file.slice(method.fact)));
      if (mayNeedSync) {
        return [];
      }

      const obstacle =
        callerObstacle(owner, method) ??
        (deniesLint(method.module, "unused_mut")
          ? "callers' `mut` would become a denied warning"
          : undefined);
      const { start, end } = method.fact.receiver;
      const text = method.module.file.slice({ start, end }).replace(/(?<!')\bmut\s+(?!self\s*:)/, "");
      const problem = `${qualifiedName(owner, method)} takes \`&mut self\` but only reads, so callers need exclusive access for nothing`;
      return [
        {
          method,
          at: receiverSite(method),
          message: obstacle ? `${problem}; there is no automatic fix, as ${obstacle}` : problem,
          help: "take `&self`",
          fix: obstacle
            ? undefined
            : { description: "Take `&self`", module: method.module, edits: [{ start, end, text }] },
        },
      ];
    });
  },
};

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
