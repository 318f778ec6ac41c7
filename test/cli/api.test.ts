import { cli, Project, refusal } from "../support/cli.js";

const SIZE = "pub fn size(&self) -> usize { self.0.len() }";
const NAME = "pub fn name(&self) -> &str { &self.0 }";

const library = (name, version, ...methods) => ({
  [`${name}/Cargo.toml`]: `[package]\nname = "${name}"\nversion = "${version}"\nedition = "2021"\n`,
  [`${name}/src/lib.rs`]: `pub struct Job(pub String);\nimpl Job {\n${methods.map((method) => `    ${method}\n`).join("")}}\n`,
});

/** `jobs` has broken its release and has too low a version, `queue` is as released, and `young` has no release. */
function workspace() {
  const project = new Project({ "Cargo.toml": '[workspace]\nmembers = ["*"]\n' });
  project.git("init", "--initial-branch=main");
  project.commit({ ...library("jobs", "1.2.0", SIZE), ...library("queue", "0.4.1", SIZE) });
  project.git("tag", "--annotate", "--message=Release", "jobs-v1.2.0");
  project.commit(library("queue", "0.5.0", NAME)).git("tag", "queue@0.5.0");
  return project.commit({ ...library("jobs", "1.3.0", NAME), ...library("young", "0.5.0") });
}

const shared = workspace();
const api = (project, ...args) => cli(["api", ...args], { cwd: project.path });
const crates = async (project, ...args) =>
  JSON.parse((await api(project, "--format=json", ...args)).stdout).crates;

it("compares each library with its own last release, and fails on a version that is too low", async () => {
  const { status, stdout, stderr } = await api(shared);
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  expect(stdout.replace(/(?<=breaking: ).*`Job::size`.*/, "MESSAGE")).toBe(`API of jobs since jobs-v1.2.0
  breaking: MESSAGE
    --> jobs/src/lib.rs:3 at jobs-v1.2.0
    - pub fn size(&self) -> usize
  added: Job::name: pub fn name(&self) -> &str (jobs/src/lib.rs:3)

jobs: 1 breaking, 1 added since jobs-v1.2.0; needs 2.0.0, has 1.3.0
queue: no change to the API since queue@0.5.0
young: no earlier release to compare with
failed: raise jobs to 2.0.0
`);
});

it("takes the work tree, and writes release notes", async () => {
  const project = shared.clone().write(library("jobs", "2.0.0", NAME));
  const { status, stdout } = await api(project, "jobs/src", "--format=markdown");
  expect(status).toBe(0);
  expect(stdout.trimEnd().split("\n\n")).toEqual([
    "## `jobs` 2.0.0",
    "1 breaking, 1 added since `jobs-v1.2.0`; needs 2.0.0, has 2.0.0.",
    "### Breaking changes",
    expect.stringMatching(/^- .*`Job::size`.*\n {2}```diff\n {2}- pub fn size\(&self\) -> usize\n {2}```$/),
    "### Added",
    "- `Job::name`: `pub fn name(&self) -> &str`",
  ]);
});

it("takes two revisions and the names of libraries, also in a bare clone", async () => {
  const args = ["--base", "jobs-v1.2.0", "--head", "queue@0.5.0", "-p", "queue", "-p", "jobs"];
  expect(await crates(shared.clone("--bare"), ...args)).toMatchObject([
    { name: "jobs", tooLow: false, api: [] },
    {
      ...{ name: "queue", path: "queue", version: "0.5.0", needs: "0.5.0", tooLow: false },
      base: { revision: "jobs-v1.2.0", version: "0.4.1", commit: shared.git("rev-parse", "HEAD~2").trim() },
      api: [
        { impact: "breaking", item: "Job::size", path: "queue/src/lib.rs", line: 3, side: "base" },
        { impact: "compatible", item: "Job::name", action: "added", side: "head" },
      ],
    },
  ]);
});

