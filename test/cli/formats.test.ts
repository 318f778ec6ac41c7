import { readFileSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { bin, cli, manifest, Project, refusal, start, typeWithGetter } from "../support/cli.js";

const job = typeWithGetter("Job");
const shadowing = `pub trait Named { fn name(&self) -> u8; }
pub struct Unit(pub u8);
impl Named for Unit { fn name(&self) -> u8 { 1 } }
impl Unit { pub fn new() -> Self { Self(0) } pub fn name(&self) -> u8 { self.0 } }
`;

/** A warning with a fix, an error with a related place, and a skipped file. */
const varied = () =>
  new Project({
    "Cargo.toml": manifest,
    "src/lib.rs": `#[path = "a, é%.rs"]\npub mod a;\n${shadowing}`,
    "src/a, é%.rs": job,
    "src/bin/latin.rs": Buffer.from("// é\nfn main() {}", "latin1"),
  });
const printed = async (project, format, ...args) =>
  (await project.check(["--all", "--format", format, ...args])).stdout;

describe("text", () => {
  /** The shown source line and the line under it, without their margin. */
  async function underlined(before, after = "") {
    const line = `${before}pub fn tries(self) -> u32 {${after}`;
    const output = await printed(new Project({ "lib.rs": job.replace(/.*fn tries.*/, line) }), "text");
    return output
      .split("\n")
      .slice(3, 5)
      .map((text) => text.slice("11 | ".length));
  }

  it("reads like rustc", async () => {
    const project = new Project({ "lib.rs": job });
    const [{ message, help }] = (await project.report("--all")).findings;
    expect(await printed(project, "text")).toBe(`warning[consuming-receiver]: ${message}
  --> lib.rs:11:18
   |
11 |     pub fn tries(self) -> u32 {
   |                  ^^^^ Job::tries
   |
   = help: ${help}
11 ~     pub fn tries(&self) -> u32 {

Run with --fix to fix 1 finding.
For more about a rule, try \`impl-review explain consuming-receiver\`.
passed: 1 warning
`);
  });

  it("names the related place and the skipped file", async () => {
    const output = await printed(varied(), "text", "src");
    expect(output).toMatch(/= note: .*: src\/lib\.rs:\d+\n/);
    expect(output).toMatch(/^skipped: src\/bin\/latin\.rs: .*UTF-8/m);
    expect(output).toMatch(/^failed: 1 error, 1 warning; 1 file skipped\n$/m);
  });

  it("shows paths that open from the current folder", async () => {
    const project = varied();
    const pathFrom = async (folder, target) =>
      /--> (.*?):/.exec((await cli(["check", "--all", target], { cwd: project.file(folder) })).stdout)[1];
    expect(await pathFrom(".", "src/lib.rs")).toBe("src/lib.rs");
    expect(await pathFrom("src/bin", "..")).toBe("../lib.rs");
  });

  it.each([
    ["tabs", "\t\t", 8],
    ["wide characters", "/* 漢字🦀 */ ", 13],
    ["combining marks", "/* e\u0301 */ ", 8],
  ])("puts the carets right after %s", async (_, before, width) => {
    const [, carets] = await underlined(before);
    expect(carets).toBe(`${" ".repeat(width + "pub fn tries(".length)}^^^^ Job::tries`);
  });

  it("cuts a long line around the finding", async () => {
    const comment = `/* ${"x".repeat(500)} */`;
    const [source, carets] = await underlined(comment, comment);
    expect(source).toMatch(/^\.{3}.{160}\.{3}$/);
    expect(source.indexOf("self")).toBe(carets.indexOf("^^^^"));
  });

  it("is coloured only on request when piped", async () => {
    const project = new Project({ "lib.rs": job });
    const withEnv = async (env) => (await project.check(["--all"], env)).stdout;
    const coloured = await withEnv({ FORCE_COLOR: "1" });
    const plain = stripVTControlCharacters(coloured);
    expect(coloured).not.toBe(plain);
    expect(await withEnv({ CI: "true" })).toBe(plain);
    expect(await withEnv({ FORCE_COLOR: "1", NO_COLOR: "1" })).toBe(plain);
  });
});

it.each(["text", "json", "sarif", "github", "short", "cargo"])(
  "%s passes on no control character",
  async (format) => {
    const source = job.replace("-> u32 {", "-> u32 { // \u001B[2J \u009B \u202E");
    const output = await printed(new Project({ "a\u001B[31m\n::error::b.rs": source }), format);
    expect(output).toContain("tries");
    expect(output.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202E]/u);
    expect(output).not.toMatch(/^::error::/m);
  },
);

