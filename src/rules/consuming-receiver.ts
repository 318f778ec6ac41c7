import { mayBeCapturedByCall } from "../rust/body/callers.js";
import { hasUnsafeCode, leadText, mentionsSelf, bodyText, bodyTokens } from "../rust/body/body-tokens.js";
import { selfUsesOf, type SelfUse, type SelfUses } from "../rust/body/self-uses.js";
import { selfIsCopy } from "../rust/model/copy.js";
import { isExportedMethod } from "../rust/model/exports.js";
import { dropSensitivePart } from "../rust/model/type-parts.js";
import { methodScope, type Method } from "../rust/model/impls.js";
import type { Owner } from "../rust/model/owner.js";
import { mayElideOutputLifetime, returnsOwnType, returnsUnit } from "../rust/model/signatures.js";
import { containsWord } from "../rust/tokens.js";
import { partsOf } from "../rust/type-refs.js";
import { code, type Diagnosis, type History, type Rule } from "./rule.js";
import {
  hasCfgTwin,
  methodsTaking,
  qualifiedName,
  receiverSite,
  receiverText,
  type MethodWithReceiver,
} from "./support/methods.js";
import { callerObstacle } from "./support/receiver-fix.js";
import { earlierVersions } from "./support/history.js";

export const consumingReceiver: Rule = {
  id: "consuming-receiver",
  summary: "A method takes `self` by value but could borrow it",
  defaultLevel: "warning",
  cause: "receiver",
  clippyLints: [{ name: "wrong_self_convention", about: /^(as|is|to|from)_/ }],
  check(owner, history) {
    return methodsTaking(owner, "value").flatMap((method) => {
      if (isMeantToConsume(owner, method) || !losesTheValue(owner, method) || hasCfgTwin(owner, method)) {
        return [];
      }
      const body = selfUsesOf(method);
      if (!body || !couldBorrow(method, body) || isWrittenForAValue(owner, method, body)) {
        return [];
      }
      const common = {
        method,
        at: receiverSite(method),
      };
      return [{ ...common, ...diagnose(owner, method, body, history) }];
    });
  },
};

/** On a type that is `Copy` for some arguments, `self` is idiomatic unless its other methods show that they borrow. */
function losesTheValue(owner: Owner, method: Method): boolean {
  const answer = selfIsCopy(method);
  const borrowers = owner.methods.filter(({ fact }) => fact.receiver?.kind === "ref");
  return answer === "no" || (answer === "for-some-arguments" && borrowers.length >= 2);
}

function couldBorrow(method: Method, { uses }: SelfUses): boolean {
  // Only the owner of a `&'a mut T` can lend the `T` for all of `'a`.
  const signature = method.module.file.slice({ start: method.fact.start, end: method.fact.body?.start ?? 0 });
  const mayLendForLong = method.impl.fact.generics.params.some(
    ({ kind, name }) => kind === "lifetime" && containsWord(signature, name.slice(1)),
  );
  const needsOwnership = ({ kind, lent, place }: SelfUse): boolean =>
    kind === "move" ||
    kind === "unknown" ||
    (mayLendForLong &&
      lent &&
      (place.reach === "exclusive" || (place.type.kind === "ref" && place.type.mutable)));
  return uses.length > 0 && !uses.some(needsOwnership);
}

