// What we know of a macro without expanding it: whether it is a standard one, and the text of its definitions.
// The text bounds what a call can do where its expansion failed.

import { closure } from "../../collections.js";
import { memoize } from "../../memo.js";
import { oneLine, tokenize } from "../syntax/tokens.js";
import type { Crate } from "./crate.js";
import type { DefinitionText } from "./macro-definitions.js";

const STANDARD_MACROS = new Set(
  `assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne cfg column
  compile_error concat dbg env eprint eprintln file format format_args include_bytes include_str line matches
  module_path option_env panic print println stringify thread_local todo try unimplemented unreachable vec write
  writeln cfg_if lazy_static`.split(/\s+/),
);

export function isStandardMacro(name: string): boolean {
  return STANDARD_MACROS.has(name);
}

export interface Expansion {
  /** The macro's definition and those of the macros that it calls, without comments. */
  text: string;
  /** It calls no macro of another crate. */
  isWhole: boolean;
}

const definitionOf = memoize(({ file, body }: DefinitionText) => {
  const tokens = tokenize(file.text, body);
  const isCall = (at: number): boolean =>
    tokens[at + 1]?.text === "!" && /^[([{]$/.test(tokens[at + 2]?.text ?? "");
  const calls = tokens.filter(
    ({ kind, text }, at) => kind === "word" && isCall(at) && !/^(if|while|return|match)$/.test(text),
  );
  return { text: oneLine(file.text, body), calls: calls.map(({ text }) => text) };
});

/** `undefined` for a macro of another crate. */
export function macroExpansion(crate: Crate, name: string): Expansion | undefined {
  const definitions = (macro: string): ReturnType<typeof definitionOf>[] =>
    crate.definitions.named(macro).map(definitionOf);
  const isKnown = (macro: string): boolean => definitions(macro).length > 0 || isStandardMacro(macro);
  if (!isKnown(name)) {
    return undefined;
  }
  const macros = closure([name], (macro) => definitions(macro).flatMap(({ calls }) => calls));
  return {
    text: macros
      .flatMap(definitions)
      .map(({ text }) => text)
      .join("\n"),
    isWhole: macros.every(isKnown),
  };
}
