// The names that a module has without declaring or importing them: other crates, the standard prelude and primitives.

import { groupBy } from "../../collections.js";
import { memoize } from "../../memo.js";
import { crateName } from "../cargo/dependencies.js";
import type { Manifest } from "../cargo/manifest.js";
import type { Crate } from "../load/crate.js";
import type { Module } from "../load/module.js";
import type { Package } from "../load/package.js";
import {
  isShipped,
  isStdItem,
  standardLibrary,
  summaryHas,
  summaryId,
  summaryOf,
} from "../summaries/summary.js";
import { always, type Binding, type ExternalDef, externalMember, stdDef } from "./defs.js";
import type { Namespace } from "./namespaces.js";

const PRIMITIVE = /^(bool|char|str|[iu](8|16|32|64|128|size)|f(32|64))$/;

const PRELUDE_VALUES = new Map(
  Object.entries({
    Some: "option::Option::Some",
    None: "option::Option::None",
    Ok: "result::Result::Ok",
    Err: "result::Result::Err",
    drop: "mem::drop",
  }),
);

export function isPrimitive(name: string): boolean {
  return PRIMITIVE.test(name);
}

export function fromPrelude(name: string, namespace: Namespace): ExternalDef | undefined {
  const ofTypes = namespace === "type" ? standardLibrary().prelude[name] : undefined;
  const path = namespace === "value" ? PRELUDE_VALUES.get(name) : ofTypes;
  return path === undefined ? undefined : stdDef(path);
}

export function isPreludeTrait(name: string): boolean {
  const def = fromPrelude(name, "type");
  return !!def && summaryOf(def)?.kind === "trait";
}

export function isStandardCrate(name: string): boolean {
  return name === "std" || name === "core" || name === "alloc";
}

/** Whether the crate's code can start a path into another crate with the name. */
export function isCrateName(crate: Crate, name: string): boolean {
  return isStandardCrate(name) || dependencyNamed(crate, name) !== undefined;
}

/** Whether the module has the name of a crate from its prelude in every build. */
export function isCrateInEveryBuild({ crate, ancestry }: Module, name: string): boolean {
  const isMarked = (mark: string): boolean =>
    ancestry.some(({ written, placement }) =>
      [...written.inner.attributes, ...(placement.declaration?.attributes ?? [])].some(
        ({ name }) => name === mark,
      ),
    );
  const isDependency = (): boolean =>
    crate.kind === "lib" &&
    !!crate.pkg.manifest?.dependencies.some((used) => used.name === name && used.isUnconditional);
  return (
    (name === "core" || (name === "std" ? !isMarked("no_std") : isDependency())) &&
    !isMarked("no_implicit_prelude")
  );
}

/** The package of the workspace that has this name in the crate's code. Nothing of it is read. */
export function packageNamed(crate: Crate, name: string): Package | undefined {
  const dir = dependencyNamed(crate, name)?.dir;
  return dir === undefined ? undefined : crate.pkg.workspace.packageAt(dir);
}

/** The root of a crate whose source we do not read. */
export function externalCrate(crate: Crate, name: string): ExternalDef {
  const { manifest } = crate.pkg;
  const summary = manifest && summariesOf(manifest).get(name);
  const own = summary?.split("__")[0] ?? name;
  return { kind: "external", crate: own, path: "", declared: isCrateName(crate, name), summary };
}

/** By the crate's name in code. A package that is used in two series has none, as its paths would not tell them apart. */
const summariesOf = memoize(({ dependencies }: Manifest) => {
  const summaries = new Map<string, string>();
  for (const uses of groupBy(dependencies, ({ packageName }) => packageName).groups()) {
    const [id = "", ...others] = new Set(
      uses.map(({ packageName, series = "" }) => summaryId(crateName(packageName), series)),
    );
    if (!others.length && isShipped(id)) {
      uses.forEach(({ name }) => summaries.set(name, id));
    }
  }
  return summaries;
});

/** A package's other targets depend on its library. */
function dependencyNamed({ pkg: { manifest }, kind }: Crate, name: string): { dir?: string } | undefined {
  const ownLibrary = kind !== "lib" && name === manifest?.libName ? manifest : undefined;
  return manifest?.dependencies.find((dependency) => dependency.name === name) ?? ownLibrary;
}

/** The type, trait or module that a glob into another crate brings under the name, as far as a summary tells. */
export function throughExternalGlob(source: ExternalDef, name: string): Binding[] {
  const { path } = source;
  if (source.crate !== "std") {
    return summaryHas(source, path ? `${path}::${name}` : name) ? always(externalMember(source, name)) : [];
  }
  // The standard preludes are not in the data; they re-export from the module above.
  const parent = path.replace(/::prelude$/, "");
  const isReexported = parent !== path && summaryOf(stdDef(`${parent}::${name}`))?.kind === "trait";
  return [`${path}::${name}`, ...(isReexported ? [`${parent}::${name}`] : [])]
    .filter(isStdItem)
    .flatMap((candidate) => always(stdDef(candidate)));
}
