// Searches for a name through the glob imports of a module, and through theirs in turn. Chains may be long and may
// form cycles, so the search has a stack of its own and keeps each result that no cycle cut short.

import { NONE } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Module } from "../load/module.js";
import { mayGiveName } from "../load/reexport-search.js";
import { isOfDependency } from "../summaries/summary.js";
import type { Cfg } from "../syntax/cfg.js";
import type { ImportFact } from "../syntax/facts.js";
import { type Binding, under } from "./defs.js";
import { importsNamed, type Namespace, namespaceOfPrefix } from "./namespaces.js";
import { throughExternalGlob } from "./preludes.js";
import { isVisible, MOST_MEANINGS, type Resolver } from "./resolver.js";

/** A module whose globs are being searched. */
interface GlobSearch {
  module: Module;
  /** The conditions on the glob that led here. */
  cfg: readonly Cfg[];
  /** What its globs lead to. Each is followed only when its turn comes, as that may parse another crate. */
  sources: Iterator<Binding, undefined>;
  found: Binding[];
  /** It gave what it would give to any other search, so the result can be kept. */
  isWhole: boolean;
}

const resultsOf = memoize<Resolver, (module: Module) => Map<string, Binding[]>>(() =>
  memoize<Module, Map<string, Binding[]>>(() => new Map()),
);

export function throughGlobs(
  resolver: Resolver,
  origin: Module,
  name: string,
  namespace: Namespace,
): Binding[] {
  const [results, key] = [resultsOf(resolver), `${namespace} ${name}`];
  function* sourcesOf(module: Module, globs: readonly ImportFact[]): Generator<Binding, undefined> {
    for (const glob of globs) {
      const sources = resolver.follow(module, glob, namespaceOfPrefix(namespace));
      if (!sources.length || sources.some(({ def }) => isOfDependency(def))) {
        resolver.observer?.onUnlistedGlob();
      }
      yield* sources;
    }
  }
  const globsOf = (module: Module, viewer: Module): ImportFact[] =>
    importsNamed(module, "*", namespace).filter(({ visibility }) => isVisible(visibility, module, viewer));
  const enter = (module: Module, viewer: Module, cfg: readonly Cfg[]): GlobSearch => ({
    module,
    cfg,
    sources: sourcesOf(module, globsOf(module, viewer)),
    found: [],
    isWhole: true,
  });
  const isAlikeForAllViewers = (module: Module): boolean =>
    importsNamed(module, "*", namespace).every(({ visibility }) => visibility);

  const visited = new Set([origin]);
  const stack: GlobSearch[] = [];
  for (let search = enter(origin, origin, []); ;) {
    const source = search.found.some(isSettled) ? undefined : search.sources.next().value;
    if (!source) {
      if (search.isWhole && isAlikeForAllViewers(search.module)) {
        const { found } = search;
        resolver.remember(results(search.module), key, () => found);
      }
      const outer = stack.pop();
      if (!outer) {
        return search.found;
      }
      outer.found.push(...search.found.map((binding) => under(search.cfg, binding)));
      outer.isWhole &&= search.isWhole;
      search = outer;
      continue;
    }

    const { def, cfg } = source;
    let brought: readonly Binding[] | undefined = NONE;
    if (def.kind === "external") {
      brought = namespace === "type" ? throughExternalGlob(def, name) : NONE;
    } else if (def.kind === "type") {
      brought = resolver.member(def, name, namespace);
    } else if (
      def.kind === "module" &&
      (resolver.observer || search.module.isWithin(def) || mayGiveName(def, name))
    ) {
      const own = resolver.declaredIn(def, name, namespace, search.module);
      brought = own ?? (globsOf(def, search.module).length ? results(def).get(key) : NONE);
      if (!brought && visited.has(def)) {
        search.isWhole = false;
      } else if (!brought) {
        visited.add(def);
        stack.push(search);
        search = enter(def, search.module, cfg);
      }
    }
    brought?.slice(0, MOST_MEANINGS).forEach((binding) => search.found.push(under(cfg, binding)));
  }
}

/** An item that a glob brings in every build. With a second one from another glob, the name would not compile. */
function isSettled({ def, cfg }: Binding): boolean {
  return !cfg.length && "fact" in def;
}
