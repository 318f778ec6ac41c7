// `--format text`, the default: each finding with its line of source and its fix, the changes to the API, and a summary.

import { apiCounts, apiGroups } from "../../review/api-groups.js";
import { counted } from "../../review/counted.js";
import type { Finding } from "../../review/report.js";
import { shortHash } from "../sources/revisions.js";
import { type Colors, harmless, levelColor } from "../terminal.js";
import { apiParagraphs } from "./api-text.js";
import { displayed, excerpt, type Measure, measureFor, shortened } from "./excerpt.js";
import { remarksOf } from "./remarks.js";
import { isFixable, type Result, shownPath } from "./result.js";
import { summaryLine } from "./summary-line.js";

interface Style {
  colors: Colors;
  measure: Measure;
  showPath: (path: string) => string;
}

/** Reads like rustc's diagnostics. */
export async function formatText(result: Result, colors: Colors): Promise<string> {
  const style: Style = {
    colors,
    measure: await measureFor(result.report.findings),
    showPath: (path) => shownPath(result, path),
  };
  const paragraphs = [
    ...result.report.findings.map((finding) => diagnostic(finding, style)),
    ...apiParagraphs(result.report, { ...style, base: "the base" }),
    fixesAndRemarks(result, style),
    closing(result, style.colors),
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

export function diagnostic(finding: Finding, { colors, measure, showPath }: Style): string[] {
  const { bold, blue, green } = colors;
  const { level, line, related, fix } = finding;
  const accent = levelColor(colors, level);
  const suggested = fix?.suggestion.text.split("\n") ?? [];
  const width = String(Math.max(line, (fix?.suggestion.line ?? 0) + suggested.length - 1)).length;
  const margin = (mark: string, number?: number): string =>
    bold(blue(`${String(number ?? "").padStart(width)} ${mark}`));
  const remark = (label: string, text: string): string => `${margin("=")} ${bold(label)}: ${harmless(text)}`;
  const { source, carets } = excerpt(finding, measure);

  const lines = [
    accent(`${level}[${finding.rule}]`) + bold(`: ${harmless(finding.message)}`),
    `${" ".repeat(width)}${bold(blue("-->"))} ${showPath(finding.path)}:${line}:${finding.column}${finding.side ? " at the base" : ""}`,
    margin("|"),
    `${margin("|", line)} ${source}`,
    `${margin("|")} ${accent(`${carets} ${harmless(finding.item)}`)}`,
    margin("|"),
  ];
  if (related) {
    lines.push(remark("note", `${related.label}: ${showPath(related.path)}:${related.line}`));
  }
  lines.push(remark("help", finding.help));
  if (!fix) {
    return lines;
  }
  return [
    ...lines,
    // The fix does what the help says, so as with Clippy its lines follow without more words.
    ...(fix.path === finding.path ? [] : [`${" ".repeat(width)}${bold(blue(":::"))} ${showPath(fix.path)}`]),
    ...suggested.map((text, index) =>
      `${margin("~", fix.suggestion.line + index)} ${text && green(displayed(shortened(text)))}`.trimEnd(),
    ),
  ];
}

function fixesAndRemarks(result: Result, { colors, showPath }: Style): string[] {
  const { bold, green } = colors;
  return [
    ...(result.fixed ?? []).map(
      ({ rule, item, path }) => `${bold(green(`fixed[${rule}]`))}: ${harmless(item)} in ${showPath(path)}`,
    ),
    ...remarksOf(result).map(({ label, level, path, line, message }) => {
      const place = line === undefined ? showPath(path) : `${showPath(path)}:${line}`;
      return `${levelColor(colors, level)(label)}: ${place}: ${harmless(message)}`;
    }),
  ];
}

function closing({ report, mergeBase, isUnchanged, canFix }: Result, { bold, green, red }: Colors): string[] {
  const [first] = report.findings;
  const compared =
    mergeBase && `the merge base with ${harmless(mergeBase.revision)} (${shortHash(mergeBase.commit)})`;
  const fixable = canFix ? report.findings.filter(isFixable).length : 0;
  const api = apiCounts(apiGroups(report));
  const scope = isUnchanged
    ? [
        `There is nothing to compare: no Rust file or manifest differs from ${compared}.`,
        "Try `impl-review check --all` for all code, or `impl-review api` for the changes since the last release.",
      ]
    : [`Reviewed ${counted(report.changes.length, "impl change")} since ${compared}.`];
  return [
    ...(compared ? scope : []),
    api !== "" && `Public API: ${api}.`,
    fixable > 0 && `Run with --fix to fix ${counted(fixable, "finding")}.`,
    first && `For more about a rule, try \`impl-review explain ${first.rule}\`.`,
    bold((report.conclusion === "success" ? green : red)(summaryLine(report))),
  ].filter((line) => typeof line === "string");
}
