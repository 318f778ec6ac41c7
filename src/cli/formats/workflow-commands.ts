// `--format github`: the workflow commands that a GitHub Actions runner turns into annotations, with no token.

import type { Finding } from "../../review/report.js";
import { harmless } from "../terminal.js";
import { placedAtHead } from "./deleted-lines.js";
import { type Remark, remarksOf } from "./remarks.js";
import type { Result } from "./result.js";
import { summaryLine } from "./summary-line.js";

const commandByLevel = { error: "error", warning: "warning", note: "notice" } as const;
const titleByLabel = {
  skipped: "impl-review skipped this file",
  silenced: "impl-review: a finding was silenced",
  "unknown-rule": "impl-review: unknown rule",
};

/** Annotations for GitHub Actions, whose paths start at the repository's root whatever folder was reviewed. */
export function formatWorkflowCommands(result: Result): string {
  const { report } = result;
  return [
    ...report.findings.map((finding) => annotation(placedAtHead(finding, result.head))),
    ...remarksOf(result).map(remarkAnnotation),
    `${summaryLine(report)}\n`,
  ].join("");
}

export function workflowCommand(
  name: "error" | "warning" | "notice",
  properties: Readonly<Record<string, string | number>>,
  lines: readonly string[],
): string {
  const pairs = Object.entries(properties).map(
    ([key, value]) => `${key}=${harmless(String(value).replaceAll(/[%\r\n:,]/g, encodeURIComponent))}`,
  );
  const message = lines.map((line) => harmless(line).replaceAll("%", "%25")).join("%0A");
  return `::${name} ${pairs.join(",")}::${message}\n`;
}

export function annotation(found: Finding): string {
  const finding = placedAtHead(found);
  const { path, line, column, endLine, endColumn, related } = finding;
  // GitHub takes columns only on a single line.
  const span: Record<string, number> =
    line === endLine ? { line, col: column, endColumn } : { line, endLine };
  return workflowCommand(
    commandByLevel[finding.level],
    { file: path, ...span, title: `${finding.rule} (${finding.item})` },
    [
      finding.message,
      ...(related ? [`note: ${related.label}: ${related.path}:${related.line}`] : []),
      `help: ${finding.help}`,
    ],
  );
}

function remarkAnnotation({ label, level, path, line, message }: Remark): string {
  const properties = { file: path, ...(line !== undefined && { line }), title: titleByLabel[label] };
  return workflowCommand(
    label === "skipped" && level !== "error" ? "notice" : commandByLevel[level],
    properties,
    [message],
  );
}
