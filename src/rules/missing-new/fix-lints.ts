// The lints that a generated `new` could cause. A lint that the struct had to allow is one of them, as the new
// function repeats the struct's names and types outside that `allow`.

import { isNameable } from "../../rust/api/exports.js";
import { plainName } from "../../rust/syntax/type-refs.js";
import { fieldsOf } from "../../rust/types/declarations.js";
import { hasImplOf } from "../../rust/types/traits.js";
import { lintsNamedBy } from "../fixes/lint-groups.js";
import { lintSettings } from "../fixes/lints.js";
import type { Draft } from "./fix-safety.js";

/** These are about the declaration of a type, or are decided below. */
const NOT_REPEATED =
  /^(dead_code|missing_\w+|clippy::(struct_\w+|exhaustive_structs|module_name_repetitions))$/;

export function lintsThatNewCauses({ def, impl, parameters }: Draft): string[] {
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
