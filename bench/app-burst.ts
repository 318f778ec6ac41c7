import { fork } from "node:child_process";
import { once } from "node:events";
import { changeTo, crateOf, withApp } from "./app-setup.js";
import type { Answer, Burst } from "./app-webhook-sender.js";
import type { Measurement } from "./measurement.js";

const INSTALLATIONS = 20;
const PULLS_EACH = 5;

/** 100 pull requests over 20 installations, their webhooks all sent at once. */
export function measure(): Promise<Measurement[]> {
  return withApp(async (github, app) => {
    const pulls = Array.from({ length: INSTALLATIONS }, (_, index) => {
      const repo = github.createRepository(`team${index}/shop`, crateOf(20), { installationId: index + 1 });
      return Array.from({ length: PULLS_EACH }, (_, module) => repo.openPull(changeTo([module], "size")));
    }).flat();

    const events = pulls.map((pull) => pull.event("opened"));
    const answers = await send({ url: app.webhookUrl, secret: github.webhooks.secret, events });
    const answeredAt = performance.now();
    await app.settled();
    const seconds = (performance.now() - answeredAt) / 1000;

    const times = answers.map((answer) => (answer.statusCode === 200 ? answer.milliseconds : Infinity));
    const p99 = times.sort((a, b) => a - b)[Math.ceil(times.length * 0.99) - 1] ?? NaN;
    const completed = pulls.filter(
      (pull) => pull.checks[0]?.conclusion === "success" && pull.comments.length > 0,
    ).length;
    const doubled = pulls.filter((pull) =>
      [pull.checks, pull.reviews, pull.comments].some(({ length }) => length > 1),
    ).length;
    return [
      {
        work: `App: a burst of ${pulls.length} pull requests over ${INSTALLATIONS} installations`,
        measured: `answered in ${p99.toFixed(0)} ms at p99; ${completed} checks completed within ${seconds.toFixed(1)} s; ${doubled} duplicates`,
        target: "under 1 s at p99; every check completed; no duplicate",
        holds: p99 < 1000 && completed === pulls.length && doubled === 0,
      },
    ];
  });
}

async function send(burst: Burst): Promise<Answer[]> {
  const sender = fork(new URL("app-webhook-sender.ts", import.meta.url), { execArgv: ["--import", "tsx"] });
  sender.send(burst);
  const [answers] = (await once(sender, "message")) as [Answer[]];
  return answers;
}
