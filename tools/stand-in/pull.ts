import { positionOf } from "./comment-position.js";
import type { DiffEntry, Files } from "./git.js";
import { timestamp } from "./http.js";
import { historyOf } from "./memory-git.js";
import { type User, userJson } from "./people.js";
import type { CheckRun, Repository } from "./repository.js";
import type { Delivery, WebhookEvent } from "./webhooks.js";

export interface PullOptions {
  base?: string;
  title?: string;
  /** Of its first commit. */
  message?: string;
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
  user: User;
  body: string;
  path: string;
  /** Default: `RIGHT`. */
  side?: "LEFT" | "RIGHT";
  original_commit_id: string;
  original_start_line: number | null;
  original_line: number;
  in_reply_to_id?: number;
}

export class Pull {
  state: "open" | "closed" = "open";
  draft: boolean;
  base: string;
  title: string;
  locked = false;
  /** The branch that its stack is to land on, if it is a layer of one. */
  stackBase: string | undefined;
  /** The commit that merged it. */
  mergeCommit: string | undefined;
  readonly labels = new Set<string>();
  readonly fork: boolean;
  readonly branch: string;
  /** Every head so far, oldest first. */
  readonly heads: string[] = [];
  readonly reviews: Review[] = [];
  comments: Comment[] = [];
  /** The ids of the first comments of resolved threads. */
  readonly resolved = new Set<number>();
  /** The comments that are on no line. */
  readonly conversation: Pick<Comment, "id" | "user" | "body">[] = [];
  /** Oldest first, as the API lists them. */
  readonly issueEvents: object[] = [];
  /** Places that are in the diff, and where GitHub refuses a comment all the same. */
  readonly refusedLines: { path: string; line?: number }[] = [];
  updatedAt = Date.now();
  /** Until then, reading the pull request by its number still gives this head. */
  #lag = { head: "", until: 0 };
  /** As on GitHub, this does not follow the base branch. */
  #baseSha: string;
  /** What the latest edit replaced. */
  #changes: object = { body: { from: "" } };

  constructor(
    readonly repository: Repository,
    readonly number: number,
    files: Files,
    options: PullOptions,
  ) {
    this.base = options.base ?? "main";
    this.title = options.title ?? "Change the shop";
    this.draft = options.draft ?? false;
    this.fork = options.fork ?? false;
    this.branch = `change-${number}`;
    this.#baseSha = repository.tip(this.base);
    if (options.head) {
      this.moveTo(options.head);
    } else {
      this.forcePush(files, options.message);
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

  push(files: Files, message?: string): string {
    return this.#commit(files, [this.head], message);
  }

  /** Replaces all commits by one on top of the base branch. */
  forcePush(files: Files, message?: string): string {
    return this.#commit(files, [this.repository.tip(this.base)], message);
  }

  /** Merges the base branch in. `files` is what that brings. */
  mergeBaseBranch(files: Files): string {
    return this.#commit(files, [this.head, this.repository.tip(this.base)]);
  }

  /** Points the branch at a commit that exists, by a force push if need be. */
  moveTo(sha: string): string {
    const { git } = this.repository;
    if (this.head && !historyOf(git, sha).has(this.head)) {
      this.#record("head_ref_force_pushed");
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

  /** Deliver `edited` afterwards. */
  retarget(base: string): void {
    this.#changes = { base: { ref: { from: this.base } } };
    this.base = base;
    this.#baseSha = this.repository.tip(base);
    this.#record("base_ref_changed");
  }

  /** Deliver `edited` afterwards. */
  retitle(title: string): void {
    this.#changes = { title: { from: this.title } };
    this.#record("renamed", { rename: { from: this.title, to: title } });
    this.title = title;
  }

  /** Gives the event, to deliver. */
  label(name: string, login: string): WebhookEvent {
    this.labels.add(name);
    return this.#labelEvent("labeled", name, login);
  }

  unlabel(name: string, login: string): WebhookEvent {
    this.labels.delete(name);
    return this.#labelEvent("unlabeled", name, login);
  }

  reply(to: Comment, body: string, login = "contributor"): Comment {
    this.updatedAt = Date.now();
    const id = this.repository.github.nextId();
    const reply = { ...to, id, user: userJson(login), body, in_reply_to_id: to.id };
    this.comments.push(reply);
    return reply;
  }

  /** Gives the event. GitHub does not promise that this, or a deletion, counts as an update of the pull request. */
  editComment(comment: Comment, body: string): WebhookEvent {
    const changes = { body: { from: comment.body } };
    comment.body = body;
    return this.commentEvent("edited", comment, { changes });
  }

  deleteComment(comment: Comment, login = comment.user.login): WebhookEvent {
    this.comments = this.comments.filter((other) => other !== comment);
    return this.commentEvent("deleted", comment, {}, login);
  }

  commentEvent(action: string, comment: Comment, more = {}, sender = comment.user.login): WebhookEvent {
    const fields = { comment: { ...comment }, pull_request: this.toJSON(), ...more };
    return this.repository.event("pull_request_review_comment", action, fields, sender);
  }

  /** The event as of now, to deliver later. */
  event(action: string): WebhookEvent {
    const fields = {
      number: this.number,
      pull_request: this.toJSON(),
      ...(action === "synchronize" && { before: this.heads.at(-2), after: this.head }),
      ...(action === "edited" && { changes: this.#changes }),
    };
    return this.repository.event("pull_request", action, fields);
  }

  deliver(action: string): Promise<Delivery> {
    return this.repository.github.webhooks.deliver(this.event(action));
  }

  completedCheck(timeoutMs?: number): Promise<CheckRun> {
    return this.repository.completedCheck(this.head, timeoutMs);
  }

  get baseCommit(): string {
    return this.state === "open" ? this.repository.tip(this.base) : this.#baseSha;
  }

  files(head = this.head): DiffEntry[] {
    const base = this.baseCommit;
    return this.repository.diff(this.repository.git.mergeBase(base, head) ?? base, head);
  }

  position(comment: Comment): ReturnType<typeof positionOf> {
    return positionOf(this, comment);
  }

  toJSON(): { head: object } & Record<string, unknown> {
    const repo = this.repository.toJSON();
    return {
      number: this.number,
      state: this.state,
      title: this.title,
      labels: [...this.labels].map((name) => ({ name })),
      draft: this.draft,
      locked: this.locked,
      merge_commit_sha: this.mergeCommit ?? null,
      ...(this.stackBase && {
        stack: { base: { ref: this.stackBase, sha: this.repository.tip(this.stackBase) } },
      }),
      html_url: this.url,
      updated_at: timestamp(this.updatedAt),
      user: { login: "contributor" },
      head: { sha: this.head, ref: this.branch, repo: this.fork ? null : repo },
      base: { sha: this.#baseSha, ref: this.base, repo },
    };
  }

  #commit(files: Files, parents: string[], message?: string): string {
    return this.moveTo(this.repository.git.commit(this.branch, files, parents, message));
  }

  #labelEvent(action: "labeled" | "unlabeled", name: string, login: string): WebhookEvent {
    this.#record(action, { label: { name }, actor: userJson(login) });
    const fields = { number: this.number, pull_request: this.toJSON(), label: { name } };
    return this.repository.event("pull_request", action, fields, login);
  }

  #record(event: string, fields: object = {}): void {
    this.updatedAt = Date.now();
    const id = this.repository.github.nextId();
    this.issueEvents.push({ id, event, actor: userJson("contributor"), created_at: timestamp(), ...fields });
  }
}
