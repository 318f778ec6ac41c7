// Whether one use of a method is of a form that is known to survive a change of its receiver. Each function allows
// the forms that it can show safe; for any other it names what stands in the way.

import { memoize } from "../../memo.js";
import {
  autoderef,
  type Body,
  bodyAround,
  calledName,
  closuresAround,
  type Deferred,
  dropsUnnoticed,
  type Expression,
  holderOf,
  isStd,
  isThreadSafe,
  listsEntry,
  type Method,
  methodScope,
  type NodeOf,
  type Package,
  pastesNames,
  placeOf,
  rootOf,
  subjectOf,
  type TypeFact,
  typeOf,
  type Use,
  withSuffixes,
} from "../../rust/index.js";

export type Hazard =
  "by-path" | "unreadable" | "captured" | "later-drop" | "needs-sync" | "custom-deref" | "packed";

export type MethodCall = NodeOf<"method-call">;

/** From `self` to `&self`. The caller then keeps the value, so it lives longer and closures borrow it. */
export function hazardOfBorrowing(call: MethodCall, method: Method): Hazard | undefined {
  const { self } = methodScope(method);
  // The value, or a borrow of it, would be held across an `.await`.
  if (lastAwaitIn(bodyAround(call)) > call.start && !isThreadSafe(self)) {
    return "needs-sync";
  }
  if (mayBePacked(call.receiver)) {
    return "packed";
  }
  if (capturingClosures(call).some(({ isMove }) => !isMove)) {
    return "captured";
  }
  // The original outlives a clone, so dropping that a little later ends nothing, unless it holds a borrow.
  const holdsBorrow = subjectOf(method.impl)?.fact.generics.params.length !== 0;
  const isSpareCopy = calledName(call.receiver) === "clone" && !holdsBorrow;
  const atCall = typeOf(call.receiver);
  const isUnnoticed = dropsUnnoticed(self) || (dropsUnnoticed(atCall) && atCall.kind === "adt");
  return isUnnoticed || isSpareCopy || dropsAtOnce(call) ? undefined : "later-drop";
}

/** From `&mut self` to `&self`. A closure then holds a shared borrow, which is `Send` for fewer types. */
export function hazardOfSharing(call: MethodCall): Hazard | undefined {
  if (capturingClosures(call).length > 0) {
    return "captured";
  }
  const steps = [...autoderef(placeOf(call.receiver))];
  const isThroughOwnPointer = steps.some(
    ({ reach, type }, at) =>
      (reach === "deref" && !isStd(type, "slice")) || (type.kind === "adt" && at < steps.length - 1),
  );
  return isThroughOwnPointer ? "custom-deref" : undefined;
}

/** For a use that is not a method call which we have read. */
export function hazardOfForm({ kind, macros, module }: Use, method: Method): Hazard | undefined {
  if (kind !== "macro-input") {
    return kind === "call" ? "unreadable" : "by-path";
  }
  // Another crate's macro is taken to call the method only where it is given the type too.
  const isGivenType = (): boolean => !!macros[0]?.words().has(subjectOf(method.impl)?.fact.name ?? "");
  const { crate } = module ?? method.module;
  return macros.some(({ name }) => pastesNames(name, crate) ?? isGivenType()) ? "unreadable" : undefined;
}

/** Where it ends, or -1. */
const lastAwaitIn = memoize(({ nodes }: Body): number =>
  nodes
    .filter((node) => node.kind === "await" || (node.kind === "opaque" && node.words.has("await")))
    .reduce((last, { end }) => Math.max(last, end), -1),
);

/** A field of a `#[repr(packed)]` struct can be moved, but not borrowed. */
function mayBePacked(place: Expression): boolean {
  if (place.kind !== "field") {
    return false;
  }
  const holder = holderOf(place);
  const isOwnPacked = holder.kind === "adt" && isPacked(holder.def.fact);
  const { pkg } = place.region.module.crate;
  return isOwnPacked || (holder.kind === "unknown" && hasPackedType(pkg)) || mayBePacked(place.base);
}

function isPacked(fact: TypeFact): boolean {
  return listsEntry(fact, "repr", "packed");
}

const hasPackedType = memoize((pkg: Package): boolean =>
  pkg
    .filesMentioning("packed")
    .flatMap((file) => pkg.crateOf(file)?.modulesIn(file) ?? [])
    .some(({ items }) => items.types.some(isPacked)),
);

/** Those that take the receiver from the code around them. */
function capturingClosures(call: MethodCall): Deferred[] {
  const local = rootOf(call.receiver)?.local;
  const outside = local ? closuresAround(local.binding) : [];
  return local ? closuresAround(call).filter((closure) => !outside.includes(closure)) : [];
}

/** The value would be dropped right after the call, with nothing running in between. */
function dropsAtOnce(call: MethodCall): boolean {
  const result = withSuffixes(call);
  const statement = result.parent?.kind === "statement" ? result.parent : undefined;
  if (!rootOf(call.receiver)) {
    // A temporary lives to the end of its statement.
    return !!statement || result.parent?.kind === "let";
  }
  const block = (statement ?? result).parent;
  if (call.receiver.kind !== "local" || block?.kind !== "block" || capturingClosures(call).length) {
    return false;
  }
  // A variable lives to the end of its block, and those declared after it are dropped first.
  const body = bodyAround(call);
  const closureParams = block.parent?.kind === "closure" ? block.parent.params : [];
  const declarers = [...(block === body.value ? body.params : closureParams), ...block.statements];
  const last = declarers.findLast(({ kind }) => kind === "let" || kind === "parameter");
  return last === call.receiver.local.binding.parent && block.children.at(-1) === (statement ?? result);
}
