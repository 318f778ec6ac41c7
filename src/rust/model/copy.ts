import { not, mayCoexist, type Cfg } from "../cfg.js";
import { memoize } from "../memo.js";
import { std } from "../std.js";
import { containsWord } from "../tokens.js";
import { hasAttributeMacro, macroExpansion, mayHideImpl } from "./hidden.js";
import { cfgOf, type TypeDef } from "./module.js";
import { sameDef } from "./names.js";
import { directImplementations, hasImplOf, type Implementation } from "./traits.js";
import {
  argumentsWithDefaults,
  boundsOn,
  fieldTypes,
  isStd,
  typeParams,
  withSupertraits,
  type Type,
} from "./types.js";

export type Answer = "yes" | "no" | "maybe";

const COPY = "marker::Copy";
const MOST_DEPTH = 12;

function all(answers: readonly Answer[]): Answer {
  return answers.includes("no") ? "no" : answers.includes("maybe") ? "maybe" : "yes";
}

/** Whether the type is `Copy` in code that is compiled under `cfg`. */
export function isCopy(type: Type, cfg: readonly Cfg[], depth = 0): Answer {
  if (depth > MOST_DEPTH) return "maybe";
  const each = (types: readonly (Type | undefined)[]): Answer =>
    all(types.map((inner) => (inner ? isCopy(inner, cfg, depth + 1) : "maybe")));
  switch (type.kind) {
    case "ref":
      return type.mutable ? "no" : "yes";
    case "dyn":
      return "no";
    case "param":
      return withSupertraits(type.traits).some((trait) => isStd(trait, COPY)) ? "yes" : "maybe";
    case "std": {
      if (type.path === "fn" || type.path === "never") return "yes";
      if (type.path === "tuple") return each(type.args);
      const known = std().types[type.path];
      return !known ? "maybe" : known.copyIf ? each(known.copyIf.map((index) => type.args[index])) : "no";
    }
    case "adt": {
      const [implementation, ...others] = copyImplementations(type.def);
      if (!implementation) return mayBeCopy(type.def) ? "maybe" : "no";
      const ownCfg = cfgOf(type.def);
      const conditions = implementation.cfg.filter((condition) => !ownCfg.includes(condition));
      if (others.length || conditions.some((condition) => mayCoexist([...cfg, ...ownCfg], [not(condition)])))
        return "maybe";
      return each(argumentsThatMustBeCopy(type, implementation));
    }
    default:
      return "maybe";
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
  if (!impl) return args.filter((_, index) => params[index]?.kind === "type");
  if (impl.selfType.args.length !== args.length) return [undefined];
  if (
    impl.fact.generics.bounds.some(
      ({ subject }) => subject.kind !== "path" || subject.segments.length > 1 || subject.args.length,
    )
  ) {
    return [undefined];
  }
  const declarationScope = { module: type.def.module, cfg: [], generics: [generics] };
  return impl.selfType.args.flatMap((pattern, index) => {
    if (pattern.kind !== "param") return [undefined];
    const given = boundsOn(params[index]?.name ?? "", declarationScope);
    const extra = pattern.traits.filter((trait) => !given.some((known) => sameDef(known, trait)));
    return extra.map((trait) =>
      isStd(trait, COPY) || isStd(trait, "clone::Clone") ? args[index] : undefined,
    );
  });
}

const deciding = new Set<TypeDef>();

/** Whether any build, with any type arguments, may have the type `Copy`. */
export const mayBeCopy = memoize((def: TypeDef): boolean => {
  const { fact, module } = def;
  if (copyImplementations(def).length || hasAttributeMacro(fact)) return true;
  if (
    directImplementations(def).some(({ trait }) => trait.kind === "foreign" && trait.path.endsWith("::Copy"))
  )
    return true;
  if (fact.inMacro && !/^(cfg_|pin_project$)/.test(fact.inMacro)) {
    const expansion = macroExpansion(module.crate, fact.inMacro);
    if (expansion === undefined || containsWord(expansion, "Copy")) return true;
  }
  if (hasImplOf(def, "ops::Drop") || !mayHideImpl(def, "Copy")) return false;
  if (deciding.has(def)) return true;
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
