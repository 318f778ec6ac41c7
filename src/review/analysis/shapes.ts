// Tells whether two pieces of code are the same but for a refactor. A shape is the tokens of the code, without what a
// rename, a move or rustfmt changes: renamed names, the names of locals, module paths and trailing commas.

import { isCapitalised, type Token, tokenize } from "../../rust/syntax/tokens.js";
import type { PartChange } from "./difference.js";
import { typeNameOf } from "./parts.js";

const KEYWORDS = new Set(
  `as async await break const continue dyn else enum false fn for if impl in let loop match move mut pub ref return self
  static struct trait true type union unsafe where while bool char str u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128
  isize f32 f64`.split(/\s+/),
);
const RENAMED = "_";
const LOCAL = "$";

/** The names that the change gives to an item or takes from one, which are those that a rename can involve. */
export function renamedNames(changes: readonly PartChange[]): Set<string> {
  const balance = new Map<string, number>();
  for (const { kind, part } of changes) {
    const isNamed =
      part.kind === "import"
        ? part.name !== part.fact.path.at(-1)
        : part.kind !== "macro-call" && !/^\d/.test(part.name);
    if (isNamed && kind !== "edited" && part.kind !== "module") {
      const key = `${part.outer && typeNameOf(part)} ${part.name}`;
      balance.set(key, (balance.get(key) ?? 0) + (kind === "added" ? 1 : -1));
    }
  }
  return new Set(
    [...balance].flatMap(([key, surplus]) => (surplus ? key.slice(key.lastIndexOf(" ") + 1) : [])),
  );
}

/** `ownType` is the type that `Self` means in the code. */
export function shapeOf(code: string, renamed: ReadonlySet<string>, ownType = ""): string {
  const tokens = tokenize(code);
  const withoutRenamed = (word: string): string => (renamed.has(word) ? RENAMED : word);
  const shapeAt = ({ kind, text }: Token, at: number): string[] => {
    const [previous, next] = [tokens[at - 1]?.text, tokens[at + 1]?.text ?? ""];
    if (kind === "string") {
      return [text.replace(/\w+/g, withoutRenamed)];
    }
    if (kind !== "word") {
      const isPathSeparator = text === "::" && isModuleName(tokens[at - 1]) && next !== "<";
      return isPathSeparator || (text === "," && /^[)\]}>]?$/.test(next)) ? [] : [text];
    }
    if (next === "::" && isModuleName(tokens[at]) && tokens[at + 2]?.text !== "<") {
      return [];
    }
    if (text === ownType) {
      return ["Self"];
    }
    const isItem = isCapitalised(text) || previous === "." || previous === "fn" || /^([(!]|::)$/.test(next);
    return [KEYWORDS.has(text) || isItem ? withoutRenamed(text) : LOCAL];
  };
  // After a field is renamed, `Point { x }` is written `Point { across: x }`.
  return tokens.flatMap(shapeAt).join(" ").replaceAll(`${LOCAL} : ${LOCAL}`, LOCAL);
}

function isModuleName(token: Token | undefined): boolean {
  return token?.kind === "word" && !isCapitalised(token.text);
}

/** A move often needs another visibility, which says nothing about what the item is. */
export function withoutVisibility(code: string): string {
  return code.replace(/\bpub\b\s*(\([^)]*\))?/g, "");
}

/** The share of their entries that two lists have in common, from 0 to 1. */
export function similarity(a: readonly string[], b: readonly string[]): number {
  const counts = new Map<string, number>();
  for (const entry of a) {
    counts.set(entry, (counts.get(entry) ?? 0) + 1);
  }
  const common = b.filter((entry) => {
    const left = counts.get(entry) ?? 0;
    counts.set(entry, left - 1);
    return left > 0;
  });
  return a.length + b.length ? (2 * common.length) / (a.length + b.length) : 1;
}
