// What a path means, in each of Rust's namespaces. A name may have several meanings under different `cfg`s, and has
// none where we cannot tell. resolver.ts does the work.

import { closure } from "../../collections.js";
import { memoize } from "../../memo.js";
import { mayCoexist } from "../cargo/builds.js";
import type { TraitDef, TypeDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import type { Workspace } from "../load/workspace.js";
import { type Cfg, sharedList } from "../syntax/cfg.js";
import type { ImportFact } from "../syntax/facts.js";
import { headOf } from "../syntax/type-refs.js";
import { areTwins, type Binding, type Def, type Resolution, sameDef } from "./defs.js";
import { Resolver } from "./resolver.js";

/** What a path means as a type, trait or module. There are several meanings if `cfg` does not settle it. */
export function resolvePath(module: Module, segments: readonly string[], cfg: readonly Cfg[] = []): Def[] {
  return meaningsUnder(resolverFor(module).path(module, segments, "type"), cfg) as Def[];
}

/** What an import brings in as a type, trait or module. For a glob, that is where its names come from. */
export function resolveImport(module: Module, fact: ImportFact): Def[] {
  return meaningsUnder(resolverFor(module).follow(module, fact, "type"), []) as Def[];
}

/** What a path means without a look at other crates, which spares reading them. It finds all that is the crate's own. */
export function resolveInCrate(module: Module, segments: readonly string[]): Def[] {
  return meaningsUnder(resolverFor(module).inOwnCrate.path(module, segments, "type"), []) as Def[];
}

/** The crate's own types and traits that a path may mean, also behind aliases. */
export function ownItemsMeant(module: Module, segments: readonly string[]): (TypeDef | TraitDef)[] {
  const behind = (def: Def): Def[] => {
    const head = def.kind === "alias" ? headOf(def.fact.target) : undefined;
    return def.kind === "alias" && head ? resolveInCrate(def.module, head.segments) : [];
  };
  return closure(resolveInCrate(module, segments), behind).filter(
    (def) => def.kind === "type" || def.kind === "trait",
  );
}

const resolverOf = memoize<Workspace, Resolver>(() => new Resolver());

export function resolverFor({ crate }: Module): Resolver {
  return resolverOf(crate.pkg.workspace);
}

/** The distinct meanings that a build with these conditions may see. */
export function meaningsUnder(bindings: readonly Binding[], cfg: readonly Cfg[]): Resolution[] {
  return bindings.length <= 1 ? bindings.map(({ def }) => def) : [...choiceAmong(bindings)(sharedList(cfg))];
}

/** The items of a module have few lists of conditions between them, and name the same few types. */
const choiceAmong = memoize((bindings: readonly Binding[]) =>
  memoize((cfg: readonly Cfg[]): readonly Resolution[] => {
    const defs = bindings.filter((binding) => mayCoexist(binding.cfg, cfg)).map(({ def }) => def);
    return defs.filter(
      (def, index) => defs.findIndex((other) => sameDef(def, other) || areTwins(def, other)) === index,
    );
  }),
);
