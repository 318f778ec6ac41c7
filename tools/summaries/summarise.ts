// Describes a library's public types, aliases and functions in the format of data/summaries.
import { MultiMap } from "../../src/collections.js";
import { derivedImplsOf } from "../../src/rust/api/derived-impls.js";
import { mayCoexist } from "../../src/rust/cargo/builds.js";
import { crateName } from "../../src/rust/cargo/dependencies.js";
import type { Crate } from "../../src/rust/load/crate.js";
import { type AliasDef, cfgOf, type TypeDef } from "../../src/rust/load/declared.js";
import { isStd } from "../../src/rust/names/defs.js";
import { type CrateSummary, isOfDependency, type ItemText } from "../../src/rust/summaries/summary.js";
import { not } from "../../src/rust/syntax/cfg.js";
import type { VariantFact } from "../../src/rust/syntax/facts.js";
import { THREAD_TRAITS } from "../../src/rust/types/auto-traits.js";
import { traitRefOf } from "../../src/rust/types/bounds.js";
import { mayBeCopy } from "../../src/rust/types/copy.js";
import { genericScope, typeParams } from "../../src/rust/types/declarations.js";
import { type Impl, implsOf, methodCfg, methodScope, methodsOf } from "../../src/rust/types/impls.js";
import { hasImplOf } from "../../src/rust/types/traits.js";
import { dropsUnnoticed, hasInteriorMutability } from "../../src/rust/types/type-parts.js";
import { resolveType, type Type, UNIT } from "../../src/rust/types/types.js";
import { type Item, pathsOfItems, wholePathOf } from "./paths.js";
import { boundsForThreadTrait } from "./thread-traits.js";
import {
  escaped,
  functionText,
  paramsText,
  traitPath,
  traitText,
  typeText,
  whereText,
  writtenText,
} from "./write-rust.js";

export function summarise(crate: Crate): CrateSummary {
  const { name = "", version = "" } = crate.pkg.manifest ?? {};
  const summary: CrateSummary = {
    crate: crateName(name),
    version,
    prelude: {},
    reexports: {},
    items: {},
    functions: {},
  };
  for (const [item, [first = "", ...others]] of pathsOfItems(crate)) {
    const isOwn = item.module.crate === crate;
    const original = isOwn ? first : wholePathOf(item)?.replace(/^/, "::");
    if (original) {
      (isOwn ? others : [first, ...others]).forEach((path) => (summary.reexports[path] = original));
    }
    if (isOwn) {
      describe(item, first, summary);
    }
  }
  return summary;
}

function describe(item: Item, path: string, { items, functions }: CrateSummary): void {
  if (item.kind === "function") {
    functions[path] = functionText(item.fact, genericScope(item));
  } else if (item.kind === "type") {
    items[path] = describeType(item);
  } else if (item.kind === "alias" && aliasTarget(item) !== "_") {
    const params = paramsText(item.fact.generics, genericScope(item), true);
    items[path] = { kind: "alias", declaration: `type ${item.fact.name}${params} = ${aliasTarget(item)};` };
  }
}

function aliasTarget(alias: AliasDef): string {
  return writtenText(alias.fact.target, genericScope(alias));
}

function describeType(def: TypeDef): ItemText {
  const impls = [...implsOf(def), ...derivedImplsOf(def)].filter((impl) => mayCoexist(cfgOf(impl), []));
  const byTrait = new MultiMap<string, string>();
  for (const [path, text] of [...impls.flatMap((impl) => traitImpl(impl, def)), ...markerImpls(def)]) {
    // A trait is looked up by its crate's name, whatever the series.
    byTrait.add(path.replace(/__[\d_]+::/, "::"), text);
  }
  const plain: Type = { kind: "adt", def, args: typeParams(def.fact.generics).map(() => UNIT) };
  return {
    kind: "type",
    declaration: declarationText(def),
    inherent: impls.flatMap((impl) => (impl.trait ? [] : inherentImpl(impl))).join("") || undefined,
    impls: Object.fromEntries(
      [...byTrait.keys()].sort().map((key) => [key, [...new Set(byTrait.get(key))].join("")]),
    ),
    dropsUnnoticed: dropsUnnoticed(plain),
    hasInteriorMutability: hasInteriorMutability(plain),
  };
}

