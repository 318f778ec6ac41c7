// Whether a generated `new` is shown to compile and to do no harm. It repeats the struct's generics and field types,
// which compile where they stand, so the question is what differs between that place and the new function.

import {
  cfgOf,
  directImplementations,
  fieldsOf,
  hasAttributeInside,
  hasImplOf,
  hasUnsafeCode,
  type Impl,
  implsOf,
  inherentMethodsNamed,
  isCapitalised,
  isNameable,
  isStd,
  methodsOf,
  plainName,
  resolveValue,
  traitFunctionsNamed,
  type Type,
  type TypeDef,
  typeName,
  typesIn,
  typesOfFields,
  withInnerTypes,
} from "../../rust/index.js";
import { lintsNamedBy } from "../fixes/lint-groups.js";
import { deniesLint, deniesLintAt, lintSettings } from "../fixes/lints.js";
import { code } from "../wording.js";
import { itemsInFields, privateFieldType } from "./struct-shape.js";

export interface Draft {
  def: TypeDef;
  /** The impl that takes the function. Absent if it gets a block of its own. */
  impl?: Impl;
  parameters: string[];
}

/** In a few words that follow "no automatic fix:". */
export function obstacleToNew(draft: Draft): string | undefined {
  const { def, parameters } = draft;
  return (
    takenName(def) ??
    unusualDeclaration(def) ??
    exposedType(def) ??
    guardedInvariant(def) ??
    unusableParameter(def, parameters) ??
    deniedLint(draft)
  );
}

export function obstacleToDefaultNew(draft: Draft): string | undefined {
  const { def } = draft;
  const ownCfg = JSON.stringify(cfgOf(def));
  const isAlwaysThere = directImplementations(def).some(
    ({ trait, cfg }) => isStd(trait, "default::Default") && JSON.stringify(cfg) === ownCfg,
  );
  if (!isAlwaysThere || def.fact.generics.params.length) {
    return "`Default` may not hold for every build or every type argument";
  }
  if (inherentMethodsNamed(def, "default").length || traitFunctionsNamed(def, "default").length > 1) {
    return "it has another function named `default`";
  }
  return takenName(def) ?? deniedLint(draft);
}

function takenName(def: TypeDef): string | undefined {
  const isTaken = inherentMethodsNamed(def, "new").length || traitFunctionsNamed(def, "new").length;
  return isTaken ? "it already has a function named `new`" : undefined;
}

function unusualDeclaration({ fact, module }: TypeDef): string | undefined {
  if (
    hasAttributeInside(module.file, fact, "cfg") ||
    fact.attributes.some(({ name, cfg }) => name === "cfg" && cfg.length)
  ) {
    return "its fields or parameters depend on `cfg`";
  }
  if (fact.generics.bounds.some(({ relaxed }) => relaxed.length)) {
    return "it may be unsized";
  }
  const written = fact.variants.flatMap(({ fields }) => fields).flatMap(({ type }) => withInnerTypes(type));
  return written.some((type) => type.kind === "other" && type.text.includes("!"))
    ? "a macro writes the type of a field"
    : undefined;
}

function exposedType(def: TypeDef): string | undefined {
  // rustc compares the visibilities as they are written, also in a program.
  const isLessThanPub = ({ fact }: { fact: { visibility: string } }): boolean =>
    def.fact.visibility === "pub" && fact.visibility !== "pub";
  const exposed = privateFieldType(def) ?? itemsInFields(def).find(isLessThanPub);
  if (exposed) {
    return `it would expose the private type ${code(exposed.fact.name)}`;
  }
  const unseen = def.fact.visibility ? typesOfFields(def).flatMap(typesIn).find(isOutOfSight) : undefined;
  return unseen && `it might expose ${code(typeName(unseen))}, whose declaration is out of sight`;
}

/** A generic parameter, an associated type of one and a constant argument are unknown too, and expose nothing. */
function isOutOfSight(type: Type): boolean {
  if (type.kind === "unknown") {
    return !type.text.startsWith("_::") && isCapitalised(typeName(type));
  }
  return type.kind === "external" && !!type.unresolved;
}

