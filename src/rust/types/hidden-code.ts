// The code about a type that the model does not hold: macros that we cannot expand, broken code, and files that are
// missing or not mounted. A rule that concludes from an absence, such as "no constructor", asks here first.

import { getOrMake, memoize } from "../../memo.js";
import { isTestOnly } from "../cargo/builds.js";
import { folderOf } from "../cargo/paths.js";
import type { Crate } from "../load/crate.js";
import type { Declared, TypeDef } from "../load/declared.js";
import { definitionsIn, tokensFrom } from "../load/macro-definitions.js";
import { macroExpansion } from "../load/macros.js";
import type { Module } from "../load/module.js";
import { containsWord, offsetsOfToken } from "../load/word-search.js";
import { type Def, isStd } from "../names/defs.js";
import { hasUnknownDerive } from "../names/item-attributes.js";
import { resolveInCrate } from "../names/names.js";
import type { Items, MacroDefinitionFact, OpaqueFact } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { containsOffset } from "../syntax/spans.js";
import { closingIndex, depthChange, tokenAt, tokenize } from "../syntax/tokens.js";
import { unresolvedImplsNamed } from "./impls.js";

/** Code about a type that we cannot read as items. */
export interface HiddenCode {
  /** Macros, broken code and unmounted files that name the type. */
  texts: string[];
  /** There is more, of which we do not even have the text. */
  readonly unseen: boolean;
}

export const hiddenCodeAbout = memoize((def: TypeDef): HiddenCode => {
  const { crate, namespace } = def.module;
  const names = crate.namesFor(def).map(({ name }) => name);
  const texts = [
    ...crate.opaqueMentioning(def).flatMap((opaque) => opaqueTexts(opaque, def, names)),
    ...unresolvedImplsNamed(def).map(({ fact, module }) => module.file.slice(fact)),
    ...strayTexts(crate, def.fact.name),
  ];
  const includesGeneratedCode = namespace.items.opaque.some(
    (fact) =>
      fact.kind === "macro-call" &&
      (fact.name === "include_proto" ||
        (fact.name === "include" && tokenAt(namespace.file.text, fact.input.start)?.kind !== "string")),
  );
  return {
    texts: texts.filter((text) => text !== undefined),
    // A getter, as finding a missing module parses many files.
    get unseen() {
      return (
        texts.includes(undefined) ||
        includesGeneratedCode ||
        hasUnreadFile(crate) ||
        crate.missingModules.length > 0
      );
    },
  };
});

const hasUnreadFile = memoize((crate: Crate) => crate.files.some((file) => file.isUnread && crate.has(file)));

/** `undefined` stands for the expansion of another crate's macro that is handed the type as an argument. */
function opaqueTexts(
  { fact, module }: Declared<OpaqueFact>,
  def: TypeDef,
  names: readonly string[],
): (string | undefined)[] {
  const text = module.file.slice(fact);
  if (fact.kind === "syntax-error") {
    return [text];
  }
  if (fact.kind === "macro-definition" && !mayBeExpandedUnseen(fact, module)) {
    return [];
  }
  const tokens = tokenize(text);
  let depth = 0;
  // A name in a macro's definition is resolved where the macro is called.
  const mayMeanIt = (name: string, at: number): boolean =>
    fact.kind === "macro-definition" || tokens[at - 1]?.text === "::" || !meansAnother(module, name, def);
  const depths = tokens.flatMap((token, at) => {
    depth += depthChange(token);
    return token.kind === "word" && names.includes(token.text) && mayMeanIt(token.text, at) ? [depth] : [];
  });
  if (!depths.length || (fact.kind === "macro-call" && isTestOnly([...module.cfg, ...fact.cfg]))) {
    return [];
  }
  const expansion = fact.kind === "macro-call" ? macroExpansion(module.crate, fact.name)?.text : "";
  const isArgument =
    depths.some((level) => level <= 2) && !tokens.some((token) => token.text === "fn" || token.text === "->");
  return [
    withoutDerivesAndBounds(text),
    expansion === undefined && isArgument ? undefined : withoutDerivesAndBounds(expansion ?? ""),
  ];
}

