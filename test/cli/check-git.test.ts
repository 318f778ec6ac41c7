import { renameSync, rmSync, symlinkSync } from "node:fs";
import { relative } from "node:path";
import { cli, manifest, Project, refusal, typeWithGetter } from "../support/cli.js";

const old = typeWithGetter("Old");
const added = typeWithGetter("Added");
const withChange = () => Project.onBranch({ "src/lib.rs": old }).commit({ "src/lib.rs": old + added });
const onlyAdded = ["src/lib.rs Added::tries"];

describe("the work tree", () => {
  it("is reviewed with its committed, staged, edited and untracked files", async () => {
    const modules = "pub mod committed;\npub mod edited;\npub mod staged;\npub mod übrig;\n";
    const project = Project.onBranch({ "src/lib.rs": old, "src/edited.rs": "" });
    project.commit({ "src/committed.rs": added }).write({ "src/staged.rs": added }).git("add", ".");
    project.write({
      "src/lib.rs": modules.replace("pub mod ü", '#[path = "not tracked é.rs"]\n$&') + old,
      "src/edited.rs": added,
      "src/not tracked é.rs": added,
    });
    expect(await project.found()).toEqual(
      ["committed", "edited", "not tracked é", "staged"].map((name) => `src/${name}.rs Added::tries`),
    );
  });

  it("leaves out deleted and ignored files, build output and links", async () => {
    const project = Project.onBranch({ "src/lib.rs": old, ".gitignore": "ignored\n" });
    project.commit({ "src/bin/deleted.rs": added });
    rmSync(project.file("src/bin/deleted.rs"));
    project.write({ "ignored/lib.rs": added, "target/debug/build/out.rs": added });
    symlinkSync("../../ignored/lib.rs", project.file("src/bin/link.rs"));
    expect(await project.report()).toMatchObject({ findings: [], changes: [], skipped: [] });
  });

  it("sees edits that git was told to overlook", async () => {
    const project = Project.onBranch({ "src/lib.rs": old });
    project.git("update-index", "--assume-unchanged", "src/lib.rs");
    expect(await project.write({ "src/lib.rs": old + added }).found()).toEqual(onlyAdded);
  });

  it("takes from git the context that a sparse checkout lacks", async () => {
    const root = "mod copy;\n";
    const project = Project.onBranch({ "src/lib.rs": root, "src/copy/mod.rs": "" });
    project.commit({
      "src/lib.rs": root + old + added,
      "src/copy/mod.rs":
        "impl Copy for crate::Old {}\nimpl Clone for crate::Old { fn clone(&self) -> Self { *self } }",
    });
    project.git("sparse-checkout", "set", "--no-cone", "/*", "!/src/copy");
    expect(await project.found()).toEqual(onlyAdded);
  });

  it("is all new before the first commit", async () => {
    const project = new Project({ "Cargo.toml": manifest, "src/lib.rs": added });
    project.git("init");
    expect(await project.found()).toEqual(onlyAdded);
    expect(await project.found("--base", "HEAD")).toEqual(onlyAdded);
  });
});

describe("the base", () => {
  it("is the merge base, not the tip of the branch", async () => {
    const project = withChange();
    project.git("checkout", "main");
    project.commit({ "src/lib.rs": typeWithGetter("Old", "&self") }).git("checkout", "change");
    expect(await project.found("--base", "main")).toEqual(onlyAdded);
  });

  it("includes what an unfinished merge brings", async () => {
    const project = withChange();
    project.git("checkout", "main");
    project.commit({ "src/bin/theirs.rs": added }).git("checkout", "change");
    project.git("merge", "--no-commit", "main");
    expect(await project.found()).toEqual(onlyAdded);
  });

  it("is the remote's default branch, whatever its name", async () => {
    const origin = withChange();
    origin.git("branch", "--move", "main", "release");
    origin.git("checkout", "release");
    const { stdout } = await origin.clone("--branch=change").check();
    expect(stdout).toContain("since the merge base with origin/release");
    expect(stdout).toContain("passed: 1 warning");
  });

  it("is `master` where there is no remote and no `main`", async () => {
    const project = withChange();
    project.git("branch", "--move", "main", "master");
    expect(await project.found()).toEqual(onlyAdded);
  });

  it("is the nearer one in a fork, whichever remote is behind", async () => {
    const upstream = Project.onBranch({ "src/lib.rs": "" });
    upstream.git("checkout", "main");
    const fork = upstream.clone();
    upstream.commit({ "src/lib.rs": old });
    fork.git("remote", "add", "--fetch", "upstream", upstream.path);
    fork.git("checkout", "-b", "topic", "upstream/main");
    fork.commit({ "src/lib.rs": old + added });
    expect(await fork.found()).toEqual(onlyAdded);
    expect((await fork.check()).stdout).toContain("since the merge base with upstream/main");

    fork.git("update-ref", "refs/remotes/origin/main", "topic");
    expect(await fork.report()).toMatchObject({ findings: [], base: { revision: "origin/main" } });
  });

  it("can be HEAD", async () => {
    expect(await withChange().found("--base", "HEAD")).toEqual([]);
  });
});

