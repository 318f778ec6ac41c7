// Tells from a file's text that a name means a type of its own there, or one of the standard library. The file then has
// nothing to say about a namesake in another file. The answer may be a wrong no, which only costs a parse.

import { memoize } from "../../memo.js";
import type { SourceFile } from "../syntax/source-file.js";
import { outlineOf } from "./outline.js";
import { hasWord, offsetsOfWord } from "./word-search.js";

/** Without the `use super::*` that opens an inline module. */
const IMPORT = /\buse\s(?!(?<=\bmod \w+ \{\s*use )super::\*;)[^;]*/g;
const STANDARD_IMPORT = /^use\s+(?:::)?(?:std|core|alloc)::/;
const DECLARING = /(?<=(?:^|\n)[ \t]*(?:pub(?:\([\w: ]+\))? )?(?:struct|enum|union|trait) )/y;
/** A block comment before the name may hide a path too. */
const AFTER_OTHER_PATH = /(?<=(?:::|\*\/)\s*)(?<!\b(?:Self|(?:std|core|alloc)(?:::\w+)*)::)/y;

const answersFor = memoize<SourceFile, Map<string, boolean>>(() => new Map());

/** It declares the name or takes it from the standard library, and no import, glob or path could lead elsewhere. */
export function givesOwnMeaning(file: SourceFile, name: string): boolean {
  const answer = answersFor(file).get(name) ?? bindsAlone(file, name);
  answersFor(file).set(name, answer);
  return answer;
}

function bindsAlone(file: SourceFile, name: string): boolean {
  const { standard, others } = importsIn(file);
  if (others.includes("*") || hasWord(others, name)) {
    return false;
  }
  const { code } = outlineOf(file);
  let isBound = hasWord(standard, name);
  for (const at of offsetsOfWord(code, name)) {
    DECLARING.lastIndex = AFTER_OTHER_PATH.lastIndex = at;
    if (AFTER_OTHER_PATH.test(code)) {
      return false;
    }
    isBound ||= DECLARING.test(code);
  }
  return isBound;
}

/** The text of the imports from the standard library, and of all others that may lead out of the file. */
const importsIn = memoize((file: SourceFile): { standard: string; others: string } => {
  const imports = outlineOf(file).code.match(IMPORT) ?? [];
  return {
    standard: imports.filter((text) => STANDARD_IMPORT.test(text)).join(";"),
    others: imports.filter((text) => !STANDARD_IMPORT.test(text)).join(";"),
  };
});
