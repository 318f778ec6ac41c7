// What a change does to the items of a workspace: the parts that it adds, removes and edits. Besides the changed files
// it compares those whose items can differ with the same text: below a changed `mod`, or calling a changed macro.

import { groupBy, MultiMap } from "../../collections.js";
import { getOrMake, memoize } from "../../memo.js";
import { targetsOf } from "../../rust/cargo/targets.js";
import { modulesWrittenBy } from "../../rust/load/contents.js";
import { hasMacroUse } from "../../rust/load/macro-resolver.js";
import type { Module } from "../../rust/load/module.js";
import { type Change, crateAtHead, modulesAt, writtenModulesAt } from "./change.js";
import { type Part, partsOf } from "./parts.js";

export type PartChange =
  | { kind: "added" | "removed"; part: Part }
  /** The signature is as it was. A part with another signature is removed and added. */
  | { kind: "edited"; part: Part; before: Part };

export function differenceOf(change: Change): PartChange[] {
  const changes = new Map<string, PartChange[]>();
  const expanded = new Set<string>();
  const macros = new Set<string>();

  const follow = (path: string, found: PartChange[]): void => {
    changes.set(path, found);
    const affected = found.flatMap(({ part }) => filesAffectedBy(part, macros, change));
    affected.filter((other) => isCompared(other, change)).forEach((other) => expanded.add(other));
  };

  for (const path of new Set([...change.paths.head, ...change.paths.base, ...changedTargets(change)])) {
    follow(path, compareFile(path, change));
  }
  // The set grows while it is gone through.
  for (const path of expanded) {
    follow(path, compareModules(modulesAt(change.head, path), modulesAt(change.base, path)));
  }
  return [...changes.values()].flat();
}

export function compareFile(path: string, { head, base }: Change): PartChange[] {
  const written = compareModules(writtenModulesAt(head, path), writtenModulesAt(base, path));
  return [...written, ...compareExpansions(written)];
}

function compareModules(head: readonly Module[], base: readonly Module[]): PartChange[] {
  return compareParts(head.flatMap(partsOf), base.flatMap(partsOf));
}

/** The part of the base that {@link compareParts} takes for this one of the head, whether or not its file changed. */
export function counterpartOf(part: Part, change: Change): Part | undefined {
  const { file, expansion } = part.module;
  const modules = (expansion ? modulesAt : writtenModulesAt)(change.base, file.path);
  const candidates = partsByKey(modules).get(keyOf(part));
  return candidates.find((old) => isAsItWas(part, old)) ?? candidates[0];
}

const partsByKey = memoize((modules: readonly Module[]) => groupBy(modules.flatMap(partsOf), keyOf));

function keyOf({ kind, module, signature }: Part): string {
  return `${kind} ${module.path} ${signature}`;
}

export function isAsItWas(part: Part, old: Part): boolean {
  return old.text === part.text && old.context === part.context;
}

/** Compares what the changed macro calls write. A file may have a thousand others, which write what they did. */
function compareExpansions(written: readonly PartChange[]): PartChange[] {
  const expand = (parts: readonly Part[]): Part[] => {
    const changed = parts.flatMap((part) => (part.kind === "macro-call" ? part : []));
    const facts = new Set(changed.map(({ fact }) => fact));
    const modules = [...new Set(changed.map(({ module }) => module))];
    const calls = modules.flatMap((module) => module.calls.filter(({ fact }) => facts.has(fact)));
    return modulesWrittenBy(calls).flatMap(partsOf);
  };
  const atHead = written.flatMap(({ kind, part }) => (kind === "removed" ? [] : part));
  const atBase = written.flatMap((one) => (one.kind === "edited" ? one.before : []));
  const removed = written.flatMap(({ kind, part }) => (kind === "removed" ? part : []));
  return compareParts(expand(atHead), expand([...atBase, ...removed]));
}

function isCompared(path: string, change: Change): boolean {
  return change.isInReviewedPackage(path) || !change.head.has(path);
}

/** The files to compare with their macro calls expanded, as the part can change what those or their modules hold. */
function filesAffectedBy(part: Part, macros: Set<string>, change: Change): string[] {
  switch (part.kind) {
    case "module":
      return filesAroundModule(part);
    case "macro-definition":
      return filesCalling(part, macros, change);
    default:
      return [];
  }
}

/** The roots of the crates that a manifest now has, or no longer has. */
function changedTargets({ reviewed, base }: Change): string[] {
  return [...reviewed].flatMap(({ manifest, paths }) => {
    const before = manifest && base?.packageAt(manifest.dir);
    if (!before || before.manifest === manifest) {
      return [];
    }
    const roots = new MultiMap<string, string>();
    for (const { kind, path } of [
      ...targetsOf(manifest, paths),
      ...targetsOf(before.manifest, before.paths),
    ]) {
      roots.add(`${kind} ${path}`, path);
    }
    return [...roots.groups()].filter((sides) => sides.length === 1).flat();
  });
}

function compareParts(head: readonly Part[], base: readonly Part[]): PartChange[] {
  // Many parts may have one key, such as the calls of one macro, so those that are as they were have a key of their own.
  const leftOf = (
    parts: readonly Part[],
    olds: readonly Part[],
    key: (part: Part) => string,
    onPair?: (part: Part, before: Part) => void,
  ): [Part[], Part[]] => {
    const unpaired = groupBy(olds.toReversed(), key);
    const paired = new Set<Part>();
    for (const part of parts) {
      const before = unpaired.pop(key(part));
      if (before) {
        paired.add(part).add(before);
        onPair?.(part, before);
      }
    }
    return [parts.filter((part) => !paired.has(part)), olds.filter((old) => !paired.has(old))];
  };
  // Parts share their context, which may be long, so the key has a number for it.
  const contexts = new Map<string, number>();
  const numberOf = ({ context }: Part): number => getOrMake(contexts, context, () => contexts.size);
  const differing = leftOf(head, base, (part) => `${keyOf(part)} ${numberOf(part)} ${part.text}`);
  const befores = new Map<Part, Part>();
  const [, removed] = leftOf(...differing, keyOf, (part, before) => befores.set(part, before));
  return [
    ...differing[0].map((part): PartChange => {
      const before = befores.get(part);
      return before ? { kind: "edited", part, before } : { kind: "added", part };
    }),
    ...removed.map((part): PartChange => ({ kind: "removed", part })),
  ];
}

/**
 * The files of its children, and its own if they give it macros. One level is enough: a child that is compared finds
 * its own context changed, and goes on from there.
 */
function filesAroundModule({ module, fact }: Part & { kind: "module" }): string[] {
  const children = module.children.filter(({ placement }) => !fact || placement.declaration === fact);
  const below = children.filter(({ placement }) => !placement.items).map(({ file }) => file.path);
  return children.some(hasMacroUse) ? [module.file.path, ...below] : below;
}

/** Also through other macros. `seen` holds the macros that were followed before. */
function filesCalling({ name, module }: Part, seen: Set<string>, change: Change): string[] {
  const crate = crateAtHead(module, change);
  if (!crate || seen.has(name)) {
    return [];
  }
  seen.add(name);
  const { definitions } = crate;
  const names = [name, ...definitions.renamingsOf(name), ...definitions.writing(name)];
  return names.flatMap((macro) => crate.filesMentioning(macro)).map(({ path }) => path);
}
