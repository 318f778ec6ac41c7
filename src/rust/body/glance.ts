// Questions that are asked of nearly every function. Most bodies lack the word that each is about, and need no tree.

import type { Declared } from "../load/declared.js";
import { hasWord, offsetsOfToken } from "../load/word-search.js";
import type { FunctionFact } from "../syntax/facts.js";
import { depthChange, type Token, tokenAt } from "../syntax/tokens.js";
import { ancestorsOf, bodyOf, nodesOfKind } from "./tree/body.js";
import type { Local, Node } from "./tree/nodes.js";

type Fn = Declared<FunctionFact>;

function mayHave({ fact, module }: Fn, ...words: string[]): boolean {
  const text = fact.body ? module.file.slice(fact.body) : "";
  return words.some((word) => hasWord(text, word));
}

/** Also in a format string, or in the input of a macro that drops it. A body that does not parse may use it. */
export function usesSelf(fn: Fn): boolean {
  if (!mayHave(fn, "self")) {
    return false;
  }
  if (hasPlainSelf(fn)) {
    return true;
  }
  const body = bodyOf(fn);
  const isGiven = ({ locals }: { locals: Local[] }): boolean => locals.some((local) => local === body?.self);
  return !body || !!body.self?.uses.length || nodesOfKind(body, "opaque", "expansion").some(isGiven);
}

/** After these, `self` may be another function's, or a module. */
const STARTS_ITEM = new Set(["fn", "macro_rules", "use", "pub", "extern"]);

/** The tokens that run as they stand: up to the first such item, and without attributes and the input of macros. */
function* plainTokens({ fact: { body }, module: { file } }: Fn): Generator<string> {
  const after = (at = 0): Token | undefined => tokenAt(file.text, at, body?.end);
  let [previous, depth] = ["", 0];
  for (let token = after(body?.start); token && !STARTS_ITEM.has(token.text); token = after(token.end)) {
    if (depth > 0 || ((previous === "!" || previous === "#") && depthChange(token) > 0)) {
      depth += depthChange(token);
    } else {
      yield token.kind === "string" ? '""' : token.text;
    }
    previous = token.text;
  }
}

function hasPlainSelf(fn: Fn): boolean {
  let previous = "";
  for (const text of plainTokens(fn)) {
    if (previous === "self" && text !== "::") {
      return true;
    }
    previous = text;
  }
  return false;
}

/** It assigns to `self` or a field of it, or borrows one mutably. False says nothing: only the tree shows every write. */
export function plainlyWritesSelf(fn: Fn): boolean {
  return / self( \. \w+)* ([-+*/%|&^] )?= (?!=)| & mut self (?!::)/.test([...plainTokens(fn)].join(" "));
}

/** It is an `unsafe fn`, or has the keyword in its body, an inner item or a macro's input. */
export function hasUnsafeCode({ fact: { isUnsafe, body }, module }: Fn): boolean {
  return isUnsafe || (!!body && offsetsOfToken(module.file.slice(body), "unsafe").length > 0);
}

/** Its body is not written yet, or never returns. */
export function isStub(fn: Fn): boolean {
  const body = mayHave(fn, "todo", "unimplemented", "unreachable", "panic") ? bodyOf(fn) : undefined;
  const isUnconditional = (node: Node): boolean =>
    ancestorsOf(node).every((outer) => outer === body?.value || !/^(block|arm|struct)$/.test(outer.kind));
  const first = body?.value.children[0];
  return nodesOfKind(body, "macro", "opaque", "expansion").some((node) =>
    /^(unreachable|panic)$/.test(node.name)
      ? node.start === first?.start
      : /^(todo|unimplemented)$/.test(node.name) && isUnconditional(node),
  );
}

/** The doc comments and other comments above it. */
export function leadText({ fact, module }: Fn): string {
  return module.file.slice({ start: fact.leadStart, end: fact.start });
}
