// Twins are open pull requests with one head. A required check belongs to the commit, and its latest run counts for
// all of them, so each run concludes with the worst of their verdicts and records its own beside that.
import { unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import type { Subject } from "../external-id.js";
import { readPull } from "../read/proposal.js";
import { paragraphs } from "../text/markdown.js";
import { type CheckRun, runsOf } from "../read/check-runs.js";
import type { CheckResult } from "./check.js";

export interface Twin {
  number: number;
  fails: boolean;
  isUnderReview: boolean;
}

/** Found by their runs, so a commit with one pull request costs no request. One without a run will get its own job. */
export async function readTwins(
  api: RepositoryApi,
  subject: Subject,
  headSha: string,
  runs: readonly CheckRun[],
): Promise<Twin[]> {
  const twins: Twin[] = [];
  for (const number of otherPulls(subject, runs)) {
    const other = await unlessRefused(readPull(api, number), 404, 410);
    if (other?.pull.isOpen && other.headSha === headSha) {
      const own = runsOf({ kind: "pull", number }, runs);
      twins.push({ number, fails: failsAlone(own), isUnderReview: own.some((run) => !run.isCompleted) });
    }
  }
  return twins;
}

export function otherPulls(subject: Subject, runs: readonly CheckRun[]): number[] {
  if (subject.kind !== "pull") {
    return [];
  }
  const numbers = runs.flatMap((run) => (run.subject?.kind === "pull" ? [run.subject.number] : []));
  return [...new Set(numbers)].filter((number) => number !== subject.number);
}

export function withWorstVerdict(result: CheckResult, twins: readonly Twin[]): CheckResult {
  const failing = twins.filter(({ fails }) => fails).map(({ number }) => `#${number}`);
  if (result.conclusion !== "success" || failing.length === 0) {
    return result;
  }
  const names = failing.join(", ");
  return {
    ...result,
    conclusion: "failure",
    title: `Fails for ${names}, with the same head`,
    summary: paragraphs(
      `**Failed for ${names}.** Pull requests with the same head commit share this check, so it passes only when ` +
        "all that are open do. This one alone:",
      result.summary,
    ),
    record: { ...result.record, passedAlone: true },
  };
}

/** Whether the commit shows what the subject and its twins call for, or a twin's review is about to see to that. */
export function showsWorstVerdict(
  subject: Subject,
  twins: readonly Twin[],
  runs: readonly CheckRun[],
): boolean {
  const fails = failsAlone(runsOf(subject, runs)) || twins.some((twin) => twin.fails);
  const subjects = [subject, ...twins.map(({ number }) => ({ kind: "pull", number }) as const)];
  const isRight = (run: CheckRun | undefined): boolean =>
    run?.conclusion === (fails ? "failure" : "success") &&
    subjects.some((each) => runsOf(each, [run]).length > 0);
  // GitHub does not say whether the run started last or the one completed last counts.
  const [completedLast] = runs.toSorted((left, right) => (right.completedAt ?? 0) - (left.completedAt ?? 0));
  return twins.some(({ isUnderReview }) => isUnderReview) || (isRight(runs[0]) && isRight(completedLast));
}

function failsAlone(runs: readonly CheckRun[]): boolean {
  const latest = runs.find(({ conclusion }) => conclusion === "success" || conclusion === "failure");
  return latest?.conclusion === "failure" && !latest.record?.passedAlone;
}
