import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { ruleIds } from "../../src/rules/index.js";
import { cli, Project, refusal, typeWithGetter } from "../support/cli.js";

it("prints its version", async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(await cli(["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
});

it.each([[[]], [["check"]], [["pr"]]])("has help with examples for %j", async (command) => {
  const help = expect.stringMatching(/^Usage: impl-review.*Examples:.*Exit codes:/s);
  expect(await cli([...command, "--help"])).toEqual({ status: 0, stdout: help, stderr: "" });
});

it.each([
  [[], /^Usage/],
  [["chek"], /Did you mean check/],
  [["check", "--format", "xml"], /text, json, sarif, github/],
  [["check", "--fail-on", "note"], /error, warning, never/],
  [["check", "--all", "--base", "main"], /cannot be used with/],
  [["check", "a", "b"], /too many arguments/],
  [["explain", "../../README"], /there is no rule/],
  [["explain", "missing-now"], /did you mean `missing-new`/],
])("refuses %j", async (args, cause) => {
  expect(await cli(args)).toEqual(refusal(cause));
});

it("lists the rules, and prints a page", async () => {
  const { stdout } = await cli(["explain"]);
  expect(stdout.match(/^[a-z-]+(?= )/gm)).toEqual(ruleIds);
  expect((await cli(["explain", "missing_new"])).stdout).toBe(
    readFileSync("docs/rules/missing-new.md", "utf8"),
  );
});

it("names the setting that keeps `serve` from starting", async () => {
  const env = { NODE_ENV: "production", NO_SMEE_SETUP: "true", GHE_HOST: "127.0.0.1" };
  expect(await cli(["serve"], { cwd: new Project().path, env })).toEqual(refusal(/^error: .*APP_ID/s));
});

it("has a pre-commit hook that stops only what the commit introduces", async () => {
  const [{ entry, args }] = parse(readFileSync(".pre-commit-hooks.yaml", "utf8"));
  const project = Project.onBranch({ "src/lib.rs": "" }).commit({ "src/lib.rs": typeWithGetter("Old") });
  const runHook = () => cli([...entry.split(" ").slice(1), ...args], { cwd: project.path });
  expect((await runHook()).status).toBe(0);
  project.write({ "src/lib.rs": typeWithGetter("Job") }).git("add", ".");
  expect((await runHook()).status).toBe(1);
});