it("judges a release that is already tagged by the one before, and edits by that release", async () => {
  const project = shared.clone();
  project.git("tag", "jobs-v1.3.0");
  expect(await crates(project, "jobs")).toMatchObject([{ base: { version: "1.2.0" }, tooLow: true }]);
  project.write(library("jobs", "1.3.0", NAME, SIZE));
  expect(await crates(project, "jobs")).toMatchObject([{ base: { version: "1.3.0" }, needs: "1.4.0" }]);
});

it("passes a first release", async () => {
  const stdout = expect.stringContaining("jobs: no earlier release");
  expect(await api(shared, "--head", "jobs-v1.2.0")).toMatchObject({ status: 0, stdout });
});

it.each([
  [
    "no tags",
    () => shared.clone("--no-tags"),
    [],
    /has no tags.*`jobs`, `queue`, `young`.*git fetch --tags.*--base/s,
  ],
  ["no tag of the library", () => shared, ["-p", "young"], /no tag is a release of `young`.*`young-v0.5.0`/s],
  ["a shallow clone", () => shared.clone("--depth=2"), [], /shallow clone.*`jobs`, `young`.*fetch-depth: 0/s],
  ["no git", () => new Project(library("jobs", "1.0.0")), [], /not in a git repository.*help:/s],
  ["an unknown library", () => shared, ["-p", "job"], /-p `job` is not a library.*did you mean `jobs`/s],
  [
    "a broken manifest",
    () => shared.clone().write({ "jobs/Cargo.toml": "[package]\n[[" }),
    ["jobs"],
    /`jobs\/Cargo.toml` gives no valid name and version/,
  ],
  ["no library", () => shared.clone().write({ "docs/a.md": "" }), ["docs"], /`docs` holds no library/],
])("says what is missing with %s", async (_, project, args, cause) => {
  expect(await api(project(), ...args)).toEqual(refusal(cause));
});

it("has `check` list the same, and pass", async () => {
  const { status, stdout } = await shared.check(["--base", "HEAD^", "jobs"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^API of jobs: 1 breaking, 1 added\n {2}breaking: .*`Job::size`.*\n.*:3 at the base\n/m,
  );
  expect(stdout).toMatch(/Public API: 1 breaking, 1 added\.\n.*\npassed: 1 warning\n$/);

  const report = await shared.report("--base", "HEAD^", "jobs");
  expect(report).toMatchObject({ version: 1, apiNotChecked: [] });
  expect(report.api[0]).toMatchObject({
    impact: "breaking",
    crate: "jobs",
    item: "Job::size",
    path: "src/lib.rs",
  });
  expect(Object.keys(report.changes[0])).toEqual(["kind", "item", "path", "subject", "after"]);
});

it("has `check` list the other changes to impl blocks without test code, and not what a merge brings", async () => {
  const project = shared.clone();
  project.git("checkout", "-b", "old", "HEAD^");
  project.git("merge", "--no-ff", "--no-commit", "main");
  const extra = "impl Job { fn own() {} }\n#[cfg(test)]\nimpl Job { fn sample() {} }\n";
  project.write({ "jobs/src/lib.rs": project.read("jobs/src/lib.rs") + extra });
  expect((await project.check(["--base", "HEAD"])).stdout).toMatch(
    /^Changes to impl blocks that are not API: 1\n {2}method added: Job::own: fn own\(\) \(jobs\/src\/lib.rs\)\n\nReviewed .*\npassed/,
  );
});

it("has `replay` count the commits that changed and broke the API, and list the breaks", async () => {
  const project = shared.clone().commit(library("jobs", "1.3.0", NAME, SIZE), "Only add");
  const replay = async (...args) => (await cli(["replay", ...args], { cwd: project.path })).stdout;
  const text = await replay();
  expect(text.match(/(?<=breaking: .*`Job::size`.*\n {4}--> )\w+/g)).toEqual(["jobs", "queue"]);
  expect(text).toContain("3 commits changed the public API, and 2 broke it.");
  expect(text).not.toMatch(/^\w+ Only add/m);

  const { commits, summary } = JSON.parse(await replay("--format=json"));
  expect(summary).toMatchObject({ reviewed: 4, apiChanged: 3, apiBroken: 2 });
  expect(commits[0].api).toMatchObject([{ impact: "compatible", item: "Job::size" }]);
});
