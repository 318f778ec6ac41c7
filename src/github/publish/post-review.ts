import { z } from "zod";
import type { Finding } from "../../review/report.js";
import { isGitHubError } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { commentBody, reviewBody, type Anchor } from "../text/comment-body.js";
import { reviewMarker } from "../text/marker.js";
import { authorSchema, isBy } from "./own-comments.js";

export interface NewReview {
  number: number;
  headSha: string;
  login: string;
  filesUrl: string;
  comments: { finding: Finding; anchor: Anchor }[];
  /** How many errors and warnings only the check shows. */
  elsewhere: number;
}

const reviewsSchema = z.array(
  z.object({ id: z.number(), user: authorSchema, state: z.string(), body: z.string().nullish() }),
);

/** Gives whether the review surely stands as it was sent. If not, only the list of comments can tell. */
export async function postReview(api: RepositoryApi, review: NewReview): Promise<boolean> {
  const { number, headSha, login, filesUrl, comments, elsewhere } = review;
  const route = "/pulls/{number}/reviews";
  const findings = comments.map(({ finding }) => finding);
  const request = {
    number,
    commit_id: headSha,
    event: "COMMENT",
    body: reviewBody(headSha, findings, elsewhere),
    comments: comments.map(({ finding, anchor }) => ({
      path: anchor.path,
      ...(anchor.line < anchor.endLine && { start_line: anchor.line, start_side: "RIGHT" }),
      line: anchor.endLine,
      side: "RIGHT",
      body: commentBody(finding, anchor, filesUrl),
    })),
  };
  const ownReviews = async (): Promise<z.infer<typeof reviewsSchema>> =>
    (await api.readPages(route, { number }, reviewsSchema)).filter((other) => isBy(login, other));
  const hasLanded = async (): Promise<boolean> =>
    (await ownReviews()).some(
      ({ state, body }) => state !== "PENDING" && body?.startsWith(reviewMarker(headSha, findings)),
    );
  const submit = (): Promise<boolean> =>
    api.retryingWrite(async (isRepeat) => {
      if (isRepeat && (await hasLanded())) {
        return false;
      }
      await api.write("POST", route, request, z.unknown());
      return true;
    });

  try {
    return await submit();
  } catch (error) {
    // A pending review blocks all others by its author. A person's is their unsent work, and is left alone.
    if (!isGitHubError(error, "refusal", 422) || !login.endsWith("[bot]")) {
      throw error;
    }
    const pending = (await ownReviews()).find(({ state }) => state === "PENDING");
    if (!pending) {
      throw error;
    }
    await api.write("DELETE", `${route}/{id}`, { number, id: pending.id }, z.unknown());
    return submit();
  }
}
