// `--format short`: one line for each finding or remark.

import type { Level } from "../../review/report.js";
import { type Colors, harmless, levelColor } from "../terminal.js";
import { placedAtHead } from "./deleted-lines.js";
import { remarksOf } from "./remarks.js";
import { type Result, shownPath } from "./result.js";

interface Entry {
  path: string;
  line?: number;
  column?: number;
  level: Level;
  rule: string;
  message: string;
}

/** For editors: every line has the form `path:line:column: level[rule]: message`. */
export function formatShort(result: Result, colors: Colors): string {
  const entries: Entry[] = [
    ...result.report.findings.map((finding) => placedAtHead(finding, result.head)),
    ...remarksOf(result).map((remark) => ({ ...remark, rule: remark.label })),
    ...(result.fixed ?? []).map((finding): Entry => ({
      ...finding,
      level: "note",
      rule: "fixed",
      message: `${finding.rule} on \`${finding.item}\``,
    })),
  ];
  return entries
    .map(({ path, line = 1, column = 1, level, rule, message }) => {
      const label = levelColor(colors, level)(`${level}[${rule}]`);
      return `${shownPath(result, path)}:${line}:${column}: ${label}: ${harmless(message)}\n`;
    })
    .join("");
}
