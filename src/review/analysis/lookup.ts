// Finds, at the head, the types and files that a name or a changed part of either side leads to. It goes by text where
// it can, since resolving a name may have another package read.

import type { Module } from "../../rust/load/module.js";
import { outlineOf } from "../../rust/load/outline.js";
import { isWithin } from "../../rust/load/package.js";
import { mayUseFromElsewhere } from "../../rust/load/sought-name.js";
import { hasWord } from "../../rust/load/word-search.js";
import type { ImplFact } from "../../rust/syntax/facts.js";
import type { SourceFile } from "../../rust/syntax/source-file.js";
import { lastSegment, pathsIn } from "../../rust/syntax/type-refs.js";
import { implFor, subjectOf } from "../../rust/types/impls.js";
import { type Owner, ownerFor, ownerOf } from "../../rust/types/owner.js";
import { type Change, writtenModulesAt } from "./change.js";
import type { Part } from "./parts.js";
import { filesByTypeName, partsNaming, searchesFrom } from "./search-space.js";

export type Named = Pick<Part, "name" | "module" | "visibility">;

export function ownersNamed(module: Module, name: string): Owner[] {
  return module
    .defsNamed(name)
    .flatMap((def) => (def.kind === "type" || def.kind === "trait" ? ownerFor(def) : []));
}

export function isBlanket({ generics, selfType }: ImplFact): boolean {
  const [head] = pathsIn(selfType);
  return generics.params.some(({ name }) => name === head?.segments.join());
}

export function isDeref({ trait }: ImplFact): boolean {
  return trait !== undefined && lastSegment(trait) === "Deref";
}

export class Lookup {
  /** Each search is made once, which also ends cycles. */
  private readonly done = new Set<string>();
  private readonly pending: (() => void)[] = [];

  constructor(readonly change: Change) {}

  /** The head's types that a part of either side belongs to. */
  ownersOf(part: Part & { kind: "function" | "impl" | "type" | "trait" }): Owner[] {
    const { module } = part;
    const isAtHead = module.crate.pkg.workspace === this.change.head;
    if (part.kind === "type" || part.kind === "trait") {
      return isAtHead ? ownersNamed(module, part.name) : this.declaredAtHead(module, part.name);
    }
    const fact = part.kind === "impl" ? part.fact : part.impl;
    if (!fact || isBlanket(fact)) {
      return [];
    }
    const written = pathsIn(fact.selfType).slice(0, 1).map(lastSegment);
    // Resolving the name of another package's type would have that package read, to no end.
    if (fact.trait && !this.mayBeOwnType(written[0] ?? "", module)) {
      return [];
    }
    const impl = implFor({ fact, module });
    const subject = subjectOf(impl);
    const own = isAtHead ? [ownerOf(impl)] : [];
    if (subject) {
      return isAtHead ? own : this.declaredAtHead(subject.module, subject.fact.name);
    }
    return [...own, ...this.typesNamed(written, module)];
  }

  /** A type that has left its file is new somewhere else, and is reached from there. */
  declaredAtHead({ file }: Module, name: string): Owner[] {
    return writtenModulesAt(this.change.head, file.path).flatMap((module) => ownersNamed(module, name));
  }

  ownersOfImpl({ fact, module }: { fact: ImplFact; module: Module }): Owner[] {
    const [name = ""] = pathsIn(fact.selfType).map(lastSegment);
    return !fact.trait || this.mayBeOwnType(name, module) ? [ownerOf(implFor({ fact, module }))] : [];
  }

  /**
   * The types with these names, or behind aliases with them, that code in `module` can mean. Where several files
   * declare one of the names, `filesMeant` may tell which of them count.
   */
  typesNamed(
    names: Iterable<string>,
    module: Module,
    filesMeant?: (name: string) => string[] | undefined,
  ): Owner[] {
    const owners: Owner[] = [];
    const given = new Set([...names].filter((name) => !isImportedFromElsewhere(module, name)));
    const searches = new Map([...given].map((name) => [name, { name, filesMeant }]));
    for (const { name, filesMeant: narrow } of searches.values()) {
      const paths = this.filesDeclaring(name, module).map(({ path }) => path);
      const meant = paths.length > 1 ? narrow?.(name) : undefined;
      const searched = meant ? paths.filter((path) => meant.includes(path)) : paths;
      for (const scope of searched.flatMap((path) => writtenModulesAt(this.change.head, path))) {
        owners.push(...ownersNamed(scope, name));
        targetsOfAlias(scope, name).forEach((target) =>
          searches.set(`behind ${target}`, { name: target, filesMeant: undefined }),
        );
      }
    }
    return owners;
  }

  /** False only if neither the module's crate nor a macro call in it can declare the name. */
  mayBeOwnType(name: string, module: Module): boolean {
    const { crate } = module;
    const isInCall = (file: SourceFile): boolean =>
      outlineOf(file).calls.some(
        (call) => crate.definitions.writing("struct").has(call.name) && hasWord(call.input, name),
      );
    return (
      !isImportedFromElsewhere(module, name) &&
      (this.filesDeclaring(name, module).length > 0 || crate.filesMentioning(name).some(isInCall))
    );
  }

  private filesDeclaring(name: string, module: Module): SourceFile[] {
    return searchesFrom(module, "crate", this.change).flatMap((search) => filesByTypeName(search, name));
  }

  filesSeeing({ name, module, visibility }: Named): SourceFile[] {
    if (module.placement.block) {
      return [this.change.head.file(module.file.path) ?? []].flat();
    }
    const searches = searchesFrom(module, visibility === "pub" ? "users" : "crate", this.change);
    const { folder } = module.named.placement;
    return searches
      .flatMap((search) => search.filesWith(name))
      .filter(({ path }) => visibility || path === module.file.path || isWithin(path, folder));
  }

  /** The same without the files in which the name means something else. Not for a field or a method. */
  filesMeaning(named: Named): SourceFile[] {
    const { name, module } = named;
    return this.filesSeeing(named).filter(
      (file) => file.path === module.file.path || mayUseFromElsewhere(file, name),
    );
  }

  partsNaming(word: string, path: string): Part[] {
    return partsNaming(word, this.change.head, path);
  }

  /** A search that another one starts waits its turn, so that a long chain of aliases needs no deep stack. */
  once(key: string, search: () => void): void {
    if (this.done.has(key)) {
      return;
    }
    this.done.add(key);
    this.pending.push(search);
    if (this.pending.length === 1) {
      for (const next of this.pending) {
        next();
      }
      this.pending.length = 0;
    }
  }
}

/** From the standard library or a dependency, so that the crate's own namesakes are not meant. */
function isImportedFromElsewhere({ items, crate }: Module, name: string): boolean {
  const crates = [
    "std",
    "core",
    "alloc",
    ...(crate.pkg.manifest?.dependencies.map((other) => other.name) ?? []),
  ];
  const imports = items.imports.filter((fact) => fact.name === name);
  return imports.length > 0 && imports.every(({ path }) => crates.includes(path[0] ?? ""));
}

function targetsOfAlias({ items }: Module, name: string): string[] {
  return [
    ...items.aliases
      .filter((alias) => alias.name === name)
      .flatMap(({ target }) => pathsIn(target).map(lastSegment)),
    ...items.imports.filter((fact) => fact.name === name).flatMap(({ path }) => path.slice(-1)),
  ];
}
