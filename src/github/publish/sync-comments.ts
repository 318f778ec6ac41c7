// Brings our inline comments in line with the findings. Whatever cannot be a comment is left for the check.
import { z } from "zod";
import { counted } from "../../review/counted.js";
import type { Finding } from "../../review/report.js";
import { GitHubError, isGitHubError, unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import type { Assessment } from "../assess.js";
import { ensureUnchanged, type Proposal, type PullProposal } from "../read/proposal.js";
import { type Amendment, amendmentsFor, mayDelete } from "./amendments.js";
import { matchComments } from "./match-comments.js";
import { type NewComment, newComments } from "./new-comments.js";
import { digestOfComments, readOwnComments, readUnresolved } from "./own-comments.js";
import { postComments } from "./post-review.js";
import { readPatches } from "./pull-diff.js";

export interface SyncResult {
  /** Errors and warnings that have no inline comment. */
  uncommented: Finding[];
  posted: number;
  notices: string[];
  /** Of our comments as they now stand. */
  digest?: string;
  /** What left some of the work undone. */
  failure?: GitHubError;
}

export interface SyncOptions {
  login: string;
  hasCheck: boolean;
  /** A fault is then reported in the result, where otherwise it is thrown so that the review can be repeated. */
  lastAttempt?: boolean;
}

export function withoutComments({ report }: Assessment): SyncResult {
  return { uncommented: report.findings.filter(({ level }) => level !== "note"), posted: 0, notices: [] };
}

export async function syncComments(
  api: RepositoryApi,
  { pull, ...commits }: Proposal,
  assessment: Assessment,
  options: SyncOptions,
): Promise<SyncResult> {
  return pull
    ? new CommentSync(api, { pull, ...commits }, assessment, options).run()
    : withoutComments(assessment);
}

class CommentSync {
  /** Each step records itself here, so that a failure keeps what was done before it. */
  readonly #result: SyncResult;

  constructor(
    private readonly api: RepositoryApi,
    private readonly proposal: PullProposal,
    private readonly assessment: Assessment,
    private readonly options: SyncOptions,
  ) {
    this.#result = withoutComments(assessment);
  }

  async run(): Promise<SyncResult> {
    try {
      await this.#sync();
    } catch (error) {
      this.#recordFailure(error, "The inline comments could not be updated");
    }
    return this.#result;
  }

  async #sync(): Promise<void> {
    const { api, proposal, assessment } = this;
    const existing = await readOwnComments(api, proposal.pull.number, this.options.login);
    const matching = matchComments(existing, assessment.report);
    this.#result.uncommented = matching.uncommented;

    const unresolved = mayDelete(matching) ? await this.#readUnresolved() : new Set<string>();
    const amendments = amendmentsFor(matching, unresolved, assessment, proposal.headSha);
    const remaining = amendments.filter((amendment) => amendment.kind !== "delete");
    const wanted = await this.#chooseNew(assessment.config.maxComments - remaining.length);

    if (wanted.length > 0 || amendments.some(({ kind }) => kind !== "keep")) {
      // What was read follows the moving head, so it is only good if that is still the same afterwards.
      await ensureUnchanged(api, proposal);
    }
    for (const amendment of amendments) {
      await amend(api, amendment);
    }
    const posted = wanted.length > 0 ? await this.#post(wanted) : [];
    this.#result.digest = digestOfComments([...remaining, ...posted]);
  }

  /** While it is unknown which threads are resolved, none counts as open, and so none is deleted. */
  async #readUnresolved(): Promise<Set<string>> {
    try {
      return await readUnresolved(this.api, this.proposal.pull.number);
    } catch (error) {
      if (!isGitHubError(error, "refusal")) {
        this.#recordFailure(
          error,
          "No comment was deleted, as GitHub did not say which threads are resolved",
        );
      }
      return new Set();
    }
  }

  async #chooseNew(room: number): Promise<NewComment[]> {
    const { uncommented, notices } = this.#result;
    const { config, patches: compared } = this.assessment;
    const { number, draft, locked, changedFiles = 0 } = this.proposal.pull;
    if (uncommented.length === 0) {
      return [];
    }
    if (draft && !config.drafts) {
      notices.push("Comments wait until the draft is ready for review.");
      return [];
    }
    if (locked) {
      notices.push("The conversation is locked, so the findings are annotations.");
      return [];
    }
    const limit = counted(config.maxComments, "comment");
    const overLimit = `\`max-comments\` allows ${limit} on a pull request. The other findings are annotations.`;
    if (room <= 0) {
      notices.push(overLimit);
      return [];
    }
    const hasAllPatches =
      compared?.size === changedFiles && uncommented.every(({ path }) => compared.get(path));
    const patches = hasAllPatches ? compared : await readPatches(this.api, number);
    if (patches.size < changedFiles) {
      notices.push(
        `GitHub lists ${patches.size} of the ${changedFiles} changed files. ` +
          "All were reviewed, but only those listed can get comments.",
      );
    }
    const comments = newComments(uncommented, patches);
    if (comments.length > room) {
      notices.push(overLimit);
    }
    return comments.slice(0, room);
  }

  async #post(comments: NewComment[]): Promise<NewComment[]> {
    const { login, hasCheck } = this.options;
    const result = this.#result;
    const posted: NewComment[] = [];
    const without = (some: readonly NewComment[]): Finding[] => {
      const covered = new Set(some.flatMap(({ findings }) => findings));
      return result.uncommented.filter((finding) => !covered.has(finding));
    };
    const refusal = await postComments(this.api, comments, {
      proposal: this.proposal,
      login,
      filesUrl: this.assessment.filesUrl,
      countElsewhere: (some) => (hasCheck ? without(some).length : 0),
      onPosted(some) {
        posted.push(...some);
        result.posted = posted.length;
        result.uncommented = without(some);
      },
    });
    if (refusal && posted.length === 0) {
      throw refusal;
    }
    if (refusal) {
      const refused = counted(comments.length - posted.length, "comment");
      result.notices.push(`GitHub took all but ${refused}: ${refusal.message}`);
      result.failure = refusal;
    }
    return posted;
  }

  #recordFailure(error: unknown, consequence: string): void {
    if (!(error instanceof GitHubError) || (error.kind !== "refusal" && !this.options.lastAttempt)) {
      throw error;
    }
    this.#result.notices.push(`${consequence}: ${error.message}`);
    this.#result.failure = error;
  }
}

/** Both writes can be repeated without harm, and a comment that someone deleted meanwhile needs neither. */
async function amend(api: RepositoryApi, amendment: Amendment): Promise<void> {
  if (amendment.kind === "keep") {
    return;
  }
  const route = "/pulls/comments/{id}";
  const { id } = amendment;
  const write = (): Promise<unknown> =>
    amendment.kind === "delete"
      ? api.write("DELETE", route, { id }, z.unknown())
      : api.write("PATCH", route, { id, body: amendment.body }, z.unknown());
  await unlessRefused(api.retryingWrite(write), 404);
}
