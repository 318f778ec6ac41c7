// Which lints fail the build at a place. A fix must not cause one of those.

import type { Module } from "../../rust/model/module.js";
import { tokenize } from "../../rust/tokens.js";

/** Whether one of these lints, or every warning, fails the build here. */
export function deniesLint(module: Module, ...lints: string[]): boolean {
  const isNamed = (name: string): boolean => name === "warnings" || name === "unused" || lints.includes(name);
  const isDenial = (level: string): boolean => level === "deny" || level === "forbid";
  const attributes = module.ancestry.flatMap(({ items, placement }) => [
    ...items.inner.attributes,
    ...(placement.declaration?.attributes ?? []),
  ]);
  return (
    attributes.some(
      ({ name, input }) => isDenial(name) && tokenize(input).some(({ text }) => isNamed(text)),
    ) ||
    (module.crate.pkg.manifest?.lints.some(({ name, level }) => isDenial(level) && isNamed(name)) ?? false)
  );
}
