import { clashingType, CONFIG, LIB, useFlow } from "../support/flow.js";

const flow = useFlow();

/** The upper of two layers. It has an error, and is not yet part of a stack. */
function upperLayer(lower, base = {}) {
  const repository = flow.repository(base);
  const { branch } = repository.openPull(lower);
  return repository.openPull({ [LIB]: clashingType("Cart") }, { base: branch });
}

it.each([
  ["configuration", { [CONFIG]: "fail-on: never\n" }],
  ["attributes", { ".gitattributes": "*.rs linguist-generated\n" }],
])("reviews again when a layer is stacked, and not by the %s of the layer below", async (_, lower) => {
  const pull = upperLayer(lower);
  expect((await flow.settle(pull, "opened")).conclusion).toBe("success");

  pull.stackBase = "main";
  expect((await flow.settle(pull, "stacked")).conclusion).toBe("failure");
  await flow.settle(pull, "stacked");
  expect(pull.checks).toHaveLength(2);
});

it.each([
  [CONFIG, "fail-on: never\n"],
  [".gitattributes", "*.rs linguist-generated\n"],
])("follows the %s of the stack's base, which the layer below deletes", async (path, content) => {
  const pull = upperLayer({ [path]: null }, { [path]: content });
  pull.stackBase = "main";
  expect((await flow.settle(pull, "stacked")).conclusion).toBe("success");
});