it("reviews --head and not the work tree", async () => {
  const project = withChange();
  project.git("checkout", "main");
  project.write({ "src/lib.rs": typeWithGetter("Local") });
  expect(await project.found("--head", "change")).toEqual(onlyAdded);
  expect(await project.found("--head", "main", "--all")).toEqual(["src/lib.rs Old::tries"]);
});

it("reports on a subfolder alone, with paths from there and the repository's configuration", async () => {
  const project = Project.onBranch({
    "src/lib.rs": "pub mod a;\npub mod ab;\n",
    "src/a/mod.rs": "",
    "src/ab.rs": "",
    ".github/impl-review.yml": "fail-on: warning",
  }).write({ "src/a/mod.rs": added, "src/ab.rs": added });
  const report = await project.report("src/a");
  expect(report).toMatchObject({ conclusion: "failure", findings: [{ path: "mod.rs" }] });
  expect(new Set(report.changes.map(({ path }) => path))).toEqual(new Set(["mod.rs"]));
  expect(await project.found("src/ab.rs")).toEqual(["ab.rs Added::tries"]);
});

it("reviews the index with --staged", async () => {
  const project = Project.onBranch({ "src/lib.rs": old });
  project.write({ "src/lib.rs": old + added }).git("add", ".");
  project.write({ "src/lib.rs": typeWithGetter("Unstaged"), "src/bin/untracked.rs": added });
  expect(await project.found("--staged")).toEqual(onlyAdded);
  expect(await project.found("--staged", "--all")).toEqual(["src/lib.rs Old::tries", ...onlyAdded]);
  expect((await project.check(["--staged", "src/bin/untracked.rs"])).stderr).toMatch(/is not in the index/);
});

describe("with GIT_DIR set", () => {
  it.each([
    [".", "rust"],
    ["rust", "."],
    ["rust/src", "lib.rs"],
  ])("finds the top of a linked worktree from %j", async (folder, target) => {
    const main = Project.onBranch({
      ...{ "rust/Cargo.toml": manifest, "rust/src/lib.rs": old },
      ".github/impl-review.yml": "fail-on: warning",
    });
    const linked = new Project();
    main.git("worktree", "add", linked.path);
    linked.write({ "rust/src/lib.rs": old + added });
    const env = { GIT_DIR: linked.git("rev-parse", "--absolute-git-dir").trim() };
    const { stdout } = await cli(["check", target], { cwd: linked.file(folder), env });
    expect(stdout).toMatch(/Added::tries.*^failed: 1 warning$/ms);
  });

  it("takes the current folder for the work tree of a repository that lies elsewhere", async () => {
    const [project, elsewhere] = [withChange(), new Project()];
    renameSync(project.file(".git"), elsewhere.file("repository"));
    const run = await project.check(["src"], {
      GIT_DIR: relative(project.path, elsewhere.file("repository")),
    });
    expect(run.stdout).toMatch(/--> src\/lib\.rs.*^passed: 1 warning$/ms);
  });

  it("names one that is no repository", async () => {
    expect(await withChange().check([], { GIT_DIR: "nope" })).toEqual(refusal(/GIT_DIR `nope` is not a git/));
  });
});

