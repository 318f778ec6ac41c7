import {
  primaryRateLimit,
  queryBreakdown,
  secondaryRateLimit,
  serverError,
  until,
} from "../../tools/stand-in/index.js";
import {
  CONFIG,
  itemsOf,
  LIB,
  numbered,
  quickRetries,
  rustType,
  soundType,
  useFlow,
} from "../support/flow.js";

const flow = useFlow();
const cart = { [LIB]: rustType("Cart") };
const POST_REVIEW = /POST .*reviews/;

function expectOneReviewAndCheck(pull) {
  expect(pull.reviews).toHaveLength(1);
  expect(itemsOf(pull.comments)).toEqual(["Cart::count"]);
  expect(pull.checks).toMatchObject([
    { conclusion: "success", output: { title: "1 warning · API: 1 added" }, annotations: [] },
  ]);
}

describe("reads", () => {
  const reads = [
    /pulls\/1$/,
    /GET .*check-runs/,
    /compare/,
    /trees/,
    /contents/,
    /graphql/,
    /GET .*comments/,
    /files$/,
  ];

  it.each([
    ["a 502", serverError()],
    ["a dropped connection", "reset"],
    ["a body that breaks off", "cut"],
  ])("get past %s at every step", async (_, reply) => {
    const pull = flow.repository({ [CONFIG]: "" }).openPull(cart);
    for (const on of reads) {
      flow.github.faults.add({ on, reply });
    }
    await flow.settle(pull, "opened");
    expectOneReviewAndCheck(pull);
  });

  it("do not take a broken list of comments for an empty one", async () => {
    const { pull } = await flow.open(cart);
    flow.github.faults.add({ on: /GET .*comments/, reply: "cut" });
    await flow.push(pull, { "README.md": "Shop\n" });
    expectOneReviewAndCheck(pull);
  });

  it("wait a moment for a commit that is not there yet", async () => {
    flow.github.faults.add({ on: /trees/, reply: { status: 404, body: { message: "Not Found" } } });
    expectOneReviewAndCheck((await flow.open(cart)).pull);
  });
});

it("times out on a read and on a write that get no answer", async () => {
  const pull = flow.repository().openPull(cart);
  flow.github.faults.add({ on: /compare/, reply: "hang" });
  flow.github.faults.add({ on: POST_REVIEW, reply: "hang", applied: true });
  await flow.reviewDirectly(pull, {
    retry: { ...quickRetries, readTimeoutMs: 1000, writeTimeoutMs: 1000 },
  });
  expectOneReviewAndCheck(pull);
});

describe("after a 5xx on a write", () => {
  it.each([true, false])("it looks before it writes again (the write happened: %s)", async (applied) => {
    for (const on of [/POST .*check-runs/, POST_REVIEW, /PATCH .*check-runs/]) {
      flow.github.faults.add({ on, reply: serverError(), applied });
    }
    const { pull } = await flow.open(cart);

    expectOneReviewAndCheck(pull);
    expect(flow.requests(POST_REVIEW)).toHaveLength(applied ? 1 : 2);
  });

  it.each([true, false])("no annotation is doubled or lost (the write happened: %s)", async (applied) => {
    const pull = flow
      .repository()
      .openPull({ [LIB]: numbered(120, (n) => rustType(`T${n}`)).join("") }, { draft: true });
    flow.github.faults.add({ on: /PATCH/ });
    flow.github.faults.add({ on: /PATCH/, reply: serverError(), applied });
    const { annotations } = await flow.settle(pull, "opened");

    expect(annotations.map(({ title }) => title)).toEqual(
      numbered(120, (n) => `consuming-receiver: T${n}::count`),
    );
  });

  it("a deletion that happened is no failure", async () => {
    const { pull } = await flow.open(cart);
    flow.github.faults.add({ on: /DELETE/, reply: serverError(), applied: true });
    const check = await flow.push(pull, { [LIB]: soundType("Cart") });

    expect(pull.comments).toEqual([]);
    expect(check.output.summary).not.toContain("could not");
  });

  it("the verdict stands if the review never gets through, and a later delivery posts it", async () => {
    const pull = flow.repository().openPull(cart);
    flow.github.faults.add({ on: POST_REVIEW, reply: serverError(), times: 3 });
    await flow.reviewDirectly(pull, { lastAttempt: true });
    expect(pull.checks).toMatchObject([{ conclusion: "success", annotations: [{ start_line: 10 }] }]);

    await flow.settle(pull, "opened");
    expect(pull.comments).toHaveLength(1);
  });
});

