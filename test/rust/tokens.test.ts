import { containsWord } from "../../src/rust/load/word-search.js";
import { tokenize } from "../../src/rust/syntax/tokens.js";
import { commentsIn, reviewCrate } from "../support/rust.js";

it.each([
  [String.raw`r"a\" b`, [String.raw`r"a\"`, "b"]],
  ['r#"a" b"# c', ['r#"a" b"#', "c"]],
  ['br##"a"# b"## c', ['br##"a"# b"##', "c"]],
  [String.raw`cr"\" "a\" b" c`, [String.raw`cr"\"`, String.raw`"a\" b"`, "c"]],
  [String.raw`'"' 'a '\'' r#fn`, [`'"'`, "'a", String.raw`'\''`, "fn"]],
  ["a /* b /* c */ d */ e // f \u2028 g\nh", ["a", "e", "h"]],
])("splits %s", (text, tokens) => {
  expect(tokenize(text).map((token) => token.text)).toEqual(tokens);
});

it.each([String.raw`r"\"`, 'r#"""#'])(
  "sees a use of `self` in a macro after the raw string %s",
  async (raw) => {
    const source = (input) =>
      `pub struct Memo(pub String);\nimpl Memo { pub fn size(self) -> usize { own!(${input}); self.0.len() } }`;
    expect(commentsIn(await reviewCrate(source(`${raw}, other, ""`)))).toHaveLength(1);
    expect(commentsIn(await reviewCrate(source(`${raw}, self, ""`)))).toEqual([]);
  },
);

it("finds a word in either of its Unicode spellings", () => {
  expect(containsWord("impl Größe {}".normalize("NFD"), "Größe".normalize("NFC"))).toBe(true);
  expect(containsWord("impl Größer {}".normalize("NFD"), "Größe".normalize("NFC"))).toBe(false);
});