describe("json", () => {
  it("has the documented shape", async () => {
    const text = expect.stringMatching(/\S/);
    const { findings, changes, ...rest } = await varied().report("--all");
    expect(rest).toEqual({
      version: 1,
      conclusion: "failure",
      skipped: [{ path: "src/bin/latin.rs", reason: text, kind: "unreadable", failsGate: false }],
      silenced: [],
      unknownRules: [],
      suppressions: [],
    });
    expect(findings[0]).toMatchObject({
      level: "error",
      item: "Unit::name",
      related: { path: "src/lib.rs" },
    });
    expect(findings[1]).toEqual({
      ...{ rule: "consuming-receiver", level: "warning", item: "Job::tries", path: "src/a, é%.rs" },
      ...{ line: 11, column: 18, endLine: 11, endColumn: 22, message: text, help: text },
      fix: { description: text, path: "src/a, é%.rs", edits: [expect.objectContaining({ line: 11 })] },
    });
    expect(changes).toContainEqual(expect.objectContaining({ kind: "added", item: "Job::tries" }));
  });

  describe("that is larger than a pipe", () => {
    const source = Array.from({ length: 400 }, (_, index) => typeWithGetter(`Job${index}`)).join("");
    const pipedInto = (reader) =>
      start(
        "bash",
        ["-c", `"$0" "$1" check --all --format json | ${reader}; exit $PIPESTATUS`, process.execPath, bin],
        {
          cwd: new Project({ "lib.rs": source }).path,
        },
      ).finished;

    it("reaches a slow reader whole", async () => {
      const { stdout } = await pipedInto("{ dd bs=1 count=1 2>/dev/null; sleep 0.5; cat; }");
      expect(JSON.parse(stdout).findings).toHaveLength(400);
    });

    it("ends quietly when the reader leaves", async () => {
      expect(await pipedInto("head -n 1")).toEqual({ status: 0, stdout: "{\n", stderr: "" });
    });
  });
});

describe("sarif", () => {
  const sarifOf = async (project, ...args) => JSON.parse(await printed(project, "sarif", ...args));

  it("is valid by the schema, with paths from the root", async () => {
    const schema = readFileSync(
      "node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json",
      "utf8",
    );
    const ajv = new Ajv({ strict: false, unicodeRegExp: false });
    const validate = addFormats(ajv).compile(JSON.parse(schema));
    const log = await sarifOf(varied(), "src");
    validate(log);
    expect(validate.errors).toBeNull();
    expect(validate({ ...log, runs: [{}] })).toBe(false);

    const [{ results, tool, invocations }] = log.runs;
    expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual([
      "shadowed-trait-method",
      "consuming-receiver",
    ]);
    expect(results[1].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: "src/a%2C%20%C3%A9%25.rs" },
      region: { startLine: 11, startColumn: 18, endLine: 11, endColumn: 22 },
    });
    expect(invocations[0].toolExecutionNotifications).toHaveLength(1);
  });

  it("has fixes that a viewer can apply", async () => {
    const [{ fixes }] = (await sarifOf(new Project({ "lib.rs": job }))).runs[0].results;
    const [{ deletedRegion, insertedContent }] = fixes[0].artifactChanges[0].replacements;
    const line = job.split("\n")[deletedRegion.startLine - 1];
    expect(
      line.slice(0, deletedRegion.startColumn - 1) +
        insertedContent.text +
        line.slice(deletedRegion.endColumn - 1),
    ).toBe("    pub fn tries(&self) -> u32 {");
  });

  it("has fingerprints that tell namesakes apart and survive a shift", async () => {
    const source = `pub mod a {\n${job}}\npub mod b {\n${job}}\n`;
    const fingerprints = async (text) =>
      (await sarifOf(new Project({ "lib.rs": text }))).runs[0].results.map(
        (result) => result.partialFingerprints,
      );
    const [first, second] = await fingerprints(source);
    expect(first).not.toEqual(second);
    // Code scanning reads only the first key.
    expect(first).toEqual({
      primaryLocationLineHash: first["implReview/v1"],
      "implReview/v1": expect.stringMatching(/^[0-9a-f]{32}:1$/),
    });
    expect(await fingerprints(`// Shifted.\n\n${source}`)).toEqual([first, second]);
  });
});

it("github gives escaped workflow commands, with paths from the root", async () => {
  expect((await printed(varied(), "github", "src")).split("\n")).toEqual([
    expect.stringMatching(/^::error file=src\/lib\.rs,line=\d+,.*%0Anote: .*%0Ahelp: /),
    expect.stringContaining(
      "::warning file=src/a%2C é%25.rs,line=11,col=18,endColumn=22,title=consuming-receiver (Job%3A%3Atries)::",
    ),
    expect.stringMatching(/^::notice file=src\/bin\/latin\.rs,/),
    "failed: 1 error, 1 warning; 1 file skipped",
    "",
  ]);
});

it("short gives one line for each finding and skipped file, and nothing else", async () => {
  expect((await printed(varied(), "short", "src")).split("\n")).toEqual([
    expect.stringMatching(/^src\/lib\.rs:6:\d+: error\[shadowed-trait-method\]: \S/),
    expect.stringMatching(/^src\/a, é%\.rs:11:18: warning\[consuming-receiver\]: `Job::tries`/),
    expect.stringMatching(/^src\/bin\/latin\.rs:1:1: warning\[skipped\]: .*UTF-8/),
    "",
  ]);
});

describe("--output", () => {
  it.each(["text", "sarif"])(
    "writes %s to a file, without colour, and keeps the exit code",
    async (format) => {
      const project = varied();
      const run = await project.check(["--all", "--format", format, "--output", "out/report"], {
        FORCE_COLOR: "1",
      });
      expect(run).toEqual({ status: 1, stdout: "", stderr: "" });
      expect(project.read("out/report")).toBe(await printed(project, format));
    },
  );

  it("names a file that it cannot write", async () => {
    expect(await varied().check(["--all", "--output", "src"])).toEqual(refusal(/could not write `src`/));
  });
});
