// A question about one type parses the files that have its name. It must find all that is about the type, and not take
// a namesake for it.
import { commentsIn, reviewCrate } from "../support/rust.js";

const METHOD = "impl Token { pub fn value(self) -> u8 { self.0 } }";
const FOUND = ["warning consuming-receiver Token::value"];

function reviewWith(others, { visibility = "pub", beside = "" } = {}) {
  const modules = Object.keys(others).flatMap((path) => /^src\/(\w+)\.rs$/.exec(path)?.[1] ?? []);
  const files = (code) => ({
    "src/lib.rs": ["token", ...modules].map((name) => `pub mod ${name};`).join("\n"),
    "src/token.rs": `#[derive(Clone)] ${visibility} struct Token(pub u8);\n${beside}\n${code}`,
    ...others,
  });
  return reviewCrate(files(METHOD), { base: files("") });
}

const OWN = "#[derive(Clone)]\npub struct Token;\nimpl Copy for Token {}";

it.each([
  ["declares", OWN],
  ["declares and tests", `${OWN}\n#[cfg(test)]\nmod tests {\n  use super::*;\n}`],
  ["takes from the standard library", "use std::sync::Token;\nimpl Copy for Token {}"],
])("is not misled by a file that %s a namesake", async (_, other) => {
  const strangers = Array.from({ length: 10 }, (_, at) => [`src/part${at}.rs`, "pub struct Coin;"]);
  const report = await reviewWith({ "src/other.rs": other, ...Object.fromEntries(strangers) });
  expect(commentsIn(report)).toEqual(FOUND);
  // The crate's root, the namesake's file, and the changed file at the base and at the head.
  expect(report.stats.filesParsed).toBe(4);
});

it.each([
  "impl Copy for crate::token::Token {}",
  "impl Copy for crate::token:: /* ours */ Token {}",
  "mod inner { use crate::token::Token; impl Copy for Token {} }",
  "mod inner { use crate::token::*; impl Copy for Token {} }",
  "use crate::token::{Token as Coin};\nimpl Copy for Coin {}",
  "macro_rules! copy { () => { impl Copy for $crate::token::Token {} } }\ncopy!();",
])("finds the impl beside a namesake in %j", async (other) => {
  expect(commentsIn(await reviewWith({ "src/other.rs": `pub struct Token;\n${other}` }))).toEqual([]);
});

it("does not take an unknown macro on a namesake for hidden code of the type", async () => {
  const other = "pub struct Token;\nother::make_copy!(Token);";
  expect(commentsIn(await reviewWith({ "src/other.rs": other }))).toEqual(FOUND);
  expect(commentsIn(await reviewWith({}, { beside: "other::make_copy!(Token);" }))).toEqual([]);
});

describe("a private type", () => {
  const visibility = "";

  it("is reported where nothing makes it `Copy`", async () => {
    expect(commentsIn(await reviewWith({}, { visibility }))).toEqual(FOUND);
  });

  it("is found in the files of its child modules", async () => {
    const child = { "src/token/child.rs": "use super::*;\nimpl Copy for Token {}" };
    expect(commentsIn(await reviewWith(child, { visibility, beside: "mod child;" }))).toEqual([]);
  });

  it("is found behind an alias that other files can use", async () => {
    const other = { "src/other.rs": "use crate::token::Coin;\nimpl Copy for Coin {}" };
    const beside = "pub(crate) type Coin = Token;";
    expect(commentsIn(await reviewWith(other, { visibility, beside }))).toEqual([]);
  });
});

describe("removing the last code that hands a struct out brings a finding on it, and not on its namesake", () => {
  const job = "pub struct Job { pub(crate) id: u8 }\nimpl Job { pub fn id(&self) -> u8 { self.id } }";
  it.each([
    ["use crate::first::Job;", "Job"],
    ["use crate::first;", "first::Job"],
    ["use crate::first::*;", "Job"],
  ])("with `%s`", async (line, path) => {
    const files = (code) => ({
      "src/lib.rs": "pub mod first;\npub mod second;\npub mod user;",
      "src/first.rs": job,
      "src/second.rs": job,
      "src/user.rs": `${line}\n${code}`,
    });
    const base = files(`pub fn next() -> ${path} { ${path} { id: 1 } }`);
    const { findings } = await reviewCrate(files(""), { base });
    expect(findings.map(({ rule, path }) => `${rule} ${path}`)).toEqual(["missing-new src/first.rs"]);
  });
});
