// What the macros of the standard library and of a few common crates do with their arguments. Their input is split
// by tokens, as `tracing` and `json!` have a syntax of their own.

import type { Span } from "../syntax/facts.js";
import { closingIndex, depthChange, splitAtCommas, type Token, tokenize } from "../syntax/tokens.js";
import type { MacroCall } from "./parse.js";

/** `operand` is borrowed and compared. `sink` is the first argument of `write!`. */
export type ArgumentRole = "value" | "borrowed" | "operand" | "sink";

/** An expression in a macro's input. Its span counts from the start of that input. */
export interface MacroArgument extends Span {
  role: ArgumentRole;
}

type InputSplitter = (tokens: readonly Token[]) => MacroArgument[];

const SPLITTERS: [RegExp, InputSplitter][] = [
  [/^(format(_args)?|e?print(ln)?|panic|unreachable|todo|unimplemented)$/, formatting()],
  [/^write(ln)?$/, formatting("sink")],
  [/^((debug_)?assert|ensure)$/, formatting("value")],
  [/^(debug_)?assert_(eq|ne)$/, formatting("operand", "operand")],
  [/^(anyhow|bail|eyre|format_err)$/, formatting()],
  [/^(log|event|span|(trace|debug|info|warn|error)(_span)?)$/, logging],
  [/^json$/, json],
  [/^(vec|try|dbg|ready)$/, (tokens) => splitAt(tokens, ",", ";").flatMap((part) => argument(part, "value"))],
];

/** It runs its arguments where they stand, and declares nothing. */
export function isKnownMacro(name: string): boolean {
  return name === "matches" || SPLITTERS.some(([pattern]) => pattern.test(name));
}

/** `undefined` for any other macro. */
export function knownMacroArguments({ name, input }: MacroCall): MacroArgument[] | undefined {
  return SPLITTERS.find(([pattern]) => pattern.test(name))?.[1](tokenize(input));
}

function argument(tokens: readonly Token[], role: ArgumentRole): MacroArgument[] {
  const [first, last] = [tokens[0], tokens.at(-1)];
  return first && last ? [{ start: first.start, end: last.end, role }] : [];
}

function splitAt(tokens: readonly Token[], ...separators: string[]): Token[][] {
  return splitAtCommas(
    tokens.map((token) => (separators.includes(token.text) ? { ...token, text: "," } : token)),
  );
}

function isFormatString([first, second]: readonly Token[] = []): boolean {
  return first?.kind === "string" || (first?.text === "concat" && second?.text === "!");
}

/** The tokens after `name =`, `a.b =` or `name:? =`, if the argument starts so. */
function namedValue(tokens: readonly Token[]): readonly Token[] | undefined {
  const equals = tokens.findIndex(({ kind, text }) => kind === "punctuation" && !".:?%".includes(text));
  const isAssignment = equals > 0 && tokens[equals]?.text === "=" && tokens[equals + 1]?.text !== "=";
  return isAssignment ? tokens.slice(equals + 1) : undefined;
}

/** `leading` are the roles of the arguments before the format string. */
function formatting(...leading: ArgumentRole[]): InputSplitter {
  return (tokens) => {
    const parts = splitAtCommas(tokens);
    const role = isFormatString(parts[leading.length]) ? "borrowed" : "value";
    return parts.flatMap((part, index) =>
      argument((index > leading.length && namedValue(part)) || part, leading[index] ?? role),
    );
  };
}

/** `info!(target: "net", peer = %self.name, ?self.routes, "sent {}", self.count)`. */
function logging(tokens: readonly Token[]): MacroArgument[] {
  const parts = splitAt(tokens, ",", ";");
  // Other crates have an `error!` that takes one value and keeps it.
  const hasMessage = parts.some(isFormatString);
  return parts.flatMap((part) => {
    const isOption = part[1]?.text === ":" && /^(target|parent|name|logger)$/.test(part[0]?.text ?? "");
    if (isOption && !namedValue(part)) {
      return argument(part.slice(2), "value");
    }
    const value = namedValue(part) ?? part;
    const hasSigil = value[0]?.text === "%" || value[0]?.text === "?";
    return argument(
      value.slice(Number(hasSigil)),
      hasSigil || hasMessage || value !== part ? "borrowed" : "value",
    );
  });
}

/** Values are serialised through a reference. Keys are turned into strings, which takes them. */
function json(tokens: readonly Token[]): MacroArgument[] {
  const [first] = tokens;
  const isNested =
    !!first && first.text !== "(" && depthChange(first) > 0 && closingIndex(tokens, 0) === tokens.length - 1;
  if (!isNested) {
    return argument(tokens, "borrowed");
  }
  return splitAtCommas(tokens.slice(1, -1)).flatMap((entry) => {
    const colon = first.text === "{" ? entry.findIndex(({ text }) => text === ":") : -1;
    return [...argument(entry.slice(0, Math.max(0, colon)), "value"), ...json(entry.slice(colon + 1))];
  });
}
