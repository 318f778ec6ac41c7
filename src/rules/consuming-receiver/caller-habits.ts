// What a method's callers do with the value before the call, and with the result after it. A caller that clones pays for
// a needless `self`; one that makes the value for this call does not; one that spawns the future needs it as it is.

import { memoize } from "../../memo.js";
import {
  type Call,
  callAt,
  type Expression,
  sourceOf,
  withSuffixes,
} from "../../rust/body/callers/expression.js";
import { hasUniqueName, identify, surroundingsOf } from "../../rust/body/callers/identify.js";
import { macrosAround, occurrencesOf, type Use, usesOf } from "../../rust/body/callers/uses.js";
import { variableDeclaration } from "../../rust/body/callers/variables.js";
import { endsIteration } from "../../rust/body/closures.js";
import { methodCall } from "../../rust/body/parse.js";
import { type Method, subjectOf } from "../../rust/types/impls.js";
import { signatureUses } from "../../rust/types/signature-uses.js";

export interface Caller {
  use: Use;
  /** By the receiver's type, or because nothing else has the name. Otherwise the call may be a namesake's. */
  isIdentified: boolean;
  /** `clone`: a copy of a value that it keeps. `temporary`: made in the same expression. `owned`: its own, to be done with. */
  value: "clone" | "temporary" | "owned";
  /** `showcase`: a doc example, or a program's `main`, where values are named to be shown and not for a need. */
  context: "code" | "test" | "showcase";
}

/** Enough to tell a habit, and few enough that a common name does not have half the workspace parsed. */
const MOST_CALLS_EXAMINED = 150;

/** The calls that are not known to be a namesake's, in the files that have something to do with the type. */
export const callersOf = memoize((method: Method): Caller[] => {
  const def = subjectOf(method.impl);
  const producers = def
    ? signatureUses(def).flatMap(({ role, fn }) => (role === "result" && fn ? fn.name : []))
    : [];
  const hints = [def?.fact.name ?? "", ...new Set(producers.filter((name) => name.includes("_")))];
  const isUnique = hasUniqueName(method);
  const files = occurrencesOf(method).files.filter(
    ({ file }) => isUnique || hints.some((hint) => file.text.includes(hint)),
  );
  const callers: Caller[] = [];
  let examined = 0;
  for (const use of usesOf(method, files)) {
    if (use.kind === "call" && ++examined > MOST_CALLS_EXAMINED) {
      break;
    }
    const call = callAt(use);
    const target = call ? identify(use, method) : "namesake";
    if (call && target !== "namesake") {
      const isOnProduct = hints.includes(methodCall(sourceOf(call.receiver).node)?.name ?? "");
      const isIdentified = target === "this-method" || isUnique || isOnProduct;
      callers.push({ use, isIdentified, value: valueOf(call.receiver), context: contextOf(use, method) });
    }
  }
  return callers;
});

function isClone(expression: Expression | undefined): boolean {
  return !!expression && /^(clone|cloned|to_owned)$/.test(methodCall(sourceOf(expression).node)?.name ?? "");
}

function valueOf(receiver: Expression): Caller["value"] {
  const source = sourceOf(receiver);
  const { type, text } = source.node;
  if (type !== "identifier") {
    if (isClone(source)) {
      return "clone";
    }
    return /^(self|field_expression|unary_expression)$/.test(type) ? "owned" : "temporary";
  }
  // `let copy = kept.clone(); copy.f()` pays too, unless the copy has another use.
  const { value, scope, statement } = variableDeclaration(source) ?? {};
  const between = scope?.node.text.slice(
    (statement?.end ?? 0) - scope.node.start,
    source.node.start - scope.node.start,
  );
  return isClone(value) && !between?.includes(text) ? "clone" : "owned";
}

function contextOf(use: Use, method: Method): Caller["context"] {
  const surroundings = surroundingsOf(use);
  if (use.code.example) {
    return "showcase";
  }
  if (surroundings?.isTest) {
    return "test";
  }
  return surroundings?.fn?.name === "main" && method.module.crate.kind !== "lib" ? "showcase" : "code";
}

/** A `compile_fail` example calls it: the docs promise that the value is gone afterwards. */
export function isShownToConsume(method: Method): boolean {
  const files = occurrencesOf(method).files.filter(
    ({ file }) => file === method.module.file && file.text.includes("compile_fail"),
  );
  return [...usesOf(method, files)].some(({ code }) => code.example?.mustFail);
}

/**
 * For a method whose result would borrow `self`: whether some caller may keep that result beyond the expression, by
 * spawning, boxing, storing or returning it.
 */
export function mayKeepResult(method: Method): boolean {
  for (const use of usesOf(method)) {
    if (use.kind !== "macro-input" && !endsInPlace(use, method) && identify(use, method) !== "namesake") {
      return true;
    }
  }
  return false;
}

const AWAITING_MACRO = /^(join|try_join|select|select_biased)$/;

function endsInPlace(use: Use, method: Method): boolean {
  const { code, index } = use;
  const afterCall = code.partnerOf(index + 1) + 1;
  if (code.at(index + 1) === "(" && code.at(afterCall) === "." && code.at(afterCall + 1) === "await") {
    return true;
  }
  const call = callAt(use);
  const isAwaitedByMacro =
    AWAITING_MACRO.test(macrosAround(use)[0] ?? "") && call?.parent?.node.type !== "arguments";
  return (
    isAwaitedByMacro || (!!call && (isDrivenByCallee(call) || (!method.fact.isAsync && isIterated(call))))
  );
}

/** `block_on(x.f())`, or `timeout(limit, x.f()).await`. */
function isDrivenByCallee({ parent }: Call): boolean {
  const outer = parent?.node.type === "arguments" ? parent.parent : undefined;
  const callee = outer?.node.child("function");
  const name = (callee?.child("name") ?? callee?.child("field") ?? callee)?.text ?? "";
  return name === "block_on" || (name === "timeout" && outer?.parent?.node.type === "await_expression");
}

/** A `for` loop, or a chain of adapters that ends in a result. */
function isIterated(expression: Expression): boolean {
  const { parent } = withSuffixes(expression);
  if (parent?.node.type === "for_expression") {
    return true;
  }
  const callee = parent?.parent?.node.type === "generic_function" ? parent.parent : parent;
  const next = parent?.node.type === "field_expression" ? callee?.parent : undefined;
  const name = next && methodCall(next.node)?.name;
  return !!next && name !== undefined && (endsIteration(name) || isIterated(next));
}
