// Whether a type is `Copy`. The answer may be "maybe", as it can depend on a `cfg`, a type argument or a macro.

import { memoize } from "../../memo.js";
import { mayCoexist } from "../cargo/builds.js";
import { cfgOf, type TypeDef } from "../load/declared.js";
import { isStd, stdDef } from "../names/defs.js";
import { hasAttributeMacro } from "../names/item-attributes.js";
import { type CrateSummary, standardLibrary, stdName, wholePath } from "../summaries/summary.js";
import { type Cfg, not } from "../syntax/cfg.js";
import type { TypeRef } from "../syntax/facts.js";
import { lastSegment, pathRef } from "../syntax/type-refs.js";
import { declarationScope, typesOfFields } from "./declarations.js";
import { mayHideImpl } from "./hidden-code.js";
import { type Method, methodScope } from "./impls.js";
import { implementsTrait } from "./solve.js";
import { directImplementations, hasImplOf, implementationsOf } from "./traits.js";
import { resolveType, type Type, typesIn, withUnknownParams } from "./types.js";
import type { Answer } from "./unify.js";

const COPY = "marker::Copy";

/** Whether the type is `Copy` in code that is compiled under `cfg`. A generic parameter may stand for any type. */
export function isCopy(type: Type, cfg: readonly Cfg[]): Answer {
  const answer = implementsTrait(type, stdDef(COPY), { cfg });
  const mayDependOnParam = answer === "no" && typesIn(type).some(({ kind }) => kind === "param");
  return mayDependOnParam && implementsTrait(withUnknownParams(type), stdDef(COPY), { cfg }) !== "no"
    ? "maybe"
    : answer;
}

/** The answer for the solver, or `undefined` where the type's impls and bounds decide. */
export function copyWithoutImpls(type: Type, cfg: readonly Cfg[]): Answer | undefined {
  if (type.kind === "ref") {
    return type.mutable ? "no" : "yes";
  }
  if (type.kind === "const" || (type.kind === "external" && type.isCopy) || isStd(type, "never")) {
    return "yes";
  }
  if (type.kind !== "adt") {
    return type.kind === "dyn" ? "no" : undefined;
  }
  if (!hasImplOf(type.def, COPY)) {
    return mayBeCopy(type.def) ? "maybe" : "no";
  }
  const ownCfg = cfgOf(type.def);
  const mayFail = (condition: Cfg): boolean =>
    !ownCfg.includes(condition) && mayCoexist([...cfg, ...ownCfg], [not(condition)]);
  return implementationsOf(type.def, stdDef(COPY)).some((it) => it.cfg.some(mayFail)) ? "maybe" : undefined;
}

/**
 * Whether `self` is `Copy` in a method. `for-some-arguments`: that depends on a generic parameter, and the bounds
 * in force there surely do not make it so.
 */
export function selfIsCopy(method: Method): Answer | "for-some-arguments" {
  const { self, cfg } = methodScope(method);
  if (self.kind !== "adt") {
    return "maybe";
  }
  const answer = isCopy(self, cfg);
  return answer === "maybe" && implementsTrait(self, stdDef(COPY), { cfg }) === "no"
    ? "for-some-arguments"
    : answer;
}

const deciding = new Set<TypeDef>();

/** Whether any build, with any type arguments, may have the type `Copy`. */
export const mayBeCopy = memoize((def: TypeDef): boolean => {
  const { fact } = def;
  // Another crate may export the trait again.
  if (directImplementations(def).some(({ trait }) => wholePath(trait).endsWith("::Copy"))) {
    return true;
  }
  // Most types have a field such as a `Vec`, which spares the search for hidden code.
  if (hasImplOf(def, "ops::Drop") || hasPlainlyOwningField(def)) {
    return false;
  }
  const mayGainCopy =
    hasAttributeMacro(fact) ||
    (fact.inMacro !== undefined && fact.inMacro !== "pin_project") ||
    mayHideImpl(def, "Copy");
  if (!mayGainCopy) {
    return false;
  }
  if (deciding.has(def)) {
    return true;
  }
  deciding.add(def);
  try {
    const fields = fact.variants.flatMap((variant) => variant.fields);
    return typesOfFields(def).every((type, index) => fields[index]?.cfg.length || isCopy(type, []) !== "no");
  } finally {
    deciding.delete(def);
  }
});

/** Only names that the standard library has are resolved, as any other may have a file or a package read. */
function hasPlainlyOwningField(def: TypeDef): boolean {
  const isOwning = (written: TypeRef): boolean => {
    if (written.kind !== "path") {
      return written.kind === "ref" && written.mutable;
    }
    if (!stdTypeNames(standardLibrary()).has(lastSegment(written))) {
      return false;
    }
    const head = resolveType(pathRef(...written.segments), declarationScope(def, []));
    return isStd(head) && isCopy(head, []) === "no";
  };
  return def.fact.variants.some(({ fields }) =>
    fields.some(({ cfg, type }) => !cfg.length && isOwning(type)),
  );
}

const stdTypeNames = memoize(({ items }: CrateSummary) => new Set(Object.keys(items).map(stdName)));
