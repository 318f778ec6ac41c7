import { clashingType, itemsOf, LIB, numbered, rustType, soundType, useFlow } from "../support/flow.js";

const flow = useFlow({ realGit: true });

it("comments on the finding's line, with its rule, item and a suggestion", async () => {
  const { pull, check } = await flow.open({ [LIB]: rustType("Cart") });

  expect(pull.reviews).toMatchObject([{ state: "COMMENTED", commit_id: pull.head }]);
  expect(pull.comments).toMatchObject([{ path: LIB, original_line: 10, original_start_line: null }]);
  expect(pull.comments[0].body).toContain("**warning** · `consuming-receiver` · `Cart::count`");
  expect(pull.comments[0].body).toContain("```suggestion\n    pub fn count(&self) -> u32 {\n```");
  expect(check).toMatchObject({ name: "impl-review", conclusion: "success", annotations: [] });
  expect(check.output.title).toBe("1 warning · API: 1 added");
});

it("keeps what is wrong, its cost and the help apart, and names an item once in the summary", async () => {
  const { pull, check } = await flow.open({ [LIB]: rustType("Cart") });
  const [, , fault, cost, help] = pull.comments[0].body.split("\n\n");

  expect(fault).toMatch(/^`Cart::count` takes `self`[^,]*$/);
  expect([cost, help]).toEqual([expect.stringMatching(/^\*\*cost:\*\* callers/), "**help:** take `&self`"]);
  expect(check.output.summary.match(/Cart::count/g)).toHaveLength(1);
});

it("gives a clean pull request a green check and no review", async () => {
  const { pull, check } = await flow.open({ [LIB]: soundType("Cart") });

  expect(check).toMatchObject({ conclusion: "success", output: { title: "No findings · API: 1 added" } });
  expect(pull.reviews).toEqual([]);
});

it("fails the check on an error, and links to the other party", async () => {
  const { pull, check } = await flow.open({ [LIB]: clashingType("Cart") });

  expect(check.conclusion).toBe("failure");
  expect(pull.comments[0].body).toContain(`${flow.github.url}/acme/shop/blob/${pull.head}/src/lib.rs#L`);
});

it("answers the webhook first, and shows the check in progress while it reads", async () => {
  const pull = flow.repository().openPull({ [LIB]: rustType("Cart") });
  const reading = flow.github.faults.hold(/graphql/);

  expect((await pull.deliver("opened")).statusCode).toBe(200);
  await reading.reached;
  expect(pull.checks).toMatchObject([{ status: "in_progress" }]);
  reading.release();
  expect((await pull.completedCheck()).conclusion).toBe("success");
});

it("reviews a fork's pull request through the base repository", async () => {
  const { pull } = await flow.open({ [LIB]: rustType("Cart") }, { fork: true });
  expect(itemsOf(pull.comments)).toEqual(["Cart::count"]);
});

it("takes context from files that the change does not touch", async () => {
  const types = "#[derive(Clone, Copy)]\npub struct Id(pub u32);\npub struct Name(pub u32);\n";
  const getter = (type) =>
    `impl crate::${type} {\n    pub fn value(self) -> u32 {\n        self.0\n    }\n}\n`;
  const base = { [LIB]: `mod getters;\n${types}`, "src/getters.rs": "" };

  const { pull } = await flow.open({ "src/getters.rs": getter("Id") + getter("Name") }, { base });
  expect(itemsOf(pull.comments)).toEqual(["Name::value"]);
});

it("compares with the merge base, not with a base branch that has moved on", async () => {
  const repository = flow.repository({ [LIB]: "pub mod old;\n", "src/old.rs": rustType("Old") });
  const pull = repository.openPull({ [LIB]: "pub mod old;\n" + soundType("Cart") });
  repository.commit("main", { "src/old.rs": soundType("Old") });

  expect((await flow.settle(pull, "opened")).output.title).toBe("No findings · API: 1 added");
});

it("does not blame the author for what they merged in from the base branch", async () => {
  const repository = flow.repository({ [LIB]: "pub mod theirs;\n", "src/theirs.rs": "" });
  const pull = repository.openPull({ [LIB]: "pub mod theirs;\n" + soundType("Cart") });
  const theirs = { "src/theirs.rs": rustType("Theirs") };
  repository.commit("main", theirs);
  pull.mergeBaseBranch(theirs);

  expect((await flow.settle(pull, "synchronize")).output.title).toBe("No findings · API: 1 added");
});

it("makes an annotation of a finding whose line is not in the diff", async () => {
  const base = { [LIB]: "#[derive(Clone, Copy)]\n" + rustType("Cart") };
  const { pull, check } = await flow.open({ [LIB]: rustType("Cart") }, { base });

  expect(pull.reviews).toEqual([]);
  expect(check.annotations).toMatchObject([
    { path: LIB, start_line: 10, annotation_level: "warning", title: "consuming-receiver: Cart::count" },
  ]);
});