describe("a rate limit", () => {
  beforeEach(() => flow.restartApp({ longestPauseMs: 60_000 }));

  it.each([
    ["a secondary 403", /compare/, () => secondaryRateLimit(1)],
    ["a 429", POST_REVIEW, () => secondaryRateLimit(1, 429)],
    ["the primary one", /graphql/, () => primaryRateLimit(1)],
  ])("is waited out, without holding up another installation: %s", async (_, on, reply) => {
    const limited = flow.repository().openPull(cart);
    const other = flow.repository({}, "other/shop", { installationId: 2 }).openPull(cart);
    flow.github.faults.add({ on, reply: reply() });
    await limited.deliver("opened");
    const refused = await until(
      () => flow.github.requests.find(({ status }) => status === 403 || status === 429),
      "the limit",
    );
    await flow.settle(other, "opened");

    const later = flow.github.requests.slice(flow.github.requests.indexOf(refused) + 1);
    const resumed = later.find(({ installationId }) => installationId === 1);
    expect(resumed.receivedAt - refused.receivedAt).toBeGreaterThanOrEqual(990);
    expect(later.findIndex(({ installationId }) => installationId === 2)).toBeLessThan(
      later.indexOf(resumed),
    );
    expectOneReviewAndCheck(limited);
    expectOneReviewAndCheck(other);
  });
});

describe("a refused review", () => {
  it("loses no finding after a 422", async () => {
    const reply = { status: 422, body: { message: "Unprocessable Entity", errors: ["Some new wording"] } };
    flow.github.faults.add({ on: POST_REVIEW, reply, times: Infinity });
    const { check } = await flow.open({ [LIB]: rustType("Cart") + rustType("Stock") });

    expect(check.annotations.map(({ start_line }) => start_line)).toEqual([10, 23]);
    expect(check.output.summary).toContain("Some new wording");
    expect(flow.requests(POST_REVIEW)).toHaveLength(4);
  });

  it.each([
    [[23], 1],
    [[10, 49], 2],
  ])("costs only the comments on the lines %j that GitHub will not take", async (lines, reviews) => {
    const pull = flow.repository().openPull({ [LIB]: numbered(4, (n) => rustType(`T${n}`)).join("") });
    pull.refusedLines.push(...lines.map((line) => ({ path: LIB, line })));
    const check = await flow.settle(pull, "opened");

    expect(pull.comments.map((it) => it.original_line)).toEqual(
      [10, 23, 36, 49].filter((line) => !lines.includes(line)),
    );
    expect(check.annotations.map(({ start_line }) => start_line)).toEqual(lines);
    expect(check.output.summary).toContain("Line could not be resolved");
    expect(pull.reviews).toHaveLength(reviews);
  });

  const twenty = { [LIB]: numbered(20, (n) => rustType(`T${n}`)).join("") };

  it("finds one bad line among twenty in a few requests", async () => {
    const pull = flow.repository().openPull(twenty);
    pull.refusedLines.push({ path: LIB, line: 257 });
    const check = await flow.settle(pull, "opened");

    expect([pull.comments.length, pull.reviews.length]).toEqual([19, 2]);
    expect(check.annotations).toMatchObject([{ start_line: 257 }]);
    expect(flow.requests(POST_REVIEW).length).toBeLessThanOrEqual(14);
  });

  it("gives up after a few requests, with a pause before each, when every line is refused", async () => {
    const pull = flow.repository().openPull(twenty);
    pull.refusedLines.push({ path: LIB });
    await flow.reviewDirectly(pull, { retry: { writeBackoffMs: [30] } });

    const times = flow.requests(POST_REVIEW).map(({ receivedAt }) => receivedAt);
    expect(times.length).toBeLessThanOrEqual(14);
    expect(Math.min(...times.slice(1).map((time, index) => time - times[index]))).toBeGreaterThanOrEqual(29);
    expect(pull.checks[0].annotations).toHaveLength(20);
  });

  it("is not sent while the conversation is locked, and is once it is unlocked", async () => {
    const pull = flow.repository().openPull(cart);
    pull.locked = true;
    const check = await flow.settle(pull, "opened");
    expect(flow.requests(POST_REVIEW)).toEqual([]);
    expect(check.annotations).toHaveLength(1);
    expect(check.output.summary).toContain("locked");

    pull.locked = false;
    await flow.settle(pull, "unlocked");
    expect(pull.comments).toHaveLength(1);
  });

  it("is sent only once when the conversation is locked meanwhile", async () => {
    const pull = flow.repository().openPull(twenty);
    flow.github.faults.add({ on: POST_REVIEW, before: () => (pull.locked = true) });
    expect((await flow.settle(pull, "opened")).annotations).toHaveLength(20);
    expect(flow.requests(POST_REVIEW)).toHaveLength(1);
  });

  it("loses no finding without the permission to post, and is not taken for done", async () => {
    flow.github.tokens.permissionsOf(1).pull_requests = "read";
    const { pull, check } = await flow.open(cart);
    expect(check).toMatchObject({ conclusion: "success", annotations: [{ start_line: 10 }] });

    flow.github.tokens.permissionsOf(1).pull_requests = "write";
    await flow.settle(pull, "opened");
    expect(pull.comments).toHaveLength(1);
  });

  it("is not tried again if GitHub has kept its body", async () => {
    const pull = flow.repository().openPull({ [LIB]: rustType("Cart") + rustType("Stock") });
    const keepBody = () => {
      const { body } = flow.requests(POST_REVIEW).at(-1).body;
      pull.reviews.push({
        id: 1,
        user: { login: flow.github.app.login },
        state: "COMMENTED",
        body,
        comments: [],
      });
    };
    const reply = { status: 422, body: { message: "Diff too large" } };
    flow.github.faults.add({ on: POST_REVIEW, before: keepBody, reply, times: Infinity });

    expect((await flow.settle(pull, "opened")).annotations).toHaveLength(2);
    expect(pull.reviews).toHaveLength(1);
  });

  it("is posted after our own pending review is cleared away", async () => {
    const pull = flow.repository().openPull(cart);
    pull.reviews.push({
      id: 1,
      user: { login: flow.github.app.login },
      state: "PENDING",
      body: "",
      comments: [],
    });
    await flow.settle(pull, "opened");
    expectOneReviewAndCheck(pull);
  });
});

