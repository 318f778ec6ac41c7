// Code that we cannot read, and that may supply what seems gone. What was there unchanged beside the old item cannot
// be what supplies it now, as the two would have clashed.

import { closure } from "../../../collections.js";
import { memoize } from "../../../memo.js";
import { code } from "../../../rules/wording.js";
import { unknownDerivesOf } from "../../../rust/api/derived-impls.js";
import { globSourcesOf, isExternal, withExpansions } from "../../../rust/api/listing.js";
import { isPublic } from "../../../rust/api/public-paths.js";
import type { Crate } from "../../../rust/load/crate.js";
import type { Declared, TraitDef, TypeDef } from "../../../rust/load/declared.js";
import type { DefinitionText } from "../../../rust/load/macro-definitions.js";
import { isStandardMacro } from "../../../rust/load/macros.js";
import type { Module } from "../../../rust/load/module.js";
import { hasWord } from "../../../rust/load/word-search.js";
import { hasAttributeMacro, mayBeRewritten } from "../../../rust/names/item-attributes.js";
import type { OpaqueFact } from "../../../rust/syntax/facts.js";
import { containsOffset } from "../../../rust/syntax/spans.js";
import { oneLine } from "../../../rust/syntax/tokens.js";
import { implsOf } from "../../../rust/types/impls.js";
import type { BySide } from "../../task.js";

type Opaque = Declared<OpaqueFact>;

function describe({ fact, module }: Opaque): string {
  return fact.kind === "syntax-error"
    ? `code in ${code(module.file.path)} that cannot be parsed`
    : `the macro ${code(`${fact.name}!`)}`;
}

const textOf = memoize(({ fact, module }: Opaque): string => oneLine(module.file.text, fact));

function firstNew(before: readonly Opaque[], after: readonly Opaque[]): string | undefined {
  const known = new Set(before.map(textOf));
  const found = after.find((opaque) => opaque.fact.kind === "syntax-error" || !known.has(textOf(opaque)));
  return found && describe(found);
}

const unreadIn = memoize((module: Module): Opaque[] =>
  withExpansions(module).flatMap((part) => [
    ...part.items.opaque
      .filter(({ kind }) => kind === "syntax-error")
      .map((fact) => ({ fact, module: part })),
    ...part.calls.filter(
      ({ impl, expansions, fact }) =>
        !impl &&
        !expansions &&
        (!isStandardMacro(fact.name) || /^(thread_local|lazy_static)$/.test(fact.name)),
    ),
  ]),
);

export const withGlobSources = memoize((module: Module): readonly Module[] =>
  closure([module], (holder) =>
    globSourcesOf(holder).flatMap(({ def }) => (def.kind === "module" ? def : [])),
  ),
);

/** For a name that a module no longer seems to export. */
export function supplierOfName(name: string, modules: BySide<Module>): string | undefined {
  const [olds, news] = [withGlobSources(modules.base), withGlobSources(modules.head)];
  const unread = news.find(({ file }) => file.isUnread || file.isRefused);
  const unlisted = news.flatMap(globSourcesOf).find(({ def }) => isExternal(def));
  const opaque = news.flatMap(unreadIn);
  const naming = opaque.find((call) => /^include/.test(call.fact.name) || hasWord(textOf(call), name));
  const declared = news
    .flatMap(({ items }) => items.modules)
    .some((fact) => fact.name === name && isPublic(fact) && !fact.items);
  const lowerCase = name.toLowerCase();
  const deriving = news
    .flatMap(({ defs }) => defs.filter((def) => def.kind === "type"))
    .find((def) => def.fact.name !== name && lowerCase.includes(def.fact.name.toLowerCase()) && macroOn(def));
  return (
    (unread && `the unread file ${code(unread.file.path)}`) ??
    (unlisted && `the import ${code(`${unlisted.via.fact.path.join("::")}::*`)}`) ??
    (naming && describe(naming)) ??
    (declared && !modules.head.defsNamed(name).length ? "a file that is not in the repository" : undefined) ??
    (deriving && macroOn(deriving)) ??
    firstNew(
      olds.flatMap(unreadIn),
      opaque.filter((call) => !hasWord(textOf(call), "pub") || call.fact.kind === "syntax-error"),
    )
  );
}

function macroOn(def: TypeDef): string | undefined {
  const [derive] = unknownDerivesOf(def);
  if (derive) {
    return `the derive ${code(derive.name)}`;
  }
  return hasAttributeMacro(def.fact) ? `an attribute macro on ${code(def.fact.name)}` : undefined;
}

/** For a member or an impl that a type or trait no longer seems to have. */
export function supplierFor({ base, head }: BySide<TypeDef | TraitDef>): string | undefined {
  const attributes = ({ fact }: TypeDef | TraitDef): string[] =>
    [fact, ...("variants" in fact ? fact.variants.flatMap((variant) => [variant, ...variant.fields]) : [])]
      .flatMap((item) => item.attributes)
      .filter(({ name }) => name !== "doc" && name !== "derive")
      .map(({ name, input }) => name + input);
  const marks = (def: TypeDef | TraitDef): string[] => [
    ...attributes(def),
    ...(def.kind === "type" ? unknownDerivesOf(def).map(({ name }) => name) : []),
  ];
  const newDerive =
    head.kind === "type" ? unknownDerivesOf(head).find(({ name }) => !marks(base).includes(name)) : undefined;
  const isMarkedAnew = marks(head).some((mark) => !marks(base).includes(mark));
  const calls = (def: TypeDef | TraitDef): Opaque[] => [
    ...def.module.crate.opaqueMentioning(def).filter(({ fact }) => fact.kind !== "macro-definition"),
    ...implsOf(def).flatMap(({ fact, module }) =>
      fact.partial ? fact.macroCalls.map((call) => ({ fact: call, module })) : [],
    ),
  ];
  const rewritten = (def: TypeDef | TraitDef): number =>
    implsOf(def).filter(({ fact }) => mayBeRewritten(fact) && !fact.trait).length;
  const { crate } = head.module;
  const unread = crate.files.find((file) => file.isUnread && crate.has(file));
  return (
    (newDerive && `the derive ${code(newDerive.name)}`) ??
    (isMarkedAnew && head.kind === "type" ? macroOn(head) : undefined) ??
    firstNew(calls(base), calls(head)) ??
    (rewritten(head) > rewritten(base) ? "an attribute macro on an impl" : undefined) ??
    (unread && `the unread file ${code(unread.path)}`) ??
    (crate.missingModules.length > base.module.crate.missingModules.length
      ? "a file that is not in the repository"
      : undefined)
  );
}

/** A macro may be defined in the input of another, which adds `#[macro_export]`. */
export function supplierOfMacro(name: string, { definitions }: Crate): string | undefined {
  const isWrapped = ({ file, start }: DefinitionText): boolean =>
    file.facts.items.opaque.some((fact) => fact.start !== start && containsOffset(fact, start));
  const isExportedByMacro =
    definitions.writing("macro_export").size > 0 && definitions.named(name).some(isWrapped);
  return isExportedByMacro ? "a macro around its definition" : undefined;
}
