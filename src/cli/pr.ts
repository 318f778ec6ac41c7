// The `pr` command: reviews a pull request through GitHub's API, with no clone. It writes there only with `--post`.

import type { Octokit } from "@octokit/rest";
import { counted } from "../review/counted.js";
import { GITHUB_API } from "../github/api/api-root.js";
import { previewOnGitHub, type Reviewed, type ReviewTarget } from "../github/review-on-github.js";
import type { Config } from "../review/config.js";
import { ReviewError } from "../review/review-error.js";
import { CommandError } from "./failure.js";
import { type FormatName, printResult } from "./formats/index.js";
import { withProgress } from "./progress.js";
import { publish } from "./publish.js";
import { parsePullUrl } from "./pull-url.js";
import { warn } from "./terminal.js";
import { apiUrlFromEnvironment, createClient, tokenFromEnvironment, tokenVariable } from "./token-client.js";
import { findLogin } from "./token-owner.js";
import { withAnalyser } from "./with-analyser.js";

export interface PrOptions {
  format: FormatName;
  output?: string;
  post?: boolean;
  strict?: boolean;
}

interface ReviewRequest {
  octokit: Octokit;
  target: ReviewTarget;
  overrides: Partial<Config>;
}

export async function pr(url: string, options: PrOptions): Promise<void> {
  const { apiUrl: namedApi, ...pull } = parsePullUrl(url);
  const target: ReviewTarget = { kind: "pull", ...pull };
  const { octokit, tokenAdvice } = connect(namedApi);
  if (options.post && tokenAdvice) {
    throw new CommandError("--post needs a token", tokenAdvice);
  }

  const request = { octokit, target, overrides: options.strict ? { strict: true } : {} };
  const reviewed = options.post ? await post(request) : await preview(request, tokenAdvice);
  reviewed.notices.forEach(warn);
  await printResult(options.format, { report: reviewed.report, folder: "" }, options.output);
  if (reviewed.published.refused) {
    throw new CommandError("the review was not posted", "use a token that may write pull requests");
  }
}

/** Anyone can hand the user a URL, so a URL alone never decides where the token goes. */
function connect(namedApi: string): { octokit: Octokit; tokenAdvice?: string } {
  const configuredApi = apiUrlFromEnvironment();
  if (!configuredApi && namedApi !== GITHUB_API) {
    const tokenAdvice = `${tokenVariable()} goes to this server only if you also set GITHUB_API_URL=${namedApi}`;
    return { octokit: createClient(namedApi, undefined), tokenAdvice };
  }
  const apiUrl = configuredApi ?? GITHUB_API;
  if (new URL(apiUrl).host !== new URL(namedApi).host) {
    warn(`the pull request is looked up at ${apiUrl}, as GITHUB_API_URL says, and not on the URL's server`);
  }
  const token = tokenFromEnvironment();
  return {
    octokit: createClient(apiUrl, token),
    tokenAdvice: token
      ? undefined
      : "set GITHUB_TOKEN or GH_TOKEN, for example to the output of `gh auth token`",
  };
}

async function preview(request: ReviewRequest, tokenAdvice?: string): Promise<Reviewed> {
  try {
    return await withAnalyser((analyser) =>
      withProgress("Reviewing", (onProgress) => previewOnGitHub({ ...request, analyser, onProgress })),
    );
  } catch (error) {
    if (!(error instanceof ReviewError)) {
      throw error;
    }
    const { status = 0 } = Object(error.cause) as { status?: number };
    if (![401, 403, 404, 429].includes(status)) {
      throw error;
    }
    throw new CommandError(
      error.message,
      tokenAdvice
        ? `check the URL. A private repository or a large review needs a token: ${tokenAdvice}`
        : `check the URL, and that ${tokenVariable()} is valid and can read the repository`,
    );
  }
}

async function post({ octokit, target, overrides }: ReviewRequest): Promise<Reviewed> {
  const reviewed = await publish({
    octokit,
    target,
    overrides,
    self: { login: await findLogin(octokit, target) },
  });
  if (!reviewed) {
    throw new CommandError(
      "the pull request is closed, so nothing was posted",
      "leave out --post to read the review",
    );
  }
  const { check, comments } = reviewed.published;
  const checkRun = check ? " and a check run" : "; this token cannot create a check run";
  process.stderr.write(`Posted ${counted(comments, "new comment")}${checkRun}.\n`);
  return reviewed;
}
