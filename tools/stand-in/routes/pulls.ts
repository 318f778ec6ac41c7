import { z } from "zod";
import { hunksOf } from "../git.js";
import { found, paged, Refusal, repositoryRoute, unprocessable, type Call, type Route } from "../http.js";
import { userJson } from "../people.js";
import type { Comment, Pull, Review } from "../pull.js";
import type { Repository } from "../repository.js";

const LOCKED = "lock prevents review";

const commentBody = z.string().min(1).max(65_536);
const plainComment = z.strictObject({ body: commentBody });
const newComment = z.strictObject({
  path: z.string(),
  body: commentBody,
  line: z.int(),
  side: z.enum(["LEFT", "RIGHT"]).optional(),
  start_line: z.int().optional(),
  start_side: z.literal("RIGHT").optional(),
});
const newReview = z.strictObject({
  commit_id: z.string().optional(),
  event: z.literal("COMMENT").optional(),
  body: commentBody,
  comments: z.array(newComment).default([]),
});

export const pullRoutes: Route[] = [
  repositoryRoute("GET /pulls", "pull_requests", ({ pulls }, { url }) => {
    const state = url.searchParams.get("state") ?? "open";
    const listed = pulls.filter((pull) => state === "all" || pull.state === state).reverse();
    const byUpdate = url.searchParams.get("sort") === "updated";
    return paged(url, byUpdate ? listed.sort((left, right) => right.updatedAt - left.updatedAt) : listed);
  }),
  repositoryRoute("GET /commits/:sha/pulls", "pull_requests", ({ pulls }, { url, params }) =>
    paged(
      url,
      pulls.filter(
        ({ fork, heads, mergeCommit }) =>
          mergeCommit === params.sha || (!fork && heads.includes(params.sha ?? "")),
      ),
    ),
  ),
  repositoryRoute("GET /pulls/:number", "pull_requests", (repository, call) => {
    const pull = pullOf(repository, call);
    const json = pull.toJSON();
    const sha = pull.headAsRead;
    const counts = { changed_files: pull.files(sha).length, review_comments: pull.comments.length };
    return { body: { ...json, head: { ...json.head, sha }, ...counts } };
  }),
  repositoryRoute("GET /pulls/:number/commits", "pull_requests", (repository, call) => {
    const { baseCommit, head } = pullOf(repository, call);
    return paged(call.url, repository.commitsBetween(baseCommit, head).slice(0, 250));
  }),
  repositoryRoute("GET /issues/:number/events", "pull_requests", (repository, call) =>
    paged(call.url, pullOf(repository, call).issueEvents),
  ),
  repositoryRoute("GET /issues/:number/comments", "pull_requests", (repository, call) =>
    paged(call.url, pullOf(repository, call).conversation),
  ),
  repositoryRoute("POST /issues/:number/comments", "pull_requests", (repository, call) => {
    const pull = pullOf(repository, call);
    if (pull.locked) {
      throw new Refusal(403, "Unable to create comment because issue is locked.");
    }
    const comment = {
      id: call.github.nextId(),
      user: userJson(call.caller.login),
      ...plainComment.parse(call.body),
    };
    pull.conversation.push(comment);
    pull.updatedAt = Date.now();
    return { status: 201, body: comment };
  }),
  repositoryRoute("POST /pulls/:number/comments/:id/replies", "pull_requests", (repository, call) => {
    const pull = pullOf(repository, call);
    const first = found(pull.comments.find(({ id }) => id === Number(call.params.id)));
    if (first.in_reply_to_id || pull.locked) {
      unprocessable(pull.locked ? LOCKED : "Replies to replies are not supported");
    }
    const reply = pull.reply(first, plainComment.parse(call.body).body, call.caller.login);
    return { status: 201, body: commentJson(pull, reply) };
  }),
  repositoryRoute("GET /pulls/:number/files", "pull_requests", (repository, call) =>
    paged(call.url, pullOf(repository, call).files().slice(0, call.github.caps.pullFiles)),
  ),
  repositoryRoute("GET /pulls/:number/comments", "pull_requests", (repository, call) => {
    const pull = pullOf(repository, call);
    return paged(
      call.url,
      pull.comments.map((comment) => commentJson(pull, comment)),
    );
  }),
  repositoryRoute("GET /pulls/:number/reviews", "pull_requests", (repository, call) => {
    const visible = pullOf(repository, call).reviews.filter(
      ({ state, user }) => state !== "PENDING" || user.login === call.caller.login,
    );
    return paged(call.url, visible.map(reviewJson));
  }),
  repositoryRoute("POST /pulls/:number/reviews", "pull_requests", (repository, call) => ({
    body: reviewJson(createReview(pullOf(repository, call), call)),
  })),
  repositoryRoute("DELETE /pulls/:number/reviews/:id", "pull_requests", (repository, call) => {
    const { reviews } = pullOf(repository, call);
    const review = found(reviews.find(({ id }) => id === Number(call.params.id)));
    if (review.state !== "PENDING") {
      unprocessable("Can not delete a non-pending pull request review");
    }
    reviews.splice(reviews.indexOf(review), 1);
    return { body: reviewJson(review) };
  }),
  repositoryRoute("PATCH /pulls/comments/:id", "pull_requests", (repository, call) => {
    const { pull, comment } = ownComment(repository, call);
    comment.body = plainComment.parse(call.body).body;
    return { body: commentJson(pull, comment) };
  }),
  repositoryRoute("DELETE /pulls/comments/:id", "pull_requests", (repository, call) => {
    const { pull, comment } = ownComment(repository, call);
    pull.comments = pull.comments.filter((other) => other !== comment);
    return { status: 204 };
  }),
];

