import type { Finding } from "../../review/report.js";
import { UNSAFE_CHARACTERS } from "../terminal.js";
import { pathFromFolder, type Result } from "./result.js";

export function formatJson(result: Result): string {
  const { conclusion, findings, changes, skipped, suppressions } = result.report;
  const placed = <Entry extends { path: string }>(entry: Entry): Entry => ({
    ...entry,
    path: pathFromFolder(result, entry.path),
  });
  const published = (finding: Finding): object => {
    const { rule, level, item, path, line, column, endLine, endColumn, message, help, related, fix } =
      placed(finding);
    return {
      ...{ rule, level, item, path, line, column, endLine, endColumn, message, help },
      related: related && placed(related),
      fix: fix && { description: fix.description, path: placed(fix).path, edits: fix.edits },
    };
  };
  return jsonText({
    version: 1,
    conclusion,
    findings: findings.map(published),
    changes: changes.map(placed),
    skipped: skipped.map(placed),
    suppressions: suppressions.map(placed),
    fixed: result.fixed?.map(placed).map(({ rule, item, path }) => ({ rule, item, path })),
  });
}

/** Also escapes the control characters that JSON allows, since it may be shown on a terminal. */
export function jsonText(value: object): string {
  const text = JSON.stringify(value, undefined, 2).replaceAll(UNSAFE_CHARACTERS, (character) =>
    character === "\n" ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `${text}\n`;
}
