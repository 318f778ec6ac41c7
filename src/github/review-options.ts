import type { ApiOptions } from "./api/repository-api.js";
import type { EngineOptions } from "./assess.js";
import { BlobCache, type ScopedCache } from "./blob-cache.js";
import type { Subject } from "./external-id.js";
import type { Account } from "./api/account.js";
import type { Labelling } from "./read/labelling.js";
import type { Proposal, Push } from "./read/proposal.js";

/** For a pull request, `headSha` names the only commit that may be reviewed. Default: whichever is its head. */
export type ReviewTarget = { owner: string; repo: string; headSha?: string } & Subject;

/** A push gets no check run and no comments, so it can only be previewed. */
export type PushTarget = { owner: string; repo: string } & Push;

export interface PreviewOptions extends ApiOptions, EngineOptions {
  target: ReviewTarget | PushTarget;
  /** What webhooks have said about labels that were set. */
  labellings?: readonly Labelling[];
  /** Used only together with `cacheScope`. */
  blobCache?: BlobCache;
}

export interface GitHubReviewOptions extends PreviewOptions {
  target: ReviewTarget;
  self: Account;
  /** An event says that a command came, went or was edited. */
  wasAnswered?: boolean;
  /** A Re-run: review even if this head and base have our completed check. */
  force?: boolean;
  /** A finished review is repeated only if the commit shows the wrong verdict, so twins cannot keep each other busy. */
  onlyToRestate?: boolean;
  /** Gives up in the check, where otherwise the outcome would be `retry`. It still is, if that fails too. */
  lastAttempt?: boolean;
  /** Where nothing queues the review again: the waits after which it repeats itself, before that last attempt. */
  waitsMs?: readonly number[];
  /** The heads that the events named, oldest first. Runs left open on the earlier ones are closed. */
  knownHeads?: readonly string[];
  /** Whether a head that GitHub gives may be from before a push that the caller knows of. It is then asked again. */
  mayBeStale?: (headSha: string) => boolean;
  /** If it keeps giving such a head, the outcome is `retry`. Without this, that head is reviewed. */
  waitsForNewHead?: boolean;
  /** Tells what is being reviewed, so that the caller can abort once that is out of date. */
  onProposal?: (proposal: Proposal) => void;
  /** Another open pull request has this head, so its check may need restating: review it too, `onlyToRestate`. */
  onTwin?: (number: number, headSha: string) => Promise<void>;
}

export function cacheOf({ blobCache, cacheScope, target }: PreviewOptions): ScopedCache {
  if (!blobCache || cacheScope === undefined) {
    return new BlobCache().scoped();
  }
  return blobCache.scoped(cacheScope, target.owner, target.repo);
}
