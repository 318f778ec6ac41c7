// Searches for a name through the glob imports of a module, and through theirs in turn. Chains may be long and may
// form cycles, so the search has a stack of its own and keeps each result that no cycle cut short.

import { memoize } from "../../memo.js";
import type { Crate } from "../load/crate.js";
import type { Module } from "../load/module.js";
import { outlineOf } from "../load/outline.js";
import { hasWord } from "../load/word-search.js";
import { isStdItem, std } from "../summaries/std.js";
import type { Cfg } from "../syntax/cfg.js";
import type { ImportFact } from "../syntax/facts.js";
import type { SourceFile } from "../syntax/source-file.js";
import { isCapitalised } from "../syntax/tokens.js";
import { type StdDef, stdDef } from "./defs.js";
import { mayBringName } from "./glob-sources.js";
import {
  always,
  type Binding,
  declaredIn,
  globTargets,
  isFollowingImport,
  isVisible,
  MOST_MEANINGS,
  namespacesAround,
  under,
} from "./names.js";

/** A module whose globs are being searched. */
interface GlobSearch {
  module: Module;
  /** The conditions on the glob that led here. */
  cfg: readonly Cfg[];
  /** What its globs lead to. Each is followed only when its turn comes, as that may parse another crate. */
  targets: Iterator<Binding, undefined>;
  found: Binding[];
  /** It gave what it would give to any other search, so the result can be kept. */
  isWhole: boolean;
}

const globResultsIn = memoize<Module, Map<string, Binding[]>>(() => new Map());

export function throughGlobs(origin: Module, name: string): Binding[] {
  const visited = new Set([origin]);
  const enter = (module: Module, viewer: Module, cfg: readonly Cfg[]): GlobSearch => {
    const globs = module.importsNamed("*");
    const visible = globs.filter((glob) => isVisible(glob, module, viewer));
    return {
      module,
      cfg,
      targets: targetsOf(module, visible, name),
      found: [],
      isWhole: !isFollowingImport(),
    };
  };
  const hasPrivateGlob = (module: Module): boolean =>
    module.importsNamed("*").some((glob) => !glob.visibility);
  const stack: GlobSearch[] = [];
  for (let search = enter(origin, origin, []); ;) {
    const target = search.found.some(isSettled) ? undefined : search.targets.next().value;
    if (!target) {
      const outer = stack.pop();
      if (search.isWhole && !hasPrivateGlob(search.module)) {
        globResultsIn(search.module).set(name, search.found);
      }
      if (!outer) {
        return search.found;
      }
      outer.found.push(...search.found.map((binding) => under(search.cfg, binding)));
      outer.isWhole &&= search.isWhole;
      search = outer;
      continue;
    }
    const { def, cfg } = target;
    if (def.kind === "std") {
      search.found.push(...stdMember(def, name).map((binding) => under(cfg, binding)));
    } else if (def.kind === "module" && visited.has(def)) {
      search.isWhole = false;
    } else if (def.kind === "module") {
      visited.add(def);
      const known = mayGive(def, name, search.module)
        ? (declaredIn(def, name, search.module) ?? globResultsIn(def).get(name))
        : [];
      if (known) {
        search.found.push(...known.slice(0, MOST_MEANINGS).map((binding) => under(cfg, binding)));
      } else {
        stack.push(search);
        search = enter(def, search.module, cfg);
      }
    }
  }
}

function* targetsOf(
  module: Module,
  globs: readonly ImportFact[],
  name: string,
): Generator<Binding, undefined> {
  for (const glob of globs) {
    if (mayBringName(module, glob, name)) {
      yield* globTargets(module, glob);
    }
  }
}

/** An item that a glob brings in every build. With a second one from another glob, the name would not compile. */
function isSettled({ def, cfg }: Binding): boolean {
  return !cfg.length && (def.kind === "type" || def.kind === "trait");
}

/**
 * A glob may lead through a whole workspace, so it is not searched for the name of a dependency, which a glob could
 * only make ambiguous, nor for a trait of the prelude that the crate does not declare again.
 */
export function cannotComeFromGlob(module: Module, name: string, isPathStart: boolean): boolean {
  const { crate } = module;
  if (!namespacesAround(module).some((scope) => scope.importsNamed("*").length)) {
    return true;
  }
  if (!isCapitalised(name)) {
    const { manifest } = crate.pkg;
    const isCrate =
      /^(std|core|alloc)$/.test(name) ||
      (name === manifest?.libName && crate.kind !== "lib") ||
      !!manifest?.dependencies.some((other) => other.name === name);
    return isPathStart && isCrate && crate.edition !== 2015 && !namesDeclaredBy(crate).has(name);
  }
  const isPreludeTrait = (std().prelude[name] ?? "") in std().traits;
  return isPreludeTrait && !namesDeclaredBy(crate).has(name);
}

const REDECLARATION = /\b(?:mod|trait|struct|enum|type|as) (\w+)\b(?![>:])/g;

const namesDeclaredIn = memoize(
  ({ text }: SourceFile) => new Set([...text.matchAll(REDECLARATION)].map(([, name]) => name)),
);

const namesDeclaredBy = memoize(
  (crate: Crate) => new Set(crate.files.flatMap((file) => [...namesDeclaredIn(file)])),
);

/** Told from the text, since a prelude may lead to every file of a crate. A module's children see its private names. */
function mayGive(module: Module, name: string, viewer: Module): boolean {
  const { file, placement, crate } = module;
  if (placement.items || viewer.ancestry.includes(module)) {
    return true;
  }
  const outline = outlineOf(file);
  const { definitions } = crate;
  const writes = (macro: string, ...words: string[]): boolean =>
    words.some((word) => definitions.writing(word).has(macro));
  const hasName = hasWord(file.text, name);
  const mayWriteIt = (call: { name: string; input: string }): boolean =>
    writes(call.name, "struct", "enum", "union", "trait", "type", "mod", "use") &&
    (writes(call.name, name, "*") || (hasName && hasWord(call.input, name)));
  return outline.mayExport(name) || outline.calls.some(mayWriteIt);
}

/** The prelude modules of the standard library are not in the data; they re-export from the module above. */
function stdMember({ path }: StdDef, name: string): Binding[] {
  const parent = path.replace(/::prelude$/, "");
  const candidates = [
    `${path}::${name}`,
    ...(parent !== path && `${parent}::${name}` in std().traits ? [`${parent}::${name}`] : []),
  ];
  return candidates.filter(isStdItem).flatMap((candidate) => always(stdDef(candidate)));
}
