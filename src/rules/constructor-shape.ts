// A `new` that is no constructor: it takes a receiver, or returns nothing that holds its type. A result that we
// cannot see into may hold the type, and is spared.

import { isStub } from "../rust/body/body-tokens.js";
import type { TypeDef } from "../rust/load/module.js";
import { isDocHidden } from "../rust/names/item-attributes.js";
import { constructorsOf } from "../rust/types/constructors.js";
import { isExportedByBinding, type Method, methodScope } from "../rust/types/impls.js";
import { type Owner, ownerFor } from "../rust/types/owner.js";
import { signatureUses } from "../rust/types/signature-uses.js";
import { isOwnerType, outputType, returnsOwnType, typesNamedBy } from "../rust/types/signatures.js";
import { findPart } from "../rust/types/type-parts.js";
import { isStd, type Type, typesIn } from "../rust/types/types.js";
import type { Rule } from "./rule.js";
import { nameSite, receiverSite } from "./sites.js";
import { code, noteIf, qualifiedName } from "./wording.js";

export const constructorShape: Rule = {
  id: "constructor-shape",
  summary: "`new` takes a receiver, or does not return its type",
  defaultLevel: "warning",
  cause: "receiver",
  clippyLints: [{ name: "new_ret_no_self" }, { name: "wrong_self_convention" }],
  checkMethod(method, owner) {
    if (method.fact.name !== "new" || isExportedByBinding(method)) {
      return [];
    }
    const name = qualifiedName(owner, method);
    const isHidden = [method, owner.def].some((item) => item && isDocHidden(item.fact));
    const ifHidden = isHidden ? "it is hidden from the docs, and so not for callers" : undefined;
    if (method.fact.receiver) {
      const message = `${name} takes a receiver, so callers need one ${code(owner.name)} before they can make another`;
      const help = "drop the receiver, or name the method for what it does";
      const reason = hasOtherConstructor(owner) ? "the type has another constructor" : ifHidden;
      return [{ at: receiverSite(method), help, ...noteIf(reason, message) }];
    }
    if (mayReturnOwnType(owner, method) || (isStub(method) && !method.fact.output)) {
      return [];
    }
    const message = `${name} returns nothing that holds the type, so callers do not get what the name promises`;
    const help = "return `Self`, or name the function for what it does";
    return [{ at: nameSite(method), help, ...noteIf(ifHidden ?? otherWayToValue(owner, method), message) }];
  },
};

function hasOtherConstructor({ def }: Owner): boolean {
  return def?.kind === "type" && constructorsOf(def).some(({ kind }) => kind === "function");
}

function otherWayToValue(owner: Owner, method: Method): string | undefined {
  if (
    owner.def &&
    signatureUses(owner.def).some(({ role, fn }) => role === "callback" && fn === method.fact)
  ) {
    return "it passes the value to a callback";
  }
  return leadsToOwnType(owner, method) ? "methods of the result lead to the type" : undefined;
}

const MOST_BUILDER_STEPS = 4;

/** The result is a builder, or an earlier state of the value. */
function leadsToOwnType(owner: Owner, method: Method): boolean {
  let steps = [method];
  for (let count = 0; count < MOST_BUILDER_STEPS; count++) {
    const results = new Set(steps.flatMap(typesReturnedBy));
    steps = [...results].flatMap((def) => ownerFor(def).methods).filter(({ fact }) => fact.receiver);
    if (steps.some((step) => returnsOwnType(step, owner))) {
      return true;
    }
  }
  return false;
}

function typesReturnedBy(method: Method): TypeDef[] {
  return typesIn(outputType(method)).flatMap((type) => (type.kind === "adt" ? type.def : []));
}

function mayReturnOwnType(owner: Owner, method: Method): boolean {
  const { output } = method.fact;
  const mayBeIt = (part: Type): boolean => {
    switch (part.kind) {
      case "dyn":
        return !part.traits.some((trait) => isStd(trait, "error::Error"));
      case "param":
        // The type's own parameter, as in `Wrapper<T>::new() -> T`, cannot be the type.
        return !method.impl.fact.generics.params.some(({ name }) => name === part.name);
      case "foreign":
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
