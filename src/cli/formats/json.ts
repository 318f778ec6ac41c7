// `--format json`. Its fields are a public contract, so each is named here and no internal one gets out.

import type { ApiLists } from "../../review/api-groups.js";
import type { Finding, Report, SkippedFile } from "../../review/report.js";
import { UNSAFE_CHARACTERS } from "../terminal.js";
import { pathFromFolder, type Result } from "./result.js";

type Origin = Pick<Result, "folder">;

export function formatJson(result: Result): string {
  const { conclusion, findings, changes, suppressions } = result.report;
  return jsonText({
    version: 1,
    conclusion,
    base: result.mergeBase,
    findings: findings.map((finding) => jsonFinding(result, finding)),
    changes: changes.map(({ kind, item, path, subject, before, after }) =>
      placed(result, { kind, item, path, subject, before, after }),
    ),
    ...jsonApi(result, result.report),
    ...jsonOmissions(result, result.report),
    suppressions: suppressions.map((suppression) => placed(result, suppression)),
    fixed: result.fixed?.map(({ rule, item, path }) => placed(result, { rule, item, path })),
  });
}

export function jsonFinding(origin: Origin, finding: Finding): object {
  const { rule, level, item, path, line, column, endLine, endColumn, message, help, related, fix } = finding;
  return {
    ...placed(origin, { rule, level, item, path, line, column, endLine, endColumn, message, help }),
    side: finding.side,
    related: related && placed(origin, related),
    fix: fix && placed(origin, { description: fix.description, path: fix.path, edits: fix.edits }),
  };
}

/** Without a base, both fields are left out. */
export function jsonApi(origin: Origin, { api, apiNotChecked = api && [] }: ApiLists): object {
  return {
    api: api?.map(
      ({ impact, kind, action, crate, item, path, line, side, message, before, after, notNews }) =>
        placed(origin, {
          impact,
          kind,
          action,
          crate,
          item,
          path,
          line,
          side,
          message,
          before,
          after,
          notNews,
        }),
    ),
    apiNotChecked: apiNotChecked?.map(({ crate, item, path, line, side, reason }) =>
      placed(origin, { crate, item, path, line, side, reason }),
    ),
  };
}

export function jsonSkipped(origin: Origin, skipped: readonly SkippedFile[]): object[] {
  return skipped.map(({ path, reason, kind, failsGate = false }) =>
    placed(origin, { path, reason, kind, failsGate }),
  );
}

/** What the findings leave out. */
export function jsonOmissions(origin: Origin, { skipped, silenced, unknownRules }: Report): object {
  return {
    skipped: jsonSkipped(origin, skipped),
    silenced: silenced.map(({ rule, item, path, line, side, by }) =>
      placed(origin, { rule, item, path, line, side, by }),
    ),
    unknownRules: unknownRules.map((entry) => placed(origin, entry)),
  };
}

function placed<Entry extends { path: string }>(origin: Origin, entry: Entry): Entry {
  return { ...entry, path: pathFromFolder(origin, entry.path) };
}

const UNSAFE_IN_JSON = new RegExp(`${UNSAFE_CHARACTERS.source}(?<!\n)`, "gu");

/** Also escapes the control characters that JSON allows, since it may be shown on a terminal. */
export function jsonText(value: object, indent = 2): string {
  const text = JSON.stringify(value, undefined, indent).replaceAll(
    UNSAFE_IN_JSON,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `${text}\n`;
}
