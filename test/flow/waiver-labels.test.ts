import { serverError, timestamp } from "../../tools/stand-in/index.js";
import { CONFIG, itemsOf, useFlow } from "../support/flow.js";
import { ALLOW, cart, cartAndStock, failingPull, LABEL, queued, strictRepository } from "./waivers.js";

const flow = useFlow();
const label = (pull, login = "ana") => flow.hear(pull, pull.label(LABEL, login));
const readme = { "README.md": "Shop\n" };

it("accepts the findings that are there, over pushes and restarts, and none that comes later", async () => {
  const pull = await failingPull(flow);
  flow.github.faults.add({ on: /POST .*issues/, reply: serverError(), applied: true });
  const check = await label(pull);
  expect(check.conclusion).toBe("success");
  expect(check.output.summary).toMatch(/Cart::count.*accepted by `ana`, with the label `impl-review: allow`/);

  await flow.restartApp();
  pull.forcePush({ ...cart, ...readme });
  expect((await flow.settle(pull, "synchronize")).conclusion).toBe("success");
  expect((await flow.push(pull, cartAndStock)).output.title).toMatch(/^1 warning, 1 accepted/);
  expect(pull.conversation).toHaveLength(1);
  expect(itemsOf(pull.comments)).toEqual(["Cart::count", "Stock::count"]);
});

it("ends when it is removed, and accepts what is there when it is set again", async () => {
  const pull = await failingPull(flow);
  await label(pull);
  expect((await flow.hear(pull, pull.unlabel(LABEL, "tom"))).conclusion).toBe("failure");
  await label(pull);
  await flow.push(pull, cartAndStock);

  pull.unlabel(LABEL, "ana");
  expect((await label(pull)).output.title).toMatch(/^2 accepted/);
  expect(pull.reviews).toHaveLength(2);
});

it("goes by the head on which it was set, although a push is heard first", async () => {
  const pull = await failingPull(flow);
  const late = pull.label(LABEL, "ana");
  const check = await flow.push(pull, cartAndStock);
  expect(check.output.title).toMatch(/^2 warnings/);
  expect(check.output.summary).toContain("set it again");

  expect((await flow.hear(pull, late)).output.title).toMatch(/^1 warning, 1 accepted/);
});

it("is not lost when a push stops the review that it started", async () => {
  const pull = await failingPull(flow);
  const { reached } = flow.github.faults.hold(/issues\/1\/events/);
  await flow.github.webhooks.deliver(pull.label(LABEL, "ana"));
  await reached;
  expect((await flow.push(pull, readme)).conclusion).toBe("success");
});

it.each([
  ["kept its head", () => {}, "success"],
  [
    "was force-pushed away and back",
    (pull) => [pull.forcePush(readme), pull.moveTo(pull.heads[0])],
    "failure",
  ],
])(
  "needs no webhook if a check is older, unless the head may have differed: it %s",
  async (_, act, conclusion) => {
    const pull = await failingPull(flow);
    pull.checks[0].started_at = timestamp(Date.now() - 5000);
    pull.label(LABEL, "ana");
    act(pull);
    expect((await flow.settle(pull, "reopened")).conclusion).toBe(conclusion);
  },
);

it("posts no comment on what it accepted before the first review", async () => {
  const pull = strictRepository(flow).openPull(cart);
  expect(await label(pull)).toMatchObject({ conclusion: "success", annotations: [] });
  expect(pull.reviews).toEqual([]);
});

it.each(["tom", "labeller[bot]"])("accepts nothing if %s sets it, and says so", async (login) => {
  const pull = await failingPull(flow);
  pull.repository.roles.set("labeller[bot]", "write");
  const check = await label(pull, login);
  expect(check.conclusion).toBe("failure");
  expect(check.output.summary).toContain("not by a person with write access");
  expect(pull.conversation).toEqual([]);
});

it.each([/permission$/, /events$/])("accepts nothing if %s cannot be read", async (on) => {
  const pull = await failingPull(flow);
  flow.github.faults.add({ on, reply: serverError(), times: Infinity });
  expect(await label(pull)).toMatchObject({
    conclusion: "failure",
    output: { title: "1 warning · API: 1 added" },
  });
});

it("holds on a locked pull request, and says that it may not last", async () => {
  const pull = await failingPull(flow);
  pull.locked = true;
  const check = await label(pull);
  expect([check.conclusion, flow.requests(/POST .*issues/)]).toEqual(["success", []]);
  expect(check.output.summary).toContain("setting again after a push: the conversation is locked");
});

it("takes no receipt from anyone else", async () => {
  const pull = await failingPull(flow);
  await label(pull);
  pull.conversation[0].user = { login: "eve" };
  expect((await flow.push(pull, readme)).conclusion).toBe("failure");
});

it("holds in the merge queue, and not for a pull request with the same head", async () => {
  const pull = await failingPull(flow);
  await label(pull);
  expect((await queued(flow, pull)).conclusion).toBe("success");
  expect((await queued(flow, pull, cartAndStock)).conclusion).toBe("failure");

  pull.repository.commit("release", {});
  const twin = pull.repository.openPull({}, { head: pull.head, base: "release" });
  expect((await flow.settle(twin, "opened")).conclusion).toBe("failure");
});

it("has the name that the base's configuration gives, and covers a suppression that this refuses", async () => {
  const repository = strictRepository(flow);
  repository.commit("main", {
    [CONFIG]: "fail-on: warning\nwaiver-label: Fine\nsuppressions: need-waiver\n",
  });
  const source = cart["src/lib.rs"].replace("impl", "// impl-review: allow(consuming-receiver) meant\nimpl");
  const pull = repository.openPull({ "src/lib.rs": source });
  expect((await label(pull)).conclusion).toBe("failure");
  expect(pull.comments[0].body).not.toContain("Or put");
  expect((await flow.hear(pull, pull.label("fine", "ana"))).conclusion).toBe("success");
});

describe.each([
  ["a label", (pull) => pull.label(LABEL, "ana")],
  ["a reply", (pull) => pull.commentEvent("created", pull.reply(pull.comments.at(-1), ALLOW, "ana"))],
])("%s", (_, accept) => {
  it("does not cover the error that an accepted warning becomes, which can be accepted in turn", async () => {
    const pull = await failingPull(flow);
    await flow.hear(pull, accept(pull));
    pull.repository.commit("main", { [CONFIG]: "rules:\n  consuming-receiver: error\n" });
    await flow.push(pull, readme);
    expect((await flow.push(pull, { "README.md": "A shop\n" })).output.title).toMatch(/^1 error ·/);
    expect(pull.comments.filter(({ body }) => body.includes("**error**"))).toHaveLength(1);

    pull.unlabel(LABEL, "ana");
    await flow.hear(pull, accept(pull));
    expect((await flow.push(pull, readme)).conclusion).toBe("success");
  });
});
