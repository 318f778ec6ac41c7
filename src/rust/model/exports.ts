import { isTestOnly } from "../cfg.js";
import type { Attributes, ItemFact } from "../facts.js";
import { memoize } from "../memo.js";
import type { Crate } from "./crate.js";
import { subjectOf, methodCfg, type Method } from "./impls.js";
import type { LocalDef, Module, TraitDef, TypeDef } from "./module.js";
import { resolveImport, type Def } from "./names.js";
import { declarationScope, resolveType } from "./types.js";

function isHidden({ attributes }: Attributes): boolean {
  return attributes.some(({ name, input }) => name === "doc" && /^hidden\b/.test(input));
}

function isPublic(fact: ItemFact | undefined): boolean {
  return fact?.visibility === "pub" && !isHidden(fact) && !isTestOnly(fact.cfg);
}

const exportsOf = memoize((crate: Crate): Set<LocalDef> => {
  const reached = new Set<LocalDef>();
  const reach = (def: Def): void => {
    if (def.kind === "std" || def.kind === "foreign") {
      return;
    }
    const isOwn = (def.kind === "module" ? def : def.module).crate === crate;
    if (isOwn && (def.kind === "module" ? !isHidden(def.items.inner) : isPublic(def.fact))) {
      reached.add(def);
    }
  };
  const reachContents = (module: Module): void => {
    for (const def of module.defs) {
      if (def.kind !== "module" || isPublic(def.placement.declaration)) {
        reach(def);
      }
    }
    for (const fact of module.items.imports.filter(isPublic)) {
      resolveImport(module, fact).forEach(reach);
    }
  };

  const isLoneLibrary =
    crate.kind === "loose" &&
    !crate.pkg.manifest &&
    !crate.root.items.functions.some(({ name }) => name === "main");
  if (crate.kind === "lib" || isLoneLibrary) {
    reach(crate.root);
  }
  for (const def of reached) {
    if (def.kind === "module") {
      reachContents(def);
    }
    if (def.kind === "alias") {
      const target = resolveType(def.fact.target, declarationScope(def, []));
      if (target.kind === "adt") {
        reach(target.def);
      }
    }
  }
  return reached;
});

/** Reachable from a library's root through `pub` modules and re-exports, and not `#[doc(hidden)]`. */
export function isExported(def: TypeDef | TraitDef): boolean {
  return isPublic(def.fact) && exportsOf(def.module.crate).has(def);
}

export function isExportedMethod(method: Method): boolean {
  const subject = subjectOf(method.impl);
  return (
    isPublic(method.fact) &&
    !isHidden(method.impl.fact) &&
    !isTestOnly(methodCfg(method)) &&
    !!subject &&
    isExported(subject)
  );
}
