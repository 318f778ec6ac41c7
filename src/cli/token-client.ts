import { Octokit } from "@octokit/rest";
import { packageVersion } from "../package.js";
import { CommandError } from "./failure.js";

const TIMEOUT_MILLISECONDS = 20_000;
const ACTIONS_LOGIN = "github-actions[bot]";

const ignore = (): void => {};

export function tokenFromEnvironment(): string | undefined {
  const token = process.env.GITHUB_TOKEN?.trim();
  // The HTTP client's own complaint would quote it.
  if (token && /[^!-~]/.test(token)) {
    throw new CommandError("GITHUB_TOKEN holds a space or a character that no token has", "copy it again");
  }
  return token || undefined;
}

export function apiUrlFromEnvironment(): string | undefined {
  const apiUrl = process.env.GITHUB_API_URL?.trim().replace(/\/+$/, "");
  if (apiUrl && !/^https?:$/.test(URL.parse(apiUrl)?.protocol ?? "")) {
    throw new CommandError(`GITHUB_API_URL \`${apiUrl}\` is not a URL`, "it looks like https://HOST/api/v3");
  }
  return apiUrl || undefined;
}

export function createClient(baseUrl: string, token: string | undefined): Octokit {
  // Octokit would log each 404, and looking for a configuration file gets some.
  const log = { debug: ignore, info: ignore, warn: ignore, error: ignore };
  return new Octokit({ auth: token, baseUrl, log, userAgent: `impl-review/${packageVersion()}` });
}

/** The author of what the token posts, by which later runs know the comments again. */
export async function findLogin(octokit: Octokit): Promise<string> {
  const request = { signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS) };
  try {
    return (await octokit.request("GET /user", { request })).data.login;
  } catch (error) {
    const { status, message } = error as Error & { status?: number };
    if (status !== 403 && status !== 404) {
      const help = status === 401 ? "set GITHUB_TOKEN to a valid token" : "try again";
      throw new CommandError(`could not ask GitHub whose token this is: ${message}`, help);
    }
  }
  // The token of a workflow or an App is no user's. Only GraphQL names its owner.
  return octokit
    .graphql<{ viewer: { login: string } }>("query { viewer { login } }", { request })
    .then(({ viewer }) => viewer.login.replace(/(\[bot\])?$/, "[bot]"))
    .catch(() => ACTIONS_LOGIN);
}
