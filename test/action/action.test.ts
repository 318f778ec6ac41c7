import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "yaml";
import { primaryRateLimit, serverError, StandIn, timestamp } from "../../tools/stand-in/index.js";
import { manifest, Project, start, typeWithGetter } from "../support/cli.js";

// .ci/try-installs points this at a copy that the Action's own install step has built.
const actionPath = resolve(process.env.ACTION_UNDER_TEST ?? ".");
const { steps } = parse(readFileSync(join(actionPath, "action.yml"), "utf8")).runs;
const step = steps.find(({ id }) => id === "review");
const change = { "src/lib.rs": typeWithGetter("Job") };
const strict = { ".github/impl-review.yml": "fail-on: warning" };

let github;
beforeEach(async () => (github = await StandIn.start()));
afterEach(() => github.stop());

const createRepository = (files = {}) =>
  github.createRepository(
    "acme/jobs",
    { "Cargo.toml": manifest, "src/lib.rs": "", ...files },
    { private: true },
  );

/** Starts the step as a runner does, in a workspace with no checkout. */
function startStep({ event, payload }, token = github.tokens.actions()) {
  const runner = new Project({ "event.json": JSON.stringify(payload), "summary.md": "" });
  const stepEnv = Object.entries(step.env).map(([name, value]) => [
    name,
    value.replace("${{ inputs.token }}", token),
  ]);
  const { child, finished } = start(step.shell, ["-e", "-c", step.run], {
    cwd: runner.path,
    env: {
      ...Object.fromEntries(stepEnv),
      GITHUB_ACTION_PATH: actionPath,
      GITHUB_API_URL: github.apiUrl,
      GITHUB_REPOSITORY: "acme/jobs",
      GITHUB_EVENT_NAME: event,
      GITHUB_EVENT_PATH: runner.file("event.json"),
      GITHUB_STEP_SUMMARY: runner.file("summary.md"),
    },
  });
  const result = finished.then((run) => ({
    ...run,
    summary: runner.read("summary.md"),
    commands: run.stdout.replace(/^::stop-commands::(\S+)\n.*^::\1::$/ms, "").match(/^::.*/gm) ?? [],
  }));
  return { child, result };
}
const runStep = (event, token?) => startStep(event, token).result;

const pushEvent = (repository, before, branch = "main") => ({
  event: "push",
  payload: { ref: `refs/heads/${branch}`, before, after: repository.tip(branch), repository },
});

it("comments once over two runs, with a check run and a job summary", async () => {
  const pull = createRepository().openPull(change);
  const run = await runStep(pull.event("opened"));
  expect(run).toMatchObject({ status: 0, stderr: "", commands: [] });
  expect(run.stdout).toContain("warning[consuming-receiver]");
  expect(run.summary).toContain("Job::tries");
  expect(run.summary).toContain("### API of `jobs`: 1 added");
  expect(run.stdout).toContain("API of jobs: 1 added");
  expect(pull.checks).toMatchObject([{ name: "impl-review", conclusion: "success" }]);

  pull.push({ "src/lib.rs": `// Shifted.\n${change["src/lib.rs"]}` });
  await runStep(pull.event("synchronize"));
  expect(pull.comments).toMatchObject([{ user: { login: "github-actions[bot]" }, original_line: 11 }]);
});

it("falls back to annotations with a fork's read-only token, and still gates", async () => {
  const pull = createRepository(strict).openPull(change, { fork: true });
  const run = await runStep(pull.event("opened"), github.tokens.actions({ readOnly: true }));
  expect(run.status).toBe(1);
  expect(run.commands).toContainEqual(expect.stringMatching(/^::warning file=src\/lib\.rs,line=11,/));
  expect(run.summary).toContain("Job::tries");
  expect([pull.comments, pull.checks]).toEqual([[], []]);
});

it("keeps a fork's ten warnings for findings, and says how many more there are", async () => {
  const types = Array.from({ length: 12 }, (_, index) => typeWithGetter(`Job${index}`));
  const pull = createRepository().openPull({ "src/lib.rs": types.join("") }, { fork: true });
  const { commands } = await runStep(pull.event("opened"), github.tokens.actions({ readOnly: true }));

  const warnings = commands.filter((command) => command.startsWith("::warning"));
  expect(warnings).toEqual(Array(10).fill(expect.stringContaining(" file=src/lib.rs")));
  expect(commands[10]).toMatch(/^::notice .*2 more findings/);
});

