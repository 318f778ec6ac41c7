// The pieces of a module that have a body: its functions and constants, with those of its impls and traits.

import { memoize } from "../../../memo.js";
import { cfgOf, type Declared, type TraitDef } from "../../load/declared.js";
import type { Module } from "../../load/module.js";
import type { Cfg } from "../../syntax/cfg.js";
import type { DocExample } from "../../syntax/doc-examples.js";
import type { ConstantFact, FunctionFact, Members, Span } from "../../syntax/facts.js";
import { genericParam, selfInTrait, traitRef } from "../../types/bounds.js";
import { typeParams } from "../../types/declarations.js";
import { type Impl, implsIn, methodScope } from "../../types/impls.js";
import { type Scope, UNKNOWN } from "../../types/types.js";
import type { Node, Region } from "./nodes.js";

export interface Code {
  module: Module;
  /** Of the body or the value, in the module's file. */
  span: Span;
  cfg: readonly Cfg[];
  fn?: FunctionFact;
  constant?: ConstantFact;
  impl?: Impl;
  trait?: TraitDef;
  example?: DocExample;
  /** For code inside a block that the facts do not list: the full paths of the names that such blocks declare. */
  unlisted?: ReadonlyMap<string, string[]>;
}

/** In the order of the source. Without the code of inner modules and blocks. */
export const codeIn = memoize((module: Module): Code[] => {
  const traits = new Map(module.ownDefs.flatMap((def) => (def.kind === "trait" ? [[def.fact, def]] : [])));
  const inMembers = (
    { functions, constants }: Pick<Members, "functions" | "constants">,
    outer: readonly Cfg[],
    container: Pick<Code, "impl" | "trait"> = {},
  ): Code[] => [...functions, ...constants].flatMap((fact) => codeFor(fact, module, outer, container) ?? []);
  return [
    ...inMembers(module.items, module.cfg),
    ...module.items.traits.flatMap((fact) => {
      const trait = traits.get(fact);
      return inMembers(fact, cfgOf({ fact, module }), { trait });
    }),
    ...implsIn(module).flatMap((impl) => inMembers(impl.fact, cfgOf(impl), { impl })),
  ].sort((a, b) => a.span.start - b.span.start);
});

/** `undefined` for a declaration without a body. */
export function codeFor(
  fact: FunctionFact | ConstantFact,
  module: Module,
  outer: readonly Cfg[],
  container: Pick<Code, "impl" | "trait"> = {},
): Code | undefined {
  const cfg = fact.cfg.length ? [...outer, ...fact.cfg] : outer;
  return "params" in fact
    ? fact.body && { module, span: fact.body, cfg, fn: fact, ...container }
    : fact.value && { module, span: fact.value, cfg, constant: fact, ...container };
}

const codeByFact = memoize(
  (module: Module) => new Map(codeIn(module).map((code) => [code.fn ?? code.constant, code])),
);

export function codeOf({ fact, module }: Declared<FunctionFact | ConstantFact>): Code | undefined {
  return codeByFact(module).get(fact);
}

/** The scope in which the types written at a node are resolved. */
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
