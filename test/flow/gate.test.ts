import { serverError, until } from "../../tools/stand-in/index.js";
import { clashingType, CONFIG, itemsOf, LIB, rustType, soundType, useFlow } from "../support/flow.js";

const flow = useFlow();
const clash = { [LIB]: clashingType("Cart") };
const conclusions = (runs) => runs.map(({ conclusion }) => conclusion);

describe("every head gets a completed check", () => {
  it("with no Rust, for which no tree or file is read", async () => {
    const { check } = await flow.open({ "README.md": "Shop\n" });

    expect(check).toMatchObject({ conclusion: "success", output: { title: "No Rust changed" } });
    expect(flow.requests(/git\/|graphql/)).toEqual([]);
  });

  it("with no change at all", async () => {
    expect((await flow.open({})).check.conclusion).toBe("success");
  });

  it.each([{ draft: true }, { fork: true }])("as %j, failing on an error", async (options) => {
    expect((await flow.open(clash, options)).check.conclusion).toBe("failure");
  });

  it("when it is reopened after a push", async () => {
    const { pull } = await flow.open({ [LIB]: soundType("Cart") });
    pull.push(clash);
    expect((await flow.settle(pull, "reopened")).conclusion).toBe("failure");
  });

  it("anew for a changed base branch, but not for a title or a label that changes nothing", async () => {
    const repository = flow.repository();
    repository.commit("feature/cart", clash);
    const pull = repository.openPull({ "README.md": "Shop\n" }, { base: "feature/cart" });
    await flow.settle(pull, "opened");
    pull.retitle("Add a README");
    await flow.settle(pull, "edited");
    await flow.hear(pull, pull.label("docs", "ana"));
    expect(conclusions(pull.checks)).toEqual(["success"]);

    pull.retarget("main");
    await flow.settle(pull, "edited");
    expect(conclusions(pull.checks)).toEqual(["success", "failure"]);
  });

  it.each([
    ["check_run", false],
    ["check_run", true],
    ["check_suite", false],
    ["check_suite", true],
  ])(
    "anew for a Re-run of the %s (fork: %s), by the base branch's present configuration",
    async (event, fork) => {
      const { pull, check } = await flow.open(clash, { fork });
      pull.repository.commit("main", { [CONFIG]: "fail-on: never\n" });
      await pull.repository.deliverRerun(check, event);
      await flow.app.idle();

      expect(conclusions(pull.checks)).toEqual(["failure", "success"]);
    },
  );

  it("in a merge queue, with annotations, and again on a Re-run", async () => {
    const repository = flow.repository();
    const head = await repository.deliverMergeGroup({ ...clash, [CONFIG]: "fail-on: never\n" });
    const check = await repository.completedCheck(head);
    expect(check).toMatchObject({ conclusion: "failure", annotations: [{ annotation_level: "failure" }] });

    await repository.deliverRerun(check);
    await flow.app.idle();
    expect(conclusions(repository.checksOn(head))).toEqual(["failure", "failure"]);
  });
});

describe("a running review", () => {
  async function openAndHold() {
    const pull = flow.repository().openPull({ [LIB]: rustType("Old") });
    const reading = flow.github.faults.hold(/graphql/);
    await pull.deliver("opened");
    await reading.reached;
    return { pull, run: pull.checks[0], release: reading.release };
  }

  it("is superseded by a push: its check is closed and it posts nothing", async () => {
    const { pull, run } = await openAndHold();
    const check = await flow.push(pull, { [LIB]: rustType("New") });

    expect(run).toMatchObject({ conclusion: "cancelled", output: { title: "Superseded" } });
    expect(check.conclusion).toBe("success");
    expect(pull.reviews.map(({ comments }) => itemsOf(comments))).toEqual([["New::count"]]);
  });

  it("posts only on the new head after a push whose webhook has not come yet", async () => {
    const { pull, run, release } = await openAndHold();
    pull.push({ "README.md": "Shop\n" });
    release();
    await flow.app.idle();

    expect(run.conclusion).toBe("cancelled");
    expect(pull.reviews).toMatchObject([{ commit_id: pull.head }]);
  });

  it.each(["has", "has not"])(
    "stops when the pull request is closed, and the webhook %s come",
    async (has) => {
      const { pull, run, release } = await openAndHold();
      pull.setState("closed");
      if (has === "has") {
        await pull.deliver("closed");
      } else {
        release();
      }
      await flow.app.idle();

      expect(pull.checks).toEqual([run]);
      expect(run).toMatchObject({ conclusion: "cancelled", output: { title: "Pull request closed" } });
      expect(pull.reviews).toEqual([]);
    },
  );
});

