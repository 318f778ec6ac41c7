import { cli, manifest, Project } from "../support/cli.js";

const BOTH = { "src/lib.rs": "pub fn start() {}\npub fn stop() {}\n" };
const DROP = { "src/lib.rs": "pub fn start() {}\n" };
const at = (version) => ({ "Cargo.toml": manifest.replace("0.1.0", version) });

function released(files = BOTH) {
  const project = Project.onBranch({ ...files, ...at("1.2.0") });
  project.git("tag", "--annotate", "--message=Release", "jobs-v1.2.0");
  return project;
}

it("shows a break that is news on its deleted line", async () => {
  const { status, stdout } = await released().commit(DROP).check();
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^warning\[breaking-change\]: .*`2\.0\.0`\n --> src\/lib\.rs:2:1 at the base\n.*\n2 \| pub fn stop/,
  );
});

it("reads the messages of the branch and the changelog of the work tree, and says which announces the break", async () => {
  const byCommit = released().commit(DROP, "fix!: never stop").commit({ "notes.txt": "" });
  expect((await byCommit.check()).stdout).toContain("No comment, as a commit's message announces it.");
  const byLog = released().write({ ...DROP, "CHANGELOG.md": "## Breaking\n\n- No `stop`.\n" });
  expect(await byLog.report()).toMatchObject({
    findings: [],
    api: [{ notNews: "`CHANGELOG.md` announces it" }],
  });
});

it("does not block a commit whose message is not written yet", async () => {
  const project = released({ ...BOTH, ".github/impl-review.yml": "rules: { breaking-change: error }" });
  project.write(DROP).git("add", "--all");
  expect((await project.check(["--pre-commit"])).status).toBe(0);
  expect((await project.check()).status).toBe(1);
});

it("replays each commit with its own message, and with the tags that there were then", async () => {
  const project = released()
    .commit(at("1.3.0"), "Start on 1.3")
    .commit(DROP, "Tidy")
    .commit(BOTH, "Bring it back")
    .commit({ "src/lib.rs": "pub fn stop() {}\n" }, "feat!: never start");
  project.git("tag", "jobs-v1.3.0");
  const { commits } = JSON.parse((await cli(["replay", "--format=json"], { cwd: project.path })).stdout);
  expect(commits.filter(({ commented }) => commented)).toMatchObject([
    { subject: "Tidy", findings: [{ item: "stop", outcome: { status: "fixed", subject: "Bring it back" } }] },
  ]);
});

it("names a configuration that is not read", async () => {
  const { stderr } = await Project.onBranch({ ...BOTH, ".impl-review.yml": "strict: true" }).check(["--all"]);
  expect(stderr).toMatch(/`\.impl-review\.yml`.* belongs in `\.github\/impl-review\.yml`/);
});
