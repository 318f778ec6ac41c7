import { review, snapshotOf } from "../../src/index.js";
import { manifest, typeWithGetter } from "../support/cli.js";

const head = snapshotOf({ "Cargo.toml": manifest, "src/lib.rs": typeWithGetter("Job") });

it("takes an undefined setting for its default", async () => {
  const rules = { "consuming-receiver": "error" };
  const config = { rules, failOn: undefined, ignore: undefined, strict: undefined };
  expect(await review({ head, config })).toMatchObject({ conclusion: "failure" });
});

it.each([[undefined], [{ "consuming-receiver": undefined }]])(
  "takes the rules %j for the defaults",
  async (rules) => {
    expect((await review({ head, config: { rules } })).findings).toMatchObject([{ level: "warning" }]);
  },
);
