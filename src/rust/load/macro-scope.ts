// Finds the definitions that a macro call means. Textual scope is followed as rustc does, through `#[macro_use]` and
// macros that define macros. A call by path or import is settled by the name alone, where only one definition fits:
// macros are resolved while modules load, which is before imports can be followed.

import { memoize } from "../../memo.js";
import { mayCoexist } from "../cargo/builds.js";
import { macroLimits } from "../macros/limits.js";
import { type Cfg, not } from "../syntax/cfg.js";
import type { ImportFact, Items, MacroDefinitionFact } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { containsOffset } from "../syntax/spans.js";
import { containsWord, depthChange, tokenize } from "../syntax/tokens.js";
import { definitionsIn, type DefinitionText } from "./definition-index.js";
import { isStandardMacro } from "./macros.js";
import type { Module } from "./module.js";

/** One meaning of a macro's name, and the conditions under which the call has it. */
export interface MacroDefinition {
  text: DefinitionText;
  cfg: readonly Cfg[];
}

const MOST_NESTED_MACRO_USES = 64;

/** Where a call stands: its offset in the module's file, and the conditions on it beside those of the module. */
export interface CallPlace {
  start: number;
  cfg: readonly Cfg[];
}

/** Empty for a macro of another crate, and where we cannot tell. */
export function resolveMacro(module: Module, path: readonly string[], place: CallPlace): MacroDefinition[] {
  const [name = ""] = path;
  const given = [...module.cfg, ...place.cfg];
  const textual = path.length === 1 ? inTextualScope(module, name, place.start, given) : [];
  const latestFirst = textual.length ? textual : byPath(module, path);
  const twins: MacroDefinition[] = [];
  const unshadowed: Cfg[] = [];
  for (const { text, cfg: conditions } of latestFirst.slice(0, macroLimits.twins)) {
    const own = conditions.filter((condition) => !given.includes(condition));
    const cfg = [...unshadowed, ...own];
    if (!cfg.length || mayCoexist(given, cfg)) {
      twins.push({ text, cfg });
    }
    unshadowed.push(not({ kind: "all", operands: own }));
    if (!own.length || !mayCoexist(given, unshadowed)) {
      return withoutSoleCondition(twins);
    }
  }
  // In some build, none of the definitions applies. Either the call is left out of it too, or it has another meaning.
  const isSettled = latestFirst.length <= macroLimits.twins && !mayComeFromAnotherCrate(module, name);
  return isSettled ? withoutSoleCondition(twins) : [];
}

/** A call compiles only where its one definition exists, so the condition adds nothing. */
function withoutSoleCondition(twins: MacroDefinition[]): MacroDefinition[] {
  return twins.length === 1 ? twins.map(({ text }) => ({ text, cfg: [] })) : twins;
}

function mayComeFromAnotherCrate(module: Module, name: string): boolean {
  const bringsIt = ({ attributes, path }: ImportFact): boolean =>
    attributes.some(isMacroUse) && !/^(std|core|alloc)$/.test(path.at(-1) ?? "");
  return (
    isStandardMacro(name) ||
    importsAround(module).some((fact) => fact.name === name && !isOwnPath(module, fact.path)) ||
    module.crate.root.written.imports.some(bringsIt)
  );
}

/** Whether its macros stay in scope after it. This does not parse its file. */
export function hasMacroUse({ placement: { declaration, items }, file }: Module): boolean {
  const isMarkedInside = items
    ? items.inner.attributes.some(isMacroUse)
    : file.text.includes("#![macro_use]");
  return isMarkedInside || !!declaration?.attributes.some(isMacroUse);
}

function isMacroUse({ name }: { name: string }): boolean {
  return name === "macro_use";
}

/** The latest first, up to one that is there in every build that has the call. */
function inTextualScope(module: Module, name: string, at: number, given: readonly Cfg[]): MacroDefinition[] {
  const found: MacroDefinition[] = [];
  const isShadowed = (): boolean =>
    found.length > macroLimits.twins || !!found.at(-1)?.cfg.every((condition) => given.includes(condition));
  const search = (scope: Module, before: number, depth: number): void => {
    const { definitions, providers } = scope.macroScope;
    const entries = [...definitions.get(name), ...providers].filter(({ start }) => start < before);
    for (const entry of entries.sort((a, b) => b.start - a.start)) {
      if (isShadowed() || depth > MOST_NESTED_MACRO_USES) {
        return;
      }
      if ("modules" in entry) {
        for (const provider of entry.modules().filter((each) => mayDefine(each, name))) {
          search(provider, Infinity, depth + 1);
        }
      } else {
        found.push(...definitionAt(scope.file, entry, scope.cfg));
      }
    }
  };
  search(module, at, 0);
  // Each module remembers the next step outwards that has a definition, so deep nesting is walked once for a name.
  let passed: Module[] = [];
  let inner = module;
  while (!isShadowed()) {
    inner = shortcutsOf(inner).get(name) ?? inner;
    const count = found.length;
    const { parent, startInParent } = inner;
    if (parent) {
      search(parent, startInParent, 0);
    }
    if (!parent || found.length > count) {
      passed.forEach((scope) => shortcutsOf(scope).set(name, inner));
      passed = [];
    } else {
      passed.push(inner);
    }
    if (!parent) {
      break;
    }
    inner = parent;
  }
  return found;
}

