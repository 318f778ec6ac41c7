// Name resolution in the namespace of types: what a path means, through modules, imports, globs and the prelude.
// A name may have several meanings under different `cfg`s, and has none where we cannot tell.

import { memoize } from "../../memo.js";
import { mayCoexist } from "../cargo/builds.js";
import { cfgOf, declarationOf, type Module } from "../load/module.js";
import { std } from "../summaries/std.js";
import type { Cfg } from "../syntax/cfg.js";
import type { ImportFact } from "../syntax/facts.js";
import { isCapitalised } from "../syntax/tokens.js";
import { declaresCopyFlags } from "./bitflags.js";
import { areTwins, type Def, sameDef, stdDef, unresolvedDef } from "./defs.js";
import { cannotComeFromGlob, throughGlobs } from "./globs.js";

/** One meaning of a name, and the condition under which it has that meaning. */
export interface Binding {
  def: Def;
  cfg: readonly Cfg[];
}

/**
 * What a path means as a type, trait or module. Empty if we cannot tell; several if it depends on a `cfg`
 * that `cfg` does not settle.
 */
export function resolvePath(module: Module, segments: readonly string[], cfg: readonly Cfg[] = []): Def[] {
  const known = resolvedIn(module);
  const key = segments.length === 1 ? (segments[0] as string) : segments.join("::");
  let bindings = known.get(key);
  if (!bindings) {
    bindings = walk(module, segments, false);
    if (!isFollowingImport()) {
      known.set(key, bindings);
    }
  }
  return distinct(bindings, cfg);
}

const resolvedIn = memoize<Module, Map<string, Binding[]>>(() => new Map());

export function resolveImport(module: Module, fact: ImportFact): Def[] {
  return distinct(followImport(module, fact), []);
}

function distinct(bindings: readonly Binding[], cfg: readonly Cfg[]): Def[] {
  if (bindings.length <= 1) {
    return bindings.map(({ def }) => def);
  }
  const defs = bindings.filter((binding) => mayCoexist(binding.cfg, cfg)).map(({ def }) => def);
  return defs.filter(
    (def, index) => defs.findIndex((other) => sameDef(def, other) || areTwins(def, other)) === index,
  );
}

export const MOST_MEANINGS = 16;

function walk(module: Module, segments: readonly string[], isImport: boolean): Binding[] {
  const [first = "", ...rest] = segments;
  let bindings =
    first === "" ? global(module, rest.shift() ?? "") : start(module, first, isImport, rest.length > 0);
  for (const segment of rest) {
    bindings = bindings
      .flatMap(({ def, cfg }) => member(def, segment).map((inner) => under(cfg, inner)))
      .slice(0, MOST_MEANINGS);
  }
  return bindings;
}

export function under(cfg: readonly Cfg[], binding: Binding): Binding {
  return cfg.length ? { def: binding.def, cfg: [...new Set([...cfg, ...binding.cfg])] } : binding;
}

export function always(def: Def | undefined): Binding[] {
  return def ? [{ def, cfg: [] }] : [];
}

function global(module: Module, name: string): Binding[] {
  const atRoot = module.crate.edition === 2015 ? lookup(module.crate.root, name) : [];
  return atRoot.length ? atRoot : always(externCrate(module, name));
}

function start(module: Module, name: string, isImport: boolean, hasMore: boolean): Binding[] {
  if (name === "crate") {
    return module.crate.kind === "loose" && module.crate.pkg.manifest ? [] : always(module.crate.root);
  }
  if (name === "self" || name === "super") {
    return member(module.named, name);
  }
  if (isImport && module.crate.edition === 2015) {
    return global(module, name);
  }
  const isPrimitive = /^[a-z]\w*$/.test(name) && name in std().types;
  const skipsGlobs = cannotComeFromGlob(module, name, isImport || hasMore);
  for (const scope of namespacesAround(module)) {
    // After `use std::str;`, the type `str` is still the primitive.
    const meanings = skipsGlobs ? (declaredIn(scope, name, scope) ?? []) : lookup(scope, name);
    const found = meanings.filter(({ def }) => hasMore || isImport || !isPrimitive || isItem(def));
    if (found.length) {
      return found;
    }
  }
  const prelude = std().prelude[name];
  if (prelude) {
    return always(stdDef(prelude));
  }
  if (!hasMore && PRIMITIVE.test(name)) {
    return always(stdDef(name));
  }
  if (!(hasMore || isImport) || isCapitalised(name)) {
    return [];
  }
  const externItem = module.crate.root
    .importsNamed(name)
    .find(({ path }) => path[0] === "" || path.join() === "crate");
  return externItem && module.namespace !== module.crate.root
    ? followImport(module.crate.root, externItem)
    : always(externCrate(module, name));
}

