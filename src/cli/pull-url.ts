// Reads the URL of a pull request, on github.com or on an Enterprise server.

import { apiRootOf } from "../github/api/api-root.js";
import { CommandError } from "./failure.js";

export interface PullAddress {
  owner: string;
  repo: string;
  number: number;
  /** The API of the server that the URL names. */
  apiUrl: string;
}

/** Takes the address of any tab of a pull request, as a browser shows it. */
export function parsePullUrl(text: string): PullAddress {
  const url = URL.parse(text.includes("://") ? text : `https://${text}`);
  const [, owner, repo, number] =
    /^\/([\w.-]+)\/([\w.-]+)\/pull\/([1-9]\d{0,9})(?:$|[/.])/.exec(url?.pathname ?? "") ?? [];
  if (!url || !/^https?:$/.test(url.protocol) || !owner || !repo) {
    throw new CommandError(
      `\`${text}\` is not the URL of a pull request`,
      "it looks like https://github.com/OWNER/REPO/pull/NUMBER",
    );
  }
  return { owner, repo, number: Number(number), apiUrl: apiRootOf(url) };
}
