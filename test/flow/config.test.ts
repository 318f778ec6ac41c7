import { serverError } from "../../tools/stand-in/index.js";
import { clashingType, CONFIG, LIB, rustType, useFlow } from "../support/flow.js";

const flow = useFlow();
const warning = { [LIB]: rustType("Cart") };
const strict = "fail-on: warning\n";
const broken = "drafts: true\nfail-om: warning\n";

it.each([
  ["plain", { [CONFIG]: strict }, "failure"],
  ["named .yaml", { ".github/impl-review.yaml": strict }, "failure"],
  ["with a BOM, CRLF and capitals", { [CONFIG]: "\uFEFFfail-on: Warning\r\ndrafts: false\r\n" }, "failure"],
  ["that raises a rule", { [CONFIG]: "rules:\n  consuming-receiver: ERROR\n" }, "failure"],
  ["that ignores the path", { [CONFIG]: `${strict}ignore: ["src/**"]\n` }, "success"],
  ["that is empty", { [CONFIG]: "" }, "success"],
])("follows a file on the base branch: %s", async (_, base, conclusion) => {
  const { check } = await flow.open(warning, { base });
  expect(check.conclusion).toBe(conclusion);
  expect(check.output.title).not.toMatch(/could not/);
});

it("reads the tip of the pull request's own base branch", async () => {
  const repository = flow.repository();
  repository.commit("release", {});
  const pull = repository.openPull(warning, { base: "release" });
  repository.commit("release", { [CONFIG]: strict });

  expect((await flow.settle(pull, "opened")).conclusion).toBe("failure");
});

describe("the owner's .github repository", () => {
  it("applies where the repository has no file", async () => {
    flow.github.createRepository("acme/.github", { [CONFIG]: strict });
    expect((await flow.open(warning)).check.conclusion).toBe("failure");
  });

  it("gives way to the repository's file, even an empty one", async () => {
    flow.github.createRepository("acme/.github", { [CONFIG]: strict });
    expect((await flow.open(warning, { base: { [CONFIG]: "" } })).check.conclusion).toBe("success");
  });

  it("applies at once to a Re-run and to a new pull request when it is added", async () => {
    const { pull, check } = await flow.open(warning);
    flow.github.createRepository("acme/.github", { [CONFIG]: strict });
    expect((await flow.settle(pull.repository.openPull(warning), "opened")).conclusion).toBe("failure");

    await pull.repository.deliverRerun(check);
    await flow.app.idle();
    expect(pull.checks.at(-1).conclusion).toBe("failure");
    expect((await flow.push(pull, { "README.md": "Shop\n" })).conclusion).toBe("failure");
  });

  it("is named when its file is invalid", async () => {
    flow.github.createRepository("acme/.github", { [CONFIG]: broken });
    expect((await flow.open(warning)).check.output.summary).toContain("in `acme/.github` is invalid");
  });
});

it.each([
  ["loosening", "fail-on: never\n"],
  ["deleting", null],
])("does not let a pull request pass by %s the file", async (_, content) => {
  const { check } = await flow.open({ ...warning, [CONFIG]: content }, { base: { [CONFIG]: strict } });
  expect(check.conclusion).toBe("failure");
});

it("does not fall back to the defaults when the file cannot be read", async () => {
  flow.github.faults.add({ on: /contents/, reply: serverError(), times: Infinity });
  const { check } = await flow.open(warning, { base: { [CONFIG]: strict } });
  expect(check).toMatchObject({ conclusion: "failure", output: { title: "The review could not be done" } });
});

it("fails while the base branch's file is invalid, naming the line and the nearest key", async () => {
  const { pull, check } = await flow.open(warning, { base: { [CONFIG]: broken } });

  expect(check.conclusion).toBe("failure");
  expect(check.output.summary).toContain("line 2: unknown key `fail-om`; did you mean `fail-on`?");
  expect(pull.reviews).toEqual([]);
});

it("validates the version that a pull request proposes, and still reviews its Rust", async () => {
  const { pull, check } = await flow.open({ ...warning, [CONFIG]: "rules:\n  missing-nwe: off\n" });

  expect(check).toMatchObject({
    conclusion: "failure",
    output: { title: "Invalid configuration, 1 warning · API: 1 added" },
  });
  expect(check.annotations).toMatchObject([
    { path: CONFIG, start_line: 2, message: expect.stringContaining("missing-new") },
  ]);
  expect(pull.comments).toHaveLength(1);
});

describe("a pull request that touches a broken file", () => {
  const base = { [CONFIG]: broken };

  it.each([
    ["repairs", strict, "success"],
    ["deletes", null, "success"],
    ["does not repair", broken + "\n", "failure"],
  ])("and %s it", async (_, content, conclusion) => {
    expect((await flow.open({ [CONFIG]: content }, { base })).check.conclusion).toBe(conclusion);
  });

  it("is judged by the defaults, not by its repair", async () => {
    const { check } = await flow.open(
      { [CONFIG]: "fail-on: never\n", [LIB]: clashingType("Cart") },
      { base },
    );

    expect(check.conclusion).toBe("failure");
    expect(check.output.summary).toContain("used the defaults");
  });
});

it("names a file in a place where it is not read", async () => {
  const { check } = await flow.open(warning, { base: { ".impl-review.yml": strict } });
  expect(check.output.summary).toMatch(/`\.impl-review\.yml`.*not read.*`\.github\/impl-review\.yml`/);
});
