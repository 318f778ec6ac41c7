// The command in a shell's world: full disks, closed pipes, signals, and what reads its output.
import { chmodSync, readdirSync } from "node:fs";
import { bin, Project, start, typeWithGetter } from "../support/cli.js";

const job = typeWithGetter("Job");
const inShell = (project, script) =>
  start("bash", ["-c", `cli() { "$NODE" "$BIN" "$@"; }; ${script}`], {
    cwd: project.path,
    env: { NODE: process.execPath, BIN: bin },
  }).finished;

it.each(["check --all --format sarif", "explain missing-new"])(
  "`%s` fails if its output is cut short",
  async (command) => {
    // A limit on the size of files stands in for a disk that fills up.
    const run = await inShell(
      new Project({ "lib.rs": job }),
      `trap '' XFSZ; ulimit -f 1; cli ${command} >out`,
    );
    expect(run).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^error: could not write to standard output: EFBIG/),
    });
  },
);

it("adds to a file that the shell has opened for that", async () => {
  const project = new Project({ "lib.rs": job, out: "before\n" });
  await inShell(project, "cli check --all --format short >>out");
  expect(project.read("out")).toMatch(/^before\nlib\.rs:11:18: warning.*\n$/);
});

it("keeps its exit code when standard error is closed too", async () => {
  const run = await inShell(
    new Project({ "lib.rs": job }),
    "cli check --all --diff 2>&1 | true; exit $PIPESTATUS",
  );
  expect(run.status).toBe(0);
});

it.each(["SIGINT", "SIGTERM", "SIGHUP"])("finishes writing its fixes before %s ends it", async (signal) => {
  const preload = `const fs = require("node:fs");
    const { writeFileSync } = fs;
    fs.writeFileSync = (...args) => { writeFileSync(...args); process.kill(process.pid, "${signal}"); };
    require("node:module").syncBuiltinESMExports();`;
  const project = new Project({ "src/lib.rs": `pub mod a;\n${job}`, "src/a.rs": job, "signal.cjs": preload });
  const args = ["--require", "./signal.cjs", bin, "check", "--all", "--fix"];
  const { child, finished } = start(process.execPath, args, { cwd: project.path });
  await finished;
  expect(child.signalCode).toBe(signal);
  expect(readdirSync(project.file("src"))).toEqual(["a.rs", "lib.rs"]);
  expect(project.read("src/a.rs")).toBe(typeWithGetter("Job", "&self"));
});

it.each([
  ["::warning::p.rs", "./::warning::p.rs"],
  [" ::warning::p.rs", "./ ::warning::p.rs"],
  ["a##[warning]p.rs", "a#\uFFFD[warning]p.rs"],
])("does not let a file named %j give a command to a runner", async (name, shown) => {
  const { stdout } = await new Project({ [name]: job }).check(["--all", "--format", "short"]);
  expect(stdout.split(":11:18: ")[0]).toBe(shown);
});

it("does not take git from the repository, where Windows would look first", async () => {
  const project = Project.onBranch({ "src/lib.rs": "" });
  project.write({ "src/lib.rs": job, git: "#!/bin/sh\nexit 1\n" });
  chmodSync(project.file("git"), 0o755);
  const run = await project.check([], { PATH: `.:${process.env.PATH}` });
  expect(run).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("Job::tries") });
});

it("sees no change in the line ends that git converts on Windows", async () => {
  const old = `${typeWithGetter("Old")}impl Old {\n    pub const HELP: &str = "two\nlines";\n}\n`;
  const clone = Project.onBranch({ "src/lib.rs": old }).clone("--config=core.autocrlf=true");
  clone.write({ "src/lib.rs": clone.read("src/lib.rs") + job.replaceAll("\n", "\r\n") });
  const { findings, changes } = await clone.report();
  expect(findings.map(({ item }) => item)).toEqual(["Job::tries"]);
  expect(changes.map(({ item }) => item)).toEqual(["Job::new", "Job::tries"]);
});
