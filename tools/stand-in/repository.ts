import { createHash } from "node:crypto";
import { app, type AppIdentity } from "./credentials.js";
import type { DiffEntry, Files, GitStore, HashAlgorithm } from "./git.js";
import type { StandIn } from "./index.js";
import { historyOf } from "./memory-git.js";
import { userJson } from "./people.js";
import { Pull, type PullOptions } from "./pull.js";
import type { Annotation } from "./routes/checks.js";
import { until } from "./until.js";
import type { Delivery, WebhookEvent } from "./webhooks.js";

export interface CheckRun {
  id: number;
  name: string;
  head_sha: string;
  external_id: string;
  status: string;
  conclusion: string | null;
  started_at: string;
  completed_at: string | null;
  output: { title: string | null; summary: string | null; text: string | null };
  annotations: Annotation[];
  app: AppIdentity;
}

export interface RepositoryOptions {
  /** Default: 1. */
  installationId?: number;
  private?: boolean;
  /** `sha256` needs real git. */
  hash?: HashAlgorithm;
}

/** Changing a repository or a pull request sends no webhook by itself, so that a test can lose or reorder them. */
export class Repository {
  readonly id: number;
  /** Every full name so far, oldest first. */
  readonly names: string[];
  readonly installationId: number;
  readonly private: boolean;
  readonly pulls: Pull[] = [];
  /** Oldest first. */
  readonly checkRuns: CheckRun[] = [];
  /** Which pages of a comparison GitHub refuses as taking too long to generate. `unavailable` is a 500 for all. */
  slowComparisons: "none" | "first page" | "every page" | "unavailable" = "none";
  /** By name. `annotation` is the id of an annotated tag's own object. */
  readonly tags = new Map<string, { commit: string; annotation?: string }>();
  /** By login. Everybody else may read a public repository. */
  readonly roles = new Map<string, "admin" | "maintain" | "write" | "triage" | "read">();

  constructor(
    readonly github: StandIn,
    fullName: string,
    readonly git: GitStore,
    options: RepositoryOptions,
  ) {
    this.names = [fullName];
    this.id = github.nextId();
    this.installationId = options.installationId ?? 1;
    this.private = options.private ?? false;
  }

  get fullName(): string {
    return this.names.at(-1) ?? "";
  }

  get owner(): string {
    return this.fullName.split("/")[0] ?? "";
  }

  get name(): string {
    return this.fullName.split("/")[1] ?? "";
  }

  rename(name: string): void {
    this.names.push(`${this.owner}/${name}`);
  }

  /** Commits to a branch. A new branch starts from `main`. */
  commit(branch: string, files: Files, message?: string): string {
    const parent = this.git.resolve(branch) ?? this.git.resolve("main");
    return this.git.commit(branch, files, parent ? [parent] : [], message);
  }

  tag(name: string, { commit = this.tip("main"), annotated = false } = {}): void {
    const annotation = annotated
      ? createHash("sha1")
          .update(name + commit)
          .digest("hex")
      : undefined;
    this.tags.set(name, { commit, annotation });
  }

  /** Those that `head` has and `base` has not, oldest first, as the API lists them. */
  commitsBetween(base: string, head: string): object[] {
    const [onBase, onHead] = [historyOf(this.git, base), historyOf(this.git, head)];
    return [...this.git.commits]
      .filter(([sha]) => onHead.has(sha) && !onBase.has(sha))
      .map(([sha, { parents, message }]) => ({
        sha,
        parents: parents.map((parent) => ({ sha: parent })),
        commit: { message },
      }));
  }

  tip(branch: string): string {
    const sha = this.git.resolve(branch);
    if (!sha) {
      throw new Error(`${this.fullName} has no branch ${branch}`);
    }
    return sha;
  }

  openPull(files: Files, options: PullOptions = {}): Pull {
    const pull = new Pull(this, this.pulls.length + 1, files, options);
    this.pulls.push(pull);
    return pull;
  }

  /** As the API lists it: a large file has no patch. */
  diff(from: string, to: string): DiffEntry[] {
    return this.git
      .diff(from, to)
      .map(({ patch, ...file }) =>
        patch && patch.length <= this.github.caps.patchBytes ? { ...file, patch } : file,
      );
  }

  checksOn(sha: string): CheckRun[] {
    return this.checkRuns.filter((run) => run.head_sha === sha);
  }

  /** Waits until the newest check run on a commit is completed. */
  completedCheck(sha: string, timeoutMs?: number): Promise<CheckRun> {
    const completed = (): CheckRun | undefined => {
      const newest = this.checksOn(sha).at(-1);
      return newest?.status === "completed" ? newest : undefined;
    };
    return until(completed, `a completed check on ${sha}`, timeoutMs);
  }

  /** Puts `files` on top of `main` as a merge queue would for that pull request, with the event that asks for checks. */
  queue(files: Files, pullNumber = this.pulls.length): { head: string; event: WebhookEvent } {
    const base = this.tip("main");
    const branch = `gh-readonly-queue/main/pr-${pullNumber}-${base}`;
    const head = this.git.commit(branch, files, [base]);
    const group = {
      head_sha: head,
      head_ref: `refs/heads/${branch}`,
      base_sha: base,
      base_ref: "refs/heads/main",
    };
    return { head, event: this.event("merge_group", "checks_requested", { merge_group: group }) };
  }

  /** Gives the group's head. */
  async deliverMergeGroup(files: Files, pullNumber?: number): Promise<string> {
    const { head, event } = this.queue(files, pullNumber);
    await this.github.webhooks.deliver(event);
    return head;
  }

  /** Presses a Re-run button. As on GitHub, the payload names no pull request of a fork. */
  deliverRerun(run: CheckRun, event: "check_run" | "check_suite" = "check_run"): Promise<Delivery> {
    const pulls = this.pulls.filter(
      (pull) => pull.head === run.head_sha && pull.state === "open" && !pull.fork,
    );
    const pull_requests = pulls.map((pull) => pull.toJSON());
    const suite = {
      id: this.id,
      head_sha: run.head_sha,
      head_branch: pulls[0]?.branch ?? null,
      pull_requests,
      app,
    };
    const subject =
      event === "check_suite" ? suite : { ...checkRunJson(run), check_suite: suite, pull_requests };
    return this.github.webhooks.deliver(this.event(event, "rerequested", { [event]: subject }));
  }

  event(event: string, action: string, fields: object, sender = "contributor"): WebhookEvent {
    const common = { repository: this.toJSON(), installation: { id: this.installationId } };
    return {
      event,
      payload: { action, ...fields, ...common, sender: userJson(sender) },
    };
  }

  toJSON(): { id: number } & Record<string, unknown> {
    return {
      id: this.id,
      name: this.name,
      full_name: this.fullName,
      owner: { login: this.owner },
      private: this.private,
      archived: false,
      default_branch: "main",
      html_url: `${this.github.url}/${this.fullName}`,
    };
  }
}

export function checkRunJson({ annotations, ...run }: CheckRun): object {
  return { ...run, output: { ...run.output, annotations_count: annotations.length } };
}
