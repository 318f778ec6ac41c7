import { commentsIn, listed, reviewCrate } from "../support/rust.js";
import { other, stable } from "./valid-syntax.js";

const SLIP =
  "pub struct Memo(pub String);\nimpl Memo {\n    pub fn size(self) -> usize { self.0.len() }\n}\n";
const FOUND = ["warning consuming-receiver Memo::size"];

async function outcome(source) {
  const report = await reviewCrate(source);
  return { comments: commentsIn(report), reasons: report.skipped.map(({ reason }) => reason) };
}

describe("valid Rust is read in full", () => {
  it.each([...stable, ...other])("%s", async (code) => {
    expect(await outcome(`${code}\n${SLIP}`)).toEqual({ comments: FOUND, reasons: [] });
  });

  it("also when one file has all of it", async () => {
    const modules = [...stable, ...other].map((code, index) => `mod m${index} { ${code}\n}`);
    expect(await outcome([...modules, SLIP].join("\n"))).toEqual({ comments: FOUND, reasons: [] });
  });

  it.each([
    ["a shebang", '#!/usr/bin/env -S sh -c "run (it\n'],
    ["frontmatter", "---\n# It's a smile :)\n[dependencies]\n---\n"],
    ["both, and a longer fence", '#!/usr/bin/env cargo\n\n---- cargo\nabout = """\n---\n"""\n----\n'],
    ["an inner attribute that looks like a shebang", "#! /* all */\n[allow(unused)]\n"],
  ])("after %s", async (_, opening) => {
    const { findings, skipped } = await reviewCrate(opening + SLIP);
    expect(skipped).toEqual([]);
    expect(findings.find(({ item }) => item === "Memo::size").line).toBe(opening.split("\n").length + 2);
  });
});

describe("code with a gap is still understood", () => {
  it.each([
    ["reads", "self.0.len()", FOUND],
    ["moves", "{ drop(self); 0 }", []],
  ])("a body that %s `self`", async (_, use, comments) => {
    const body = `let raw = 1; let _ = (&raw, #[cfg(all())] |#[allow(unused)] x: u8,| x); ${use}`;
    expect(await outcome(SLIP.replace("self.0.len()", body))).toEqual({ comments, reasons: [] });
  });

  it("an attribute on an item", async () => {
    const source = `fn f(#[a] #[b] x: u8) {}\n#[derive(Clone, Copy)] ${SLIP.replace("String", "&'static str")}`;
    expect(await outcome(source)).toEqual({ comments: [], reasons: [] });
  });

  it("impls that differ in a negative argument", async () => {
    const impls = (first, second) =>
      `pub struct W<const N: i8>;\nimpl W<${first}> { pub fn f(&self) {} }\nimpl W<${second}> { pub fn f(&self) {} }`;
    expect(listed(await reviewCrate(impls(-1, 1)))).toEqual(listed(await reviewCrate(impls(2, 1))));
  });
});

it.each([
  ["composed", "NFC", "NFD"],
  ["decomposed", "NFD", "NFC"],
])("takes a name that is declared %s and used otherwise for one name", async (_, declared, used) => {
  const report = await reviewCrate({
    "src/lib.rs": "mod more;\npub struct Größe { pub länge: String }\n".normalize(declared),
    "src/more.rs": "impl super::Größe { pub fn maß_für(self) -> usize { self.länge.len() } }".normalize(used),
  });
  expect(commentsIn(report)).toEqual(["warning consuming-receiver Größe::maß_für".normalize()]);
});

it("names a file that a comment swallows, as its lines end in CR", async () => {
  expect(await outcome(`// Memos.\n${SLIP}`.replaceAll("\n", "\r"))).toEqual({
    comments: [],
    reasons: [expect.stringContaining("bare CR")],
  });
});

describe("a syntax error is claimed where it is certain", () => {
  it.each([
    [`fn broken( {\n\n${SLIP}`, "line 1: `(` is never closed"],
    [`${SLIP}\nfn broken() {\n    if x {\n`, "line 6: `{` is never closed"],
    [`${SLIP}fn broken() { g(1] }\n`, "line 5: `(` is closed by `]`"],
    [`${SLIP}fn\u00a0pasted() {}\n`, "line 5: Rust allows the character U+00A0 only in strings and comments"],
    [`${SLIP}fn broken() { }\n}\n`, "line 6: `}` closes nothing"],
    [`${SLIP}fn broken() { g("a\\") }\n`, "line 5: a string is never closed"],
    [
      `<<<<<<< ours\nfn a() {}\n=======\nfn b() {}\n>>>>>>> theirs\n${SLIP}`,
      "line 1: a merge conflict marker",
    ],
  ])("and costs only what cannot be read: %j", async (source, reason) => {
    expect(await outcome(source)).toEqual({ comments: FOUND, reasons: [`syntax error on ${reason}`] });
  });
});

describe("anything else is read only in part", () => {
  it.each([
    [SLIP.replace("{\n", "{\n    fn other(&self) { let = ; }\n"), "`fn other` (line 3)"],
    [`${SLIP}pub const EMPTY<T>: Option<T> = None;\n`, "`const EMPTY` (line 5)"],
    [`${SLIP}fn a() { 1 1; 2 2; }\nfn fine() {}\nstruct B { x: }\n`, "`fn a` (line 5), `struct B` (line 7)"],
    [`${SLIP}impl for {}\n`, "line 5"],
    [
      SLIP + [..."abcdefg"].map((name) => `fn ${name}() { 1 1; }\n`).join(""),
      "`fn a` (line 5), `fn b` (line 6), `fn c` (line 7), `fn d` (line 8), `fn e` (line 9) and 2 more",
    ],
  ])("and the items are named: %j", async (source, items) => {
    expect(await outcome(source)).toEqual({
      comments: FOUND,
      reasons: [`read only in part: could not parse ${items}`],
    });
  });
});
