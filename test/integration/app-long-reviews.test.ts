// Reviews by the App that take seconds: by their size, or as the App's own waits are what is tested.
import { appLimits } from "../../src/app/limits.js";
import { clashingType, itemsOf, LIB, numbered, rustType, soundType, useFlow } from "../support/flow.js";

const flow = useFlow();

it("gets a new token when GitHub refuses one before its hour is up", async () => {
  const { pull } = await flow.open({ [LIB]: soundType("Cart") });
  flow.github.tokens.revokeInstallationTokens();
  await flow.push(pull, { [LIB]: rustType("Cart") });
  expect(pull.reviews).toHaveLength(1);
  expect(itemsOf(pull.comments)).toEqual(["Cart::count"]);
  expect(pull.checks).toMatchObject([
    { conclusion: "success", output: { title: "1 warning · API: 1 added" }, annotations: [] },
  ]);
});

it.each([500, 1500])("reviews a push although GitHub gives the old head for %i ms", async (lagMs) => {
  await flow.restartApp({ readBackoffMs: appLimits.readBackoffMs });
  const { pull } = await flow.open({ [LIB]: soundType("Cart") });
  pull.push({ [LIB]: clashingType("Cart") });
  pull.lagBehind(lagMs);
  expect((await flow.settle(pull, "synchronize")).conclusion).toBe("failure");
});

it("stops at 1,000 annotations, and still counts every finding", async () => {
  const types = numbered(1001, (index) => rustType(`T${index}`));
  const { check } = await flow.open({ [LIB]: types.join("") }, { draft: true });
  expect([check.output.title, check.annotations.length]).toEqual(["1001 warnings · API: 1001 added", 1000]);
});
