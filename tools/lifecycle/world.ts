// Plays a schedule against the stand-in, and remembers what is needed to judge the end: the code of each commit, and
// what people wrote.
import { setTimeout as sleep } from "node:timers/promises";
import type { Fault, LoggedRequest } from "../stand-in/faults.js";
import {
  type Pull,
  queryBreakdown,
  type Repository,
  secondaryRateLimit,
  serverError,
  StandIn,
} from "../stand-in/index.js";
import { historyOf } from "../stand-in/memory-git.js";
import type { WebhookEvent } from "../stand-in/webhooks.js";
import { Answers, isAnnounced, TRIAGER, WRITER } from "./answers.js";
import { picked } from "./comments.js";
import { HostedApp } from "./hosted-app.js";
import { type Code, filesOf, findingsOf, mainFiles, nextFiles, releasedFiles } from "./sample-crate.js";
import type { Action, Schedule } from "./schedule.js";

export interface HumanAct {
  kind: "reply" | "resolve";
  pull: Pull;
  /** Of the thread's first comment. */
  commentId: number;
  time: number;
}

type ActionOf<Kind> = Extract<Action, { kind: Kind }>;
type Delivery = ActionOf<"retarget">["delivery"];

const MOST_PULLS = 3;
const LATE_MS = 2000;

export class World {
  readonly github = new StandIn();
  readonly app = new HostedApp(this.github);
  readonly repository: Repository = this.github.createRepository("acme/shop", releasedFiles);
  /** By commit, oldest first. */
  readonly codes = new Map<string, Code>();
  readonly humanActs: HumanAct[] = [];
  readonly answers = new Answers((pull, head) => this.findingsOf(pull, head));

  async play({ first, steps }: Schedule): Promise<void> {
    this.github.latencyMs = 20;
    this.github.webhooks.receiver = (event, guid) => this.app.receive(event, guid);
    this.repository.roles.set(WRITER, "write").set(TRIAGER, "triage");
    this.repository.tag("v1.0.0", { annotated: true });
    this.repository.commit("main", mainFiles);
    this.repository.commit("next", nextFiles);
    await this.app.start();
    const pull = this.repository.openPull(filesOf(first));
    this.codes.set(pull.head, first);
    this.#announce(pull, "opened", "once");
    for (const { waitMs, action } of steps) {
      await sleep(waitMs);
      this.#perform(action);
    }
    await this.app.settleAndStop();
  }

  /** The items that get a finding, accepted or not. */
  findingsOf(pull: Pull, head = pull.head): string[] {
    const code = this.codes.get(head);
    const bringsNext =
      pull.base === "main" && historyOf(this.repository.git, head).has(this.repository.tip("next"));
    return code ? findingsOf(code, bringsNext, isAnnounced(pull)) : [];
  }

