// Whether a trait is in scope in a module. Only there can its methods take a call: naming it by path in an impl or
// a derive does not bring it in.

import { memoize } from "../../memo.js";
import type { Module } from "../load/module.js";
import { traitName } from "./traits.js";
import type { Trait } from "./types.js";
import { isStd, sameDef } from "../names/defs.js";
import { resolveImport, resolvePath } from "../names/names.js";

/** The edition whose prelude first had the trait. */
const PRELUDE_EDITIONS = new Map([
  ["TryFrom", 2021],
  ["TryInto", 2021],
  ["FromIterator", 2021],
  ["Future", 2024],
  ["IntoFuture", 2024],
]);

/** False where we cannot tell, as behind a glob from another crate. */
export function isTraitInScope(trait: Trait, module: Module): boolean {
  const name = traitName(trait);
  const isTooNew = isStd(trait) && module.crate.edition < (PRELUDE_EDITIONS.get(name) ?? 0);
  const candidates = [
    ...(isTooNew && !module.importsNamed(name).length ? [] : resolvePath(module, [name])),
    ...renamedImports(module),
  ];
  return candidates.some((def) => sameDef(def, trait));
}

/** What `use Trait as _` and `use Trait as Other` bring in. */
const renamedImports = memoize((module: Module) =>
  [...new Set([module, module.named])].flatMap((scope) =>
    scope.items.imports
      .filter(({ name, path }) => name !== "*" && name !== path.at(-1))
      .flatMap((fact) => resolveImport(scope, fact)),
  ),
);
