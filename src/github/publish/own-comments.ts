import { z } from "zod";
import { isGitHubError } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import type { Anchor } from "../text/comment-body.js";
import { parseMarker, type Marker } from "../text/marker.js";

export interface OwnComment extends Marker {
  id: number;
  body: string;
  path: string;
  /** Where it stands now, unless it is outdated. */
  anchor?: Anchor;
  isAnswered: boolean;
}

export const authorSchema = z.object({ login: z.string() }).nullish();

const commentsSchema = z.array(
  z.object({
    id: z.number(),
    user: authorSchema,
    body: z.string(),
    path: z.string(),
    line: z.number().nullish(),
    start_line: z.number().nullish(),
    in_reply_to_id: z.number().nullish(),
  }),
);

export function isBy(login: string, { user }: { user?: z.infer<typeof authorSchema> }): boolean {
  return user?.login.toLowerCase() === login.toLowerCase();
}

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
    const anchor = line ? { path, line: start_line ?? line, endLine: line } : undefined;
    return [{ ...marker, id, body, path, anchor, isAnswered: answered.has(id) }];
  });
}

const THREADS_QUERY = `query ($owner: String!, $repo: String!, $number: Int!, $cursor: String) {
  repository(owner: $owner, name: $repo) {
    pullRequest(number: $number) {
      reviewThreads(first: 100, after: $cursor) {
        nodes { isResolved comments(first: 1) { nodes { databaseId } } }
        pageInfo { hasNextPage endCursor }
      }
    }
  }
}`;

const threadSchema = z.object({
  isResolved: z.boolean(),
  comments: z.object({ nodes: z.array(z.object({ databaseId: z.number() })) }),
});
const pageInfoSchema = z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullish() });
const threadsSchema = z.object({
  repository: z.object({
    pullRequest: z.object({
      reviewThreads: z.object({ nodes: z.array(threadSchema), pageInfo: pageInfoSchema }),
    }),
  }),
});

/** The ids of the comments that start a resolved thread. Only GraphQL knows; without it, none counts as resolved. */
export async function readResolved(api: RepositoryApi, number: number): Promise<Set<number>> {
  const resolved = new Set<number>();
  let cursor: string | null | undefined = null;
  try {
    do {
      const variables: Record<string, unknown> = { number, cursor };
      const { repository } = await api.retryingRead(() => api.query(THREADS_QUERY, variables, threadsSchema));
      const { nodes, pageInfo } = repository.pullRequest.reviewThreads;
      for (const { isResolved, comments } of nodes) {
        if (isResolved && comments.nodes[0]) {
          resolved.add(comments.nodes[0].databaseId);
        }
      }
      cursor = pageInfo.hasNextPage ? pageInfo.endCursor : null;
    } while (cursor);
  } catch (error) {
    if (!isGitHubError(error, "refusal") && !isGitHubError(error, "fault")) {
      throw error;
    }
  }
  return resolved;
}
