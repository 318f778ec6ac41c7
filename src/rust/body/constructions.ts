// Finds the places where a struct is built. Safe Rust builds one only by a literal or by its tuple constructor,
// so where neither occurs, and no macro or unsafe code names the struct, nothing builds it.

import { MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { TypeDef } from "../load/declared.js";
import { isStandardMacro } from "../load/macros.js";
import type { Module } from "../load/module.js";
import { offsetsOfToken, wordsIn } from "../load/word-search.js";
import { isStd } from "../names/defs.js";
import type { TypeRef } from "../syntax/facts.js";
import { inNormalForm, isCapitalised } from "../syntax/tokens.js";
import { lastSegment, pathRef, pathsIn } from "../syntax/type-refs.js";
import { subjectOf } from "../types/impls.js";
import { resolveType } from "../types/types.js";
import { ancestorsOf, lower, nodesOfKind } from "./tree/body.js";
import { type Code, codeIn, scopeOf } from "./tree/code.js";
import { innerCodeIn, nodesNamed } from "./tree/names.js";
import type { Node } from "./tree/nodes.js";

/** `possible`: a macro that we cannot read, unsafe code or a path that we cannot resolve may build it. */
export type Construction = "literal" | "possible";

const namesOf = memoize((def: TypeDef) => def.module.crate.namesFor(def));

/** At least the code that may build it. No body is lowered for this. */
export function codeNaming(def: TypeDef): Code[] {
  const sought = namesOf(def);
  const named = def.module.crate
    .modulesMentioning(sought)
    .flatMap((module) => sought.flatMap(({ name }) => codeByWord(module).get(name)));
  return [...new Set(named)];
}

export function constructionsIn(code: Code, def: TypeDef): Construction[] {
  const names = namesOf(def).map(({ name }) => name);
  return findIn(code, def, code.impl && subjectOf(code.impl) === def ? [...names, "Self"] : names);
}

/** Made once for a module. Code in an impl is also listed under the words of the impl's type, as `Self` means that. */
const codeByWord = memoize((module: Module): MultiMap<string, Code> => {
  const index = new MultiMap<string, Code>();
  for (const code of codeIn(module)) {
    const words = wordsIn(module.file.slice(code.span));
    const selfType = code.impl && words.has("Self") ? module.file.slice(code.impl.fact.selfTypeSpan) : "";
    for (const word of [...words, ...wordsIn(selfType)]) {
      index.add(word, code);
    }
  }
  return index;
});

/** Also in the functions and constants inside it that the facts do not list. */
function findIn(code: Code, def: TypeDef, spellings: readonly string[]): Construction[] {
  const text = inNormalForm(code.module.file.slice(code.span));
  const has = (word: string): boolean => offsetsOfToken(text, word).length > 0;
  if (!spellings.some(has)) {
    return [];
  }
  const body = lower(code);
  if (!body) {
    return ["possible"];
  }
  const namesIt = (type: TypeRef): boolean =>
    pathsIn(type).some((path) => spellings.includes(lastSegment(path)));
  const fromMacros = nodesOfKind(body, "let").filter(
    ({ type, value }) => type && value?.kind === "opaque" && !isStandardMacro(value.name) && namesIt(type),
  );
  const found = [
    ...spellings.flatMap((name) => nodesNamed(body, name)).flatMap((node) => constructionAt(node, def) ?? []),
    ...fromMacros.map(() => "possible" as const),
  ];
  // `let x: Type = unsafe { zeroed() }` and a pointer cast build it without a literal.
  const own = !found.length && (code.fn?.isUnsafe || has("unsafe")) ? ["possible" as const] : found;
  return [...own, ...innerCodeIn(body).flatMap((inner) => findIn(inner, def, spellings))];
}

function constructionAt(node: Node, def: TypeDef): Construction | undefined {
  if (node.kind === "item" || (node.kind === "opaque" && !node.guesses.length)) {
    return "possible";
  }
  if ((node.kind !== "path" && node.kind !== "struct") || node.parent?.kind === "value-pattern") {
    return undefined;
  }
  const { segments } = node.path;
  const type = resolveType(pathRef(...segments), scopeOf(node));
  if (type.kind === "adt" && type.def === def) {
    // Such a macro may serve many types, and could not call a constructor instead.
    const isHandedTheName =
      (node.kind === "path" && node.parent?.kind === "opaque") ||
      ancestorsOf(node).some(({ kind, start }) => kind === "expansion" && start === node.start);
    return isHandedTheName ? "possible" : "literal";
  }
  const isOtherVariant = isCapitalised(segments.at(-2) ?? "");
  return type.kind === "adt" || isStd(type) || isOtherVariant ? undefined : "possible";
}
