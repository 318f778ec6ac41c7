import { serverError } from "../../tools/stand-in/index.js";
import { CONFIG, itemsOf, LIB, numbered, rustType, soundType, useFlow } from "../support/flow.js";

const flow = useFlow({ realGit: true });
const BLOB_READS = /graphql|git\/blobs/;

function modules(count) {
  return {
    [LIB]: numbered(count, (n) => `pub mod m${n};\n`).join(""),
    ...Object.fromEntries(numbered(count, (n) => [`src/m${n}.rs`, soundType(`T${n}`)])),
  };
}
const flawed = (...numbers) =>
  Object.fromEntries(numbers.map((n) => [`src/m${n}.rs`, soundType(`T${n}`) + rustType(`New${n}`)]));
const textFiles = (count) => Object.fromEntries(numbered(count, (n) => [`docs/${n}.txt`, `${n}\n`]));

it("needs at most 30 requests for 3 files in a crate of 500, and 15 for the next push", async () => {
  const pull = flow.repository(modules(500)).openPull(flawed(1, 2, 3));
  flow.github.requests.length = 0;
  await flow.settle(pull, "opened");
  expect(itemsOf(pull.comments)).toEqual(["New1::count", "New2::count", "New3::count"]);
  expect(flow.github.requests.length).toBeLessThanOrEqual(30);

  flow.github.requests.length = 0;
  await flow.push(pull, { ...modules(500), ...flawed(4, 5, 6) });
  expect(itemsOf(pull.comments)).toEqual(["New4::count", "New5::count", "New6::count"]);
  expect(flow.github.requests.length).toBeLessThanOrEqual(15);
});

it("shares no cached code between installations", async () => {
  const { pull } = await flow.open({ [LIB]: rustType("Cart") });
  const twin = flow.repository({}, "other/shop", { installationId: 2 }).openPull({ [LIB]: rustType("Cart") });
  expect(twin.head).toBe(pull.head);
  flow.github.faults.add({
    on: BLOB_READS,
    reply: { status: 403, body: { message: "Forbidden" } },
    times: Infinity,
  });

  expect((await flow.settle(twin, "opened")).output.title).toBe("The review could not be done");
});

describe("GitHub's caps", () => {
  it("finds Rust beyond the 300 files of a comparison, and pages to its patch", async () => {
    const { pull } = await flow.open({ ...textFiles(310), [LIB]: rustType("Cart") });
    expect(itemsOf(pull.comments)).toEqual(["Cart::count"]);
  });

  it("finds Rust beyond the 300 files of a merge group's comparison", async () => {
    const repository = flow.repository();
    const head = await repository.deliverMergeGroup({ ...textFiles(310), [LIB]: rustType("Cart") });
    expect((await repository.completedCheck(head)).output.title).toBe("1 warning · API: 1 added");
  });

  it("reviews beyond the 3,000 files of a pull request, and says so", async () => {
    const { check } = await flow.open({ ...textFiles(3000), [LIB]: rustType("Cart") });

    expect(check.annotations).toMatchObject([{ path: LIB }]);
    expect(check.output.summary).toContain("GitHub lists 3000 of the 3001 changed files");
  });

  it("reports through the check where a file has no patch", async () => {
    flow.github.caps.patchBytes = 10;
    const { check } = await flow.open({ [LIB]: rustType("Cart") });

    expect(check.annotations).toMatchObject([{ path: LIB, start_line: 10 }]);
    expect(flow.requests(/POST .*reviews/)).toEqual([]);
  });

  it("walks a truncated tree", async () => {
    flow.github.caps.treeEntries = 5;
    const base = { ...textFiles(5), [LIB]: "pub mod a;\n", "src/a/mod.rs": "pub mod b;\n", "src/a/b.rs": "" };
    const { pull } = await flow.open({ "src/a/b.rs": rustType("Cart") }, { base });
    expect(pull.comments).toMatchObject([{ path: "src/a/b.rs" }]);
  });

  it("reads a folder that base and head share only once", async () => {
    flow.github.caps.treeEntries = 12;
    const base = Object.fromEntries(numbered(8, (n) => [`docs${n}/a.txt`, `${n}\n`]));
    await flow.open({ [LIB]: rustType("Cart") }, { base });

    const reads = flow.requests(/git\/trees/).map(({ path, query }) => path + query);
    expect(reads.length).toBeGreaterThan(8);
    expect(reads).toEqual([...new Set(reads)]);
  });

  it("is not green when a folder cannot be listed whole", async () => {
    flow.github.caps.treeEntries = 5;
    const { check } = await flow.open({ "src/m0.rs": "" }, { base: modules(6) });

    expect(check.conclusion).toBe("failure");
    expect(check.output.summary).toContain("`src/` has more entries than GitHub lists");
  });

  it("reads a truncated blob whole", async () => {
    flow.github.caps.blobTextBytes = 200;
    const { pull } = await flow.open({ [LIB]: soundType("Stock") + rustType("Cart") });
    expect(itemsOf(pull.comments)).toEqual(["Cart::count"]);
  });

  it.each(["graphqlObjects", "graphqlResources"])("halves a batch that is too heavy for %s", async (cap) => {
    flow.github.caps[cap] = 30;
    const { pull } = await flow.open(flawed(7), { base: modules(99) });

    expect(itemsOf(pull.comments)).toEqual(["New7::count"]);
    expect(flow.requests(/git\/blobs/)).toEqual([]);
  });
});

