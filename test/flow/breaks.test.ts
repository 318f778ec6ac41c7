import { CONFIG, LIB, useFlow } from "../support/flow.js";
import { ALLOW, LABEL, queued } from "./waivers.js";

const flow = useFlow();
const manifest = (version) => ({
  "Cargo.toml": `[package]\nname = "shop"\nversion = "${version}"\nedition = "2021"\n`,
});
const functions = (...names) =>
  names.map((name) => `pub fn ${name}() -> u8 {\n    ${name.length}\n}\n\n`).join("");
const lib = (...names) => ({ [LIB]: functions(...names) });
const gated = { [CONFIG]: "fail-on: warning\n" };
const dropsSize = lib("name", "weight");

/** Release 1.2.0 has `name`, `size` and `weight`. */
function released(files = {}) {
  const repository = flow.repository({
    ...manifest("1.2.0"),
    ...lib("name", "size", "weight"),
    ...gated,
    ...files,
  });
  repository.tag("v1.2.0", { annotated: true });
  repository.roles.set("ana", "admin");
  return repository;
}

async function open(repository, files, options = {}) {
  const pull = repository.openPull(files, options);
  return { pull, check: await flow.settle(pull, "opened") };
}

it("comments on the deleted line, once, and links it at the base", async () => {
  const repository = released();
  const { pull, check } = await open(repository, dropsSize);

  expect(pull.comments).toMatchObject([{ path: LIB, side: "LEFT", original_line: 5 }]);
  expect(pull.comments[0].body).toMatch(/breaking-change[^]*`2\.0\.0`[^]*\/impl-review allow/);
  expect(check.output.summary).toContain(`/blob/${repository.tip("main")}/src/lib.rs#L5) at the base<br>`);
  await flow.push(pull, { "README.md": "Shop\n" });
  expect([pull.comments.length, pull.reviews.length]).toEqual([1, 1]);
});

it("comments on the changed line, and gives a crate's breaks one comment", async () => {
  const { pull } = await open(released(), {
    [LIB]: functions("name", "size").replace("name()", "name(at: u8)"),
  });
  expect(pull.comments).toMatchObject([{ side: "RIGHT", original_line: 1 }]);
  expect(pull.comments[0].body).toMatch(/`name`[^]*`weight`/);
});

it("annotates the gap where there is no comment, or the manifest if the file is gone", async () => {
  const repository = released({
    [LIB]: `${functions("name", "size")}mod a;\npub use a::*;\n`,
    "src/a.rs": functions("weight"),
  });
  const { check } = await open(repository, { ...lib("name"), "src/a.rs": null }, { draft: true });

  expect(check.annotations).toMatchObject([
    { path: "Cargo.toml", start_line: 1, message: expect.stringContaining("it was at `src/a.rs:1`") },
    { path: LIB, start_line: 4, message: expect.stringContaining("it was at `src/lib.rs:5`") },
  ]);
});

it.each([
  ["the title", {}, { title: "feat!: drop size" }],
  ["a commit's message", {}, { message: "Drop size\n\nBREAKING CHANGE: it is gone" }],
  ["`CHANGELOG.md`", { "CHANGELOG.md": "## Breaking\n\n- `size` is gone.\n" }, {}],
  ["version `2.0.0`", manifest("2.0.0"), {}],
])(
  "says that %s announces a break, which then does not fail its merge group",
  async (how, files, options) => {
    const { pull, check } = await open(released(), { ...dropsSize, ...files }, options);
    expect([check.conclusion, pull.comments]).toEqual(["success", []]);
    expect(check.output.summary).toContain(`No comment, as ${how} announces it.`);

    expect((await queued(flow, pull, { ...dropsSize, ...files })).conclusion).toBe("success");
    expect((await queued(flow, pull.repository.openPull(dropsSize), dropsSize)).conclusion).toBe("failure");
  },
);

it("reviews again for an edited title or a changed label, and not for an edited description", async () => {
  const { pull } = await open(released(), dropsSize);
  await flow.settle(pull, "edited");
  pull.retitle("feat!: drop size");
  await flow.settle(pull, "edited");
  expect(pull.comments).toEqual([]);
  pull.retitle("Drop size");
  await flow.settle(pull, "edited");
  await flow.hear(pull, pull.label("breaking", "ana"));
  expect((await queued(flow, pull, dropsSize)).conclusion).toBe("success");
  await flow.hear(pull, pull.unlabel("breaking", "ana"));

  expect(pull.checks.map(({ conclusion }) => conclusion)).toEqual([
    "failure",
    "success",
    "failure",
    "success",
    "failure",
  ]);
});

it("finds in recovery that the title was edited", async () => {
  const { pull } = await open(released(), dropsSize);
  pull.retitle("feat!: drop size");
  await flow.restartApp({}, { recovery: true });
  await flow.app.idle();
  expect(pull.checks.at(-1).conclusion).toBe("success");
});

it("posts nothing if a label announces the break during the review", async () => {
  flow.github.faults.add({
    on: /matching-refs/,
    before: () => flow.github.repositories[0].pulls[0].label("breaking", "ana"),
  });
  const { pull } = await open(released(), dropsSize);
  expect([pull.checks.at(-1).conclusion, pull.reviews]).toEqual(["success", []]);
});

it("goes by the release among thousands of tags, which it reads once", async () => {
  const repository = released();
  for (let patch = 0; patch < 3000; patch++) {
    repository.tag(`other-v0.1.${patch}`);
  }
  repository.commit("main", lib("name", "size", "weight", "young"));
  const { pull, check } = await open(repository, lib("name", "size", "weight"));
  expect(check.output.summary).toContain("No comment, as release 1.2.0 does not have it");

  expect((await flow.push(pull, dropsSize)).output.title).toMatch(/^1 warning/);
  expect(flow.requests(/tags/)).toHaveLength(2);
});

it("asks for no tag and no commit without a break, nor for the pull request of a merge group", async () => {
  const { pull } = await open(released(), lib("name", "size", "weight", "young"));
  expect(flow.requests(/tags|commits$/)).toEqual([]);
  flow.github.requests.length = 0;
  await queued(flow, pull, lib("name", "size", "weight", "young"));
  expect(flow.requests(/tags|pulls/)).toEqual([]);
});

it("lets a reply accept a break, and not the crate's next one", async () => {
  const { pull } = await open(released(), dropsSize);
  const reply = pull.reply(pull.comments[0], ALLOW, "ana");
  expect((await flow.hear(pull, pull.commentEvent("created", reply))).conclusion).toBe("success");
  expect((await flow.push(pull, lib("name"))).output.title).toMatch(/^1 warning, 1 accepted/);
});

it("does not let a label accept a break that was announced when it was set", async () => {
  const { pull } = await open(released(), dropsSize, { title: "feat!: drop size" });
  const late = pull.label(LABEL, "ana");
  pull.retitle("Drop size");
  expect((await flow.hear(pull, late)).conclusion).toBe("failure");
});
