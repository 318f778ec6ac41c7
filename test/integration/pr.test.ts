import { serverError, StandIn } from "../../tools/stand-in/index.js";
import { cli, manifest, plainStruct, Project, refusal, typeWithGetter } from "../support/cli.js";

let github;
beforeEach(async () => (github = await StandIn.start()));
afterEach(() => github.stop());

const openPull = (files = {}, options = {}) =>
  github
    .createRepository("acme/jobs", { "Cargo.toml": manifest, "src/lib.rs": "", ...files }, options)
    .openPull({ "src/lib.rs": typeWithGetter("Job") });
const pr = (args, token?) =>
  cli(["pr", ...args], { env: { GITHUB_API_URL: github.apiUrl, GITHUB_TOKEN: token } });
const writes = () => github.requests.filter(({ method, path }) => method !== "GET" && path !== "/graphql");

describe("without --post", () => {
  it("prints the review of a public pull request with no token, and writes nothing", async () => {
    const run = await pr([`${openPull().url}/files#diff`]);
    expect(run).toMatchObject({ status: 0, stderr: "" });
    expect(run.stdout).toMatch(/^warning\[consuming-receiver\].*--> src\/lib\.rs:11:18/s);
    expect(writes()).toEqual([]);
  });

  it("reads a private one with the token, and gates by its base's configuration", async () => {
    const pull = openPull({ ".github/impl-review.yml": "fail-on: warning" }, { private: true });
    const { status, stdout } = await pr([pull.url, "--format", "json"], `${github.tokens.user("ana")}\n`);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({ conclusion: "failure", findings: [{ item: "Job::tries" }] });
  });

  it("takes GH_TOKEN, unless GITHUB_TOKEN is set", async () => {
    const { url } = openPull({}, { private: true });
    const withTokens = (env) => cli(["pr", url], { env: { GITHUB_API_URL: github.apiUrl, ...env } });
    const token = github.tokens.user("ana");
    expect(await withTokens({ GH_TOKEN: token })).toMatchObject({ status: 0, stderr: "" });
    expect(await withTokens({ GH_TOKEN: "expired", GITHUB_TOKEN: token })).toMatchObject({ status: 0 });
    expect(await withTokens({ GH_TOKEN: "expired" })).toEqual(refusal(/that GH_TOKEN is valid/));
  });

  it("says what is wrong with the token", async () => {
    const { url } = openPull({}, { private: true });
    expect(await pr([url])).toEqual(refusal(/needs a token: set GITHUB_TOKEN/));
    expect(await pr([url], "expired")).toEqual(refusal(/that GITHUB_TOKEN is valid/));
    expect(await pr([url], "two\nlines")).toEqual(refusal(/^error: GITHUB_TOKEN holds a space/));
  });
});

it("takes --strict and --output, with and without --post", async () => {
  const pull = github
    .createRepository("acme/jobs", { "Cargo.toml": manifest, "src/lib.rs": "" })
    .openPull({ "src/lib.rs": plainStruct });
  const output = new Project();
  expect((await pr([pull.url])).stdout).toContain("passed: 1 note");
  await pr([pull.url, "--strict", "--output", output.file("report.txt")]);
  expect(output.read("report.txt")).toContain("passed: 1 warning");
  await pr([pull.url, "--strict", "--post"], github.tokens.user("ana"));
  expect(pull.comments).toHaveLength(1);
});

describe("--post", () => {
  it("posts once as a person, whose token cannot create check runs", async () => {
    const pull = openPull();
    const token = github.tokens.user("ana");
    expect(await pr([pull.url, "--post"], token)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("Posted 1 new comment;"),
    });
    expect((await pr([pull.url, "--post"], token)).stderr).toContain("Posted 0 new comments");
    expect(pull.comments).toMatchObject([{ user: { login: "ana" }, original_line: 11 }]);
    expect(pull.checks).toEqual([]);
  });

  it("knows its comments again under an App's token", async () => {
    const pull = openPull();
    const reply = { body: { data: { viewer: { login: github.app.slug } } } };
    github.faults.add({ on: ({ body }) => /viewer \{/.test(body.query), reply, times: 2 });
    await pr([pull.url, "--post"], github.tokens.installation(1));
    await pr([pull.url, "--post"], github.tokens.installation(1));
    expect(pull.comments).toMatchObject([{ user: { login: github.app.login } }]);
    expect(pull.checks).toMatchObject([{ conclusion: "success" }, { conclusion: "success" }]);
  });

  it("fails if the token may not post", async () => {
    const pull = openPull();
    const run = await pr([pull.url, "--post"], github.tokens.user("ana", { readOnly: true }));
    expect(run).toMatchObject({ status: 2, stdout: expect.stringContaining("Job::tries") });
    expect(run.stderr).toMatch(/error: .*not posted/);
  });

  it("needs a valid token and an open pull request", async () => {
    const pull = openPull();
    expect(await pr([pull.url, "--post"])).toEqual(refusal(/--post needs a token/));
    expect(await pr([pull.url, "--post"], "expired")).toEqual(refusal(/Bad credentials/));
    pull.state = "closed";
    expect(await pr([pull.url, "--post"], github.tokens.user("ana"))).toEqual(refusal(/is closed/));
    expect(writes()).toEqual([]);
  });

  it("does not guess who it is when GitHub fails", async () => {
    github.faults.add({ on: /GET \/user/, reply: serverError(), times: 10 });
    expect(await pr([openPull().url, "--post"], github.tokens.user("ana"))).toEqual(refusal(/whose token/));
    expect(writes()).toEqual([]);
  });
});

describe("a server that only the URL names", () => {
  it("is read without the token, and never posted to", async () => {
    const { url } = openPull();
    const env = { GITHUB_TOKEN: github.tokens.user("ana") };
    expect((await cli(["pr", url], { env })).stdout).toContain("Job::tries");
    expect(await cli(["pr", url, "--post"], { env })).toEqual(refusal(`set GITHUB_API_URL=${github.apiUrl}`));
    expect(new Set(github.requests.map(({ login }) => login))).toEqual(new Set([""]));
  });

  it("is not asked at all when another is configured", async () => {
    openPull();
    const other = await StandIn.start();
    const run = await pr([`${other.url}/acme/jobs/pull/1`], github.tokens.user("ana")).finally(() =>
      other.stop(),
    );
    expect(run).toMatchObject({ status: 0, stderr: expect.stringContaining("as GITHUB_API_URL says") });
    expect(other.requests).toEqual([]);
  });
});

it("heeds a waiver in the App's thread, and lists its finding as silenced", async () => {
  const pull = openPull();
  pull.repository.commit("main", { ".github/impl-review.yml": "fail-on: warning" });
  pull.repository.roles.set("ana", "write");
  const token = github.tokens.user("ana");
  await pr([pull.url, "--post"], github.tokens.installation(1));
  pull.comments[0].user = { login: github.app.login };
  expect((await pr([pull.url], token)).status).toBe(1);

  pull.reply(pull.comments[0], "/impl-review allow it ends the job", "ana");
  const { status, stdout } = await pr([pull.url, "--format", "json"], token);
  expect([status, JSON.parse(stdout).findings]).toEqual([0, []]);
  expect(JSON.parse(stdout).silenced).toMatchObject([
    { item: "Job::tries", by: expect.stringContaining("`ana`") },
  ]);
});
