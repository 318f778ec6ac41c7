// Finds the changelog to which a change adds a line about a break: one under such a heading, or marked as one.

import { isWithin } from "../../rust/load/package.js";
import { decode } from "../../rust/syntax/decode.js";
import type { Library } from "../libraries.js";
import { limits } from "../limits.js";
import { isChangelog, type Snapshot } from "../snapshot.js";
import type { BySide } from "../task.js";
import { isPlaceholder, namesBreaking, saysBreaking } from "./wording.js";

/** A longer line is cut, which bounds the work of the patterns. */
const LONGEST_LINE = 1000;

/** The paths of all that announce a break. */
export async function announcingChangelogs({ head, base }: BySide<Snapshot>): Promise<string[]> {
  const paths = [...head.files]
    .filter(([path, { id }]) => isChangelog(path) && (id === undefined || id !== base.files.get(path)?.id))
    .map(([path]) => path);
  // One that was renamed brings no new lines.
  const gone = [...base.files.keys()].filter((path) => isChangelog(path) && !head.files.has(path));
  const [now, before] = await Promise.all([entriesIn(head, paths), entriesIn(base, [...paths, ...gone])]);
  const moved = gone.flatMap((path) => before.get(path) ?? []);
  return paths.filter((path) => addsTo([...(before.get(path) ?? []), ...moved], now.get(path) ?? []));
}

/** A changelog in another library's folder is that one's, unless that folder holds this library too. */
export function isChangelogOf(path: string, library: Library, libraries: readonly Library[]): boolean {
  return !libraries.some(({ dir }) => isWithin(path, dir) && !isWithin(library.dir, dir));
}

function addsTo(before: readonly string[], now: readonly string[]): boolean {
  const known = new Set(before);
  return now.length > before.length || now.some((entry) => !known.has(entry));
}

async function entriesIn(snapshot: Snapshot, wanted: readonly string[]): Promise<Map<string, string[]>> {
  const paths = wanted.filter(
    (path) => snapshot.files.has(path) && (snapshot.files.get(path)?.size ?? 0) <= limits.fileBytes,
  );
  const contents = paths.length > 0 ? await snapshot.read(paths) : undefined;
  return new Map(
    paths.map((path) => [path, breakingEntries(path, decode(contents?.get(path) ?? new Uint8Array()).text)]),
  );
}

interface Section {
  /** A heading ends the open sections whose rank is as high or higher. */
  rank: number;
  isBreaking: boolean;
}

/** Below the six levels of headings come lines that only look like one, and then the items of lists, by their indent. */
const RANK_OF_A_LABEL = 7;

/** Changelogs are Markdown, reStructuredText or plain text, so headings are told by their look. */
function breakingEntries(path: string, text: string): string[] {
  const lines = text.split(/\r?\n/).map((line) => line.slice(0, LONGEST_LINE).trimEnd());
  const isAboutBreaks = namesBreaking(path) || /migrat|upgrad/i.test(path);
  let open: Section[] = [];
  return lines.flatMap((line, index) => {
    if (!/[\p{L}\d]/u.test(line) || /^\s*(?:<!--|\[[^\]]+\]: )/.test(line)) {
      return [];
    }
    const heading = headingRank(line, lines[index + 1] ?? "");
    const indent = /^(\s*)[*+-] /.exec(line)?.[1]?.length;
    const rank = heading ?? (indent === undefined ? undefined : RANK_OF_A_LABEL + 1 + indent);
    if (rank !== undefined) {
      const isBreaking = heading === undefined ? saysBreaking(line) : namesBreaking(line);
      open = [...open.filter((section) => section.rank < rank), { rank, isBreaking }];
    }
    const isMarked = saysBreaking(line) || /^["']?[\w-]+["']?: major$/.test(line);
    const isEntry = heading === undefined && !isPlaceholder(line);
    return isEntry && (isAboutBreaks || isMarked || open.some(({ isBreaking }) => isBreaking))
      ? line.trim()
      : [];
  });
}

function headingRank(line: string, next: string): number | undefined {
  const underline =
    /^[=~^-]{3,}$/.test(next) && !/^\s*[*+-] |: /.test(line) ? "=-~^".indexOf(next.charAt(0)) + 1 : undefined;
  const label = /^(?:\*\*[^*]+\*\*:?|__[^_]+__:?|[^\s*+-][^:]{0,40}:)$/.test(line)
    ? RANK_OF_A_LABEL
    : undefined;
  return /^(#{1,6}|={1,6}) /.exec(line)?.[1]?.length ?? underline ?? label;
}
