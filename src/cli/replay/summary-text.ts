// The end of `replay`'s text: what it examined, what it would have said, and what to try next.

import { apiCounts } from "../../review/api-groups.js";
import { counted } from "../../review/counted.js";
import { shortHash } from "../sources/revisions.js";
import type { Colors } from "../terminal.js";
import type { Replay } from "./formats.js";
import type { ReplaySummary } from "./summary.js";

export function summaryLines(replay: Replay, { bold }: Colors): string[] {
  const { summary, shallowEnd } = replay;
  const { reviewed, notReviewed, changedRust, implChanges, commented, gatesFailed, rules, outcomes } =
    summary;
  const total = outcomes.open + outcomes.fixed + outcomes.removed + outcomes.silenced;
  const ended = (["fixed", "removed", "silenced"] as const)
    .filter((status) => status === "fixed" || outcomes[status] > 0)
    .map((status) => `${outcomes[status]} ${status}`);
  return [
    shallowEnd !== undefined &&
      `This is a shallow clone, and its history ends at ${shortHash(shallowEnd)}, which has no parent to be ` +
        "compared with. `git fetch --unshallow` brings the rest.",
    notReviewed > 0 && `${counted(notReviewed, "commit")} could not be reviewed.`,
    bold(
      `${counted(reviewed, "commit")} reviewed, ${commented} commented on, ${counted(gatesFailed, "gate")} failed`,
    ),
    `${changedRust} changed Rust code or a manifest, with ${counted(implChanges, "change")} to impl blocks.`,
    apiSentence(summary),
    total > 0 && `Warnings and errors: ${total}. By later commits: ${ended.join(", ")}.`,
    ...ruleTable(rules),
    ...nextSteps(replay),
  ].filter((line) => typeof line === "string");
}

function ruleTable(rules: ReplaySummary["rules"]): string[] {
  const entries = Object.entries(rules);
  if (entries.length === 0) {
    return [];
  }
  const width = Math.max(...entries.map(([rule]) => rule.length));
  const row = (rule: string, ...cells: (string | number)[]): string =>
    rule.padEnd(width) + cells.map((cell) => String(cell).padStart(10)).join("");
  return [
    "",
    row("RULE", "ERRORS", "WARNINGS", "NOTES"),
    ...entries.map(([rule, { error, warning, note }]) => row(rule, error, warning, note)),
  ];
}

function apiSentence({ apiChanged, apiBroken, api }: ReplaySummary): string {
  const { breaking, added, changed, notChecked } = api;
  const counts = apiCounts({
    breaking: { length: breaking },
    added: { length: added },
    changed: { length: changed },
    notChecked: { length: notChecked },
  });
  return apiChanged > 0
    ? `${counted(apiChanged, "commit")} changed the public API, and ${apiBroken} broke it. Their checks would have listed: ${counts}.`
    : "None changed the public API of a library that may be published.";
}

function nextSteps({ summary, notes, config }: Replay): string[] {
  const noteCount = Object.values(summary.rules).reduce((sum, { note }) => sum + note, 0);
  const steps = [
    noteCount > 0 &&
      !notes && [
        "replay --notes",
        `lists the ${counted(noteCount, "note")}, which a check shows without a comment`,
      ],
    noteCount > 0 && !config.strict && ["replay --strict", "also comments on what authors most likely meant"],
    summary.apiChanged > 0 && ["api", "says which version the changes since the last release need"],
    ["check --all", "reviews all the code that there is now"],
  ].filter((step) => step !== false);
  return [
    "",
    "To try next:",
    ...steps.map(([command = "", effect]) => `  impl-review ${command.padEnd(16)} ${effect}`),
  ];
}
