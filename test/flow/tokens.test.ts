import { previewOnGitHub } from "../../src/github/review-on-github.js";
import { ReviewError } from "../../src/review/review-error.js";
import { clientFor, itemsOf, LIB, quickRetries, rustType, targetOf, useFlow } from "../support/flow.js";

const flow = useFlow();
const openPull = (options = {}) =>
  flow.repository({}, "acme/shop", options).openPull({ [LIB]: rustType("Cart") });
const preview = (pull, token?) =>
  previewOnGitHub({
    octokit: clientFor(flow.github.apiUrl, token),
    target: targetOf(pull),
    retry: quickRetries,
  });
const asAna = () => ({ token: flow.github.tokens.user("ana"), self: { login: "ana" } });
const asAction = (options?) => ({
  token: flow.github.tokens.actions(options),
  self: { login: "github-actions[bot]" },
});

it("previews a public pull request without a token, and writes nothing", async () => {
  const { report, summary } = await preview(openPull());

  expect(report.findings).toMatchObject([{ item: "Cart::count" }]);
  expect(summary).toContain("`Cart::count`");
  expect(flow.requests(/^(?!GET|POST \/graphql)/)).toEqual([]);
});

it("previews a merged pull request against the base that it had", async () => {
  const pull = openPull();
  pull.repository.git.commit("main", {}, [pull.head]);
  pull.state = "closed";
  expect((await preview(pull)).report.findings).toHaveLength(1);
});

it("rejects with the cause when the repository cannot be seen", async () => {
  const failure = await preview(openPull({ private: true })).catch((error) => error);

  expect(failure).toBeInstanceOf(ReviewError);
  expect(failure).toMatchObject({ message: expect.stringContaining("404"), cause: { status: 404 } });
});

it("posts once with a person's token, which cannot create a check", async () => {
  const pull = openPull();
  expect((await flow.reviewDirectly(pull, asAna())).published).toMatchObject({ check: false, comments: 1 });
  expect((await flow.reviewDirectly(pull, asAna())).published).toMatchObject({ check: false, comments: 0 });
  expect(pull.comments).toMatchObject([{ user: { login: "ana" } }]);
});

it("leaves a person's pending review alone", async () => {
  const pull = openPull();
  pull.reviews.push({ id: 1, user: { login: "ana" }, state: "PENDING", body: "Unsent", comments: [] });
  const outcome = await flow.reviewDirectly(pull, asAna());

  expect(pull.reviews).toMatchObject([{ body: "Unsent" }]);
  expect(outcome).toMatchObject({
    uncommented: [{ item: "Cart::count" }],
    notices: [expect.stringContaining("pending review")],
  });
});

it("publishes with a workflow's token, beside the App's own check", async () => {
  const pull = openPull();
  await flow.settle(pull, "opened");
  await flow.reviewDirectly(pull, asAction());

  expect(pull.checks.map(({ app, conclusion }) => [app.slug, conclusion])).toEqual([
    ["impl-review", "success"],
    ["github-actions", "success"],
  ]);
  expect(itemsOf(pull.comments.filter(({ user }) => user.login === "github-actions[bot]"))).toEqual([
    "Cart::count",
  ]);
});

it("hands back the findings when the token can write nothing", async () => {
  expect(await flow.reviewDirectly(openPull(), asAction({ readOnly: true }))).toMatchObject({
    kind: "reviewed",
    published: { check: false, comments: 0, refused: true },
    uncommented: [{ item: "Cart::count" }],
  });
});
