// The GitHub client of `pr` and the Action, and the variables that give it a token, a server and a proxy.

import { Octokit } from "@octokit/rest";
import { packageVersion } from "../package.js";
import { useProxyFromEnvironment } from "../proxy.js";
import { CommandError } from "./failure.js";

const ignore = (): void => {};

/** The variable that holds the token. `GITHUB_TOKEN` comes first, as the Action sets it from its input. */
export function tokenVariable(): string {
  return !process.env.GITHUB_TOKEN?.trim() && process.env.GH_TOKEN?.trim() ? "GH_TOKEN" : "GITHUB_TOKEN";
}

export function tokenFromEnvironment(): string | undefined {
  const variable = tokenVariable();
  const token = process.env[variable]?.trim();
  // The HTTP client's own complaint would quote it.
  if (token && /[^!-~]/.test(token)) {
    throw new CommandError(`${variable} holds a space or a character that no token has`, "copy it again");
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

/** To be called before the first request. */
export function useProxy(): Promise<void> {
  return useProxyFromEnvironment().catch(({ message }: Error) => {
    throw new CommandError(message, "correct it, or unset it");
  });
}

export function createClient(baseUrl: string, token: string | undefined): Octokit {
  // Octokit would log each 404, and looking for a configuration file gets some.
  const log = { debug: ignore, info: ignore, warn: ignore, error: ignore };
  return new Octokit({ auth: token, baseUrl, log, userAgent: `impl-review/${packageVersion()}` });
}
