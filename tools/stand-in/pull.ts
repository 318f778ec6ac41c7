import { hunksOf, type DiffEntry, type Files } from "./git.js";
import type { CheckRun, Repository } from "./repository.js";
import type { Delivery, WebhookEvent } from "./webhooks.js";

export interface PullOptions {
  base?: string;
  draft?: boolean;
  /** The head is then no branch of the repository, and the fork itself is closed to the App. */
  fork?: boolean;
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
  /** As on GitHub, this does not follow the base branch. */
  #baseSha: string;
  #earlierBase: string | undefined;
  #updatedAt = new Date();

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
    this.forcePush(files);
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

  /** Deliver `edited` afterwards. */
  retarget(base: string): void {
    [this.#earlierBase, this.base] = [this.base, base];
    this.#baseSha = this.repository.tip(base);
  }

  reply(to: Comment, body: string, login = "contributor"): void {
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

  toJSON(): Record<string, unknown> {
    const repo = this.repository.toJSON();
    return {
      number: this.number,
      state: this.state,
      draft: this.draft,
      html_url: this.url,
      updated_at: this.#updatedAt.toISOString(),
      user: { login: "contributor" },
      head: { sha: this.head, ref: this.branch, repo: this.fork ? null : repo },
      base: { sha: this.#baseSha, ref: this.base, repo },
    };
  }

  #commit(files: Files, parents: string[]): string {
    const { git } = this.repository;
    this.heads.push(git.commit(this.branch, files, parents));
    if (this.fork) {
      git.branches.delete(this.branch);
    }
    this.#updatedAt = new Date();
    return this.head;
  }
}
