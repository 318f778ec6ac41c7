import { CONFIG, itemsOf, LIB, numbered, recordType, useFlow } from "../support/flow.js";

const flow = useFlow();
const base = { [CONFIG]: "strict: true\n" };
const FOUR = ["count", "total", "weight", "level"];
const cart = (consuming, borrowing = []) => ({ [LIB]: recordType("Cart", consuming, borrowing) });
const listedIn = ({ body }) => [...body.matchAll(/^- `\w+::(\w+)` · /gm)].map(([, name]) => name);

it("gives three findings with one-click fixes a comment each", async () => {
  const { pull } = await flow.open(cart(FOUR.slice(0, 3)), { base });

  expect(itemsOf(pull.comments)).toEqual(["Cart::count", "Cart::total", "Cart::weight"]);
  expect(pull.comments.every(({ body }) => body.includes("```suggestion"))).toBe(true);
});

it("gives 25 findings of one decision one comment, which links to each and counts once against the limit", async () => {
  const names = numbered(25, (n) => `size_${n}`);
  const source = recordType("Cart", names) + recordType("Stock", ["count"]);
  const { pull, check } = await flow.open(
    { [LIB]: source },
    { base: { [CONFIG]: "strict: true\nmax-comments: 2\n" } },
  );

  expect(pull.comments.map(listedIn)).toEqual([names, []]);
  expect(new Set(pull.comments[0].body.match(/lib\.rs#L\d+/g)).size).toBe(25);
  expect(pull.comments[0].body).not.toContain("```suggestion");
  expect(check).toMatchObject({ output: { title: "26 warnings · API: 2 added" }, annotations: [] });
});

it("lets two share a comment where a fix is no single click", async () => {
  const method = (name) =>
    `    pub fn ${name}(self) -> bool {\n${"        // Padding.\n".repeat(8)}        self == Mode::Fast\n    }\n`;
  const source = (names) =>
    `#[derive(PartialEq)]\npub enum Mode {\n    Fast,\n    Slow(String),\n}\n\nimpl Mode {\n${names.map(method).join("")}}\n`;
  // Only the signatures change, so the lines that the fixes end on are not in the diff.
  const before = source(["is_fast", "is_quick"]).replaceAll("(self)", "(self: Box<Self>)");
  const { pull } = await flow.open(
    { [LIB]: source(["is_fast", "is_quick"]) },
    { base: { ...base, [LIB]: before } },
  );

  expect(pull.comments.map(listedIn)).toEqual([["is_fast", "is_quick"]]);
});

it("updates the comment as findings are fixed and added, and deletes it after the last", async () => {
  const { pull } = await flow.open(cart(FOUR), { base });
  const [{ id }] = pull.comments;

  await flow.push(pull, cart(FOUR.slice(1), ["count"]));
  expect(pull.comments.map(listedIn)).toEqual([["total", "weight", "level"]]);
  await flow.push(pull, cart(["level", "price"]));
  expect(pull.comments.map(listedIn)).toEqual([["level", "price"]]);
  const check = await flow.push(pull, cart(["price"]));
  expect(pull.comments).toMatchObject([{ id }]);
  expect(itemsOf(pull.comments)).toEqual(["Cart::price"]);
  expect([pull.reviews.length, check.annotations]).toEqual([1, []]);

  await flow.push(pull, cart([], ["price"]));
  expect(pull.comments).toEqual([]);
});

it("grows a single comment into the shared one", async () => {
  const { pull } = await flow.open(cart(["count"]), { base });
  await flow.push(pull, cart(FOUR));

  expect(pull.comments.map(listedIn)).toEqual([FOUR]);
  expect(pull.reviews).toHaveLength(1);
});

it("does not raise a member of a resolved one again when it returns", async () => {
  const { pull } = await flow.open(cart(FOUR), { base });
  pull.resolved.add(pull.comments[0].id);
  await flow.push(pull, cart(["total"]));
  await flow.push(pull, cart([], FOUR));
  await flow.push(pull, cart(["level"]));

  expect(pull.reviews).toHaveLength(1);
  expect(itemsOf(pull.comments)).toEqual(["Cart::level"]);
});

describe("a rename between pushes", () => {
  it.each([[["count"]], [FOUR]])("of the type keeps the thread on %j, under the new name", async (names) => {
    const { pull } = await flow.open(cart(names), { base });
    pull.resolved.add(pull.comments[0].id);
    await flow.push(pull, { [LIB]: recordType("Basket", names) });

    expect(pull.comments).toHaveLength(1);
    expect(pull.comments[0].body).toContain(`\`Basket::${names.at(-1)}\``);
    expect(pull.comments[0].body).not.toContain("Cart");
    expect(pull.reviews).toHaveLength(1);
  });

  it("of the method leaves only a comment on the new name", async () => {
    const { pull } = await flow.open(cart(["count"]), { base });
    await flow.push(pull, cart(["total"]));
    expect(itemsOf(pull.comments)).toEqual(["Cart::total"]);
  });

  it("of the method is not called a fix in a thread with replies", async () => {
    const { pull } = await flow.open(cart(["count"]), { base });
    pull.reply(pull.comments[0], "Why?");
    await flow.push(pull, cart(["total"]));
    expect(pull.comments[0].body).toContain(`**Renamed or removed in ${pull.head}.**`);
  });
});

it("links to the caller that pays", async () => {
  const caller = "pub fn show(cart: &crate::Cart) -> u32 {\n    cart.clone().count()\n}\n";
  const { pull, check } = await flow.open({
    [LIB]: `${recordType("Cart", ["count"])}pub mod show;\n`,
    "src/show.rs": caller,
  });

  for (const markdown of [pull.comments[0].body, check.output.summary]) {
    expect(markdown).toContain(`/blob/${pull.head}/src/show.rs#L2)`);
  }
});
