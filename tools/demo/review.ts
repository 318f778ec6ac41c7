// Has the real App review a sample pull request on a local stand-in for GitHub.
import { startServer } from "../../src/app/http-server.js";
import { readSettings } from "../../src/app/settings.js";
import { type CheckRun, type Pull, StandIn } from "../stand-in/index.js";
import { readSample } from "./sample.js";

export interface Reviewed {
  pull: Pull;
  check: CheckRun;
  seconds: number;
}

/** `tell` is given each step as it happens. */
export async function reviewSample(
  folder: string,
  tell: (step: string) => void = () => {},
): Promise<Reviewed> {
  const { base, change } = readSample(folder);
  const github = await StandIn.start();
  try {
    return await reviewOn(github, github.createRepository("example/sample", base).openPull(change), tell);
  } finally {
    await github.stop();
  }
}

async function reviewOn(github: StandIn, pull: Pull, tell: (step: string) => void): Promise<Reviewed> {
  const app = await startServer({
    ...readSettings(github.appEnv),
    host: "127.0.0.1",
    port: 0,
    recovery: false,
  });
  try {
    github.webhooks.url = app.webhookUrl;
    const changed = pull.files().map(({ filename }) => filename);
    tell(`A stand-in for GitHub runs at ${github.url}, and the App at ${app.url}.`);
    tell(`Pull request #1 changes ${changed.join(", ") || "nothing"}.`);
    const { statusCode, deliveredAt } = await pull.deliver("opened");
    tell(`The App answered the signed \`pull_request.opened\` webhook with ${statusCode}.`);
    const check = await pull.completedCheck();
    return { pull, check, seconds: (Date.now() - deliveredAt.getTime()) / 1000 };
  } finally {
    await app.close();
  }
}
