import fc from "fast-check";
import { SourceFile } from "../../src/rust/syntax/source-file.js";
import { respell } from "../../src/rust/syntax/respell.js";
import { depthChange, tokenize } from "../../src/rust/syntax/tokens.js";
import { seed } from "../support/seed.js";
import { other, stable } from "./valid-syntax.js";

const samples = [...stable, ...other].map((code) =>
  tokenize(code).map((token) => ({ ...token, text: code.slice(token.start, token.end) })),
);

/** A sample in which some tokens other than brackets are dropped, or replaced by those of any sample. */
const damaged = fc
  .tuple(
    fc.constantFrom(...samples),
    fc.array(
      fc.constantFrom("", ...samples.flat().flatMap((token) => (depthChange(token) ? [] : token.text))),
      {
        maxLength: 4,
      },
    ),
    fc.array(fc.nat(), { minLength: 4, maxLength: 4 }),
  )
  .map(([tokens, replacements, places]) => {
    const byIndex = new Map(replacements.map((text, index) => [places[index] % tokens.length, text]));
    return tokens
      .map((token, index) => (depthChange(token) ? token.text : (byIndex.get(index) ?? token.text)))
      .join(" ");
  });

it("keeps the length of any text, and claims no syntax error while its brackets match", () => {
  fc.assert(
    fc.property(damaged, (text) => {
      expect(respell(text, [{ start: 0, end: text.length }])).toHaveLength(text.length);
      const file = new SourceFile("a.rs", Buffer.from(text), (source, extract) => extract(source));
      const problem = file.findAnyProblem();
      if (problem !== undefined) {
        expect(problem).toMatch(/^read only in part: could not parse \S/);
      }
    }),
    { seed, numRuns: 300 },
  );
});

it.each([
  ["an attribute that a brace closes", "#[derive}\npub struct Lid(u8);"],
  ["a macro with such a pair inside it", "macro_rules! lid { ($on impl $on {} } }\npub struct Lid(u8);"],
])("does not mend %s", (_, text) => {
  const file = new SourceFile("a.rs", Buffer.from(text), (source, extract) => extract(source));
  expect(file.findAnyProblem()).toMatch(/syntax error.*line 1/);
});
