// Brings our inline comments in line with the findings. Whatever cannot be a comment is left for the check.
import { z } from "zod";
import { counted } from "../../review/counted.js";
import type { Finding } from "../../review/report.js";
import { GitHubError, isGitHubError, unlessRefused } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { type Assessment, hasBreak } from "../assess.js";
import { patchAt, readPatches } from "../read/patches.js";
import { ensureUnchanged, type Proposal, PullChanged, type PullProposal } from "../read/proposal.js";
import type { CommentStyle } from "../text/comment-body.js";
import { digestOf } from "../text/marker.js";
import { seriousIn, type Waivers } from "../waivers/index.js";
import type { Account } from "../api/account.js";
import { type Amendment, amendmentsFor, mayDelete } from "./amendments.js";
import { postReceipt, tellRefusals } from "./answers.js";
import { matchComments } from "./match-comments.js";
import { type NewComment, newComments } from "./new-comments.js";
import { digestOfCommands, digestOfComments, type OwnComment, readUnresolved } from "../read/own-comments.js";
import { postComments } from "./post-review.js";

const NO_RECEIPT = "What the label accepts could not be recorded, so it may need setting again after a push";

export interface SyncResult {
  /** Errors and warnings that have no inline comment, and are not accepted. */
  uncommented: Finding[];
  posted: number;
  notices: string[];
  /** Of our comments as they now stand, and of the commands that were heeded. */
  digests?: { comments: string; commands?: string };
  /** What left some of the work undone. */
  failure?: GitHubError;
}

export interface SyncOptions {
  self: Account;
  waivers: Waivers;
  hasCheck: boolean;
  /** Throws an error for which the review is to be repeated. Any other is reported in the result. */
  tolerated: (error: unknown) => GitHubError;
}

export function withoutComments({ report }: Assessment, { accepted }: Waivers): SyncResult {
  return {
    uncommented: seriousIn(report).filter((finding) => !accepted.has(finding)),
    posted: 0,
    notices: [],
  };
}

export async function syncComments(
  api: RepositoryApi,
  { pull, ...commits }: Proposal,
  assessment: Assessment,
  options: SyncOptions,
): Promise<SyncResult> {
  return pull
    ? new CommentSync(api, { pull, ...commits }, assessment, options).run()
    : withoutComments(assessment, options.waivers);
}

class CommentSync {
  /** Each step records itself here, so that a failure keeps what was done before it. */
  readonly #result: SyncResult;
  readonly #style: CommentStyle;

  constructor(
    private readonly api: RepositoryApi,
    private readonly proposal: PullProposal,
    private readonly assessment: Assessment,
    private readonly options: SyncOptions,
  ) {
    this.#result = withoutComments(assessment, options.waivers);
    const { filesUrl, baseFilesUrl, config } = assessment;
    this.#style = { filesUrl, baseFilesUrl, config, hearsReplies: options.self.hearsReplies };
  }

  async run(): Promise<SyncResult> {
    const { api, proposal } = this;
    const { self, waivers } = this.options;
    const { threads, refusals, receipt } = waivers;
    const { number, locked } = proposal.pull;
    // First, since a push may stop the rest, and the label must outlive it.
    if (receipt && locked) {
      this.#result.notices.push(`${NO_RECEIPT}: the conversation is locked.`);
    } else if (receipt) {
      await this.#attempt(NO_RECEIPT, () => postReceipt(api, number, self.login, receipt));
    }
    const consequence = "The inline comments could not be updated";
    if (threads instanceof GitHubError) {
      this.#recordFailure(threads, consequence);
      return this.#result;
    }
    await this.#attempt(consequence, () => this.#sync(threads));
    await this.#attempt("A command that changes nothing could not be answered", () =>
      tellRefusals(api, number, self.login, locked ? [] : refusals, threads),
    );
    return this.#result;
  }

  async #attempt(consequence: string, step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      this.#recordFailure(error, consequence);
    }
  }

  async #sync(existing: readonly OwnComment[]): Promise<void> {
    const { api, proposal, assessment } = this;
    const { waivers } = this.options;
    const matching = matchComments(existing, assessment.report);
    this.#result.uncommented = matching.uncommented.filter((finding) => !waivers.accepted.has(finding));

    const unresolved = mayDelete(matching) ? await this.#readUnresolved() : new Set<string>();
    const amendments = amendmentsFor(matching, unresolved, {
      assessment,
      waivers,
      style: this.#style,
      headSha: proposal.headSha,
    });
    const remaining = amendments.filter((amendment) => amendment.kind !== "delete");
    const wanted = await this.#chooseNew(assessment.config.maxComments - remaining.length);

    if (wanted.length > 0 || amendments.some(({ kind }) => kind !== "keep")) {
      // What was read follows the moving head, so it is only good if that is still the same afterwards.
      const [before, now] = [proposal.pull, await ensureUnchanged(api, proposal)].map(({ title, labels }) =>
        digestOf([title, labels]),
      );
      // A label often comes just after the opening, and a comment that is deleted has still notified people.
      if (wanted.length > 0 && hasBreak(assessment) && before !== now) {
        throw new PullChanged("superseded");
      }
    }
    for (const amendment of amendments) {
      await amend(api, amendment);
    }
    const posted = wanted.length > 0 ? await this.#post(wanted) : [];
    this.#result.digests = {
      comments: digestOfComments([...remaining, ...posted]),
      commands: digestOfCommands(existing),
    };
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
      compared?.size === changedFiles && uncommented.every((finding) => patchAt(compared, finding)?.text);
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
    const { self, hasCheck } = this.options;
    const result = this.#result;
    const posted: NewComment[] = [];
    const without = (some: readonly NewComment[]): Finding[] => {
      const covered = new Set(some.flatMap(({ findings }) => findings));
      return result.uncommented.filter((finding) => !covered.has(finding));
    };
    const refusal = await postComments(this.api, comments, {
      proposal: this.proposal,
      login: self.login,
      style: this.#style,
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

  #recordFailure(thrown: unknown, consequence: string): void {
    const error = this.options.tolerated(thrown);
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
