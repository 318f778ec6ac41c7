// The one search for a method's callers. Files are chosen by the word alone, and the tree then says what each mention
// is. Namesakes share that work: the uses of a name in a file are read once, and grouped by the type that they are on.

import { groupBy, MultiMap } from "../../../collections.js";
import { getOrMake, memoize } from "../../../memo.js";
import type { Module } from "../../load/module.js";
import type { Package } from "../../load/package.js";
import { tokensAfter } from "../../load/word-search.js";
import { type ItemText, standardLibrary } from "../../summaries/summary.js";
import type { ItemFact } from "../../syntax/facts.js";
import { containsOffset } from "../../syntax/spans.js";
import { type Method, subjectOf } from "../../types/impls.js";
import { ancestorsOf, lower } from "../tree/body.js";
import { nodesNamed } from "../tree/names.js";
import type { Node, NodeOf } from "../tree/nodes.js";
import { mayMean, targetOf } from "./identify.js";
import { declarationsIn, type Mention, mentionsIn } from "./mentions.js";
import { codeAt, type FileInPackage, type InCode, moduleAt, moduleOfFile } from "./sites.js";

export interface Use extends Mention, FileInPackage {
  /** Absent in a file that no crate mounts. */
  module?: Module;
  /** Absent where there is no tree, or where a macro that we cannot read is given the name. */
  node?: NodeOf<"method-call" | "path">;
}

interface FileSearch extends FileInPackage {
  name: string;
  argumentCount: number;
}

const mentionsOf = memoize(({ file, name, argumentCount }: FileSearch) =>
  mentionsIn(file, name, argumentCount),
);

/** By the type that they are on. Those that may be on any type are under `undefined`. */
const usesByOwner = memoize((place: FileSearch) => {
  const uses = new MultiMap<ItemFact | undefined, Use>();
  for (const use of mentionsOf(place).flatMap((mention) => usesAt(mention, place))) {
    const { owners, isOpen } = targetOf(use);
    new Set(isOpen ? [undefined] : owners).forEach((owner) => uses.add(owner, use));
  }
  return uses;
});

function usesAt(mention: Mention, { pkg, file, name }: FileSearch): Use[] {
  const { span, example, kind } = mention;
  const outermost = moduleOfFile({ pkg, file });
  const unread: Use = { ...mention, pkg, file, module: outermost && moduleAt(outermost, span.start) };
  const places = outermost && kind !== "quoted" ? codeAt(outermost, span.start, example) : [];
  return places.length ? places.flatMap((place) => usesInCode(unread, place, name)) : [unread];
}

function usesInCode(unread: Use, { code, offset }: InCode, name: string): Use[] {
  const body = code && lower(code);
  if (!body) {
    return [unread];
  }
  const { members, covers } = readingOf(nodesNamed(body, name));
  const nodes = members.get(offset);
  const isHidden = covers.some(
    (cover) => containsOffset(cover, offset) && !nodes.some((node) => ancestorsOf(node).includes(cover)),
  );
  // A bare name may be anything. A call or a path that the tree lacks stands in a type, or is dropped by a macro.
  const isMissed = !nodes.length && unread.kind !== "macro-input";
  const read = nodes.map((node): Use => ({ ...unread, kind: node.kind === "path" ? "path" : "call", node }));
  return isHidden || isMissed ? [...read, unread] : read;
}

/** The members by where their name starts, and the unread code that has the name. */
const readingOf = memoize((named: readonly Node[]) => {
  const isMember = (node: Node): node is NodeOf<"method-call" | "path"> =>
    node.kind === "method-call" || (node.kind === "path" && !!node.path.qualifier);
  return {
    members: groupBy(named.filter(isMember), (node) => ("path" in node ? node.path : node).nameSpan.start),
    covers: named.filter((node) => "words" in node),
  };
});

const searches = memoize<Package, Map<string, FileSearch[]>>(() => new Map());

/** Each file that has the method's name, and may call it. */
function searchFor({ fact: { name, params, visibility }, module: { crate } }: Method): FileSearch[] {
  const isSeenOutside = visibility === "pub" && crate.kind === "lib";
  const argumentCount = params.length;
  return getOrMake(searches(crate.pkg), `${isSeenOutside} ${name} ${argumentCount}`, () => {
    // A file that two targets mount has callers in both, so the whole package is searched even for a private method.
    const packages = [crate.pkg, ...(isSeenOutside ? crate.pkg.dependents() : [])];
    const files = new Map(
      packages.flatMap((pkg) => pkg.filesMentioning(name).map((file) => [file, pkg] as const)),
    );
    return [...files].map(([file, pkg]) => ({ pkg, file, name, argumentCount }));
  });
}

const declarationCount = memoize((search: FileSearch[]) =>
  search.reduce((sum, { file, name }) => sum + declarationsIn(file, name), 0),
);

/**
 * Every use that may mean the method; `isSurely` tells which do. A file is read only when the search comes to it, and
 * only if `isWanted` holds for one of its mentions.
 */
export function* usesOf(
  method: Method,
  isWanted: (mention: Mention, place: FileInPackage) => boolean = () => true,
): Generator<Use> {
  const owner = subjectOf(method.impl)?.fact;
  for (const place of searchFor(method)) {
    const isCandidate = (mention: Mention): boolean =>
      isWanted(mention, place) && (isInDefinition(mention) || isInSight(method, moduleOfFile(place)));
    if (mentionsOf(place).some(isCandidate)) {
      yield* [...new Set([owner, undefined])]
        .flatMap((key) => usesByOwner(place).get(key))
        .filter((use) => isCandidate(use) && mayMean(use, method))
        .sort((a, b) => a.span.start - b.span.start);
    }
  }
}

/** There, names mean what they mean where the macro is called. */
function isInDefinition({ macros }: Mention): boolean {
  return macros.some(({ name }) => name === "macro_rules");
}

/** A private method can be named only in its own module and below. A file that nothing mounts may be anywhere. */
function isInSight({ fact, module }: Method, from: Module | undefined): boolean {
  return (
    fact.visibility !== "" ||
    !from ||
    from.crate.kind === "loose" ||
    from.ancestry.some(({ writtenFile }) => writtenFile === module.writtenFile)
  );
}

/** No other function of the workspace or the standard library has the name, so a call of it most likely means this one. */
export function hasUniqueName(method: Method): boolean {
  const declaration = new RegExp(String.raw`fn ${method.fact.name}[<(]`, "u");
  const isStandard = (item: ItemText): boolean => declaration.test(item.inherent ?? item.declaration);
  return declarationCount(searchFor(method)) <= 1 && !Object.values(standardLibrary().items).some(isStandard);
}

/** Whether its library may have `#[doc = include_str!(..)]`. The examples in such a file are not searched. */
export const mayIncludeDocs = memoize((pkg: Package): boolean =>
  pkg.librarySearch
    .filesMentioning("include_str")
    .some(({ text }) => tokensAfter(text, "doc").some((token) => token.text === "=")),
);
