// Plays what people say to us, and works out without the product which findings that must accept and which it may.
import { defaultConfig } from "../../src/review/config.js";
import { app } from "../stand-in/credentials.js";
import type { Comment, Pull } from "../stand-in/index.js";
import type { WebhookEvent } from "../stand-in/webhooks.js";
import { acceptedItems, itemsOf, ownComments, picked } from "./comments.js";
import type { Answer } from "./schedule.js";

export const WRITER = "ana";
export const TRIAGER = "tom";

const COMMAND = "/impl-review allow it is meant";
const WAIVER_LABEL = defaultConfig.waiverLabel ?? "";

interface Command {
  pull: Pull;
  reply: Comment;
  /** What its thread showed. */
  items: string[];
  time: number;
}

interface Setting {
  by: string;
  time: number;
  /** The findings that were there. */
  items: string[];
  /** Those of the head that GitHub still gave at that moment, if that was an earlier one. */
  staleItems?: string[];
  /** It cannot be told which findings were there, so it may accept none. */
  isInDoubt: boolean;
}

export function isAnnounced({ title, labels }: Pull): boolean {
  return title.startsWith("feat!") || labels.has("breaking");
}

export class Answers {
  readonly #commands: Command[] = [];
  /** The latest of the waiver label. */
  readonly #settings = new Map<Pull, Setting>();

  constructor(private readonly findingsOf: (pull: Pull, head?: string) => string[]) {}

  /** Gives the event to deliver, if anything happened. */
  perform(pull: Pull, answer: Answer): WebhookEvent | undefined {
    switch (answer.kind) {
      case "command": {
        const thread = picked(ownComments(pull), answer.comment);
        const reply = thread && pull.reply(thread, COMMAND, answer.by);
        if (reply) {
          this.#commands.push({ pull, reply, items: itemsOf(thread), time: Date.now() });
        }
        return reply && pull.commentEvent("created", reply);
      }
      case "withdraw": {
        const reply = picked(this.#standing(pull), answer.command)?.reply;
        return reply && (answer.how === "edit" ? pull.editComment(reply, "No.") : pull.deleteComment(reply));
      }
      case "waiver label":
        return pull.labels.has(WAIVER_LABEL)
          ? pull.unlabel(WAIVER_LABEL, answer.by)
          : this.#label(pull, answer.by);
      case "breaking label":
        return pull.labels.has("breaking")
          ? pull.unlabel("breaking", TRIAGER)
          : pull.label("breaking", TRIAGER);
      case "retitle":
        pull.retitle(pull.title.startsWith("feat!") ? "Change the shop" : "feat!: change the shop");
        return pull.event("edited");
    }
  }

  /** After a new base, or a time closed, a label that was not yet recorded may have to be set again. */
  interrupt(pull: Pull): void {
    const setting = this.#settings.get(pull);
    if (setting) {
      setting.isInDoubt = true;
    }
  }

  /** A finding is accepted only with a standing waiver from a writer, and with one it is. */
  violations(pull: Pull): string[] {
    const accepted = acceptedItems(pull);
    const { must, may } = this.#covered(pull);
    const isRefused = this.#standing(pull).some(({ reply }) => reply.user.login !== WRITER);
    const told = pull.comments.filter(
      ({ user, in_reply_to_id }) => user.login === app.login && in_reply_to_id,
    );
    const receipts = pull.conversation.map(({ body }) => /label=\d+/.exec(body)?.[0]);
    return [
      ...accepted.filter((item) => !may.includes(item)).map((item) => `${item} is accepted without a waiver`),
      ...this.findingsOf(pull)
        .filter((item) => must.includes(item) && !accepted.includes(item))
        .map((item) => `${item} has a waiver, and is not accepted`),
      ...(told.length > 1 || (isRefused && told.length === 0)
        ? [`a refusal is told ${told.length} times`]
        : []),
      ...(new Set(receipts).size < receipts.length ? ["a label has two receipts"] : []),
    ];
  }

  #label(pull: Pull, by: string): WebhookEvent {
    const time = Date.now();
    const staleItems = pull.headAsRead === pull.head ? undefined : this.findingsOf(pull, pull.headAsRead);
    const isInSameSecond =
      Math.floor((this.#settings.get(pull)?.time ?? 0) / 1000) === Math.floor(time / 1000);
    const isInDoubt = isInSameSecond || staleItems !== undefined;
    this.#settings.set(pull, { by, time, items: this.findingsOf(pull), staleItems, isInDoubt });
    return pull.label(WAIVER_LABEL, by);
  }

  #standing(pull: Pull): Command[] {
    return this.#commands.filter(
      ({ reply }) =>
        reply.body === COMMAND &&
        pull.comments.includes(reply) &&
        pull.comments.some(({ id }) => id === reply.in_reply_to_id),
    );
  }

  #covered(pull: Pull): { must: string[]; may: string[] } {
    const byWriter = ({ reply }: Command): boolean => reply.user.login === WRITER;
    const standing = this.#standing(pull).filter(byWriter);
    // A thread keeps what a writer has accepted in it for as long as any writer's command stands there.
    const inTheirThreads = this.#commands
      .filter(byWriter)
      .filter(({ reply }) => standing.some((other) => other.reply.in_reply_to_id === reply.in_reply_to_id));
    const must = standing.filter((command) => !crossingEdit(command)).flatMap(({ items }) => items);
    const may = inTheirThreads.flatMap((command) => [...command.items, ...(crossingEdit(command) ?? [])]);
    const setting = this.#settings.get(pull);
    if (setting?.by === WRITER && pull.labels.has(WAIVER_LABEL)) {
      must.push(...(setting.isInDoubt ? [] : setting.items));
      may.push(...setting.items, ...(setting.staleItems ?? []));
    }
    return { must, may };
  }
}

/** GitHub has no conditional edit. Gives what a thread showed after one that was decided on before the reply came. */
function crossingEdit({ pull, reply, time }: Command): string[] | undefined {
  const { requests, latencyMs } = pull.repository.github;
  const edits = requests.filter(({ method, path, receivedAt }, index) => {
    const isOfThread = method === "PATCH" && path.endsWith(`/comments/${reply.in_reply_to_id}`);
    const lastLook = (): number =>
      requests.findLast(({ path }, other) => other < index && path.endsWith(`/pulls/${pull.number}/comments`))
        ?.receivedAt ?? Infinity;
    return isOfThread && receivedAt + latencyMs >= time && lastLook() + latencyMs <= time;
  });
  return edits.length > 0 ? edits.flatMap(({ body }) => itemsOf(body as Comment)) : undefined;
}
