// Turns a macro call in a body into the expressions that it runs, so that they can be walked like any other code.
// The crate's own macros are expanded, and well-known ones are read by their rules. Any other is a doubt.

import { expandCall, isOwnMacro } from "../load/expand-call.js";
import type { Module } from "../load/module.js";
import type { SyntaxNode } from "../syntax/node.js";
import { mentionsSelf } from "./body-tokens.js";
import { type ArgumentRole, knownMacroArguments } from "./known-macros.js";
import { type MacroCall, matchesArguments, parseMacroArgument, parseStatements } from "./parse.js";

/** Only the parts that use `self`. */
export type MacroParts =
  | { kind: "arguments"; parts: { node: SyntaxNode; role: ArgumentRole }[] }
  | { kind: "match"; value: SyntaxNode; arm: SyntaxNode }
  /** One block for each definition that a `cfg` may choose. Their offsets are not those of the file. */
  | { kind: "expansion"; blocks: SyntaxNode[] }
  | { kind: "unknown" };

/** `at` is where the call is written in the module's file. */
export function macroParts(call: MacroCall, module: Module, at: number): MacroParts {
  const expansions = expandCall(module, { path: call.path, input: call.input, at });
  if (expansions) {
    const blocks = expansions.flatMap(({ text }) => parseStatements(text, 0) ?? []);
    return blocks.length === expansions.length ? { kind: "expansion", blocks } : { kind: "unknown" };
  }
  if (isOwnMacro(module, { path: call.path, at })) {
    return { kind: "unknown" };
  }
  const halves = call.name === "matches" ? matchesArguments(call) : undefined;
  if (halves) {
    return { kind: "match", ...halves };
  }
  const withSelf = knownMacroArguments(call)?.filter(({ start, end }) =>
    mentionsSelf(call.input.slice(start, end)),
  );
  const parts = withSelf?.flatMap((argument) => {
    const node = parseMacroArgument(call, argument);
    return node ? [{ node, role: argument.role }] : [];
  });
  return parts?.length && parts.length === withSelf?.length
    ? { kind: "arguments", parts }
    : { kind: "unknown" };
}