it("reviews the present head when an old event comes late", async () => {
  const pull = flow.repository().openPull(clash);
  const late = pull.event("opened");
  await flow.push(pull, { [LIB]: soundType("Cart") });
  await flow.github.webhooks.deliver(late);
  await flow.app.idle();

  expect(conclusions(pull.repository.checkRuns)).toEqual(["success"]);
  expect(pull.reviews).toEqual([]);
});

describe("a run that an earlier process left in progress", () => {
  async function abandon() {
    const pull = flow.repository().openPull(clash);
    flow.github.faults.add({ on: /contents/, reply: serverError(), times: 6 });
    await flow.reviewDirectly(pull);
    return {
      pull,
      run: await until(() => pull.checks.find(({ status }) => status === "in_progress"), "an open run"),
    };
  }

  it("is adopted", async () => {
    const { pull, run } = await abandon();
    await flow.settle(pull, "opened");

    expect(pull.checks).toEqual([run]);
    expect(run.conclusion).toBe("failure");
  });

  it("is closed after a push", async () => {
    const { pull, run } = await abandon();
    await flow.push(pull, { "README.md": "Shop\n" });
    expect(run.conclusion).toBe("cancelled");
  });
});

describe("a review that could not be done", () => {
  it("fails the check with the cause and how to retry, and a redelivery heals it", async () => {
    flow.github.faults.add({ on: /git\/trees/, reply: serverError(503), times: Infinity });
    const { pull, check } = await flow.open({ [LIB]: soundType("Cart") });
    expect(conclusions(pull.checks)).toEqual(["failure"]);
    expect(check.output.summary).toMatch(/could not be done.*503[^]*Re-run/);

    flow.github.faults.clear();
    await flow.github.webhooks.redeliver(flow.github.webhooks.deliveries[0]);
    await flow.app.idle();
    expect(conclusions(pull.checks)).toEqual(["failure", "success"]);
  });

  it("fails the check even if the pull request itself cannot be read", async () => {
    flow.github.faults.add({ on: /GET .*pulls\/1$/, reply: serverError(), times: Infinity });
    const { check } = await flow.open({ [LIB]: soundType("Cart") });
    expect(check).toMatchObject({ conclusion: "failure", output: { title: "The review could not be done" } });
  });

  it("names a missing permission", async () => {
    delete flow.github.tokens.permissionsOf(1).contents;
    const { check } = await flow.open({ [LIB]: soundType("Cart") });

    expect(check.conclusion).toBe("failure");
    expect(check.output.summary).toContain("Resource not accessible by integration");
  });

  it("leaves the comments as they are", async () => {
    const { pull } = await flow.open(clash);
    delete flow.github.tokens.permissionsOf(1).contents;
    await flow.push(pull, { "README.md": "Shop\n" });
    expect(pull.comments).toHaveLength(1);
  });
});

it("starts no check run after it was stopped", async () => {
  const pull = flow.repository().openPull(clash);
  const stop = new AbortController();
  flow.github.faults.add({
    on: /POST .*check-runs/,
    before: () => stop.abort("shutdown"),
    reply: serverError(),
  });
  await flow.reviewDirectly(pull, { signal: stop.signal });
  expect(pull.checks).toEqual([]);
});
