// Questions about a function body that its tokens answer. They cost far less than a parse, so rules ask them first.

import type { Declared } from "../load/module.js";
import type { FunctionFact } from "../syntax/facts.js";
import { type Token, tokenAt, tokenize } from "../syntax/tokens.js";

export function bodyText({ fact, module }: Declared<FunctionFact>): string {
  return fact.body ? module.file.slice(fact.body) : "";
}

export function bodyTokens({ fact, module }: Declared<FunctionFact>): Token[] {
  return fact.body ? tokenize(module.file.text, fact.body) : [];
}

/** As a value: not `self::path`, but `{self:?}` in a format string. */
export function mentionsSelf(code: string): boolean {
  if (!code.includes("self")) {
    return false;
  }
  // With no comment or string before it, the first `self.` settles the question without tokens.
  if (/^[^"/]*\bself\./.test(code)) {
    return true;
  }
  for (let token = tokenAt(code, 0); token; token = tokenAt(code, token.end)) {
    const { kind, text, end } = token;
    if (
      kind === "string" ? /\{\s*self\s*[:}]/.test(text) : text === "self" && tokenAt(code, end)?.text !== "::"
    ) {
      return true;
    }
  }
  return false;
}

const PLAIN_WRITE = /\bself(\.\w+)*\s*[-+*/|&^]?=[^=>]|&mut\s+self\b|\bref mut\b|\bwrite(ln)?!\(\s*self\b/;
const CALL_ON_SELF = /\bself((?:\s*\.\s*\w+)*?)\s*\.\s*(\w+)\s*\(/g;
const MUTATING_NAME = /^(push|pop|insert|remove|clear|extend|take|write|next|set)(_|$)|_mut$/;

/** A quick test that spares most `&mut self` methods a parse. A false match only costs a finding. */
export function seemsToWriteSelf(
  fn: Declared<FunctionFact>,
  isOwnMutator: (name: string) => boolean,
): boolean {
  const code = bodyText(fn).replace(/\/\/.*|\/\*[^]*?\*\//g, "");
  return (
    PLAIN_WRITE.test(code) ||
    [...code.matchAll(CALL_ON_SELF)].some(([, fields, name = ""]) =>
      fields ? MUTATING_NAME.test(name) : isOwnMutator(name),
    )
  );
}
