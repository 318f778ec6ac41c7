// Which files a crate has, and the modules in each. Parsing every file with a `mod` line would cost more than most
// reviews. So the files that a crate may have are told by their folders, and the way to one is parsed when it is needed.

import { compareTexts, MultiMap, NONE } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import { folderOf, foldersUp } from "../cargo/paths.js";
import type { SourceFile } from "../syntax/source-file.js";
import { tokenAt } from "../syntax/tokens.js";
import type { DefinitionText } from "./macro-definitions.js";
import { allModulesOf } from "./mentions.js";
import type { Module } from "./module.js";
import { hasWord, mentions, tokensAfter } from "./word-search.js";

/** Files that mount each other by `#[path]` could otherwise make a tree of any size. */
const MOST_MOUNTS_OF_A_FILE = 16;

const PATH_DOWNWARDS = /^"([\w-]+\/)*[\w-]+(\.rs)?"$/;

/** A `mod name;` line outside test code whose file was not found. */
export interface MissingModule {
  path: string;
  declaredIn: SourceFile;
}

export class ModuleTree {
  private readonly modules = new MultiMap<string, Module>();
  private readonly mounts = new Map<SourceFile, number>();
  /** The modules of files that are not parsed yet, by the folder in which their `mod` lines look. */
  private readonly unopened = new MultiMap<string, Module>();
  private readonly missing: MissingModule[] = [];
  private readonly candidates = new Set<SourceFile>();
  private readonly folders = new Set<string>();
  private readonly abovePaths = new Set<Module>();

  private knownFiles?: readonly SourceFile[];
  private hasStarted = false;
  private hasOpenedAll = false;

  constructor(private readonly root: Module) {
    this.modules.add(root.file.path, root);
    this.candidates.add(root.file);
  }

  /** All that it has, and any others in the folders of its modules. {@link has} tells them apart. */
  get files(): readonly SourceFile[] {
    this.findCandidates();
    return (this.knownFiles ??= [...this.candidates].sort((a, b) => compareTexts(a.path, b.path)));
  }

  /** This parses every file that may have a `mod` line. */
  get missingModules(): readonly MissingModule[] {
    if (!this.hasOpenedAll) {
      this.hasOpenedAll = true;
      this.files.filter((file) => this.mayWrite(file, "mod")).forEach((file) => this.modulesIn(file));
    }
    return this.missing;
  }

  /** Those that the `mod` lines of one file name. */
  missingBelow(file: SourceFile): MissingModule[] {
    this.modulesIn(file);
    return this.missing.filter(({ declaredIn }) => declaredIn === file);
  }

  /** The file's own module, and the inline modules and blocks in it. This parses it and the files above it. */
  modulesIn(file: SourceFile): readonly Module[] {
    const modules = this.has(file) ? this.modules.get(file.path) : NONE;
    modules.forEach((module) => module.load());
    return modules;
  }

  /** Parses the files above it. */
  has(file: SourceFile): boolean {
    this.findCandidates();
    foldersUp(folderOf(file.path))
      .reverse()
      .forEach((folder) => this.open(folder));
    return this.modules.get(file.path).length > 0;
  }

  /** Whether the file has the word, or the name of a macro that writes it. */
  mayWrite(file: SourceFile, word: string): boolean {
    const writers = this.root.crate.definitions.writing(word);
    const callsOne = (): boolean => [...writers].some((macro) => mentions(file, macro));
    return mentions(file, word) || getOrMake(callersOf(writers), file, callsOne);
  }

  /** Whether `#[path]` may put a module below this one outside its folder. */
  hasPathBelow(module: Module): boolean {
    this.findCandidates();
    return this.abovePaths.has(module);
  }

  /** For {@link ChildModules}: the file for a `mod name;` line. */
  mount(path: string, parent: Module): SourceFile | undefined {
    const { crate } = this.root;
    const file = crate.pkg.workspace.file(path);
    if (!file) {
      return undefined;
    }
    const mounts = this.mounts.get(file) ?? 0;
    const mayBeCycle = mounts > 0 || file === this.root.file;
    if (
      mounts >= MOST_MOUNTS_OF_A_FILE ||
      (mayBeCycle && parent.ancestry.some((outer) => outer.file === file))
    ) {
      return undefined;
    }
    this.mounts.set(file, mounts + 1);
    crate.addMacrosOf(file);
    return file;
  }

  addMissing(path: string, declaredIn: SourceFile): void {
    this.missing.push({ path, declaredIn });
  }

  /** Takes in the children of a module that was just parsed. */
  addChildrenOf(module: Module): void {
    module.children.forEach((child) => this.add(child));
    for (const call of module.calls.filter((each) => !each.impl && each.mayWrite("mod"))) {
      call.expansions
        ?.filter(({ file }) => hasWord(file.text, "mod"))
        .forEach((expansion) => expansion.load());
    }
  }

  /** Only `#[path]` mounts a file from anywhere but the folders above it, so the files that may do that are parsed. */
  private findCandidates(): void {
    if (this.hasStarted) {
      return;
    }
    this.hasStarted = true;
    this.root.load();
    if (!this.root.crate.pkg.workspace.isLazy) {
      allModulesOf(this.root.crate);
    }
    // The set grows while it is gone through.
    for (const file of this.candidates) {
      if (this.mayMountElsewhere(file) && this.mayWrite(file, "mod")) {
        this.modulesIn(file);
      }
    }
  }

  private mayMountElsewhere(file: SourceFile): boolean {
    const { definitions } = this.root.crate;
    const writers = [...definitions.writing("path")];
    const setsIt = ({ file: { text }, body }: DefinitionText): boolean =>
      pathsAssignedIn(text.slice(body.start, body.end)).length > 0;
    // A path starts at the file's folder, which for a `mod.rs` is that of its modules anyway.
    const mayLeave = (value: string): boolean =>
      !file.path.endsWith("/mod.rs") || !PATH_DOWNWARDS.test(value);
    return (
      (mentions(file, "path") && pathsAssignedIn(file.text).some(mayLeave)) ||
      (writers.some((macro) => definitions.named(macro).some(setsIt)) &&
        writers.some((macro) => mentions(file, macro)))
    );
  }

  private add(module: Module): void {
    const { file, expansion, placement } = module;
    if (placement.declaration?.attributes.some(({ name }) => name === "path")) {
      module.parent?.ancestry.forEach((outer) => this.abovePaths.add(outer));
    }
    if (!expansion) {
      this.modules.add(file.path, module);
    }
    if (placement.items) {
      module.load();
      return;
    }
    this.unopened.add(placement.folder, module);
    this.candidates.add(file);
    if (
      !foldersUp(placement.folder).some((folder) => this.folders.has(folder)) &&
      this.mayWrite(file, "mod")
    ) {
      this.folders.add(placement.folder);
      const pkg = module.crate.pkg.workspace.packageOf(file.path);
      pkg?.filesUnder(placement.folder).forEach((below) => this.candidates.add(below));
    }
  }

  private open(folder: string): void {
    for (let module; (module = this.unopened.pop(folder));) {
      if (this.mayWrite(module.file, "mod")) {
        module.load();
      }
    }
  }
}

const callersOf = memoize<ReadonlySet<string>, Map<SourceFile, boolean>>(() => new Map());

/** The word alone is that of many variables. */
function pathsAssignedIn(text: string): string[] {
  return tokensAfter(text, "path").flatMap((next) => {
    const value = next.text === "=" ? tokenAt(text, next.end) : undefined;
    return value?.kind === "string" || value?.text === "$" ? value.text : [];
  });
}
