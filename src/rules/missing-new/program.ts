// What kind of program a piece of code belongs to. A `new` is a lesson in a first program, and only more lines in
// an example, a build script, or the `main` that wires an application to its dependencies.

import type { Module, TypeDef } from "../../rust/load/module.js";
import { directImplementations } from "../../rust/types/traits.js";
import { typesIn, typesOfFields } from "../../rust/types/types.js";

export function isExample({ crate }: Module): boolean {
  return crate.kind === "example" || /(^|\/)examples?\//.test(crate.root.file.path);
}

export function isBuildScript({ crate }: Module): boolean {
  return crate.kind !== "lib" && /(^|\/)build(\.rs|\/main\.rs)$/.test(crate.root.file.path);
}

/** It holds a dependency's type, or implements a dependency's trait, as an application's state does. */
export function isWiredToDependencies(def: TypeDef): boolean {
  const held = typesOfFields(def).flatMap(typesIn);
  const traits = directImplementations(def).map(({ trait }) => trait);
  return [...held, ...traits].some(({ kind }) => kind === "foreign");
}
