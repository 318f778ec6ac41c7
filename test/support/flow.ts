import { Octokit } from "@octokit/rest";
import { readSettings } from "../../src/app/settings.js";
import { startServer } from "../../src/app/http-server.js";
import { reviewOnGitHub } from "../../src/github/review-on-github.js";
import { analyseInline } from "../../src/review/worker-pool.js";
import { StandIn } from "../../tools/stand-in/index.js";
import { isLongRun } from "./long-run.js";

export const CONFIG = ".github/impl-review.yml";
export const LIB = "src/lib.rs";

/** A type whose only finding, if `receiver` is `self`, is a `consuming-receiver` warning on its 10th line. */
export function rustType(name, receiver = "self") {
  return `pub struct ${name} {
    count: u32,
}

impl ${name} {
    pub fn new() -> Self {
        Self { count: 0 }
    }

    pub fn count(${receiver}) -> u32 {
        self.count
    }
}
`;
}

export const soundType = (name) => rustType(name, "&self");

/** A public record with getters, of which each in `consuming` has a `consuming-receiver` finding. */
export function recordType(name, consuming, borrowing = []) {
  const getter = (receiver) => (method) =>
    `    pub fn ${method}(${receiver}) -> u32 {\n        self.value\n    }\n`;
  const getters = [...consuming.map(getter("self")), ...borrowing.map(getter("&self"))].join("");
  const create = "    pub fn new() -> Self {\n        Self { value: 0 }\n    }\n";
  return `#[derive(Clone)]\npub struct ${name} {\n    pub value: u32,\n}\n\nimpl ${name} {\n${create}${getters}}\n`;
}

/** A type whose only finding is a `shadowed-trait-method` error. */
export function clashingType(name) {
  return `pub struct ${name};

pub trait ${name}Price {
    fn price(&self) -> u32;
}

impl ${name}Price for ${name} {
    fn price(&self) -> u32 {
        1
    }
}

impl ${name} {
    pub fn price(&self) -> u32 {
        2
    }
}
`;
}

export const numbered = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const crate = {
  "Cargo.toml": '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n',
  [LIB]: "",
};

/** The item that each comment is about. */
export const itemsOf = (comments) => comments.map(({ body }) => /· `[\w-]+` · `(.+)`$/m.exec(body)?.[1]);

export const quickRetries = { readBackoffMs: [1, 1], writeBackoffMs: [1, 1] };

export function clientFor(baseUrl, auth?) {
  return new Octokit({ auth, baseUrl, log: { debug() {}, info() {}, warn() {}, error() {} } });
}

/** Runs the real App against a fresh stand-in for each test of the file. `realGit` is for more than plain text files. */
export function useFlow({ realGit = isLongRun } = {}) {
  const flow = {
    github: undefined,
    app: undefined,

    async startApp(limits = {}, options = {}) {
      flow.app = await startServer({
        ...readSettings(flow.github.appEnv),
        host: "127.0.0.1",
        port: 0,
        recovery: false,
        analyser: analyseInline,
        limits: {
          ...quickRetries,
          firstRetryMs: 1,
          postSpacingMs: 0,
          longestPauseMs: 10,
          attemptsToReview: 2,
          ...limits,
        },
        ...options,
      });
      flow.github.webhooks.url = flow.app.webhookUrl;
    },

    async restartApp(limits, options) {
      await flow.app.close();
      await flow.startApp(limits, options);
    },

    repository: (files = {}, name = "acme/shop", options = {}) =>
      flow.github.createRepository(name, { ...crate, ...files }, options),

    /** Delivers an event and waits until the App has done all that follows. Gives the head's newest check run. */
    async settle(pull, action) {
      expect((await pull.deliver(action)).statusCode).toBe(200);
      await flow.app.idle();
      return pull.checks.at(-1);
    },

    /** The same for an event that the stand-in has given, if the App subscribes to it. */
    async hear(pull, event) {
      await flow.github.webhooks.deliverIfSubscribed(event);
      await flow.app.idle();
      return pull.checks.at(-1);
    },

    /** Opens a pull request on a new repository, and waits for its review. */
    async open(files, { base = {}, ...options } = {}) {
      const pull = flow.repository(base).openPull(files, options);
      return { pull, check: await flow.settle(pull, "opened") };
    },

    push(pull, files) {
      pull.push(files);
      return flow.settle(pull, "synchronize");
    },

    /** Calls the GitHub layer without the App, for other tokens and for shorter timeouts. */
    reviewDirectly(pull, { token = flow.github.tokens.installation(1), ...options } = {}) {
      return reviewOnGitHub({
        octokit: clientFor(flow.github.apiUrl, token),
        target: targetOf(pull),
        self: { login: flow.github.app.login },
        retry: quickRetries,
        ...options,
      });
    },

    requests: (pattern) =>
      flow.github.requests.filter(({ method, path }) => pattern.test(`${method} ${path}`)),
  };

  beforeEach(async () => {
    flow.github = await StandIn.start({ realGit });
    await flow.startApp();
  });
  afterEach(async () => {
    await flow.app.close();
    await flow.github.stop();
  });
  return flow;
}

export function targetOf({ repository, number }) {
  return { kind: "pull", owner: repository.owner, repo: repository.name, number };
}
