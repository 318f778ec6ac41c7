// Which closures are handed to the standard library's own adapters. Those run on the calling thread, and the closure is
// gone once the chain has given its result.

import { stdDef } from "../names/defs.js";
import { type Summary, summaryOf } from "../summaries/summary.js";
import { ancestorsOf, nodesIn } from "./tree/body.js";
import { calleesOf } from "./tree/calls.js";
import { calledName, callOn } from "./tree/names.js";
import type { Node, NodeOf } from "./tree/nodes.js";

const GIVES_RESULT =
  /^(collect|count|sum|product|for_each|any|all|find|fold|last|max|min|next|nth|position|to_string)$/;

const HAVE_ADAPTERS = [
  "iter::Iterator",
  "option::Option",
  "result::Result",
  "slice",
  "vec::Vec",
  "str",
  "bool",
];

/** A closure, or an `async` or `gen` block: code that runs later, with what it has captured. */
export type Deferred = NodeOf<"closure" | "block">;

/** Innermost first. */
export function closuresAround(node: Node): Deferred[] {
  return ancestorsOf(node).filter(
    (outer): outer is Deferred =>
      outer.kind === "closure" ||
      (outer.kind === "block" && (outer.modifier === "async" || outer.modifier === "gen")),
  );
}

/** Rayon's adapters have the same names as the standard ones, and run on other threads. */
export function runsOnThisThread(closure: Deferred): boolean {
  const call = closure.parent;
  if (closure.kind !== "closure" || call?.kind !== "method-call" || call.receiver === closure) {
    return false;
  }
  const isParallel = nodesIn(call.receiver).some((node) => /^(into_)?par_/.test(calledName(node)));
  const isAdapter = (path: string): boolean => hasFunction(summaryOf(stdDef(path)), call.name);
  return !isParallel && HAVE_ADAPTERS.some(isAdapter) && !calleesOf(call).some(({ source }) => source);
}

function hasFunction(summary: Summary | undefined, name: string): boolean {
  return (
    !!summary?.inherentFunctions(name).length || !!summary?.trait?.functions.some((fn) => fn.name === name)
  );
}

export function endsWithItsChain(closure: Deferred): boolean {
  return runsOnThisThread(closure) && isChainEnded(closure.parent as Node);
}

/** Whether this call, or one that is chained to it, gives the result of an iteration. */
export function isChainEnded(link: Node): boolean {
  const next = callOn(link);
  return (
    (link.kind === "method-call" && GIVES_RESULT.test(link.name)) ||
    (next?.kind === "method-call" && isChainEnded(next))
  );
}
