// What a name can mean: an item that we have read, one of the standard library, or one of a crate that we cannot read.

import type { DefinitionText } from "../load/macro-definitions.js";
import type { ConstantDef, FunctionDef, LocalDef, TypeDef, VariantDef } from "../load/module.js";
import { standardLibrary } from "../summaries/summary.js";
import type { Cfg } from "../syntax/cfg.js";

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
  /** We could not follow the path, so it may as well be the crate's own. `path` is then only the last name. */
  unresolved?: true;
  /** Set for a type that `bitflags!` declares as `Copy`: we know that of it, and no more. */
  isCopy?: true;
}

export function unresolvedDef(name: string): ForeignDef {
  return { kind: "foreign", path: name, declared: false, unresolved: true };
}

/** In the namespace of types. */
export type Def = LocalDef | StdDef | ForeignDef;

export type ValueDef = FunctionDef | ConstantDef | VariantDef | TypeDef | StdDef | ForeignDef;

export interface MacroDef {
  kind: "macro";
  text: DefinitionText;
}

/** In any namespace. */
export type Resolution = Def | ValueDef | MacroDef;

/** One meaning of a name, and the condition under which it has that meaning. */
export interface Binding {
  def: Resolution;
  cfg: readonly Cfg[];
}

export function under(cfg: readonly Cfg[], binding: Binding): Binding {
  return cfg.length ? { def: binding.def, cfg: [...new Set([...cfg, ...binding.cfg])] } : binding;
}

export function always(def: Resolution | undefined): Binding[] {
  return def ? [{ def, cfg: [] }] : [];
}

const stdDefs = new Map<string, StdDef>();

/** Equal paths give the same object. */
export function stdDef(path: string): StdDef {
  let def = stdDefs.get(path);
  if (!def) {
    const canonical = standardLibrary().reexports[path] ?? path.replace(/^primitive::/, "");
    def = stdDefs.get(canonical) ?? { kind: "std", path: canonical };
    stdDefs.set(canonical, def).set(path, def);
  }
  return def;
}

export function sameDef(a: Resolution, b: Resolution): boolean {
  return (
    a === b ||
    (a.kind === "foreign" && b.kind === "foreign" && a.path === b.path && a.unresolved === b.unresolved)
  );
}

/** One type that is declared twice, say to give a parameter a default only with `std`. */
export function areTwins(a: Resolution, b: Resolution): boolean {
  if (a.kind !== "type" || b.kind !== "type" || a.module.namespace !== b.module.namespace) {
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
