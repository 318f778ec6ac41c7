import { apiGroups, whyBreaksDrawNoComment } from "../../review/api-groups.js";
import type { Config } from "../../review/config.js";
import type { Finding } from "../../review/report.js";
import { changeLines, firstOf } from "../formats/api-text.js";
import { jsonApi, jsonFinding, jsonOmissions, jsonText } from "../formats/json.js";
import { remarksOf } from "../formats/remarks.js";
import { type Result, shownPath } from "../formats/result.js";
import { shortHash } from "../sources/revisions.js";
import { type Colors, harmless, levelColor } from "../terminal.js";
import type { Commit } from "./history.js";
import type { Outcome } from "./outcomes.js";
import type { ReplayedCommit } from "./review-history.js";
import { summaryLines } from "./summary-text.js";
import { drawsComment, type ReplaySummary } from "./summary.js";

export interface Replay extends Pick<Result, "root" | "folder"> {
  /** Newest first. */
  commits: readonly ReplayedCommit[];
  summary: ReplaySummary;
  config: Config;
  shallowEnd?: string;
  /** Whether the text lists notes. */
  notes?: boolean;
}

/** For one commit. A hundred commits must stay readable. */
const MOST_BREAKS = 10;

const wordsByStatus = { fixed: "fixed by", removed: "removed or renamed by", silenced: "silenced by" };

export function formatReplayJson(replay: Replay): string {
  const named = ({ id, subject }: Commit): object => ({ commit: id, subject });
  const jsonOutcome = (outcome: Outcome): object =>
    outcome.status === "open" ? outcome : { status: outcome.status, ...named(outcome.commit) };
  const commits = replay.commits.map((entry) => {
    if (entry.kind === "failed") {
      return { ...named(entry.commit), error: entry.cause };
    }
    const { commit, report, outcomes } = entry;
    return {
      ...named(commit),
      conclusion: report.conclusion,
      commented: drawsComment(entry, replay.config),
      findings: report.findings.map((finding) => {
        const outcome = outcomes.get(finding);
        return { ...jsonFinding(replay, finding), outcome: outcome && jsonOutcome(outcome) };
      }),
      ...jsonApi(replay, report),
      ...jsonOmissions(replay, report),
    };
  });
  return jsonText({ version: 1, commits, shallowEnd: replay.shallowEnd, summary: replay.summary });
}

export function formatReplayText(replay: Replay, colors: Colors): string {
  return [...replay.commits.map((entry) => commitLines(entry, replay, colors)), summaryLines(replay, colors)]
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

function commitLines(entry: ReplayedCommit, replay: Replay, colors: Colors): string[] {
  const title = `${colors.yellow(shortHash(entry.commit.id))} ${colors.bold(harmless(entry.commit.subject))}`;
  const alarm = levelColor(colors, "error");
  if (entry.kind === "failed") {
    return [title, `  ${alarm("not reviewed")}: ${harmless(entry.cause)}`];
  }
  const { report, outcomes } = entry;
  const failed = report.conclusion === "failure";
  const { breaking } = apiGroups(report);
  const listed = report.findings.filter((finding) => replay.notes || outcomes.has(finding));
  if (listed.length === 0 && breaking.length === 0 && !failed) {
    return [];
  }
  const style = { colors, showPath: (path: string) => shownPath(replay, path), base: "the parent" };
  return [
    failed ? `${title} ${alarm("(gate failed)")}` : title,
    ...listed.flatMap((finding) => findingLines(finding, outcomes.get(finding), replay, colors)),
    ...firstOf(breaking, MOST_BREAKS, (change) => changeLines(change, style)),
    ...whyBreaksDrawNoComment(breaking).map((sentence) => `  ${harmless(sentence)}`),
    ...remarksOf({ report })
      .filter(({ level }) => level === "error")
      .map(
        ({ label, path, message }) => `  ${alarm(label)}: ${shownPath(replay, path)}: ${harmless(message)}`,
      ),
  ];
}

function findingLines(
  finding: Finding,
  outcome: Outcome | undefined,
  replay: Replay,
  colors: Colors,
): string[] {
  const { level, rule, item, path, line, message } = finding;
  const lines = [
    `  ${levelColor(colors, level)(`${level}[${rule}]`)} ${harmless(item)}, ${shownPath(replay, path)}:${line}`,
    `    ${harmless(message)}`,
  ];
  if (!outcome || outcome.status === "open") {
    return lines;
  }
  const { id, subject } = outcome.commit;
  return [
    ...lines,
    `    ${colors.green(wordsByStatus[outcome.status])} ${shortHash(id)} ${harmless(subject)}`,
  ];
}
