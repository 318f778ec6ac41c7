import { cli, manifest, Project, refusal, typeWithGetter } from "../support/cli.js";

const job = typeWithGetter("Job");
const small =
  "#[derive(Clone, Copy, Default)]\npub struct Small(u8);\nimpl Small { pub fn new() -> Self { Self(0) } }\n";

const withThreeModules = () =>
  Project.onBranch({ "src/lib.rs": `pub mod a;\npub mod b;\npub mod c;\n${small}` }).write({
    "src/a.rs": `${job}impl crate::Small { pub fn size(self) -> u8 { self.0 } }\n`,
    "src/b/mod.rs": job,
    "src/c.rs": job,
  });

it("reports on several files and folders alone, with their crate as context", async () => {
  expect(await withThreeModules().found("src/a.rs", "src/b", "src/b/mod.rs")).toEqual([
    "src/a.rs Job::tries",
    "src/b/mod.rs Job::tries",
  ]);
});

it("gives the JSON paths of several from the current folder", async () => {
  const { stdout } = await cli(["check", "b", "c.rs", "--format=json"], {
    cwd: withThreeModules().file("src"),
  });
  expect(JSON.parse(stdout).findings.map(({ path }) => path)).toEqual(["b/mod.rs", "c.rs"]);
});

it("leaves out, with a warning, a file that is not Rust", async () => {
  const run = await withThreeModules().write({ "notes.txt": "" }).check(["notes.txt", "src/c.rs"]);
  expect(run.stderr).toBe("warning: `notes.txt` is not a Rust file, so it was left out\n");
  expect(run.stdout).toContain("passed: 1 warning");
});

it("takes unrelated crates and lone files without git", async () => {
  const crate = (name) => ({ [`${name}/Cargo.toml`]: manifest, [`${name}/src/lib.rs`]: job });
  const project = new Project({ ...crate("one"), ...crate("two"), ...crate("three"), "scripts/a.rs": job });
  expect(await project.found("--all", "one/src/lib.rs", "two", "scripts/a.rs")).toEqual(
    ["one/src/lib.rs", "scripts/a.rs", "two/src/lib.rs"].map((path) => `${path} Job::tries`),
  );
});

it("refuses a path that is missing, or in another repository", async () => {
  const project = withThreeModules();
  expect(await project.check(["src", "nope.rs"])).toEqual(refusal(/`nope.rs` does not exist/));
  expect(await project.check(["src", withThreeModules().path])).toEqual(
    refusal(/is not in the repository of `src`/),
  );
});
