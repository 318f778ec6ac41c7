// The shipped hook, run by the real `pre-commit` from real git hooks.
import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { delimiter } from "node:path";
import { parse, stringify } from "yaml";
import { bin, Project, start, typeWithGetter } from "../support/cli.js";

const tools = new Project();
symlinkSync(bin, tools.file("impl-review"));

/** .ci/try-installs names a repository to install a hook from, and its id. Otherwise it runs the built CLI. */
const hookRepository = process.env.HOOK_UNDER_TEST;
const shipped = parse(readFileSync(".pre-commit-hooks.yaml", "utf8")).find(({ id }) => id === "impl-review");
const env = {
  PRE_COMMIT_HOME: tools.file("cache"),
  ...(hookRepository ? process.env : { PATH: tools.path + delimiter + process.env.PATH }),
};

function configuration(overrides) {
  if (!hookRepository) {
    return { repo: "local", hooks: [{ ...shipped, language: "system", ...overrides }] };
  }
  const rev = execFileSync("git", ["rev-parse", "HEAD"], { cwd: hookRepository, encoding: "utf8" }).trim();
  const hook = { id: process.env.HOOK_ID ?? shipped.id, ...overrides };
  return { repo: hookRepository, rev, hooks: [hook] };
}

const old = typeWithGetter("Old");
const added = typeWithGetter("Added");
const remark = "// A remark.\n";

function withHook(overrides = {}) {
  return Project.onBranch({
    "src/lib.rs": old,
    ".pre-commit-config.yaml": stringify({
      default_language_version: { node: "system" },
      repos: [configuration(overrides)],
    }),
  });
}

async function run(project, command, ...args) {
  const { status, stdout, stderr } = await start(command, args, { cwd: project.path, env }).finished;
  return { status, output: stdout + stderr };
}

async function install(project, hookType = "pre-commit") {
  expect(await run(project, "pre-commit", "install", "--hook-type", hookType)).toMatchObject({ status: 0 });
}

const commit = (project, ...args) => run(project, "git", "commit", "--message=Try", ...args);
const passed = { status: 0, output: expect.stringMatching(/impl-review\.+Passed/) };
const stoppedFor = (item) => ({
  status: 1,
  output: expect.stringMatching(new RegExp(`\`${item}\`.*^failed: 1 warning$`, "ms")),
});

/** `main` gains a warning, and `change` a harmless edit of the same file. */
function diverged() {
  const project = withHook().commit({ "src/lib.rs": remark + old });
  project.git("checkout", "main");
  project.commit({ "src/lib.rs": old + typeWithGetter("Theirs") }).git("checkout", "change");
  return project;
}

it("stops a commit for what it adds, and not for old, unstaged or untracked code", async () => {
  const project = withHook();
  await install(project);
  project.write({ "src/lib.rs": remark + old }).git("add", ".");
  project.write({ "src/lib.rs": remark + old + added, "src/bin/scratch.rs": typeWithGetter("Scratch") });
  expect(await commit(project)).toEqual(passed);
  expect(await commit(project, "--all")).toEqual(stoppedFor("Added::tries"));
}, 300_000);

it("lets a merge bring in a finding", async () => {
  const project = diverged();
  await install(project, "pre-merge-commit");
  expect(await run(project, "git", "merge", "--no-edit", "main")).toEqual(passed);
});

it("stops a merge only for what neither parent has", async () => {
  const project = diverged();
  project.git("merge", "--no-commit", "main");
  await install(project);
  const merged = project.read("src/lib.rs");
  project.write({ "src/lib.rs": merged + added }).git("add", ".");
  expect(await run(project, "pre-commit", "run", "--all-files")).toEqual(stoppedFor("Added::tries"));
  project.write({ "src/lib.rs": merged }).git("add", ".");
  expect(await run(project, "pre-commit", "run", "--all-files")).toEqual(passed);
});

it("reviews all code for --all-files where nothing is staged, as in CI", async () => {
  expect(await run(withHook(), "pre-commit", "run", "--all-files")).toEqual(stoppedFor("Old::tries"));
});

it("lets a merge pass that keeps its own side's code, and so stages nothing", async () => {
  const project = diverged();
  project.git("merge", "--no-commit", "--strategy=ours", "main");
  expect(await run(project, "pre-commit", "run", "--all-files")).toEqual(passed);
});

it("reviews the range of --from-ref and --to-ref", async () => {
  const project = withHook().commit({ "src/lib.rs": old + added });
  project.commit({ "src/lib.rs": remark + old + added });
  const range = (from) => run(project, "pre-commit", "run", "--from-ref", from, "--to-ref", "HEAD");
  expect(await range("main")).toEqual(stoppedFor("Added::tries"));
  expect(await range("HEAD^")).toEqual(passed);
});

it("does not stop a push for what the branch took from the default branch", async () => {
  const origin = diverged();
  origin.git("checkout", "main");
  const clone = origin.clone("--branch=change");
  clone.git("merge", "--no-edit", "origin/main");
  await install(clone, "pre-push");
  expect(await run(clone, "git", "push", "--dry-run")).toEqual(passed);
  clone.commit({ "src/bin/added.rs": added });
  expect(await run(clone, "git", "push", "--dry-run")).toEqual(stoppedFor("Added::tries"));
});

it("works in a linked worktree, and with `args` that name the base", async () => {
  const project = withHook({ args: ["--base", "HEAD", "--fail-on", "warning", "src"] });
  const linked = new Project();
  project.git("worktree", "add", linked.path);
  await install(project);
  expect(await commit(linked.write({ "src/lib.rs": old + added }), "--all")).toEqual(
    stoppedFor("Added::tries"),
  );
});
