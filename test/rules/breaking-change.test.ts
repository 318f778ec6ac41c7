import { review, snapshotOf } from "../../src/index.js";
import { commentsIn, listed } from "../support/rust.js";

const manifest = (version, name = "demo") =>
  `[package]\nname = "${name}"\nversion = "${version}"\nedition = "2021"\n`;
const job = (...methods) => `pub struct Job(pub String);\nimpl Job {\n${methods.join("\n")}\n}\n`;
const SIZE = "pub fn size(&self) -> usize { self.0.len() }";
const NAME = "pub fn name(&self) -> &str { &self.0 }";
const WIDE = "pub fn width(&self) -> usize { self.0.len() * 8 }";
const TIGHT = "pub fn size(&mut self) -> usize { self.0.push('a'); 0 }";
const lib = (...methods) => ({ "src/lib.rs": job(...methods) });

/** The tags have `release`, the base adds `before` to it, and the head adds `change` to that. */
function story({
  version = "1.2.0",
  tags = [`v${version}`],
  release = {},
  before = {},
  change = lib(NAME),
  ...options
} = {}) {
  const released = { "Cargo.toml": manifest(version), ...lib(SIZE, NAME), ...release };
  const base = { ...released, ...before };
  const head = Object.fromEntries(Object.entries({ ...base, ...change }).filter(([, text]) => text !== null));
  return review({
    base: snapshotOf(base),
    head: snapshotOf(head),
    releases: { tags: async () => tags, snapshotAt: async () => snapshotOf(released) },
    ...options,
  });
}

const NEWS = ["warning breaking-change Job::size"];
const reasons = ({ api }) => api.filter(({ impact }) => impact === "breaking").map(({ notNews }) => notNews);
async function expectQuiet(options, reason) {
  const report = await story(options);
  expect(commentsIn(report)).toEqual([]);
  expect(reasons(report)).toEqual([expect.stringContaining(reason)]);
}
const expectNews = async (options) => expect(commentsIn(await story(options))).toEqual(NEWS);

it("comments on the deleted line, with the version that it forces", async () => {
  const report = await story();
  expect(report.conclusion).toBe("success");
  expect(reasons(report)).toEqual([undefined]);
  expect(report.findings).toMatchObject([
    {
      item: "Job::size",
      side: "base",
      line: 3,
      sourceLine: SIZE,
      message: expect.stringContaining("after `1.2.0`, that needs version `2.0.0`"),
      help: expect.stringMatching(/deprecated.*feat!/),
    },
  ]);
});

it("groups the breaks of a crate, and tells two of one item apart", async () => {
  const { findings } = await story({
    release: { "src/lib.rs": "#[derive(Clone, Debug)]\npub struct A;\npub fn f(_: u8) {}\n" },
    change: { "src/lib.rs": "pub struct A;\npub fn f(_: u16) {}\n" },
  });
  expect(findings.map(({ item }) => item).sort()).toEqual(["A", "A", "f"]);
  expect(new Set(findings.map(({ group }) => group)).size).toBe(1);
  expect(new Set(findings.map(({ identity }) => identity.key)).size).toBe(3);
});

it("comments on a feature in the manifest", async () => {
  const { findings } = await story({
    release: { "Cargo.toml": `${manifest("1.2.0")}[features]\nfast = []\n` },
    change: { "Cargo.toml": manifest("1.2.0") },
  });
  expect(findings).toMatchObject([{ rule: "breaking-change", path: "Cargo.toml", sourceLine: "fast = []" }]);
});

it("asks for no tag and no message without a break", async () => {
  const refuse = () => Promise.reject(new Error("asked"));
  const options = {
    releases: { tags: refuse, snapshotAt: refuse },
    announcements: { commitMessages: refuse },
  };
  expect((await story({ change: lib(SIZE, NAME, WIDE), ...options })).api).toHaveLength(1);
  await expect(story(options)).rejects.toThrow("asked");
});

