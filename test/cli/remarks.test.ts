import { manifest, Project, typeWithGetter } from "../support/cli.js";

const job = typeWithGetter("Job");
const allowing = (rule, name) => `// impl-review: allow(${rule}) on purpose\n${typeWithGetter(name)}`;
const tooDeep = `pub const DEEP: u8 = ${"(".repeat(2000)}1${")".repeat(2000)};\n`;

/** A change with a generated file, a silenced finding and a mistyped `allow`. */
const withOmissions = () =>
  Project.onBranch({ "src/lib.rs": "" }).write({
    "src/lib.rs": `pub mod made;\n${allowing("consuming_receiver", "Hidden")}// impl-review: allow(missing-now)\nstruct A;\n`,
    "src/made.rs": "// @generated\n",
  });

it.each([
  [
    "text",
    /^skipped: src\/made\.rs: generated.*\nsilenced: src\/lib\.rs:13: .*`Hidden::tries`.*\nunknown-rule: src\/lib\.rs:17: .*`missing-now`.*did you mean `missing-new`[^]*^passed: no findings; 1 file skipped; 1 finding silenced$/m,
  ],
  [
    "short",
    /^src\/made\.rs:1:1: note\[skipped\].*\nsrc\/lib\.rs:13:1: note\[silenced\].*\nsrc\/lib\.rs:17:1: warning\[unknown-rule\]/,
  ],
  [
    "github",
    /^::notice file=src\/made\.rs,.*\n::notice file=src\/lib\.rs,line=13,.*\n::warning file=src\/lib\.rs,line=17,/,
  ],
])("%s names what was not reported", async (format, expected) => {
  expect((await withOmissions().check(["--format", format])).stdout).toMatch(expected);
});

it("json names what was not reported, with paths from the folder", async () => {
  expect(await withOmissions().report("src")).toMatchObject({
    findings: [],
    skipped: [{ path: "made.rs", kind: "excluded", failsGate: false }],
    silenced: [
      { rule: "consuming-receiver", item: "Hidden::tries", path: "lib.rs", line: 13, by: expect.any(String) },
    ],
    unknownRules: [{ name: "missing-now", path: "lib.rs", line: 17, nearest: "missing-new" }],
  });
});

it("sarif names what was not reported, and makes no result of it", async () => {
  const [run] = JSON.parse((await withOmissions().check(["--format", "sarif"])).stdout).runs;
  expect(run.results).toEqual([]);
  expect(run.invocations[0].toolExecutionNotifications.map(({ descriptor }) => descriptor.id)).toEqual([
    "skipped",
    "silenced",
    "unknown-rule",
  ]);
});

it("names each excluded file of a change, and folds many only with --all", async () => {
  const names = ["lib", "a", "b", "c", "d"];
  const project = Project.onBranch({ "src/lib.rs": "" }).write({
    "vendor/other/Cargo.toml": manifest,
    ...Object.fromEntries(names.map((name) => [`vendor/other/src/${name}.rs`, "// Theirs.\n"])),
  });
  const skipped = async (...args) => (await project.check(args)).stdout.match(/^skipped: .*/gm);
  expect(await skipped()).toHaveLength(names.length);
  expect(await skipped("--all")).toEqual([
    expect.stringMatching(/^skipped: vendor\/other\/src: 5 files: vendored/),
  ]);
});

it("says why a change that puts a file past a limit fails, unless fail-on-skipped is off", async () => {
  const project = Project.onBranch({ "src/lib.rs": job }).write({ "src/lib.rs": job + tooDeep });
  expect(await project.check()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^skipped: src\/lib\.rs: .*limit.*fails the gate \(fail-on-skipped\)$/m),
  });
  project.write({ ".github/impl-review.yml": "fail-on-skipped: false" });
  expect(await project.check()).toMatchObject({ status: 0 });
});