  #perform(action: Action): void {
    switch (action.kind) {
      case "fault":
        return this.github.faults.add(faultOf(action));
      case "kill":
      case "restart":
        return this.app.restart(action.kind, action.downMs);
      case "rename repository":
        return this.repository.rename(`shop${this.repository.names.length}`);
      case "revoke tokens":
        return this.github.tokens.revokeInstallationTokens();
      default: {
        const pull = picked(this.repository.pulls, action.pull);
        if (pull && (pull.state === "open" || action.kind === "close or reopen")) {
          this.#performOn(pull, action);
        }
      }
    }
  }

  #performOn(pull: Pull, action: Extract<Action, { pull: number }>): void {
    const otherBase = pull.base === "main" ? "next" : "main";
    switch (action.kind) {
      case "push":
        return this.#push(pull, this.#commit(action.code, pull.head), action);
      case "force push":
        return this.#push(pull, this.#commit(action.code, this.repository.tip(action.onto)), action);
      case "go back": {
        const others = [...this.codes.keys()].filter((sha) => sha !== pull.head);
        return this.#push(pull, picked(others, action.commit) ?? pull.head, action);
      }
      case "retarget":
        pull.retarget(otherBase);
        this.answers.interrupt(pull);
        return this.#announce(pull, "edited", action.delivery);
      case "close or reopen":
        pull.setState(pull.state === "open" ? "closed" : "open");
        this.answers.interrupt(pull);
        return this.#announce(pull, pull.state === "open" ? "reopened" : "closed", action.delivery);
      case "draft or ready":
        pull.draft = !pull.draft;
        pull.updatedAt = Date.now();
        return this.#announce(pull, pull.draft ? "converted_to_draft" : "ready_for_review", action.delivery);
      case "open twin":
        if (this.repository.pulls.length < MOST_PULLS) {
          this.#announce(
            this.repository.openPull({}, { head: pull.head, base: otherBase }),
            "opened",
            action.delivery,
          );
        }
        return;
      case "reply":
      case "resolve":
        return this.#answer(pull, action.kind, action.comment);
      case "refuse an anchor":
        return void pull.refusedLines.push({ path: "src/stock.rs" });
      case "re-run": {
        const run = pull.checks.findLast(({ status }) => status === "completed");
        return void (run && this.repository.deliverRerun(run, action.pull % 2 ? "check_run" : "check_suite"));
      }
      default: {
        const event = this.answers.perform(pull, action);
        return event && this.#send(event, action.delivery);
      }
    }
  }

  #commit(code: Code, parent: string): string {
    const sha = this.repository.git.commit("unpushed", filesOf(code), [parent]);
    this.codes.set(sha, code);
    return sha;
  }

  #push(
    pull: Pull,
    sha: string,
    { movesTwins, lagMs, delivery }: ActionOf<"push" | "force push" | "go back">,
  ): void {
    const twins = this.repository.pulls.filter(({ state, head }) => state === "open" && head === pull.head);
    for (const moved of (movesTwins ? twins : [pull]).filter(({ head }) => head !== sha)) {
      moved.moveTo(sha);
      moved.lagBehind(lagMs);
      this.#announce(moved, "synchronize", delivery);
    }
  }

  #answer(pull: Pull, kind: HumanAct["kind"], which: number): void {
    const comment = picked(
      pull.comments.filter(({ in_reply_to_id }) => !in_reply_to_id),
      which,
    );
    if (!comment) {
      return;
    }
    if (kind === "reply") {
      pull.reply(comment, "Why?");
    } else {
      pull.resolved.add(comment.id);
    }
    this.humanActs.push({ kind, pull, commentId: comment.id, time: Date.now() });
  }

  #announce(pull: Pull, action: string, delivery: Delivery): void {
    this.#send(pull.event(action), delivery);
  }

  #send(event: WebhookEvent, delivery: Delivery): void {
    const { webhooks } = this.github;
    if (delivery === "lost") {
      void webhooks.lose(event);
      return;
    }
    const send = async (): Promise<void> => {
      await sleep(delivery === "late" ? LATE_MS : 0);
      const first = await webhooks.deliver(event);
      if (delivery === "twice") {
        await sleep(100);
        await webhooks.redeliver(first);
      }
    };
    void send();
  }
}

function faultOf({ on, skip, times, reply, applied }: ActionOf<"fault">): Fault {
  const isQuery = ({ path }: LoggedRequest): boolean => path === "/graphql";
  const matches = {
    any: () => true,
    write: (request: LoggedRequest) => request.method !== "GET" && !isQuery(request),
    graphql: isQuery,
  }[reply === "query breakdown" ? "graphql" : on];
  const refusals = {
    "401": { status: 401, body: { message: "Bad credentials" } },
    "rate limit": secondaryRateLimit(5),
    "query breakdown": queryBreakdown(),
  };
  let left = on === "any" ? skip : skip % 3;
  const hits = (request: LoggedRequest): boolean => matches(request) && left-- <= 0;
  if (reply === "401" || reply === "rate limit" || reply === "query breakdown") {
    return { on: hits, times, reply: refusals[reply] };
  }
  return { on: hits, times, applied, reply: reply === "502" ? serverError() : reply };
}
