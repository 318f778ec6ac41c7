// A method that never uses its `&self` or `&mut self`. It is only a note: the receiver may be there as proof that
// the caller holds the value, or to keep the API the same when the body comes to need it.

import { isExportedByBinding, type Meta, metaOf, type Method, pathsIn, usesSelf } from "../rust/index.js";
import { isStandIn, takesReceiver } from "./receivers/methods.js";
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
    if (!takesReceiver(method, "ref", "mut") || !method.fact.body || usesSelf(method)) {
      return [];
    }
    if (isNeededBySignature(method) || isStandIn(owner, method)) {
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
    .map(metaOf)
    .some((entries) => {
      const skips = ({ name, args }: Meta): boolean =>
        name === "skip_all" || (name === "skip" && args.some((arg) => arg.name === "self"));
      return !entries.some(skips) || entries.some((entry) => !skips(entry) && namesSelf(entry));
    });
}

function namesSelf({ name, args, value }: Meta): boolean {
  return name === "self" || !!value?.includes("self") || args.some(namesSelf);
}

function isNeededBySignature(method: Method): boolean {
  const { output } = method.fact;
  // A result such as `Guard<'_>` keeps the receiver borrowed, which is a use of it.
  const bindsResult = !!output && pathsIn(output).some(({ lifetimes }) => lifetimes.includes("'_"));
  return bindsResult || isExportedByBinding(method) || isRecordedInSpan(method);
}
