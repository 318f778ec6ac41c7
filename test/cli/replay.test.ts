import { cli, manifest, plainStruct, Project, refusal, typeWithGetter } from "../support/cli.js";

const faulty = (name) => typeWithGetter(name);
const mended = (name) => typeWithGetter(name, "&self");

/** A repository with one commit for each entry, named by its key. */
function history(commits) {
  const project = new Project({ "Cargo.toml": manifest, "src/lib.rs": "" });
  project.git("init", "--initial-branch=main");
  for (const [subject, files] of Object.entries({ Start: {}, ...commits })) {
    project.commit(files, subject);
  }
  return project;
}

const replay = (project, ...args) => cli(["replay", ...args], { cwd: project.path });
const replayed = async (project, ...args) =>
  JSON.parse((await replay(project, "--format=json", ...args)).stdout);
const hashOf = (project, subject) => project.git("rev-parse", `:/${subject}`).slice(0, 7);
const outcomes = ({ commits }) =>
  commits.flatMap(({ findings }) =>
    findings.map(({ item, outcome }) => [item, outcome.status, outcome.subject]),
  );

it("prints the commits that would have drawn a comment, what became of it, and a summary", async () => {
  const project = history({
    "Add a job": { "src/lib.rs": faulty("Job") },
    "Write a note": { "notes.txt": "" },
    "Borrow the job": { "src/lib.rs": mended("Job") },
    "Add a task": { "src/lib.rs": mended("Job") + faulty("Task") },
  }).write({ "src/lib.rs": faulty("Uncommitted") });
  const { status, stdout, stderr } = await replay(project, "--fail-on", "warning");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout.replaceAll(/(?<=^ {4}`\w+::tries`).*/gm, ""))
    .toBe(`${hashOf(project, "Add a task")} Add a task (gate failed)
  warning[consuming-receiver] Task::tries, src/lib.rs:25
    \`Task::tries\`

${hashOf(project, "Add a job")} Add a job (gate failed)
  warning[consuming-receiver] Job::tries, src/lib.rs:11
    \`Job::tries\`
    fixed by ${hashOf(project, "Borrow")} Borrow the job

5 commits reviewed, 2 commented on, 2 gates failed
4 changed Rust code or a manifest, with 5 changes to impl blocks.
3 commits changed the public API, and 0 broke it. Their checks would have listed: 2 added, 1 changed.
Warnings and errors: 2. By later commits: 1 fixed.

RULE                  ERRORS  WARNINGS     NOTES
consuming-receiver         0         2         0

To try next:
  impl-review api              says which version the changes since the last release need
  impl-review check --all      reviews all the code that there is now
`);
  expect(project.git("status", "--short")).toBe(" M src/lib.rs\n");
});

it("follows a finding into another file, and tells a fix from a removal and from silencing", async () => {
  const allowed = `// impl-review: allow(consuming-receiver) on purpose\n${faulty("Hidden")}`;
  const project = history({
    Add: { "src/lib.rs": ["Moved", "Gone", "Hidden", "Kept"].map(faulty).join("") },
    Move: {
      "src/lib.rs": `pub mod a;\n${faulty("Gone")}${faulty("Hidden")}`,
      "src/a.rs": faulty("Moved") + faulty("Kept"),
    },
    Drop: { "src/lib.rs": `pub mod a;\n${faulty("Hidden")}` },
    Allow: { "src/lib.rs": `pub mod a;\n${allowed}` },
    Mend: { "src/a.rs": mended("Moved") + faulty("Kept") },
    Idle: { "notes.txt": "" },
  });
  expect(outcomes(await replayed(project))).toEqual([
    ["Moved::tries", "fixed", "Mend"],
    ["Gone::tries", "removed", "Drop"],
    ["Hidden::tries", "silenced", "Allow"],
    ["Kept::tries", "open", undefined],
  ]);
});

it("calls no finding fixed that only code which cannot be read hides", async () => {
  const closed = "pub struct Job { id: u8 }\nimpl Job { pub fn id(&self) -> u8 { self.id } }\n";
  const project = history({
    Add: { "src/lib.rs": `pub mod other;\n${closed}`, "src/other.rs": "" },
    Lose: { "src/lib.rs": `pub mod other;\npub mod lost;\n${closed}` },
  });
  expect(outcomes(await replayed(project))).toEqual([["Job", "open", undefined]]);
});

it("calls no finding fixed that is still there with all code taken as new", async () => {
  const project = history({
    Typo: { "src/lib.rs": "pub mod a;\n", "src/a.rs": `${mended("Job")}fn f( {` },
  });
  project.commit({ "src/lib.rs": `pub mod a;\n${faulty("Job")}` }, "Add");
  project.commit({ "src/a.rs": mended("Job") }, "Mend the typo");
  expect(outcomes(await replayed(project)).filter(([, status]) => status !== "open")).toEqual([]);
});

