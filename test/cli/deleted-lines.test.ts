// A break that stands on a deleted line, in each format. Its line number is the base's, and means nothing at the head.
import { manifest, Project } from "../support/cli.js";

const kept = "pub fn kept() {}\n";

/** A release with `gone` on line 3 of a file, and a change that takes it away unannounced. */
function removing(files, change) {
  const project = Project.onBranch({ "Cargo.toml": manifest.replace("0.1.0", "1.0.0"), ...files });
  project.git("tag", "v1.0.0");
  return change(project);
}
const fromItsFile = () =>
  removing({ "src/lib.rs": `${kept}\npub fn gone() {}\n` }, (project) =>
    project.write({ "src/lib.rs": kept }),
  );
const withItsFile = () =>
  removing(
    { "src/lib.rs": `mod a;\npub use a::*;\n${kept}`, "src/a.rs": "\n\npub fn gone() {}\n" },
    (project) => {
      project.git("rm", "src/a.rs");
      return project.write({ "src/lib.rs": kept });
    },
  );

describe.each([
  ["from its file", fromItsFile, "src/lib.rs", "src/lib.rs"],
  ["with its file", withItsFile, "src/a.rs", "Cargo.toml"],
])("an item that is removed %s", (_, create, was, shownIn) => {
  let project;
  beforeAll(() => (project = create()));
  const printed = async (format) => (await project.check(["--format", format])).stdout;
  const saysWhere = `(\`${was}:3\` at the base)`;

  it("is quoted from the base in text", async () => {
    expect(await printed("text")).toContain(`--> ${was}:3:1 at the base\n  |\n3 | pub fn gone() {}\n`);
  });

  it.each([
    ["short", `${shownIn}:1:1: warning[breaking-change]: `],
    ["github", `::warning file=${shownIn},line=1,`],
  ])(`stands at the start of ${shownIn} in %s`, async (format, start) => {
    const [line] = (await printed(format)).split("\n");
    expect(line.slice(0, start.length)).toBe(start);
    expect(line).toContain(saysWhere);
  });

  it("does so in SARIF", async () => {
    const [{ locations, message }] = JSON.parse(await printed("sarif")).runs[0].results;
    expect(locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: shownIn },
      region: { startLine: 1, endLine: 1 },
    });
    expect(message.text).toContain(saysWhere);
  });

  it("does so for Cargo", async () => {
    const { message } = JSON.parse((await printed("cargo")).split("\n")[0]);
    expect(message.spans).toMatchObject([{ file_name: shownIn, line_start: 1, byte_end: 0 }]);
    expect(message.message).toContain(saysWhere);
  });
});

it("gives no line for such a break that is silenced", async () => {
  const before = "pub struct Job;\nimpl Job {\n    pub fn gone() {}\n}\n";
  const after = "// impl-review: allow(breaking-change) nobody calls it\npub struct Job;\n";
  const project = removing({ "src/lib.rs": before }, (created) => created.write({ "src/lib.rs": after }));
  expect((await project.check(["--format", "github"])).stdout).toMatch(
    /^::notice file=src\/lib\.rs,title=.*silenced/,
  );
  expect((await project.report()).silenced).toMatchObject([{ line: 3, side: "base" }]);
});
