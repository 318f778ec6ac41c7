// Whether a body takes from a channel or a stream through a shared borrow. It then changes nothing that the type
// system sees, and yet a second call would give nothing.

import { closure } from "../../collections.js";
import { inherentMethodsNamed, type Method, subjectOf } from "../types/impls.js";
import { typeName } from "../types/types.js";
import { isGuard, isSelfLocal, linksBefore, passesOn } from "./links.js";
import { bodyOf, nodesOfKind } from "./tree/body.js";
import { rootOf } from "./tree/names.js";
import type { Expression, Node, NodeOf } from "./tree/nodes.js";
import { innermost } from "./tree/places.js";
import { placeOf } from "./tree/typing.js";

const STREAM = /Receiver$|Stream$|Socket$|^(File|Stdin|PipeReader|ChildStd(out|err))$/;
const TAKES_NEXT = /^((try_|blocking_)?recv(_\w+)?|read_(to_\w+|exact|line|until))$/;

/** It takes from a channel or a stream that `self` holds what no later call can take again, also in a method that it calls. */
export function drainsAStream(method: Method): boolean {
  const def = subjectOf(method.impl);
  const helpersOf = (caller: Method): Method[] =>
    nodesOfKind(bodyOf(caller), "method-call").flatMap(({ receiver, name }) =>
      def && isSelfLocal(receiver) ? inherentMethodsNamed(def, name) : [],
    );
  return closure([method], helpersOf).some((fn) => bodyOf(fn)?.nodes.some(drains));
}

function drains(node: Node): boolean {
  const isStream = (value: Expression): boolean => STREAM.test(typeName(innermost(placeOf(value)).type));
  if (node.kind === "borrow") {
    return isSelfLocal(rootOf(node.operand)) && isStream(node.operand);
  }
  const start = node.kind === "method-call" ? linksBefore(node).at(-1) : undefined;
  if (node.kind !== "method-call" || !isSelfLocal(start)) {
    return false;
  }
  if (TAKES_NEXT.test(node.name) || (node.name === "read" && node.args.length > 0)) {
    return isStream(node.receiver) || node.name.includes("recv") || linksBefore(node).some(isGuard);
  }
  const isIterated = /^((try_)?iter|next|by_ref)$/.test(node.name);
  return isIterated && (isStream(node.receiver) || (!node.name.endsWith("iter") && isWhatAGuardHolds(node)));
}

/** The receiver is what a lock or a cell holds, and no copy or iterator made from that. */
function isWhatAGuardHolds(call: NodeOf<"method-call">): boolean {
  const made = linksBefore(call).find((link) => link.kind === "method-call" && !passesOn(link));
  return !!made && isGuard(made);
}
