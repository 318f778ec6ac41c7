// The findings of `breaking-change`: one for each break that is news, and one group for each crate. They come from the
// API report and not from a subject, since a feature, a macro or a re-export can break too.

import { groupBy } from "../../collections.js";
import { getOrMake } from "../../memo.js";
import { breakingChange } from "../../rules/breaking-change.js";
import type { Level } from "../../rules/rule.js";
import { keepOrAnnounce, versionForced } from "../../rules/wording.js";
import { levelsAt } from "../levels.js";
import { type Finding, type Report, severity } from "../report.js";
import type { News } from "../task.js";
import type { Change } from "./change.js";
import { toSilenced, withRefusal } from "./findings.js";
import { isSilenced } from "./rating.js";
import type { Suppressions } from "./suppressions.js";

export interface BreakFindings extends Pick<Report, "findings" | "silenced"> {
  /** Whether a receiver rule's finding gives way, as the config rates the break higher. */
  replaces(finding: Finding): boolean;
}

/** `onReceivers` has the comments of the receiver rules, hidden ones too. Each speaks for the break of its method. */
export function findingsOnBreaks(
  onReceivers: readonly Finding[],
  suppressions: Suppressions,
  change: Change,
): BreakFindings {
  const { news = [], config } = change.task;
  const rivals = groupBy(onReceivers, ({ item, path }) => `${item} ${path}`);
  const replaced = new Set<string>();
  const linesByFile = new Map<string, string[]>();
  const result: BreakFindings = {
    findings: [],
    silenced: [],
    replaces: ({ rule, item, path }) => replaced.has(`${rule} ${item} ${path}`),
  };
  for (const one of news) {
    const level = levelsAt(config, one.path).rules[breakingChange.id] ?? breakingChange.defaultLevel;
    const onItem = rivals.get(`${one.item} ${one.path}`);
    if (level === "off" || onItem.some((rival) => severity[rival.level] >= severity[level])) {
      continue;
    }
    onItem.forEach(({ rule, item, path }) => replaced.add(`${rule} ${item} ${path}`));
    const lines = getOrMake(linesByFile, `${one.side} ${one.path}`, () =>
      change.textAt(one.side, one.path).split("\n"),
    );
    const finding = findingOn(one, level, lines[one.line - 1] ?? "");
    const hiding = suppressions.ofBreak(breakingChange, one);
    if (hiding && isSilenced({ hiding })) {
      result.silenced.push(toSilenced(finding, hiding));
    } else {
      result.findings.push(withRefusal(finding, hiding));
    }
  }
  return result;
}

function findingOn(news: News, level: Level, sourceLine: string): Finding {
  const { crate, item, path, line, side, kind, action, message, before = "" } = news;
  const { id } = breakingChange;

  return {
    rule: id,
    level,
    item,
    path,
    ...(side === "base" && { side }),
    line,
    column: Math.max(0, sourceLine.search(/\S/)) + 1,
    endLine: line,
    endColumn: [...sourceLine.trimEnd()].length + 1,
    message: `${message}; ${versionForced(news)}`,
    help: keepOrAnnounce(REMEDIES[action]),
    sourceLine,
    group: `${id} ${crate}`,
    // A waiver of one break must not cover another break of the same item.
    identity: { key: `${id} ${crate} ${item} ${kind} ${before}`, scope: path },
  };
}

const REMEDIES: Record<News["action"], string> = {
  removed: "keep it, marked `#[deprecated]` if it is to go",
  changed: "keep the old form, and add the new one under another name",
  added: "add it in a way that asks nothing new of users, such as with a default",
};
