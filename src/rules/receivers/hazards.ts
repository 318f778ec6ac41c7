// Whether one use of a method is of a form that is known to survive a change of its receiver. Each function allows
// the forms that it can show safe; for any other it names what stands in the way.

import { expressionPlace } from "../../rust/body/callers/expression-types.js";
import {
  ancestorsOf,
  type Call,
  callAt,
  childOf,
  type Expression,
  variableOf,
  withSuffixes,
} from "../../rust/body/callers/expression.js";
import { surroundingsOf } from "../../rust/body/callers/identify.js";
import { macrosAround, type Use } from "../../rust/body/callers/uses.js";
import { variableDeclaration } from "../../rust/body/callers/variables.js";
import { takesOwnership } from "../../rust/body/closures.js";
import { expandsInPlace, pastesNames } from "../../rust/body/macros.js";
import { methodCall } from "../../rust/body/parse.js";
import { autoderef } from "../../rust/body/places.js";
import type { Crate } from "../../rust/load/crate.js";
import { type Method, methodScope, subjectOf } from "../../rust/types/impls.js";
import { dropsUnnoticed, isThreadSafe } from "../../rust/types/type-parts.js";
import { isStd } from "../../rust/types/types.js";

export type Hazard =
  "by-path" | "unreadable" | "captured" | "later-drop" | "needs-sync" | "custom-deref" | "packed";

/** From `self` to `&self`. The caller then keeps the value, so it lives longer and closures borrow it. */
export function hazardOfBorrowing(use: Use, method: Method): Hazard | undefined {
  if (use.kind !== "call" || !isReadAsWritten(use, method)) {
    return hazardOfForm(use, method);
  }
  const { self } = methodScope(method);
  // The value, or a borrow of it, would be held across an `.await`.
  if (tokensAfter(use).includes("await") && !isThreadSafe(self)) {
    return "needs-sync";
  }
  if (mayBePackedField(use)) {
    return "packed";
  }
  if (dropsUnnoticed(self) && !mayBeInClosure(use)) {
    return undefined;
  }
  const call = callAt(use);
  if (!call) {
    return "unreadable";
  }
  if (capturingClosures(call).some(({ node }) => !takesOwnership(node))) {
    return "captured";
  }
  // The original outlives a clone, so dropping that a little later ends nothing, unless it holds a borrow.
  const holdsBorrow = subjectOf(method.impl)?.fact.generics.params.length !== 0;
  const isSpareCopy = methodCall(call.receiver.node)?.name === "clone" && !holdsBorrow;
  const scope = surroundingsOf(use)?.scope;
  const atCall = scope ? expressionPlace(call.receiver, scope).type : self;
  return dropsUnnoticed(self) ||
    (dropsUnnoticed(atCall) && atCall.kind === "adt") ||
    isSpareCopy ||
    dropsAtOnce(call)
    ? undefined
    : "later-drop";
}

/** From `&mut self` to `&self`. A closure then holds a shared borrow, which is `Send` for fewer types. */
export function hazardOfSharing(use: Use, method: Method): Hazard | undefined {
  if (use.kind !== "call" || !isReadAsWritten(use, method)) {
    return hazardOfForm(use, method);
  }
  const call = callAt(use);
  if (!call) {
    return "unreadable";
  }
  if (capturingClosures(call).length > 0) {
    return "captured";
  }
  const scope = surroundingsOf(use)?.scope;
  const steps = scope ? [...autoderef(expressionPlace(call.receiver, scope), scope.module)] : [];
  const isThroughOwnPointer = steps.some(
    ({ reach, type }, at) =>
      (reach === "deref" && !isStd(type, "slice")) || (type.kind === "adt" && at < steps.length - 1),
  );
  return isThroughOwnPointer ? "custom-deref" : undefined;
}

function hazardOfForm(use: Use, method: Method): Hazard | undefined {
  if (use.kind === "macro-input") {
    // Another crate's macro is taken to call the method only where it is given the type too.
    const mayPaste = (macro: string): boolean =>
      pastesNames(macro, crateOf(use, method)) ?? isBesideTypeName(use, method);
    return macrosAround(use).some(mayPaste) ? "unreadable" : undefined;
  }
  return use.kind === "call" ? "unreadable" : "by-path";
}