function meansAnother(module: Module, name: string, def: TypeDef): boolean {
  const meanings = resolveInCrate(module, [name]);
  const isAnother = (other: Def): boolean =>
    isStd(other) || (other.kind === "type" && other.fact !== def.fact);
  return meanings.length > 0 && meanings.every(isAnother);
}

/** A derive in a macro is on a type that the macro declares, and a bound implements nothing. */
function withoutDerivesAndBounds(code: string): string {
  const tokens = tokenize(code);
  const kept: string[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const [before, text] = [tokens[at - 1]?.text, tokens[at]?.text ?? ""];
    if (text === "derive" && tokens[at + 1]?.text === "(") {
      at = closingIndex(tokens, at + 1);
    } else if (text !== "Copy" || (before !== ":" && before !== "+")) {
      kept.push(text);
    }
  }
  return kept.join(" ");
}

/** Whether the macro has a use other than the calls that we expand, directly or through a macro that calls it. */
function mayBeExpandedUnseen(fact: MacroDefinitionFact, { crate, file, expansion }: Module): boolean {
  // The search for calls goes by the names in the text, which a macro that another macro defines may not have.
  const isOrMakesGeneratedMacro =
    !!expansion ||
    definitionsIn(file).some(({ name, start }) => name.startsWith("$") && containsOffset(fact, start));
  return (
    fact.isExported ||
    isOrMakesGeneratedMacro ||
    [fact.name, ...crate.definitions.writing(fact.name)].some((macro) => hasUnseenUse(crate, macro))
  );
}

const unseenUsesIn = memoize<Crate, Map<string, boolean>>(() => new Map());

/** Such as a call in a function body, or its name handed to another crate's macro. */
function hasUnseenUse(crate: Crate, macro: string): boolean {
  const hasOne = (file: SourceFile): boolean => {
    const modules = crate.modulesWithWordsIn(file, [macro, ...crate.definitions.writing(macro)]);
    const calls = modules.flatMap((module) => module.calls.filter(({ fact }) => fact.name === macro));
    const callEnds = new Set(calls.flatMap(({ fact, module }) => (module.expansion ? [] : fact.input.start)));
    const around = [
      ...definitionsIn(file),
      ...modules.flatMap(({ items, expansion }) => (expansion ? [] : items.imports)),
    ];
    const isUnseen = (at: number): boolean => {
      const [, next, bracket] = tokensFrom(file.text, at, 3);
      const isUse = /^[!,;)\]}]$/.test(next?.text ?? "");
      return isUse && !callEnds.has(bracket?.end ?? 0) && !around.some((span) => containsOffset(span, at));
    };
    return (
      modules.length > 0 &&
      (calls.some(({ expansions }) => !expansions) || offsetsOfToken(file.text, macro).some(isUnseen))
    );
  };
  return getOrMake(unseenUsesIn(crate), macro, () => crate.filesMentioning(macro).some(hasOne));
}

/** The files beside the crate's sources that name the type and that no target mounts; a macro may. */
function strayTexts(crate: Crate, name: string): string[] {
  const { pkg, kind, root } = crate;
  const folder = kind === "loose" ? "" : folderOf(root.file.path);
  const declares = ({ types, modules }: Items): boolean =>
    types.some((type) => type.name === name) || modules.some(({ items }) => items && declares(items));
  return pkg
    .searchUnder(folder)
    .filesMentioning(name)
    .filter(
      (file) =>
        !crate.has(file) && !declares(file.facts.items) && (kind === "loose" || !pkg.targetCrateOf(file)),
    )
    .map(({ text }) => text);
}

/** Whether code that we cannot read as items may implement the trait for the type. */
export function mayHideImpl(def: TypeDef, trait: string): boolean {
  const hidden = hiddenCodeAbout(def);
  return (
    hasUnknownDerive(def.fact) || hidden.texts.some((text) => containsWord(text, trait)) || hidden.unseen
  );
}
