// Changes to the public API as text, for `check`, `api` and `replay`.

import {
  additionParts,
  apiByCrate,
  apiCounts,
  type ApiGroups,
  implChangeWords,
  otherImplChanges,
  whyBreaksDrawNoComment,
} from "../../review/api-groups.js";
import type { ApiChange, ImplChange, Report, UncheckedApi } from "../../review/report.js";
import { type Colors, harmless, levelColor } from "../terminal.js";

export interface ApiStyle {
  colors: Colors;
  showPath: (path: string) => string;
  /** What the old side is called, such as "the base" or a tag. */
  base: string;
}

/** A terminal cannot fold, and what breaks nothing must not push the findings off the screen. */
const MOST_IN_A_REVIEW = 20;

/** A paragraph for each crate, and one for the other changes to `impl` blocks. Without a base there are none. */
export function apiParagraphs(report: Report, style: ApiStyle): string[][] {
  const { bold } = style.colors;
  const others = report.api ? otherImplChanges(report) : [];
  return [
    ...apiByCrate(report).map((api) => [
      bold(`API of ${harmless(api.crate)}: ${apiCounts(api)}`),
      ...apiLines(api, style, MOST_IN_A_REVIEW),
    ]),
    others.length > 0
      ? [
          bold(`Changes to impl blocks that are not API: ${others.length}`),
          ...firstOf(others, MOST_IN_A_REVIEW, (change) => implChangeLines(change, style)),
        ]
      : [],
  ];
}

/** Lists every break, and up to `most` of each other kind. */
export function apiLines(groups: ApiGroups, style: ApiStyle, most = Infinity): string[] {
  return [
    ...groups.breaking.flatMap((change) => changeLines(change, style)),
    ...whyBreaksDrawNoComment(groups.breaking).map((sentence) => `  ${harmless(sentence)}`),
    ...firstOf(groups.changed, most, (change) => changeLines(change, style)),
    ...firstOf(groups.added, most, (change) => additionLines(change, style)),
    ...firstOf(groups.notChecked, most, (entry) => uncheckedLines(entry, style)),
  ];
}

export function changeLines(change: ApiChange, style: ApiStyle): string[] {
  const { colors } = style;
  const label =
    change.impact === "breaking" ? levelColor(colors, "error")("breaking") : colors.cyan("changed");
  return [
    `  ${label}: ${harmless(change.message)}`,
    `    ${colors.blue("-->")} ${placeOf(change, style)}`,
    ...diffLines(change, colors),
  ];
}

function additionLines(change: ApiChange, style: ApiStyle): string[] {
  const what = harmless(additionParts(change).join(": ") || change.message);
  return [`  ${style.colors.green("added")}: ${what} (${placeOf(change, style)})`];
}

function uncheckedLines(entry: UncheckedApi, style: ApiStyle): string[] {
  const what = harmless(`${entry.item}: ${entry.reason}`);
  return [`  ${style.colors.yellow("not checked")}: ${what} (${placeOf(entry, style)})`];
}

function implChangeLines(change: ImplChange, { colors, showPath }: ApiStyle): string[] {
  const { item, path, before, after } = change;
  const what = `  ${implChangeWords(change)}: ${harmless(item)}`;
  return before && after
    ? [`${what} (${showPath(path)})`, ...diffLines(change, colors)]
    : [`${what}: ${harmless(before ?? after ?? "")} (${showPath(path)})`];
}

function diffLines({ before, after }: Pick<ApiChange, "before" | "after">, { red, green }: Colors): string[] {
  const lines = [before && red(`- ${harmless(before)}`), after && green(`+ ${harmless(after)}`)];
  return before === after ? [] : lines.flatMap((line) => (line ? [`    ${line}`] : []));
}

function placeOf({ path, line, side }: ApiChange | UncheckedApi, { showPath, base }: ApiStyle): string {
  return `${showPath(path)}:${line}${side === "base" ? ` at ${harmless(base)}` : ""}`;
}

/** The lines of the first entries, and one that counts the rest. */
export function firstOf<Entry>(
  entries: readonly Entry[],
  most: number,
  linesOf: (entry: Entry) => string[],
): string[] {
  const rest =
    entries.length > most ? [`  ... and ${entries.length - most} more, which --format json lists`] : [];
  return [...entries.slice(0, most).flatMap(linesOf), ...rest];
}