it.each([
  [
    "refuses the query",
    { body: { errors: [{ message: "Field 'object' doesn't exist on type 'Repository'" }] } },
  ],
  ["is not there", { status: 404, body: { message: "Not Found" } }],
  ["is down", serverError()],
])(
  "reads through REST when GraphQL %s, and deletes no thread until it knows which are resolved",
  async (_, reply) => {
    flow.github.faults.add({ on: /graphql/, reply, times: Infinity });
    const { pull } = await flow.open({ [LIB]: rustType("Cart") });
    expect(itemsOf(pull.comments)).toEqual(["Cart::count"]);

    await flow.push(pull, { [LIB]: soundType("Cart") });
    expect(pull.comments[0].body).toContain("**Fixed in");

    flow.github.faults.clear();
    await flow.push(pull, { "README.md": "Shop\n" });
    expect(pull.comments).toEqual([]);
  },
);

it("reviews a repository whose hash is SHA-256", async () => {
  const pull = flow.repository({}, "acme/shop", { hash: "sha256" }).openPull({ [LIB]: rustType("Cart") });
  expect((await flow.settle(pull, "opened")).conclusion).toBe("success");

  expect(pull.head).toHaveLength(64);
  expect(itemsOf(pull.comments)).toEqual(["Cart::count"]);
  expect(flow.requests(/git\/blobs/)).toEqual([]);
});

describe("a configuration that is a symlink", () => {
  const linkedTo = (content) => ({ [CONFIG]: { symlink: "../review.yml" }, "review.yml": content });
  const [valid, invalid] = ["fail-on: warning\n", "fail-om: warning\n"];

  it.each([
    ["repairs its target", invalid, { "review.yml": valid }, "No Rust changed"],
    ["deletes the link", invalid, { [CONFIG]: null }, "No Rust changed"],
    [
      "links a valid file",
      invalid,
      { [CONFIG]: { symlink: "a.yml" }, ".github/a.yml": valid },
      "No Rust changed",
    ],
    ["leaves it broken", invalid, { "README.md": "Shop\n" }, "The review could not be done"],
    ["breaks its target", valid, { "review.yml": invalid }, "Invalid configuration, No Rust changed"],
  ])("and a pull request that %s", async (_, content, files, title) => {
    expect((await flow.open(files, { base: linkedTo(content) })).check.output.title).toBe(title);
  });
});

it("passes over symlinks and submodules that are named like Rust", async () => {
  const { check } = await flow.open({
    [LIB]: rustType("Cart"),
    "src/link.rs": { symlink: "../../outside.rs" },
    "src/sub.rs": { submodule: "1".repeat(40) },
  });
  expect(flow.requests(/git\/blobs/)).toEqual([]);
  expect(check.output.title).toBe("1 warning · API: 1 added");
});

it("places comments in a file with a BOM and CRLF", async () => {
  const { pull } = await flow.open({ [LIB]: "\uFEFF" + rustType("Cart").replaceAll("\n", "\r\n") });

  expect(pull.comments).toMatchObject([{ original_line: 10 }]);
  expect(pull.comments[0].body).toContain("```suggestion\n    pub fn count(&self) -> u32 {\n```");
});

it("handles paths with spaces and non-ASCII letters", async () => {
  const path = "src/größe (neu) #1.rs";
  const { pull, check } = await flow.open({
    [LIB]: '#[path = "größe (neu) #1.rs"]\npub mod a;\n',
    [path]: rustType("Cart"),
  });

  expect(pull.comments).toMatchObject([{ path }]);
  expect(check.output.summary).toContain("/src/gr%C3%B6%C3%9Fe%20%28neu%29%20%231.rs#L10)");
});

it("keeps source text and paths as text", async () => {
  const name = "@ana `<img src=x> | [a](b).rs";
  const source =
    rustType("Cart").replace("-> u32 {", "-> u32 { // ``` @ana <b>") +
    rustType("Token").replace(
      "impl",
      "// impl-review: allow(consuming-receiver) ask @ana, see #12 `</details>\nimpl",
    );
  const { pull, check } = await flow.open({
    [LIB]: `#[path = "${name}"]\npub mod a;\n`,
    [`src/${name}`]: source,
  });

  expect(pull.comments[0].body).toContain(
    "````suggestion\n    pub fn count(&self) -> u32 { // ``` @ana <b>\n````",
  );
  expect(check.output.summary).toContain("see #12");
  for (const markdown of [pull.comments[0].body, check.output.summary]) {
    const outsideCode = markdown.replace(/(?<!`)(`+)(?!`)[^]*?(?<!`)\1(?!`)/g, "");
    expect(outsideCode).not.toMatch(/@ana|<img|<b>|#12|\[a\]/);
  }
});
