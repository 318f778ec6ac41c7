// The groups and default levels of the lints that a fix can cause, from `rustc -W help` and `clippy-driver -W help`.
// A lint that is not listed counts as one that warns by default, so `deny(warnings)` denies it.

const words = (list: string): string[] => list.trim().split(/\s+/);
const clippy = (list: string): string[] => words(list).map((name) => `clippy::${name}`);

const NAMING = words("non_camel_case_types non_snake_case non_upper_case_globals");
const CLIPPY_STYLE = clippy(
  "disallowed_names needless_borrow new_without_default ptr_arg wrong_self_convention",
);
const CLIPPY_COMPLEXITY = clippy("needless_lifetimes type_complexity");
const CLIPPY_OPT_IN = {
  "clippy::pedantic": clippy(`elidable_lifetime_names fn_params_excessive_bools many_single_char_names
    must_use_candidate similar_names trivially_copy_pass_by_ref unused_self used_underscore_binding`),
  "clippy::nursery": clippy("missing_const_for_fn needless_pass_by_ref_mut redundant_clone"),
  "clippy::restriction": clippy(`implicit_return min_ident_chars missing_docs_in_private_items
    missing_inline_in_public_items multiple_inherent_impl`),
};

const GROUPS: Record<string, string[]> = {
  unused: words(`dead_code path_statements unreachable_code unreachable_patterns unused_allocation
    unused_assignments unused_attributes unused_braces unused_imports unused_must_use unused_mut unused_parens
    unused_unsafe unused_variables`),
  nonstandard_style: NAMING,
  bad_style: NAMING,
  let_underscore: words("let_underscore_drop let_underscore_lock"),
  rust_2018_idioms: words("bare_trait_objects elided_lifetimes_in_paths explicit_outlives_requirements"),
  rust_2021_compatibility: words("bare_trait_objects rust_2021_incompatible_closure_captures"),
  rust_2024_compatibility: words("if_let_rescope impl_trait_overcaptures tail_expr_drop_order"),
  "clippy::all": [...CLIPPY_STYLE, ...CLIPPY_COMPLEXITY],
  "clippy::style": CLIPPY_STYLE,
  "clippy::complexity": CLIPPY_COMPLEXITY,
  ...CLIPPY_OPT_IN,
};

const ALLOWED_BY_DEFAULT = new Set([
  ...words(`elided_lifetimes_in_paths explicit_outlives_requirements if_let_rescope impl_trait_overcaptures
    let_underscore_drop missing_copy_implementations missing_debug_implementations missing_docs redundant_lifetimes
    rust_2021_incompatible_closure_captures single_use_lifetimes tail_expr_drop_order trivial_casts
    unnameable_types unreachable_pub unsafe_code unused_lifetimes unused_qualifications unused_results`),
  ...Object.values(CLIPPY_OPT_IN).flat(),
]);

export function groupsOf(lint: string): string[] {
  return Object.keys(GROUPS).filter((group) => GROUPS[group]?.includes(lint));
}

/** The lints of a group, or the lint itself. */
export function lintsNamedBy(name: string): string[] {
  return Object.hasOwn(GROUPS, name) ? (GROUPS[name] ?? []) : [name];
}

export function isAllowedByDefault(lint: string): boolean {
  return ALLOWED_BY_DEFAULT.has(lint);
}
