// What the macros of the standard library and of a few common crates do with their arguments. Their input is split
// by tokens, as `tracing` and `json!` have a syntax of their own.

import type { ArgumentRole } from "./nodes.js";
import type { Span } from "../../syntax/facts.js";
import { closingIndex, depthChange, type Token, tokenize } from "../../syntax/tokens.js";

/** An expression in a macro's input. Its span counts from the start of that input. */
export interface KnownArgument extends Span {
  role: ArgumentRole;
  /** In `name = value`. */
  name?: string;
}

type InputSplitter = (tokens: readonly Token[]) => KnownArgument[];

const SPLITTERS: [RegExp, InputSplitter][] = [
  [/^(format(_args)?|e?print(ln)?|panic|unreachable|todo|unimplemented)$/, formatting()],
  [/^write(ln)?$/, formatting("sink")],
  [/^((debug_)?assert|ensure)$/, formatting("value")],
  [/^(debug_)?assert_(eq|ne)$/, formatting("operand", "operand")],
  [/^(anyhow|bail|eyre|format_err)$/, formatting()],
  [/^(log|event|span|(trace|debug|info|warn|error)(_span)?)$/, logging],
  [/^json$/, json],
  [/^(try|dbg|ready)$/, (tokens) => splitArguments(tokens).flatMap((part) => argument(part, "value"))],
];

/** `undefined` for any other macro. `vec!` and `matches!` are lowered as an array and a `match`. */
export function knownArguments(macro: string, input: string): KnownArgument[] | undefined {
  return SPLITTERS.find(([pattern]) => pattern.test(macro))?.[1](tokenize(input));
}

/** Splits at commas and semicolons, but not at those in brackets, in a turbofish or among a closure's parameters. */
export function splitArguments(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  let [depth, angles, inParameters] = [0, 0, false];
  for (const token of tokens) {
    const part = parts.at(-1) as Token[];
    const [text, previous = ""] = [token.text, part.at(-1)?.text];
    depth += depthChange(token);
    if (depth === 0) {
      angles += Number(text === "<" && (angles > 0 || previous === "::" || !previous));
      angles -= Number(text === ">" && angles > 0);
      inParameters = text === "|" ? !inParameters && /^(|move|=)$/.test(previous) : inParameters;
    }
    if ((text === "," || text === ";") && !depth && !angles && !inParameters) {
      parts.push([]);
    } else {
      part.push(token);
    }
  }
  return parts.filter((part) => part.length);
}

function argument(tokens: readonly Token[], role: ArgumentRole, name?: string): KnownArgument[] {
  const [first, last] = [tokens[0], tokens.at(-1)];
  return first && last ? [{ start: first.start, end: last.end, role, name }] : [];
}

function isFormatString([first, second]: readonly Token[] = []): boolean {
  return (first?.kind === "string" && !second) || (first?.text === "concat" && second?.text === "!");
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
    const parts = splitArguments(tokens);
    const hasFormat = isFormatString(parts[leading.length]);
    const roles: ArgumentRole[] = hasFormat ? [...leading, "format"] : leading;
    return parts.flatMap((part, index) => {
      const value = index > leading.length ? namedValue(part) : undefined;
      return argument(
        value ?? part,
        roles[index] ?? (hasFormat ? "borrowed" : "value"),
        value && part[0]?.text,
      );
    });
  };
}

/** `info!(target: "net", peer = %self.name, ?self.routes, "sent {}", self.count)`. */
function logging(tokens: readonly Token[]): KnownArgument[] {
  const parts = splitArguments(tokens);
  // Other crates have an `error!` that takes one value and keeps it.
  const message = parts.find(isFormatString);
  return parts.flatMap((part) => {
    const isOption = part[1]?.text === ":" && /^(target|parent|name|logger)$/.test(part[0]?.text ?? "");
    const named = namedValue(part);
    if (part === message || (isOption && !named)) {
      return part === message ? argument(part, "format") : argument(part.slice(2), "value");
    }
    const value = named ?? part;
    const hasSigil = value[0]?.text === "%" || value[0]?.text === "?";
    const role = hasSigil || message || named ? "borrowed" : "value";
    return argument(value.slice(Number(hasSigil)), role, named && part[0]?.text);
  });
}

/** Values are serialised through a reference. Keys are turned into strings, which takes them. */
function json(tokens: readonly Token[]): KnownArgument[] {
  const [first] = tokens;
  const isNested =
    !!first && first.text !== "(" && depthChange(first) > 0 && closingIndex(tokens, 0) === tokens.length - 1;
  if (!isNested) {
    return argument(tokens, "borrowed");
  }
  return splitArguments(tokens.slice(1, -1)).flatMap((entry) => {
    const colon = first.text === "{" ? entry.findIndex(({ text }) => text === ":") : -1;
    return [...argument(entry.slice(0, Math.max(0, colon)), "value"), ...json(entry.slice(colon + 1))];
  });
}
