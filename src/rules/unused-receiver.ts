// A method that never uses its `&self` or `&mut self`. It is only a note: the receiver may be there as proof that
// the caller holds the value, or to keep the API the same when the body comes to need it.

import { bodyText, mentionsSelf } from "../rust/body/body-tokens.js";
import { closingIndex, tokenize } from "../rust/syntax/tokens.js";
import { pathsIn } from "../rust/syntax/type-refs.js";
import { isExportedByBinding, type Method } from "../rust/types/impls.js";
import { hasCfgTwin, takesReceiver } from "./receivers/methods.js";
import type { Rule } from "./rule.js";
import { receiverSite } from "./sites.js";
import { qualifiedName, receiverText } from "./wording.js";

export const unusedReceiver: Rule = {
  id: "unused-receiver",
  summary: "A method never uses its `&self` or `&mut self`",
  defaultLevel: "note",
  cause: "receiver",
  clippyLints: [{ name: "unused_self" }],
  checkMethod(method, owner) {
    if (!takesReceiver(method, "ref", "mut") || !method.fact.body || mentionsSelf(bodyText(method))) {
      return [];
    }
    if (
      isExportedByBinding(method) ||
      isRecordedInSpan(method) ||
      bindsResult(method) ||
      hasCfgTwin(owner, method)
    ) {
      return [];
    }
    return [
      {
        decision: "unused",
        at: receiverSite(method),
        message: `${qualifiedName(owner, method)} never uses its ${receiverText(method.fact.receiver.kind)}, so callers need a value for nothing`,
        help: "make it an associated function, unless the receiver is there as proof or for later use",
      },
    ];
  },
};

/** `#[instrument]` records `self` unless it is skipped, and its `fields(..)` may read it. */
function isRecordedInSpan({ fact }: Method): boolean {
  return fact.attributes
    .filter(({ name }) => /(^|::)instrument$/.test(name))
    .some(({ input }) => {
      const tokens = tokenize(input);
      const skip = tokens.findIndex(({ text }) => text === "skip");
      const skipped = skip < 0 ? [] : tokens.slice(skip, closingIndex(tokens, skip + 1));
      const isSkipped =
        tokens.some(({ text }) => text === "skip_all") || skipped.some(({ text }) => text === "self");
      return !isSkipped || tokens.some((token) => token.text === "self" && !skipped.includes(token));
    });
}

/** A result such as `Guard<'_>` keeps the receiver borrowed, which is a use of it. */
function bindsResult({ fact: { output } }: Method): boolean {
  return !!output && pathsIn(output).some(({ lifetimes }) => lifetimes.includes("'_"));
}
