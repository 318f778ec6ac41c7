import { clashingType, CONFIG, LIB, useFlow } from "../support/flow.js";

const flow = useFlow();

/** Two pull requests with one head, which fails into `main` and passes into `lax`. Neither is delivered yet. */
function openTwins() {
  const repository = flow.repository();
  repository.commit("lax", { [CONFIG]: "fail-on: never\n" });
  const failing = repository.openPull({ [LIB]: clashingType("Cart") });
  const passing = repository.openPull({}, { head: failing.head, base: "lax" });
  return { failing, passing, shown: () => passing.checks.at(-1) };
}

async function reviewedTwins() {
  const twins = openTwins();
  await flow.settle(twins.failing, "opened");
  await flow.settle(twins.passing, "opened");
  return twins;
}

it("publishes the worst verdict, and says whose it is", async () => {
  const { passing, shown } = await reviewedTwins();

  expect(shown()).toMatchObject({
    conclusion: "failure",
    output: { title: "Fails for #1, with the same head" },
  });
  expect(shown().output.summary).toContain("**Passed.**");
  expect([passing.checks.length, passing.comments.length]).toEqual([2, 1]);
});

it("publishes the worst verdict when the failing review starts first and ends last", async () => {
  const { failing, passing, shown } = openTwins();
  const { reached, release } = flow.github.faults.hold(/PATCH .*check-runs/);
  await failing.deliver("opened");
  await reached;
  await passing.deliver("opened");
  expect((await passing.completedCheck()).conclusion).toBe("success");
  release();
  await flow.app.idle();

  expect(shown().conclusion).toBe("failure");
});

it.each([
  ["is closed", (pull) => pull.setState("closed"), "closed"],
  ["gets another head", (pull) => pull.push({ "README.md": "Shop\n" }), "synchronize"],
  ["is retargeted", (pull) => pull.retarget("lax"), "edited"],
])("restates the survivor's when the failing one %s", async (_, change, action) => {
  const { failing, passing, shown } = await reviewedTwins();
  expect(shown().conclusion).toBe("failure");
  change(failing);
  await flow.settle(failing, action);

  expect(shown()).toMatchObject({
    conclusion: "success",
    output: { title: expect.stringMatching(/^1 error/) },
  });
  expect(passing.reviews).toHaveLength(1);
});

it("does not leave the survivor cancelled when its twin is closed during its review", async () => {
  const { failing, passing, shown } = openTwins();
  await flow.settle(passing, "opened");
  const { reached } = flow.github.faults.hold(/GET .*pulls\/1\/comments/);
  await failing.deliver("opened");
  await reached;
  failing.setState("closed");
  await flow.settle(failing, "closed");

  expect(passing.checks.map(({ conclusion }) => conclusion)).toEqual(["success", "cancelled", "success"]);
  expect(shown().external_id).toMatch(/^v1:pull:2:/);
});

it("comes to rest although neither review can be done in full", async () => {
  flow.github.tokens.permissionsOf(1).pull_requests = "read";
  const { passing } = await reviewedTwins();
  expect(passing.checks.map(({ conclusion }) => conclusion)).toEqual(["failure", "failure"]);
});
