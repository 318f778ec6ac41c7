// The one search for a method's callers. Files are chosen by the word alone, and the tree then says what each mention
// is. Namesakes share that work: the uses of a name in a file are read once, and grouped by the type that they are on.

import { MultiMap } from "../../../collections.js";
import { memoize } from "../../../memo.js";
import type { Module } from "../../load/module.js";
import type { Package } from "../../load/package.js";
import { type ItemText, standardLibrary } from "../../summaries/summary.js";
import type { FunctionFact, ItemFact } from "../../syntax/facts.js";
import type { SourceFile } from "../../syntax/source-file.js";
import { containsOffset } from "../../syntax/spans.js";
import { type Method, subjectOf } from "../../types/impls.js";
import { ancestorsOf, lower } from "../tree/body.js";
import { nodesNamed } from "../tree/names.js";
import type { Body, Node, NodeOf } from "../tree/nodes.js";
import { mayMean, targetOf } from "./identify.js";
import { declarationsIn, type Mention, mentionsIn } from "./mentions.js";
import { codeAt, type FileInPackage, type InCode, moduleAt, moduleOfFile } from "./sites.js";

export interface Use extends Mention, FileInPackage {
  /** Absent in a file that no crate mounts. */
  module?: Module;
  /** Absent where there is no tree, or where a macro that we cannot read is given the name. */
  node?: NodeOf<"method-call" | "path">;
}

interface Grouped {
  byOwner: MultiMap<ItemFact, Use>;
  /** Those that may be on any type. */
  open: Use[];
}

class UsesInFile implements FileInPackage {
  readonly mentions: Mention[];
  private known?: Grouped;

  constructor(
    readonly pkg: Package,
    readonly file: SourceFile,
    private readonly sought: FunctionFact,
  ) {
    this.mentions = mentionsIn(file, sought.name, sought.params.length);
  }

  get grouped(): Grouped {
    if (!this.known) {
      const grouped: Grouped = { byOwner: new MultiMap(), open: [] };
      for (const use of this.mentions.flatMap((mention) => usesAt(mention, this, this.sought.name))) {
        const { owners, isOpen } = targetOf(use);
        if (isOpen) {
          grouped.open.push(use);
        } else {
          new Set(owners).forEach((owner) => grouped.byOwner.add(owner, use));
        }
      }
      this.known = grouped;
    }
    return this.known;
  }
}

function usesAt(mention: Mention, { pkg, file }: FileInPackage, name: string): Use[] {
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
  const { members, covers } = readingOf(body, name);
  const nodes = members.get(offset);
  const isHidden = covers.some(
    (cover) => containsOffset(cover, offset) && !nodes.some((node) => ancestorsOf(node).includes(cover)),
  );
  // A bare name may be anything. A call or a path that the tree lacks stands in a type, or is dropped by a macro.
  const isMissed = !nodes.length && unread.kind !== "macro-input";
  const read = nodes.map((node): Use => ({ ...unread, kind: node.kind === "path" ? "path" : "call", node }));
  return isHidden || isMissed ? [...read, unread] : read;
}

const readings = memoize<Body, Map<string, Reading>>(() => new Map());

interface Reading {
  /** By where the name starts. */
  members: MultiMap<number, NodeOf<"method-call" | "path">>;
  covers: Node[];
}

function readingOf(body: Body, name: string): Reading {
  const reading: Reading = readings(body).get(name) ?? { members: new MultiMap(), covers: [] };
  for (const node of readings(body).has(name) ? [] : nodesNamed(body, name)) {
    if (node.kind === "method-call") {
      reading.members.add(node.nameSpan.start, node);
    } else if (node.kind === "path" && node.path.qualifier) {
      reading.members.add(node.path.nameSpan.start, node);
    } else if ("words" in node) {
      reading.covers.push(node);
    }
  }
  readings(body).set(name, reading);
  return reading;
}

const searches = memoize<Package, Map<string, Search>>(() => new Map());

interface Search {
  files: Map<SourceFile, UsesInFile>;
  declarations: number;
}

function searchFor({ fact, module: { crate } }: Method): Search {
  const isSeenOutside = fact.visibility === "pub" && crate.kind === "lib";
  // A file that two targets mount has callers in both, so the whole package is searched even for a private method.
  const packages = [crate.pkg, ...(isSeenOutside ? crate.pkg.dependents() : [])];
  const key = `${isSeenOutside} ${fact.name} ${fact.params.length}`;
  let search = searches(crate.pkg).get(key);
  if (!search) {
    const all = packages.flatMap((pkg) =>
      pkg.filesMentioning(fact.name).map((file) => new UsesInFile(pkg, file, fact)),
    );
    search = {
      files: new Map(all.filter(({ mentions }) => mentions.length).map((uses) => [uses.file, uses])),
      declarations: all.reduce((sum, { file }) => sum + declarationsIn(file, fact.name), 0),
    };
    searches(crate.pkg).set(key, search);
  }
  return search;
}

/**
 * Every use that may mean the method; `isSurely` tells which do. A file is read only when the search comes to it, and
 * only if `isWanted` holds for one of its mentions.
 */
export function* usesOf(
  method: Method,
  isWanted: (mention: Mention, place: FileInPackage) => boolean = () => true,
): Generator<Use> {
  const owner = subjectOf(method.impl)?.fact;
  for (const place of searchFor(method).files.values()) {
    const isCandidate = (mention: Mention): boolean =>
      isWanted(mention, place) && (isInDefinition(mention) || isInSight(method, moduleOfFile(place)));
    if (place.mentions.some(isCandidate)) {
      const { byOwner, open } = place.grouped;
      const uses = [...(owner ? byOwner.get(owner) : []), ...open];
      yield* uses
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
  return searchFor(method).declarations <= 1 && !Object.values(standardLibrary().items).some(isStandard);
}
