// A `new` that is no constructor: it takes a receiver, or returns nothing that holds its type. A result that we
// cannot see into may hold the type, and is spared.

import {
  findPart,
  isOwnerType,
  isStd,
  type Method,
  methodScope,
  type Owner,
  type Type,
  typesNamedBy,
} from "../rust/index.js";
import type { Rule } from "./rule.js";
import { nameSite, receiverSite } from "./sites.js";
import { code, qualifiedName } from "./wording.js";

export const constructorShape: Rule = {
  id: "constructor-shape",
  summary: "`new` takes a receiver, or does not return its type",
  defaultLevel: "warning",
  cause: "receiver",
  clippyLints: [{ name: "new_ret_no_self" }, { name: "wrong_self_convention" }],
  checkMethod(method, owner) {
    if (method.fact.name !== "new") {
      return [];
    }
    const name = qualifiedName(owner, method);
    if (method.fact.receiver) {
      const message = `${name} takes a receiver, so callers need one ${code(owner.name)} before they can make another`;
      const help = "drop the receiver, or name the method for what it does";
      return [{ at: receiverSite(method), help, message }];
    }
    if (mayReturnOwnType(owner, method)) {
      return [];
    }
    const message = `${name} returns nothing that holds the type, so callers do not get what the name promises`;
    const help = "return `Self`, or name the function for what it does";
    return [{ at: nameSite(method), help, message }];
  },
};

function mayReturnOwnType(owner: Owner, method: Method): boolean {
  const { output } = method.fact;
  const mayBeIt = (part: Type): boolean => {
    switch (part.kind) {
      case "dyn":
        return !part.traits.some((trait) => isStd(trait, "error::Error"));
      case "param":
        // The type's own parameter, as in `Wrapper<T>::new() -> T`, cannot be the type.
        return !method.impl.fact.generics.params.some(({ name }) => name === part.name);
      case "external":
        return !part.declared;
      case "unknown":
        return true;
      default:
        return isStd(part, "never");
    }
  };
  const matches = (part: Type): boolean => isOwnerType(part, owner) || mayBeIt(part);
  return (
    !!output && typesNamedBy(output, methodScope(method)).some((type) => findPart(type, matches, () => true))
  );
}
