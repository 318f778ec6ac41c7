import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { differencesBetween } from "../../tools/lintcheck/differences.js";
import { readRepositories } from "../../tools/lintcheck/repositories.js";
import { bin, Project, start, typeWithGetter } from "../support/cli.js";

/** The real build under a configuration, which stands for a version with other rules. */
function buildWith(config) {
  const build = new Project({ "config.yml": config });
  const run = `process.argv.push("--config", ${JSON.stringify(build.file("config.yml"))});
    import(${JSON.stringify(pathToFileURL(bin))});`;
  return build.write({ "dist/cli/main.js": run }).path;
}

const origin = Project.onBranch({ "src/lib.rs": typeWithGetter("Job") });
const pinned = origin.git("rev-parse", "HEAD").trim();
origin.commit({ "src/lib.rs": typeWithGetter("Job", "&self") });
const jobs = { name: "acme/jobs", commit: pinned, url: `file://${origin.path}` };

function lintcheck(home, list, ...args) {
  home.write({ "list.json": JSON.stringify(list) });
  const places = ["--list", home.file("list.json"), "--clones", home.file("clones")];
  return start(process.execPath, ["--import", "tsx", "tools/lintcheck/main.ts", ...args, ...places]).finished;
}

const withLevel = (level) => buildWith(`rules:\n  consuming-receiver: ${level}\n`);

it.each([
  ["appeared warning", () => [withLevel("off")], "1 appeared, 0 went, 0 changed level"],
  ["went warning", () => [".", withLevel("off")], "0 appeared, 1 went, 0 changed level"],
  ["changed error -> warning", () => [withLevel("error")], "0 appeared, 0 went, 1 changed level"],
])("prints `%s` for the pinned commit of an existing clone", async (label, builds, summary) => {
  const home = new Project();
  home.git("clone", origin.path, "clones/acme/jobs");
  const { status, stdout } = await lintcheck(home, [jobs], ...builds());
  expect(stdout).toContain(`  ${label} consuming-receiver Job::tries src/lib.rs:11\n`);
  expect(stdout).toContain(`1 of 1 repositories: comments: ${summary}`);
  expect(status).toBe(0);
  expect(home.git("-C", "clones/acme/jobs", "status", "--porcelain")).toBe("");
});

it("fetches a missing clone only when asked, and goes on past one that it cannot get", async () => {
  const home = new Project();
  const list = [{ ...jobs, name: "acme/gone", url: `file://${home.file("nowhere")}` }, jobs];
  const refused = await lintcheck(home, list, ".");
  expect(refused).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/acme\/jobs: no clone .*--fetch/),
  });
  expect(existsSync(home.file("clones"))).toBe(false);

  const { status, stdout, stderr } = await lintcheck(home, list, ".", "--fetch");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^acme\/gone: /)]);
  expect(stdout).toContain("1 of 2 repositories: comments: 0 appeared, 0 went, 0 changed level");
  expect(readdirSync(home.file("clones"))).toEqual(["acme+jobs"]);
});

it("follows no symbolic link of a repository", async () => {
  const linked = Project.onBranch({ "src/main.rs": "fn main() {}" });
  symlinkSync(new Project({ "a.rs": typeWithGetter("Job") }).file("a.rs"), linked.file("src/lib.rs"));
  const commit = linked.commit({}).git("rev-parse", "HEAD").trim();
  const list = [{ name: "acme/linked", commit, url: `file://${linked.path}` }];
  const { stdout } = await lintcheck(new Project(), list, withLevel("off"), "--fetch");
  expect(stdout).toContain("1 of 1 repositories: comments: 0 appeared");
});

it("does not take a build that crashes for one without findings", async () => {
  const broken = new Project({ "dist/cli/main.js": 'throw new Error("out of order");' });
  const { status, stdout, stderr } = await lintcheck(new Project(), [jobs], ".", broken.path, "--fetch");
  expect([status, stderr]).toEqual([2, expect.stringContaining("out of order")]);
  expect(stdout).toContain("0 of 1 repositories");
});

it("pairs the findings of one item by line, and passes over one that only moved", () => {
  const at = (line, level) => ({ rule: "r", path: "a.rs", item: "T::f", line, level, message: "" });
  expect(differencesBetween([at(1, "error"), at(5, "note")], [at(5, "note")])).toEqual([
    { kind: "went", finding: at(1, "error") },
  ]);
  expect(differencesBetween([at(1, "error")], [at(2, "error")])).toEqual([]);
});

it("has a list in which each repository is pinned once", () => {
  const names = readRepositories("tools/lintcheck/repositories.json").map(({ name }) => name);
  expect(names).toEqual([...new Set(names)]);
  expect(names).not.toEqual([]);
});
