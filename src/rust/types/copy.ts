// Whether a type is `Copy`. The answer may be "maybe", as it can depend on a `cfg`, a type argument or a macro.

import { memoize } from "../../memo.js";
import { mayCoexist } from "../cargo/builds.js";
import { cfgOf, type TypeDef } from "../load/module.js";
import { isStd, sameDef, stdDef } from "../names/defs.js";
import { hasAttributeMacro } from "../names/item-attributes.js";
import {
  type CrateSummary,
  isUnsummarised,
  standardLibrary,
  stdName,
  wholePath,
} from "../summaries/summary.js";
import { type Cfg, not } from "../syntax/cfg.js";
import type { TypeRef } from "../syntax/facts.js";
import { lastSegment, pathRef, plainName } from "../syntax/type-refs.js";
import { boundsOn, withSupertraits } from "./bounds.js";
import { mayHideImpl } from "./hidden-code.js";
import { type Method, methodScope } from "./impls.js";
import { implementsByImpl } from "./solve.js";
import { directImplementations, hasImplOf, type Implementation } from "./traits.js";
import {
  argumentsWithDefaults,
  declarationScope,
  fieldTypes,
  resolveTrait,
  resolveType,
  type Type,
  typeParams,
  UNKNOWN,
} from "./types.js";
import { allHold, type Answer } from "./unify.js";

const COPY = "marker::Copy";
const MOST_DEPTH = 12;

/** Whether the type is `Copy` in code that is compiled under `cfg`. */
export function isCopy(type: Type, cfg: readonly Cfg[], depth = 0): Answer {
  if (depth > MOST_DEPTH) {
    return "maybe";
  }
  const each = (types: readonly (Type | undefined)[]): Answer =>
    allHold(types.map((inner) => (inner ? isCopy(inner, cfg, depth + 1) : "maybe")));
  switch (type.kind) {
    case "ref":
      return type.mutable ? "no" : "yes";
    case "const":
      return "yes";
    case "dyn":
      return "no";
    case "param":
      return withSupertraits(type.traits).some((trait) => isStd(trait, COPY)) ? "yes" : "maybe";
    case "external":
      if (isUnsummarised(type)) {
        return type.isCopy ? "yes" : "maybe";
      }
      return type.path === "never" ? "yes" : implementsByImpl(type, stdDef(COPY), { cfg });
    case "adt": {
      const [implementation, ...others] = copyImplementations(type.def);
      if (!implementation) {
        return mayBeCopy(type.def) ? "maybe" : "no";
      }
      const ownCfg = cfgOf(type.def);
      const conditions = implementation.cfg.filter((condition) => !ownCfg.includes(condition));
      if (
        others.length ||
        conditions.some((condition) => mayCoexist([...cfg, ...ownCfg], [not(condition)]))
      ) {
        return "maybe";
      }
      return each(argumentsThatMustBeCopy(type, implementation));
    }

    case "unknown":
      return type.alternatives && each(type.alternatives) === "yes" ? "yes" : "maybe";
  }
}

function copyImplementations(def: TypeDef): Implementation[] {
  return directImplementations(def).filter(({ trait }) => isStd(trait, COPY));
}

/** `undefined` stands for a condition that we cannot check. */
function argumentsThatMustBeCopy(
  type: Type & { kind: "adt" },
  { impl }: Implementation,
): (Type | undefined)[] {
  const { generics } = type.def.fact;
  const params = typeParams(generics);
  const args = argumentsWithDefaults(type);
  if (!impl) {
    return args.filter((_, index) => params[index]?.kind === "type");
  }
  const patterns = impl.selfType.args.map((pattern) => (pattern.kind === "param" ? pattern.name : ""));
  if (patterns.length !== args.length || patterns.includes("")) {
    return [undefined];
  }

  const bindings = new Map(patterns.map((name, index) => [name, args[index] ?? UNKNOWN]));
  const scope = { ...impl.scope, bindings, generics: [] };
  const declaration = { module: type.def.module, cfg: [], generics: [generics] };
  return impl.fact.generics.bounds.flatMap(({ subject, traits }) => {
    const given = boundsOn(params[patterns.indexOf(plainName(subject) ?? "")]?.name ?? "", declaration);
    return traits
      .map((trait) => resolveTrait(trait, impl.scope))
      .filter((trait) => !given.some((known) => sameDef(known, trait)))
      .map((trait) =>
        isStd(trait, COPY) || isStd(trait, "clone::Clone") ? resolveType(subject, scope) : undefined,
      );
  });
}

/**
 * Whether `self` is `Copy` in a method. `for-some-arguments`: that depends on a generic parameter, and the bounds
 * in force there surely do not make it so.
 */
export function selfIsCopy(method: Method): Answer | "for-some-arguments" {
  const scope = methodScope(method);
  const { self } = scope;
  if (self.kind !== "adt") {
    return "maybe";
  }
  const answer = isCopy(self, scope.cfg);
  const [implementation, ...others] = copyImplementations(self.def);
  if (answer !== "maybe" || !implementation || others.length) {
    return answer;
  }
  const boundsSomethingElse = scope.generics.some(({ bounds }) =>
    bounds.some(
      ({ subject }) => subject.kind !== "path" || subject.args.length > 0 || subject.segments[0] === "Self",
    ),
  );
  const isFree = (type?: Type): boolean =>
    type?.kind === "param" &&
    withSupertraits(type.traits).every((trait) => !isUnsummarised(trait) && !isStd(trait, COPY));
  return !boundsSomethingElse && argumentsThatMustBeCopy(self, implementation).some(isFree)
    ? "for-some-arguments"
    : "maybe";
}

const deciding = new Set<TypeDef>();

/** Whether any build, with any type arguments, may have the type `Copy`. */
export const mayBeCopy = memoize((def: TypeDef): boolean => {
  const { fact } = def;
  if (copyImplementations(def).length) {
    return true;
  }
  if (
    directImplementations(def).some(
      ({ trait }) => isUnsummarised(trait) && wholePath(trait).endsWith("::Copy"),
    )
  ) {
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
    return fieldTypes({ kind: "adt", def, args: [] }).every(
      (type, index) => fields[index]?.cfg.length || isCopy(type, []) !== "no",
    );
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
