import type { AppProcess } from "../tools/app-process.js";
import type { Pull, StandIn } from "../tools/stand-in/index.js";
import { API_LATENCY_MS, changeTo, crateOf, withApp } from "./app-setup.js";
import { median, type Measurement } from "./measurement.js";

const CHANGED_MODULES = [7, 250, 498];
const RUNS = 3;

interface Sample {
  seconds: number;
  requests: number;
}

/** A 3-file pull request in a 500-file crate: the first review of a new process, and then the next push. */
export async function measure(): Promise<Measurement[]> {
  const cold: Sample[] = [];
  const warm: Sample[] = [];
  for (let run = 0; run < RUNS; run++) {
    await withApp(async (github, app) => {
      const pull = github
        .createRepository("bench/large", crateOf(500))
        .openPull(changeTo(CHANGED_MODULES, "size"));
      cold.push(await sample(github, app, pull, "opened"));
      pull.push(changeTo(CHANGED_MODULES, "total"));
      warm.push(await sample(github, app, pull, "synchronize"));
    });
  }
  return [
    row(`App: 3-file pull request in a 500-file crate, ${API_LATENCY_MS} ms latency, cold`, cold, {
      seconds: 5,
      requests: 30,
    }),
    row("App: the next push to it", warm, { seconds: 3, requests: 15 }),
  ];
}

async function sample(github: StandIn, app: AppProcess, pull: Pull, action: string): Promise<Sample> {
  const earlierRequests = github.requests.length;
  const started = performance.now();
  await pull.deliver(action);
  const { conclusion } = await pull.completedCheck();
  const seconds = (performance.now() - started) / 1000;
  await app.settled();
  if (conclusion !== "success" || pull.reviews.at(-1)?.commit_id !== pull.head) {
    throw new Error(`The App did not review the pull request:\n${app.output}`);
  }
  return { seconds, requests: github.requests.length - earlierRequests };
}

function row(work: string, samples: readonly Sample[], target: Sample): Measurement {
  const seconds = median(samples.map((each) => each.seconds));
  const requests = Math.max(...samples.map((each) => each.requests));
  return {
    work,
    measured: `${seconds.toFixed(2)} s (median of ${RUNS}), ${requests} API requests`,
    target: `under ${target.seconds} s, at most ${target.requests} requests`,
    holds: seconds < target.seconds && requests <= target.requests,
  };
}