it("shows a fix as plain code when not all of its lines are in the diff", async () => {
  const source = (receiver) => `#[derive(PartialEq)]
pub enum Mode {
    Fast,
    Slow(String),
}

impl Mode {
    pub fn hurries(${receiver}) -> bool {
${numbered(8, () => "        // Padding.\n").join("")}        self == Mode::Fast
    }
}
`;
  const { pull } = await flow.open(
    { [LIB]: source("self") },
    { base: { [LIB]: source("mut self").replace("hurries", "other") } },
  );

  expect(pull.comments).toMatchObject([{ original_line: 8, original_start_line: null }]);
  expect(pull.comments[0].body).toContain("```rust\n    pub fn hurries(&self)");
  expect(pull.comments[0].body).not.toContain("```suggestion");
});

describe("the summary", () => {
  it("has the verdict, findings, suppressions, skipped files and impl changes", async () => {
    const silenced = rustType("Token").replace(
      "    pub fn count",
      "    // impl-review: allow(consuming-receiver) single use\n$&",
    );
    const base = { [LIB]: soundType("Stock") + "impl Stock {\n    pub fn gone(&self) {}\n}\n" };
    const changed =
      rustType("Stock", "&self, _unit: u8") + "impl Drop for Stock {\n    fn drop(&mut self) {}\n}\n";
    const { pull, check } = await flow.open(
      {
        [LIB]: `${rustType("Cart")}${silenced}${changed}mod latin;\n`,
        "src/latin.rs": Buffer.from("// caf\xe9\n", "latin1"),
      },
      { base },
    );

    const { summary, title } = check.output;
    expect(title).toContain("1 file skipped");
    expect(summary).toMatch(/^\*\*Passed\.\*\*/);
    expect(summary).toContain(
      `[\`src/lib.rs:10\`](${flow.github.url}/acme/shop/blob/${pull.head}/src/lib.rs#L10)`,
    );
    expect(summary).toContain("impl-review: allow(rule-id)");
    expect(summary).toMatch(/Suppressions added\n\n- `consuming-receiver` at .*`single use`/);
    expect(summary).toMatch(/Skipped files\n\n- \[`src\/latin.rs`\].*UTF-8/);
    expect(summary).toMatch(
      /API of `shop`.*Breaking.*`Stock::gone`.*`Stock::count`.*Added.*`pub struct Cart`/s,
    );
    expect(summary).toMatch(
      /outside the public API<\/summary>\n\n- `Stock`: trait impl added, `impl Drop for Stock`/,
    );
  });

  it("links what is gone at the merge base, lists a renamed type once, and passes on a break", async () => {
    const tests = "#[cfg(test)]\nimpl Cart {\n    fn sample() {}\n}\n";
    const repository = flow.repository({ [LIB]: `${soundType("Basket")}pub fn total() {}\n` });
    const pull = repository.openPull({ [LIB]: soundType("Cart") + tests });
    const mergeBase = repository.tip("main");
    repository.commit("main", { "README.md": "Moved on" });

    const { conclusion, output } = await flow.settle(pull, "opened");
    expect([conclusion, output.title, pull.reviews]).toEqual([
      "success",
      "No findings · API: 2 breaking",
      [],
    ]);
    expect(output.summary).toContain(`/acme/shop/blob/${mergeBase}/src/lib.rs#L14) at the base`);
    expect(output.summary).toContain("```diff\n  - pub struct Basket\n  + pub struct Cart\n  ```");
    expect(output.summary).not.toMatch(/::count|sample/);
  });

  it("folds notes, which get no comment and no annotation", async () => {
    const base = { ".github/impl-review.yml": "rules:\n  consuming-receiver: note\n" };
    const { pull, check } = await flow.open({ [LIB]: rustType("Cart") }, { base });

    expect(check.output.summary).toMatch(/<details><summary>1 note<\/summary>\n\n.*Cart::count/);
    expect([pull.reviews, check.annotations]).toEqual([[], []]);
  });

  it("stays within GitHub's bytes, while the annotations carry every finding", async () => {
    const types = numbered(330, (index) => rustType(`Größenänderung${"ü".repeat(30)}${index}`));
    const { pull, check } = await flow.open({ [LIB]: types.join("") });

    expect(check.output.title).toBe("330 warnings · API: 330 added");
    expect(check.output.summary).toMatch(/…and \d+ more/);
    expect(pull.comments).toHaveLength(20);
    expect(new Set(check.annotations.map(({ title }) => title)).size).toBe(310);
    expect(check.annotations).toHaveLength(310);
  });
});
