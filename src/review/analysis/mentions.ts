// The type names that a changed part mentions in a way that may bear on those types. For an edit, only the statements
// that differ count, so that a long function does not bring in every type that it uses.

import { memoize } from "../../memo.js";
import { isTestOnly } from "../../rust/cargo/builds.js";
import { hasWord, wordsIn } from "../../rust/load/word-search.js";
import type { Def } from "../../rust/names/defs.js";
import { resolvePath } from "../../rust/names/names.js";
import { isCapitalised, tokenize } from "../../rust/syntax/tokens.js";
import type { PartChange } from "./difference.js";
import type { Part } from "./parts.js";

/** Code that is not read as items, or that no crate mounts, may do anything with a type that it names. */
export function isOpaque({ kind, module }: Part): boolean {
  return kind.startsWith("macro-") || kind === "syntax-error" || module.crate.kind === "loose";
}

/**
 * It may hold other words too. `Type::item` is left out, as it only uses what the type has. `successor` is the part
 * that takes the place of a removed one, if any does.
 */
export function typeNamesIn(partChange: PartChange, successor: Part | undefined): Set<string> {
  const keepsPaths = isOpaque(partChange.part) || partChange.part.kind === "import";
  const tokens = tokenize(mentioningText(partChange, successor));
  const mentions = tokens.filter(
    ({ kind }, at) =>
      kind === "word" &&
      tokens[at - 1]?.text !== "." &&
      !(tokens[at - 1]?.text === "::" && isCapitalised(tokens[at - 2]?.text ?? "")) &&
      (keepsPaths || tokens[at + 1]?.text !== "::" || tokens[at + 2]?.text === "<"),
  );
  return new Set(mentions.map(({ text }) => text));
}

/**
 * The files that declare what the part meant by the name before the change. `undefined` where we cannot tell, as in a
 * macro, beside an import inside the part, or where the type is declared under another name.
 */
export function filesMeantBy(name: string, partChange: PartChange): string[] | undefined {
  const part = partChange.kind === "edited" ? partChange.before : partChange.part;
  if (isOpaque(part) || part.kind === "import" || tokensOf(part).includes("use")) {
    return undefined;
  }
  const meanings = pathsEndingIn(name, tokensOf(part)).map((path) => resolvePath(part.module, path));
  const isKnown = (def: Def): boolean =>
    def.kind !== "module" &&
    (def.kind !== "foreign" || def.declared) &&
    (!("fact" in def) || def.fact.name === name);
  return meanings.every((defs) => defs.length > 0 && defs.every(isKnown))
    ? meanings.flat().flatMap((def) => ("fact" in def ? def.module.file.path : []))
    : undefined;
}

const tokensOf = memoize(({ signature, text }: Part) =>
  tokenize(`${signature}\n${text}`).map((token) => token.text),
);

/** Without the associated types, as in `type Error` and `Self::Error`. */
function pathsEndingIn(name: string, words: readonly string[]): string[][] {
  const paths = new Map<string, string[]>();
  for (let at = words.indexOf(name); at >= 0; at = words.indexOf(name, at + 1)) {
    const path = [name];
    for (let first = at; words[first - 1] === "::"; first -= 2) {
      path.unshift(words[first - 2] ?? "");
    }
    const isAssociated = path.slice(0, -1).some((segment) => segment === ">" || isCapitalised(segment));
    if (!isAssociated && words[at - 1] !== "type") {
      paths.set(path.join("::"), path);
    }
  }
  return [...paths.values()];
}

/**
 * New code only adds ways to build or obtain a type, so what counts is the code that is gone. The exceptions ask
 * something of a type: an import that exports it, and a trait's function that must return it.
 */
function mentioningText(partChange: PartChange, successor: Part | undefined): string {
  const { kind, part } = partChange;
  if (part.kind === "module" || part.kind === "type") {
    return "";
  }
  if (part.kind === "import") {
    return part.visibility ? part.signature : "";
  }
  if (kind === "added") {
    return part.kind === "function" && part.trait ? part.signature : "";
  }
  const [old, current] = partChange.kind === "edited" ? [partChange.before, part] : [part, successor];
  const isKept =
    current !== undefined && isTestCode(current) === isTestCode(old) && current.visibility === old.visibility;
  if (isKept && (part.kind === "alias" || part.kind === "field")) {
    return [...wordsIn(old.text)].filter((word) => !hasWord(current.text, word)).join(" ");
  }
  return differingStatements(old.text, isKept ? current.text : "");
}

export function isTestCode(part: Part): boolean {
  const around = part.kind === "function" ? [...(part.impl?.cfg ?? []), ...part.fact.cfg] : [];
  return isTestOnly([...part.module.cfg, ...around]);
}

/** The lines of `text` that `other` lacks, each with the rest of what it opens, such as the fields of a literal. */
function differingStatements(text: string, other: string): string {
  const linesOf = (code: string): string[] =>
    code
      .split("\n")
      .map((line) => line.trim())
      .filter((line) => !line.startsWith("//"));
  const unmatched = new Map<string, number>();
  linesOf(other).forEach((line) => unmatched.set(line, (unmatched.get(line) ?? 0) + 1));
  let depth = 0;
  const differing = linesOf(text).filter((line) => {
    const left = unmatched.get(line) ?? 0;
    unmatched.set(line, left - 1);
    if (left > 0 && depth <= 0) {
      return false;
    }
    depth = Math.max(depth, 0) + line.split(/[([{]/).length - line.split(/[)\]}]/).length;
    return true;
  });
  return differing.join("\n");
}
