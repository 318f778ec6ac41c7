import { symlinkSync } from "node:fs";
import { manifest, plainStruct, Project, refusal, typeWithGetter } from "../support/cli.js";

const job = typeWithGetter("Job");
const crate = (files = {}) => new Project({ "Cargo.toml": manifest, "src/lib.rs": job, ...files });

describe("--all", () => {
  it("needs no git", async () => {
    const run = await crate().check(["--all"], { PATH: "/missing" });
    expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining("passed: 1 warning") });
  });

  it("skips build output, hidden folders and link loops, but not a module named target", async () => {
    const project = crate({
      "src/lib.rs": "pub mod target;\n",
      "src/target/mod.rs": job,
      "target/package/jobs/src/lib.rs": job,
      ".cache/lib.rs": job,
    });
    symlinkSync("..", project.file("src/loop"));
    symlinkSync("self.rs", project.file("src/self.rs"));
    expect(await project.found("--all")).toEqual(["src/target/mod.rs Job::tries"]);
  });

  it("follows .gitignore in a repository", async () => {
    const project = Project.onBranch({ "src/lib.rs": job, ".gitignore": "scratch" });
    project.write({ "scratch/lib.rs": job });
    expect(await project.found("--all")).toEqual(["src/lib.rs Job::tries"]);
  });

  it("takes the crate around a folder as context", async () => {
    const project = crate({
      "src/lib.rs":
        "mod getters;\n#[derive(Clone, Copy, Default)]\npub struct Small(u8);\npub struct Large(u8);\n",
      "src/getters/mod.rs": ["Small", "Large"]
        .map(
          (name) =>
            `impl crate::${name} { pub fn new() -> Self { Self(0) } pub fn size(self) -> u8 { self.0 } }\n`,
        )
        .join(""),
    });
    expect(await project.found("src/getters", "--all")).toEqual(["mod.rs Large::size"]);
  });

  it("takes the configuration of the workspace around a crate", async () => {
    const project = new Project({
      "Cargo.toml": '[workspace]\nmembers = ["jobs"]\n',
      ".github/impl-review.yaml": "rules: { consuming-receiver: error }",
      "jobs/Cargo.toml": manifest,
      "jobs/src/lib.rs": job,
    });
    const { findings } = await project.report("jobs", "--all");
    expect(findings).toMatchObject([{ path: "src/lib.rs", level: "error" }]);
  });

  it("reviews a lone file, and a folder with no manifest", async () => {
    const project = new Project({ "a.rs": job, "b.rs": typeWithGetter("Task") });
    expect(await project.found("a.rs", "--all")).toEqual(["a.rs Job::tries"]);
    expect(await project.found("--all")).toEqual(["a.rs Job::tries", "b.rs Task::tries"]);
  });

  it("says so when there is no Rust", async () => {
    const run = await new Project({ "notes.txt": "" }).check(["--all"]);
    expect(run).toMatchObject({ status: 0, stderr: "warning: `.` holds no Rust files\n" });
  });
});

describe("the gate", () => {
  it.each([
    ["", [], 0],
    ["", ["--fail-on", "warning"], 1],
    ["", ["--fail-on", "warn"], 1],
    ["fail-on: warning", [], 1],
    ["fail-on: warning", ["--fail-on", "never"], 0],
    ["fail-on: warning\nignore: [src/**]", [], 0],
    ["rules: { consuming-receiver: error }", [], 1],
    ["rules: { consuming-receiver: error }", ["--config", "other.yml"], 0],
  ])("with %j and %j exits %i", async (config, flags, status) => {
    const project = crate({ ".github/impl-review.yml": config, "other.yml": "" });
    expect(await project.check(["--all", ...flags])).toMatchObject({ status, stderr: "" });
  });

  it.each([
    ["", [], "note"],
    ["", ["--strict"], "warning"],
    ["strict: true", [], "warning"],
    ["rules: { missing-new: error }", [], "note"],
    ["rules: { missing-new: error }", ["--strict"], "error"],
  ])("with %j and %j makes an excused finding a %s", async (config, flags, level) => {
    const project = crate({ "src/lib.rs": plainStruct, ".github/impl-review.yml": config });
    expect((await project.report("--all", ...flags)).findings).toMatchObject([
      { rule: "missing-new", level },
    ]);
  });

  it("refuses a faulty configuration, with the file and line", async () => {
    const project = crate({ ".github/impl-review.yml": "rules:\n  missing-now: off\n" });
    expect(await project.check(["--all"])).toEqual(
      refusal(/\.github\/impl-review\.yml:2: unknown rule `missing-now`; did you mean `missing-new`/),
    );
  });

  it("refuses a --config that is not there", async () => {
    expect(await crate().check(["--all", "--config", "nope.yml"])).toEqual(
      refusal(/no configuration file `nope.yml`/),
    );
  });
});
