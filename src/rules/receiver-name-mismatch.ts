// A method whose receiver goes against its prefix, by the naming conventions of the Rust API guidelines.
// It is only a note, as the remedy for a released method is a breaking change.

import { type FunctionFact, isExportedByBinding, isStub, type Owner } from "../rust/index.js";
import { isSurelyNotCopy, takesReceiver } from "./receivers/methods.js";
import type { Rule } from "./rule.js";
import { receiverSite } from "./sites.js";
import { qualifiedName, receiverText } from "./wording.js";

export const receiverNameMismatch: Rule = {
  id: "receiver-name-mismatch",
  summary: "A method's receiver goes against what its name promises",
  defaultLevel: "note",
  cause: "receiver",
  clippyLints: [{ name: "wrong_self_convention" }],
  checkMethod(method, owner) {
    const convention = brokenConvention(owner, method.fact);
    if (
      !convention ||
      !takesReceiver(method, "ref", "mut", "value") ||
      isStub(method) ||
      isExportedByBinding(method)
    ) {
      return [];
    }
    return [
      {
        decision: convention.name,
        at: receiverSite(method),
        message: `${qualifiedName(owner, method)} takes ${receiverText(method.fact.receiver.kind)}, but from its name callers expect ${convention.expected}`,
        help: convention.help,
      },
    ];
  },
};

interface Convention {
  name: string;
  expected: string;
  help: string;
}

/** An underscore at the end is no prefix: `as_` only avoids the keyword. */
function brokenConvention(owner: Owner, { name, receiver }: FunctionFact): Convention | undefined {
  const consumes = receiver?.kind === "value";
  if (/^into_./.test(name) && !consumes) {
    return {
      name: "into",
      expected: "it to consume the value",
      help: "take `self`, or name it `to_*` or `as_*`",
    };
  }
  if (/^from_./.test(name)) {
    return { name: "from", expected: "a constructor", help: "drop the receiver, or rename it" };
  }
  if (consumes && /^(as|to|is)_./.test(name) && isSurelyNotCopy(owner)) {
    return { name: "borrowing", expected: "to keep the value", help: "borrow `self`, or name it `into_*`" };
  }
  return undefined;
}
