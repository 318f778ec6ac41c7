// The scope in which the types written at a node are resolved.

import { memoize } from "../../../memo.js";
import { genericParam, selfInTrait, traitRef } from "../../types/bounds.js";
import { typeParams } from "../../types/declarations.js";
import { methodScope } from "../../types/impls.js";
import { type Scope, UNKNOWN } from "../../types/types.js";
import type { Code } from "./code.js";
import type { Node, Region } from "./nodes.js";

export function scopeOf({ region }: Node): Scope {
  return scopeOfRegion(region);
}

const scopeOfRegion = memoize(({ code, module, cfg }: Region): Scope => ({
  ...scopeOfCode(code),
  module,
  cfg,
}));

const scopeOfCode = memoize(({ module, cfg, fn, impl, trait }: Code): Scope => {
  if (impl) {
    return fn ? methodScope({ kind: "method", fact: fn, module, impl }) : impl.scope;
  }
  const generics = [trait?.fact.generics, fn?.generics].filter((list) => list !== undefined);
  const scope = { module, cfg, generics };
  if (!trait) {
    return scope;
  }
  const own = typeParams(trait.fact.generics).map(({ name }) => genericParam(name, scope) ?? UNKNOWN);
  return { ...scope, self: selfInTrait(trait, scope), trait: traitRef(trait, own) };
});
