import { readSettings } from "../../src/app/settings.js";
import { startServer } from "../../src/app/http-server.js";
import { StandIn } from "../stand-in/index.js";
import { renderCheck, renderReview } from "./render.js";
import { defaultSample, readSample } from "./sample.js";

async function demonstrate(github: StandIn, folder: string): Promise<void> {
  const { base, change } = readSample(folder);
  const pull = github.createRepository("example/sample", base).openPull(change);
  const app = await startServer({
    ...readSettings(github.appEnv),
    host: "127.0.0.1",
    port: 0,
    recovery: false,
  });
  try {
    github.webhooks.url = app.webhookUrl;
    console.log(`A stand-in for GitHub runs at ${github.url}, and the App at ${app.url}.`);
    console.log(
      `Pull request #1, from ${folder}, changes ${
        pull
          .files()
          .map(({ filename }) => filename)
          .join(", ") || "nothing"
      }.`,
    );

    const { statusCode, deliveredAt } = await pull.deliver("opened");
    console.log(`The App answered the signed \`pull_request.opened\` webhook with ${statusCode}.`);
    const check = await pull.completedCheck();
    const seconds = ((Date.now() - deliveredAt.getTime()) / 1000).toFixed(1);
    console.log(`After ${seconds} s, this had arrived:\n\n${renderReview(pull)}\n\n${renderCheck(check)}`);
  } finally {
    await app.close();
  }
}

const github = await StandIn.start();
try {
  await demonstrate(github, process.argv[2] ?? defaultSample);
} catch (error) {
  console.error(`The demo failed: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
} finally {
  await github.stop();
}
