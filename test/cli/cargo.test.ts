// What makes the command at home beside Cargo: its messages, its subcommand, and its flags for choosing packages.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { cli, manifest, Project, refusal, typeWithGetter } from "../support/cli.js";

const job = typeWithGetter("Job");
const named = (name) => manifest.replace("jobs", name);

describe("--format cargo", () => {
  async function linesOf(project, folder = ".") {
    const { stdout } = await cli(["check", "--all", "--format", "cargo"], { cwd: project.file(folder) });
    return stdout.match(/.+/g).map((line) => JSON.parse(line));
  }

  it("gives a finding as rustc gives a lint, with its package and target", async () => {
    const project = new Project({ "a/Cargo.toml": named("my-jobs"), "a/src/lib.rs": job });
    const [{ message, ...origin }, ...rest] = await linesOf(project, "a");
    expect(origin).toEqual({
      reason: "compiler-message",
      package_id: `path+${pathToFileURL(project.file("a"))}#my-jobs@0.1.0`,
      manifest_path: project.file("a/Cargo.toml"),
      target: {
        ...{ kind: ["lib"], crate_types: ["lib"], name: "my_jobs", edition: "2021" },
        src_path: project.file("a/src/lib.rs"),
      },
    });
    const text = [{ text: "    pub fn tries(self) -> u32 {", highlight_start: 18, highlight_end: 22 }];
    expect(message).toMatchObject({
      level: "warning",
      code: { code: "impl-review::consuming-receiver" },
      spans: [{ file_name: "src/lib.rs", line_start: 11, column_start: 18, column_end: 22, text }],
      children: [{ level: "help", spans: [{ suggestion_applicability: "MachineApplicable" }] }],
      rendered: expect.stringMatching(/^warning\[consuming-receiver\]: .*\n +--> src\/lib\.rs:11:18\n/),
    });
    expect(rest).toEqual([{ reason: "build-finished", success: true }]);
  });

  it("has byte offsets by which its suggestions give what --fix gives", async () => {
    const hidden =
      "pub struct Größe { größe: u8 }\nimpl Größe {\n    pub fn größe(&self) -> u8 { self.größe }\n}\n";
    const source = `\uFEFF${job.replace("pub fn tries", "/* 🦀 */ pub fn tries")}${hidden}`;
    const project = new Project({ "Cargo.toml": manifest, "src/lib.rs": source.replaceAll("\n", "\r\n") });
    const edits = (await linesOf(project))
      .flatMap(({ message }) => message?.children.flatMap(({ spans }) => spans) ?? [])
      .filter((span) => span.suggested_replacement !== null)
      .sort((a, b) => b.byte_start - a.byte_start);
    expect(edits).toHaveLength(2);
    const edited = edits.reduce(
      (bytes, { byte_start, byte_end, suggested_replacement }) =>
        Buffer.concat([
          bytes.subarray(0, byte_start),
          Buffer.from(suggested_replacement),
          bytes.subarray(byte_end),
        ]),
      readFileSync(project.file("src/lib.rs")),
    );
    await project.check(["--all", "--fix"]);
    expect(edited.toString()).toBe(project.read("src/lib.rs"));
  });

  it("points to the related place, names a skipped file without marking it, and tells of a failed gate", async () => {
    const project = new Project({
      "Cargo.toml": manifest,
      "src/lib.rs": `pub trait Named { fn name(&self) -> u8; }
pub struct Unit(pub u8);
  impl Named for Unit { fn name(&self) -> u8 { 1 } }
impl Unit { pub fn new() -> Self { Self(0) } pub fn name(&self) -> u8 { self.0 } }`,
      "src/bin/latin.rs": Buffer.from("// é\nfn main() {}", "latin1"),
    });
    expect(await linesOf(project)).toMatchObject([
      {
        message: {
          level: "error",
          children: [
            { level: "note", spans: [{ line_start: 3, column_start: 3 }] },
            { level: "help", spans: [] },
          ],
        },
      },
      {
        target: { kind: ["bin"], name: "latin" },
        message: { message: expect.stringMatching(/^src\/bin\/latin\.rs: .*UTF-8/), spans: [] },
      },
      { reason: "build-finished", success: false },
    ]);
  });

  it("is not offered for a pull request, whose files are not here", async () => {
    expect(await cli(["pr", "--format", "cargo", "URL"])).toEqual(refusal(/Allowed choices are text, json/));
  });
});

describe("as Cargo calls it, with its own name first", () => {
  const asCargo = (...args) => cli(["impl-review", ...args], { cwd: new Project({ "lib.rs": job }).path });
  const finding = { status: 0, stdout: expect.stringContaining("Job::tries") };

  it("runs a command", async () => {
    expect(await asCargo("check", "--all")).toMatchObject(finding);
    expect((await asCargo("explain", "--help")).stdout).toMatch(/^Usage: cargo impl-review explain/);
  });

  it("checks if there is none, as `cargo clippy` does", async () => {
    expect(await asCargo("--all")).toMatchObject(finding);
  });
});

describe("choosing packages", () => {
  const workspace = () =>
    Project.onBranch({
      "Cargo.toml": `${named("top")}[workspace]\nmembers = ["crates/*"]\n`,
      "crates/a/Cargo.toml": named("alpha"),
      "crates/b/Cargo.toml": `${named("beta")}[lib]\npath = "../../common/beta.rs"\n`,
    }).write({ "src/lib.rs": job, "crates/a/src/lib.rs": job, "common/beta.rs": job });
  const pathsFor = async (...args) => (await workspace().report(...args)).findings.map(({ path }) => path);

  it.each([
    [["-p", "alpha"], ["crates/a/src/lib.rs"]],
    [["-p", "beta"], ["common/beta.rs"]],
    [
      ["--package", "top", "-p", "alpha", "--all"],
      ["crates/a/src/lib.rs", "src/lib.rs"],
    ],
    [["--manifest-path", "crates/a/Cargo.toml"], ["src/lib.rs"]],
  ])("%j reports on %j", async (args, paths) => {
    expect(await pathsFor(...args)).toEqual(paths);
  });

  it("takes -p from anywhere in the workspace that --manifest-path names", async () => {
    const args = ["--manifest-path", workspace().file("crates/b/Cargo.toml"), "-p", "alpha"];
    const { stdout } = await new Project().check([...args, "--format", "short"]);
    expect(stdout).toMatch(/^\S*\/crates\/a\/src\/lib\.rs:11:18: .*\n$/);
  });

  it.each([
    [["-p", "alpa"], /`alpa` is not a package.*\n.*did you mean `alpha`/],
    [["-p", "other"], /name one of these: `top`, `alpha`, `beta`/],
    [["-p", "alpha", "src"], /cannot be used with a PATH/],
    [["--manifest-path", "Cargo.toml", "src"], /cannot be used with a PATH/],
    [["--manifest-path", "crates/a"], /path of a Cargo.toml/],
    [["--manifest-path", "crates/c/Cargo.toml"], /does not exist/],
  ])("refuses %j", async (args, cause) => {
    expect(await workspace().check(args)).toEqual(refusal(cause));
  });
});
