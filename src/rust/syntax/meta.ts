// Reads the input of an attribute as a list of entries, such as `C, packed(2)` or `skip(self), name = "get"`.

import type { Attribute, Attributes } from "./facts.js";
import { closingIndex, splitAtCommas, type Token, tokenize } from "./tokens.js";

export interface Meta {
  /** The path, such as `clippy::all`. */
  name: string;
  /** What stands in its parentheses. */
  args: Meta[];
  /** The tokens after its `=`, or else any that are neither path nor arguments. */
  value?: string[];
}

export function metaOf({ input }: Pick<Attribute, "input">): Meta[] {
  return readList(tokenize(input));
}

function readList(tokens: readonly Token[]): Meta[] {
  return splitAtCommas(tokens).map((entry) => {
    const end = entry.findIndex(({ kind, text }) => kind !== "word" && text !== "::");
    const texts = entry.map(({ text }) => text);
    if (end < 0) {
      return { name: texts.join(""), args: [] };
    }
    const name = texts.slice(0, end).join("");
    return texts[end] === "(" && closingIndex(entry, end) === entry.length - 1
      ? { name, args: readList(entry.slice(end + 1, -1)) }
      : { name, args: [], value: texts.slice(end + Number(texts[end] === "=")) };
  });
}

/** Whether an attribute of this name lists one of the entries, as `#[repr(C)]` lists `C`. */
export function listsEntry({ attributes }: Attributes, attribute: string, ...entries: string[]): boolean {
  return attributes.some(
    (candidate) =>
      candidate.name === attribute && metaOf(candidate).some(({ name }) => entries.includes(name)),
  );
}