describe("the release", () => {
  it("is the base where there are no tags", async () => {
    await expectNews({ releases: undefined });
    await expectNews({ tags: ["nightly"] });
  });
  it("must have the item", () =>
    expectQuiet(
      { before: lib(SIZE, NAME, WIDE), change: lib(SIZE, NAME) },
      "release 1.2.0 does not have it",
    ));
  it("must have the item's type", () =>
    expectQuiet(
      {
        before: { "src/lib.rs": `${job(SIZE, NAME)}pub struct New;\nimpl New { pub fn f() {} }` },
        change: { "src/lib.rs": `${job(SIZE, NAME)}pub struct New;` },
      },
      "does not have it",
    ));
  it("must have it as the base does", () =>
    expectQuiet(
      { release: lib(TIGHT, NAME), before: lib(SIZE, NAME), change: lib(TIGHT, NAME) },
      "does not have it",
    ));
  it("may lack other items", () => expectNews({ before: lib(SIZE, NAME, WIDE), change: lib(NAME, WIDE) }));
  it("must not be broken already", () =>
    expectQuiet({ before: lib(SIZE), change: lib() }, "already breaks release 1.2.0, at `Job::name`"));
  it("is no pre-release, and not above the base", () =>
    expectNews({
      before: { "Cargo.toml": manifest("1.3.0-rc.1") },
      tags: ["v1.2.0", "v1.3.0-rc.1", "v2.0.0"],
    }));
  it.each([[["v1.2.0"]], [["demo-v1.2.0"]]])("is not %j for a member that is younger", (tags) => {
    const member = { "b/Cargo.toml": manifest("1.2.0", "b"), "b/src/lib.rs": job(SIZE) };
    return expectQuiet({ tags, before: member, change: { "b/src/lib.rs": job() } }, "has had no release");
  });
});

describe("a crate below 1.0", () => {
  const upTo = (last) => Array.from({ length: last + 1 }, (_, patch) => `v0.4.${patch}`);
  it("keeps compatibility after five releases in a row", async () => {
    await expectNews({ version: "0.4.4", tags: upTo(4) });
    await expectQuiet({ version: "0.4.3", tags: ["v0.3.0", ...upTo(3)] }, "below 1.0");
    await expectQuiet(
      { version: "0.4.9", tags: ["v0.3.7", "v0.3.8", "v0.3.9", "v0.4.8", "v0.4.9"] },
      "below 1.0",
    );
  });
  it("has every unannounced break commented on if the config gives a level", async () => {
    const options = { version: "0.3.0", config: { rules: { "breaking-change": "error" } } };
    const report = await story({ ...options, before: lib(SIZE), change: lib() });
    expect([report.conclusion, ...listed(report)]).toEqual(["failure", "error breaking-change Job::size"]);
    await expectQuiet({ ...options, announcements: { title: "fix!: x" } }, "title");
  });
});

it("spares a crate whose compatible releases break as a habit, and not one that slipped once", async () => {
  const after = (dropped, config) => {
    const older = Array.from({ length: dropped }, (_, index) => `pub fn old${index}() {}`);
    const files = {
      "v1.1.0": { "Cargo.toml": manifest("1.1.0"), ...lib(SIZE, NAME, ...older) },
      "v1.2.0": { "Cargo.toml": manifest("1.2.0"), ...lib(SIZE, NAME) },
    };
    return {
      config,
      releases: { tags: async () => Object.keys(files), snapshotAt: async (tag) => snapshotOf(files[tag]) },
    };
  };
  await expectNews(after(4));
  await expectQuiet(after(5), "1.2.0 breaks 5 items of 1.1.0");
  await expectNews(after(5, { rules: { "breaking-change": "warning" } }));
});

it("spares a crate that shares its version with one that breaks as a habit", async () => {
  const member = (version, source) => ({ "b/Cargo.toml": manifest(version, "b"), "b/src/lib.rs": source });
  const files = {
    "v1.1.0": member("1.1.0", [..."abcde"].map((name) => `pub fn ${name}() {}`).join("\n")),
    "v1.2.0": { "Cargo.toml": manifest("1.2.0"), ...lib(SIZE, NAME), ...member("1.2.0", "") },
  };
  const releases = {
    tags: async () => Object.keys(files),
    snapshotAt: async (tag) => snapshotOf(files[tag]),
  };
  await expectQuiet({ release: files["v1.2.0"], releases }, "`b` 1.2.0 breaks 5 items of 1.1.0");
});

it("spares a module whose docs promise nothing, unless the change itself says so", async () => {
  const docs =
    "//! Filters.\n//!\n//! Their exact interface might\n//! change from one version to another.\n";
  const module = (above, ...methods) => ({ "src/lib.rs": "pub mod a;", "src/a.rs": above + job(...methods) });
  await expectQuiet({ release: module(docs, SIZE), change: module(docs) }, "promise no stable API");
  await expectNews({ release: module("//! Sizes may change.\n", SIZE), change: module(docs) });
});

