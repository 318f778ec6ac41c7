// What we write in answer to people: why a command changes nothing, and the receipt of what a label accepts.
import { z } from "zod";
import type { RepositoryApi } from "../api/repository-api.js";
import { receiptBody, refusalBody } from "../waivers/answer-bodies.js";
import { digestOf } from "../text/marker.js";
import { readReceipt, type Receipt } from "../waivers/by-label.js";
import type { Refusal } from "../waivers/by-reply.js";
import { type OwnComment, readOwnComments } from "../read/own-comments.js";

/** A crowd must not use up the installation's writes. Later reviews tell the others. */
const MOST_TOLD_AT_ONCE = 10;

/** A person is told of each cause once on a pull request, however many commands they write. */
export async function tellRefusals(
  api: RepositoryApi,
  number: number,
  login: string,
  refusals: readonly Refusal[],
  threads: readonly OwnComment[],
): Promise<void> {
  const isTold = (key: string, own: readonly OwnComment[]): boolean =>
    own.some(({ told }) => told.includes(key));
  const firstOfEach = new Map(
    refusals.toReversed().map((it) => [digestOf([it.login.toLowerCase(), it.cause]), it]),
  );
  const untold = [...firstOfEach].filter(([key]) => !isTold(key, threads));
  for (const [key, refusal] of untold.slice(-MOST_TOLD_AT_ONCE)) {
    await api.retryingWrite(async (isRepeat) => {
      if (!isRepeat || !isTold(key, await readOwnComments(api, number, login))) {
        const reply = { number, id: refusal.threadId, body: refusalBody(key, refusal) };
        await api.write("POST", "/pulls/{number}/comments/{id}/replies", reply, z.unknown());
      }
    });
  }
}

export async function postReceipt(
  api: RepositoryApi,
  number: number,
  login: string,
  receipt: Receipt,
): Promise<void> {
  await api.retryingWrite(async (isRepeat) => {
    if (!isRepeat || !(await readReceipt(api, number, login, receipt.eventId))) {
      await api.write(
        "POST",
        "/issues/{number}/comments",
        { number, body: receiptBody(receipt) },
        z.unknown(),
      );
    }
  });
}
