// A task as the analysis sees it: the crate model at the head and at the base, and which files are reported on.
// Every step of the analysis takes this.

import type { Crate } from "../../rust/load/crate.js";
import type { Module } from "../../rust/load/module.js";
import { isWithin, type Package } from "../../rust/load/package.js";
import { Workspace } from "../../rust/load/workspace.js";
import { resolveMacro } from "../../rust/names/macro-scope.js";
import { decode } from "../../rust/syntax/decode.js";
import type { SourceFile } from "../../rust/syntax/source-file.js";
import { GENERATED_BY_COMMENT } from "../exclusions.js";
import { isMarkedGenerated } from "../generated.js";
import type { AnalysisTask, BySide, CommitFiles, Exclusion, FileLoader, Side } from "../task.js";
import type { SourceCache } from "./source-cache.js";

export class Change {
  readonly head: Workspace;
  readonly base?: Workspace;
  readonly reviewed: ReadonlySet<Package>;
  /** The changed files of the reviewed packages, and on the base's side also those that are gone. */
  readonly paths: BySide<string[]>;
  private readonly changedAtHead: ReadonlySet<string>;

  constructor(
    readonly task: AnalysisTask,
    cache: SourceCache,
    loadFile?: FileLoader,
  ) {
    const workspaceOf = (side: Side, { packages, files }: CommitFiles): Workspace => {
      const fileIfRead = (path: string): SourceFile | undefined => {
        if (!files.has(path)) {
          loadFile?.(side, path);
        }
        const read = files.get(path);
        return read && cache.fileAt(path, read);
      };
      return new Workspace(packages, fileIfRead, resolveMacro, task.within, !task.exhaustive);
    };
    this.head = workspaceOf("head", task.head);
    this.base = task.base && workspaceOf("base", task.base);
    this.reviewed = new Set(task.reviewed.flatMap((index) => this.head.packages[index] ?? []));
    this.changedAtHead = new Set(task.changed.head);
    const isDropped = (path: string): boolean => !this.head.has(path) && !task.exclusions.has(path);
    this.paths = {
      head: task.changed.head.filter((path) => this.isInReviewedPackage(path)),
      base: task.changed.base.filter((path) => this.isInReviewedPackage(path) || isDropped(path)),
    };
  }

  /** The files that the analysis asked for and did not have. While there are any, its answers are not final. */
  get wanted(): BySide<string[]> | undefined {
    const { head, base } = this;
    return head.wanted.size || base?.wanted.size
      ? { head: [...head.wanted], base: [...(base?.wanted ?? [])] }
      : undefined;
  }

  /** Of any file that was read, a manifest too. */
  textAt(side: Side, path: string): string {
    return decode(this.task[side]?.files.get(path)?.content ?? new Uint8Array()).text;
  }

  isChanged(path: string): boolean {
    return this.changedAtHead.has(path);
  }

  isInReviewedPackage(path: string): boolean {
    const pkg = this.head.packageOf(path);
    return pkg !== undefined && this.reviewed.has(pkg);
  }

  /** Another task may review its package, or one that depends on it. */
  mayServeOtherTask(path: string): boolean {
    const pkg = this.head.packageOf(path);
    return pkg !== undefined && (!this.reviewed.has(pkg) || this.head.hasUsers(pkg));
  }

  isAskedFor(path: string): boolean {
    const { within } = this.task;
    return !within.length || within.some((place) => isWithin(path, place));
  }

  exclusionOf(path: string): Exclusion | undefined {
    const planned = this.task.exclusions.get(path);
    // The plan has read the opening comments of the changed files only.
    const unchanged = planned || this.isChanged(path) ? undefined : this.head.file(path);
    if (unchanged && isMarkedGenerated(unchanged.text)) {
      return { reason: GENERATED_BY_COMMENT, isSelfDeclared: false };
    }
    return planned;
  }

  isReportedOn(path: string): boolean {
    return this.isAskedFor(path) && !this.exclusionOf(path);
  }

  /** Rules run on a file that is reported on, and on one that marks itself, to tell what that silences. */
  isExamined(path: string): boolean {
    return this.isAskedFor(path) && (this.exclusionOf(path)?.isSelfDeclared ?? true);
  }
}

/** The modules that a file holds; none if the commit lacks it, or it is data that no crate mounts. */
export function modulesAt(workspace: Workspace | undefined, path: string): readonly Module[] {
  const file = workspace?.file(path);
  return (file && workspace?.packageOf(path)?.crateOf(file)?.modulesIn(file)) ?? [];
}

/** The same without the expansions of its macro calls, which cost a parse each. */
export function writtenModulesAt(workspace: Workspace | undefined, path: string): readonly Module[] {
  const file = workspace?.file(path);
  return (file && workspace?.packageOf(path)?.crateOf(file)?.tree.modulesIn(file)) ?? [];
}

/** The same as {@link modulesAt}, without the expansions that cannot have one of the words. */
export function modulesWithWordsAt(
  workspace: Workspace,
  path: string,
  words: readonly string[],
): readonly Module[] {
  const file = workspace.file(path);
  return (file && workspace.packageOf(path)?.crateOf(file)?.modulesWithWordsIn(file, words)) ?? [];
}

/** The crate at the head that a module of either side is in. */
export function crateAtHead({ crate, file }: Module, { head }: Change): Crate | undefined {
  if (crate.pkg.workspace === head) {
    return crate;
  }
  return [file, crate.root.file].flatMap(({ path }) => writtenModulesAt(head, path))[0]?.crate;
}
