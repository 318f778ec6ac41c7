// Posts new comments as one review. GitHub refuses a whole review for one comment that it cannot place, without
// naming the comment. A refused request leaves nothing behind, so the search for that comment notifies nobody.
import { randomBytes } from "node:crypto";
import { z } from "zod";
import { type GitHubError, isGitHubError } from "../api/github-error.js";
import { idSchema } from "../api/id-schema.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { ensureUnchanged, type PullProposal } from "../read/proposal.js";
import { commentBody, type CommentStyle, reviewBody } from "../text/comment-body.js";
import { formatMarker, reviewMarker } from "../text/marker.js";
import { authorSchema, isBy } from "../api/account.js";
import type { NewComment } from "./new-comments.js";
import { readOwnComments } from "../read/own-comments.js";

export interface ReviewContext {
  proposal: PullProposal;
  login: string;
  style: CommentStyle;
  /** How many errors and warnings only the check shows, if these comments are posted. */
  countElsewhere: (comments: readonly NewComment[]) => number;
  onPosted: (comments: readonly NewComment[]) => void;
}

const ROUTE = "/pulls/{number}/reviews";
/** GitHub allows 80 writes a minute, and refused ones may count. */
const MOST_SEARCH_REQUESTS = 12;
const MOST_PARTS = 5;

const reviewsSchema = z.array(
  z.object({ id: idSchema, user: authorSchema, state: z.string(), body: z.string().nullish() }),
);

/** Gives GitHub's refusal if any comment was left out. */
export async function postComments(
  api: RepositoryApi,
  comments: readonly NewComment[],
  context: ReviewContext,
): Promise<GitHubError | undefined> {
  const { proposal, login } = context;
  const { number } = proposal.pull;
  const attempt = randomBytes(4).toString("hex");
  const markerFor = (some: readonly NewComment[]): string =>
    reviewMarker(
      proposal.headSha,
      some.flatMap(({ findings }) => findings),
      attempt,
    );
  const submit = (some: readonly NewComment[]): Promise<GitHubError | undefined> =>
    submitReview(api, some, markerFor(some), context);
  const refusal = await submit(comments);
  if (!refusal) {
    return undefined;
  }

  // First the causes that no choice of comments gets past.
  if ((await ensureUnchanged(api, proposal)).locked) {
    return refusal;
  }
  const ownReviews = (await api.readPages(ROUTE, { number }, reviewsSchema)).filter((it) => isBy(login, it));
  const pending = ownReviews.find(({ state }) => state === "PENDING");
  if (pending) {
    // A pending review blocks all others by its author. A person's is their unsent work, and is left alone.
    if (!login.endsWith("[bot]")) {
      return refusal;
    }
    await api.write("DELETE", `${ROUTE}/{id}`, { number, id: pending.id }, z.unknown());
  }
  // On a very large diff GitHub is reported to keep the body of a review that it refuses. Each try would add one.
  if (ownReviews.some(({ body }) => body?.startsWith(markerFor(comments)))) {
    return refusal;
  }
  let requestsLeft = 1 + MOST_SEARCH_REQUESTS;
  const tryToPost = async (some: readonly NewComment[]): Promise<boolean> => {
    if (requestsLeft-- <= 0) {
      return false;
    }
    await api.pauseBeforeWrite();
    return (await submit(some)) === undefined;
  };
  // The pending review is gone now, and a push that was taken back at once is over.
  if (await tryToPost(comments)) {
    return undefined;
  }
  await postWhatIsAccepted(comments, tryToPost);
  return refusal;
}

/** Each accepted request is a review, and notifies people. So it tries to leave a part out before it tries one alone. */
async function postWhatIsAccepted(
  refused: readonly NewComment[],
  tryToPost: (some: readonly NewComment[]) => Promise<boolean>,
): Promise<void> {
  const parts = partsOf(refused);
  for (const part of parts) {
    if (await tryToPost(refused.filter((comment) => !part.includes(comment)))) {
      return postWhatIsAccepted(part, tryToPost);
    }
  }
  // Of two parts, each has been tried alone by now.
  for (const part of parts.length > 2 ? parts : []) {
    await tryToPost(part);
  }
}

/** Single comments if they are few. Else by file, as GitHub can refuse all of a large one, or else in slices. */
function partsOf(comments: readonly NewComment[]): (readonly NewComment[])[] {
  const byFile = [...new Set(comments.map(({ lines }) => lines.path))].map((path) =>
    comments.filter(({ lines }) => lines.path === path),
  );
  if (comments.length > MOST_PARTS && byFile.length > 1 && byFile.length <= MOST_PARTS) {
    return byFile;
  }
  const size = Math.ceil(comments.length / MOST_PARTS);
  const count = comments.length > 1 ? Math.ceil(comments.length / size) : 0;
  return Array.from({ length: count }, (_, index) => byFile.flat().slice(index * size, (index + 1) * size));
}

/** Gives the refusal if GitHub finds the review unprocessable. */
async function submitReview(
  api: RepositoryApi,
  comments: readonly NewComment[],
  bodyMarker: string,
  { proposal, login, style, countElsewhere, onPosted }: ReviewContext,
): Promise<GitHubError | undefined> {
  const { number } = proposal.pull;
  const request = {
    number,
    commit_id: proposal.headSha,
    event: "COMMENT",
    body: reviewBody(bodyMarker, comments.length, countElsewhere(comments)),
    comments: comments.map((comment) => {
      const { path, line, endLine, side } = comment.lines;
      const start = line < endLine && { start_line: line, start_side: "RIGHT" };
      return {
        path,
        ...start,
        line: endLine,
        side: side ? "LEFT" : "RIGHT",
        body: commentBody(comment, style),
      };
    }),
  };
  // It is the comments that must not be repeated, whichever attempt posted them.
  const markers = new Set(comments.map(({ marker }) => formatMarker(marker)));
  const hasLanded = async (): Promise<boolean> =>
    (await readOwnComments(api, number, login)).some(({ marker }) => markers.has(formatMarker(marker)));
  try {
    await api.retryingWrite(async (isRepeat) => {
      if (!isRepeat || !(await hasLanded())) {
        await api.write("POST", ROUTE, request, z.unknown());
      }
    });
  } catch (error) {
    if (isGitHubError(error, "refusal", 422)) {
      return error;
    }
    throw error;
  }
  onPosted(comments);
  return undefined;
}
