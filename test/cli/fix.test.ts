import { chmodSync, readdirSync, statSync } from "node:fs";
import { fixUntilSettled } from "../../src/cli/fix.js";
import { folderSnapshot } from "../../src/cli/sources/folder-snapshot.js";
import { review } from "../../src/review/review.js";
import { Project, refusal, typeWithGetter } from "../support/cli.js";

const old = typeWithGetter("Old");
const faulty = typeWithGetter("Job");
const mended = typeWithGetter("Job", "&self");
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
  const caller = (receiver) =>
    `impl Job {\n    pub fn failed(${receiver}) -> bool {\n        self.tries() > 3\n    }\n}\n`;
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

it("does not replace a read-only file", async () => {
  const project = withChange();
  chmodSync(project.file("src/lib.rs"), 0o444);
  expect(await project.check(["--fix"])).toEqual(refusal(/lib\.rs` is read-only/));
  expect(project.read("src/lib.rs")).toBe(old + faulty);
});

it("does not overwrite what an editor saved during the review", async () => {
  const project = new Project({ "lib.rs": faulty });
  const fixing = fixUntilSettled(project.path, folderSnapshot(project.path), async (head) => {
    const report = await review({ head });
    project.write({ "lib.rs": old });
    return report;
  });
  await expect(fixing).rejects.toThrow("`lib.rs` changed during the review");
  expect(project.read("lib.rs")).toBe(old);
});
