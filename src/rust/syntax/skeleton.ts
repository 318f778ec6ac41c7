// Cuts a file down to its declarations before it is parsed. Parsing is most of a review's time, and bodies are most of
// a file, yet few of them are ever asked about. The facts are the same as from a parse of the whole text.

import { lastAtMost } from "../collections.js";
import { ParseLimitError, parseLimits } from "../parse-limits.js";
import { endOfBlockComment, endOfRawString, endOfString } from "../tokens.js";

/** A text with stretches cut out, and the way back to the offsets of the original. */
export interface Skeleton {
  text: string;
  /** Piece `i` starts at `starts[i]` here, and at `origins[i]` in the original. */
  starts: number[];
  origins: number[];
}

/** What decides where a body begins and ends. */
const LANDMARK =
  /[()[\]{};="']|\/[/*]|\b[bc]?r#*"|\bfn(?=\s+[^\s(])|\b(?:const|static)(?=\s+(?:mut\s+)?\w+\s*:[^:])(?<![<,'*]\s*\w+)/g;
/** In text that is being cut, only brackets and what may hide one. */
const BRACKET = /[()[\]{}"']|\/[/*]|\b[bc]?r#*"/g;
/** In a body that may declare items, also the ends of statements and the words that may start an item. */
const IN_BODY =
  /[()[\]{};"']|\/[/*]|\b[bc]?r#*"|\b(impl|struct|enum|union|trait|type|use|mod|fn|const|static|extern|macro_rules)\b/g;
const CHAR_LITERAL = /'(?:[^'\\]|\\.[^'\n]*)'/uy;
const FURTHER_COMMENTS = { outer: /(?:\n[ \t]*\/\/(?!!)[^\n]*)*/y, inner: /(?:\n[ \t]*\/\/![^\n]*)*/y };
/** A body with one of these words may declare items, and is parsed with the declarations. */
export const ITEM_KEYWORD = /\b(?:impl|struct|enum|use|type)[\s<]/;
const CLOSING: Record<string, string | undefined> = { "(": ")", "[": "]", "{": "}" };

class Unbalanced extends Error {}

/**
 * Cuts out what declares nothing: function bodies, the values of constants, the input of macros and attributes, and
 * comments.
 * `undefined` if the brackets do not match.
 */
export function skeletonOf(text: string): Skeleton | undefined {
  try {
    return new Cutter(text).run();
  } catch (error) {
    if (error instanceof Unbalanced) {
      return undefined;
    }
    throw error;
  }
}

class Cutter {
  private readonly skeleton: Skeleton = { text: "", starts: [0], origins: [0] };
  private copiedTo = 0;
  /** In a body that declares items, the statements after the last of them: from their start to their end. */
  private readonly tails = new Map<number, number>();

  constructor(private readonly text: string) {}

  run(): Skeleton {
    this.scan(0, undefined, 0);
    this.skeleton.text += this.text.slice(this.copiedTo);
    return this.skeleton;
  }

  private cut(start: number, end: number): void {
    if (end <= start) {
      return;
    }
    this.skeleton.text += this.text.slice(this.copiedTo, start);
    this.skeleton.starts.push(this.skeleton.text.length);
    this.skeleton.origins.push(end);
    this.copiedTo = end;
  }

  /** Goes through text that is kept, up to the `closing` bracket, and gives that bracket's offset. */
  private scan(from: number, closing: string | undefined, depth: number): number {
    checkDepth(depth);
    const { text } = this;
    let inside: "signature" | "constant" | "value" | undefined;
    for (let at = from; ;) {
      LANDMARK.lastIndex = at;
      const match = LANDMARK.exec(text);
      if (!match && closing) {
        throw new Unbalanced();
      }
      if (!match || match[0] === closing) {
        return match?.index ?? text.length;
      }
      const { 0: mark, index } = match;
      const inner = CLOSING[mark];
      at = this.skipText(mark, index);
      if (mark === "//") {
        at = this.cutComments(index, at);
      } else if (mark === "fn") {
        inside ??= "signature";
      } else if (mark === "const" || mark === "static") {
        inside ??= "constant";
      } else if (mark === "=" && inside === "constant") {
        inside = "value";
      } else if (mark === ";") {
        inside = undefined;
        const tailEnd = this.tails.get(at) ?? at;
        this.cut(at, tailEnd);
        at = tailEnd;
      } else if (")]}".includes(mark)) {
        throw new Unbalanced();
      } else if (mark === "[" && opensAttribute(text, index)) {
        // The grammar wants a path there, and one letter is a path.
        const end = this.skip(at, "]", depth + 1);
        this.cut(at + 1, end);
        at = end + 1;
      } else if (inner) {
        const isMacroInput = followsMacroName(text, index);
        const isBody = mark === "{" && inside === "signature";
        const end =
          isMacroInput || isBody || inside === "value" ? this.skip(at, inner, depth + 1) : undefined;
        const isCut = end !== undefined && (isMacroInput || mark !== "{" || !this.declaresItems(at, end));
        if (isCut) {
          this.cut(at, end);
        }
        at = (isCut ? end : this.scan(at, inner, depth + 1)) + 1;
        if (isBody && !isMacroInput) {
          inside = undefined;
        }
      }
    }
  }

  /** Finds the `closing` bracket without looking at anything else. */
  private skip(from: number, closing: string, depth: number): number {
    const expected = [closing];
    for (let at = from; ;) {
      BRACKET.lastIndex = at;
      const match = BRACKET.exec(this.text);
      if (!match) {
        throw new Unbalanced();
      }
      const { 0: mark, index } = match;
      const inner = CLOSING[mark];
      if (inner) {
        checkDepth(depth + expected.push(inner) - 1);
      } else if (mark === ")" || mark === "]" || mark === "}") {
        if (expected.pop() !== mark) {
          throw new Unbalanced();
        }
        if (!expected.length) {
          return index;
        }
      }
      at = this.skipText(mark, index);
    }
  }

  /** The offset after the mark, or after the string or comment that it opens. */
  private skipText(mark: string, index: number): number {
    const { text } = this;
    const after = index + mark.length;
    if (mark === '"') {
      return endOfString(text, after);
    }
    if (mark === "'") {
      CHAR_LITERAL.lastIndex = index;
      return CHAR_LITERAL.test(text) ? CHAR_LITERAL.lastIndex : after;
    }
    if (mark.length === 1) {
      return after;
    }
    if (mark === "/*") {
      return endOfBlockComment(text, after);
    }
    if (mark === "//") {
      return text.includes("\n", after) ? text.indexOf("\n", after) : text.length;
    }
    return mark.endsWith('"') ? endOfRawString(text, after, mark) : after;
  }

  /** Leaves one empty comment to show where the run begins. Suppressions stay whole. */
  private cutComments(start: number, lineEnd: number): number {
    const { text } = this;
    const startsItsLine = !text.slice(text.lastIndexOf("\n", start) + 1, start).trim();
    const further = FURTHER_COMMENTS[text[start + 2] === "!" ? "inner" : "outer"];
    further.lastIndex = lineEnd;
    const end = startsItsLine && further.test(text) ? further.lastIndex : lineEnd;
    if (!text.slice(start, end).includes("impl-review")) {
      this.cut(start + 2, end);
    }
    return end;
  }

  /** If the body does, this also notes where its last declaration ends. */
  private declaresItems(start: number, end: number): boolean {
    const { text } = this;
    if (!ITEM_KEYWORD.test(text.slice(start, end))) {
      return false;
    }
    let declares = false;
    let tailStart: number | undefined;
    for (let at = start, depth = 0; ;) {
      IN_BODY.lastIndex = at;
      const { 0: mark, 1: word, index } = IN_BODY.exec(text) as RegExpExecArray;
      if (index >= end) {
        break;
      }
      at = word ? index + word.length : this.skipText(mark, index);
      if (word) {
        declares ||= ITEM_KEYWORD.test(text.slice(index, at + 1));
        tailStart = undefined;
      } else if (mark === ";" && depth === 0) {
        tailStart ??= at;
      } else {
        depth += Number("([{".includes(mark)) - Number(")]}".includes(mark));
      }
    }
    if (declares && tailStart !== undefined && !/impl-review|clippy/.test(text.slice(tailStart, end))) {
      this.tails.set(tailStart, end);
    }
    return declares;
  }
}

const ATTRIBUTE_START = /(?<=#!?)\[(?!r#)[a-z]/y;

function opensAttribute(text: string, offset: number): boolean {
  ATTRIBUTE_START.lastIndex = offset;
  return ATTRIBUTE_START.test(text);
}

const AFTER_MACRO_NAME = /(?<=(?:\w!|macro_rules!\s*\w+)\s*)/y;

function followsMacroName(text: string, offset: number): boolean {
  AFTER_MACRO_NAME.lastIndex = offset;
  return AFTER_MACRO_NAME.test(text);
}

function checkDepth(depth: number): void {
  if (depth > parseLimits.bracketDepth) {
    throw new ParseLimitError(`brackets nest deeper than the limit of ${parseLimits.bracketDepth} levels`);
  }
}

/** The offset in the original of the character at `offset`. */
export function originOf({ starts, origins }: Skeleton, offset: number): number {
  const piece = lastAtMost(starts, offset);
  return (origins[piece] as number) + offset - (starts[piece] as number);
}