describe("what cannot be reviewed", () => {
  it.each([
    [["--base", "nope"], /--base `nope` is not a commit.*\n.*help: /],
    [["--head", "nope"], /--head `nope` is not a commit/],
    [["--base=--octopus"], /--base `--octopus` is not a commit/],
    [["--base", "main..change"], /is not a commit/],
    [["missing"], /`missing` does not exist/],
    [[".git/HEAD"], /is not a Rust file/],
  ])("is refused with %j", async (args, cause) => {
    expect(await withChange().check(args)).toEqual(refusal(cause));
  });

  it("names the remote's branch when there is no local one", async () => {
    const clone = withChange().clone();
    expect(await clone.check(["--base", "main"])).toEqual(refusal(/did you mean `origin\/main`/));
  });

  it("tells a shallow clone how to deepen, and that works", async () => {
    const origin = withChange();
    origin.git("checkout", "main");
    const clone = origin.clone("--depth=1", "--branch=change");
    expect(await clone.check()).toEqual(refusal(/shallow clone lacks the default branch/));
    expect(await clone.check(["--base", "origin/main"])).toEqual(refusal(/shallow clone\n.*fetch-depth: 0/));

    clone.git("fetch", "--depth=1", "origin", "main:refs/remotes/origin/main");
    const run = await clone.check();
    expect(run).toEqual(refusal(/shallow clone lacks the merge base/));
    clone.git(
      ...run.stderr
        .match(/`git (fetch .*?)`/)[1]
        .replaceAll("'", "")
        .split(" "),
    );
    expect(await clone.found()).toEqual(onlyAdded);
  });

  it("asks for --base when no branch looks like the default", async () => {
    const project = withChange();
    project.git("branch", "--move", "main", "other");
    expect(await project.check()).toEqual(refusal(/which branch is the default\n.*--base/));
  });

  it("says when the histories are unrelated", async () => {
    const project = withChange();
    project.git("checkout", "--orphan", "fresh");
    expect(await project.commit({}).check()).toEqual(refusal(/no commit in common/));
  });

  it("suggests --all outside a repository, and without git", async () => {
    expect(await new Project().check()).toEqual(refusal(/not in the work tree.*\n.*--all/));
    expect(await withChange().check([], { PATH: "/missing" })).toEqual(refusal(/could not run git/));
  });

  it("does not pass a folder that git ignores", async () => {
    const project = Project.onBranch({ ".gitignore": "scratch" });
    project.write({ "scratch/Cargo.toml": manifest, "scratch/src/lib.rs": added });
    expect(await project.check(["scratch"])).toEqual(refusal(/git ignores the Rust code in `scratch`/));
    expect(await project.found("scratch", "--all")).toEqual(onlyAdded);
  });

  it("does not pass when git has lost a file of the base", async () => {
    const project = withChange();
    const id = project.git("rev-parse", "main:src/lib.rs").trim();
    rmSync(project.file(`.git/objects/${id.slice(0, 2)}/${id.slice(2)}`));
    expect(await project.check()).toEqual(refusal(/does not have the content of `src\/lib.rs`/));
  });
});

it("says so where there is nothing to compare, and what to try instead", async () => {
  const project = Project.onBranch({ "src/lib.rs": typeWithGetter("Job") });
  project.git("checkout", "main");
  expect(await project.write({ "README.md": "Jobs.\n" }).check()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^There is nothing to compare: .* main .*\n.*check --all.*impl-review api.*\npassed/,
    ),
  });
  project.write({ "src/lib.rs": `// A remark.\n${typeWithGetter("Job")}` });
  expect((await project.check()).stdout).toMatch(/^Reviewed 0 impl changes/);
});

it("gives each of many files its own content", async () => {
  const names = Array.from({ length: 600 }, (_, index) => `part${index}`);
  const project = Project.onBranch({
    "src/lib.rs": names.map((name) => `pub mod ${name};`).join("\n"),
    ...Object.fromEntries(names.map((name) => [`src/${name}.rs`, `// ${name}\n`])),
  });
  project.commit({ "src/part0.rs": typeWithGetter("First"), "src/part99.rs": typeWithGetter("Last") });
  expect(await project.found("--head", "HEAD")).toEqual([
    "src/part0.rs First::tries",
    "src/part99.rs Last::tries",
  ]);
});
