// Finds `macro_rules!` definitions by searching the text, without parsing. The model asks this index which macros may
// write a name, and expands only their calls. It may list too much, such as a definition in a string, but not too little.

import { closure, MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Span } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { closingBracket } from "./item-text.js";
import { COMMENT_LINE } from "./outline.js";
import { wordsIn } from "./word-search.js";

export interface DefinitionText extends Span {
  name: string;
  file: SourceFile;
  /** The rules, without the brackets around them. */
  body: Span;
}

const DEFINITION = /\bmacro_rules\s*!\s*(?:r#)?([^\s({[]+)\s*[({[]/g;
const RENAME = /\buse\s+(?:\w+::)*(\w+)\s+as\s+(\w+)/g;
/** Its words, such as `feature`, are not the names of macros that it calls. */
const CONDITION = /#\[(cfg|doc|allow|cfg_attr(?=\(docsrs))\b[^$\]]*\]/g;
const DECLARES_FILE_MODULE = /\bmod\s+[$#\w]+\s*;/;

const NO_MACROS: ReadonlySet<string> = new Set();

/** In the order of the text, those inside function bodies and other definitions included. */
export const definitionsIn = memoize((file: SourceFile): DefinitionText[] => {
  const { text } = file;
  if (!text.includes("macro_rules")) {
    return [];
  }
  const definitions: DefinitionText[] = [];
  for (const { 0: head, 1: name = "", index: start } of text.matchAll(DEFINITION)) {
    if (isInCommentLine(text, start)) {
      continue;
    }
    const body = { start: start + head.length, end: closingBracket(text, start + head.length) };
    definitions.push({ name, file, start, end: body.end + 1, body });
    if (body.end === text.length) {
      break;
    }
  }
  return definitions;
});

const COMMENT_LINE_BEFORE = /(?<=(?:^|\n)[ \t]*\/\/.{0,200})/y;

export function isInCommentLine(text: string, offset: number): boolean {
  COMMENT_LINE_BEFORE.lastIndex = offset;
  return COMMENT_LINE_BEFORE.test(text);
}

/** The definitions in some files, by their names and by the words in them. */
export class DefinitionIndex {
  private readonly files = new Set<SourceFile>();
  private readonly byName = new MultiMap<string, DefinitionText>();
  private readonly namesByWord = new MultiMap<string, string>();
  private readonly writers = new Map<string, ReadonlySet<string>>();
  private readonly withModLine: string[] = [];
  private hasVariableName = false;
  private mounting?: ReadonlySet<string>;

  constructor(files: readonly SourceFile[]) {
    files.forEach((file) => this.add(file));
  }

  add(file: SourceFile): void {
    const definitions = this.files.has(file) ? [] : definitionsIn(file);
    if (!definitions.length) {
      return;
    }
    this.files.add(file);
    this.writers.clear();
    this.mounting = undefined;
    for (const definition of definitions) {
      const body = file.slice(definition.body).replace(COMMENT_LINE, "").replace(CONDITION, "");
      this.hasVariableName ||= definition.name.startsWith("$");
      this.byName.add(definition.name, definition);
      wordsIn(body).forEach((word) => this.namesByWord.add(word, definition.name));
      if (/\bpub\b[^;]*\buse\b[^;]*[:{,]\s*\*/.test(body)) {
        this.namesByWord.add("*", definition.name);
      }
      if (DECLARES_FILE_MODULE.test(body)) {
        this.withModLine.push(definition.name);
      }
    }
    for (const [, name = "", otherName = ""] of file.text.matchAll(RENAME)) {
      const renamed = this.named(name).filter((known) => known.file === file && known.name === name);
      for (const definition of new Set(renamed)) {
        this.byName.add(otherName, definition);
        this.namesByWord.add(name, otherName);
      }
    }
  }

  /** Whether some macro defines another whose name it is given, which this index therefore lacks. */
  get namesMacrosByVariable(): boolean {
    return this.hasVariableName;
  }

  /** The macros that may write a `mod name;` line. */
  get mountingFiles(): ReadonlySet<string> {
    return (this.mounting ??= this.withCallers(this.withModLine));
  }

  /** Also those that the file of the definition renames to it, with `use .. as`. */
  named(name: string): readonly DefinitionText[] {
    return this.byName.get(name);
  }

  /** The macros whose expansion may hold the word although their input does not. `*` asks for a public glob. */
  writing(word: string): ReadonlySet<string> {
    const direct = this.namesByWord.get(word);
    if (direct.length && !this.writers.has(word)) {
      this.writers.set(word, this.withCallers(direct));
    }
    return this.writers.get(word) ?? NO_MACROS;
  }

  private withCallers(macros: readonly string[]): Set<string> {
    return new Set(closure(macros, (macro) => this.namesByWord.get(macro)));
  }
}