/** A safe function that takes any values for the fields could make the struct's unsafe code unsound. */
function guardedInvariant(def: TypeDef): string | undefined {
  const holdsPointer = typesOfFields(def)
    .flatMap(typesIn)
    .some((type) => isStd(type, "pointer") || isStd(type, "ptr::NonNull"));
  return holdsPointer || implsOf(def).flatMap(methodsOf).some(hasUnsafeCode)
    ? "unsafe code may rely on what its fields hold"
    : undefined;
}

/** A parameter is a pattern, so a constant, a static or a tuple struct of that name would take its place. */
function unusableParameter({ module }: TypeDef, parameters: readonly string[]): string | undefined {
  const isTaken = (name: string): boolean =>
    resolveValue(module, [name]).some(
      ({ kind }) => kind === "constant" || kind === "type" || kind === "variant",
    );
  const clash = parameters.find((name) => isCapitalised(name) || isTaken(name));
  return clash && `a parameter named ${code(clash)} could be taken for a constant`;
}

function deniedLint(draft: Draft): string | undefined {
  const { def, impl } = draft;
  const isDenied = (lint: string): boolean =>
    impl ? deniesLintAt({ module: impl.module, span: impl.fact.header }, lint) : deniesLint(def.module, lint);
  const lint = lintsThatNewCauses(draft).find(isDenied);
  return lint && `the crate denies ${code(lint)}, which the new function could cause`;
}

/** These are about the declaration of a type, or are decided below. */
const NOT_REPEATED =
  /^(dead_code|missing_\w+|clippy::(struct_\w+|exhaustive_structs|module_name_repetitions))$/;

/** Those that the struct had to allow are among them, as the function repeats its names and types outside that `allow`. */
function lintsThatNewCauses({ def, impl, parameters }: Draft): string[] {
  const attributes = [...def.fact.attributes, ...fieldsOf(def).flatMap((field) => field.attributes)];
  const has = (attribute: string): boolean => attributes.some(({ name }) => name === attribute);
  const isApi = isNameable(def);
  const hasLifetime = def.fact.generics.params.some(({ kind }) => kind === "lifetime");
  const conditions: Record<string, boolean> = {
    dead_code: !isApi,
    deprecated: has("deprecated"),
    non_snake_case: parameters.some((name) => /\p{Lu}|[^_]__+[^_]/u.test(name)),
    single_use_lifetimes: hasLifetime && !impl,
    unfulfilled_lint_expectations: has("expect"),
    unreachable_pub: def.fact.visibility === "pub" && !isApi,
    "clippy::disallowed_names": parameters.some((name) => /^(foo|baz|quux)$/.test(name)),
    "clippy::elidable_lifetime_names": hasLifetime && !impl,
    "clippy::fn_params_excessive_bools":
      fieldsOf(def).filter(({ type }) => plainName(type) === "bool").length > 3,
    "clippy::implicit_return": true,
    "clippy::many_single_char_names": parameters.filter((name) => name.length === 1).length > 4,
    "clippy::min_ident_chars": parameters.some((name) => name.length === 1),
    "clippy::missing_const_for_fn": true,
    "clippy::missing_docs_in_private_items": def.fact.visibility !== "pub",
    "clippy::missing_inline_in_public_items": isApi,
    "clippy::multiple_inherent_impl": !impl,
    "clippy::must_use_candidate": isApi,
    "clippy::new_without_default": isApi && !parameters.length && !hasImplOf(def, "default::Default"),
    "clippy::similar_names": parameters.length > 1,
    "clippy::used_underscore_binding": parameters.some((name) => name.startsWith("_")),
  };
  const allowedOnStruct = lintSettings(attributes)
    .filter(({ level }) => level === "allow" || level === "warn")
    .flatMap(({ name }) => [name, ...lintsNamedBy(name)])
    .filter((lint) => !NOT_REPEATED.test(lint));
  return [...Object.keys(conditions).filter((lint) => conditions[lint]), ...allowedOnStruct];
}
