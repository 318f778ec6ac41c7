// Rules out a glob into another package by that package's text. The prelude of a large workspace has a glob for each
// of dozens of members, and following them all would parse each member's root.

import { closure } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Module } from "../load/module.js";
import { PUBLIC_IMPORT } from "../load/outline.js";
import type { Package } from "../load/package.js";
import { hasWord } from "../load/word-search.js";
import type { ImportFact } from "../syntax/facts.js";

export function mayBringName(module: Module, glob: ImportFact, name: string): boolean {
  const source = packageBehind(module, glob.path);
  const mayHaveIt = (pkg: Package): boolean =>
    pkg.librarySearch.filesWith(name).length > 0 || reexportsStandardGlob(pkg);
  return !source || mayHaveIt(source) || withReexported(source).some(mayHaveIt);
}

const reexportsStandardGlob = memoize((pkg: Package) =>
  /\b(?:std|core|alloc)::[^;]*\*/.test(publicImportsOf(pkg)),
);

/** For `dependency::..`, and for `crate::other::..` where the root imports a dependency as `other`. */
function packageBehind(module: Module, [first = "", second = ""]: readonly string[]): Package | undefined {
  const { root, pkg, edition } = module.crate;
  const [scope, name] = first === "crate" ? [root, second] : [edition === 2015 ? root : module, first];
  const [imported, twin] = scope.importsNamed(name);
  if (twin || scope.defsNamed(name).length) {
    return undefined;
  }
  const crate = imported?.path.filter(Boolean).join("::") ?? first;
  return dependenciesOf(pkg).get(crate);
}

/** Those in the workspace that have a library, by their name in code. */
const dependenciesOf = memoize(({ manifest, workspace }: Package): Map<string, Package> => {
  const entries = manifest?.dependencies.flatMap(({ name, dir }) => {
    const dependency = dir === undefined ? undefined : workspace.packageAt(dir);
    return dependency?.libraryPath === undefined ? [] : [[name, dependency] as const];
  });
  return new Map(entries);
});

/** The package, and those that it names in a `pub use`, directly or not. */
const withReexported = memoize((source: Package): Package[] =>
  closure([source], (pkg) =>
    [...dependenciesOf(pkg)].flatMap(([name, other]) => (hasWord(publicImportsOf(pkg), name) ? other : [])),
  ),
);

const publicImportsOf = memoize((pkg: Package): string =>
  pkg.librarySearch.files.flatMap(({ text }) => text.match(PUBLIC_IMPORT) ?? []).join(";"),
);
