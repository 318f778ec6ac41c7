// Finds the definitions that a macro call means. Textual scope comes first, and is followed as rustc does, through
// `#[macro_use]` and macros that define macros. Any other call is a path for the resolver.

import { memoize } from "../../memo.js";
import { mayCoexist } from "../cargo/builds.js";
import { cfgOf } from "../load/declared.js";
import { definitionsIn } from "../load/macro-definitions.js";
import { type CallPlace, isMacroUse, type MacroDefinition } from "../load/macro-resolver.js";
import { isStandardMacro } from "../load/macros.js";
import type { Module } from "../load/module.js";
import { mentions } from "../load/word-search.js";
import { macroLimits } from "../macros/limits.js";
import { type Cfg, not } from "../syntax/cfg.js";
import type { ImportFact, MacroDefinitionFact } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import type { Binding } from "./defs.js";
import { resolverFor } from "./names.js";
import { importsNamed } from "./namespaces.js";
import { isStandardCrate } from "./preludes.js";
import { namespacesAround } from "./resolver.js";

const MOST_NESTED_MACRO_USES = 64;

/** Empty for a macro of another crate, and where we cannot tell. */
export function resolveMacro(module: Module, path: readonly string[], place: CallPlace): MacroDefinition[] {
  const [name = ""] = path;
  const given = [...module.cfg, ...place.cfg];
  const textual = path.length === 1 ? inTextualScope(module, name, place.start, given) : [];
  const latestFirst = textual.length ? textual : byPath(module, path);
  if (!latestFirst.length) {
    return [];
  }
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

/** For `use name;`, which gives a path to the macro that is in textual scope there. */
export function macrosInText(module: Module, name: string, use: ImportFact): Binding[] {
  return inTextualScope(module, name, use.start, cfgOf({ fact: use, module })).map(({ text, cfg }) => ({
    def: { kind: "macro", text },
    cfg,
  }));
}

function byPath(module: Module, path: readonly string[]): MacroDefinition[] {
  const [name = "", more] = path;
  const isImported = (scope: Module): boolean => importsNamed(scope, name, "macro").length > 0;
  // Most calls are of other crates' macros, and looking for one would follow every glob.
  if (
    more === undefined &&
    !module.crate.definitions.mayGoBy(name) &&
    !namespacesAround(module).some(isImported)
  ) {
    return [];
  }
  const bindings = resolverFor(module).path(module, path, "macro");
  const own = bindings.flatMap(({ def, cfg }) => (def.kind === "macro" ? { text: def.text, cfg } : []));
  return own.length === bindings.length ? own : [];
}

function mayComeFromAnotherCrate(module: Module, name: string): boolean {
  const bringsMacros = ({ attributes, path }: ImportFact): boolean =>
    attributes.some(isMacroUse) && !isStandardCrate(path.at(-1) ?? "");
  const isImported = resolverFor(module)
    .path(module, [name], "macro")
    .some(({ def }) => def.kind !== "macro");
  return isStandardMacro(name) || isImported || module.crate.root.written.imports.some(bringsMacros);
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
    mentions(file, "macro_use") ||
    (crate.definitions.namesMacrosByVariable && mentions(file, name))
  );
}

const definedNamesIn = memoize((file: SourceFile) => new Set(definitionsIn(file).map(({ name }) => name)));

const definitionsByStart = memoize(
  (file: SourceFile) => new Map(definitionsIn(file).map((text) => [text.start, text])),
);

function definitionAt(file: SourceFile, fact: MacroDefinitionFact, outer: readonly Cfg[]): MacroDefinition[] {
  const text = definitionsByStart(file).get(fact.start);
  return text ? [{ text, cfg: [...outer, ...fact.cfg] }] : [];
}
