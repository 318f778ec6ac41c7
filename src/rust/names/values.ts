// What a path means in an expression or a pattern.

import type { Module } from "../load/module.js";
import type { Cfg } from "../syntax/cfg.js";
import type { ValueDef } from "./defs.js";
import { meaningsUnder, resolverFor } from "./names.js";

/**
 * A free function, a constant, a variant of any shape, a tuple or unit struct, or a path into another crate. What
 * belongs to a type, such as `Type::new` or `Self::Variant`, takes that type's impls and is not found here.
 */
export function resolveValue(
  module: Module,
  segments: readonly string[],
  cfg: readonly Cfg[] = [],
): ValueDef[] {
  return meaningsUnder(resolverFor(module).path(module, segments, "value"), cfg) as ValueDef[];
}
