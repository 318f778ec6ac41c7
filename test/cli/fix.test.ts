import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, statSync } from "node:fs";
import { fixInMemory, writeFixedFiles } from "../../src/cli/fix/index.js";
import { folderSnapshot } from "../../src/cli/sources/folder-snapshot.js";
import { review } from "../../src/review/review.js";
import { cli, Project, refusal, typeWithGetter } from "../support/cli.js";

const old = typeWithGetter("Old");
const faulty = typeWithGetter("Job");
const mended = typeWithGetter("Job", "&self");
const caller = (receiver) =>
  `impl Job {\n    pub fn failed(${receiver}) -> bool {\n        self.tries() > 3\n    }\n}\n`;
const withChange = () => Project.onBranch({ "src/lib.rs": old }).commit({ "src/lib.rs": old + faulty });

it("fixes what the change introduced, and reports what remains", async () => {
  const project = withChange();
  expect(await project.report("--fix", "--fail-on", "warning")).toMatchObject({
    conclusion: "success",
    findings: [],
    fixed: [{ rule: "consuming-receiver", item: "Job::tries", path: "src/lib.rs" }],
  });
  expect(project.read("src/lib.rs")).toBe(old + mended);
  expect((await project.report("--fix")).fixed).toEqual([]);
});

it("goes on while one fix uncovers another", async () => {
  const project = new Project({ "lib.rs": faulty + caller("self") });
  await project.report("--all", "--fix");
  expect(project.read("lib.rs")).toBe(mended + caller("&self"));
});

it("keeps a file's BOM, line ends and mode, and leaves nothing beside it", async () => {
  const asOnWindows = (source) => `\uFEFF${source.replaceAll("\n", "\r\n")}`;
  const project = new Project({ "lib.rs": asOnWindows(faulty) });
  chmodSync(project.file("lib.rs"), 0o664);
  const { stdout } = await project.check(["--all", "--fix"]);
  expect(stdout).toContain("fixed[consuming-receiver]: Job::tries in lib.rs");
  expect(project.read("lib.rs")).toBe(asOnWindows(mended));
  expect(statSync(project.file("lib.rs")).mode & 0o777).toBe(0o664);
  expect(readdirSync(project.path)).toEqual(["lib.rs"]);
});

it("leaves notes, and files outside the folder, alone", async () => {
  const project = withChange().write({
    "notes.yml": "rules: { consuming-receiver: note }",
    "src/bin/a.rs": faulty,
  });
  await project.report("--fix", "--config", "notes.yml");
  expect(project.read("src/bin/a.rs")).toBe(faulty);
  await project.report("src/bin", "--fix");
  expect([project.read("src/bin/a.rs"), project.read("src/lib.rs")]).toEqual([mended, old + faulty]);
});

it("takes --head only if it is what the work tree holds", async () => {
  const project = withChange();
  expect(await project.check(["--fix", "--head", "main"])).toEqual(refusal(/differs from --head `main`/));
  expect(project.git("status", "--short")).toBe("");
  await project.report("--fix", "--head", "change");
  expect(project.read("src/lib.rs")).toBe(old + mended);
});

it("changes no file if one is read-only", async () => {
  const project = withChange().write({ "src/bin/a.rs": faulty });
  chmodSync(project.file("src/lib.rs"), 0o444);
  expect(await project.check(["--fix"])).toEqual(
    refusal(/`src\/lib\.rs` is read-only, so no file was changed/),
  );
  expect([project.read("src/bin/a.rs"), project.read("src/lib.rs")]).toEqual([faulty, old + faulty]);
});

it("does not overwrite what an editor saved during the review", async () => {
  const project = new Project({ "lib.rs": faulty });
  const { files } = await fixInMemory(folderSnapshot(project.path), (head) => review({ head }));
  project.write({ "lib.rs": old });
  expect(() => writeFixedFiles(project.path, files, false)).toThrow("lib.rs` changed during the review");
  expect(project.read("lib.rs")).toBe(old);
});

describe("with --staged", () => {
  it("fixes a file that is staged whole, also where git converts its line ends", async () => {
    const crlf = (source) => source.replaceAll("\n", "\r\n");
    const project = Project.onBranch({ "src/lib.rs": "" }).write({ "src/lib.rs": crlf(faulty) });
    project.git("-c", "core.autocrlf=true", "add", ".");
    await project.report("--staged", "--fix");
    expect(project.read("src/lib.rs")).toBe(crlf(mended));
  });

  it("leaves a file with unstaged edits alone", async () => {
    const project = withChange().write({ "src/lib.rs": `// Mine.\n${old}${faulty}` });
    expect(await project.check(["--staged", "--fix"])).toEqual(refusal(/edits that are not staged/));
    expect(project.read("src/lib.rs")).toBe(`// Mine.\n${old}${faulty}`);
  });
});

describe("--diff", () => {
  /** Prints the patch and applies it, both from `folder`. */
  async function applyPatch(project, args, folder = ".") {
    const cwd = project.file(folder);
    const run = await cli(["check", "--diff", ...args], { cwd });
    execFileSync("git", ["apply", "--whitespace=nowarn"], { cwd, input: run.stdout });
    return run;
  }

  it("changes no file, and gates the code as it is", async () => {
    const project = withChange();
    expect(await project.check(["--diff", "--fail-on", "warning"])).toEqual({
      status: 1,
      stdout: expect.stringMatching(/^diff --git a\/src\/lib\.rs.*^-.*\(self\).*^\+.*\(&self\)/ms),
      stderr: "The patch fixes 1 finding in 1 file.\nfailed: 1 warning\n",
    });
    expect(project.git("status", "--short")).toBe("");
  });

  it.each([".", "src"])(
    "gives a patch that git applies from %j, whatever the files' names and line ends",
    async (folder) => {
      const odd = (source) => `\uFEFF${source.trimEnd().replaceAll("\n", "\r\n")}`;
      const project = withChange().write({ 'src/bin/a "é".rs': odd(faulty), "src/bin/b c.rs": faulty });
      await applyPatch(project, [], folder);
      expect(['bin/a "é".rs', "bin/b c.rs", "lib.rs"].map((name) => project.read(`src/${name}`))).toEqual([
        odd(mended),
        mended,
        old + mended,
      ]);
    },
  );

  it("gives one for a folder without git, with the fixes that others uncover", async () => {
    const project = new Project({ "jobs/lib.rs": faulty + caller("self") });
    await applyPatch(project, ["jobs", "--all"]);
    expect(project.read("jobs/lib.rs")).toBe(mended + caller("&self"));
  });

  it("prints nothing when there is nothing to fix", async () => {
    expect(await withChange().check(["--diff", "--base", "HEAD"])).toMatchObject({ status: 0, stdout: "" });
  });
});