it("takes the deletion of a shadowing method for its fix", async () => {
  const base = "pub struct Id(pub u8);\nimpl Default for Id { fn default() -> Self { Id(0) } }\n";
  const project = history({
    Add: { "src/lib.rs": `${base}impl Id { pub fn default() -> Self { Id(1) } }` },
    Delete: { "src/lib.rs": base },
  });
  expect(outcomes(await replayed(project))).toEqual([["Id::default", "fixed", "Delete"]]);
});

it("gives the same for a history that is long enough for threads", async () => {
  const idle = (from) =>
    Array.from({ length: 20 }, (_, index) => [
      `Idle ${from + index}`,
      { "src/bin/a.rs": `// ${from + index}` },
    ]);
  const project = history({
    Add: { "src/lib.rs": faulty("Job") + faulty("Task") },
    ...Object.fromEntries(idle(0)),
    Mend: { "src/lib.rs": mended("Job") + faulty("Task") },
    ...Object.fromEntries(idle(20)),
  });
  const result = await replayed(project);
  expect(result.summary).toMatchObject({ reviewed: 43, commented: 1 });
  expect(outcomes(result)).toEqual([
    ["Job::tries", "fixed", "Mend"],
    ["Task::tries", "open", undefined],
  ]);
});

it("tells namesakes apart", async () => {
  const modules = (a, b) => `pub mod a {\n${a("Job")}}\npub mod b {\n${b("Job")}}\n`;
  const project = history({
    Add: { "src/lib.rs": modules(faulty, faulty) },
    Mend: { "src/lib.rs": modules(mended, faulty) },
  });
  expect(outcomes(await replayed(project)).map(([, status]) => status)).toEqual(["fixed", "open"]);
});

it("takes a merge for one change, against its first parent", async () => {
  const project = history({});
  project.git("checkout", "-b", "topic");
  project.commit({ "src/lib.rs": faulty("Job") }, "On the branch").git("checkout", "main");
  project.git("merge", "--no-ff", "--message=Merge the branch", "topic");
  expect((await replayed(project)).commits).toMatchObject([
    { subject: "Merge the branch", commented: true },
    { subject: "Start", commented: false },
  ]);
});

describe("its options", () => {
  const project = () =>
    history({
      First: { "src/bin/a.rs": faulty("First") },
      Second: { "src/lib.rs": faulty("Second") },
    }).write({ "deny.yml": "rules: { consuming_receiver: deny }" });

  it.each([
    [["--last", "1"], { reviewed: 1, commented: 1 }],
    [["--head", "HEAD^"], { reviewed: 2, commented: 1 }],
    [["src/bin"], { reviewed: 3, commented: 1 }],
    [["--config", "deny.yml"], { gatesFailed: 2, rules: { "consuming-receiver": { error: 2, warning: 0 } } }],
  ])("include %j", async (args, summary) => {
    expect((await replayed(project(), ...args)).summary).toMatchObject(summary);
  });
});

it("counts a note, and shows it only under --notes or --strict", async () => {
  const project = history({ Add: { "src/lib.rs": plainStruct } });
  expect((await replay(project)).stdout).toMatch(
    /^2 commits reviewed, 0 commented on.*^missing-new +0 +0 +1$/ms,
  );
  expect((await replay(project)).stdout).toContain("replay --notes   lists the 1 note,");
  expect((await replay(project, "--notes")).stdout).toMatch(/note\[missing-new\] Point.*0 commented on/s);
  await replay(project, "--strict", "--output", "replay.txt");
  expect(project.read("replay.txt")).toMatch(/warning\[missing-new\] Point.*1 commented on/s);
});

it("says that a shallow clone ends the history, and does not take its last commit for all new", async () => {
  const clone = history({ Add: { "src/lib.rs": faulty("Job") }, Idle: { "notes.txt": "" } }).clone(
    "--depth=2",
  );
  expect((await replay(clone)).stdout).toMatch(
    /^This is a shallow clone.*\n1 commit reviewed, 0 commented on/,
  );
  expect((await replay(clone, "--last", "1")).stdout).not.toContain("shallow");
});

it("reads a bare repository, with the configuration of its newest commit", async () => {
  const files = { "src/lib.rs": faulty("Job"), ".github/impl-review.yml": "fail-on: warning" };
  expect((await replayed(history({ Add: files }).clone("--bare"))).summary).toMatchObject({ gatesFailed: 1 });
});

it("passes on no control character of a subject", async () => {
  const { stdout } = await replay(history({ "Add \u001B[2J": { "src/lib.rs": faulty("Job") } }));
  expect(stdout).toContain("Add \uFFFD[2J");
});

it("needs a repository with a commit", async () => {
  const project = new Project();
  expect(await replay(project)).toEqual(refusal(/not in a git repository/));
  project.git("init");
  expect(await replay(project)).toEqual(refusal(/no commits yet/));
});
