import { readFileSync } from "node:fs";
import { ruleIds } from "../../src/rules/index.js";
import { cli, Project, refusal, typeWithGetter } from "../support/cli.js";

it("prints its version", async () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(await cli(["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
});

it.each([[[]], [["check"]], [["api"]], [["replay"]], [["pr"]]])(
  "has help with examples for %j",
  async (command) => {
    const help = expect.stringMatching(/^Usage: impl-review.*Examples:.*Exit codes:/s);
    expect(await cli([...command, "--help"])).toEqual({ status: 0, stdout: help, stderr: "" });
  },
);

it.each([
  [[], /^Usage/],
  [["chek"], /Did you mean check/],
  [["check", "--format", "xml"], /text, json, sarif, github/],
  [["check", "--fail-on", "note"], /error, warning, never/],
  [["check", "--all", "--base", "main"], /cannot be used with/],
  [["check", "--staged", "--head", "main"], /cannot be used with/],
  [["check", "--diff", "--fix"], /cannot be used with/],
  [["check", "--diff", "--format", "json"], /cannot be used with/],
  [["replay", "--last", "0"], /whole number, 1 or more/],
  [["explain", "nope"], /help: `impl-review explain` lists them all/],
  [["explain", "../../README"], /there is no rule/],
  [["explain", "missing-now"], /did you mean `missing-new`/],
])("refuses %j", async (args, cause) => {
  expect(await cli(args)).toEqual(refusal(cause));
});

it("lists the rules, and prints a page", async () => {
  const { stdout } = await cli(["explain"]);
  expect(stdout.match(/^[a-z-]+(?= )/gm)).toEqual(ruleIds);
  expect((await cli(["explain", "missing_new", "--markdown"])).stdout).toBe(
    readFileSync("docs/rules/missing-new.md", "utf8"),
  );
});

it("names the setting that keeps `serve` from starting", async () => {
  const env = { NODE_ENV: "production", NO_SMEE_SETUP: "true", GHE_HOST: "127.0.0.1" };
  expect(await cli(["serve"], { cwd: new Project().path, env })).toEqual(refusal(/^error: .*APP_ID/s));
});

it.each([
  ["check", "docs/cli.md"],
  ["api", "docs/cli.md"],
  ["replay", "docs/replay.md"],
  ["pr", "docs/cli.md"],
  ["explain", "docs/cli.md"],
])("has each flag of %s in %s", async (command, page) => {
  const flags = (await cli([command, "--help"])).stdout.match(/(?<=^ {2}(-p, )?)--[a-z-]+/gm);
  const sections = readFileSync(page, "utf8").split(/^## /m);
  const section = sections.find((text) => text.startsWith(`${command}\n`)) ?? sections.join("");
  expect(flags.filter((flag) => !new RegExp(`\`${flag}[\` ]`).test(section))).toEqual([]);
});

describe("a system on which it cannot run", () => {
  const checkAfter = (preload) => {
    const project = new Project({ "lib.rs": typeWithGetter("Job"), "preload.cjs": preload });
    return project.check(["--all"], { NODE_OPTIONS: "--require ./preload.cjs" });
  };
  const asNode = (version) =>
    `Object.defineProperty(process, "versions", { value: { ...process.versions, node: "${version}" } });`;
  const needed = JSON.parse(readFileSync("package.json", "utf8")).engines.node.replace(">=", "");

  it("is told which Node it needs", async () => {
    expect(await checkAfter(asNode("18.19.0"))).toEqual(
      refusal(`^error: impl-review needs Node ${needed} or later, and this is Node 18.19.0\n  help: .*\n$`),
    );
  });

  it("is only warned on an earlier release of Node 20", async () => {
    const stderr = expect.stringMatching(/^warning: impl-review needs Node/);
    expect(await checkAfter(asNode("20.19.2"))).toMatchObject({ status: 0, stderr });
  });

  it.each([
    ["does not link", 'process.dlopen = () => { throw new Error("GLIBC_2.34 not found"); };', "GLIBC_2.34"],
    ["has no build", 'process.env.npm_config_arch = "mips";', "No native build was found"],
  ])("gets the cause when the parser %s", async (_, preload, cause) => {
    expect(await checkAfter(preload)).toEqual(
      refusal(`^error: the Rust parser.*\n  cause: .*${cause}.*\n  help: .*npm rebuild.*\n$`),
    );
  });
});
