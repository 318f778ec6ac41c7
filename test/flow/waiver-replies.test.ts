import { pino } from "pino";
import { serverError, until } from "../../tools/stand-in/index.js";
import { itemsOf, LIB, recordType, rustType, useFlow } from "../support/flow.js";
import { ALLOW, cart, cartAndStock, failingPull, queued } from "./waivers.js";

const flow = useFlow();
const ours = (pull) => pull.comments.filter(({ user }) => user.login === flow.github.app.login);
const ourReplies = (pull) => ours(pull).filter(({ in_reply_to_id }) => in_reply_to_id);
const getters = (...consuming) => ({ [LIB]: recordType("Cart", consuming) });

async function answer(pull, body = ALLOW, login = "ana") {
  const reply = pull.reply(pull.comments[0], body, login);
  return { reply, check: await flow.hear(pull, pull.commentEvent("created", reply)) };
}

async function rerun(pull) {
  await pull.repository.deliverRerun(pull.checks.at(-1));
  await flow.app.idle();
  return pull.checks.at(-1);
}

it("passes the gate, and says who accepted what and why, as text", async () => {
  const pull = await failingPull(flow);
  expect(pull.comments[0].body).toContain("can reply `/impl-review allow <reason>` to accept it");
  const { check } = await answer(pull, "/impl-review allow ask @bob about <b>#1");

  expect(check).toMatchObject({ conclusion: "success", output: { title: "1 accepted · API: 1 added" } });
  expect(check.output.summary).toMatch(/Cart::count.*accepted by `ana`: `ask @bob about <b>#1`/);
  expect(ours(pull)).toMatchObject([{ body: expect.stringContaining("**Accepted** by `ana`") }]);
  expect([pull.reviews.length, check.annotations]).toEqual([1, []]);
});

it("outlives a push, a move, a restart and the finding's absence, and covers no other finding", async () => {
  const pull = await failingPull(flow);
  await answer(pull);
  await flow.restartApp();
  await flow.push(pull, { [LIB]: "" });
  const moved = { [LIB]: "pub mod cart;\n", "src/cart.rs": rustType("Cart") };
  expect((await flow.push(pull, moved)).conclusion).toBe("success");

  const check = await flow.push(pull, { [LIB]: `pub mod cart;\n${rustType("Stock")}` });
  expect(check).toMatchObject({
    conclusion: "failure",
    output: { title: expect.stringMatching(/^1 warning, 1 accepted/) },
  });
});

it("does not pass to a namesake in another module", async () => {
  const pull = await failingPull(flow);
  await answer(pull);
  const check = await flow.push(pull, {
    [LIB]: `pub mod a;\n${rustType("Cart")}`,
    "src/a.rs": rustType("Cart"),
  });
  expect(check.output.title).toMatch(/^1 warning, 1 accepted/);
  expect(pull.comments.at(-1).path).toBe("src/a.rs");
});

describe("in a shared comment", () => {
  it("accepts all that it shows, and a later finding of that decision gets a comment of its own", async () => {
    const pull = await failingPull(flow, getters("a", "b", "c", "d"));
    expect((await answer(pull)).check.output.title).toMatch(/^4 accepted/);
    await flow.push(pull, getters("a", "b"));

    const check = await flow.push(pull, getters("a", "b", "c", "d", "e"));
    expect(check.output.title).toMatch(/^1 warning, 4 accepted/);
    expect(itemsOf(pull.comments).at(-1)).toBe("Cart::e");
  });

  it("does not cover a finding that was pushed before the reply was heard", async () => {
    const pull = await failingPull(flow, getters("a", "b", "c", "d"));
    pull.reply(pull.comments[0], ALLOW, "ana");
    expect((await flow.push(pull, getters("a", "b", "c", "d", "e"))).output.title).toMatch(
      /^1 warning, 4 accepted/,
    );
  });

  it("does not cover one that had left it, even if a stranger's command came while it was there", async () => {
    const pull = await failingPull(flow, getters("a", "b", "c", "d"));
    await answer(pull, ALLOW, "eve");
    await flow.push(pull, getters("a", "b", "c"));
    await answer(pull);
    expect((await flow.push(pull, getters("a", "b", "c", "d"))).output.title).toMatch(
      /^1 warning, 3 accepted/,
    );
  });
});

it.each([
  ["the reply is deleted", (pull, reply) => pull.deleteComment(reply)],
  ["the reply is edited", (pull, reply) => pull.editComment(reply, "On second thought, no.")],
  ["our comment is deleted", (pull) => pull.deleteComment(pull.comments[0], "ana")],
])("ends when %s", async (_, withdraw) => {
  const pull = await failingPull(flow);
  const { reply } = await answer(pull);
  expect((await flow.hear(pull, withdraw(pull, reply))).conclusion).toBe("failure");
  expect(ours(pull).map(({ body }) => body.includes("Accepted"))).toEqual([false]);
});

