// A method takes `self` where a borrow would do. It is a comment on values that callers keep, and a note on values
// that exist for one chain of calls.

import {
  dropSensitivePart,
  fieldsOf,
  hasImplOf,
  hasUnsafeCode,
  isExportedToJavaScript,
  type Method,
  methodScope,
  type Owner,
  type SelfUses,
  sharedWritesOf,
  type TypeDef,
  usesSelf,
} from "../../rust/index.js";
import {
  isStandIn,
  type MethodWithReceiver,
  takesReceiver,
  versionsWithSameCallers,
} from "../receivers/methods.js";
import type { Diagnosis, History, Rule } from "../rule.js";
import { receiverSite } from "../sites.js";
import { code, qualifiedName, receiverText, versionForced } from "../wording.js";
import { borrowingUses, callersLoseTheValue, resultWouldBorrowSelf, returnedField } from "./borrowability.js";
import { isShownToConsume, mayKeepResult } from "./caller-habits.js";
import { hasFinalName } from "./final-name.js";
import { borrowFix } from "./fix.js";
import { isMeantToConsume, whyLikelyMeant } from "./meant-to-consume.js";
import { needlessMoveIn } from "./needless-move.js";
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
    const body = usesSelf(method)
      ? borrowingUses(method, versionsWithSameCallers(method, history))
      : undefined;
    if (!body) {
      const confirm = (): Diagnosis | undefined => {
        const advice = onNeedlessMove(method, owner, def);
        return advice && { at, ...advice };
      };
      const isSuspect = usesSelf(method) ? needlessMoveIn(method) : hasImplOf(def, "clone::Clone");
      return isSuspect && !hasFinalName(method, owner) ? [{ at, grounds: "moves needlessly", confirm }] : [];
    }
    const confirm = (): Diagnosis | undefined => {
      if (isShownToConsume(method) || (resultWouldBorrowSelf(method) && mayKeepResult(method))) {
        return undefined;
      }
      const writes = body.uses.some(({ kind }) => kind === "write");
      if (writes) {
        return whyLikelyMeant(method, owner) ? undefined : { at, ...onWrites(method, owner) };
      }
      return { at, ...onReads(method, owner, def, body, history) };
    };
    return usesUpAToken(method, def, body.uses) ? [] : [{ at, grounds: "could borrow", confirm }];
  },
};

const consumingGetters = siblingCounter(
  (other) => takesReceiver(other, "value") && !habitOf(other) && returnedField(other) !== undefined,
);
const movingGetters = siblingCounter(
  (other) => takesReceiver(other, "value") && needlessMoveIn(other)?.how === "getter",
);
const unconventionalConsumers = siblingCounter(
  (other) => habitOf(other) === "consume" && !/^(get|into)_/.test(other.fact.name),
);

/** The body as it stands needs the value, or ignores it. It takes a caller that pays, or more signs, to speak. */
function onNeedlessMove(method: Method, owner: Owner, def: TypeDef): Advice | undefined {
  const move = needlessMoveIn(method);
  const cost = costSite(method);
  if (!cost && !(move?.how === "getter" && promisesALook(method, def))) {
    return undefined;
  }
  const takes = `${qualifiedName(owner, method)} takes \`self\` by value`;
  const pays = "so callers must give up the whole value, or clone it";
  if (!move) {
    return {
      cost,
      decision: "never-used",
      message: `${takes} but never uses it, ${pays}`,
      help: "take `&self`",
    };
  }
  const part = code(move.part);
  const [purpose, help] = {
    getter: [
      "return",
      `take \`&self\` and return a reference, or name it ${code(`into_${method.fact.name.replace(/^get_/, "")}`)}`,
    ],
    walk: ["iterate over", `take \`&self\`, and iterate with \`.iter()\``],
    cast: ["cast", "derive `Copy` for the enum that is cast, and take `&self`"],
  }[move.how] as [string, string];
  return {
    cost,
    decision: `moves-for-${move.how}`,
    message: `${takes} to ${purpose} ${part}, ${pays}`,
    help,
  };
}

/** For a getter that moves its field out: another does too, or it is named `get_*` among methods that borrow. */
function promisesALook(method: Method, def: TypeDef): boolean {
  const { borrow, chain } = siblingsOf(method);
  if (fieldsOf(def).length < 2 || (roleOf(def) === "builder" && consumingGetters(method, true) <= chain)) {
    return false;
  }
  return (
    movingGetters(method, true) > 0 ||
    (method.fact.name.startsWith("get_") && borrow > unconventionalConsumers(method, true))
  );
}

function costSite(method: Method): Diagnosis["cost"] {
  const { module, span } = payingCaller(method)?.use ?? {};
  return module && span && { module, span, label: "a caller clones the value to make this call" };
}

function onWrites(method: Method, owner: Owner): Advice {
  const name = qualifiedName(owner, method);
  if (losesItsWrites(method, owner)) {
    return {
      decision: "lost-write",
      message: `${name} takes \`self\` by value, changes it and drops it, so the change is lost`,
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
  const excuse = whyLikelyMeant(method, owner) ?? whyValueEnds(method, def);
  const need =
    hasUnsafeCode(method) || sharedWritesOf(method) !== "none" ? "needs only a borrow" : "only reads it";
  const common = {
    excuse,
    help: "take `&self`",
    cost: costSite(method),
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
      message: `${name} went from ${receiverText(released.fact.receiver?.kind)} to \`self\` but ${need}, so its callers break for nothing; ${versionForced(news)}`,
    };
  }
  return {
    ...common,
    decision: "only-reads",
    message: `${name} takes \`self\` by value but ${need}, so ${costOf(method)}`,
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
