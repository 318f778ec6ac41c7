import { checkDeadline, withDeadline } from "../../src/deadline.js";
import { memoize } from "../../src/memo.js";
import { cli, manifest, Project, refusal, typeWithGetter } from "../support/cli.js";

const TINY = ["--time-limit", "0.001"];
const change = () => Project.onBranch({ "src/lib.rs": "" }).commit({ "src/lib.rs": typeWithGetter("Job") });

it("ends a single step that never would, and nothing after it", async () => {
  const question = memoize(() => true);
  const subject = {};
  const runAway = async () => {
    for (;;) {
      question(subject);
    }
  };
  await expect(withDeadline(1, () => new Error("too long"), runAway)).rejects.toThrow("too long");
  expect(checkDeadline).not.toThrow();
});

it("names the package, the limit and the way out, whatever the gate", async () => {
  const project = change();
  expect(await project.check([...TINY, "--fail-on", "never"])).toEqual(
    refusal(/^error: the analysis of `jobs` took longer than the limit of 0.001 s\n {2}help: .*--time-limit/),
  );
  expect(await project.found("--time-limit", "600")).toEqual(["src/lib.rs Job::tries"]);
});

it("gives a change the time of each package that it touches", async () => {
  const members = ["a", "b", "c", "d", "e"].flatMap((name) => [
    [`${name}/Cargo.toml`, manifest.replace("jobs", name)],
    [`${name}/src/lib.rs`, typeWithGetter("Job")],
  ]);
  const project = Project.onBranch({}).commit(Object.fromEntries(members));
  expect(await project.check(TINY)).toEqual(refusal(/of `a`, `b`, `c` and 2 more took .* limit of 0.005 s/));
});

it("costs a replay only the commits that meet it, also on threads", async () => {
  const project = change();
  for (let count = 0; count < 40; count++) {
    project.git("commit", "--allow-empty", "--message=Nothing");
  }
  const { status, stdout } = await cli(["replay", "--last", "41", ...TINY], { cwd: project.path });
  expect(status).toBe(2);
  expect(stdout.match(/`jobs` took longer than the limit of 0.001 s; --time-limit/g)).toHaveLength(1);
});

it.each(["0", "-1", "soon"])("refuses a limit of %s", async (seconds) => {
  expect(await cli(["check", `--time-limit=${seconds}`])).toEqual(refusal(/number of seconds above 0/));
});
