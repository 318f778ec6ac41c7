// Finds an installation's pull requests whose review is missing or unfinished. The delivery log names only
// repositories, so those that were updated since a repository's deliveries are looked at, one request each.
import { z } from "zod";
import { type ClientOptions, GitHubApi } from "../../github/api/github-api.js";
import { GitHubError, isGitHubError } from "../../github/api/github-error.js";
import { RepositoryApi } from "../../github/api/repository-api.js";
import type { Account } from "../../github/api/account.js";
import { readCheckRuns } from "../../github/read/check-runs.js";
import { readTwins } from "../../github/publish/twins.js";
import { listOpenPulls, type PullProposal } from "../../github/read/proposal.js";
import { isUpToDate } from "../../github/up-to-date.js";

export interface InstalledRepository {
  id: number;
  owner: string;
  repo: string;
}

export interface RecentPull {
  repository: InstalledRepository;
  proposal: PullProposal;
  /** Asks GitHub. Rejects as a rate limit would once the quota is low. */
  examine: () => Promise<PullStatus | undefined>;
}

export interface PullStatus {
  needsReview: boolean;
  /** The answer also rests on another pull request, so it can change while this one does not. */
  hasTwins: boolean;
}

/** An event is delivered up to some minutes after the update that it tells of. */
const DELIVERY_DELAY_MS = 15 * 60_000;
/** The part of the hourly quota that is kept for reviews of new events. */
const RESERVED_QUOTA = 0.25;

const repositoriesSchema = z
  .object({
    repositories: z.array(
      z.object({ id: z.number(), name: z.string(), owner: z.object({ login: z.string() }) }),
    ),
  })
  .transform(({ repositories }) =>
    repositories.map(({ id, name, owner }) => ({ id, owner: owner.login, repo: name })),
  );

/** `firstDeliveries` has, by repository id, the time of the oldest delivery to follow up. Both times are GitHub's. */
export async function* recentPulls(
  client: ClientOptions,
  self: Account,
  firstDeliveries: ReadonlyMap<number, number>,
): AsyncGenerator<RecentPull> {
  const ids = new Set(firstDeliveries.keys());
  for (const repository of (await unlessGone(repositoriesById(new GitHubApi(client), ids))) ?? []) {
    const api = new RepositoryApi({ ...client, target: repository });
    const since = (firstDeliveries.get(repository.id) ?? 0) - DELIVERY_DELAY_MS;
    for (const proposal of (await unlessGone(pullsUpdatedSince(api, since))) ?? []) {
      yield {
        repository,
        proposal,
        examine: () => unlessGone(examine(api, self, proposal)),
      };
    }
  }
}

/** What was deleted, uninstalled, suspended, blocked or has expired needs no recovery, and must not hold up the rest. */
export async function unlessGone<T>(request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (isGitHubError(error, "refusal") && error.status !== 401) {
      return undefined;
    }
    throw error;
  }
}

/** A repository that the installation no longer covers is left out. */
async function repositoriesById(api: GitHubApi, ids: ReadonlySet<number>): Promise<InstalledRepository[]> {
  const found: InstalledRepository[] = [];
  for await (const repository of api.list("/installation/repositories", {}, repositoriesSchema)) {
    if (ids.has(repository.id) && found.push(repository) === ids.size) {
      break;
    }
  }
  ensureSpareQuota(api);
  return found;
}

async function pullsUpdatedSince(api: RepositoryApi, since: number): Promise<PullProposal[]> {
  const proposals: PullProposal[] = [];
  for await (const proposal of listOpenPulls(api)) {
    if ((proposal.pull.updatedAt ?? since) < since) {
      break;
    }
    proposals.push(proposal);
  }
  return proposals;
}

async function examine(api: RepositoryApi, self: Account, proposal: PullProposal): Promise<PullStatus> {
  ensureSpareQuota(api);
  const subject = { kind: "pull", number: proposal.pull.number } as const;
  const runs = await readCheckRuns(api, self, proposal.headSha);
  const twins = await readTwins(api, subject, proposal.headSha, runs);
  const needsReview = !(await isUpToDate(api, self, { subject, proposal, runs, twins }));
  return { needsReview, hasTwins: twins.length > 0 };
}

function ensureSpareQuota({ quota }: GitHubApi): void {
  if (quota && quota.remaining < quota.limit * RESERVED_QUOTA) {
    const message = `${quota.remaining} of ${quota.limit} requests are left this hour, and are kept for new events`;
    throw new GitHubError("rate-limit", message, undefined, Math.max(quota.resetAt - Date.now(), 1000));
  }
}
