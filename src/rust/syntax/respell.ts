import { closingIndex, depthChange, tokenize, type Token } from "../tokens.js";

/** Overwrite `count` tokens, from the current one on, with `filler`. */
interface Gap {
  count: number;
  filler: string;
}

/** The text of the token this far from the current one. */
type Peek = (distance: number) => string;

const blank = (count = 1): Gap => ({ count, filler: " " });
const AS_NAME: Gap = { count: 1, filler: "x" };

/** Valid Rust that the grammar rejects. Facts are read from the original text, so only the tree's shape matters. */
const GAPS: Record<
  string,
  ((peek: Peek, tokens: readonly Token[], index: number) => Gap | false) | undefined
> = {
  // `&raw`, `try::f()` and `char @ ..`, where the word is an ordinary name.
  raw: (peek) => peek(-1) === "&" && peek(1) !== "const" && peek(1) !== "mut" && AS_NAME,
  try: (peek) => peek(1) !== "{" && AS_NAME,
  char: (peek) => peek(1) === "@" && AS_NAME,
  str: (peek) => peek(1) === "@" && AS_NAME,
  // `unsafe extern "C" { safe fn f(); unsafe static S: u8; pub type T; }`
  safe: (peek) => (peek(1) === "fn" || peek(1) === "static") && blank(),
  unsafe: (peek) =>
    (peek(1) === "static" || (peek(1) === "extern" && [peek(2), peek(3)].includes("{"))) && blank(),
  pub: (peek) => peek(1) === "type" && peek(3) === ";" && blank(),
  auto: (peek) => peek(1) === "trait" && blank(),
  box: (peek) => /^[(,:[|]$/.test(peek(-1)) && /^[\w(]/.test(peek(1)) && blank(),
  // `x as T <= y`, and `..=x` after a closure's parameters.
  "<": (peek) => peek(-2) === "as" && peek(1) === "=" && { count: 1, filler: "=" },
  "=": (peek) => peek(-1) === ".." && peek(-2) === "|" && blank(),
  // `dyn 'a + Trait`
  lifetime: (peek) => peek(-1) === "dyn" && peek(1) === "+" && blank(2),
  // `where (): Trait` and `struct Unit where T: Trait;`
  "(": (peek) =>
    /^(where|,)$/.test(peek(-1)) && peek(1) === ")" && peek(2) === ":" && { count: 2, filler: "x" },
  where: (peek, tokens, index) => peek(-2) === "struct" && whereOfUnitStruct(tokens, index),
  "#": (peek, tokens, index) =>
    peek(1) === "[" &&
    isFieldPatternAttribute(tokens, index) &&
    blank(closingIndex(tokens, index + 1) + 1 - index),
};
Object.setPrototypeOf(GAPS, null);

/** A text of the same length, in which what the grammar cannot parse is spelled in a way that it can. */
export function respell(text: string): string {
  const tokens = tokenize(text);
  const pieces: string[] = [];
  let copiedTo = 0;
  const overwrite = (start: number, end: number, filler: string): void => {
    pieces.push(text.slice(copiedTo, start), filler.repeat(end - start));
    copiedTo = end;
  };

  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index] as Token;
    const peek: Peek = (distance) => tokens[index + distance]?.text ?? "";
    const open = macroInputIndex(tokens, index);
    if (open === undefined) {
      const gap = GAPS[token.kind === "lifetime" ? token.kind : token.text]?.(peek, tokens, index);
      if (!gap) {
        continue;
      }
      index += gap.count - 1;
      overwrite(token.start, tokens[index]?.end ?? text.length, gap.filler);
      continue;
    }
    // Any balanced tokens are valid macro input, and any word is a valid macro name.
    const close = closingIndex(tokens, open);
    const [opening, closing] = [tokens[open] as Token, tokens[close]];
    if (!closing) {
      break;
    }
    if (token.text !== "macro_rules") {
      overwrite(token.start, token.end, "x");
    }
    overwrite(opening.end, closing.start, " ");
    index = close;
  }
  return pieces.join("") + text.slice(copiedTo);
}

const KEYWORDS_BEFORE_NOT = new Set(
  "if while match return break in else let mut as for impl yield const move".split(" "),
);

/** The index of the opening bracket, if a macro call or definition starts here. */
function macroInputIndex(tokens: readonly Token[], index: number): number | undefined {
  const name = tokens[index] as Token;
  if (name.kind !== "word" || tokens[index + 1]?.text !== "!" || KEYWORDS_BEFORE_NOT.has(name.text)) {
    return;
  }
  const open = index + (name.text === "macro_rules" ? 3 : 2);
  const bracket = tokens[open];
  return bracket && depthChange(bracket) > 0 ? open : undefined;
}

const FARTHEST_LOOK = 500;

function whereOfUnitStruct(tokens: readonly Token[], index: number): Gap | false {
  const count = tokens
    .slice(index, index + FARTHEST_LOOK)
    .findIndex(({ text }) => text === ";" || text === "{");
  return tokens[index + count]?.text === ";" && blank(count);
}

/** An attribute in braces that go on with `=`, `=>` or the like can only be on a field of a pattern. */
function isFieldPatternAttribute(tokens: readonly Token[], index: number): boolean {
  if (!["{", ",", "]"].includes(tokens[index - 1]?.text ?? "")) {
    return false;
  }
  let depth = 1;
  let at = index;
  for (; depth > 0 && at < Math.min(tokens.length, index + FARTHEST_LOOK); at++) {
    depth += depthChange(tokens[at] as Token);
  }
  const following = tokens[at]?.text ?? "";
  return depth === 0 && tokens[at - 1]?.text === "}" && ["=", "=>", "|", ":", "in", ")"].includes(following);
}
