// The traits that a module imports from other crates of the workspace. Their blanket impls may cover the module's
// types, and only these are looked for, as searching every dependency would mean reading all of it.

import { closure, MultiMap } from "../collections.js";
import type { ImportFact } from "../facts.js";
import { memoize } from "../memo.js";
import type { Module, TraitDef } from "./module.js";
import { resolveImport, type Def } from "./names.js";

/** By the name of each of their functions. */
export const importedTraits = memoize((module: Module): MultiMap<string, TraitDef> => {
  const dependencies = module.crate.pkg.manifest?.dependencies.filter(({ dir }) => dir !== undefined) ?? [];
  const crates = [...dependencies.map(({ name }) => name), module.crate.pkg.manifest?.libName];
  const brought = (scope: Module, imports: readonly ImportFact[]): Def[] =>
    imports.flatMap((fact) =>
      resolveImport(scope, fact).filter(({ kind }) => kind !== "module" || fact.name === "*"),
    );
  const direct = brought(
    module,
    module.items.imports.filter(({ path }) => crates.includes(path[0] || path[1])),
  );
  const contents = (def: Def): Def[] =>
    def.kind === "module"
      ? [
          ...def.defs.filter(({ kind }) => kind === "trait"),
          ...brought(
            def,
            def.items.imports.filter(({ visibility }) => visibility === "pub"),
          ),
        ]
      : [];
  const byFunction = new MultiMap<string, TraitDef>();
  for (const trait of closure(direct, contents).filter((def) => def.kind === "trait")) {
    for (const { name } of trait.fact.functions) {
      byFunction.add(name, trait);
    }
  }
  return byFunction;
});
