// Finds bodies that are copies of each other. It goes by tokens, as it is asked of most methods and few have a copy.

import type { Declared } from "../../load/declared.js";
import type { FunctionFact } from "../../syntax/facts.js";
import { tokenize } from "../../syntax/tokens.js";

/** Equal for bodies that differ at most in layout, comments and the names of their parameters. */
export function spellingOf({ fact: { body, params }, module }: Declared<FunctionFact>): string {
  const names = params.map(({ pattern }) => tokenize(pattern).at(-1)?.text);
  const texts = body ? tokenize(module.file.text, body).map(({ text }) => text) : [];
  return texts
    .flatMap((text, at) => {
      const [before, after = ""] = [texts[at - 1], texts[at + 1]];
      if (text === "," && ")]}".includes(after)) {
        return [];
      }
      const isField = before === "." || after === ":";
      return !isField && names.includes(text) ? `$${names.indexOf(text)}` : text;
    })
    .join(" ");
}
