import { readFileSync } from "node:fs";
import { itemsOf, useFlow } from "../support/flow.js";

// Recorded from version 0.1.0 against the stand-in: two pushes, and a reply to the comment that the second one fixed.
const recorded = JSON.parse(readFileSync("test/flow/data/posted-by-0.1.0.json", "utf8"));
const [first, second] = recorded.pushes;
const flow = useFlow({ realGit: true });

function pullAsRecorded() {
  const pull = flow.github.createRepository("acme/shop", recorded.base).openPull(first);
  pull.push(second);
  pull.comments = recorded.comments.map(({ isOurs, id, in_reply_to_id, ...comment }) => ({
    ...comment,
    id: id + 1000,
    in_reply_to_id: in_reply_to_id && in_reply_to_id + 1000,
    user: { login: isOurs ? flow.github.app.login : "contributor" },
  }));
  return pull;
}
const idsOf = (comments) => comments.map(({ id }) => id);

it("neither repeats nor loses a comment, also where today the findings would share one", async () => {
  const pull = pullAsRecorded();
  const before = structuredClone(pull.comments);
  const check = await flow.settle(pull, "reopened");

  expect(itemsOf(before).filter((item) => item?.startsWith("Cart::"))).toHaveLength(4);
  expect(idsOf(pull.comments)).toEqual(idsOf(before));
  expect(itemsOf(pull.comments)).toEqual(itemsOf(before));
  expect(pull.comments.filter(({ body }) => body.includes("text=fixed"))).toEqual(
    before.filter(({ body }) => body.includes("**Fixed in")),
  );
  expect([pull.reviews, check.annotations]).toEqual([[], []]);
});

it("deletes one when its finding is fixed, and revives one when its finding returns", async () => {
  const pull = pullAsRecorded();
  const cart = first["src/cart.rs"].replace("total(self)", "total(&self)");
  await flow.push(pull, { "src/cart.rs": cart, "src/stock.rs": first["src/stock.rs"] });

  expect(itemsOf(pull.comments)).not.toContain("Cart::total");
  expect(pull.comments).toHaveLength(recorded.comments.length - 1);
  expect(pull.comments.find(({ path }) => path === "src/stock.rs").body).toMatch(
    /-->\n\n\*\*warning\*\*.*Stock::count/,
  );
  expect(pull.reviews).toEqual([]);
});

it("adds a further finding of the same decision to one of them", async () => {
  const pull = pullAsRecorded();
  const added = "impl Cart {\n    pub fn size(self) -> u32 {\n        self.value\n    }\n}\n";
  const check = await flow.push(pull, { "src/cart.rs": first["src/cart.rs"] + added });

  expect(pull.comments.filter(({ body }) => body.includes("`Cart::size`"))).toHaveLength(1);
  expect([pull.reviews, check.annotations]).toEqual([[], []]);
});

it("lets a reply to one of them accept its finding, and no other", async () => {
  const pull = pullAsRecorded();
  pull.repository.roles.set("ana", "write");
  const thread = pull.comments.find(({ body }) => body.includes("`Cart::total`"));
  const reply = pull.reply(thread, "/impl-review allow it ends the cart", "ana");
  const { summary, title } = (await flow.hear(pull, pull.commentEvent("created", reply))).output;

  expect(title).toContain(", 1 accepted");
  expect(summary).toMatch(/Cart::total.*accepted by `ana`/);
  expect([pull.reviews, pull.comments.length]).toEqual([[], recorded.comments.length + 1]);
});

it("takes its completed check for done, until a label may accept what failed it", async () => {
  const pull = pullAsRecorded();
  const run = await flow.settle(pull, "reopened");
  run.external_id = recorded.externalId;
  await flow.settle(pull, "reopened");
  expect(pull.checks).toEqual([run]);

  run.conclusion = "failure";
  pull.repository.roles.set("ana", "write");
  expect((await flow.hear(pull, pull.label("impl-review: allow", "ana"))).output.title).toMatch(/6 accepted/);
});
