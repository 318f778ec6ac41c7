import { isStub } from "../rust/body/body-tokens.js";
import { findPart } from "../rust/model/type-parts.js";
import { methodScope, type Method } from "../rust/model/impls.js";
import type { Owner } from "../rust/model/owner.js";
import { isOwnerType, typesNamedBy } from "../rust/model/signatures.js";
import { isStd, type Type } from "../rust/model/types.js";
import { code, type Diagnosis, type Rule } from "./rule.js";
import { nameSite, plainMethods, qualifiedName, receiverSite } from "./support/methods.js";

export const constructorShape: Rule = {
  id: "constructor-shape",
  summary: "`new` takes a receiver, or does not return its type",
  defaultLevel: "warning",
  cause: "receiver",
  clippyLints: [{ name: "new_ret_no_self" }, { name: "wrong_self_convention" }],
  check(owner) {
    return plainMethods(owner)
      .filter((method) => method.fact.name === "new")
      .flatMap((method): Diagnosis[] => {
        const common = { method };
        const name = qualifiedName(owner, method);
        if (method.fact.receiver) {
          const message = `${name} takes a receiver, so callers need one ${code(owner.name)} before they can make another`;
          return [
            {
              ...common,
              at: receiverSite(method),
              message,
              help: "drop the receiver, or name the method for what it does",
            },
          ];
        }
        if (mayReturnOwnType(owner, method) || (isStub(method) && !method.fact.output)) {
          return [];
        }
        const message = `${name} returns nothing that holds the type, so callers do not get what the name promises`;
        return [
          {
            ...common,
            at: nameSite(method),
            message,
            help: "return `Self`, or name the function for what it does",
          },
        ];
      });
  },
};

function mayReturnOwnType(owner: Owner, method: Method): boolean {
  const { output } = method.fact;
  // A trait object, a generic type or one that we cannot find may be, or hold, the type itself.
  const mayBeIt = (part: Type): boolean =>
    isOwnerType(part, owner) ||
    isStd(part, "never") ||
    ["unknown", "param", "dyn"].includes(part.kind) ||
    (part.kind === "foreign" && !part.declared);
  const isBoxedError = (part: Type): boolean =>
    part.kind === "dyn" && part.traits.some((trait) => isStd(trait, "error::Error"));
  const isOwnParam = (part: Type): boolean =>
    part.kind === "param" && method.impl.fact.generics.params.some(({ name }) => name === part.name);
  const matches = (part: Type): boolean => mayBeIt(part) && !isBoxedError(part) && !isOwnParam(part);
  return (
    !!output && typesNamedBy(output, methodScope(method)).some((type) => findPart(type, matches, () => true))
  );
}