it("keeps the verdict when GitHub refuses an annotation", async () => {
  flow.github.faults.add({ on: /PATCH/, reply: { status: 422, body: { message: "Validation Failed" } } });
  const { check } = await flow.open(cart, { draft: true });

  expect(check.conclusion).toBe("success");
  expect(check.output.summary).toContain("Cart::count");
});

it.each([POST_REVIEW, /POST .*check-runs/, /PATCH .*check-runs/])(
  "does not take a review for done while %s gets a 401",
  async (on) => {
    const reply = { status: 401, body: { message: "Bad credentials" } };
    flow.github.faults.add({ on, reply, times: Infinity });
    const pull = flow.repository().openPull(cart);
    expect(await flow.reviewDirectly(pull, { renewsToken: true })).toMatchObject({ kind: "retry" });

    flow.github.faults.clear();
    await flow.settle(pull, "opened");
    expectOneReviewAndCheck(pull);
  },
);

describe("when GraphQL breaks down for a moment", () => {
  const THREADS = ({ body }) => body.query?.includes("reviewThreads");

  it("the files are not read one by one", async () => {
    flow.github.faults.add({ on: /graphql/, reply: queryBreakdown() });
    expectOneReviewAndCheck((await flow.open(cart)).pull);
    expect(flow.requests(/git\/blobs/)).toEqual([]);
  });

  it.each([1, Infinity])("a resolved thread is not deleted (%d times)", async (times) => {
    const { pull } = await flow.open(cart);
    pull.resolved.add(pull.comments[0].id);
    flow.github.faults.add({ on: THREADS, reply: queryBreakdown(), times });
    const check = await flow.push(pull, { [LIB]: soundType("Cart") });

    expect(pull.comments[0].body).toContain("**Fixed in");
    expect(check.conclusion).toBe("success");
  });
});

describe.each(["first page", "every page", "unavailable"])("when a comparison fails (%s)", (pages) => {
  it("the merge base is found all the same, also after the base branch was merged in", async () => {
    const repository = flow.repository({ [LIB]: "pub mod theirs;\n", "src/theirs.rs": "" });
    repository.slowComparisons = pages;
    const pull = repository.openPull({ [LIB]: `${rustType("Cart")}pub mod theirs;\n` });
    const theirs = { "src/theirs.rs": rustType("Theirs") };
    repository.commit("main", theirs);
    pull.mergeBaseBranch(theirs);
    await flow.settle(pull, "synchronize");
    expectOneReviewAndCheck(pull);
  });

  it("a merge group is reviewed", async () => {
    const repository = flow.repository();
    repository.slowComparisons = pages;
    const head = await repository.deliverMergeGroup(cart);
    expect((await repository.completedCheck(head)).output.title).toBe("1 warning · API: 1 added");
  });
});