function declarationText(def: TypeDef): string {
  const { kind, name, generics, variants } = def.fact;
  const scope = genericScope(def);
  const fieldsText = ({ shape, fields }: VariantFact): string => {
    const isShown = ({ visibility }: { visibility: string }): boolean =>
      kind === "enum" || visibility === "pub";
    if (shape === "tuple") {
      return `(${fields.map((field) => (isShown(field) ? writtenText(field.type, scope) : "_")).join(", ")})`;
    }
    const shown = fields
      .filter(isShown)
      .map((field) => `${escaped(field.name)}: ${writtenText(field.type, scope)}`);
    return shape === "unit" ? "" : ` {${shown.join(", ")}}`;
  };
  const head = `${kind} ${name}${paramsText(generics, scope, true)}`;
  if (kind === "enum") {
    return `${head} {${variants.map((variant) => variant.name + fieldsText(variant)).join(", ")}}`;
  }
  return variants
    .map((variant) => `${head}${fieldsText(variant)}${variant.shape === "named" ? "" : ";"}`)
    .join("");
}

function functionsText(impl: Impl): string {
  const texts = methodsOf(impl)
    .filter((method) => (impl.trait || method.fact.visibility === "pub") && mayCoexist(methodCfg(method), []))
    .map((method) => functionText(method.fact, methodScope(method)));
  return [...new Set(texts)].join("");
}

function inherentImpl(impl: Impl): string {
  const { scope, fact } = impl;
  const functions = functionsText(impl);
  const header = `impl${paramsText(fact.generics, scope)} ${typeText(impl.selfType)}`;
  return functions && `${header}${whereText(fact.generics, scope, functions)} {${functions}}`;
}

/** With the path of its trait. One of a trait whose crate is not in the folder is left out. */
function traitImpl(impl: Impl, def: TypeDef): [string, string][] {
  const { trait, scope, fact } = impl;
  const path = trait && !isOfDependency(trait) && traitPath(trait);
  const written = fact.trait && traitText(traitRefOf(fact.trait, scope));
  const clause = whereText(fact.generics, scope);
  const isMarker = ["marker::Copy", ...THREAD_TRAITS].some((marker) => isStd(trait, marker));
  const hangsOnFeature = cfgOf(impl).some((cfg) => mayCoexist(cfgOf(def), [not(cfg)]));
  if (!path || clause === undefined || (isMarker && hangsOnFeature)) {
    return [];
  }
  const types = fact.associatedTypes.map(
    ({ name, value }) => `type ${name} = ${value ? typeText(resolveType(value, scope)) : "_"};`,
  );
  const functions = isStd(trait) ? "" : functionsText(impl);
  const header = `impl${paramsText(fact.generics, scope)} ${written} for ${typeText(impl.selfType)}`;
  return [[path, `${header}${clause} {${types.join("")}${functions}}`]];
}

/** What the compiler works out. With neither an impl of one of these traits nor a negative one, the answer is "maybe". */
function markerImpls(def: TypeDef): [string, string][] {
  const { generics } = def.fact;
  const scope = genericScope(def);
  const names = typeParams(generics).map(({ name }) => name);
  const self = `${escaped(wholePathOf(def) ?? "")}${names.length ? `<${names.join(", ")}>` : ""}`;
  const answers = [
    ...THREAD_TRAITS.filter((trait) => !hasImplOf(def, trait)).map((trait) => ({
      trait,
      cases: boundsForThreadTrait(def, trait),
    })),
    { trait: "marker::Copy", cases: mayBeCopy(def) ? undefined : [] },
  ];
  return answers.flatMap(({ trait, cases }) => {
    const header = `impl${paramsText(generics, scope)} ${cases?.length ? "" : "!"}std::${trait} for ${self}`;
    const clauses = cases?.length === 0 ? [""] : (cases ?? []).map((bounds) => whereText(bounds, scope));
    return clauses.includes(undefined)
      ? []
      : clauses.map((clause): [string, string] => [`std::${trait}`, `${header}${clause} {}`]);
  });
}
