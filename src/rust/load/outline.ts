// What a text may declare, told by a few patterns and without a parse. Parsing a file costs many times as much,
// and most files that mention a name only use it. Each answer may be a wrong yes, and never a wrong no.

import { MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import { GAP, nameAfter } from "./comment-patterns.js";
import { closingBracket, itemsStartingWith } from "./item-text.js";
import { hasWord } from "./word-search.js";

/** A file, a macro's definition or what a macro wrote. */
interface Source {
  readonly text: string;
}

/** Takes time of its own only for a query that needs it. */
export const outlineOf = memoize((source: Source) => new Outline(source.text));

/** After `:`, `->`, `&` and the like, `impl` starts a type and not an item. A comment line may end in anything. */
const IMPL_HEADER =
  /\bimpl\b(?<!(?:->|[:&(<,=]|\bmut) ?impl)(?:\/\/.*|\/\*[^]*?\*\/|\[[^\]]*\]|<\s*\{|[^{;])*/g;
const ALIAS = new RegExp(String.raw`\btype\s${GAP}[$#\w\x80-\uffff]+(?:\/\/.*|\[[^\]]*\]|[^;])*`, "g");
const RENAME = /\bas\s(?<=([\w\x80-\uffff]+)(?:\s|\/\*.*?\*\/)+as\s)(?![^;{}()]*>\s*::)/g;
const DECLARATION = nameAfter("struct|enum|union|trait|type|mod");
const TYPE_NAME = nameAfter("struct|enum|union|trait|type|as");
export const PUBLIC_IMPORT = new RegExp(
  String.raw`\bpub\b(?:\s*\([^)]*\))?${GAP}(?:use|extern\s+crate)\b(?:\/\/.*|[^;])*`,
  "g",
);
const TYPE_KEYWORD = /\b(?:struct|enum|union|type)\s/g;
const TRAIT_KEYWORD = /\btrait\s/g;
const CONSTANT_KEYWORD = /\b(?<!['*])(?:const|static)\s(?!\s*fn\s)/g;
const FIELDS_KEYWORD = /\b(?:struct|enum|union)\s/g;
const OWN_TYPE = /^(?:pub(?:\(\w+\))? )?(?:struct|enum|union) (\w+)/gm;
const NAMED_SUBJECT = /^[^/]*? for (\w+)(?![\w:])/;
const CALL = new RegExp(String.raw`!(?=${GAP}[({[])(?<=([\w\x80-\uffff]*)${GAP}!)${GAP}.`, "g");
/** It only looks ahead, as the word may be in a string or a comment, just before a real trait. */
const TRAIT = /\btrait(?=(\s+(?:r#)?([$\w\x80-\uffff]*)(?:\/\/.*|\/\*[^]*?\*\/|\[[^\]]*\]|[^{;])*[{;]?))/g;
const FUNCTION_NAME = nameAfter("fn");
/** A quote or a star could end a string or a block comment that a plain `//` is in. */
export const COMMENT_LINE = /^[ \t]*\/\/[^"*\n]*$|^[ \t]*\/\/[/!].*$/gm;

class Outline {
  /** The text without the lines that are plainly comments. */
  readonly code: string;
  private readonly cache: {
    headers?: string[];
    exported?: Set<string>;
    renamed?: string[];
    typeNames?: Set<string>;
    fieldTexts?: string;
    naming?: string;
    foreign?: string;
    blanket?: string;
    typeTexts?: string;
    traitTexts?: string;
    constantTexts?: string;
    calls?: Call[];
    traits?: MultiMap<string, string>;
  } = {};

  constructor(text: string) {
    this.code = text.replace(COMMENT_LINE, "");
  }

  /** Its impl headers, type aliases and the names before `as`: where a type gets an impl or another name. */
  get naming(): string {
    return (this.cache.naming ??= [
      ...this.headers.map(withoutArguments),
      ...this.aliases,
      ...this.renamed,
    ].join(";"));
  }

  /** The same, without the impls for a type that the text itself declares. */
  get foreignNaming(): string {
    if (this.cache.foreign === undefined) {
      const own = new Set([...this.code.matchAll(OWN_TYPE)].map(([, name]) => name));
      const headers = this.headers.filter((header) => !own.has(NAMED_SUBJECT.exec(header)?.[1]));
      this.cache.foreign = [...headers, ...this.renamed].join(";");
    }
    return this.cache.foreign;
  }

  /** The same, with only those impls that may be for every type, as in `impl<T> Trait for T`. */
  get blanketNaming(): string {
    return (this.cache.blanket ??= [...this.headers.filter(mayBeBlanket), ...this.renamed].join(";"));
  }

  /** The names before `as`. */
  get renamed(): readonly string[] {
    return (this.cache.renamed ??= [...this.code.matchAll(RENAME)].map(([, name = ""]) => name));
  }

  /** Its structs, enums, unions and aliases, with their fields. */
  get types(): string {
    return (this.cache.typeTexts ??= itemsStartingWith(TYPE_KEYWORD, this.code));
  }

  /** The names of its types, traits and aliases, and those after `as`. */
  get typeNames(): ReadonlySet<string> {
    return (this.cache.typeNames ??= new Set(
      [...this.code.matchAll(TYPE_NAME)].map(([, name = ""]) => name),
    ));
  }

  /** Its structs, enums and unions, with their fields. */
  get fields(): string {
    return (this.cache.fieldTexts ??= itemsStartingWith(FIELDS_KEYWORD, this.code));
  }

  /** Its traits, with their members. */
  get traits(): string {
    return (this.cache.traitTexts ??= itemsStartingWith(TRAIT_KEYWORD, this.code));
  }

  /** Its constants and statics. Its impl headers too, as a constant may have the type `Self`. */
  get constants(): string {
    return (this.cache.constantTexts ??= [
      itemsStartingWith(CONSTANT_KEYWORD, this.code),
      ...this.headers,
    ].join(";"));
  }

  /** Also those in function bodies, and those inside other calls. */
  get calls(): readonly Call[] {
    const { code } = this;
    return (this.cache.calls ??= [...code.matchAll(CALL)].map(
      ({ 0: opening, 1: name = "", index }) => new Call(name, code, index + opening.length),
    ));
  }

  /** Directly, or by handing the macro's name to another macro. */
  mayCall(macro: string): boolean {
    return this.calls.some((call) => call.name === macro || hasWord(call.input, macro));
  }

  /** Whether it may have a type, trait or module with the name, or a `pub use` of it or of a glob. */
  mayExport(name: string): boolean {
    const { code } = this;
    this.cache.exported ??= new Set([
      ...[...code.matchAll(DECLARATION)].map(([, declared = ""]) => declared),
      ...(code
        .match(PUBLIC_IMPORT)
        ?.join(" ")
        .match(/[\w\x80-\uffff]+|\*/g) ?? []),
    ]);
    return this.cache.exported.has(name) || this.cache.exported.has("*");
  }

  /** The names of the traits that may have a function with this name. */
  traitsWith(name: string): readonly string[] {
    return (this.cache.traits ??= this.indexTraits()).get(name);
  }

  private get headers(): string[] {
    return (this.cache.headers ??= this.code.match(IMPL_HEADER) ?? []);
  }

  /** Without the associated types that open an impl, which give no type another name. */
  private get aliases(): string[] {
    const { code } = this;
    const found = [...code.matchAll(ALIAS)];
    const implStarts = new Set(
      found.length ? [...code.matchAll(IMPL_HEADER)].map((header) => header.index + header[0].length) : [],
    );
    const isAssociated = (at: number): boolean => {
      const open = code.lastIndexOf("{", at);
      return implStarts.has(open) && code.lastIndexOf("}", at) < open;
    };
    return found.filter(({ index }) => !implStarts.size || !isAssociated(index)).map(([alias]) => alias);
  }

  private indexTraits(): MultiMap<string, string> {
    const { code } = this;
    const traits = new MultiMap<string, string>();
    for (const { 1: header = "", 2: trait = "", index } of code.matchAll(TRAIT)) {
      if (!header.endsWith("{")) {
        continue;
      }
      const start = index + "trait".length + header.length;
      // A brace in the header, as in `Grid<{ N }>`, is not that of the body, which may then be anywhere after it.
      const end = /<\s*\{$|,\s*\{$/.test(header) ? code.length : closingBracket(code, start);
      for (const [, name = ""] of code.slice(start, end).matchAll(FUNCTION_NAME)) {
        traits.add(name, trait);
      }
    }
    return traits;
  }
}

class Call {
  private knownInput?: string;

  constructor(
    readonly name: string,
    private readonly code: string,
    private readonly start: number,
  ) {}

  get input(): string {
    return (this.knownInput ??= this.code.slice(this.start, closingBracket(this.code, this.start)));
  }
}

/** `impl From<Id> for Name` is no impl for `Id`. Where a comment or a constant may confuse the brackets, all stays. */
function withoutArguments(header: string): string {
  let rest = header.replaceAll("->", " ");
  for (let shorter = ""; shorter !== rest && !/[/{]/.test(rest);) {
    shorter = rest;
    rest = rest.replace(/<[^<>]*>/g, " ");
  }
  return /[<>]/.test(rest) ? header : rest;
}

const PLAIN_SUBJECT = new RegExp(String.raw`\bfor\s${GAP}([$\w]+)\s*(?:\bwhere\b[^]*|\/[/*][^]*)?$`);

function mayBeBlanket(header: string): boolean {
  const [, subject] = PLAIN_SUBJECT.exec(header) ?? [];
  return subject !== undefined && header.indexOf(subject) < header.search(/\bfor\s/);
}
