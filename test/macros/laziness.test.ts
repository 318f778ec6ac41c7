import { commentsIn, reviewCrate } from "../support/rust.js";

const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");
const NOTE = "#[derive(Clone)] pub struct Note { pub text: String }";
const GETTER = "impl Note { pub fn len(self) -> usize { self.text.len() } }";
const FOUND = ["warning consuming-receiver Note::len"];

it("parses neither the modules nor the macro calls that a change cannot reach", async () => {
  const files = (note) => ({
    "src/lib.rs": `#[macro_use] mod rules;\npub mod note;\n${lines(20, (at) => `pub mod part${at};`)}`,
    "src/rules.rs": "macro_rules! unit { ($name:ident) => { pub struct $name; }; }",
    "src/note.rs": note,
    ...Object.fromEntries(
      Array.from({ length: 20 }, (_, at) => [
        [`src/part${at}.rs`, `pub mod inner;\nunit!(Outer${at});`],
        [`src/part${at}/inner.rs`, `unit!(Inner${at});`],
      ]).flat(),
    ),
  });
  const base = `${NOTE}\nimpl Note { pub fn new(text: String) -> Self { Note { text } } }`;
  const head = `${base}\nimpl Note { pub fn len(&self) -> usize { self.text.len() } }`;
  const report = await reviewCrate(files(head), { base: files(base) });
  expect(report.changes.map(({ item }) => item)).toEqual(["Note::len"]);
  expect(report.stats.filesParsed).toBeLessThan(6);
});

it("does not parse other modules' re-exports for a type that its parent exports", async () => {
  const files = (method) => ({
    "src/lib.rs": `mod note;\npub use note::*;\n${lines(20, (at) => `pub mod part${at};`)}`,
    "src/note.rs": `#[derive(Default)] pub struct Note { text: String }\nimpl Note { ${method} }`,
    ...Object.fromEntries(
      Array.from({ length: 20 }, (_, at) => [`src/part${at}.rs`, `pub use std::fmt::Error as Error${at};`]),
    ),
  });
  const report = await reviewCrate(files("pub fn len(&self) -> usize { self.text.len() }"), {
    base: files(""),
  });
  expect(report.findings.map(({ message }) => message)).toEqual([expect.stringMatching(/is exported/)]);
  expect(report.stats.filesParsed).toBeLessThan(6);
});

it("follows a long chain of glob re-exports", async () => {
  const chain = lines(3000, (at) => `pub mod m${at} { pub use crate::m${at + 1}::*; }`);
  const report = await reviewCrate(`${chain}\npub mod m3000 { ${NOTE} }\nuse m0::*;\n${GETTER}`);
  expect(commentsIn(report)).toEqual(FOUND);
});

it("follows a long chain of modules in files", async () => {
  const depth = 300;
  const files = Array.from({ length: depth }, (_, at) => [
    at ? `src/m${at}.rs` : "src/lib.rs",
    `#[macro_use] #[path = "m${at + 1}.rs"] pub mod inner;\nunknown!();`,
  ]);
  const report = await reviewCrate({
    ...Object.fromEntries(files),
    [`src/m${depth}.rs`]: `${NOTE}\n${GETTER}`,
  });
  expect(commentsIn(report)).toEqual(FOUND);
});

it("lists a call that is too large, and still expands the other macros of its file", async () => {
  const report = await reviewCrate(`macro_rules! double { ($($x:tt)*) => { double! { $($x)* $($x)* } } }
    double! { pub struct Cart; }
    macro_rules! jar { () => {
      pub struct Jar(pub Vec<u8>);
      impl Jar { pub fn size(self) -> usize { self.0.len() } }
    } }
    jar!();`);
  expect(report.skipped).toMatchObject([{ kind: "partial", reason: expect.stringContaining("`double!`") }]);
  expect(commentsIn(report)).toEqual(["warning consuming-receiver Jar::size"]);
});