/** As `Result::ok` does. */
const UNWRAPS_A_VARIANT = /\((\w+)\)\s*(=>|=\s*self\s*\{)\s*(Some|Ok)\(\1\)/;

/**
 * A body that needs `*self` to work on a reference is no slip of the pen. That is worth a comment only on exported
 * API, and not on a type whose other methods take it apart too.
 */
function isWrittenForAValue(owner: Owner, method: Method, { editsToBorrow }: SelfUses): boolean {
  if (!editsToBorrow.some(({ text }) => text === "*")) {
    return false;
  }
  const consumes = (other: Method): boolean =>
    TERMINAL_VERB.test(other.fact.name) ||
    UNWRAPS_A_VARIANT.test(bodyText(other)) ||
    (selfUsesOf(other)?.uses.some(({ kind }) => kind === "move") ?? false);
  return !isExportedMethod(method) || methodsTaking(owner, "value").filter(consumes).length >= 2;
}

const TERMINAL_VERB =
  /^(try_)?(into|build|finish|finali[sz]e|close|commit|rollback|abort|cancel|send|submit|destroy|dispose|discard|remove|delete|consume|run|exec(ute)?|spawn|launch|serve|end|done|complete|shutdown|stop|terminate|kill|release|free|drop|forget|leak|unwrap|expect|join|wait|detach|disconnect|unlock|emit|exit)(_|$)/;
const SAYS_IT_CONSUMES =
  /\bconsum(e[sd]?|ing)\b|\b(takes?|taking|transfers?) (the )?ownership\b|\bby[ -]value\b/i;

function isMeantToConsume(owner: Owner, method: Method): boolean {
  return (
    hasTerminalName(owner, method) ||
    SAYS_IT_CONSUMES.test(leadText(method)) ||
    !mentionsSelf(bodyText(method)) ||
    hasUnsafeCode(method) ||
    returnsOwnType(method, owner)
  );
}

/** On a type whose `build` borrows, `build_with` is not where the value ends either. */
function hasTerminalName(owner: Owner, method: Method): boolean {
  const verbOf = ({ fact }: Method): string | undefined => TERMINAL_VERB.exec(fact.name)?.[2];
  const verb = verbOf(method);
  const borrows = (other: Method): boolean => other.fact.receiver?.kind === "ref" && verbOf(other) === verb;
  const isBare = method.fact.name === verb || verb === "into";
  return verb !== undefined && (isBare || !(isNounGetter(method) || owner.methods.some(borrows)));
}

/** In `commit_id` and `exit_code` the verb is a noun. */
function isNounGetter(method: Method): boolean {
  const { name, params } = method.fact;
  if (name.startsWith("try_") || params.length) {
    return false;
  }
  return /^\{ self( \. \w+)+( \. len \( \))? \}$/.test(
    bodyTokens(method)
      .map(({ text }) => text)
      .join(" "),
  );
}

type Verdict = Pick<Diagnosis, "level" | "message" | "help" | "fix">;

function diagnose(owner: Owner, method: MethodWithReceiver, body: SelfUses, history?: History): Verdict {
  const name = qualifiedName(owner, method);
  const writes = body.uses.some(({ kind }) => kind === "write");
  const handle = dropSensitivePart(methodScope(method).self);
  if (handle) {
    return {
      level: "note",
      message: `${name} takes \`self\` by value though a borrow would do, so each call drops the ${code(handle)}`,
      help: `if that early drop is not the point, take ${receiverText(writes ? "mut" : "ref")}`,
    };
  }
  if (writes && losesItsWrites(owner, method)) {
    return {
      level: "warning",
      message: `${name} changes a \`self\` that it takes by value and then drops, so the change is lost and the caller loses the value too`,
      help: "take `&mut self`, or return `self`",
    };
  }
  if (writes) {
    return {
      level: "note",
      message: `${name} takes \`self\` by value but needs only a mutable borrow, so callers give up the value to call it`,
      help: "take `&mut self`, unless the value must not be used afterwards",
    };
  }

  const released = earlierVersions(method, history?.before()).find(
    (old) =>
      (old.fact.receiver?.kind === "ref" || old.fact.receiver?.kind === "mut") && isExportedMethod(old),
  );
  const breaksCallers = released && isExportedMethod(method);
  const obstacle = signatureObstacle(method) ?? callerObstacle(owner, method) ?? captureObstacle(method);
  const problem = breaksCallers
    ? `${name} went from ${receiverText(released.fact.receiver?.kind)} to \`self\` but only reads it, so callers of this exported method break for nothing`
    : `${name} takes \`self\` by value but only reads it, so callers must give up the value, or clone it, to call it`;
  const { start, end } = method.fact.receiver;
  return {
    level: breaksCallers ? "error" : "warning",
    message: obstacle ? `${problem}; there is no automatic fix, as ${obstacle}` : problem,
    help: "take `&self`",
    fix: obstacle
      ? undefined
      : {
          description: "Take `&self`",
          module: method.module,
          edits: [{ start, end, text: "&self" }, ...body.editsToBorrow],
        },
  };
}

function signatureObstacle(method: Method): string | undefined {
  const { isAsync, output, outputSpan } = method.fact;
  if (isAsync) {
    return "the future would then borrow `self`";
  }
  if (mayElideOutputLifetime(method)) {
    return "the elided lifetime of its result would then be that of `self`";
  }
  const isOpaque = output && partsOf(output).some(({ kind }) => kind === "impl");
  const listsCaptures = outputSpan && /\buse\s*</.test(method.module.file.slice(outputSpan));
  if (isOpaque && !listsCaptures && method.module.crate.edition >= 2024) {
    return "its `impl Trait` would then borrow `self`";
  }
  return undefined;
}

function captureObstacle(method: Method): string | undefined {
  return mayBeCapturedByCall(method) ? "a closure that calls it may then need `move`" : undefined;
}

const PLAIN_DATA = /^(vec::Vec|string::String|option::Option|slice|path::PathBuf|collections::\w+)$/;

/** Every write only changes memory that `self` owns, and nothing looks at it afterwards. */
function losesItsWrites(owner: Owner, method: Method, callers: readonly Method[] = []): boolean {
  const uses = selfUsesOf(method)?.uses ?? [];
  const isLost = ({ kind, statement, place }: SelfUse): boolean => {
    if (kind !== "write" || !statement || (place.reach !== "owned" && place.reach !== "element")) {
      return false;
    }
    if (statement.method === undefined || (place.type.kind === "std" && PLAIN_DATA.test(place.type.path))) {
      return true;
    }
    const isOwn = place.type.kind === "adt" && place.type.def === owner.def;
    const [callee, ...others] = isOwn
      ? owner.methods.filter(({ fact }) => fact.name === statement.method)
      : [];
    return (
      !!callee &&
      !others.length &&
      !callers.includes(callee) &&
      losesItsWrites(owner, callee, [...callers, method])
    );
  };
  const writes = uses
    .filter(({ kind }) => kind !== "read")
    .map((use) => (isLost(use) ? use.statement : undefined));
  const firstEnd = Math.min(...writes.map((statement) => statement?.end ?? 0));
  const isObserved = ({ kind, start }: SelfUse): boolean =>
    kind === "read" &&
    start >= firstEnd &&
    !writes.some((statement) => statement && statement.start <= start && start < statement.end);
  return (
    returnsUnit(method) &&
    !hasUnsafeCode(method) &&
    writes.length > 0 &&
    !writes.includes(undefined) &&
    !uses.some(isObserved)
  );
}
