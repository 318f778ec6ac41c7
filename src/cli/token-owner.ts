// Finds the account behind a token. GitHub has no one call that answers for every kind of token.

import type { Octokit } from "@octokit/rest";
import { z } from "zod";
import { classify, isGitHubError } from "../github/api/github-error.js";
import { RepositoryApi } from "../github/api/repository-api.js";
import type { ReviewTarget } from "../github/review-on-github.js";
import { CommandError } from "./failure.js";

const TIMEOUT_MS = 15_000;
const ACTIONS_LOGIN = "github-actions[bot]";
const account = z.object({ login: z.string() });

/** The author of what the token posts, by which later runs know the comments again. */
export async function findLogin(octokit: Octokit, target: ReviewTarget): Promise<string> {
  const api = new RepositoryApi({ octokit, target });
  const ask = (name: string, call: (request: { signal: AbortSignal }) => Promise<unknown>): Promise<string> =>
    api.retryingRead(async () => {
      try {
        return account.parse(await call({ signal: AbortSignal.timeout(TIMEOUT_MS) })).login;
      } catch (error) {
        throw classify(error, name);
      }
    });

  try {
    return await ask("GET /user", async (request) => (await octokit.request("GET /user", { request })).data);
  } catch (error) {
    if (!isGitHubError(error, "refusal", 403, 404)) {
      const help = isGitHubError(error, "refusal", 401) ? "use a valid token" : "try again";
      const message = `could not learn whose token this is. ${(error as Error).message}`;
      throw Object.assign(new CommandError(message, help), { cause: error });
    }
  }
  // The token of a workflow or an App is no user's. Only GraphQL names its owner.
  return ask("POST /graphql", async (request) => {
    return (await octokit.graphql<{ viewer: unknown }>("query { viewer { login } }", { request })).viewer;
  }).then(
    (login) => login.replace(/(\[bot\])?$/, "[bot]"),
    () => ACTIONS_LOGIN,
  );
}
