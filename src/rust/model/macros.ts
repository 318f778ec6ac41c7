import type { OpaqueFact } from "../facts.js";
import { memoize } from "../memo.js";
import { closure } from "../collections.js";
import { containsWord, oneLine, tokenize } from "../tokens.js";
import type { Crate } from "./crate.js";
import type { Declared, Module } from "./module.js";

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

const definitionOf = memoize(({ fact, module }: Declared<OpaqueFact>) => {
  const tokens = tokenize(module.file.text, fact);
  const isCall = (at: number): boolean =>
    tokens[at + 1]?.text === "!" && /^[([{]$/.test(tokens[at + 2]?.text ?? "");
  const calls = tokens.filter(
    ({ kind, text }, at) => kind === "word" && isCall(at) && !/^(if|while|return|match)$/.test(text),
  );
  return { text: oneLine(module.file.text, fact), calls: calls.map(({ text }) => text) };
});

/** `undefined` for a macro of another crate. */
export function macroExpansion(crate: Crate, name: string): Expansion | undefined {
  const definitions = (macro: string): ReturnType<typeof definitionOf>[] =>
    crate.macrosNamed(macro).map(definitionOf);
  const isKnown = (macro: string): boolean =>
    definitions(macro).length > 0 || isStandardMacro(macro) || macro.startsWith("cfg_");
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

/**
 * Whether a call such as `define_id!(UnitId)` declares this name, by a macro of the crate all of whose
 * types derive `Copy`; or whether `bitflags!` declares it as `Copy`.
 */
export function declaresCopyType(module: Module, name: string): boolean {
  const namesItFirst = new RegExp(
    String.raw`^[\w:]+!\s*[([{](\s|//.*\n|#\[[^\]]*\]|pub\b|struct\b|enum\b)*${name}\b(?!\s*<)`,
    "u",
  );
  return module.items.opaque.some((call) => {
    const text = module.file.slice(call);
    if (call.kind !== "macro-call" || !containsWord(text, name)) {
      return false;
    }
    if (call.name === "bitflags") {
      return areFlagsCopy(module, oneLine(module.file.text, call), name);
    }
    if (!namesItFirst.test(text)) {
      return false;
    }
    const expansion = macroExpansion(module.crate, call.name)?.text ?? "";
    const declared = expansion.split(/\b(?:struct|enum|union)\s+(?=\$)/);
    const derivesCopy = (before: string): boolean => /#\[derive\([^)]*\bCopy\b[^;{}]*$/.test(before);
    return (
      declared.length > 1 &&
      declared.slice(0, -1).every(derivesCopy) &&
      declared.slice(1).every((after) => /^\$\w+\s*[({;]/.test(after))
    );
  });
}

/** Before version 2, `bitflags!` derived `Copy` by itself. */
function areFlagsCopy({ crate }: Module, call: string, name: string): boolean {
  const attributes = new RegExp(String.raw`([^{}]*)\bstruct ${name} ?:`, "u").exec(call)?.[1];
  const version = crate.pkg.manifest?.dependencies.find(
    (dependency) => dependency.name === "bitflags",
  )?.version;
  return (
    attributes !== undefined &&
    (/#\[derive\([^)]*\bCopy\b/.test(attributes) || /^[\^~=]?\s*1(\.|$)/.test(version ?? ""))
  );
}
