// Tells the user what could not be parsed. The grammar is not rustc's, so its failure proves nothing about the code:
// only what no version of Rust accepts is called a syntax error, and the rest is "read only in part".

import { groupBy } from "../../collections.js";
import type { Span } from "./facts.js";
import { spanAfterPreamble } from "./preamble.js";
import { Nested } from "./spans.js";
import { CLOSING_BRACKET, depthChange, isUnterminated, type Token, tokenize } from "./tokens.js";

const MOST_NAMED_ITEMS = 5;
const LONGEST_NAME = 60;
const CONFLICT_MARKER = /<{7} /y;
/** Spaces and quotes that come with code pasted from a web page. The lexer takes them for parts of a word. */
const PASTED_CHARACTER = /[\u00a0\u2000-\u200b\u2018-\u201f\u202f\u3000\ufeff]/;
const NAMED_ITEM = /^(fn|struct|enum|union|trait|type|const|static|mod)$/;

/** `errors` are the parser's, in order; there is at least one. */
export function describeErrors(
  text: string,
  errors: readonly Span[],
  lineOf: (offset: number) => number,
): string {
  const tokens = tokenize(text, spanAfterPreamble(text));
  const certain = findCertainError(text, tokens);
  if (certain) {
    return `syntax error on line ${lineOf(certain.at)}: ${certain.cause}`;
  }
  // Brackets match here, so items nest. Each is named once, with its first error.
  const items = new Nested(namedItems(tokens), (item) => item);
  const byItem = groupBy(errors, (error) => items.innermostAt(error.start) ?? error);
  const described = [...byItem.groups()].map(([first]) => {
    const { start } = first as Span;
    const item = items.innermostAt(start);
    return item ? `\`${item.label}\` (line ${lineOf(start)})` : `line ${lineOf(start)}`;
  });
  const places = [...new Set(described)];
  const named = places.slice(0, MOST_NAMED_ITEMS);
  const rest = places.length > named.length ? ` and ${places.length - named.length} more` : "";
  return `read only in part: could not parse ${named.join(", ")}${rest}`;
}

interface CertainError {
  at: number;
  cause: string;
}

/** Rust splits a whole file into tokens and matches its brackets first, also in macros and under a false `cfg`. */
function findCertainError(text: string, tokens: readonly Token[]): CertainError | undefined {
  const marker = tokens.find(({ start }) => {
    CONFLICT_MARKER.lastIndex = start;
    return (start === 0 || text[start - 1] === "\n") && CONFLICT_MARKER.test(text);
  });
  if (marker) {
    return { at: marker.start, cause: "a merge conflict marker" };
  }
  for (const { kind, text: word, start } of tokens) {
    const code = kind === "word" ? PASTED_CHARACTER.exec(word)?.[0].charCodeAt(0) : undefined;
    if (code !== undefined) {
      const name = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
      return { at: start, cause: `Rust allows the character ${name} only in strings and comments` };
    }
  }
  const last = tokens.at(-1);
  if (last && isUnterminated(last)) {
    return { at: last.start, cause: "a string is never closed" };
  }
  return findUnmatchedBracket(tokens);
}

function findUnmatchedBracket(tokens: readonly Token[]): CertainError | undefined {
  const open: Token[] = [];
  for (const token of tokens) {
    if (depthChange(token) > 0) {
      open.push(token);
    } else if (depthChange(token) < 0) {
      const opening = open.pop();
      if (!opening) {
        return { at: token.start, cause: `\`${token.text}\` closes nothing` };
      }
      if (CLOSING_BRACKET[opening.text] !== token.text) {
        return { at: opening.start, cause: `\`${opening.text}\` is closed by \`${token.text}\`` };
      }
    }
  }
  const [unclosed] = open;
  return unclosed && { at: unclosed.start, cause: `\`${unclosed.text}\` is never closed` };
}

interface NamedItem extends Span {
  label: string;
}

/** In order of their start. Each reaches from the end of the previous statement to its own `;` or `}`. */
function namedItems(tokens: readonly Token[]): NamedItem[] {
  const items: NamedItem[] = [];
  const outerLevels: Level[] = [];
  let level: Level = {};
  tokens.forEach((token, index) => {
    if (depthChange(token) < 0) {
      endStatement(level, token);
      level = outerLevels.pop() ?? {};
    }
    level.statementStart ??= token.start;
    const label = level.item ? undefined : labelAt(tokens, index);
    if (label) {
      level.item = { label, start: level.statementStart, end: Infinity };
      items.push(level.item);
    }
    if (depthChange(token) > 0) {
      outerLevels.push(level);
      level = {};
    } else if (token.text === ";" || token.text === "}") {
      endStatement(level, token);
    }
  });
  return items;
}

/** The statement that is being read inside one pair of brackets. */
interface Level {
  statementStart?: number;
  item?: NamedItem;
}

function endStatement(level: Level, last: Token): void {
  if (level.item) {
    level.item.end = last.end;
  }
  level.item = level.statementStart = undefined;
}

function labelAt(tokens: readonly Token[], index: number): string | undefined {
  const [keyword, name] = [tokens[index], tokens[index + 1]];
  const followsPunctuation = ["*", "<", ","].includes(tokens[index - 1]?.text ?? "");
  if (!keyword || name?.kind !== "word" || !NAMED_ITEM.test(keyword.text) || followsPunctuation) {
    return undefined;
  }
  const isQualifier = /^(fn|unsafe|async|extern|mut|move)$/.test(name.text);
  return isQualifier ? undefined : `${keyword.text} ${name.text.slice(0, LONGEST_NAME)}`;
}
