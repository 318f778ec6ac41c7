import { mayCoexist } from "../rust/cfg.js";
import { hasAttributeMacro } from "../rust/model/hidden-code.js";
import type { Impl } from "../rust/model/impls.js";
import { cfgOf, type Module } from "../rust/model/module.js";
import { mayHideNames } from "../rust/model/names.js";
import type { Trait, Type } from "../rust/model/types.js";
import { pathsIn } from "../rust/type-refs.js";
import { code, type Rule } from "./rule.js";

export const foreignInherentImpl: Rule = {
  id: "foreign-inherent-impl",
  summary: "An inherent `impl` is written for a type of another crate",
  defaultLevel: "error",
  cause: "construction",
  clippyLints: [],
  check(owner) {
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
  const isStandardLibrary = root.items.inner.attributes.some(
    ({ name, input }) => name.startsWith("rustc_") || /\b(rustc_attrs|no_core)\b/.test(input),
  );
  const isUnmounted = kind === "loose" && module.crate.pkg.manifest !== undefined;
  return (
    !fact.inMacro &&
    !hasAttributeMacro(fact) &&
    !isStandardLibrary &&
    !isUnmounted &&
    mayCoexist(cfgOf(impl), [])
  );
}

function isSurelyForeign({ fact, module, selfType }: Impl): boolean {
  const isForeign = (subject: Type | Trait | undefined): boolean => {
    if (subject?.kind === "dyn") {
      return subject.traits.length > 0 && subject.traits.every(isForeign);
    }
    if (subject?.kind === "adt" || subject?.kind === "trait") {
      return (subject.kind === "adt" ? subject.def : subject).module.crate !== module.crate;
    }
    return (
      subject?.kind === "std" ||
      subject?.kind === "ref" ||
      (subject?.kind === "foreign" && (subject.declared || mustBeACrate(subject.path, module)))
    );
  };
  const [first = ""] = pathsIn(fact.selfType)[0]?.segments ?? [];
  const isSpelledOut =
    module.importsNamed(first).length > 0 ||
    module.defsNamed(first).length > 0 ||
    /^(std|core|alloc|crate|)$/.test(first);
  const mayBeGenerated = module.items.opaque.some((opaque) => module.file.slice(opaque).includes(first));
  return isForeign(selfType) && (isSpelledOut || !(mayBeGenerated || mayHideNames(module)));
}

/** A first segment that nothing in the crate declares can only be another crate, whatever Cargo.toml says. */
function mustBeACrate(path: string, module: Module): boolean {
  const { kind, edition, missingModules } = module.crate;
  return (
    !path.startsWith("?") &&
    kind !== "loose" &&
    edition >= 2018 &&
    !missingModules.length &&
    !module.ancestry.some(mayHideNames) &&
    module.crate.opaqueMentioning(path.split("::")[0] ?? "").length === 0
  );
}
