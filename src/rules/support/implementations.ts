// Where a finding about a trait of a type points, for the rules that compare a type with its traits.
// A derive has no impl block, so its attribute stands in.

import type { Implementation } from "../../rust/model/traits.js";
import type { Site } from "../rule.js";

/** The header of the impl, or the derive, that gives a type the trait. */
export function implementationSite({
  impl,
  derive,
}: Pick<Implementation, "impl" | "derive">): Site | undefined {
  if (impl) {
    return { module: impl.module, span: impl.fact.header };
  }
  return derive && { module: derive.module, span: derive.fact };
}
