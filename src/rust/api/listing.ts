// A library's API by importable path: what other crates find under each name of a module. A name is looked up when it
// is asked for, so a question about one path parses only the files along it. all-paths.ts goes the other way.

import { closure } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import { mayCoexist } from "../cargo/builds.js";
import type { Crate } from "../load/crate.js";
import { cfgOf, type Declared, variantsOf } from "../load/declared.js";
import { definitionsIn, type DefinitionText } from "../load/macro-definitions.js";
import { eitherOf } from "../load/module-items.js";
import type { Module } from "../load/module.js";
import { mayHaveOwnName, mayReexportUnnamed } from "../load/reexport-search.js";
import { type Binding, type ExternalDef, type Resolution, unresolvedDef } from "../names/defs.js";
import { resolverFor } from "../names/names.js";
import { itemDefinitionsIn, itemsNamed } from "../names/namespaces.js";
import { anyOf, type Cfg, not, TEST } from "../syntax/cfg.js";
import type { Attributes, ImportFact } from "../syntax/facts.js";
import { isHidden, isOutsideApi } from "./stability.js";

const NAMESPACES = ["type", "value", "macro"] as const;

/** One meaning of a public name. There may be several, in different namespaces or under different `cfg`s. */
export interface Export {
  def: Resolution;
  namespace: (typeof NAMESPACES)[number];
  cfg: readonly Cfg[];
  /** It can be imported, but is not API. */
  isHidden: boolean;
  /** The first `pub use` on the way to it. */
  via?: Declared<ImportFact>;
}

const exportsByName = memoize<Module, Map<string, Export[]>>(() => new Map());

/** Without what no ordinary build has. */
export function exportsNamed(module: Module, name: string): Export[] {
  return getOrMake(exportsByName(module), name, () => {
    const mayLeadToName = globsTowards(name);
    const found = NAMESPACES.flatMap((namespace) =>
      search(module, { name, namespace, mayLeadToName, visits: new Map() }, []),
    );
    const unfollowed = found.length ? [] : module.importsNamed(name).filter((fact) => isLost(module, fact));
    return [
      ...found,
      ...unfollowed.map((fact) =>
        through({ fact, module }, cfgOf({ fact, module }), asExport(unresolvedDef(name), "type", [])),
      ),
    ].filter(({ cfg }) => !isOutsideApi(cfg));
  });
}

/** What a path from the crate's root leads to. */
export function exportsAt(crate: Crate, path: readonly string[]): readonly Export[] {
  return path.reduce(
    (outer: readonly Export[], name) => outer.flatMap((holder) => exportsInside(holder, name)),
    [rootOf(crate)],
  );
}

const rootOf = memoize(({ root }: Crate) => asExport(root, "type", root.cfg));

/** With the conditions of the way to the module. */
export function exportsInside(holder: Export, name: string): readonly Export[] {
  const { def, cfg, isHidden } = holder;
  const exports = def.kind === "module" ? exportsNamed(def, name) : [];
  if (!cfg.length && !isHidden) {
    return exports;
  }
  return getOrMake(exportsByHolder(holder), name, () =>
    exports.map((inner) => ({
      ...inner,
      cfg: [...new Set([...cfg, ...inner.cfg])],
      isHidden: isHidden || inner.isHidden,
    })),
  );
}

const exportsByHolder = memoize<Export, Map<string, Export[]>>(() => new Map());

/** At least the names that the module exports. `enters` may leave out what some globs bring. */
export function exportedNames(module: Module, enters: (source: Module) => boolean = () => true): string[] {
  const holders = closure([module], (holder) =>
    globSourcesOf(holder).flatMap(({ def }) => (def.kind === "module" && enters(def) ? def : [])),
  );
  const names = holders.flatMap((holder) => [
    ...withExpansions(holder).flatMap(({ items }) =>
      [
        items.modules,
        items.types,
        items.traits,
        items.aliases,
        items.functions,
        items.constants,
        items.imports,
      ]
        .flat()
        .flatMap(({ visibility, name }) => (visibility === "pub" ? name : [])),
    ),
    ...globSourcesOf(holder).flatMap(({ def }) =>
      def.kind === "type" ? variantsOf(def).map(({ fact }) => fact.name) : [],
    ),
    ...(holder === holder.crate.root ? macroNamesIn(holder.crate) : []),
  ]);
  return [...new Set(names)].filter((name) => name !== "*" && name !== "_");
}

/** The module, and what the macro calls in it write. */
export function withExpansions(module: Module): Module[] {
  return closure([module], ({ calls }) =>
    calls.flatMap((call) => (call.impl ? [] : (call.expansions ?? []))),
  );
}

function macroNamesIn({ definitions }: Crate): string[] {
  return definitions.search
    .filesMentioning("macro_export")
    .flatMap((file) => definitionsIn(file).map(({ name }) => name));
}

/** Where the module's `pub use ..::*` lines take their names from. */
export const globSourcesOf = memoize((module: Module): (Binding & { via: Declared<ImportFact> })[] =>
  module
    .importsNamed("*")
    .filter(({ visibility }) => visibility === "pub")
    .flatMap((fact) => {
      const sources = resolverFor(module).follow(module, fact, "type");
      const lost = { def: unresolvedDef(fact.path.join("::")), cfg: cfgOf({ fact, module }) };
      return (sources.length ? sources : [lost]).map((source) => ({ ...source, via: { fact, module } }));
    }),
);

/** Globs may lead to one module by several ways, each under its own `cfg`, and dense ones by ways without number. */
const MOST_VISITS = 4;
const MOST_NESTED_GLOBS = 200;

