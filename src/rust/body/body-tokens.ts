// Questions about a function body that its tokens answer. They cost far less than a parse, so rules ask them first.

import type { Declared } from "../load/module.js";
import type { FunctionFact } from "../syntax/facts.js";
import { type Token, tokenize } from "../syntax/tokens.js";

export function bodyTokens({ fact, module }: Declared<FunctionFact>): Token[] {
  return fact.body ? tokenize(module.file.text, fact.body) : [];
}
