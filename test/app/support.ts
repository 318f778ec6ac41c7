import { readSettings } from "../../src/app/settings.js";
import { startServer } from "../../src/app/http-server.js";
import { analyseInline } from "../../src/review/worker-pool.js";
import { AppProcess } from "../../tools/app-process.js";
import { StandIn } from "../../tools/stand-in/index.js";
import { quickRetries } from "../support/flow.js";
import { isLongRun } from "../support/long-run.js";

const job = `pub struct Job {
    name: String,
    tries: u32,
}

impl Job {
    pub fn new(name: String) -> Self {
        Self { name, tries: 0 }
    }
}
`;

export const crate = { "Cargo.toml": '[package]\nname = "shop"\nedition = "2021"\n', "src/lib.rs": job };

/** A change with exactly one finding, on `Job::<method>`. */
export const change = (method = "tries") => ({
  "src/lib.rs": `${job}\nimpl Job {\n    pub fn ${method}(self) -> u32 {\n        self.tries + 1\n    }\n}\n`,
});

/** What a pull request with `change()` must end with, whatever happened on the way. */
export const reviewedOnce = { checks: ["success"], reviews: 1, comments: 1 };

export const stateOf = (pull) => ({
  checks: pull.checks.map((run) => run.conclusion ?? run.status),
  reviews: pull.reviews.length,
  comments: pull.comments.length,
});

/** Gives each test a fresh stand-in with one repository, and stops whatever the test starts. */
export function useWorld() {
  let stops = [];
  const world = {
    github: undefined,
    repo: undefined,
    onEnd: (stop) => stops.unshift(stop),

    /** The App in this process, with short waits. */
    async start({ limits, ...options } = {}) {
      const app = await startServer({
        ...readSettings(world.github.appEnv),
        host: "127.0.0.1",
        port: 0,
        recovery: false,
        analyser: isLongRun ? undefined : analyseInline,
        limits: {
          ...quickRetries,
          firstRetryMs: 10,

          postSpacingMs: 0,
          drainMs: 1000,
          ...limits,
        },
        ...options,
      });
      world.onEnd(() => app.close());
      world.github.webhooks.url = app.webhookUrl;
      return app;
    },

    async spawn(env = {}, cwd = undefined) {
      const app = await AppProcess.spawn({ ...world.github.appEnv, ...env }, cwd);
      world.onEnd(() => app.stop());
      return app;
    },

    /** The App as a process of its own, listening and getting the webhooks. */
    async serve(env = {}, cwd = undefined) {
      const app = await world.spawn(env, cwd);
      world.github.webhooks.url = app.webhookUrl;
      return app.listening();
    },
  };
  beforeEach(async () => {
    world.github = await StandIn.start({ realGit: isLongRun });
    world.repo = world.github.createRepository("acme/shop", crate);
    stops = [() => world.github.stop()];
  });
  afterEach(async () => {
    for (const stop of stops) {
      await stop();
    }
  });
  return world;
}