describe("a break that only unusual code notices", () => {
  const from = (before, after) => ({ release: { "src/lib.rs": before }, change: { "src/lib.rs": after } });
  const id = (inputs) =>
    `#[derive(Clone, Copy)] pub struct Job(pub u8);\nimpl Job { pub fn size(${inputs}) -> u8 { self.0 } }`;
  const pot = (bound) =>
    `pub struct Pot<T>(T);\nimpl<T: ${bound}> Clone for Pot<T> { fn clone(&self) -> Self { loop {} } }`;

  it("is only listed", async () => {
    await expectQuiet(from(id("&self"), id("self")), "only unusual code");
    await expectQuiet(from(pot("Iterator"), pot("Iterator<Item = T>")), "only unusual code");
  });
  it("does not cover a plain break of the same item, and is news if the config asks", async () => {
    await expectNews(from(id("&self"), id("self, _: u8")));
    await expectNews({
      ...from(id("&self"), id("self")),
      config: { rules: { "breaking-change": "warning" } },
    });
  });
});

describe("an announcement", () => {
  it.each([
    "feat!: drop size",
    "refactor(job, api)!: drop size",
    "feat!(job): drop size",
    "💥 feat!: drop size",
    "Drop size\n\nBREAKING CHANGE: use name",
    "Drop size\r\n\r\nBREAKING-CHANGE: use name",
    "Tidy (#3)\n\n* fix: typo\n\n* feat!: drop size",
    "[breaking] Drop size",
    "Drop size (Breaking)",
    "Breaking: drop size",
    "Drop size\n\nThis is a breaking change.",
    "Drop size\n\n- [x] Breaking change",
  ])("is made by %j", async (text) => {
    await expectQuiet({ announcements: { title: text } }, "the title");
    await expectQuiet(
      { announcements: { commitMessages: async () => ["Tidy", text] } },
      "a commit's message",
    );
  });

  it.each([
    "feat: drop size!",
    "Fix vec!: use it less",
    "Fix line breaking in names",
    "Drop size (non-breaking)",
    "Tidy\n\nThis is not a breaking change.",
    "Tidy\n\nNo breaking changes.",
    "Tidy\n\nBreaking changes: none",
    "Tidy\n\n## Breaking changes\n\nNone.",
    "Tidy\n\n- [ ] Breaking change",
  ])("is not made by %j", (text) => expectNews({ announcements: { title: text } }));

  it("is made by a label", async () => {
    await expectQuiet({ announcements: { labels: ["bug", "C-Breaking-Change"] } }, "`C-Breaking-Change`");
    await expectQuiet(
      { announcements: { labels: ["Next"] }, config: { breakingLabels: ["next"] } },
      "`Next`",
    );
    await expectNews({ announcements: { labels: ["non-breaking", "next"] } });
  });

  it("is made by an incompatible version, now or earlier", async () => {
    await expectQuiet({ change: { ...lib(NAME), "Cargo.toml": manifest("2.0.0") } }, "version `2.0.0`");
    await expectQuiet({ before: { "Cargo.toml": manifest("2.0.0-alpha.1") } }, "version `2.0.0-alpha.1`");
    await expectNews({ change: { ...lib(NAME), "Cargo.toml": manifest("1.3.0") } });
  });

  it("may still come from a commit that is being made", () =>
    expectQuiet({ announcements: { isPending: true } }, "not written yet"));

  const OLD = "## 1.0.0\n\n### Breaking\n\n- All is new.\n";
  const logging = (path, text) => ({
    release: { "CHANGELOG.md": OLD },
    change: { ...lib(NAME), [path]: text },
  });
  it.each([
    ["CHANGELOG.md", `### Breaking changes\n\n#### Job\n\n- No size.\n\n${OLD}`],
    ["CHANGELOG.md", `## Next\n\n- [**breaking**] No size.\n\n${OLD}`],
    ["CHANGELOG.md", `## Next\n\n**Breaking:**\n\n* No size.\n\n${OLD}`],
    ["CHANGELOG.md", `## Next\n\n- BREAKING:\n  - No size.\n\n${OLD}`],
    ["docs/Changes.rst", "Breaking\n--------\n\nNo size.\n"],
    ["NEWS", "No size (breaking).\n"],
    ["BREAKING-CHANGES.md", "No size.\n"],
    ["MIGRATING-2.md", "No size.\n"],
    ["changelog.d/12.breaking.md", "No size.\n"],
    [".changeset/size.md", "---\ndemo: major\n---\nNo size.\n"],
  ])("is made by %s with %j", (path, text) => expectQuiet(logging(path, text), `\`${path}\``));

  it.each([
    ["CHANGELOG.md", `## Next\n\n### Fixed\n\n- A typo.\n\n${OLD}`],
    ["CHANGELOG.md", `## Next\n\n### Breaking\n\n- None\n\n### Fixed\n\n- A typo.\n\n${OLD}`],
    ["CHANGELOG.md", `## Next\n\n### Non-breaking\n\n- A typo.\n\n${OLD}`],
    ["CHANGELOG.md", `${OLD}\n## 0.9.0\n\n- A start.\n`],
    ["README.md", "## Breaking\n\nNo size.\n"],
  ])("is not made by %s with %j", (path, text) => expectNews(logging(path, text)));

  it("is not made by a renamed changelog, or by another library's", async () => {
    await expectNews({
      release: { "CHANGES.md": OLD },
      change: { ...lib(NAME), "CHANGES.md": null, "CHANGELOG.md": OLD },
    });
    const other = { "b/Cargo.toml": manifest("1.2.0", "b"), "b/src/lib.rs": "" };
    await expectNews({ release: other, change: { ...lib(NAME), "b/CHANGELOG.md": OLD } });
  });
});