/** Where a name is looked for: the blocks around a place, innermost first, and then their module. */
export function namespacesAround(module: Module): Module[] {
  const scopes = [module.namespace];
  for (const { placement, parent } of scopes) {
    if (placement.block && parent) {
      scopes.push(parent.namespace);
    }
  }
  return scopes;
}

const PRIMITIVE = /^(bool|char|str|[iu](8|16|32|64|128|size)|f(32|64))$/;

function isItem(def: Def): boolean {
  return def.kind !== "module" && def.kind !== "foreign";
}

function externCrate({ crate }: Module, name: string): Def {
  if (name === "std" || name === "core" || name === "alloc") {
    return stdDef("");
  }
  const { manifest, workspace } = crate.pkg;
  const dependency = manifest?.dependencies.find((candidate) => candidate.name === name);
  const isOwnLibrary = !dependency && name === manifest?.libName && crate.kind !== "lib";
  const dependencyPackage = dependency?.dir === undefined ? undefined : workspace.packageAt(dependency.dir);
  const pkg = isOwnLibrary ? crate.pkg : dependencyPackage;
  return pkg?.library?.root ?? { kind: "foreign", path: name, declared: dependency !== undefined };
}

function member(def: Def, name: string): Binding[] {
  if (def.kind === "std") {
    return always(stdDef(def.path ? `${def.path}::${name}` : name));
  }
  if (def.kind === "foreign") {
    return always({ ...def, path: `${def.path}::${name}` });
  }
  if (def.kind !== "module") {
    return [];
  }
  if (name === "self") {
    return always(def);
  }
  return name === "super" ? always(def.parent?.named) : lookup(def, name);
}

const lookupsIn = memoize<Module, Map<string, Binding[]>>(() => new Map());
const importsInProgress = new Set<ImportFact>();
const MOST_NESTED_IMPORTS = 200;

function followImport(module: Module, fact: ImportFact): Binding[] {
  if (importsInProgress.has(fact) || importsInProgress.size > MOST_NESTED_IMPORTS) {
    return [];
  }
  importsInProgress.add(fact);
  try {
    return walk(module, fact.path, true).map((binding) => under(cfgOf({ fact, module }), binding));
  } finally {
    importsInProgress.delete(fact);
  }
}

function lookup(module: Module, name: string): Binding[] {
  const known = lookupsIn(module).get(name);
  if (known) {
    return known;
  }
  const found = declaredIn(module, name, module) ?? throughGlobs(module, name);
  if (found.length || !isFollowingImport()) {
    lookupsIn(module).set(name, found);
  }
  return found;
}

/** What is found now may lack what that import brings, so it cannot be kept. */
export function isFollowingImport(): boolean {
  return importsInProgress.size > 0;
}

export function isVisible(fact: { visibility: string } | undefined, module: Module, viewer: Module): boolean {
  return viewer === module || fact?.visibility !== "" || viewer.ancestry.includes(module);
}

/** A module's own items and imports, which hide what its globs bring. `undefined` if it has none of the name. */
export function declaredIn(module: Module, name: string, viewer: Module): Binding[] | undefined {
  const imports = module.importsNamed(name).filter((fact) => isVisible(fact, module, viewer));
  const explicit = [
    ...module
      .defsNamed(name)
      .filter((def) => isVisible(declarationOf(def), module, viewer))
      .map((def) => ({ def, cfg: def.kind === "module" ? def.placement.outerCfg : cfgOf(def) })),
    ...imports.flatMap((fact) => followImport(module, fact)),
  ];
  if (explicit.length) {
    return explicit;
  }
  if (!isCapitalised(name)) {
    return undefined;
  }
  // An import that we cannot follow still hides the prelude's `Result` or `Option`.
  if (imports.some((fact) => !importsInProgress.has(fact))) {
    return always(unresolvedDef(name));
  }
  return declaresCopyFlags(module, name) ? always({ ...unresolvedDef(name), isCopy: true }) : undefined;
}

const globsIn = memoize<Module, Map<ImportFact, Binding[]>>(() => new Map());

export function globTargets(module: Module, glob: ImportFact): Binding[] {
  const known = globsIn(module).get(glob);
  if (known || importsInProgress.has(glob)) {
    return known ?? [];
  }
  const targets = followImport(module, glob);
  globsIn(module).set(glob, targets);
  return targets;
}
