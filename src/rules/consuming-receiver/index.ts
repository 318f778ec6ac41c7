// A method takes `self` where a borrow would do. It is a comment on values that callers keep, and a note on values
// that exist for one chain of calls.

import {
  dropSensitivePart,
  fieldsOf,
  isExportedToJavaScript,
  type Method,
  methodScope,
  type Owner,
  type SelfUses,
  type TypeDef,
} from "../../rust/index.js";
import { versionForced } from "../breaking-change.js";
import {
  isStandIn,
  type MethodWithReceiver,
  takesReceiver,
  versionsWithSameCallers,
} from "../receivers/methods.js";
import type { Diagnosis, History, Rule } from "../rule.js";
import { receiverSite } from "../sites.js";
import { code, qualifiedName, receiverText } from "../wording.js";
import { borrowingUses, callersLoseTheValue, resultWouldBorrowSelf, returnedField } from "./borrowability.js";
import { isShownToConsume, mayKeepResult } from "./caller-habits.js";
import { borrowFix } from "./fix.js";
import { isMeantToConsume } from "./meant-to-consume.js";
import { habitOf, roleOf, siblingCounter, siblingsOf } from "./siblings.js";
import { usesUpAToken } from "./token.js";
import { payingCaller, whyValueEnds } from "./value-lifetime.js";
import { losesItsWrites } from "./writes.js";

type Advice = Omit<Diagnosis, "at">;

export const consumingReceiver: Rule = {
  id: "consuming-receiver",
  summary: "A method takes `self` by value but could borrow it",
  defaultLevel: "warning",
  cause: "receiver",
  clippyLints: [{ name: "wrong_self_convention", about: /^(as|is|to|from)_/ }],
  checkMethod(method, owner, history) {
    const { def } = owner;
    if (def?.kind !== "type" || !takesReceiver(method, "value") || isMeantToConsume(method, owner)) {
      return [];
    }
    if (!callersLoseTheValue(method, owner) || isStandIn(owner, method)) {
      return [];
    }
    const at = receiverSite(method);
    const earlier = versionsWithSameCallers(method, history);
    const body = borrowingUses(method, earlier);
    if (!body) {
      const advice = onMovingGetter(method, owner, def);
      return advice ? [{ at, ...advice }] : [];
    }
    const confirm = (): Diagnosis | undefined => {
      if (isShownToConsume(method) || (resultWouldBorrowSelf(method) && mayKeepResult(method))) {
        return undefined;
      }
      const writes = body.uses.some(({ kind }) => kind === "write");
      return { at, ...(writes ? onWrites(method, owner) : onReads(method, owner, def, body, history)) };
    };
    return usesUpAToken(method, def, body.uses) ? [] : [{ at, confirm }];
  },
};

const unconventionalConsumers = siblingCounter(
  (other) => habitOf(other) === "consume" && !/^(get|into)_/.test(other.fact.name),
);

/** `get_*` promises a look at one field, and costs the caller all the others. */
function onMovingGetter(method: Method, owner: Owner, def: TypeDef): Advice | undefined {
  const { name, params } = method.fact;
  const field = name.startsWith("get_") && !params.length ? returnedField(method) : undefined;
  if (field === undefined || fieldsOf(def).length < 2 || roleOf(def) === "builder") {
    return undefined;
  }
  if (siblingsOf(method).borrow <= unconventionalConsumers(method, true)) {
    return undefined;
  }
  return {
    decision: "moves-a-field",
    message: `${qualifiedName(owner, method)} takes \`self\` by value to return ${code(field)}, so callers give up the whole value to look at one field`,
    help: `take \`&self\` and return a reference, or name it ${code(name.replace("get_", "into_"))}`,
  };
}

function onWrites(method: Method, owner: Owner): Advice {
  const name = qualifiedName(owner, method);
  if (losesItsWrites(method, owner)) {
    return {
      decision: "lost-write",
      message: `${name} changes a \`self\` that it takes by value and then drops, so the change is lost and the caller loses the value too`,
      help: "take `&mut self`, or return `self`",
    };
  }
  return {
    decision: "needs-mut",
    excuse: "the changed value may not be fit for further use",
    message: `${name} takes \`self\` by value but needs only a mutable borrow, so callers give up the value to call it`,
    help: "take `&mut self`, unless the value must not be used afterwards",
  };
}

function onReads(
  method: MethodWithReceiver,
  owner: Owner,
  def: TypeDef,
  body: SelfUses,
  history: History | undefined,
): Advice {
  const name = qualifiedName(owner, method);
  const excuse = whyValueEnds(method, def);
  const { module, span } = payingCaller(method)?.use ?? {};
  const common = {
    excuse,
    help: "take `&self`",
    cost: module && span && { module, span, label: "a caller clones the value to make this call" },
    proposeFix: () => borrowFix(method, owner, body),
  };
  const news = history?.newsAbout(method);
  const released = versionsWithSameCallers(method, history).find((old) =>
    /^(ref|mut)$/.test(old.fact.receiver?.kind ?? ""),
  );
  if (news && released && !excuse) {
    return {
      ...common,
      level: "error",
      decision: "breaks-callers",
      message: `${name} went from ${receiverText(released.fact.receiver?.kind)} to \`self\` but only reads it, so callers of this exported method break for nothing; ${versionForced(news)}`,
    };
  }
  return {
    ...common,
    decision: "only-reads",
    message: `${name} takes \`self\` by value but only reads it, so ${costOf(method)}`,
  };
}

function costOf(method: Method): string {
  if (isExportedToJavaScript(method)) {
    return "a call from JavaScript frees the caller's object, and the next one throws";
  }
  const dropped = dropSensitivePart(methodScope(method).self);
  return dropped
    ? `each call drops the ${code(dropped)}`
    : "callers must give up the value, or clone it, to call it";
}
