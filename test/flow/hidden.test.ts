import { CONFIG, LIB, rustType, soundType, useFlow } from "../support/flow.js";

const flow = useFlow();
const cartModule = (source) => ({ [LIB]: "pub mod cart;\n", "src/cart.rs": source });
const flawed = rustType("Cart");
const allowed = flawed.replace(
  "    pub fn count",
  "    // impl-review: allow(consuming-receiver) single use\n$&",
);

/** A pull request whose one comment has a reply, and so stays. */
async function answered(options?) {
  const { pull } = await flow.open(cartModule(flawed), options);
  pull.reply(pull.comments[0], "On purpose");
  return pull;
}

async function reconfigure(pull, files) {
  pull.repository.commit("main", files);
  await pull.repository.deliverRerun(pull.checks.at(-1));
  await flow.app.idle();
}

describe("a hidden finding is silenced, not fixed", () => {
  it.each([
    ["our comment", allowed],
    ["Clippy's `allow`", flawed.replace("impl Cart", "#[allow(clippy::wrong_self_convention)]\n$&")],
    ["a marker in a new file", `// @generated\n${flawed}`],
  ])("by %s", async (_, source) => {
    const pull = await answered();
    const { output } = await flow.push(pull, cartModule(source));

    expect(pull.comments[0].body).toContain(`**Silenced in ${pull.head}.** It is hidden by `);
    expect(output.title).toContain("1 silenced");
    expect(output.summary).toMatch(/Silenced findings\n\n- `consuming-receiver` · `Cart::count`/);
  });

  it.each(["rules:\n  consuming-receiver: off\n", 'ignore: ["src/cart.rs"]\n'])(
    "by the configuration %j",
    async (config) => {
      const pull = await answered();
      await reconfigure(pull, { [CONFIG]: config });
      expect(pull.comments[0].body).toContain("**Silenced in");
    },
  );

  it("until it is really fixed, and again if it returns hidden", async () => {
    const pull = await answered();
    const openings = [];
    for (const source of [allowed, soundType("Cart"), allowed]) {
      await flow.push(pull, cartModule(source));
      openings.push(pull.comments[0].body.match(/^\*\*\w+/gm).join());
    }
    expect(openings).toEqual(["**Silenced,**warning", "**Fixed,**warning", "**Silenced,**warning"]);
  });
});

it("calls a fix a fix beside another finding's suppression", async () => {
  const pull = await answered();
  await flow.push(pull, cartModule(soundType("Cart") + allowed.replaceAll("Cart", "Token")));
  expect(pull.comments[0].body).toContain("**Fixed in");
});

describe("a finding that drops to a note", () => {
  const asNote = { [CONFIG]: "rules:\n  consuming-receiver: note\n" };

  it("is not called fixed in a thread with replies", async () => {
    const pull = await answered();
    await reconfigure(pull, asNote);
    expect(pull.comments[0].body).toContain(`**Only a note since ${pull.head}.**`);
  });

  it("leaves the conversation if nobody replied", async () => {
    const { pull } = await flow.open(cartModule(flawed));
    await reconfigure(pull, asNote);
    expect([pull.comments, pull.checks.at(-1).output.title]).toEqual([[], "1 note · API: 1 added"]);
  });
});

it.each([
  ["an attribute", { ".gitattributes": "*.rs linguist-generated\n" }],
  ["a marker", cartModule(`// @generated\n${flawed}`)],
])("does not let a change hide a hand-written file by %s", async (_, files) => {
  const pull = await answered({ base: { ...cartModule(""), [CONFIG]: "fail-on: warning\n" } });
  const check = await flow.push(pull, files);

  expect(check).toMatchObject({ conclusion: "failure", output: { title: "1 warning · API: 1 added" } });
  expect(pull.comments[0].body).not.toMatch(/Fixed|Silenced/);
});

it("names each changed file that is not reported on, with its reason, and counts them in the title", async () => {
  const base = {
    [LIB]: "pub mod made;\npub mod old;\n",
    "src/made.rs": "// @generated\n",
    "src/old.rs": "",
    [CONFIG]: 'ignore: ["src/old.rs"]\n',
  };
  const { check } = await flow.open(
    { "src/made.rs": `// @generated\n${flawed}`, "src/old.rs": flawed },
    { base },
  );

  expect(check).toMatchObject({
    conclusion: "success",
    output: { title: expect.stringMatching(/^No findings, .*2 files skipped$/) },
  });
  expect(check.output.summary).toMatch(/`src\/made\.rs`.*generated/);
  expect(check.output.summary).toMatch(/`src\/old\.rs`.*ignore/);
});

it.each([
  ["", "failure", /^\*\*Failed\.\*\* 1 file could not be read[^]*`src\/cart\.rs`.*fails the check/],
  ["fail-on-skipped: false\n", "success", /^\*\*Passed\.\*\*[^]*`src\/cart\.rs`/],
])("with %j, a change that puts a file past a limit is a %s", async (config, conclusion, summary) => {
  const nested = `${flawed}pub const DEEP: u8 = ${"(".repeat(260)}1${")".repeat(260)};\n`;
  const { check } = await flow.open(cartModule(nested), { base: { ...cartModule(""), [CONFIG]: config } });

  expect(check.conclusion).toBe(conclusion);
  expect(check.output.title).toContain("1 file skipped");
  expect(check.output.summary).toMatch(summary);
});

it("names an `allow` of no known rule", async () => {
  const { check } = await flow.open(cartModule(allowed.replace("consuming-receiver", "consuming-reciever")));
  expect(check.output.summary).toMatch(/`consuming-reciever` at .* is no rule.*`consuming-receiver`/);
});
