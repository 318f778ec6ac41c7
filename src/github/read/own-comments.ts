import { z } from "zod";
import { groupBy } from "../../collections.js";
import type { Identity } from "../../review/report.js";
import { idSchema } from "../api/id-schema.js";
import type { RepositoryApi } from "../api/repository-api.js";
import type { CommentLines } from "../text/comment-body.js";
import {
  digestOf,
  formatMarker,
  type Marker,
  parseMarker,
  parseToldMarker,
  SETTLED,
} from "../text/marker.js";
import { countIn } from "../text/settled-body.js";
import { type Command, commandIn } from "../text/command.js";
import { type Author, authorSchema, isBy } from "../api/account.js";

export interface OwnComment {
  id: string;
  marker: Marker;
  body: string;
  path: string;
  /** Where it stands now, unless it is outdated. */
  lines?: CommentLines;
  isAnswered: boolean;
  /** The replies that are commands, whoever wrote them. */
  commands: (Command & { id: string; user: NonNullable<Author> })[];
  /** The keys of the refusals that we have told in this thread. */
  told: string[];
}

const commentsSchema = z.array(
  z.object({
    id: idSchema,
    user: authorSchema,
    body: z.string(),
    path: z.string(),
    line: z.number().nullish(),
    side: z.string().nullish(),
    start_line: z.number().nullish(),
    in_reply_to_id: idSchema.nullish(),
  }),
);

/** A comment is ours by its marker and its author, since anyone can paste a marker. */
export async function readOwnComments(
  api: RepositoryApi,
  number: number,
  login: string | undefined,
): Promise<OwnComment[]> {
  const comments = await api.readPages("/pulls/{number}/comments", { number }, commentsSchema);
  const repliesTo = groupBy(comments, (comment) => comment.in_reply_to_id);
  return comments.flatMap((comment) => {
    const { id, body, path, line, start_line, side } = comment;
    const marker = isBy(login, comment) && !comment.in_reply_to_id && parseMarker(body);
    if (!marker) {
      return [];
    }
    const onBase = side === "LEFT" && ({ side: "base" } as const);
    const lines = line ? { path, line: start_line ?? line, endLine: line, ...onBase } : undefined;
    const replies = repliesTo.get(id);
    const commands = replies.flatMap(({ id, user, body }) => {
      const command = commandIn(body);
      return command && user ? [{ ...command, id, user }] : [];
    });
    const told = replies.flatMap((reply) => (isBy(login, reply) && parseToldMarker(reply.body)) || []);
    return [{ id, marker, body, path, lines, isAnswered: replies.length > 0, commands, told }];
  });
}

/** Such a thread takes in no further finding, whoever wrote the command: they may be given write access later. */
export function isClosed({ commands }: OwnComment): boolean {
  return commands.some(({ reason }) => reason);
}

/** The findings that belong to a thread. A command narrows them to those that the thread showed. */
export function identitiesOf(comment: OwnComment): Identity[] {
  const { identities, isAccepted } = comment.marker;
  return isClosed(comment) && !isAccepted ? identities.slice(0, countIn(comment.body)) : identities;
}

/** Changes whenever a command comes, goes or is edited. `undefined` if there is none. */
export function digestOfCommands(comments: readonly OwnComment[]): string | undefined {
  const commands = comments.flatMap(({ commands }) => commands.map(({ id, reason }) => [id, reason]));
  return commands.length > 0 ? digestOf(commands) : undefined;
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
