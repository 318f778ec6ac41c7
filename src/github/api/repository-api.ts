import type { ZodType } from "zod";
import { siteOf } from "./api-root.js";
import { type ClientOptions, GitHubApi, type RequestParameters } from "./github-api.js";

export interface ApiOptions extends ClientOptions {
  target: { owner: string; repo: string };
}

/** One repository's API. Paths are relative to `/repos/{owner}/{repo}`. */
export class RepositoryApi extends GitHubApi {
  readonly #options: ApiOptions;

  constructor(options: ApiOptions) {
    const { owner, repo } = options.target;
    super(options, `/repos/${encodeURIComponent(owner)}/${encodeURIComponent(repo)}`);
    this.#options = options;
  }

  get fullName(): string {
    return `${this.#options.target.owner}/${this.#options.target.repo}`;
  }

  get webUrl(): string {
    return `${siteOf(this.#options.octokit.request.endpoint.DEFAULTS.baseUrl)}/${this.fullName}`;
  }

  /** Another repository of the same owner. */
  sibling(repo: string): RepositoryApi {
    return new RepositoryApi({ ...this.#options, target: { owner: this.#options.target.owner, repo } });
  }

  /** One attempt at a GraphQL query that takes `$owner` and `$repo`. */
  override query<T>(query: string, variables: RequestParameters, schema: ZodType<T>): Promise<T> {
    const { owner, repo } = this.#options.target;
    return super.query(query, { owner, repo, ...variables }, schema);
  }
}
