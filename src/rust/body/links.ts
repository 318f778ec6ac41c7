// The chain that a call stands in: the fields, calls and variables that lead to its receiver, any guard among them, and
// whether its result is used.

import type { TypeRef } from "../syntax/facts.js";
import { callOn, declarationOfLocal, withSuffixes } from "./tree/names.js";
import type { Expression, Node } from "./tree/nodes.js";

/** Each is safe to call from several places at once, whatever the type. */
const GUARDS =
  /^((try_|blocking_)?lock(_\w+)?|(try_)?borrow_mut|(\w+_)?send|store|fetch_\w+|compare_exchange\w*|notify_\w+)$/;
const MOST_LINKS = 64;

/** A lock's `read` and `write` take no argument, and a register's `write` does. */
export function isGuard(node: Node): boolean {
  return (
    node.kind === "method-call" &&
    (GUARDS.test(node.name) || (/^(try_)?write$/.test(node.name) && !node.args.length))
  );
}

/** It only hands its receiver's value on. */
export function passesOn(node: Node): boolean {
  return node.kind === "method-call" && /^(unwrap|expect|ok|map_err)$/.test(node.name);
}

export function isSelfLocal(node: Node | undefined): boolean {
  return node?.kind === "local" && node.local.name === "self";
}

/** What the value is reached through, also by way of variables. The last is where it starts. */
export function linksBefore(node: Expression): Expression[] {
  const links: Expression[] = [];
  for (let link = sourceOf(node); link && links.length < MOST_LINKS; link = sourceOf(link)) {
    links.push(link);
  }
  return links;
}

function sourceOf(node: Expression): Expression | undefined {
  if (node.kind === "local") {
    const declaration = declarationOfLocal(node.local);
    const holder = declaration.kind === "arm" ? declaration.parent : declaration;
    const isBound =
      holder?.kind === "let" ||
      holder?.kind === "let-test" ||
      holder?.kind === "match" ||
      holder?.kind === "for";
    return isBound ? holder.value : undefined;
  }
  return /^(field|index|method-call|deref|borrow|try|await)$/.test(node.kind)
    ? (node.children[0] as Expression)
    : undefined;
}

/** It is called for what it does, and not for its result. */
export function isDiscarded(node: Node): boolean {
  const result = withSuffixes(node);
  const { parent } = result;
  const next = callOn(result);
  if (next) {
    return passesOn(next) && isDiscarded(next);
  }
  if (parent?.kind === "let") {
    return parent.pattern.kind === "wildcard";
  }
  if (!parent) {
    return givesNothing(node.region.code.fn?.output);
  }
  const isBranch = /^(if|match)$/.test(parent.kind) && parent.children[0] !== result;
  const isPassedUp = parent.kind === "block" || parent.kind === "arm" || isBranch;
  return /^(statement|loop|for)$/.test(parent.kind)
    ? parent.children.at(-1) === result
    : isPassedUp && isDiscarded(parent);
}

/** `()`, `!` or `Result<(), E>`. */
function givesNothing(output: TypeRef | undefined): boolean {
  const value = (output?.kind === "path" && output.args[0]) || output;
  return !value || value.kind === "never" || (value.kind === "tuple" && !value.args.length);
}
