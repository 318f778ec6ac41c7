// What became of each comment of a replayed commit. "Fixed" is a claim for the product, so doubt leaves a finding open.

import { getOrMake } from "../../memo.js";
import { pairByIdentity } from "../../review/identity.js";
import type { Finding, Report } from "../../review/report.js";
import { breakingChange } from "../../rules/breaking-change.js";
import { rules } from "../../rules/index.js";
import type { Commit } from "./history.js";
import type { RangeReviewer } from "./range-reviewer.js";

/** What became of a finding by the newest commit. `removed`: it went with its item. */
export type Outcome = { status: "open" } | { status: "fixed" | "removed" | "silenced"; commit: Commit };

/** For each warning and error. `later` is oldest first. */
export async function findOutcomes(
  { findings }: Report,
  origin: Commit,
  later: readonly Commit[],
  reviewer: RangeReviewer,
): Promise<Map<Finding, Outcome>> {
  const tracer = new Tracer(origin, findings, reviewer);
  const outcomes = new Map<Finding, Outcome>();
  for (const finding of findings.filter(({ level }) => level !== "note")) {
    outcomes.set(finding, await tracer.outcomeOf(finding, finding.path, later));
  }
  return outcomes;
}

class Tracer {
  /** The findings of one file ask the same questions. */
  private readonly reports = new Map<string, Promise<Report>>();

  /** `siblings` are all the findings of `origin`, so that none is taken for a namesake among them. */
  constructor(
    private readonly origin: Commit,
    private readonly siblings: readonly Finding[],
    private readonly reviewer: RangeReviewer,
  ) {}

  /** It bisects, so a finding that was fixed and brought back may count as open. `path` is where it was last seen. */
  async outcomeOf(finding: Finding, path: string, later: readonly Commit[]): Promise<Outcome> {
    const index = await firstWhere(later, (commit) => this.hasLeft(finding, path, commit));
    const commit = later[index];
    if (!commit) {
      return { status: "open" };
    }
    const report = await this.review(this.origin.parent, commit, undefined);
    const moved = this.placeIn(report, finding);
    if (moved !== undefined) {
      return this.outcomeOf(finding, moved, later.slice(index + 1));
    }
    const isExcluded = report.skipped.some((file) => file.path === path && file.kind === "excluded");
    if (isExcluded || this.successorIn(report.silenced, finding)) {
      return { status: "silenced", commit };
    }
    return {
      status: wentWithItsItem(finding, await this.reviewAsNew(commit, path)) ? "removed" : "fixed",
      commit,
    };
  }

  /** It is gone as after a further push, and also with all code taken as new, and not because code cannot be read. */
  private async hasLeft(finding: Finding, path: string, commit: Commit): Promise<boolean> {
    if (this.placeIn(await this.review(this.origin.parent, commit, path), finding) !== undefined) {
      return false;
    }
    const [before, now] = [
      await this.reviewAsNew(this.origin, finding.path),
      await this.reviewAsNew(commit, path),
    ];
    const isNewlyUnread = now.skipped.some(
      (file) => file.kind !== "excluded" && !before.skipped.some((old) => old.path === file.path),
    );
    const isThere = now.findings.some(
      ({ identity, path: own }) =>
        own === path && identity.key === finding.identity.key && identity.scope === finding.identity.scope,
    );
    return !isNewlyUnread && !isThere;
  }

  /** The file in which the report has the finding. A later review only lists a break. */
  private placeIn({ findings, api = [] }: Report, finding: Finding): string | undefined {
    return finding.rule === breakingChange.id
      ? api.find(({ item, impact }) => item === finding.item && impact === "breaking")?.path
      : this.successorIn(findings, finding)?.path;
  }

  private successorIn<Later extends Pick<Finding, "identity">>(
    findings: readonly Later[],
    finding: Finding,
  ): Later | undefined {
    return [...pairByIdentity(this.siblings, findings)].find(([, earlier]) => earlier === finding)?.[0];
  }

  private async reviewAsNew(commit: Commit, path: string): Promise<Report> {
    return this.review(undefined, commit, await this.reviewer.packageFolderOf(commit.id, path));
  }

  private review(base: string | undefined, { id }: Commit, within: string | undefined): Promise<Report> {
    return getOrMake(this.reports, JSON.stringify([base, id, within]), () =>
      this.reviewer.review(base, id, within),
    );
  }
}

/** Takes a report with all code as new, whose `changes` list every function and trait impl that there is. */
function wentWithItsItem({ rule, item }: Finding, { changes }: Report): boolean {
  const { cause } = rules.find(({ id }) => id === rule) ?? {};
  // Deleting one of two namesakes is how their clash is fixed, so then only the type must be left.
  const needed = cause === "receiver" ? item : item.split("::")[0];
  const isLeft = changes.some((change) => change.item === needed || change.item.startsWith(`${needed}::`));
  return cause !== undefined && !isLeft;
}

/** The index from which `holds` is true to the end; the length of the list if it is false for the last. */
async function firstWhere<Item>(
  items: readonly Item[],
  holds: (item: Item) => Promise<boolean>,
): Promise<number> {
  let [low, high] = [0, items.length];
  // Most findings are never fixed, so the last item is tried first.
  for (let probe = high - 1; low < high; probe = (low + high) >> 1) {
    if (await holds(items[probe] as Item)) {
      high = probe;
    } else {
      low = probe + 1;
    }
  }
  return low;
}
