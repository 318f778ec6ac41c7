// Every place in the workspace that may use a method, found by its name alone. Whether a place means this method or a
// namesake is a later and costlier question, which `identify.ts` answers.

import { memoize } from "../../../memo.js";
import type { Package } from "../../load/package.js";
import { hasWord } from "../../load/word-search.js";
import type { Span } from "../../syntax/facts.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { depthChange } from "../../syntax/tokens.js";
import type { Method } from "../../types/impls.js";
import { type CodeText, codeTextsWith } from "./code-text.js";

export interface Use {
  /**
   * `call`: `value.name(..)`. `path`: `Type::name`, called or not. `quoted`: such a path in an attribute's string.
   * `macro-input`: the bare name, which the macro may make into either.
   */
  kind: "call" | "path" | "quoted" | "macro-input";
  pkg: Package;
  code: CodeText;
  /** The index of the name's token in `code`. */
  index: number;
  /** In the file. */
  span: Span;
}

export interface FileInPackage {
  pkg: Package;
  file: SourceFile;
}

/** Where a name stands in the files from which a method can be seen. */
export interface Occurrences {
  /** How many functions have the name. */
  declarations: number;
  /** The files that have it anywhere else. */
  files: FileInPackage[];
}

/** Namesakes share one search, or a thousand types with a `len` would each go through the files of all the others. */
const occurrencesByName = memoize<Package, Map<string, Occurrences>>(() => new Map());

export const occurrencesOf = memoize(({ fact, module }: Method): Occurrences => {
  const { crate } = module;
  const own = crate.pkg;
  const isSeenOutside = fact.visibility === "pub" && crate.kind === "lib";
  // A file that two targets mount has callers in both, so the whole package is searched even for a private method.
  const packages = [own, ...(isSeenOutside ? own.dependents() : [])];
  const key = `${isSeenOutside} ${fact.name}`;
  const found = occurrencesByName(own).get(key) ?? findOccurrences(fact.name, packages);
  occurrencesByName(own).set(key, found);
  return found;
});

function findOccurrences(name: string, packages: readonly Package[]): Occurrences {
  const declaration = new RegExp(String.raw`\bfn\s+(?:r#)?${name}\s*[(<]`, "u");
  const found: Occurrences = { declarations: 0, files: [] };
  for (const pkg of packages) {
    for (const file of pkg.filesMentioning(name)) {
      const between = file.text.split(declaration);
      found.declarations += between.length - 1;
      if (between.some((text) => hasWord(text, name))) {
        found.files.push({ pkg, file });
      }
    }
  }
  return found;
}

/** One file at a time, so that a search which ends early reads no further. */
export function* usesOf(
  method: Method,
  files: readonly FileInPackage[] = occurrencesOf(method).files,
): Generator<Use> {
  const known = usesByFile(method);
  for (const { pkg, file } of files) {
    const uses =
      known.get(file) ?? codeTextsWith(file, method.fact.name).flatMap((code) => usesIn(code, pkg, method));
    known.set(file, uses);
    yield* uses;
  }
}

const usesByFile = memoize<Method, Map<SourceFile, Use[]>>(() => new Map());

function usesIn(code: CodeText, pkg: Package, method: Method): Use[] {
  const { name } = method.fact;
  const uses: Use[] = [];
  code.tokens.forEach((token, index) => {
    let kind: Use["kind"] | undefined;
    if (token.kind === "word" && token.text === name) {
      kind = kindOfName(code, index, method);
    } else if (token.kind === "string" && token.text.includes(name) && isInAttribute(code, index)) {
      kind = new RegExp(String.raw`(::|\.)${name}\b`, "u").test(token.text) ? "quoted" : undefined;
    }
    if (kind) {
      uses.push({
        kind,
        pkg,
        code,
        index,
        span: { start: code.offset + token.start, end: code.offset + token.end },
      });
    }
  });
  return uses;
}

function kindOfName(code: CodeText, index: number, method: Method): Use["kind"] | undefined {
  const [previous, next] = [code.at(index - 1), code.at(index + 1)];
  if (previous === "::") {
    return next === "::" && code.at(index + 2) !== "<" ? undefined : "path";
  }
  if (previous === ".") {
    return next === "::" || (next === "(" && mayPass(code, index + 1, method.fact.params.length))
      ? "call"
      : undefined;
  }
  const isInMacroCall = code
    .bracketsAround(index)
    .some((bracket) => code.macroOpenedBy(bracket) !== undefined);
  return isInMacroCall && previous !== "fn" && previous !== "$" ? "macro-input" : undefined;
}

/** Whether the list may hold this many arguments. Closures, generics and repetitions have commas of their own. */
function mayPass(code: CodeText, open: number, count: number): boolean {
  const close = code.partnerOf(open);
  let commas = 0;
  let isExact = true;
  for (let index = open + 1; index < close; index++) {
    const token = code.tokens[index];
    if (token?.text === "$") {
      return true;
    }
    isExact &&= token?.text !== "|" && token?.text !== "<";
    commas += Number(token?.text === "," && index + 1 < close);
    if (token && depthChange(token) > 0) {
      index = code.partnerOf(index);
    }
  }
  const most = close === open + 1 ? 0 : commas + 1;
  return isExact ? count === most : count > 0 && count <= most;
}

function isInAttribute(code: CodeText, index: number): boolean {
  return code
    .bracketsAround(index)
    .some(
      (bracket) =>
        code.at(bracket - 1) === "#" && !/^(deprecated|allow|expect|must_use)$/.test(code.at(bracket + 1)),
    );
}

/** The names of the macros whose input the use is in, innermost first, up to the function that it is in. */
export function macrosAround({ code, index }: Use): string[] {
  const first = code.functionAround(index)?.first ?? -1;
  return code.bracketsAround(index).flatMap((bracket) => {
    const macro = code.macroOpenedBy(bracket);
    return macro !== undefined && (bracket > first || macro === "macro_rules") ? [macro] : [];
  });
}