it("waits out more than a moment of 502s, before its review and during it", async () => {
  const pull = createRepository().openPull(change);
  github.faults.add({ on: /GET \/user/, reply: serverError(), times: 3 });
  github.faults.add({ on: /GET .*comments/, reply: serverError(), times: 3 });
  expect((await runStep(pull.event("opened"))).status).toBe(0);
  expect([pull.comments.length, pull.checks.length]).toEqual([1, 1]);
});

describe("a waiver", () => {
  function failingPull(options = {}) {
    const repository = createRepository(strict);
    repository.roles.set("ana", "write");
    return repository.openPull(change, options);
  }

  it("by reply counts when the job is run again, and for the push that merges it", async () => {
    const pull = failingPull();
    const event = pull.event("opened");
    await runStep(event);
    expect(pull.comments[0].body).toContain("and re-run the check");
    pull.reply(pull.comments[0], "/impl-review allow it ends the job", "ana");
    expect(await runStep(event)).toMatchObject({
      status: 0,
      summary: expect.stringContaining("accepted by `ana`"),
    });

    const before = pull.repository.tip("main");
    pull.mergeCommit = pull.repository.commit("main", change);
    pull.setState("closed");
    expect((await runStep(pushEvent(pull.repository, before))).status).toBe(0);
  });

  it("by label counts with a fork's token and in the merge queue, until the next push", async () => {
    const pull = failingPull({ fork: true });
    const token = github.tokens.actions({ readOnly: true });
    const job = {
      id: 1,
      name: "job",
      head_sha: pull.head,
      status: "completed",
      annotations: [],
      app: { id: 1 },
    };
    pull.repository.checkRuns.push({ ...job, started_at: timestamp(Date.now() - 5000) });
    expect((await runStep(pull.label("impl-review: allow", "ana"), token)).status).toBe(0);
    expect((await runStep(pull.repository.queue(change).event)).status).toBe(0);

    pull.push({ "README.md": "Jobs\n" });
    const run = await runStep(pull.event("synchronize"), token);
    expect(run).toMatchObject({ status: 1, summary: expect.stringContaining("set it again") });
  });
});

describe("a push", () => {
  const NONE = "0".repeat(40);

  it("gets annotations and a summary for what it brings, by the configuration from before it", async () => {
    const repository = createRepository({ ...strict, "src/lib.rs": typeWithGetter("Old") });
    const before = repository.tip("main");
    const source = typeWithGetter("Old") + typeWithGetter("Job");
    repository.commit("main", { "src/lib.rs": source, ".github/impl-review.yml": "fail-on: never" });
    const run = await runStep(pushEvent(repository, before));

    expect(run).toMatchObject({
      status: 1,
      commands: [expect.stringMatching(/^::warning file=.*Job::tries/), expect.anything()],
    });
    expect(run.summary).toContain("Job::tries");
    expect(github.requests.filter(({ method, path }) => method !== "GET" && path !== "/graphql")).toEqual([]);
  });

  it("is compared with the default branch if it starts another, and with nothing if it starts that one", async () => {
    const repository = createRepository({ "src/lib.rs": typeWithGetter("Old") });
    repository.commit("work", { "src/lib.rs": typeWithGetter("Old") + typeWithGetter("Job") });
    const [first, branch] = await Promise.all(
      ["main", "work"].map((name) => runStep(pushEvent(repository, NONE, name))),
    );
    expect([first.commands, branch.commands]).toEqual([
      [expect.stringContaining("Old")],
      [expect.stringContaining("Job")],
    ]);
  });

  it("of a tag passes without a request", async () => {
    const event = pushEvent(createRepository(strict), NONE);
    event.payload.ref = "refs/tags/v1";
    expect([(await runStep(event)).status, github.requests]).toEqual([0, []]);
  });
});

it("annotates only what got no comment when it may not write checks", async () => {
  const pull = createRepository({ ".github/impl-review.yml": "max-comments: 1" }).openPull({
    "src/lib.rs": typeWithGetter("Job") + typeWithGetter("Task"),
  });
  const reply = { status: 403, body: { message: "Resource not accessible by integration" } };
  github.faults.add({ on: /check-runs/, reply, times: Infinity });
  const { commands } = await runStep(pull.event("opened"));

  expect(pull.comments).toMatchObject([{ body: expect.stringContaining("Job::tries") }]);
  expect(commands.filter((command) => command.includes(" file="))).toEqual([expect.stringContaining("Task")]);
});

