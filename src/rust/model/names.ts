import { mayCoexist, type Cfg } from "../cfg.js";
import type { ImportFact } from "../facts.js";
import { memoize } from "../memo.js";
import { isStdItem, std } from "../std.js";
import { isCapitalised } from "../tokens.js";
import { declaresCopyType } from "./macros.js";
import { cfgOf, type LocalDef, type Module, type TypeDef } from "./module.js";

/** A path into the standard library, without `std::`. */
export interface StdDef {
  kind: "std";
  path: string;
}

/** A path into a crate that we cannot read. `declared`: the manifest names that crate. */
export interface ForeignDef {
  kind: "foreign";
  path: string;
  declared: boolean;
  /** Set for a type that a macro of the crate declares as `Copy`: we know that of it, and no more. */
  isCopy?: true;
}

export type Def = LocalDef | StdDef | ForeignDef;

/** One meaning of a name, and the condition under which it has that meaning. */
interface Binding {
  def: Def;
  cfg: Cfg[];
}

const stdDefs = new Map<string, StdDef>();

/** Equal paths give the same object. */
export function stdDef(path: string): StdDef {
  const canonical = std().reexports[path] ?? path.replace(/^primitive::/, "");
  if (!stdDefs.has(canonical)) {
    stdDefs.set(canonical, { kind: "std", path: canonical });
  }
  return stdDefs.get(canonical) as StdDef;
}

export function sameDef(a: Def, b: Def): boolean {
  return a === b || (a.kind === "foreign" && b.kind === "foreign" && a.path === b.path);
}

/**
 * What a path means as a type, trait or module. Empty if we cannot tell; several if it depends on a `cfg`
 * that `cfg` does not settle.
 */
export function resolvePath(module: Module, segments: readonly string[], cfg: readonly Cfg[] = []): Def[] {
  return distinct(walk(module, segments, false), cfg);
}

export function resolveImport(module: Module, fact: ImportFact): Def[] {
  return distinct(followImport(module, fact), []);
}

function distinct(bindings: readonly Binding[], cfg: readonly Cfg[]): Def[] {
  const possible =
    bindings.length > 1 ? bindings.filter((binding) => mayCoexist(binding.cfg, cfg)) : bindings;
  const defs = possible.map(({ def }) => def);
  return defs.filter(
    (def, index) => defs.findIndex((other) => sameDef(def, other) || areTwins(def, other)) === index,
  );
}

/** One type that is declared twice, say to give a parameter a default only with `std`. */
function areTwins(a: Def, b: Def): boolean {
  if (a.kind !== "type" || b.kind !== "type" || a.module !== b.module) {
    return false;
  }
  const shape = ({ fact }: TypeDef): string =>
    JSON.stringify([
      fact.name,
      fact.generics.params.map(({ name }) => name),
      fact.attributes
        .filter(({ name }) => name !== "cfg" && name !== "doc")
        .map(({ name, input }) => name + input),
      fact.variants.map(({ name, fields }) => [name, fields.map((field) => [field.name, field.type])]),
    ]);
  return shape(a) === shape(b);
}

const MOST_MEANINGS = 16;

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

function under(cfg: Cfg[], binding: Binding): Binding {
  return cfg.length ? { def: binding.def, cfg: [...new Set([...cfg, ...binding.cfg])] } : binding;
}

function always(def: Def | undefined): Binding[] {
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
  for (let scope: Module | undefined = module; scope; scope = scope.placement.block && scope.parent) {
    // After `use std::str;`, the type `str` is still the primitive.
    const found = lookup(scope, name).filter(({ def }) => hasMore || isImport || !isPrimitive || isItem(def));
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
  return externItem && module !== module.crate.root
    ? followImport(module.crate.root, externItem)
    : always(externCrate(module, name));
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
  const pkg = isOwnLibrary
    ? crate.pkg
    : dependency?.dir === undefined
      ? undefined
      : workspace.packageAt(dependency.dir);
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
  const found = search(module, name, module, new Set());
  // While an import is being followed, a search may be cut short by that very import.
  if (found.length || !importsInProgress.size) {
    lookupsIn(module).set(name, found);
  }
  return found;
}

/** A module's own items and imports hide what its globs bring. */
function search(module: Module, name: string, viewer: Module, visited: Set<Module>): Binding[] {
  if (visited.has(module)) {
    return [];
  }
  visited.add(module);
  const seesPrivate = viewer === module || viewer.ancestry.includes(module);
  const isVisible = (fact: { visibility: string } | undefined): boolean =>
    seesPrivate || fact?.visibility !== "";
  const explicit = [
    ...module
      .defsNamed(name)
      .filter((def) => isVisible(def.kind === "module" ? def.placement.declaration : def.fact))
      .map((def) => ({ def, cfg: def.kind === "module" ? def.placement.outerCfg : cfgOf(def) })),
    ...module
      .importsNamed(name)
      .filter(isVisible)
      .flatMap((fact) => followImport(module, fact)),
  ];
  if (explicit.length) {
    return explicit;
  }
  if (
    isCapitalised(name) &&
    !(name in std().prelude) &&
    !module.importsNamed(name).length &&
    declaresCopyType(module, name)
  ) {
    return always({ kind: "foreign", path: `?::${name}`, declared: false, isCopy: true });
  }
  // An import that we cannot follow still hides the prelude's `Result` or `Option`.
  const unfollowed = module
    .importsNamed(name)
    .some((fact) => isVisible(fact) && !importsInProgress.has(fact));
  if (unfollowed && isCapitalised(name)) {
    return always({ kind: "foreign", path: `?::${name}`, declared: false });
  }
  return module
    .importsNamed("*")
    .filter(isVisible)
    .flatMap((glob) =>
      globTargets(module, glob).flatMap(({ def, cfg }) => {
        const found =
          def.kind === "module"
            ? search(def, name, module, visited)
            : def.kind === "std"
              ? stdMember(def, name)
              : [];
        return found.map((binding) => under(cfg, binding));
      }),
    );
}

const globsIn = memoize<Module, Map<ImportFact, Binding[]>>(() => new Map());

function globTargets(module: Module, glob: ImportFact): Binding[] {
  const known = globsIn(module).get(glob);
  if (known || importsInProgress.has(glob)) {
    return known ?? [];
  }
  const targets = followImport(module, glob);
  globsIn(module).set(glob, targets);
  return targets;
}

/** The prelude modules of the standard library are not in the data; they re-export from the module above. */
function stdMember({ path }: StdDef, name: string): Binding[] {
  const parent = path.replace(/::prelude$/, "");
  const candidates = [
    `${path}::${name}`,
    ...(parent !== path && `${parent}::${name}` in std().traits ? [`${parent}::${name}`] : []),
  ];
  return candidates.filter(isStdItem).flatMap((candidate) => always(stdDef(candidate)));
}

/** Whether a glob or a macro in scope could give a name a meaning that we do not see. */
export function mayHideNames(module: Module): boolean {
  const visited = new Set<Module>();
  const hides = (scope: Module): boolean => {
    if (visited.has(scope)) {
      return false;
    }
    visited.add(scope);
    if (scope.items.opaque.some(({ kind }) => kind !== "macro-definition") || scope.file.isUnread) {
      return true;
    }
    return scope.importsNamed("*").some((glob) => {
      const targets = globTargets(scope, glob);
      return (
        !targets.length ||
        targets.some(({ def }) => def.kind === "foreign" || (def.kind === "module" && hides(def)))
      );
    });
  };
  return hides(module) || hides(module.named);
}
