// Where a method's name stands in a file, outside comments, in a form that may use it. This finds too much, and is all
// that can be said of code without a tree: a macro's definition or input, an attribute, or text that does not parse.

import { MultiMap } from "../../../collections.js";
import { getOrMake, memoize } from "../../../memo.js";
import type { Crate } from "../../load/crate.js";
import { isStandardMacro, macroExpansion } from "../../load/macros.js";
import type { Span } from "../../syntax/facts.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { depthChange, type Token, tokenize } from "../../syntax/tokens.js";
import { knownArguments } from "../tree/known-macros.js";
import { type DocExample, docExamplesIn } from "../../syntax/doc-examples.js";

export interface Mention {
  /**
   * `call`: `value.name(..)`. `path`: `Type::name`, called or not. `quoted`: such a path in an attribute's string.
   * `macro-input`: the bare name, which the macro may make into either.
   */
  kind: "call" | "path" | "quoted" | "macro-input";
  /** In the file. */
  span: Span;
  example?: DocExample;
  /** Those whose input it is in, innermost first. `macro_rules` stands for a definition. */
  macros: { name: string; words: () => ReadonlySet<string> }[];
  /** For a path: the words of what stands before the name. `$` stands for a macro's variable. */
  qualifier: string[];
  /** This file or example declares one of those words by `as` or `type`. */
  isRenamed: boolean;
  /** `.await` follows its arguments. */
  isAwaited: boolean;
}

const textsOf = memoize((file: SourceFile) => [
  new TokenIndex(file.text),
  ...docExamplesIn(file).map((example) => new TokenIndex(example.text, example)),
]);

const textsByWord = memoize((file: SourceFile) => {
  const index = new MultiMap<string, TokenIndex>();
  for (const text of textsOf(file)) {
    for (const word of text.places.keys()) {
      index.add(word, text);
    }
  }
  return index;
});

/** Calls that cannot have this many arguments are left out. */
export function mentionsIn(file: SourceFile, name: string, argumentCount: number): Mention[] {
  return textsByWord(file)
    .get(name)
    .flatMap((text) => text.places.get(name).flatMap((at) => text.mention(at, argumentCount) ?? []));
}

/** How many functions of the file have the name, those in macros included. */
export function declarationsIn(file: SourceFile, name: string): number {
  const [own] = textsOf(file);
  return own?.places.get(name).filter((at) => own.textAt(at - 1) === "fn").length ?? 0;
}

const QUOTED_MEMBER = /(?:::|\.)([\p{L}_][\p{L}\p{N}_]*)/gu;

class TokenIndex {
  /** The indexes of the tokens that are a word, and of the attributes' strings that have it as a member. */
  readonly places = new MultiMap<string, number>();
  private readonly tokens: Token[];
  /** For each token, the index of the bracket that it is inside, or -1. */
  private readonly outer: number[] = [];
  private readonly closing = new Map<number, number>();
  private readonly renamed = new Set<string>();
  private readonly macros = new Map<number, Mention["macros"]>();

  constructor(
    text: string,
    private readonly example?: DocExample,
  ) {
    this.tokens = tokenize(text);
    const open: number[] = [];
    this.tokens.forEach((token, at) => {
      const change = depthChange(token);
      if (change < 0) {
        this.closing.set(open.pop() ?? -1, at);
      }
      this.outer.push(open.at(-1) ?? -1);
      if (change > 0) {
        open.push(at);
      } else if (token.kind === "word") {
        this.places.add(token.text, at);
      } else if (token.kind === "string" && open.some((bracket) => this.opensAttribute(bracket))) {
        [...token.text.matchAll(QUOTED_MEMBER)].forEach(([, name = ""]) => this.places.add(name, at));
      }
    });
    for (const at of [...this.places.get("as"), ...this.places.get("type")]) {
      this.renamed.add(this.textAt(at + 1));
    }
  }

  textAt(index: number): string {
    return this.tokens[index]?.text ?? "";
  }

  mention(at: number, argumentCount: number): Mention | undefined {
    const kind = this.kindAt(at, argumentCount);
    const qualifier = kind === "path" ? this.qualifierOf(at) : [];
    const { start, end } = this.tokens[at] as Token;
    const offset = this.example?.start ?? 0;
    return (
      kind && {
        kind,
        span: { start: offset + start, end: offset + end },
        example: this.example,
        macros: this.macrosAround(at),
        qualifier,
        isRenamed: qualifier.some((word) => this.renamed.has(word)),
        isAwaited: this.textAt((this.closing.get(at + 1) ?? -Infinity) + 2) === "await",
      }
    );
  }