it("gates a merge group", async () => {
  const repository = createRepository(strict);
  const base_sha = repository.tip("main");
  const head_sha = repository.commit("queue", change);
  const merge_group = { head_sha, base_sha, base_ref: "refs/heads/main" };
  const run = await runStep(repository.event("merge_group", "checks_requested", { merge_group }));
  expect(run.status).toBe(1);
  expect(repository.checksOn(head_sha)).toMatchObject([{ conclusion: "failure" }]);
});

it("gives a closed pull request its verdict, and no comment", async () => {
  const pull = createRepository(strict).openPull(change);
  pull.state = "closed";
  expect((await runStep(pull.event("opened"))).status).toBe(1);
  expect(pull.comments).toEqual([]);
});

it("judges the commit of its event, and posts nothing, when the pull request has a newer head", async () => {
  const pull = createRepository(strict).openPull(change);
  const event = pull.event("opened");
  pull.push({ "src/lib.rs": "" });
  const run = await runStep(event);

  expect(run.status).toBe(1);
  expect(run.commands).toContainEqual(expect.stringContaining("reviewed its own commit"));
  expect([pull.comments, pull.repository.checkRuns]).toEqual([[], []]);
});

it("does not pass, and posts nothing, when a push arrives during its review", async () => {
  const pull = createRepository().openPull(change);
  github.faults.add({ on: /GET .*\/git\/trees\//, before: () => pull.push({ "README.md": "Jobs\n" }) });

  expect((await runStep(pull.event("opened"))).status).toBe(2);
  expect(pull.comments).toEqual([]);
  expect(pull.repository.checkRuns).toMatchObject([{ head_sha: pull.heads[0], conclusion: "cancelled" }]);
});

it("waits for GitHub to give the head that was just pushed", async () => {
  const pull = createRepository().openPull({ "README.md": "Jobs\n" });
  pull.push(change);
  const stale = { ...pull.toJSON(), head: { sha: pull.heads[0] } };
  github.faults.add({ on: /GET .*pulls\/1$/, reply: { body: stale } });
  await runStep(pull.event("synchronize"));
  expect(pull.comments).toHaveLength(1);
});

it("is documented with a workflow that neither cancels nor skips a job on the head", () => {
  const workflow = parse(/```yaml\n(.*?)```/s.exec(readFileSync("docs/action.md", "utf8"))[1]);
  expect(workflow.concurrency).toMatchObject({ "cancel-in-progress": false });
  expect(workflow.jobs["impl-review"].if).toBeUndefined();
  expect(workflow.on.pull_request.types).toEqual(expect.arrayContaining(["edited", "labeled", "unlabeled"]));
  // A push's job must not stand in for the required one on the same commit.
  expect(workflow.jobs["impl-review"].name).toMatch(
    /event_name == 'push' && '[\w-]+' \|\| 'impl-review-gate'/,
  );
});

it("uses no action that is not pinned to a commit", () => {
  expect(steps.filter(({ uses }) => uses && !/@[0-9a-f]{40}$/.test(uses))).toEqual([]);
});

it("closes its check run when the job is cancelled", async () => {
  const pull = createRepository().openPull(change);
  const { reached, release } = github.faults.hold(/GET .*\/git\/trees\//);
  const { child, result } = startStep(pull.event("opened"), github.tokens.actions());
  await reached;
  child.kill("SIGINT");
  const { status } = await result;
  release();
  expect(status).toBe(2);
  expect(pull.checks).toMatchObject([{ status: "completed", conclusion: "cancelled" }]);
});

it.each([
  [
    "another event",
    () => runStep({ event: "schedule", payload: {} }),
    /a `schedule` event names nothing to review/,
  ],
  ["an empty token", (pull) => runStep(pull.event("opened"), ""), /the `token` input is empty/],
  ["a bad token", (pull) => runStep(pull.event("opened"), "expired"), /Bad credentials/],
  [
    "a rate limit",
    (pull) => {
      github.faults.add({ on: /compare/, reply: primaryRateLimit(3600) });
      return runStep(pull.event("opened"));
    },
    /rate limit is reached/,
  ],
])("fails the job on %s, with the cause", async (_, run, cause) => {
  expect(await run(createRepository().openPull(change))).toMatchObject({
    status: 2,
    commands: [expect.stringMatching(cause)],
    summary: expect.stringMatching(cause),
  });
});
