// An inherent impl on another crate's type does not compile. This is an error, so it needs proof: the impl must be
// compiled as written, and no macro or unread code may have given the type's name another meaning.

import {
  cfgOf,
  hasAttributeMacro,
  type Impl,
  isSurelyResolved,
  listsEntry,
  mayCoexist,
  type ModuleFact,
  type Trait,
  type Type,
} from "../rust/index.js";
import type { Rule } from "./rule.js";
import { code } from "./wording.js";

export const foreignInherentImpl: Rule = {
  id: "foreign-inherent-impl",
  summary: "An inherent `impl` is written for a type of another crate",
  defaultLevel: "error",
  cause: "construction",
  clippyLints: [],
  checkType(owner) {
    const impl = owner.def ? undefined : owner.impls[0];
    if (!impl || !isCompiledAsWritten(impl) || !isSurelyForeign(impl)) {
      return [];
    }
    return [
      {
        at: { module: impl.module, span: impl.fact.header },
        message: `${code(owner.name)} belongs to another crate, so this inherent \`impl\` does not compile (E0116)`,
        help: "declare an extension trait with these functions and implement it for the type, or wrap the type in a newtype",
      },
    ];
  },
};

function isCompiledAsWritten(impl: Impl): boolean {
  const { fact, module } = impl;
  const { kind, root } = module.crate;
  // The standard library may add to its own primitives, and what no target mounts may be a sample or a test input.
  const { inner } = root.items;
  const isStandardLibrary =
    inner.attributes.some(({ name }) => name.startsWith("rustc_")) ||
    listsEntry(inner, "feature", "rustc_attrs", "no_core");
  const isUnmounted = kind === "loose" && module.crate.pkg.manifest !== undefined;
  return (
    !fact.inMacro &&
    !hasAttributeMacro(fact) &&
    // Such as `#[cxx::bridge]`. On a module in a file of its own, attribute macros are unstable.
    !module.ancestry.some(
      ({ placement: { declaration } }) => declaration?.items && mayRewriteModule(declaration),
    ) &&
    !isStandardLibrary &&
    !isUnmounted &&
    mayCoexist(cfgOf(impl), [])
  );
}

function mayRewriteModule(fact: ModuleFact): boolean {
  return hasAttributeMacro({
    ...fact,
    attributes: fact.attributes.filter(({ name }) => !/^(path|macro_use)$/.test(name)),
  });
}

function isSurelyForeign(impl: Impl): boolean {
  const { fact, module, selfType } = impl;
  const { kind, edition, missingModules } = module.crate;
  // A first segment that nothing in the crate declares can only be another crate, whatever Cargo.toml says.
  const knowsAllModules = kind !== "loose" && edition >= 2018 && !missingModules.length;
  const isForeign = (subject: Type | Trait): boolean => {
    switch (subject.kind) {
      case "dyn":
        return subject.traits.length > 0 && subject.traits.every(isForeign);
      case "adt":
        return subject.def.module.crate !== module.crate;
      case "trait":
        return subject.module.crate !== module.crate;
      case "external":
        return !subject.unresolved && (subject.declared || knowsAllModules);
      default:
        return subject.kind === "ref";
    }
  };
  return isForeign(selfType) && isSurelyResolved(fact.selfType, module, cfgOf(impl));
}
