// What a change does to the items of a workspace: the parts that it adds, removes and edits. Besides the changed files
// it compares those whose items can differ with the same text: below a changed `mod`, or calling a changed macro.

import { closure, MultiMap } from "../../collections.js";
import { targetsOf } from "../../rust/cargo/targets.js";
import { modulesWrittenBy } from "../../rust/load/contents.js";
import { hasMacroUse } from "../../rust/load/macro-resolver.js";
import { outlineOf } from "../../rust/load/outline.js";
import { hasWord } from "../../rust/load/word-search.js";
import type { SourceFile } from "../../rust/syntax/source-file.js";
import type { Side } from "../task.js";
import { type Change, modulesAt, writtenModulesAt } from "./change.js";
import { type Part, partsOf } from "./parts.js";
import { searchesFrom } from "./search-space.js";

export type PartChange =
  | { kind: "added" | "removed"; part: Part }
  /** The signature is as it was. A part with another signature is removed and added. */
  | { kind: "edited"; part: Part; before: Part };

export function differenceOf(change: Change): PartChange[] {
  const changes = new Map<string, PartChange[]>();
  const expanded = new Set<string>();
  const macros = new Set<string>();
  const compare = (path: string, modulesOf: typeof modulesAt): PartChange[] => {
    const partsAt = (side: Side): Part[] => modulesOf(change[side], path).flatMap(partsOf);
    return compareParts(partsAt("head"), partsAt("base"));
  };
  const follow = (path: string, found: PartChange[]): void => {
    changes.set(path, found);
    const affected = found.flatMap(({ part }) => filesAffectedBy(part, macros, change));
    affected.filter((other) => isCompared(other, change)).forEach((other) => expanded.add(other));
  };

  for (const path of new Set([...change.paths.head, ...change.paths.base, ...changedTargets(change)])) {
    const written = compare(path, writtenModulesAt);
    follow(path, [...written, ...compareExpansions(written)]);
  }
  // The set grows while it is gone through.
  for (const path of expanded) {
    follow(path, compare(path, modulesAt));
  }
  return [...changes.values()].flat();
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
  const signatureOf = ({ kind, module, signature }: Part): string => `${kind} ${module.path} ${signature}`;
  const unmatched = new Map<string, Part[]>();
  for (const part of base) {
    const key = signatureOf(part);
    const namesakes = unmatched.get(key) ?? [];
    namesakes.push(part);
    unmatched.set(key, namesakes);
  }
  const take = (part: Part, matches: (old: Part) => boolean): Part | undefined => {
    const candidates = unmatched.get(signatureOf(part)) ?? [];
    const index = candidates.findIndex(matches);
    return index < 0 ? undefined : candidates.splice(index, 1)[0];
  };

  const differing = head.filter(
    (part) => !take(part, (old) => old.text === part.text && old.context === part.context),
  );
  const addedOrEdited = differing.map((part): PartChange => {
    const before = take(part, () => true);
    return before ? { kind: "edited", part, before } : { kind: "added", part };
  });
  const removed = [...unmatched.values()].flat().map((part): PartChange => ({ kind: "removed", part }));
  return [...addedOrEdited, ...removed];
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
function filesCalling(definition: Part, seen: Set<string>, change: Change): string[] {
  const searches = searchesFrom(definition.module, "users", change);
  const filesWith = (name: string): string[] =>
    searches.flatMap((search) =>
      search
        .filesWith(name)
        .filter((file) => mayCall(file, name))
        .map(({ path }) => path),
    );
  const macros = closure(seen.has(definition.name) ? [] : [definition.name], (name) =>
    filesWith(name)
      .filter((path) => change.head.file(path)?.text.includes("macro_rules"))
      .flatMap((path) => writtenModulesAt(change.head, path).flatMap(partsOf))
      .filter((part) => part.kind === "macro-definition" && !seen.has(part.name) && hasWord(part.text, name))
      .map((part) => part.name),
  );
  macros.forEach((name) => seen.add(name));
  return macros.flatMap(filesWith);
}

/** A file that has the name may only define a namesake, as generated code for another target does. */
function mayCall(file: SourceFile, macro: string): boolean {
  const outline = outlineOf(file);
  return outline.mayCall(macro) || outline.renamed.includes(macro);
}
