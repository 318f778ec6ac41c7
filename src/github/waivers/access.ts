// Who may accept a finding: a person who may write to the repository today. A comment's `author_association` does not
// say that, and a bot may act on what the pull request's author wrote.
import { z } from "zod";
import { getOrMake } from "../../memo.js";
import type { GitHubError } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { type Author, isBot } from "../api/account.js";

/** The error says why it is unknown. */
export type Access = "writer" | "other" | GitHubError;

const permissionSchema = z.object({ permission: z.string() });

/** Asks once a person. `tolerated` throws an error for which the review is to be repeated. */
export function accessReader(
  api: RepositoryApi,
  tolerated: (error: unknown) => GitHubError,
): (user: Author) => Promise<Access> {
  const answers = new Map<string, Promise<Access>>();
  const read = async (login: string): Promise<Access> => {
    const answer = await api.readIfExists("/collaborators/{login}/permission", { login }, permissionSchema);
    return answer && ["admin", "write"].includes(answer.permission) ? "writer" : "other";
  };
  return async (user) =>
    !user || isBot(user) ? "other" : getOrMake(answers, user.login, () => read(user.login).catch(tolerated));
}
