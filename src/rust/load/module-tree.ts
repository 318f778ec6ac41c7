// Which files a crate has, and the modules in each. Every search needs the whole list, and parsing each file with a
// `mod name;` line to get it would cost more than most reviews. So plain lines are found in the text, and a file is
// parsed only where that is not enough: for an inline module around the line, for macros and for missing files.

import { closure, MultiMap } from "../../collections.js";
import { folderOf, joinPath } from "../cargo/paths.js";
import type { SourceFile } from "../syntax/source-file.js";
import { containsWord } from "../syntax/tokens.js";
import type { ItemCall } from "./item-calls.js";
import { modLinesIn } from "./mod-lines.js";
import { conventionalPaths } from "./module-children.js";
import type { Module } from "./module.js";

/** Files that mount each other by `#[path]` could otherwise make a tree of any size. */
const MOST_MOUNTS_OF_A_FILE = 16;

/** A `mod name;` line outside test code whose file was not found. */
export interface MissingModule {
  path: string;
  declaredIn: SourceFile;
}

interface Entry {
  file: SourceFile;
  /** Its place in the order of discovery, in which a file comes after the first that mounts it. */
  rank: number;
  /** The files in whose text a `mod` line for it was seen. */
  mountedBy: Entry[];
  /** The folders that its `mod` lines were searched in. */
  folders: Set<string>;
  mounts: number;
}

export class ModuleTree {
  private readonly entries = new Map<string, Entry>();
  private readonly unloaded = new Set<Entry>();
  private readonly modules = new MultiMap<string, Module>();
  private readonly parents = new Set<SourceFile>();
  private readonly toSearch: { entry: Entry; folder: string }[] = [];
  private readonly missing: MissingModule[] = [];
  private knownFiles: SourceFile[] = [];
  private searched = 0;

  constructor(private readonly root: Module) {
    this.add(root);
  }

  /** It may hold a file that only a `mod` line in a string or a block comment names. */
  get files(): readonly SourceFile[] {
    this.findAllFiles();
    if (this.knownFiles.length !== this.entries.size) {
      this.knownFiles = [...this.entries.values()].map(({ file }) => file);
    }
    return this.knownFiles;
  }

  get missingModules(): readonly MissingModule[] {
    this.findAllFiles();
    return this.missing;
  }

  /** The file's own module, and the inline modules and blocks in it. This parses it and the files above it. */
  modulesIn({ path }: SourceFile): readonly Module[] {
    this.findAllFiles();
    const entry = this.entries.get(path);
    if (entry) {
      this.load([entry]);
    }
    return this.modules.get(path);
  }

  /** Whether every file is parsed, so that no search can bring another. */
  get isLoaded(): boolean {
    this.findAllFiles();
    return this.unloaded.size === 0;
  }

  /** Parses the files above it, and not the file. */
  has(file: SourceFile): boolean {
    if (!this.isMounted(file)) {
      this.findAllFiles();
      this.load(this.entries.get(file.path)?.mountedBy ?? []);
    }
    return this.isMounted(file);
  }

  /** Whether what is parsed so far shows that the crate has the file. */
  isMounted({ path }: SourceFile): boolean {
    return this.modules.get(path).length > 0;
  }

  /** For a file that is parsed: whether modules in other files see its private names. */
  mountsOtherFiles(file: SourceFile): boolean {
    return this.parents.has(file);
  }

  /** For {@link Module}: the file for a `mod name;` line. */
  mount(path: string, parent: Module): SourceFile | undefined {
    this.parents.add(parent.writtenFile);
    const file = this.root.crate.pkg.workspace.file(path);
    if (!file) {
      return undefined;
    }
    const entry = this.entryFor(file);
    const mayBeCycle = entry.mounts > 0 || file === this.root.file;
    if (
      entry.mounts >= MOST_MOUNTS_OF_A_FILE ||
      (mayBeCycle && parent.ancestry.some((outer) => outer.file === file))
    ) {
      return undefined;
    }
    entry.mounts++;
    return file;
  }

  addMissing(path: string, declaredIn: SourceFile): void {
    this.missing.push({ path, declaredIn });
  }

  /** Takes in the children of a module that was just parsed. */
  addChildrenOf(module: Module): void {
    module.children.forEach((child) => this.add(child));
    for (const call of module.calls.filter(mayMountFiles)) {
      call.expansions?.forEach((expansion) => expansion.load());
    }
  }

  private add(module: Module): void {
    if (!module.expansion) {
      this.modules.add(module.file.path, module);
    }
    if (module.placement.items) {
      module.load();
    } else {
      const entry = this.entryFor(module.file);
      this.unloaded.add(entry);
      this.queue(entry, module.placement.folder);
    }
  }

  private entryFor(file: SourceFile): Entry {
    const entry = this.entries.get(file.path) ?? {
      file,
      rank: this.entries.size,
      mountedBy: [],
      folders: new Set(),
      mounts: 0,
    };
    if (!this.entries.has(file.path)) {
      this.entries.set(file.path, entry);
      this.unloaded.add(entry);
    }
    return entry;
  }

  private queue(entry: Entry, folder: string): void {
    if (!entry.folders.has(folder)) {
      entry.folders.add(folder);
      this.toSearch.push({ entry, folder });
    }
  }

  private load(wanted: readonly Entry[]): void {
    const isPending = (entry: Entry): boolean => this.unloaded.has(entry);
    const chain = closure(wanted.filter(isPending), ({ mountedBy }) => mountedBy.filter(isPending));
    for (const entry of chain.sort((a, b) => a.rank - b.rank)) {
      this.unloaded.delete(entry);
      this.modules.get(entry.file.path).forEach((module) => module.load());
    }
  }

  private findAllFiles(): void {
    for (let next; (next = this.toSearch[this.searched]);) {
      this.searched++;
      const { entry, folder } = next;
      const children = this.plainChildren(entry.file, folder);
      if (!children) {
        this.load([entry]);
      }
      for (const child of children ?? []) {
        const childEntry = this.entryFor(child.file);
        childEntry.mountedBy.push(entry);
        this.queue(childEntry, child.folder);
      }
    }
  }

  /** `undefined` if it takes a parse to tell. */
  private plainChildren(
    file: SourceFile,
    folder: string,
  ): { file: SourceFile; folder: string }[] | undefined {
    const { text } = file;
    if (file === this.root.file && !containsWord(text, "mod")) {
      return [];
    }
    const { pkg, definitions } = this.root.crate;
    // The index starts with the files beside the root, and `#[path]` may lead elsewhere.
    definitions.add(file);
    if ([...definitions.mountingFiles].some((macro) => containsWord(text, macro))) {
      return undefined;
    }
    const lines = modLinesIn(file);
    const children = (lines ?? []).map(({ name, paths }) => {
      const ownFolder = folder ? `${folder}/${name}` : name;
      const places = [
        ...conventionalPaths(ownFolder).map((path) => ({ path, folder: ownFolder })),
        ...paths
          .map((path) => joinPath(folderOf(file.path), path))
          .map((path) => ({ path, folder: folderOf(path) })),
      ];
      return places.flatMap((place) => {
        const child = pkg.workspace.file(place.path);
        return child ? [{ file: child, folder: place.folder }] : [];
      });
    });
    return lines && children.every((files) => files.length) ? children.flat() : undefined;
  }
}

function mayMountFiles({ fact, module, impl }: ItemCall): boolean {
  const isMounting = module.crate.definitions.mountingFiles.has(fact.name);
  return !impl && (isMounting || /\bmod\s+[^\s;{}]+\s*;/.test(module.file.slice(fact)));
}
