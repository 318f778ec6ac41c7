// What a change does to the items of a workspace: the parts that it adds, removes and edits. Besides the changed files
// it compares those whose items can differ with the same text: below a changed `mod`, or calling a changed macro.

import { closure, MultiMap } from "../../rust/collections.js";
import type { Module } from "../../rust/model/module.js";
import { targetsOf } from "../../rust/targets.js";
import { hasWord } from "../../rust/word-search.js";
import { modulesAt, type Change } from "./change.js";
import { partsOf, type Part } from "./parts.js";
import { searchesFrom } from "./search-space.js";

export type PartChange =
  | { kind: "added" | "removed"; part: Part }
  /** The signature is as it was. A part with another signature is removed and added. */
  | { kind: "edited"; part: Part; before: Part };

export function differenceOf(change: Change): PartChange[] {
  const paths = new Set([...change.paths.head, ...change.paths.base, ...changedTargets(change)]);
  const macros = new Set<string>();
  const changes: PartChange[][] = [];
  // The set grows while it is gone through.
  for (const path of paths) {
    const [head, base] = [modulesAt(change.head, path), modulesAt(change.base, path)];
    const inFile = compareParts(head.flatMap(partsOf), base.flatMap(partsOf));
    changes.push(inFile);
    const further = inFile.flatMap(({ part }) => {
      if (part.kind === "module") {
        return filesOfChildren(part);
      }
      return part.kind === "macro-definition" ? filesCalling(part, macros, change) : [];
    });
    for (const other of further.filter((candidate) => change.isInReviewedPackage(candidate))) {
      paths.add(other);
    }
  }
  return changes.flat();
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
    unmatched
      .set(key, unmatched.get(key) ?? [])
      .get(key)
      ?.push(part);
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

/** One level is enough: a child that is compared finds its own context changed, and goes on from there. */
function filesOfChildren({ module, fact }: Part & { kind: "module" }): string[] {
  const isMeant = (child: Module): boolean => !fact || child.placement.declaration === fact;
  return module.children.filter(isMeant).map(({ file }) => file.path);
}

/** Also through other macros. `seen` holds the macros that were followed before. */
function filesCalling(definition: Part, seen: Set<string>, change: Change): string[] {
  const searches = searchesFrom(definition.module, "users", change);
  const filesWith = (name: string): string[] =>
    searches.flatMap((search) => search.filesWith(name).map(({ path }) => path));
  const macros = closure(seen.has(definition.name) ? [] : [definition.name], (name) =>
    filesWith(name)
      .filter((path) => change.head.file(path)?.text.includes("macro_rules"))
      .flatMap((path) => modulesAt(change.head, path).flatMap(partsOf))
      .filter((part) => part.kind === "macro-definition" && !seen.has(part.name) && hasWord(part.text, name))
      .map((part) => part.name),
  );
  macros.forEach((name) => seen.add(name));
  return macros.flatMap(filesWith);
}

/** The statements of `text` in which it differs from `other`; empty if `other` only adds statements to it. */
export function differingStretch(text: string, other: string): string {
  const shorter = Math.min(text.length, other.length);
  let start = 0;
  while (start < shorter && text[start] === other[start]) {
    start++;
  }
  while (start > 0 && !";{}".includes(text.charAt(start - 1))) {
    start--;
  }
  let end = text.length;
  while (
    text.length - end < shorter - start &&
    text[end - 1] === other[other.length - text.length + end - 1]
  ) {
    end--;
  }
  return end <= start ? "" : text.slice(start, endOfStatement(text, start, end));
}

/** The first end of a statement at or after `from`, outside the brackets that open after `start`. */
function endOfStatement(text: string, start: number, from: number): number {
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const character = text.charAt(at);
    depth += Number("([{".includes(character)) - Number(")]}".includes(character));
    if (at >= from - 1 && depth <= 0 && ";}".includes(character)) {
      return at + 1;
    }
  }
  return text.length;
}
