import { z } from "zod";
import { idSchema } from "../api/id-schema.js";
import type { RepositoryApi } from "../api/repository-api.js";
import type { CommentLines } from "../text/comment-body.js";
import { digestOf, formatMarker, type Marker, parseMarker, SETTLED } from "../text/marker.js";
import { authorSchema, isBy } from "./account.js";

export interface OwnComment {
  id: string;
  marker: Marker;
  body: string;
  path: string;
  /** Where it stands now, unless it is outdated. */
  lines?: CommentLines;
  isAnswered: boolean;
}

const commentsSchema = z.array(
  z.object({
    id: idSchema,
    user: authorSchema,
    body: z.string(),
    path: z.string(),
    line: z.number().nullish(),
    start_line: z.number().nullish(),
    in_reply_to_id: idSchema.nullish(),
  }),
);

/** A comment is ours by its marker and its author, since anyone can paste a marker. */
export async function readOwnComments(
  api: RepositoryApi,
  number: number,
  login: string,
): Promise<OwnComment[]> {
  const comments = await api.readPages("/pulls/{number}/comments", { number }, commentsSchema);
  const answered = new Set(comments.map((comment) => comment.in_reply_to_id));
  return comments.flatMap((comment) => {
    const { id, body, path, line, start_line } = comment;
    const marker = isBy(login, comment) && !comment.in_reply_to_id && parseMarker(body);
    if (!marker) {
      return [];
    }
    const lines = line ? { path, line: start_line ?? line, endLine: line } : undefined;
    return [{ id, marker, body, path, lines, isAnswered: answered.has(id) }];
  });
}

export function isSettled({ marker }: OwnComment): boolean {
  return marker.text === SETTLED;
}

/** Changes whenever one of our comments comes, goes or says something else. */
export function digestOfComments(comments: readonly { marker: Marker }[]): string {
  return digestOf(comments.map(({ marker }) => formatMarker(marker)).sort());
}

const THREADS_QUERY = `query ($owner: String!, $repo: String!, $number: Int!, $cursor: String) {
  repository(owner: $owner, name: $repo) {
    pullRequest(number: $number) {
      reviewThreads(first: 100, after: $cursor) {
        nodes { isResolved comments(first: 1) { nodes { fullDatabaseId } } }
        pageInfo { hasNextPage endCursor }
      }
    }
  }
}`;

const threadSchema = z.object({
  isResolved: z.boolean(),
  comments: z.object({ nodes: z.array(z.object({ fullDatabaseId: idSchema.nullable() })) }),
});
const pageInfoSchema = z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullish() });
const threadsSchema = z.object({
  repository: z.object({
    pullRequest: z.object({
      reviewThreads: z.object({ nodes: z.array(threadSchema), pageInfo: pageInfoSchema }),
    }),
  }),
});

/** The ids of the comments that start a thread which is known not to be resolved. Only GraphQL can tell. */
export async function readUnresolved(api: RepositoryApi, number: number): Promise<Set<string>> {
  const unresolved = new Set<string>();
  let cursor: string | null | undefined = null;
  do {
    const variables: Record<string, unknown> = { number, cursor };
    const { repository } = await api.retryingRead(() => api.query(THREADS_QUERY, variables, threadsSchema));
    const { nodes, pageInfo } = repository.pullRequest.reviewThreads;
    for (const { isResolved, comments } of nodes) {
      const id = comments.nodes[0]?.fullDatabaseId;
      if (id && !isResolved) {
        unresolved.add(id);
      }
    }
    cursor = pageInfo.hasNextPage ? pageInfo.endCursor : null;
  } while (cursor);
  return unresolved;
}
