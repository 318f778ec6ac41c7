import type { ReceiverKind } from "../rust/facts.js";
import { isExportedMethod } from "../rust/model/exports.js";
import { isStub } from "../rust/body/body-tokens.js";
import type { Rule } from "./rule.js";
import {
  isSurelyNotCopy,
  plainMethods,
  qualifiedName,
  receiverSite,
  receiverText,
} from "./support/methods.js";
import { earlierVersions } from "./support/history.js";

export const receiverTightened: Rule = {
  id: "receiver-tightened",
  summary: "An exported method now asks more of its callers",
  defaultLevel: "warning",
  cause: "receiver",
  clippyLints: [],
  check(owner, history) {
    if (!history) {
      return [];
    }
    return plainMethods(owner).flatMap((method) => {
      const now = method.fact.receiver?.kind;
      const versions = method.fact.visibility === "pub" ? earlierVersions(method, history.before()) : [];
      const [old] = versions;
      if (!old || !versions.every(({ fact }) => isTighter(fact.receiver?.kind, now))) {
        return [];
      }
      const then = old.fact.receiver?.kind;
      if (then && now === "value" && !isSurelyNotCopy(owner)) {
        return [];
      }
      if (isStub(method) || !isExportedMethod(old) || !isExportedMethod(method)) {
        return [];
      }
      return [
        {
          method,
          at: receiverSite(method),
          message: `the exported ${qualifiedName(owner, method)} went from ${receiverText(then)} to ${receiverText(now)}, which breaks ${brokenCallers(then, now)}`,
          help: "keep the old method and add the new one under another name, or release this as a breaking change",
        },
      ];
    });
  },
};

function isTighter(then: ReceiverKind | undefined, now: ReceiverKind | undefined): boolean {
  if (!then || !now) {
    return then !== now;
  }
  return (then === "ref" && now === "mut") || ((then === "ref" || then === "mut") && now === "value");
}

function brokenCallers(then: ReceiverKind | undefined, now: ReceiverKind | undefined): string {
  if (!then) {
    return "callers that call it on the type";
  }
  if (!now) {
    return "callers that call it on a value";
  }
  return now === "mut"
    ? "callers that hold a shared reference"
    : "callers that hold a reference or use the value afterwards";
}
