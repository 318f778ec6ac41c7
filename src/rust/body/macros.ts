// What a macro may do to a method call, or to a method's name, that it is given. A macro of the crate is judged by the
// tokens of its definition, which covers every arm at once.

import type { Crate } from "../load/crate.js";
import { isStandardMacro, macroExpansion } from "../load/macros.js";
import { tokenize } from "../syntax/tokens.js";
import { isKnownMacro } from "./known-macros.js";

/** It neither captures its arguments in a closure nor builds new code from their tokens. */
export function expandsInPlace(macro: string, crate: Crate): boolean {
  if (!crate.macrosNamed(macro).length) {
    return isKnownMacro(macro);
  }
  const expansion = macroExpansion(crate, macro);
  return (
    !!expansion?.isWhole &&
    !tokenize(expansion.text).some(({ text }) =>
      /^(\||move|async|unsafe|stringify|let|match|for)$/.test(text),
    )
  );
}

/** It may put a name that it is given after `.` or `::`. `undefined` for a macro of another crate. */
export function pastesNames(macro: string, crate: Crate): boolean | undefined {
  if (
    macro === "macro_rules" ||
    (!crate.macrosNamed(macro).length && (isKnownMacro(macro) || isStandardMacro(macro)))
  ) {
    return false;
  }
  const text = macroExpansion(crate, macro)?.text;
  return text === undefined
    ? undefined
    : tokenize(text).some(
        (token, at, tokens) => /^(\.|::)$/.test(token.text) && tokens[at + 1]?.text === "$",
      );
}
