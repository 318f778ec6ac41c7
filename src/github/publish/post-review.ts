// Posts new comments as one review. GitHub refuses a whole review for one comment that it cannot place, without
// naming the comment. A refused request leaves nothing behind, so the search for that comment notifies nobody.
import { randomBytes } from "node:crypto";
import { z } from "zod";
import { type GitHubError, isGitHubError } from "../api/github-error.js";
import { idSchema } from "../api/id-schema.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { ensureUnchanged, type PullProposal } from "../read/proposal.js";
import { commentBody, reviewBody } from "../text/comment-body.js";
import { formatMarker, reviewMarker } from "../text/marker.js";
import { authorSchema, isBy } from "./account.js";
import type { NewComment } from "./new-comments.js";
import { readOwnComments } from "./own-comments.js";

export interface ReviewContext {
  proposal: PullProposal;
  login: string;
  filesUrl: string;
  /** How many errors and warnings only the check shows, if these comments are posted. */
  countElsewhere: (comments: readonly NewComment[]) => number;
  onPosted: (comments: readonly NewComment[]) => void;
}

const ROUTE = "/pulls/{number}/reviews";
/** GitHub allows 80 writes a minute, and refused ones may count. */
const MOST_HALVING_REQUESTS = 20;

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
  await ensureUnchanged(api, proposal);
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
  // The pending review is gone now, and a push that was taken back at once is over.
  if (!(await submit(comments))) {
    return undefined;
  }
  await postWhatIsAccepted(comments, async (some) => (await submit(some)) === undefined);
  return refusal;
}

async function postWhatIsAccepted(
  comments: readonly NewComment[],
  tryToPost: (some: readonly NewComment[]) => Promise<boolean>,
): Promise<void> {
  // Leaving out one comment, or those of one file, still makes a single review.
  const paths = new Set(comments.map(({ lines }) => lines.path));
  const withoutOne = comments.map((suspect) => comments.filter((comment) => comment !== suspect));
  const withoutFile = [...paths]
    .map((path) => comments.filter(({ lines }) => lines.path !== path))
    .filter((rest) => rest.length < comments.length - 1);
  for (const rest of withoutOne.filter(({ length }) => length > 0)) {
    if (await tryToPost(rest)) {
      return;
    }
  }
  let suspects = comments;
  for (const rest of withoutFile.filter(({ length }) => length > 0)) {
    if (await tryToPost(rest)) {
      suspects = comments.filter((comment) => !rest.includes(comment));
      break;
    }
  }
  // Several are refused. Each half that is accepted becomes a review of its own.
  const parts = comments.length > 2 ? halvesOf(suspects) : [];
  for (let requests = 0; requests < MOST_HALVING_REQUESTS; requests++) {
    const part = parts.shift();
    if (part && !(await tryToPost(part))) {
      parts.push(...halvesOf(part));
    }
  }
}

function halvesOf(comments: readonly NewComment[]): (readonly NewComment[])[] {
  const middle = comments.length >> 1;
  return middle > 0 ? [comments.slice(0, middle), comments.slice(middle)] : [];
}

/** Gives the refusal if GitHub finds the review unprocessable. */
async function submitReview(
  api: RepositoryApi,
  comments: readonly NewComment[],
  bodyMarker: string,
  { proposal, login, filesUrl, countElsewhere, onPosted }: ReviewContext,
): Promise<GitHubError | undefined> {
  const { number } = proposal.pull;
  const request = {
    number,
    commit_id: proposal.headSha,
    event: "COMMENT",
    body: reviewBody(bodyMarker, comments.length, countElsewhere(comments)),
    comments: comments.map((comment) => {
      const { path, line, endLine } = comment.lines;
      const start = line < endLine && { start_line: line, start_side: "RIGHT" };
      return { path, ...start, line: endLine, side: "RIGHT", body: commentBody(comment, filesUrl) };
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
