import fc from "fast-check";
import { codeSpan, codeBlock, prose } from "../../src/github/text/markdown.js";

const pieces = [
  "`",
  "``",
  "```",
  "@ana",
  "#12",
  "GH-1",
  "<b>",
  "[a](b)",
  "https://x.test",
  "\\",
  "|",
  "\n",
  " ",
  "a",
  "\u202E",
];
const hostile = fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map((parts) => parts.join(""));
const holds = (predicate) => fc.assert(fc.property(hostile, predicate), { seed: 1, numRuns: 2000 });

/** CommonMark: a span ends at the next run of backticks of the same length. */
const outsideCode = (markdown) => markdown.replace(/(?<![`\\])(`+)(?!`).*?(?<!`)\1(?!`)/g, "");

it("keeps any text inside one code span", () => holds((text) => outsideCode(codeSpan(text)) === ""));

it("leaves nothing active in a sentence, whatever its backticks", () =>
  holds((text) => !/[@#<[`\\\n\u202E]|GH-|https:/.test(outsideCode(prose(text)))));

it("leaves a plain sentence as it is", () => {
  const sentence = "`Cart::count` takes `self` (by value), so it's gone: call `<Cart as Count>::count`";
  expect(prose(sentence)).toBe(sentence);
});

it("fences a block so that its text cannot end it", () =>
  holds((text) => !text.includes(/^`+/.exec(codeBlock("rust", text))[0])));

it("cuts long text before quoting it, and not through a character", () => {
  expect(codeSpan("😀".repeat(400))).toBe(`\`${"😀".repeat(149)}…\``);
});
