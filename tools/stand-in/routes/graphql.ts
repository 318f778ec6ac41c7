import { buildSchema, type DocumentNode, executeSync, type GraphQLError, parse, validate } from "graphql";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import { Refusal, type Call, type Route } from "../http.js";
import type { Pull } from "../pull.js";
import type { Repository } from "../repository.js";

/** The part of GitHub's schema that is served, with its names and types. */
const schema = buildSchema(`
  scalar GitObjectID
  scalar BigInt
  type Query { repository(owner: String!, name: String!): Repository }
  type Repository { object(oid: GitObjectID): GitObject, pullRequest(number: Int!): PullRequest }
  interface GitObject { oid: GitObjectID! }
  type Blob implements GitObject {
    oid: GitObjectID!, text: String, isTruncated: Boolean!, isBinary: Boolean, byteSize: Int!
  }
  type PullRequest { reviewThreads(first: Int, after: String): PullRequestReviewThreadConnection! }
  type PullRequestReviewThreadConnection { nodes: [PullRequestReviewThread], pageInfo: PageInfo! }
  type PullRequestReviewThread {
    isResolved: Boolean!, comments(first: Int, after: String): PullRequestReviewCommentConnection!
  }
  type PullRequestReviewCommentConnection { nodes: [PullRequestReviewComment], pageInfo: PageInfo! }
  type PullRequestReviewComment { databaseId: Int, fullDatabaseId: BigInt }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
`);

const request = z.object({ query: z.string(), variables: z.record(z.string(), z.unknown()).optional() });

/** Validating a query costs more than answering it. */
const checkedQueries = new LRUCache<string, { document: DocumentNode; errors: readonly GraphQLError[] }>({
  max: 5000,
  memoMethod(query) {
    const document = parse(query);
    return { document, errors: validate(schema, document) };
  },
});

export const graphqlRoute: Route = {
  route: "POST /graphql",
  answer(call) {
    if (call.caller.kind === "anonymous") {
      throw new Refusal(401, "This endpoint requires you to be authenticated.");
    }
    const { query, variables } = request.parse(call.body);
    const objectIds = JSON.stringify(call.body).match(/\b[0-9a-f]{40,64}\b/g) ?? [];
    if (objectIds.length > call.github.caps.graphqlObjects) {
      throw new Refusal(502, "The query timed out.");
    }
    if (objectIds.length > call.github.caps.graphqlResources) {
      const error = { type: "RESOURCE_LIMITS_EXCEEDED", message: "Resource limits for this query exceeded." };
      return { body: { data: { repository: null }, errors: [error] } };
    }
    const rootValue = {
      repository({ owner, name }: { owner: string; name: string }): object {
        const repository = call.github.visibleRepository(call.caller, `${owner}/${name}`);
        if (!repository) {
          throw new Error(`Could not resolve to a Repository with the name '${owner}/${name}'.`);
        }
        repository.git.loadBlobs(objectIds);
        return repositoryNode(repository, call);
      },
    };
    const { document, errors } = checkedQueries.memo(query);
    return {
      body:
        errors.length > 0
          ? { errors }
          : executeSync({ schema, document, rootValue, variableValues: variables }),
    };
  },
};

function repositoryNode(repository: Repository, { caller, github }: Call): object {
  return {
    object({ oid }: { oid: string }): object | null {
      caller.require("contents", "read");
      const content = repository.git.blob(oid);
      if (!content) {
        return null;
      }
      const isBinary = content.subarray(0, 8000).includes(0);
      const text = isBinary ? null : content.toString("utf8", 0, github.caps.blobTextBytes);
      const isTruncated = content.length > github.caps.blobTextBytes;
      return { __typename: "Blob", oid, text, isBinary, isTruncated, byteSize: content.length };
    },
    pullRequest({ number }: { number: number }): object | undefined {
      caller.require("pull_requests", "read");
      const pull = repository.pulls[number - 1];
      return pull && { reviewThreads: connection(threadsOf(pull)) };
    },
  };
}

function threadsOf({ comments, resolved }: Pull): object[] {
  return comments
    .filter((comment) => comment.in_reply_to_id === undefined)
    .map((first) => ({
      isResolved: resolved.has(first.id),
      comments: connection(
        comments
          .filter((comment) => comment === first || comment.in_reply_to_id === first.id)
          .map(({ id }) => ({ databaseId: id, fullDatabaseId: String(id) })),
      ),
    }));
}

function connection(nodes: object[]): (page: { first?: number; after?: string | null }) => object {
  return ({ first, after }) => {
    if (!first || first > 100) {
      throw new Error("A connection needs a `first` between 1 and 100.");
    }
    const start = Number(after ?? 0);
    const end = start + first;
    return {
      nodes: nodes.slice(start, end),
      pageInfo: { hasNextPage: end < nodes.length, endCursor: String(end) },
    };
  };
}
