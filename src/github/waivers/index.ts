// Which findings people with write access have accepted for a pull request. It only reads: publish/answers.ts writes
// what follows from it. docs/disagree.md has the rules.
import { conclusionOf } from "../../review/conclusion.js";
import { pairByIdentity } from "../../review/identity.js";
import type { Finding, Report } from "../../review/report.js";
import { GitHubError } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import type { Assessment } from "../assess.js";
import type { Account } from "../api/account.js";
import { type OwnComment, readOwnComments } from "../read/own-comments.js";
import type { Labelling } from "../read/labelling.js";
import type { Proposal } from "../read/proposal.js";
import { digestOf, digestOfIdentity } from "../text/marker.js";
import { accessReader } from "./access.js";
import { type LabelAnswers, readLabelWaiver, type Receipt } from "./by-label.js";
import { readReplyWaivers, type Refusal } from "./by-reply.js";
import type { Waiver } from "../text/waiver.js";

export interface Waivers {
  accepted: ReadonlyMap<Finding, Waiver>;
  notices: string[];
  /** Ours, as they were read for this. */
  threads: readonly OwnComment[] | GitHubError;
  acceptedThreads: ReadonlySet<string>;
  refusals: readonly Refusal[];
  receipt?: Receipt;
  isIncomplete: boolean;
}

export interface WaiverOptions {
  /** Left out in a review that only reads. */
  self?: Account;
  /** What webhooks have said about labels that were set. */
  labellings?: readonly Labelling[];
  /** Throws an error for which the review is to be repeated. After any other, what it kept from being read accepts nothing. */
  tolerated: (error: unknown) => GitHubError;
  reassess: (state: Proposal) => Promise<Assessment>;
}

const NONE: Waivers = {
  accepted: new Map(),
  notices: [],
  threads: [],
  acceptedThreads: new Set(),
  refusals: [],
  isIncomplete: false,
};

export async function readWaivers(
  api: RepositoryApi,
  proposal: Proposal,
  assessment: Assessment,
  { self, labellings, tolerated, reassess }: WaiverOptions,
): Promise<Waivers> {
  const { report, config } = assessment;
  const serious = seriousIn(report);
  const keepsComments = self !== undefined && proposal.pull !== undefined;
  const isInQuestion = proposal.queuedPull ? report.conclusion === "failure" : serious.length > 0;
  const origin = keepsComments || isInQuestion ? await assessment.origin() : undefined;
  if (!origin) {
    return NONE;
  }
  const threads =
    keepsComments || origin.pull.reviewComments !== 0
      ? await readOwnComments(api, origin.pull.number, self?.login).catch(tolerated)
      : [];
  const accessOf = accessReader(api, tolerated);
  const replies = await readReplyWaivers(threads instanceof GitHubError ? [] : threads, accessOf);

  const findingsOf = async (state: Proposal): Promise<Finding[]> =>
    digestOfState(state) === digestOfState(proposal) ? serious : seriousIn((await reassess(state)).report);
  const label: LabelAnswers =
    config.waiverLabel && serious.length > 0
      ? await readLabelWaiver(config.waiverLabel, {
          api,
          origin,
          self,
          labellings,
          accessOf,
          findingsOf,
        }).catch((error: unknown) => unread("label", tolerated(error)))
      : { waivers: [], notices: [] };
  // A review that keeps the comments says so itself.
  const all = [
    replies,
    label,
    ...(threads instanceof GitHubError && !keepsComments ? [unread("replies", threads)] : []),
  ];
  return {
    ...replies,
    accepted: acceptedBy([...label.waivers, ...replies.waivers], report),
    notices: [...new Set(all.flatMap(({ notices }) => notices))],
    threads,
    receipt: label.receipt,
    isIncomplete: all.some(({ isIncomplete }) => isIncomplete),
  };
}

/** Takes the accepted findings out of the report, and so out of the gate. */
export function withWaivers(assessment: Assessment, { accepted }: Waivers): Assessment {
  if (accepted.size === 0) {
    return assessment;
  }
  const { report, config, configProblems } = assessment;
  const findings = report.findings.filter((finding) => !accepted.has(finding));
  const conclusion = configProblems.length > 0 ? "failure" : conclusionOf({ ...report, findings }, config);
  return { ...assessment, report: { ...report, findings, conclusion }, accepted };
}

export function seriousIn({ findings }: Report): Finding[] {
  return findings.filter(({ level }) => level !== "note");
}

/** Of two waivers for one finding, the later in the list is the one to show. */
function acceptedBy(waivers: readonly Waiver[], report: Report): Map<Finding, Waiver> {
  // Notes and silenced findings take part, or their waiver would pass to a namesake.
  const current = [...report.findings, ...report.silenced].map((finding) => ({
    finding,
    identity: digestOfIdentity(finding.identity),
  }));
  const waiverOf = new Map(
    waivers.flatMap((waiver) => {
      const earlier = waiver.identities.map((identity, index) => ({
        identity,
        wasError: index < waiver.errors,
      }));
      return [...pairByIdentity(earlier, current)]
        .filter(
          ([{ finding }, { wasError }]) => wasError || !("level" in finding && finding.level === "error"),
        )
        .map(([{ finding }]) => [finding, waiver] as const);
    }),
  );
  return new Map(
    seriousIn(report).flatMap((finding) => {
      const waiver = waiverOf.get(finding);
      return waiver ? [[finding, waiver] as const] : [];
    }),
  );
}

function digestOfState({ headSha, pull }: Proposal): string {
  return digestOf([headSha, pull?.title, pull?.labels]);
}

function unread(what: string, error: GitHubError): LabelAnswers {
  return {
    waivers: [],
    notices: [`No finding is accepted by ${what}: ${error.message}`],
    isIncomplete: true,
  };
}
