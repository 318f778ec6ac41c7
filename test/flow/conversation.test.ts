import { metricSum } from "../../tools/app-process.js";
import { serverError } from "../../tools/stand-in/index.js";
import {
  clashingType,
  CONFIG,
  itemsOf,
  LIB,
  numbered,
  rustType,
  soundType,
  useFlow,
} from "../support/flow.js";

const flow = useFlow();
const cart = { [LIB]: rustType("Cart") };
const fixedCart = { [LIB]: soundType("Cart") };

describe("a finding is commented on once", () => {
  const events = {
    "a redelivery": () => flow.github.webhooks.redeliver(flow.github.webhooks.deliveries[0]),
    "a push that shifts its line": (pull) =>
      flow.push(pull, { [LIB]: "// One.\n// Two.\n" + rustType("Cart") }),
    "a push that outdates the comment": (pull) =>
      flow.push(pull, { [LIB]: rustType("Cart", "self /* still */") }),
    "a move to another module": (pull) =>
      flow.push(pull, { [LIB]: "pub mod cart;\n", "src/cart.rs": rustType("Cart") }),
    "a force push": (pull) => {
      pull.forcePush({ [LIB]: "\n" + rustType("Cart") });
      return pull.deliver("synchronize");
    },
    "a Re-run": (pull) => pull.repository.deliverRerun(pull.checks[0]),
    "a restart": async (pull) => {
      await flow.app.close();
      await flow.startApp();
      await flow.push(pull, { "README.md": "Shop\n" });
    },
  };

  it.each(Object.keys(events))("across %s", async (name) => {
    const { pull } = await flow.open(cart);
    const [{ id }] = pull.comments;
    await events[name](pull);
    await flow.app.idle();

    expect(pull.reviews).toHaveLength(1);
    expect(pull.comments).toMatchObject([{ id }]);
    expect(pull.checks.at(-1)).toMatchObject({
      output: { title: "1 warning · API: 1 added" },
      annotations: [],
    });
  });

  it("across a file's rename", async () => {
    const { pull } = await flow.open({ [LIB]: "pub mod a;\n", "src/a.rs": rustType("Cart") });
    await flow.push(pull, { [LIB]: "pub mod b;\n", "src/a.rs": null, "src/b.rs": rustType("Cart") });

    expect(pull.reviews).toHaveLength(1);
    expect(itemsOf(pull.comments)).toEqual(["Cart::count"]);
  });

  it("across simultaneous deliveries, which leave one check", async () => {
    const pull = flow.repository().openPull(cart);
    await Promise.all(numbered(5, () => pull.deliver("opened")));
    await flow.app.idle();

    expect([pull.reviews.length, pull.comments.length, pull.checks.length]).toEqual([1, 1, 1]);
  });

  it("when our comment is beyond the first page", async () => {
    const { pull } = await flow.open(cart);
    const chatter = numbered(120, (id) => ({
      ...pull.comments[0],
      id,
      user: { login: "ana" },
      body: "Nice",
    }));
    pull.comments.unshift(...chatter);
    await flow.push(pull, { "README.md": "Shop\n" });

    expect(pull.reviews).toHaveLength(1);
  });

  it("while an unreadable file elsewhere in the crate silences it", async () => {
    const source = rustType("Cart") + "mod extra;\n";
    const { pull } = await flow.open({ [LIB]: source, "src/extra.rs": "" });
    const check = await flow.push(pull, { "src/extra.rs": "// Large. ".repeat(600_000) });
    expect(check.output.title).toBe("No findings, 1 file skipped · API: 1 added");
    await flow.push(pull, { "src/extra.rs": "" });

    expect(pull.reviews).toHaveLength(1);
    expect(pull.comments).toHaveLength(1);
  });

  it("while a syntax error hides it", async () => {
    const { pull } = await flow.open(cart);
    await flow.push(pull, { [LIB]: rustType("Cart").replace("self.count\n", "self.count + (\n") });
    await flow.push(pull, cart);

    expect(pull.reviews).toHaveLength(1);
    expect(pull.comments).toHaveLength(1);
  });
});

it("comments only on what a later push adds, a namesake in another module too", async () => {
  const { pull } = await flow.open({ [LIB]: "pub mod b;\n", "src/b.rs": rustType("Error") });
  await flow.push(pull, { [LIB]: "pub mod a;\npub mod b;\n", "src/a.rs": rustType("Error") });

  expect(pull.reviews.map(({ comments }) => comments.map(({ path }) => path))).toEqual([
    ["src/b.rs"],
    ["src/a.rs"],
  ]);
});

