// A text is searched in three ways as the questions add up: directly, by a table of its words, and by an index of many
// texts. All must give the same answer.
import fc from "fast-check";
import { mentions, WordSearch } from "../../src/rust/load/word-search.js";
import { hashOf } from "../../src/rust/load/word-table.js";
import { seed } from "../support/seed.js";

const WORDS = ["a", "ab", "a_b", "Size", "Size2", "Größe", "名前"];
const word = fc.constantFrom(...WORDS);

const IN_CODE = [
  (text) => text,
  (text) => text.normalize("NFD"),
  (text) => `"{${text}} // "`,
  (text) => `r#"" /* ${text}"#`,
  (text) => `'"'${text}`,
  (text) => `/**/${text}/1`,
];
const IN_COMMENT = [
  (text) => `// ${text}\n`,
  (text) => `/// "\n  //${text}\n`,
  (text) => `/* /* */ ${text} */`,
];

const piece = fc.record({
  word,
  write: fc.constantFrom(...IN_CODE, ...IN_COMMENT),
  gap: fc.constantFrom(" ", "\n", "::", "\u2028"),
});

/** More than it takes for a table and an index to be made. */
const OTHER_WORDS = Array.from({ length: 250 }, (_, index) => `other${index}`);

it("finds the words outside comments, however often a text was searched before", () => {
  fc.assert(
    fc.property(fc.array(fc.array(piece, { maxLength: 6 }), { maxLength: 4 }), (texts) => {
      const search = (earlier, sought) => {
        const files = texts.map((pieces) => ({
          text: pieces.map((one) => one.write(one.word) + one.gap).join(""),
        }));
        const words = new WordSearch(files);
        earlier.forEach((other) => words.filesMentioning(other));
        return words.filesMentioning(sought).map((file) => files.indexOf(file));
      };
      for (const sought of WORDS) {
        const expected = texts.flatMap((pieces, index) =>
          pieces.some((one) => one.word === sought && IN_CODE.includes(one.write)) ? index : [],
        );
        expect(search([], sought)).toEqual(expected);
        expect(search(OTHER_WORDS.slice(0, 20), sought)).toEqual(expected);
        expect(search(OTHER_WORDS, sought)).toEqual(expected);
      }
    }),
    { seed, numRuns: 100 },
  );
});

function searchedOften(text) {
  const source = { text };
  OTHER_WORDS.forEach((other) => mentions(source, other));
  return source;
}

it("keeps each word of a text that has little else", () => {
  const words = Array.from({ length: 5000 }, (_, index) => index.toString(36));
  const source = searchedOften(words.join(" "));
  expect(words.filter((each) => !mentions(source, each))).toEqual([]);
});

it("tells two words with one hash apart", () => {
  const byHash = new Map();
  let second = "";
  for (let index = 0; !byHash.has(hashOf(second)); index++) {
    byHash.set(hashOf(second), second);
    second = `name${Math.imul(index, 0x9e3779b1) >>> 0}`;
  }
  const first = byHash.get(hashOf(second));
  expect(first).not.toBe(second);
  expect(mentions(searchedOften(`${first} // ${second}`), second)).toBe(false);
  expect(mentions(searchedOften(`${first} ${second}`), second)).toBe(true);
});
