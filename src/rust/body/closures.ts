// Which closures are handed to the standard library's own adapters. Those run on the calling thread, and the closure is
// gone once the chain has given its result.

import { std, stdMethod } from "../summaries/std.js";
import type { SyntaxNode } from "../syntax/node.js";
import { methodCall } from "./parse.js";

const GIVES_RESULT =
  /^(collect|count|sum|product|for_each|any|all|find|fold|last|max|min|next|nth|position|to_string)$/;
const TAKE_CLOSURES = ["option::Option", "result::Result", "slice", "vec::Vec", "str", "bool"];

export function endsIteration(method: string): boolean {
  return GIVES_RESULT.test(method);
}

/** The closures among the arguments of this call. Rayon's adapters have the same names, and run on other threads. */
export function adapterClosures(node: SyntaxNode): SyntaxNode[] {
  const call = methodCall(node);
  const closures =
    node.child("arguments")?.children.filter(({ type }) => type === "closure_expression") ?? [];
  if (!call || !closures.length || /\b(into_)?par_/.test(call.receiver.text)) {
    return [];
  }
  const isStandard =
    std().traits["iter::Iterator"]?.functions[call.name] ??
    TAKE_CLOSURES.find((type) => stdMethod(type, call.name));
  return isStandard ? closures : [];
}

/** The closures in a chain of adapters that this call brings to an end. */
export function finishedClosures(node: SyntaxNode): SyntaxNode[] {
  const closures: SyntaxNode[] = [];
  if (endsIteration(methodCall(node)?.name ?? "")) {
    for (let link: SyntaxNode | undefined = node; link; link = methodCall(link)?.receiver) {
      closures.push(...adapterClosures(link));
    }
  }
  return closures;
}

/** For a closure or an async block: whether it has `move`. */
export function takesOwnership({ text }: SyntaxNode): boolean {
  return /^((static|async|gen)\s+)*move\b/.test(text);
}
