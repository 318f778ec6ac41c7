// Bodies that do move `self` or a part of it, but only to look at it. A borrow would not compile as they stand, and
// one more edit would make it do so.

import { memoize } from "../../memo.js";
import {
  bodyAround,
  bodyOf,
  calledName,
  calleeOf,
  callOn,
  containsOffset,
  type Expression,
  isChainEnded,
  isCopy,
  isStd,
  type Method,
  type Node,
  type NodeOf,
  nodesOfKind,
  outputType,
  selfUsesOf,
  typeOf,
} from "../../rust/index.js";
import { returnedField } from "./borrowability.js";

/** `part` is a field's name, or `self`. */
export interface NeedlessMove {
  how: "getter" | "walk" | "cast";
  part: string;
}

export const needlessMoveIn = memoize((method: Method): NeedlessMove | undefined => {
  const { name, params } = method.fact;
  const uses = selfUsesOf(method)?.uses ?? [];
  const moves = uses.filter(({ kind }) => kind === "move");
  if (!moves.length || uses.some(({ kind }) => kind === "write" || kind === "unknown")) {
    return undefined;
  }
  const field = params.length ? undefined : returnedField(method);
  if (field !== undefined) {
    return name.startsWith("get_") || stemOf(name) === stemOf(field)
      ? { how: "getter", part: field }
      : undefined;
  }
  const nodes = nodesOfKind(bodyOf(method), "field", "local");
  const [first, ...others] = moves.map(({ start, end }) => {
    const node = nodes.find((it) => it.start === start && it.end === end);
    return node && looksAt(node, method);
  });
  return others.every(Boolean) ? first : undefined;
});

/** Equal for `uploading_method` and `upload_method`. */
function stemOf(name: string): string {
  return name.replace(/(ing|ed|s)(?=_|$)/g, "");
}

function looksAt(node: NodeOf<"field" | "local">, method: Method): NeedlessMove | undefined {
  const { parent } = node;
  const part = node.kind === "field" ? node.name : "self";
  if (parent?.kind === "cast") {
    return typeOf(node).kind === "adt" ? { how: "cast", part } : undefined;
  }
  const walk = parent?.kind === "for" ? parent : chainFrom(node);
  const result = outputType(method);
  const keepsNothing =
    isCopy(result, []) === "yes" || (isStd(result, "string::String") && parent?.kind === "for");
  return walk && keepsNothing && isStd(typeOf(node)) && !handsOnAnElement(walk)
    ? { how: "walk", part }
    : undefined;
}

/** The whole of `part.into_iter()..`, if it ends in a result. */
function chainFrom(node: Node): Node | undefined {
  let last = callOn(node);
  if (calledName(last) !== "into_iter" || !last || !isChainEnded(last)) {
    return undefined;
  }
  for (let next = callOn(last); next; next = callOn(next)) {
    last = next;
  }
  return last;
}

/** A variable of the loop or of a closure in the chain is used by value, or such a closure is given by name. */
function handsOnAnElement(walk: Node): boolean {
  const isInside = ({ start }: Node): boolean => containsOffset(walk, start);
  const isElement = (node: NodeOf<"local">): boolean =>
    isInside(node.local.binding) && node.local.binding.parent?.kind !== "let";
  return nodesOfKind(bodyAround(walk), "local", "path", "opaque")
    .filter(isInside)
    .some((node) => {
      if (node.kind === "local") {
        return isElement(node) && isTaken(node);
      }
      return (
        node.kind === "opaque" ||
        (walk.kind !== "for" && !callOn(node) && node.parent?.kind === "method-call")
      );
    });
}

function isTaken(node: Expression): boolean {
  const { parent } = node;
  if (parent?.kind === "field") {
    return isTaken(parent);
  }
  if (parent?.kind === "method-call" && parent.receiver === node) {
    const receiver = calleeOf(parent)?.receiver;
    return receiver !== "ref" && isCopy(typeOf(node), []) !== "yes";
  }
  const isBorrowed =
    parent?.kind === "borrow" ||
    (parent?.kind === "argument" && parent.role !== "value") ||
    (parent?.kind === "binary" && /^[=!<>]=$|^[<>]$/.test(parent.operator));
  return !isBorrowed && isCopy(typeOf(node), []) !== "yes";
}