describe("a receiver", () => {
  const CONSUMES = SIZE.replace("&self", "self");
  const allow = (rule) => `// impl-review: allow(${rule}) it is meant`;

  it("draws one comment, from its own rule", async () => {
    expect(listed(await story({ change: lib(TIGHT, NAME) }))).toEqual([
      "warning receiver-tightened Job::size",
    ]);
    expect(listed(await story({ change: lib(CONSUMES, NAME) }))).toEqual([
      "error consuming-receiver Job::size",
    ]);
  });

  it("draws one comment also on a type that is exported under another name", async () => {
    const renamed = (method) => ({
      "src/lib.rs": `mod inner {\n${job(method)}}\npub use inner::Job as Task;`,
    });
    const report = await story({ release: renamed(SIZE), change: renamed(TIGHT) });
    expect(listed(report)).toEqual(["warning receiver-tightened Job::size"]);
  });

  it("is a note or a warning where the break is not news", async () => {
    const announcements = { title: "feat!: size" };
    expect(listed(await story({ change: lib(TIGHT, NAME), announcements }))).toEqual([
      "note receiver-tightened Job::size",
    ]);
    expect(listed(await story({ change: lib(CONSUMES, NAME), announcements }))).toEqual([
      "warning consuming-receiver Job::size",
    ]);
  });

  it("fails the gate of a team that rates breaks as errors", async () => {
    const config = { rules: { "breaking-change": "error" } };
    expect(listed(await story({ change: lib(TIGHT, NAME), config }))).toEqual([
      "error breaking-change Job::size",
    ]);
    expect(commentsIn(await story({ change: lib(allow("breaking-change"), TIGHT, NAME), config }))).toEqual(
      [],
    );
  });

  it("keeps the level that a young crate's config gives its rule", async () => {
    const options = { version: "0.1.0", config: { rules: { "receiver-tightened": "error" } } };
    expect(listed(await story({ ...options, change: lib(TIGHT) }))).toEqual([
      "error receiver-tightened Job::size",
    ]);
  });

  it.each([
    ["consuming-receiver", CONSUMES],
    ["receiver-tightened", TIGHT],
    ["breaking-change", SIZE.replace("&self", "&self, _: u8")],
  ])("brings no other comment once %s is allowed", async (rule, method) => {
    const report = await story({ change: lib(allow(rule), method, NAME) });
    expect(listed(report)).toEqual([]);
    expect(report.silenced).toMatchObject([{ rule }]);
  });

  it.each([
    ["receiver-tightened", TIGHT],
    ["breaking-change", SIZE.replace("&self", "&self, _: u8")],
  ])("is not hidden by an `allow(%s)` for an earlier break", async (rule, method) => {
    const report = await story({ release: lib(allow(rule), SIZE), change: lib(allow(rule), method) });
    expect(listed(report)).toEqual([`warning ${rule} Job::size`]);
  });
});

it("takes an `allow` for what is gone from its type's impl, or from the file", async () => {
  const onImpl = job(NAME).replace("impl", "// impl-review: allow(breaking-change)\nimpl");
  for (const source of [onImpl, `//! impl-review: allow(breaking-change)\n${job(NAME)}`]) {
    const { findings, silenced } = await story({ change: { "src/lib.rs": source } });
    expect([findings, silenced.length]).toEqual([[], 1]);
  }
});
