// Reads the macro calls of the standard library by what they do, so that `format!("{x}")`, `format!("{}", x)` and
// `x.to_string()` give one term. Any other macro call is equal only to the same call.

import type { SyntaxNode } from "../../syntax/node.js";
import { tokenize } from "../../syntax/tokens.js";
import { macroArguments, type MacroCall, macroCallOf, matchesArguments } from "../parse.js";
import { arm, match } from "./control-flow.js";
import { call, DEFAULT, template } from "./expressions.js";
import { stringContents } from "./literals.js";
import { readArm } from "./read-patterns.js";
import type { BodyReader } from "./reader.js";
import { FALSE, type Term, term, TRUE, UNIT_VALUE, WILDCARD } from "./term.js";

/** They do not change what a caller gets. */
const DIAGNOSTIC = /^(debug_assert(_eq|_ne)?|trace|debug|info|warn|error)$/;
const NEVER_RETURNS = /^(panic|unreachable|todo|unimplemented)$/;

/** A statement that only logs, or checks in debug builds. */
export function isDiagnostic(statement: SyntaxNode): boolean {
  const node = statement.type === "expression_statement" ? statement.children[0] : statement;
  return node?.type === "macro_invocation" && DIAGNOSTIC.test(macroCallOf(node).name);
}

export function readMacro(node: SyntaxNode, reader: BodyReader): Term {
  const macro = macroCallOf(node);
  if (DIAGNOSTIC.test(macro.name)) {
    return UNIT_VALUE;
  }
  if (NEVER_RETURNS.test(macro.name)) {
    return term("other", "panic");
  }
  return readKnownMacro(macro, reader) ?? asTokens(macro, reader);
}

function readKnownMacro(macro: MacroCall, reader: BodyReader): Term | undefined {
  const { name } = macro;
  if (name === "matches") {
    const parts = matchesArguments(macro);
    const yes = parts && readArm(parts.arm, reader, TRUE);
    return parts && yes && match(reader.read(parts.value, reader), [yes, arm(WILDCARD, FALSE)]);
  }
  const args = macroArguments(macro);
  if (!args) {
    return undefined;
  }
  const read = (arg: SyntaxNode | undefined): Term => reader.read(arg, reader);
  const formatted = (from: number): Term | undefined => {
    const text = readFormat(args.slice(from), reader);
    return text && (name.endsWith("ln") ? template([text, term("text", "\n")]) : text);
  };
  switch (name) {
    case "format":
    case "format_args":
      return formatted(0);
    case "print":
    case "println":
    case "eprint":
    case "eprintln": {
      const text = formatted(0);
      return text && term("call", `${name.replace(/ln$/, "")}!`, [text]);
    }
    case "write":
    case "writeln": {
      const text = formatted(1);
      return text && call("write_str", [read(args[0]), text]);
    }
    case "assert":
      return term("call", "assert!", [read(args[0])]);
    case "assert_eq":
    case "assert_ne":
      return term("call", "assert!", [call(name.slice("assert_".length), args.slice(0, 2).map(read))]);
    case "vec":
      return args.length ? list(args, reader) : DEFAULT;
    default:
      // The arguments may be used in any way, so a difference in them proves nothing.
      return term("other", `${name}!`, args.map(read));
  }
}

/** The elements of an array, or `value; length`. */
export function list(elements: readonly SyntaxNode[], reader: BodyReader): Term {
  const parts = elements.map((element) => reader.read(element, reader));
  return term(elements.at(-1)?.field === "length" ? "other" : "build", "array", parts);
}

function readFormat([format, ...args]: readonly SyntaxNode[], reader: BodyReader): Term | undefined {
  if (!format) {
    return term("text");
  }
  const text = stringContents(format);
  if (text === undefined) {
    return undefined;
  }
  let position = 0;
  const argument = (name: string): Term => {
    if (!name || Number.isInteger(Number(name))) {
      return reader.read(args[name ? Number(name) : position++], reader);
    }
    const given = args.find(
      (arg) => arg.type === "assignment_expression" && arg.child("left")?.text === name,
    );
    return given ? reader.read(given.child("right"), reader) : (reader.names.get(name) ?? term("path", name));
  };
  const pieces = [...text.matchAll(/\{\{|\}\}|\{([^{}:]*)(?::([^{}]*))?\}|[^{}]+/g)];
  return template(
    pieces.map(([piece, name, style]) => {
      if (name === undefined) {
        return term("text", piece === "{{" || piece === "}}" ? piece.charAt(0) : piece);
      }
      return style ? term("call", `{:${style}}`, [argument(name.trim())]) : argument(name.trim());
    }),
  );
}

function asTokens({ name, input }: MacroCall, { names }: BodyReader): Term {
  const parts = tokenize(input).map(
    ({ kind, text }) => (kind === "word" && names.get(text)) || term("other", text),
  );
  return term("other", `${name}!`, parts);
}
