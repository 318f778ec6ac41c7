// What kind of program a piece of code belongs to. A `new` is a lesson in a first program, and only more lines in
// an example or a build script.

import type { Module } from "../model/module.js";

export function isExample({ crate }: Module): boolean {
  return crate.kind === "example" || /(^|\/)examples?\//.test(crate.root.file.path);
}

export function isBuildScript({ crate }: Module): boolean {
  return crate.kind !== "lib" && /(^|\/)build(\.rs|\/main\.rs)$/.test(crate.root.file.path);
}
