import type { Crate } from "../model/crate.js";
import { macroExpansion } from "../model/macros.js";
import type { SyntaxNode } from "../syntax/tree.js";
import { containsWord } from "../tokens.js";
import { macroArguments, type MacroCall } from "./parse.js";

/** `sink` is the first argument of `write!`; `pasted` is put into a macro of the crate, which may do anything with it. */
export type ArgumentRole = "value" | "borrowed" | "sink" | "pasted";

/** The roles of the arguments before the format string. */
const FORMATTING: [RegExp, ArgumentRole[]][] = [
  [/^(format(_args)?|e?print(ln)?|panic|unreachable|todo|unimplemented)$/, []],
  [/^write(ln)?$/, ["sink"]],
  [/^(debug_)?assert$/, ["value"]],
  [/^(debug_)?assert_(eq|ne)$/, ["borrowed", "borrowed"]],
  // From `log`, `tracing`, `anyhow` and `eyre`, which hand these arguments to `format_args!`.
  [/^(trace|debug|info|warn|error|anyhow|bail|eyre|format_err)$/, []],
  [/^ensure$/, ["value"]],
];
const BY_VALUE = /^(vec|try|dbg|ready)$/;

/** What a macro does with each argument; `undefined` if we cannot tell. */
export function classifyArguments(call: MacroCall, crate: Crate): [SyntaxNode, ArgumentRole][] | undefined {
  const isLocal = (!call.crate || call.crate === "crate") && crate.macrosNamed(call.name).length > 0;
  const leading = FORMATTING.find(([pattern]) => pattern.test(call.name))?.[1];
  if (isLocal ? !isPlainMacro(crate, call.name) : !leading && !BY_VALUE.test(call.name)) {
    return undefined;
  }
  const args = macroArguments(call);
  if (isLocal || !leading) {
    return args?.map((arg) => [arg, isLocal ? "pasted" : "value"]);
  }
  const formats = /string_literal$|^macro_invocation$/.test(args?.[leading.length]?.type ?? "");
  return args?.map((arg, index) => {
    const value =
      (index > leading.length && arg.type === "assignment_expression" && arg.child("right")) || arg;
    return [value, leading[index] ?? (formats ? "borrowed" : "value")];
  });
}

/** It neither captures its arguments in a closure nor builds new code from their tokens. */
function isPlainMacro(crate: Crate, name: string): boolean {
  const expansion = macroExpansion(crate, name);
  return (
    !!expansion?.isWhole &&
    !["move", "async", "unsafe", "stringify"].some((word) => containsWord(expansion.text, word))
  );
}
