import type { Owner } from "../rust/model/owner.js";
import type { Rule } from "./rule.js";
import {
  isSurelyNotCopy,
  methodsTaking,
  qualifiedName,
  receiverSite,
  receiverText,
  type MethodWithReceiver,
} from "./support/methods.js";

export const receiverNameMismatch: Rule = {
  id: "receiver-name-mismatch",
  summary: "A method's receiver goes against what its name promises",
  defaultLevel: "note",
  cause: "receiver",
  clippyLints: [{ name: "wrong_self_convention" }],
  check(owner) {
    return methodsTaking(owner, "ref", "mut", "value").flatMap((method) => {
      const broken = brokenConvention(owner, method);
      if (!broken) {
        return [];
      }
      return [
        {
          method,
          at: receiverSite(method),
          message: `${qualifiedName(owner, method)} takes ${receiverText(method.fact.receiver.kind)}, but from its name callers expect ${broken.expected}`,
          help: broken.help,
        },
      ];
    });
  },
};

function brokenConvention(
  owner: Owner,
  { fact }: MethodWithReceiver,
): { expected: string; help: string } | undefined {
  const consumes = fact.receiver.kind === "value";
  if (fact.name.startsWith("into_") && !consumes) {
    return { expected: "it to consume the value", help: "take `self`, or name it `to_*` or `as_*`" };
  }
  if (fact.name.startsWith("from_")) {
    return { expected: "a constructor", help: "drop the receiver, or rename it" };
  }
  if (consumes && /^(as|to|is)_/.test(fact.name) && isSurelyNotCopy(owner)) {
    return { expected: "to keep the value", help: "borrow `self`, or name it `into_*`" };
  }
  return undefined;
}
