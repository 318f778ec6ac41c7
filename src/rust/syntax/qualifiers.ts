// Reads the words before an item's name, such as `const unsafe extern "C"`. They come from the text and not from the
// tree, as the grammar lacks some of them and is shown blanks in their place.

import { tokenize } from "./tokens.js";

export interface Qualifiers {
  isAsync: boolean;
  isConst: boolean;
  isUnsafe: boolean;
  isSafe: boolean;
  isAuto: boolean;
  isMutable: boolean;
  /** Without quotes. Absent for Rust's own. */
  abi?: string;
}

function qualifiersIn(text: string): Qualifiers {
  const words = tokenize(text).map((token) => token.text);
  const afterExtern = words.includes("extern") ? (words[words.indexOf("extern") + 1] ?? "") : '"Rust"';
  const abi = /"(.*)"/.exec(afterExtern)?.[1] ?? "C";
  return {
    isAsync: words.includes("async"),
    isConst: words.includes("const"),
    isUnsafe: words.includes("unsafe"),
    isSafe: words.includes("safe"),
    isAuto: words.includes("auto"),
    isMutable: words.includes("mut"),
    abi: abi === "Rust" ? undefined : abi,
  };
}

/** Nearly all items start in one of these ways, and need no tokens. */
const USUAL = new Map(
  ["", "fn", "pub fn", "pub(crate) fn", "impl", "const", "pub const"].map((text) => [
    text,
    qualifiersIn(text),
  ]),
);

export function readQualifiers(text: string): Qualifiers {
  return USUAL.get(text.trim()) ?? qualifiersIn(text);
}