function pullOf({ pulls }: Repository, { params }: Call): Pull {
  return found(pulls[Number(params.number) - 1]);
}

function ownComment({ pulls }: Repository, { params, caller }: Call): { pull: Pull; comment: Comment } {
  const all = pulls.flatMap((pull) => pull.comments.map((comment) => ({ pull, comment })));
  const match = found(all.find(({ comment }) => comment.id === Number(params.id)));
  if (match.comment.user.login !== caller.login) {
    throw new Refusal(403, "This is another user's comment");
  }
  return match;
}

function createReview(pull: Pull, { body, caller, github }: Call): Review {
  const request = newReview.parse(body);
  const user = userJson(caller.login);
  if (pull.locked) {
    unprocessable(LOCKED);
  }
  const commit = request.commit_id ?? pull.head;
  if (pull.repository.git.mergeBase(commit, pull.head) !== commit) {
    unprocessable("The commitOID is not part of the pull request");
  }
  if (pull.reviews.some((review) => review.state === "PENDING" && review.user.login === user.login)) {
    unprocessable("User can only have one pending review per pull request");
  }
  const files = pull.files(commit).slice(0, github.caps.pullFiles);
  const comments = request.comments.map(({ path, body, line, side, start_line }): Comment => {
    if (start_line !== undefined && start_line >= line) {
      unprocessable("The start line must precede the end line");
    }
    const hunks = hunksOf(files.find((file) => file.filename === path)?.patch).map((hunk) =>
      side === "LEFT" ? { start: hunk.oldStart, length: hunk.oldLength } : hunk,
    );
    const isRefused = pull.refusedLines.some((place) => place.path === path && (place.line ?? line) === line);
    if (
      isRefused ||
      !hunks.some(({ start, length }) => start <= (start_line ?? line) && line < start + length)
    ) {
      unprocessable("Line could not be resolved");
    }
    const origin = {
      original_commit_id: commit,
      original_start_line: start_line ?? null,
      original_line: line,
    };
    return { id: github.nextId(), user, body, path, side, ...origin };
  });
  const state = request.event ? "COMMENTED" : "PENDING";
  const review: Review = {
    id: github.nextId(),
    user,
    body: request.body,
    state,
    commit_id: commit,
    comments,
  };
  pull.reviews.push(review);
  pull.updatedAt = Date.now();
  if (request.event) {
    pull.comments.push(...comments.map((comment) => ({ ...comment })));
  }
  return review;
}

function reviewJson(review: Review): object {
  return { ...review, comments: undefined };
}

function commentJson(pull: Pull, comment: Comment): object {
  return { ...comment, ...pull.position(comment), side: comment.side ?? "RIGHT", commit_id: pull.head };
}