  private kindAt(at: number, argumentCount: number): Mention["kind"] | undefined {
    const [previous, next] = [this.textAt(at - 1), this.textAt(at + 1)];
    if (this.tokens[at]?.kind === "string") {
      return "quoted";
    }
    if (previous === "::") {
      return next === "::" && this.textAt(at + 2) !== "<" ? undefined : "path";
    }
    if (previous === ".") {
      return next === "::" || (next === "(" && this.mayPass(at + 1, argumentCount)) ? "call" : undefined;
    }
    const isInMacro = this.macrosAround(at).length > 0;
    return isInMacro && previous !== "fn" && previous !== "$" ? "macro-input" : undefined;
  }

  /** Whether the list may hold this many arguments. Closures, generics and repetitions have commas of their own. */
  private mayPass(open: number, count: number): boolean {
    const close = this.closing.get(open) ?? open + 1;
    let most = Number(close > open + 1);
    let isExact = true;
    for (let at = open + 1; at < close; at = (this.closing.get(at) ?? at) + 1) {
      const text = this.textAt(at);
      if (text === "$") {
        return true;
      }
      isExact &&= text !== "|" && text !== "<" && text !== "#";
      most += Number(text === "," && at + 1 < close);
    }
    return isExact ? count === most : count <= most;
  }

  /** Of `Type::name`, `Type::<T>::name` or `<Type>::name`. `<T as Trait>::name` is the trait's, and gives nothing. */
  private qualifierOf(name: number): string[] {
    const words: string[] = [];
    let at = name - 2;
    for (let depth = 0; at >= 0 && (depth > 0 || this.textAt(at) === ">"); at--) {
      depth += Number(this.textAt(at) === ">") - Number(this.textAt(at) === "<");
      words.push(this.textAt(at));
    }
    if (words.length && this.textAt(at) !== "::") {
      return words.includes("as") ? [] : words;
    }
    const last = words.length ? at - 1 : at;
    return [this.textAt(last - 1) === "$" && this.textAt(last) !== "crate" ? "$" : this.textAt(last)];
  }

  private macrosAround(at: number): Mention["macros"] {
    const bracket = this.outer[at] ?? -1;
    return getOrMake(this.macros, bracket, () => {
      const name = this.macroOpenedBy(bracket);
      let known: Set<string> | undefined;
      const words = (): Set<string> =>
        (known ??= new Set(this.tokens.slice(bracket, this.closing.get(bracket)).map(({ text }) => text)));
      const outer = bracket < 0 ? [] : this.macrosAround(bracket);
      return name ? [{ name, words }, ...outer] : outer;
    });
  }

  private macroOpenedBy(bracket: number): string | undefined {
    if (this.textAt(bracket - 3) === "macro_rules" && this.textAt(bracket - 2) === "!") {
      return "macro_rules";
    }
    const name = this.textAt(bracket - 2);
    const isCall = this.textAt(bracket - 1) === "!" && this.tokens[bracket - 2]?.kind === "word";
    return isCall && !/^(if|while|match|return|in|else)$/.test(name) ? name : undefined;
  }

  private opensAttribute(bracket: number): boolean {
    return (
      this.textAt(bracket - (this.textAt(bracket - 1) === "!" ? 2 : 1)) === "#" &&
      !/^(deprecated|allow|expect|must_use)$/.test(this.textAt(bracket + 1))
    );
  }
}

/**
 * Whether the macro may put a name that it is given after `.` or `::`; `undefined` for one of another crate. It goes by
 * the tokens of the definition, which covers every arm at once.
 */
export function pastesNames(macro: string, crate: Crate): boolean | undefined {
  const isHarmless = isStandardMacro(macro) || knownArguments(macro, "") !== undefined;
  if (macro === "macro_rules" || (isHarmless && !crate.macrosNamed(macro).length)) {
    return false;
  }
  const text = macroExpansion(crate, macro)?.text;
  return text === undefined
    ? undefined
    : tokenize(text).some(
        (token, at, tokens) => /^(\.|::)$/.test(token.text) && tokens[at + 1]?.text === "$",
      );
}
