// What a name can mean: an item of the workspace, or one of another crate, such as the standard library.

import type { ConstantDef, FunctionDef, LocalDef, TypeDef, VariantDef } from "../load/declared.js";
import type { DefinitionText } from "../load/macro-definitions.js";
import { isShipped, type Located, reexportedFrom, standardLibrary } from "../summaries/summary.js";
import type { Cfg } from "../syntax/cfg.js";

/** An item of a crate outside the workspace. `summaryOf` gives what we know of it. */
export interface ExternalDef {
  kind: "external";
  /** `std` stands for `core` and `alloc` too. */
  crate: string;
  /** Without the crate. */
  path: string;
  /** The id of the summary that describes this version of a dependency, if there is one. */
  summary?: string;
  /** The crate surely exists: it is the standard library, or the manifest names it. */
  declared: boolean;
  /** We could not follow the path, so it may as well be the workspace's own. `path` is then only the last name. */
  unresolved?: true;
  /** Set for a type that `bitflags!` declares as `Copy`: we know that of it, and no more. */
  isCopy?: true;
}

export function unresolvedDef(name: string): ExternalDef {
  return { kind: "external", crate: "", path: name, declared: false, unresolved: true };
}

/** In the namespace of types. */
export type Def = LocalDef | ExternalDef;

export type ValueDef = FunctionDef | ConstantDef | VariantDef | TypeDef | ExternalDef;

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

const stdDefs = new Map<string, ExternalDef>();

/** Equal paths give the same object. */
export function stdDef(path: string): ExternalDef {
  let def = stdDefs.get(path);
  if (!def) {
    const canonical = standardLibrary().reexports[path] ?? path.replace(/^primitive::/, "");
    def = stdDefs.get(canonical) ?? { kind: "external", crate: "std", path: canonical, declared: true };
    stdDefs.set(canonical, def).set(path, def);
  }
  return def;
}

/** By a path as summaries write it: it starts with its crate, unless it is a primitive's name. */
export function summarisedDef([first = "", ...rest]: readonly string[]): ExternalDef {
  if (first === "std" || !rest.length) {
    return stdDef(rest.join("::") || first);
  }
  const [crate = ""] = first.split("__");
  const summary = isShipped(first) ? first : undefined;
  return { kind: "external", crate, path: rest.join("::"), declared: true, summary };
}

/** What is under the name in another crate's module or type. All paths to an item of a summary give the same. */
export function externalMember(holder: ExternalDef, name: string): ExternalDef {
  const path = holder.path ? `${holder.path}::${name}` : name;
  if (holder.crate === "std") {
    return stdDef(path);
  }
  const original = holder.summary && reexportedFrom(holder.summary, path);
  return original ? summarisedDef(original) : { ...holder, path };
}

/** Whether a definition or a type is of the standard library, and has the path if one is given. */
export function isStd<Subject extends Located>(
  subject: Subject | undefined,
  path?: string | RegExp,
): subject is Subject & { kind: "external"; crate: "std" } {
  const own = subject?.crate === "std" ? subject.path : undefined;
  return typeof own === "string" && (path instanceof RegExp ? path.test(own) : own === (path ?? own));
}

export function sameDef(a: Resolution, b: Resolution): boolean {
  return (
    a === b || (a.kind === "external" && b.kind === "external" && a.crate === b.crate && a.path === b.path)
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
