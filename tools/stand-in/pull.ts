import { hunksOf, type DiffEntry, type Files } from "./git.js";
import { timestamp } from "./http.js";
import { historyOf } from "./memory-git.js";
import type { CheckRun, Repository } from "./repository.js";
import type { Delivery, WebhookEvent } from "./webhooks.js";

export interface PullOptions {
  base?: string;
  draft?: boolean;
  /** The head is then no branch of the repository, and the fork itself is closed to the App. */
  fork?: boolean;
  /** A commit that exists already, such as the head of another pull request. The files are then not used. */
  head?: string;
}

export interface Review {
  id: number;
  user: { login: string };
  body: string;
  state: "COMMENTED" | "PENDING";
  commit_id: string;
  /** As they were posted, whatever became of them. */
  comments: Comment[];
}

export interface Comment {
  id: number;
  user: { login: string };
  body: string;
  path: string;
  original_commit_id: string;
  original_start_line: number | null;
  original_line: number;
  in_reply_to_id?: number;
}

export class Pull {
  state: "open" | "closed" = "open";
  draft: boolean;
  base: string;
  readonly fork: boolean;
  readonly branch: string;
  /** Every head so far, oldest first. */
  readonly heads: string[] = [];
  readonly reviews: Review[] = [];
  comments: Comment[] = [];
  /** The ids of the first comments of resolved threads. */
  readonly resolved = new Set<number>();
  /** When each force push was. */
  readonly forcePushes: number[] = [];
  /** Places that are in the diff, and where GitHub refuses a comment all the same. */
  readonly refusedLines: { path: string; line?: number }[] = [];
  updatedAt = Date.now();
  /** Until then, reading the pull request by its number still gives this head. */
  #lag = { head: "", until: 0 };
  /** As on GitHub, this does not follow the base branch. */
  #baseSha: string;
  #earlierBase: string | undefined;

  constructor(
    readonly repository: Repository,
    readonly number: number,
    files: Files,
    options: PullOptions,
  ) {
    this.base = options.base ?? "main";
    this.draft = options.draft ?? false;
    this.fork = options.fork ?? false;
    this.branch = `change-${number}`;
    this.#baseSha = repository.tip(this.base);
    if (options.head) {
      this.moveTo(options.head);
    } else {
      this.forcePush(files);
    }
  }

  get head(): string {
    return this.heads.at(-1) ?? "";
  }

  /** The check runs on the current head, oldest first. */
  get checks(): CheckRun[] {
    return this.repository.checksOn(this.head);
  }

  get url(): string {
    return `${this.repository.github.url}/${this.repository.fullName}/pull/${this.number}`;
  }

  push(files: Files): string {
    return this.#commit(files, [this.head]);
  }

  /** Replaces all commits by one on top of the base branch. */
  forcePush(files: Files): string {
    return this.#commit(files, [this.repository.tip(this.base)]);
  }

  /** Merges the base branch in. `files` is what that brings. */
  mergeBaseBranch(files: Files): string {
    return this.#commit(files, [this.head, this.repository.tip(this.base)]);
  }

  /** Points the branch at a commit that exists, by a force push if need be. */
  moveTo(sha: string): string {
    const { git } = this.repository;
    if (this.head && !historyOf(git, sha).has(this.head)) {
      this.forcePushes.push(Date.now());
    }
    this.heads.push(sha);
    if (this.fork) {
      git.branches.delete(this.branch);
    } else {
      git.branches.set(this.branch, sha);
    }
    this.updatedAt = Date.now();
    return sha;
  }

  /** For a while after the last push, reading the pull request by its number gives the head from before it. */
  lagBehind(milliseconds: number): void {
    this.#lag = { head: this.heads.at(-2) ?? this.head, until: Date.now() + milliseconds };
  }

  get headAsRead(): string {
    return Date.now() < this.#lag.until ? this.#lag.head : this.head;
  }

  setState(state: Pull["state"]): void {
    this.state = state;
    this.updatedAt = Date.now();
  }

  /** Its own commits, oldest first. */
  commits(): string[] {
    const { git } = this.repository;
    const onBase = historyOf(git, this.repository.tip(this.base));
    const own = historyOf(git, this.head);
    return [...git.commits.keys()].filter((sha) => own.has(sha) && !onBase.has(sha));
  }

  /** Deliver `edited` afterwards. */
  retarget(base: string): void {
    [this.#earlierBase, this.base] = [this.base, base];
    this.#baseSha = this.repository.tip(base);
    this.updatedAt = Date.now();
  }

  reply(to: Comment, body: string, login = "contributor"): void {
    this.updatedAt = Date.now();
    this.comments.push({
      ...to,
      id: this.repository.github.nextId(),
      user: { login },
      body,
      in_reply_to_id: to.id,
    });
  }

  /** The event as of now, to deliver later. */
  event(action: string): WebhookEvent {
    const fields = {
      number: this.number,
      pull_request: this.toJSON(),
      ...(action === "synchronize" && { before: this.heads.at(-2), after: this.head }),
      ...(action === "edited" && {
        changes: this.#earlierBase
          ? { base: { ref: { from: this.#earlierBase } } }
          : { title: { from: "Draft" } },
      }),
    };
    return this.repository.event("pull_request", action, fields);
  }

  deliver(action: string): Promise<Delivery> {
    return this.repository.github.webhooks.deliver(this.event(action));
  }

  completedCheck(timeoutMs?: number): Promise<CheckRun> {
    return this.repository.completedCheck(this.head, timeoutMs);
  }

  files(head = this.head): DiffEntry[] {
    const base = this.state === "open" ? this.repository.tip(this.base) : this.#baseSha;
    return this.repository.diff(this.repository.git.mergeBase(base, head) ?? base, head);
  }

  /** Where a comment stands on the current head. Its lines are `null` once it is outdated. */
  position(comment: Comment): { start_line: number | null; line: number | null } {
    const { original_line: last, original_start_line: start } = comment;
    const first = start ?? last;
    const file = this.repository.git
      .diff(comment.original_commit_id, this.head, 0)
      .find((entry) => (entry.previous_filename ?? entry.filename) === comment.path);
    // A hunk that only inserts names the line before it.
    const hunks = hunksOf(file?.patch).map((hunk) => ({
      from: hunk.oldLength === 0 ? hunk.oldStart + 1 : hunk.oldStart,
      ...hunk,
    }));
    const touched = hunks.some(({ from, oldLength }) => from <= last && from + oldLength > first);
    if (touched || (file && file.status !== "modified")) {
      return { start_line: null, line: null };
    }
    const shift = hunks.reduce(
      (sum, hunk) => sum + (hunk.from <= first ? hunk.length - hunk.oldLength : 0),
      0,
    );
    return { start_line: start === null ? null : start + shift, line: last + shift };
  }

  toJSON(): { head: object } & Record<string, unknown> {
    const repo = this.repository.toJSON();
    return {
      number: this.number,
      state: this.state,
      draft: this.draft,
      html_url: this.url,
      updated_at: timestamp(this.updatedAt),
      user: { login: "contributor" },
      head: { sha: this.head, ref: this.branch, repo: this.fork ? null : repo },
      base: { sha: this.#baseSha, ref: this.base, repo },
    };
  }

  #commit(files: Files, parents: string[]): string {
    return this.moveTo(this.repository.git.commit(this.branch, files, parents));
  }
}
