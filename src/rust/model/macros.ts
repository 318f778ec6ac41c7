import { closure } from "../memo.js";
import { containsWord } from "../tokens.js";
import type { Crate } from "./crate.js";
import type { Module } from "./module.js";

const STANDARD_MACROS = new Set(
  `assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne cfg column
  compile_error concat dbg env eprint eprintln file format format_args include_bytes include_str line matches
  module_path option_env panic print println stringify thread_local todo try unimplemented unreachable vec write
  writeln cfg_if lazy_static`.split(/\s+/),
);

function macrosCalledIn(text: string): string[] {
  return [...text.matchAll(/\b(\w+)!\s*[([{]/g)]
    .map(([, name = ""]) => name)
    .filter((name) => !/^(if|while|return|match)$/.test(name));
}

/** The text of a macro's definition and of those that it calls; `undefined` if one of them is not in the crate. */
export function macroExpansion(crate: Crate, name: string): string | undefined {
  const definitions = (macro: string): string[] =>
    crate.macrosNamed(macro).map(({ fact, module }) => module.file.slice(fact));
  const macros = closure([name], (macro) => definitions(macro).flatMap(macrosCalledIn));
  const isKnown = (macro: string): boolean =>
    definitions(macro).length > 0 || STANDARD_MACROS.has(macro) || macro.startsWith("cfg_");
  return macros.every(isKnown) ? macros.flatMap(definitions).join("\n") : undefined;
}

/**
 * Whether a call such as `define_id!(UnitId)` declares this name, by a macro of the crate all of whose
 * types derive `Copy`.
 */
export function declaresCopyType(module: Module, name: string): boolean {
  const namesItFirst = new RegExp(
    String.raw`^[\w:]+!\s*[([{](\s|//.*\n|#\[[^\]]*\]|pub\b|struct\b|enum\b)*${name}\b(?!\s*<)`,
    "u",
  );
  return module.items.opaque.some((call) => {
    const text = module.file.slice(call);
    if (call.kind !== "macro-call" || !containsWord(text, name) || !namesItFirst.test(text)) return false;
    const expansion = macroExpansion(module.crate, call.name) ?? "";
    const declared = expansion.split(/\b(?:struct|enum|union)\s+(?=\$)/);
    const derivesCopy = (before: string): boolean => /#\[derive\([^)]*\bCopy\b[^;{}]*$/.test(before);
    return (
      declared.length > 1 &&
      declared.slice(0, -1).every(derivesCopy) &&
      declared.slice(1).every((after) => /^\$\w+\s*[({;]/.test(after))
    );
  });
}
