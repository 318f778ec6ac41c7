// The part of a check's summary that lists the changes to the public API, and what it gives up when space runs out.
import {
  apiByCrate,
  apiCounts,
  type ApiGroups,
  type ApiLists,
  type CrateApi,
  whyBreaksDrawNoComment,
} from "../../review/api-groups.js";
import type { ApiChange } from "../../review/report.js";
import { additionRow, briefChangeRow, changeRow, uncheckedRow } from "./api-rows.js";
import { codeSpan, fileLink, folded, paragraphs, prose } from "./markdown.js";

type Group = keyof ApiGroups;

/** The web address of the files of each commit. */
export type FilesUrls = Record<ApiChange["side"], string>;

interface CrateRows {
  heading: string;
  rows: Record<Group, string[]>;
  /** Why breaks draw no comment. */
  reasons: string;
}

/** How many rows of each group a crate may show. */
type Quota = Record<Group, number>;

const TITLES: Record<Group, string> = {
  breaking: "Breaking",
  changed: "Changed, and compatible",
  added: "Added",
  notChecked: "Not checked",
};
const SHOWN_ORDER = ["breaking", "changed", "added", "notChecked"] as const;
const CUT_ORDER = ["added", "changed", "notChecked", "breaking"] as const;
/** A longer list is folded, unless it is of breaks. */
const MOST_UNFOLDED = 10;

/** At most `bytes` long, if those hold the one line that counts what is left out. */
export function apiSection(lists: ApiLists, urls: FilesUrls, bytes: number): string {
  const crates = apiByCrate(lists);
  const fits = (text: string): boolean => Buffer.byteLength(text) <= bytes;
  const full = crates.map((crate) => rowsOf(crate, urls, changeRow));
  const onlyBreaks = { breaking: Infinity, changed: 0, added: 0, notChecked: 0 };
  // To know of every break matters more than to see the signatures of some.
  const listed = fits(render(full, onlyBreaks))
    ? full
    : crates.map((crate) => rowsOf(crate, urls, briefChangeRow));

  const quota: Quota = { breaking: Infinity, changed: Infinity, added: Infinity, notChecked: Infinity };
  for (const group of CUT_ORDER) {
    if (!fits(render(listed, quota))) {
      const most = listed.reduce((length, { rows }) => Math.max(length, rows[group].length), 0);
      quota[group] = highestWhere(most, (count) => fits(render(listed, { ...quota, [group]: count })));
    }
  }
  // With very many crates, not even one break of each has room.
  const hasNoRoomForAll = quota.breaking === 0;
  const firstBreaks = (count: number): string => render(listed, { ...quota, breaking: 1 }, count);
  return hasNoRoomForAll
    ? firstBreaks(highestWhere(listed.length, (count) => fits(firstBreaks(count))))
    : render(listed, quota);
}

function rowsOf(api: CrateApi, urls: FilesUrls, rowOfChange: typeof changeRow): CrateRows {
  // The heading names the crate, so its folder is not repeated in each link.
  const link = (entry: Pick<ApiChange, "path" | "line" | "side">): string =>
    fileLink(urls[entry.side], entry, entry.path.replace(/^.*\/(?=src\/)/s, "")) +
    (entry.side === "base" ? " at the base" : "");
  return {
    heading: `### API of ${codeSpan(api.crate)}: ${apiCounts(api)}`,
    reasons: whyBreaksDrawNoComment(api.breaking).map(prose).join(" "),
    rows: {
      breaking: api.breaking.map((change) => rowOfChange(change, link(change))),
      changed: api.changed.map((change) => rowOfChange(change, link(change))),
      added: api.added.map((change) => additionRow(change, link(change))),
      notChecked: api.notChecked.map((entry) => uncheckedRow(entry, link(entry))),
    },
  };
}

/** The quota is for each crate, so that a large one leaves room for the others. */
function render(crates: readonly CrateRows[], quota: Quota, shownCrates = crates.length): string {
  const leftOut = {
    breaking: { length: 0 },
    changed: { length: 0 },
    added: { length: 0 },
    notChecked: { length: 0 },
  };
  const sections = crates.map(({ heading, rows, reasons }, index) => {
    const lists = SHOWN_ORDER.flatMap((group) => {
      const shown = rows[group].slice(0, index < shownCrates ? quota[group] : 0);
      leftOut[group].length += rows[group].length - shown.length;
      return shown.length > 0
        ? [list(group, shown, rows[group].length), group === "breaking" && reasons]
        : [];
    });
    return lists.length > 0 && paragraphs(heading, ...lists);
  });
  const rest = apiCounts(leftOut);
  return paragraphs(
    sections.filter(Boolean).join("\n\n"),
    rest &&
      `**Changes to the API left out for lack of space:** ${rest}. \`impl-review pr URL --format json\` lists all.`,
  );
}

function list(group: Group, rows: readonly string[], total: number): string {
  const isCut = rows.length < total;
  const count = isCut ? `${rows.length} of ${total}` : total;
  if (group !== "breaking" && rows.length > MOST_UNFOLDED) {
    return folded(`<b>${TITLES[group]}</b> (${count})`, rows.join("\n"));
  }
  return paragraphs(`**${TITLES[group]}**${isCut ? ` (${count})` : ""}`, rows.join("\n"));
}

/** The highest number up to `most` for which `holds` is true, or 0. */
function highestWhere(most: number, holds: (count: number) => boolean): number {
  let [low, high] = [0, most];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    [low, high] = holds(middle) ? [middle, high] : [low, middle - 1];
  }
  return low;
}