it("takes no one else's comment for its own, whatever marker it carries", async () => {
  const { pull } = await flow.open(cart);
  pull.comments[0].user = { login: "mallory" };
  await flow.push(pull, { "README.md": "Shop\n" });
  expect(pull.comments.map(({ user }) => user.login)).toEqual(["mallory", "impl-review[bot]"]);

  await flow.push(pull, fixedCart);
  expect(pull.comments.map(({ user }) => user.login)).toEqual(["mallory"]);
});

it("writes nothing to a comment when a push only shifts the lines that it names", async () => {
  const { pull } = await flow.open({ [LIB]: clashingType("Cart") });
  await flow.push(pull, { [LIB]: "\n" + clashingType("Cart") });

  expect(pull.comments).toHaveLength(1);
  expect(flow.requests(/(PATCH|DELETE) .*comments/)).toEqual([]);
});

it("keeps a suggestion true to the code, by editing it", async () => {
  const source = (fields) =>
    `pub struct Cart {\n${fields}}\n\nimpl Cart {\n    pub fn count(&self) -> u32 {\n        self.count\n    }\n}\n`;
  const { pull } = await flow.open({ [LIB]: source("    count: u32,\n") });
  await flow.push(pull, { [LIB]: source("    count: u32,\n    owner: String,\n") });

  expect(pull.reviews).toHaveLength(1);
  expect(pull.comments[0].body).toMatch(/```suggestion\n[^]*new\(count: u32, owner: String\)/);
});

describe("when a finding is gone", () => {
  it("deletes a comment that nobody answered", async () => {
    const { pull } = await flow.open({ [LIB]: rustType("Cart") + rustType("Stock") });
    await flow.push(pull, { [LIB]: soundType("Cart") + rustType("Stock") });

    expect(itemsOf(pull.comments)).toEqual(["Stock::count"]);
    expect(pull.reviews).toHaveLength(1);
  });

  it("deletes it although another file of the change is skipped", async () => {
    const { pull } = await flow.open(cart);
    const check = await flow.push(pull, {
      [LIB]: soundType("Cart") + "mod odd;\n",
      "src/odd.rs": "fn odd( {\n",
    });

    expect(check.output.title).toContain("1 file skipped");
    expect(pull.comments).toEqual([]);
  });

  it("edits an answered one, once, to name the commit that fixed it", async () => {
    const { pull } = await flow.open(cart);
    pull.reply(pull.comments[0], "Good catch");
    await flow.push(pull, fixedCart);
    const fixing = pull.head;
    await flow.push(pull, { "README.md": "Shop\n" });

    const [ours, reply] = pull.comments;
    expect(ours.body).toContain(`**Fixed in ${fixing}.**`);
    expect(ours.body).toContain("`Cart::count`");
    expect(ours.body).not.toContain("suggestion");
    expect(reply.body).toBe("Good catch");
  });

  it("does not call a suppression a fix", async () => {
    const { pull } = await flow.open(cart);
    pull.reply(pull.comments[0], "On purpose");
    await flow.push(pull, {
      [LIB]: "//! impl-review: allow(consuming-receiver) tokens\n" + rustType("Cart"),
    });

    expect(pull.comments[0].body).toContain(`**Silenced in ${pull.head}.**`);
  });

  it("takes back `Fixed` in the same thread if the finding returns", async () => {
    const { pull } = await flow.open(cart);
    pull.reply(pull.comments[0], "Good catch");
    await flow.push(pull, fixedCart);
    await flow.push(pull, cart);

    expect(pull.reviews).toHaveLength(1);
    expect(pull.comments[0].body).not.toContain("Fixed");
  });
});

it("does not raise a resolved thread again, even after the finding went and returned", async () => {
  const { pull } = await flow.open(cart);
  const chatter = numbered(120, (id) => ({ ...pull.comments[0], id, user: { login: "ana" }, body: "Nice" }));
  pull.resolved.add(pull.comments[0].id);
  pull.comments.unshift(...chatter);
  await flow.push(pull, { [LIB]: "\n" + rustType("Cart") });
  await flow.push(pull, fixedCart);
  const check = await flow.push(pull, cart);

  expect(pull.reviews).toHaveLength(1);
  expect(check.annotations).toEqual([]);
});

describe("after a force push back to a commit with a finished check", () => {
  const goBack = (pull) => {
    pull.moveTo(pull.heads[0]);
    return flow.settle(pull, "synchronize");
  };

  it("a returning finding gets its comment", async () => {
    const { pull } = await flow.open(cart);
    await flow.push(pull, fixedCart);
    await goBack(pull);
    expect(itemsOf(pull.comments)).toEqual(["Cart::count"]);
  });

  it("a returning finding gets its comment although the first attempt at posting it fails", async () => {
    const { pull } = await flow.open(cart);
    await flow.push(pull, fixedCart);
    flow.github.faults.add({ on: /POST .*reviews/, reply: serverError() });
    await goBack(pull);
    expect(itemsOf(pull.comments)).toEqual(["Cart::count"]);
  });

  it("a gone finding loses its comment", async () => {
    const { pull } = await flow.open(fixedCart);
    await flow.push(pull, cart);
    await goBack(pull);
    expect(pull.comments).toEqual([]);
  });
});

it("keeps the answered one of two comments on a finding, and calls neither fixed", async () => {
  const { pull } = await flow.open(cart);
  const [original] = pull.comments;
  const copies = [1, 2].map((id) => ({ ...original, id }));
  pull.comments.push(...copies);
  copies.forEach((copy) => pull.reply(copy, "Twice?"));
  await flow.push(pull, { "README.md": "Shop\n" });

  expect(pull.comments).not.toContain(original);
  expect(copies.map(({ body }) => /^\*\*\w+/m.exec(body)[0])).toEqual(["**warning", "**Covered"]);
});

it("does not post a comment that a person deleted again until there is a push", async () => {
  const { pull } = await flow.open(cart);
  pull.comments = [];
  pull.updatedAt = Date.now() + 5000;
  await flow.settle(pull, "opened");
  expect([pull.comments, pull.checks.length]).toEqual([[], 1]);
});

it("comments once on events under the repository's old and new name", async () => {
  const pull = flow.repository().openPull(cart);
  const { reached, release } = flow.github.faults.hold(/POST .*reviews/);
  await pull.deliver("opened");
  await reached;
  pull.repository.rename("store");
  await pull.deliver("reopened");
  const running = await metricSum(flow.app.url, 'impl_review_queue_depth{state="running"}');
  release();
  await flow.app.idle();

  expect([running, pull.comments.length]).toEqual([1, 1]);
});

describe("max-comments", () => {
  const base = { [CONFIG]: "max-comments: 2\n" };
  const three = rustType("A") + rustType("B") + clashingType("Z");

  it("puts errors first and the rest in the check", async () => {
    const { pull, check } = await flow.open({ [LIB]: three }, { base });

    expect(itemsOf(pull.comments)).toEqual(["Z::price", "A::count"]);
    expect(check.annotations).toMatchObject([{ title: "consuming-receiver: B::count" }]);
    expect(check.output.summary).toContain("`max-comments` allows 2 comments");
  });

  it("counts over the whole pull request, and a deleted comment makes room", async () => {
    const { pull } = await flow.open({ [LIB]: three }, { base });
    await flow.push(pull, { [LIB]: three + rustType("C") });
    expect(pull.reviews).toHaveLength(1);

    await flow.push(pull, { [LIB]: three.replace("count(self)", "count(&self)") });
    expect(itemsOf(pull.comments)).toEqual(["Z::price", "B::count"]);
  });
});

describe("a draft", () => {
  it("gets the check only, and the comments once it is ready", async () => {
    const { pull, check } = await flow.open(cart, { draft: true });
    expect(pull.reviews).toEqual([]);
    expect(check.annotations).toHaveLength(1);

    pull.draft = false;
    expect((await flow.settle(pull, "ready_for_review")).annotations).toEqual([]);
    expect(itemsOf(pull.comments)).toEqual(["Cart::count"]);
  });

  it("has the comments that it got earlier kept up to date", async () => {
    const { pull } = await flow.open({ [LIB]: rustType("Cart") + rustType("Stock") });
    pull.draft = true;
    const check = await flow.push(pull, { [LIB]: soundType("Cart") + rustType("Stock") });
    expect([itemsOf(pull.comments), check.annotations]).toEqual([["Stock::count"], []]);
  });

  it("gets comments with `drafts: true`", async () => {
    const { pull } = await flow.open(cart, { draft: true, base: { [CONFIG]: "drafts: true\n" } });
    expect(pull.comments).toHaveLength(1);
  });
});
