// The values of literals, so that `0x10`, `16` and `16_u8` give one term, as do a raw string and an escaped one.

import type { SyntaxNode } from "../../syntax/node.js";
import { term, type Term } from "./term.js";

const ESCAPES = new Map(Object.entries({ n: "\n", r: "\r", t: "\t", 0: "\0" }));
const LAST_CODE_POINT = 0x10ffff;

export function readLiteral(node: SyntaxNode): Term | undefined {
  switch (node.type) {
    case "integer_literal":
    case "float_literal": {
      const suffix = node.text.startsWith("0x") ? /[iu](\d+|size)$/ : /[iuf](\d+|size)$/;
      return term("number", String(Number(node.text.replace(suffix, "").replaceAll("_", ""))));
    }
    case "boolean_literal":
      return term("boolean", node.text);
    case "char_literal":
      return term("character", unescaped(node.text.slice(node.text.indexOf("'") + 1, -1)));
    default: {
      const text = stringContents(node);
      return text === undefined ? undefined : term("text", text);
    }
  }
}

/** The contents of a string literal. */
export function stringContents({ type, text }: SyntaxNode): string | undefined {
  if (type !== "string_literal" && type !== "raw_string_literal") {
    return undefined;
  }
  const contents = text.slice(text.indexOf('"') + 1, text.lastIndexOf('"'));
  return type === "string_literal" ? unescaped(contents) : contents;
}

function unescaped(text: string): string {
  return text.replace(
    /\\(?:x(\p{AHex}{2})|u\{([\p{AHex}_]+)\}|\n\s*|(.))/gu,
    (_, byte?: string, unicode?: string, letter: string = "") => {
      const digits = (byte ?? unicode)?.replaceAll("_", "");
      return digits
        ? String.fromCodePoint(Math.min(parseInt(digits, 16), LAST_CODE_POINT))
        : (ESCAPES.get(letter) ?? letter);
    },
  );
}
