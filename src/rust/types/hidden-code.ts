// The code about a type that the model does not hold: macros that we cannot expand, broken code, and files that are
// missing or not mounted. A rule that concludes from an absence, such as "no constructor", asks here first.

import { memoize } from "../../memo.js";
import { isTestOnly } from "../cargo/builds.js";
import { folderOf } from "../cargo/paths.js";
import type { Crate } from "../load/crate.js";
import { definitionsIn, isInCommentLine } from "../load/definition-index.js";
import { macroExpansion } from "../load/macros.js";
import type { Declared, Module, TypeDef } from "../load/module.js";
import { offsetsOfWord } from "../load/word-search.js";
import { hasUnknownDerive } from "../names/item-attributes.js";
import type { MacroDefinitionFact, OpaqueFact } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { containsOffset } from "../syntax/spans.js";
import { containsWord, depthChange, tokenize } from "../syntax/tokens.js";
import { unresolvedImplsNamed } from "./impls.js";

/** Code about a type that we cannot read as items. */
export interface HiddenCode {
  /** Macros, broken code and unmounted files that name the type. */
  texts: string[];
  /** There is more, of which we do not even have the text. */
  unseen: boolean;
}

export const hiddenCodeAbout = memoize((def: TypeDef) => findHiddenCode(def, "anywhere"));

/** Asked for nearly every method that takes `self`, so the files that only use the type are not parsed for it. */
export const hiddenImplsFor = memoize((def: TypeDef) => findHiddenCode(def, "hidden impls"));

function findHiddenCode(def: TypeDef, place: "hidden impls" | "anywhere"): HiddenCode {
  const { crate } = def.module;
  const names = crate.namesFor(def).map(({ name }) => name);
  const texts = [
    ...crate.opaqueMentioning(def, place).flatMap((opaque) => opaqueTexts(opaque, names)),
    ...unresolvedImplsNamed(def).map(({ fact, module }) => module.file.slice(fact)),
    ...strayTexts(crate, def.fact.name),
  ];
  const includesGeneratedCode = def.module.namespace.items.opaque.some(
    (fact) =>
      /^include(_proto)?$/.test(fact.name) &&
      !/^include!\s*\(\s*"/.test(def.module.namespace.file.slice(fact)),
  );
  const lacksModule = crate.missingModules.length > 0;
  return {
    texts: texts.filter((text) => text !== undefined),
    unseen: texts.includes(undefined) || includesGeneratedCode || lacksModule || hasUnreadFile(crate),
  };
}

const hasUnreadFile = memoize((crate: Crate) => crate.files.some((file) => file.isUnread));

/** `undefined` stands for the expansion of another crate's macro that is handed the type as an argument. */
function opaqueTexts(
  { fact, module }: Declared<OpaqueFact>,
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
  const depths = tokens.flatMap((token) => {
    depth += depthChange(token);
    return token.kind === "word" && names.includes(token.text) ? [depth] : [];
  });
  if (!depths.length || (fact.kind === "macro-call" && isTestOnly([...module.cfg, ...fact.cfg]))) {
    return [];
  }
  const expansion = fact.kind === "macro-call" ? macroExpansion(module.crate, fact.name)?.text : "";
  const isArgument =
    Math.min(...depths) <= 2 && !tokens.some((token) => token.text === "fn" || token.text === "->");
  // A derive in a macro is on a type that the macro declares, and a bound implements nothing.
  const implementing = (code: string): string => code.replace(/\bderive\([^)]*\)|(?<!:)[:+]\s*Copy\b/g, "");
  return [
    implementing(text),
    expansion === undefined && isArgument ? undefined : implementing(expansion ?? ""),
  ];
}

/** Whether the macro has a use other than the calls that we expand, directly or through a macro that calls it. */
function mayBeExpandedUnseen(fact: MacroDefinitionFact, { crate, file, expansion }: Module): boolean {
  // The search for calls goes by the names in the text, which a macro that another macro defines may not have.
  const isOrMakesGeneratedMacro = !!expansion || /macro_rules\s*!\s*\$/.test(file.slice(fact));
  return (
    fact.isExported ||
    isOrMakesGeneratedMacro ||
    [fact.name, ...crate.definitions.writing(fact.name)].some((macro) => hasUnseenUse(crate, macro))
  );
}

const AFTER_MACRO_NAME = /\s*[!,;)\]}]/y;

const unseenUsesIn = memoize<Crate, Map<string, boolean>>(() => new Map());

/** Such as a call in a function body, or its name handed to another crate's macro. */
function hasUnseenUse(crate: Crate, macro: string): boolean {
  const hasOne = (file: SourceFile): boolean => {
    const { text } = file;
    const calls = crate
      .modulesIn(file)
      .flatMap((module) => module.calls.filter(({ fact }) => fact.name === macro));
    const written = calls.filter(({ module }) => !module.expansion);
    const expanded = new Set(
      written.map(({ fact }) => text.lastIndexOf(macro, fact.input.start - macro.length)),
    );
    const isSeen = (at: number): boolean =>
      expanded.has(at) ||
      isInCommentLine(text, at) ||
      /\buse\s[^;()!]*$/.test(text.slice(Math.max(0, at - 500), at)) ||
      definitionsIn(file).some((definition) => containsOffset(definition, at));
    const uses = offsetsOfWord(text, macro).filter((at) => {
      AFTER_MACRO_NAME.lastIndex = at + macro.length;
      return AFTER_MACRO_NAME.test(text);
    });
    return calls.some(({ expansions }) => !expansions) || !uses.every(isSeen);
  };
  const answer = unseenUsesIn(crate).get(macro) ?? crate.filesMentioning(macro).some(hasOne);
  unseenUsesIn(crate).set(macro, answer);
  return answer;
}

const AFTER_TYPE_KEYWORD = /(?<=\b(?:struct|enum|union)\s+)/y;

/** The files beside the crate's sources that name the type and that no target mounts; a macro may. */
function strayTexts(crate: Crate, name: string): string[] {
  const { pkg, kind, root } = crate;
  const folder = kind === "loose" ? "" : folderOf(root.file.path);
  const declaresNamesake = (text: string): boolean =>
    offsetsOfWord(text, name).some((at) => {
      AFTER_TYPE_KEYWORD.lastIndex = at;
      return AFTER_TYPE_KEYWORD.test(text);
    });
  return pkg
    .filesMentioning(name, folder)
    .filter(
      (file) =>
        !crate.tree.isMounted(file) &&
        containsWord(file.text, name) &&
        !declaresNamesake(file.text) &&
        !crate.has(file) &&
        (kind === "loose" || !pkg.targetCrateOf(file)),
    )
    .map(({ text }) => text);
}

/** Whether code that we cannot read as items may implement the trait for the type. */
export function mayHideImpl(def: TypeDef, trait: string): boolean {
  const { texts, unseen } = hiddenImplsFor(def);
  return unseen || hasUnknownDerive(def.fact) || texts.some((text) => containsWord(text, trait));
}
