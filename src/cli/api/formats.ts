// The values of `api --format`.

import { additionRow, changeRow, uncheckedRow } from "../../github/text/api-rows.js";
import { codeSpan, paragraphs, prose } from "../../github/text/markdown.js";
import { apiCounts, apiGroups } from "../../review/api-groups.js";
import { apiLines } from "../formats/api-text.js";
import { jsonApi, jsonSkipped, jsonText } from "../formats/json.js";
import { pathFromFolder, type Result, shownPath } from "../formats/result.js";
import { type Colors, harmless, levelColor } from "../terminal.js";
import type { ComparedCrate, Comparison } from "./compare.js";

type ApiResult = Comparison & Pick<Result, "root" | "folder">;

export const apiFormats = { text: formatText, json: formatJson, markdown: formatMarkdown } satisfies Record<
  string,
  (result: ApiResult, colors: Colors) => string
>;

/** The changes, and below them a line for each crate, where a long list leaves it on the screen. */
function formatText(result: ApiResult, colors: Colors): string {
  const { bold, green, red } = colors;
  const showPath = (path: string): string => shownPath(result, path);
  const changes = result.crates.map(({ library, base, ...lists }) => {
    const lines = base ? apiLines(apiGroups(lists), { colors, showPath, base: base.revision }) : [];
    return lines.length > 0
      ? [bold(harmless(`API of ${library.name} since ${base?.revision}`)), ...lines]
      : [];
  });
  const skipped = result.skipped.map(
    ({ path, reason }) =>
      `${levelColor(colors, "warning")("skipped")}: ${showPath(path)}: ${harmless(reason)}`,
  );
  const verdicts = result.crates.map((crate) => {
    const line = harmless(`${crate.library.name}: ${verdictOf(crate, (text) => text)}`);
    return crate.isTooLow ? red(line) : line;
  });
  const tooLow = result.crates.filter(({ isTooLow }) => isTooLow);
  const raises = tooLow.map(({ library, needs }) => `${library.name} to ${needs}`);
  const conclusion =
    tooLow.length > 0
      ? red(harmless(`failed: raise ${raises.join(", ")}`))
      : green("passed: no version is too low");
  return [...changes, skipped, [...verdicts, bold(conclusion)]]
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

function formatJson(result: ApiResult): string {
  return jsonText({
    version: 1,
    conclusion: result.crates.some(({ isTooLow }) => isTooLow) ? "failure" : "success",
    crates: result.crates.map(({ library, base, needs, isTooLow, ...lists }) => ({
      name: library.name,
      path: pathFromFolder(result, library.dir) || ".",
      version: library.version,
      base: base && { revision: base.revision, commit: base.commit, version: base.version },
      needs,
      tooLow: isTooLow,
      ...jsonApi(result, lists),
    })),
    skipped: jsonSkipped(result, result.skipped),
  });
}

/** For release notes, whose readers have no use for paths and lines. */
function formatMarkdown({ crates, skipped }: ApiResult): string {
  const unread = skipped.map(({ path, reason }) => `- ${codeSpan(path)}: ${prose(reason)}`);
  return `${paragraphs(...crates.map(releaseNotes), section("## Files that were not read in full", unread))}\n`;
}

function releaseNotes(crate: ComparedCrate): string {
  const { name, version = "" } = crate.library;
  const { breaking, changed, added, notChecked } = apiGroups(crate);
  const verdict = verdictOf(crate, (text) => `\`${text.replaceAll("`", "'")}\``);
  return paragraphs(
    `## ${codeSpan(name)} ${prose(version)}`.trimEnd(),
    prose(`${verdict.charAt(0).toUpperCase()}${verdict.slice(1)}.`),
    section(
      "### Breaking changes",
      breaking.map((change) => changeRow(change)),
    ),
    section(
      "### Compatible changes",
      changed.map((change) => changeRow(change)),
    ),
    section(
      "### Added",
      added.map((change) => additionRow(change)),
    ),
    section(
      "### Not checked",
      notChecked.map((entry) => uncheckedRow(entry)),
    ),
  );
}

function section(heading: string, rows: readonly string[]): string | false {
  return rows.length > 0 && paragraphs(heading, rows.join("\n"));
}

/** Such as "2 breaking, 1 added since v1.2.0; needs 2.0.0, has 1.3.0". */
function verdictOf(crate: ComparedCrate, quoted: (revision: string) => string): string {
  const { library, base, needs } = crate;
  if (!base) {
    return "no earlier release to compare with";
  }
  const changes = `${apiCounts(apiGroups(crate)) || "no change to the API"} since ${quoted(base.revision)}`;
  return needs ? `${changes}; needs ${needs}, has ${library.version ?? "no version"}` : changes;
}
