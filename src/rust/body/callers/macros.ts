// What a macro may do with a method's name that it is given, where the call has no tree. A macro of the crate is judged
// by the tokens of its definition, which covers every arm at once.

import type { Crate } from "../../load/crate.js";
import { isStandardMacro, macroExpansion } from "../../load/macros.js";
import { tokenize } from "../../syntax/tokens.js";
import { knownArguments } from "../tree/known-macros.js";

/** It may put a name that it is given after `.` or `::`. `undefined` for a macro of another crate. */
export function pastesNames(macro: string, crate: Crate): boolean | undefined {
  const isHarmless = isStandardMacro(macro) || knownArguments(macro, "") !== undefined;
  if (macro === "macro_rules" || (isHarmless && !crate.macrosNamed(macro).length)) {
    return false;
  }
  const text = macroExpansion(crate, macro)?.text;
  return text === undefined
    ? undefined
    : tokenize(text).some(
        (token, at, tokens) => /^(\.|::)$/.test(token.text) && tokens[at + 1]?.text === "$",
      );
}