interface Search {
  name: string;
  namespace: Export["namespace"];
  mayLeadToName: (source: Module) => boolean;
  visits: Map<Module, number>;
}

/** Says whether the name may be found in a module or behind its globs. Of hundreds of modules, few have it. */
function globsTowards(name: string): Search["mayLeadToName"] {
  const answers = new Map<Module, boolean>();
  let depth = 0;
  const mayLead = (module: Module): boolean =>
    getOrMake(answers, module, () => {
      // This is the answer for a glob that leads back here.
      answers.set(module, true);
      depth++;
      const answer =
        mayHaveOwnName(module, name) ||
        (mayReexportUnnamed(module) &&
          (depth > MOST_NESTED_GLOBS ||
            globSourcesOf(module).some(({ def }) =>
              def.kind === "module" ? mayLead(def) : def.kind === "type",
            )));
      depth--;
      return answer;
    });
  return mayLead;
}

function search(module: Module, sought: Search, outer: readonly Module[]): Export[] {
  const { name, namespace, mayLeadToName, visits } = sought;
  visits.set(module, (visits.get(module) ?? 0) + 1);
  const way = [...outer, module];
  const resolver = resolverFor(module);
  const items = itemsNamed(module, name, namespace);
  const imports = module.importsNamed(name);
  const brought = (fact: ImportFact): Binding[] => resolver.follow(module, fact, namespace);
  const own = [
    ...items
      .filter(({ def }) => isListed(def, namespace))
      .map(({ def, cfg }) =>
        asExport(def, namespace, def.kind === "macro" ? [...mountOf(def.text, module.crate), ...cfg] : cfg),
      ),
    ...imports
      .filter(({ visibility }) => visibility === "pub")
      .flatMap((fact) =>
        brought(fact)
          .filter(({ def }) => isListed(def, namespace))
          .map(({ def, cfg }) => through({ fact, module }, [], asExport(def, namespace, cfg))),
      ),
  ];
  if (!module.importsNamed("*").some(({ visibility }) => visibility === "pub")) {
    return own;
  }
  // A name of the module's own, also a private one, hides what its globs bring, in the builds that have it.
  const hiding = [
    ...items.map(({ cfg }) => cfg.filter((condition) => !module.cfg.includes(condition))),
    ...imports
      .filter((fact) => brought(fact).some(({ def }) => namespace === "type" || !isExternal(def)))
      .map(({ cfg }) => cfg),
  ];
  if (hiding.some((cfg) => !cfg.length)) {
    return own;
  }
  const globbed = globSourcesOf(module).flatMap(({ def, cfg, via }) => {
    const variants = def.kind === "type" ? resolver.member(def, name, namespace) : [];
    const isOpen = (source: Module): boolean =>
      !way.includes(source) && (visits.get(source) ?? 0) < MOST_VISITS && way.length < MOST_NESTED_GLOBS;
    const inner =
      def.kind === "module" && mayLeadToName(def) && isOpen(def)
        ? search(def, sought, way)
        : variants.map((variant) => asExport(variant.def, namespace, variant.cfg));
    return inner.map((found) => through(via, cfg, found));
  });
  return [...own, ...globbed.filter(({ cfg }) => !hiding.length || mayCoexist(cfg, [not(anyOf(hiding))]))];
}

/** An exported macro is at the root, but only in the builds that have its file. */
function mountOf({ file }: DefinitionText, { tree }: Crate): readonly Cfg[] {
  const mounts = tree.modulesIn(file).filter(({ placement }) => !placement.items);
  return mounts.length ? eitherOf(mounts.map(({ cfg }) => cfg)) : [TEST];
}

function isLost(module: Module, fact: ImportFact): boolean {
  const resolver = resolverFor(module);
  return (
    fact.visibility === "pub" &&
    NAMESPACES.every((namespace) => !resolver.follow(module, fact, namespace).length)
  );
}

/** It is of a crate whose source we do not read. */
export function isExternal(def: Resolution): def is ExternalDef {
  return def.kind === "external";
}

/** A struct stands for its constructor too, and a path into an unread crate for all namespaces. */
function isListed(def: Resolution, namespace: Export["namespace"]): boolean {
  if (isExternal(def) || def.kind === "type") {
    return namespace === "type" && (isExternal(def) || def.fact.visibility === "pub");
  }
  if (def.kind === "module") {
    return (def.placement.declaration?.visibility ?? "pub") === "pub";
  }
  return def.kind === "macro" || def.kind === "variant" || def.fact.visibility === "pub";
}

function asExport(def: Resolution, namespace: Export["namespace"], cfg: readonly Cfg[]): Export {
  const wherePub = def.kind === "module" ? (def.placement.pubCfg ?? []) : [];
  return {
    def,
    namespace,
    cfg: wherePub.length ? [...new Set([...cfg, ...wherePub])] : cfg,
    isHidden: attributesOn(def).some(isHidden),
  };
}

function through(via: Declared<ImportFact>, cfg: readonly Cfg[], found: Export): Export {
  const conditions = cfg.length ? [...new Set([...cfg, ...found.cfg])] : found.cfg;
  return { ...found, via, cfg: conditions, isHidden: found.isHidden || isHidden(via.fact) };
}

export function attributesOn(def: Resolution): Attributes[] {
  if (def.kind === "module") {
    const { declaration } = def.placement;
    return declaration ? [declaration, def.written.inner] : [def.written.inner];
  }
  if (def.kind === "macro") {
    const fact = itemDefinitionsIn(def.text.file).get(def.text.start);
    return fact ? [fact] : [];
  }
  return "fact" in def ? [def.fact] : [];
}