/** No macro around it can put it in a closure, or anywhere else. */
function isReadAsWritten(use: Use, method: Method): boolean {
  return macrosAround(use).every((macro) => expandsInPlace(macro, crateOf(use, method)));
}

function crateOf({ pkg, code }: Use, method: Method): Crate {
  return pkg.crateOf(code.file) ?? method.module.crate;
}

function isBesideTypeName({ code, index }: Use, method: Method): boolean {
  const open = code.bracketsAround(index).find((bracket) => code.macroOpenedBy(bracket)) ?? index;
  return code.tokens
    .slice(open, code.partnerOf(open))
    .some(({ text }) => text === subjectOf(method.impl)?.fact.name);
}

/** Up to the end of its function. */
function tokensAfter({ code, index }: Use): string[] {
  return code.tokens.slice(index, code.functionAround(index)?.last).map(({ text }) => text);
}

/** A field of a `#[repr(packed)]` struct can be moved, but not borrowed. */
function mayBePackedField(use: Use): boolean {
  const isOnField = use.code.at(use.index - 3) === ".";
  if (
    !isOnField ||
    !use.pkg.filesMentioning("packed").some(({ text }) => /\brepr\(.*\bpacked\b/.test(text))
  ) {
    return false;
  }
  const [receiver, scope] = [callAt(use)?.receiver, surroundingsOf(use)?.scope];
  const holder =
    receiver && scope && expressionPlace(childOf(receiver, receiver.node.child("value")), scope).type;
  return (
    holder?.kind !== "adt" ||
    holder.def.fact.attributes.some(({ name, input }) => name === "repr" && input.includes("packed"))
  );
}

/** A quick test on tokens that spares most callers a parse. */
function mayBeInClosure({ code, index }: Use): boolean {
  const first = code.functionAround(index)?.first;
  return (
    first === undefined || code.tokens.slice(first, index).some(({ text }) => /^(\||async|gen)$/.test(text))
  );
}

/** Those that take the receiver from the code around them. */
function capturingClosures(call: Call): Expression[] {
  const variable = variableOf(call.receiver);
  const declaredIn = variable && variableDeclaration(variable)?.scope.node;
  const outward = ancestorsOf(call);
  const inside = outward.slice(
    0,
    Math.max(
      0,
      outward.findIndex(({ node }) => node === declaredIn),
    ),
  );
  // A doc example, or a macro, may declare the variable where we do not see it.
  const candidates = variable && !declaredIn ? outward : inside;
  return candidates.filter(({ node }) => /^(closure_expression|async_block|gen_block)$/.test(node.type));
}

/** The value would be dropped right after the call, with nothing running in between. */
function dropsAtOnce(call: Call): boolean {
  const result = withSuffixes(call);
  const { parent } = result;
  const isStatement = parent?.node.type === "expression_statement";
  const variable = variableOf(call.receiver);
  if (!variable) {
    // A temporary lives to the end of its statement.
    return isStatement || parent?.node.type === "let_declaration";
  }
  const { scope, statement } = variableDeclaration(variable) ?? {};
  const block = isStatement ? parent.parent : parent;
  if (variable !== call.receiver || !statement || block?.node.type !== "block") {
    return false;
  }
  // A variable lives to the end of its block, and those declared after it are dropped first.
  const last = block.node.children.at(-1);
  const isOwnBlock = scope?.node === block.node || scope?.node === block.parent?.node;
  const declarers = [...(block.parent?.node.child("parameters")?.children ?? []), ...block.node.children];
  const isDeclaredLast = !declarers.some(
    ({ type, start }) => /^(let_declaration|parameter)$/.test(type) && start > statement.start,
  );
  return (
    isOwnBlock &&
    isDeclaredLast &&
    last === (isStatement ? parent.node : result.node) &&
    !capturingClosures(call).length
  );
}
