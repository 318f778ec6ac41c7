import { readFileSync } from "node:fs";
import { samplePage } from "../../tools/picture/page.js";
import { stampOf } from "../../tools/picture/stamp.js";

it("the README's picture shows what the App posts: if not, run `npm run generate:picture`", async () => {
  expect(readFileSync("docs/pull-request.png").includes(stampOf(await samplePage()))).toBe(true);
});