const shortcutsOf = memoize<Module, Map<string, Module>>(() => new Map());

/** Spares the parse of a `#[macro_use]` module that does not define the name. */
function mayDefine({ file, crate }: Module, name: string): boolean {
  return (
    definedNamesIn(file).has(name) ||
    usesMacros(file) ||
    (crate.definitions.namesMacrosByVariable && containsWord(file.text, name))
  );
}

const definedNamesIn = memoize((file: SourceFile) => new Set(definitionsIn(file).map(({ name }) => name)));

const usesMacros = memoize(({ text }: SourceFile) => containsWord(text, "macro_use"));

const definitionsByStart = memoize(
  (file: SourceFile) => new Map(definitionsIn(file).map((text) => [text.start, text])),
);

function definitionAt(file: SourceFile, fact: MacroDefinitionFact, outer: readonly Cfg[]): MacroDefinition[] {
  const text = definitionsByStart(file).get(fact.start);
  return text ? [{ text, cfg: [...outer, ...fact.cfg] }] : [];
}

/** The definitions that a function body makes before the call at `at`, which hide all others. */
export function definedInBody(module: Module, bodyStart: number, name: string, at: number): DefinitionText[] {
  const { file } = module;
  const isStillInScope = ({ end }: DefinitionText): boolean => {
    let depth = 0;
    return tokenize(file.text, { start: end, end: at }).every((token) => (depth += depthChange(token)) >= 0);
  };
  return definitionsIn(file).filter(
    (text) =>
      text.name === name && containsOffset({ start: bodyStart, end: at }, text.start) && isStillInScope(text),
  );
}

function scopesAround(module: Module): Module[] {
  const scopes = [module];
  for (let scope = module; scope !== module.named && scope.parent; scope = scope.parent) {
    scopes.push(scope.parent);
  }
  return scopes;
}

function importsAround(module: Module): ImportFact[] {
  return scopesAround(module).flatMap(({ written }) => written.imports);
}

/** Whether the path starts in this crate, as far as the written items show. */
function isOwnPath(module: Module, [first = ""]: readonly string[]): boolean {
  const isRelative = (segment = ""): boolean => /^(crate|self|super)$/.test(segment);
  const scopes = [...scopesAround(module), ...(module.crate.edition === 2015 ? [module.crate.root] : [])];
  return (
    isRelative(first) ||
    scopes.some(({ written }) => written.modules.some(({ name }) => name === first)) ||
    importsAround(module).some(({ name, path }) => name === first && isRelative(path[0]))
  );
}

function byPath(module: Module, written: readonly string[]): MacroDefinition[] {
  const imports = written.length === 1 ? importsAround(module) : [];
  const named = imports.filter(({ name }) => name === written[0]);
  const path = named[0]?.path ?? written;
  const isReachable =
    path.length > 1
      ? [path, ...named.map((fact) => fact.path)].every((each) => isOwnPath(module, each))
      : module.named === module.crate.root ||
        imports.some((glob) => glob.name === "*" && isOwnPath(module, glob.path));
  if (!isReachable) {
    return [];
  }
  const importable = module.crate.definitions.named(path.at(-1) ?? "").flatMap((text) => {
    const fact = itemDefinitionsIn(text.file).get(text.start);
    return fact && (fact.isExported || isReExported(text)) ? [{ text, cfg: fact.cfg }] : [];
  });
  const inNamedModule = importable.filter(({ text }) =>
    text.file.path.split(/[/.]/).includes(path.at(-2) ?? ""),
  );
  const chosen = inNamedModule.length ? inNamedModule : importable;
  const areTwins =
    chosen.length <= macroLimits.twins &&
    chosen.every((one, at) => chosen.slice(0, at).every((other) => !mayCoexist(one.cfg, other.cfg)));
  return areTwins ? chosen : [];
}

const usedWordsIn = memoize(
  ({ text }: SourceFile) =>
    new Set(
      text
        .match(/\buse\s[^;]{1,2000};/g)
        ?.join(" ")
        .match(/\w+/g),
    ),
);

function isReExported({ file, name }: DefinitionText): boolean {
  return usedWordsIn(file).has(name);
}

/** By their offsets, and with the conditions of all that is around them in the file. */
const itemDefinitionsIn = memoize((file: SourceFile) => {
  const found = new Map<number, MacroDefinitionFact>();
  const visit = ({ opaque, modules }: Items, outer: readonly Cfg[]): void => {
    for (const fact of opaque) {
      if (fact.kind === "macro-definition") {
        found.set(fact.start, { ...fact, cfg: [...outer, ...fact.cfg] });
      } else if (fact.kind === "macro-call" && file.slice(fact).includes("macro_rules")) {
        fact.groups.forEach(({ read, cfg }) => visit(read().items, [...outer, ...fact.cfg, ...cfg]));
      }
    }
    modules.forEach(({ items, cfg }) => items && visit(items, [...outer, ...cfg]));
  };
  visit(file.facts.items, []);
  return found;
});