it("ends at the next start if the withdrawal's job died with its process", async () => {
  const pull = await failingPull(flow);
  const { reply } = await answer(pull);
  pull.updatedAt -= 3_600_000;
  flow.github.webhooks.receiver = () => Promise.resolve(200);
  await flow.github.webhooks.deliver(pull.deleteComment(reply));
  await flow.restartApp({}, { recovery: true });
  await flow.app.idle();
  expect(pull.checks.at(-1).conclusion).toBe("failure");
});

it("lapses at the next review when its giver loses write access", async () => {
  const pull = await failingPull(flow);
  await answer(pull);
  pull.repository.roles.delete("ana");
  expect((await rerun(pull)).conclusion).toBe("failure");
});

it("holds in the merge queue, on a Re-run too, for its own pull request and finding only", async () => {
  const pull = await failingPull(flow);
  const { reply } = await answer(pull);
  const check = await queued(flow, pull);
  await pull.repository.deliverRerun(check);
  await flow.app.idle();
  expect(pull.repository.checksOn(check.head_sha).map(({ conclusion }) => conclusion)).toEqual([
    "success",
    "success",
  ]);

  expect((await queued(flow, pull, cartAndStock)).conclusion).toBe("failure");
  expect((await queued(flow, pull.repository.openPull(cart))).conclusion).toBe("failure");
  pull.deleteComment(reply);
  expect((await queued(flow, pull)).conclusion).toBe("failure");
});

it("does not cover another pull request with the same head", async () => {
  const pull = await failingPull(flow);
  await answer(pull);
  pull.repository.commit("release", {});
  const twin = pull.repository.openPull({}, { head: pull.head, base: "release" });
  expect((await flow.settle(twin, "opened")).conclusion).toBe("failure");
  expect((await rerun(pull)).conclusion).toBe("failure");
  expect((await answer(twin)).check.conclusion).toBe("success");
});

it.each([
  ["a stranger", "eve", ALLOW, "write access"],
  ["someone who may triage", "tom", ALLOW, "write access"],
  ["a bot that may write", "agent[bot]", ALLOW, "write access"],
  ["a writer who gives no reason", "ana", "/impl-review allow", "with a reason"],
])("changes nothing for %s, who is told so once", async (_, login, body, advice) => {
  const pull = await failingPull(flow);
  pull.repository.roles.set("agent[bot]", "write");
  flow.github.faults.add({ on: /POST .*replies/, reply: serverError(), applied: true });
  await answer(pull, body, login);
  await answer(pull, body, login);
  pull.resolved.add(pull.comments[0].id);
  await flow.restartApp();

  expect((await flow.push(pull, { "README.md": "Shop\n" })).conclusion).toBe("failure");
  expect(ourReplies(pull)).toMatchObject([{ body: expect.stringContaining(advice) }]);
});

it("takes no command from a thread that only looks like ours", async () => {
  const pull = await failingPull(flow);
  pull.comments[0].user = { login: "eve" };
  await answer(pull);
  expect((await rerun(pull)).conclusion).toBe("failure");
});

it("starts no review for talk, nor a second one for a redelivery", async () => {
  const pull = await failingPull(flow);
  flow.github.requests.length = 0;
  await answer(pull, `> ${ALLOW}\n\nShall we?`);
  expect(flow.github.requests).toEqual([]);

  const { reply } = await answer(pull);
  await flow.hear(pull, pull.commentEvent("created", reply));
  expect(pull.checks).toHaveLength(2);
});

it.each([403, 500])("accepts nothing while the permission answers %d, and says why", async (status) => {
  const pull = await failingPull(flow);
  flow.github.faults.add({ on: /permission$/, reply: { status, body: { message: "No" } }, times: Infinity });
  const { check, reply } = await answer(pull);
  expect(check.conclusion).toBe("failure");
  expect(check.output.summary).toContain("permission could not be read");
  expect(ourReplies(pull)).toEqual([]);

  flow.github.faults.clear();
  expect((await flow.hear(pull, pull.commentEvent("created", reply))).conclusion).toBe("success");
});

describe("without the event for replies", () => {
  const EVENT = "pull_request_review_comment";
  async function restartWithLog() {
    const lines = [];
    await flow.restartApp(
      {},
      { recovery: true, log: pino({}, { write: (line) => lines.push(JSON.parse(line)) }) },
    );
    return until(() => lines.find(({ msg }) => msg.startsWith(`Without the event ${EVENT}`)), "the warning");
  }

  it("the operator and the comment say so, and a Re-run finds the reply", async () => {
    flow.github.webhooks.events.delete(EVENT);
    expect((await restartWithLog()).msg).toContain("Pull request review comment");
    const pull = await failingPull(flow);
    expect(pull.comments[0].body).toContain("and re-run the check");
    expect((await answer(pull)).check.conclusion).toBe("failure");
    expect((await rerun(pull)).conclusion).toBe("success");
  });

  it("the operator is told which installation lacks it", async () => {
    flow.repository();
    flow.repository({}, "other/shop", { installationId: 2 });
    flow.github.webhooks.lackedEvents.set(2, [EVENT]);
    expect((await restartWithLog()).installations).toEqual([2]);
  });
});
