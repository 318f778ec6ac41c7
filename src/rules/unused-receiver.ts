import { bodyText, mentionsSelf } from "../rust/body/body-tokens.js";
import type { Rule } from "./rule.js";
import { hasCfgTwin, methodsTaking, qualifiedName, receiverSite, receiverText } from "./support/methods.js";

export const unusedReceiver: Rule = {
  id: "unused-receiver",
  summary: "A method never uses its `&self` or `&mut self`",
  defaultLevel: "note",
  cause: "receiver",
  clippyLints: [{ name: "unused_self" }],
  check(owner) {
    return methodsTaking(owner, "ref", "mut")
      .filter((method) => method.fact.body && !mentionsSelf(bodyText(method)) && !hasCfgTwin(owner, method))
      .map((method) => ({
        method,
        at: receiverSite(method),
        message: `${qualifiedName(owner, method)} never uses its ${receiverText(method.fact.receiver.kind)}, so callers need a value for nothing`,
        help: "make it an associated function, unless the receiver is there as proof or for later use",
      }));
  },
};
