// Only files whose text may answer a question are parsed. Each row hides the answer in another file, in a form that a
// pattern could miss, and that file is otherwise of no interest to the change.
import { commentsIn, manifest, reviewCrate } from "../support/rust.js";

const TOKEN = "#[derive(Clone)] pub struct Token(pub u8);\n";
const ADDED = "impl Token { pub fn value(self) -> u8 { self.0 } }";

async function commentsWith(other, added = ADDED, extra = {}) {
  const files = (code) => ({
    "src/lib.rs": "pub mod token;\npub mod other;",
    "src/token.rs": TOKEN + code,
    "src/other.rs": `use crate::token::Token;\n${other}`,
    ...extra,
  });
  return commentsIn(await reviewCrate(files(added), { base: files("") }));
}

it("reports the method where the other file only uses the type", async () => {
  expect(await commentsWith("pub fn show(token: impl Into<Token>) {}")).toEqual([
    "warning consuming-receiver Token::value",
  ]);
});

it.each([
  "impl Copy for Token {}",
  "impl /* { */ Copy // ;\nfor\nToken {}",
  "// The one copy:\nimpl Copy for Token where [u8; 1]: Sized {}",
  "use self::Token as Coin;\nimpl Copy for Coin {}",
  "type Coin = Token;\nimpl Copy for Coin {}",
  "fn hidden() { impl Copy for Token {} }",
  "macro_rules! copy { ($on:ty) => { impl Copy for $on {} } }\ncopy!(Token);",
  "macro_rules! copy { () => { impl Copy for Token {} } }\ncopy!();",
  "macro_rules! copy { ($on:ty) => { impl Copy for $on {} } }\ncopy // It is small.\n! /* ( */ (Token);",
])("finds the impl in %j", async (other) => {
  expect(await commentsWith(other)).toEqual([]);
});

describe("a type that a macro we cannot read may make Copy", () => {
  const reviewWith = (imports) => {
    const files = (code) => ({
      "src/lib.rs": "pub mod token;\npub mod other;",
      "src/token.rs": `${imports}\n#[derive(Clone)] pub struct Token(pub u8, pub Vec<u8>);\n${code}`,
      "src/other.rs": "use crate::token::Token;\next::cheap!(Token);",
    });
    return reviewCrate(files(ADDED), { base: files("") });
  };

  it("is not Copy with a field of the standard `Vec`", async () => {
    expect(commentsIn(await reviewWith(""))).toEqual(["warning consuming-receiver Token::value"]);
  });

  it("may be Copy with a field of another `Vec`", async () => {
    expect(commentsIn(await reviewWith("use ext::Vec;"))).toEqual([]);
  });
});

const BLANKET = "pub trait Worth { fn worth(&self) -> u8 { 1 } }\nimpl<T: Clone> Worth for T {}";
const RIVAL = "impl Token { pub fn worth(&self) -> u8 { self.0 } }";
const CLASH = ["warning shadowed-trait-method Token::worth"];

it.each([
  BLANKET,
  "pub trait Worth { fn worth(&self) -> u8 { 1 } }\nimpl<T> Worth for T\nwhere\n    T: Clone,\n{\n}",
  "macro_rules! everyone { ($name:ident) => { pub trait Worth { fn $name(&self) -> u8 { 1 } } impl<T: Clone> Worth for T {} } }\neveryone!(worth);",
])("finds the blanket impl in %j", async (other) => {
  expect(await commentsWith(other, RIVAL)).toEqual(CLASH);
});

it.each(["use extras::Worth;", "use extras::Worth as _;", "use extras::prelude::*;"])(
  "finds the blanket impl of another member behind %s",
  async (line) => {
    const extras = {
      "Cargo.toml": manifest("sample", '[dependencies]\nextras = { path = "extras" }\n'),
      "extras/Cargo.toml": manifest("extras"),
      "extras/src/lib.rs": `${BLANKET}\npub mod prelude { pub use crate::Worth; }`,
    };
    expect(await commentsWith("", `${line}\n${RIVAL}`, extras)).toEqual(CLASH);
  },
);

it.each([
  ["a path attribute", '#[path = "far/away.rs"]\nmod near;', "src/far/away.rs"],
  ["an inline module", "mod outer { mod inner; }", "src/other/outer/inner.rs"],
  ["a line after an inline module", "mod first { }\nmod second;", "src/other/second.rs"],
])("finds the file behind %s", async (_, other, path) => {
  expect(await commentsWith(other, RIVAL, { [path]: BLANKET })).toEqual(CLASH);
});

// The searches that decide what to parse also see prose. A pattern that backtracks over it would run without end.
describe.each([
  ["comments", "// x // y "],
  ["block comments", "/* x */ "],
  ["links", "[`x`] "],
])("a keyword in prose, followed by many %s", (_, filler) => {
  it.each(["trait T", "fn", "pub", "as", "impl<T> Sized for"])(
    "holds up no review: `%s`",
    async (keyword) => {
      const files = (method) => ({
        "src/lib.rs": `pub mod manual;\npub use manual::*;\n#[derive(Clone)] pub struct Note(pub String);\nimpl Note { ${method} }`,
        "src/manual.rs": `pub trait Manual { fn size(&self) {\n/* Note ${keyword} ${`${filler}\t`.repeat(60)}\n; */ } }`,
      });
      const report = await reviewCrate(files("pub fn size(self) -> usize { self.0.len() }"), {
        base: files(""),
      });
      expect(commentsIn(report)).toEqual(["warning consuming-receiver Note::size"]);
    },
  );
});

describe("a struct in a field of a constant's type", () => {
  const inner = "pub struct Inner { n: u8 }\nimpl Inner { pub fn n(&self) -> u8 { self.n } }";
  const levelsWith = async (user, beside = "") => {
    const files = (code) => ({
      "src/lib.rs": "pub mod inner;\npub mod outer;\npub mod user;",
      "src/inner.rs": code,
      "src/outer.rs": "pub struct Outer { inner: crate::inner::Inner }",
      "src/user.rs": `use crate::outer::Outer;\n${user}`,
    });
    const { findings } = await reviewCrate(files(`${inner}\n${beside}`), { base: files("") });
    return findings.map(({ level }) => level);
  };

  it.each([
    "pub static ONE: Outer = make!();",
    "pub const ALL: ([[u8; 1]; 2], Outer) = make!();",
    "impl Outer { pub const ONE: Self = make!(); }",
  ])("is taken to be built by %j", async (user) => {
    expect(await levelsWith(user)).toEqual([]);
  });

  it("is reported without the constant", async () => {
    expect(await levelsWith("")).toEqual(["warning"]);
  });

  it("gets a note if a literal shows how it is built", async () => {
    const literal = "pub fn run() { Inner { n: 1 }.n(); }";
    expect(await levelsWith("pub static ONE: Outer = make!();", literal)).toEqual(["note"]);
  });
});

describe("a method whose name is in very many files", () => {
  const namesakes = Array.from({ length: 60 }, (_, index) => `n${index}`);
  const files = (receiver, user) => ({
    "src/lib.rs": ["store", "user", ...namesakes].map((name) => `pub mod ${name};`).join("\n"),
    "src/store.rs": `#[derive(Clone)] pub struct Store(pub String);
      impl Store { pub fn into_size(${receiver}) -> usize { ${receiver === "self" ? "self.0.into_bytes()" : "self.0"}.len() } }
      pub struct Shop { pub stock: Store }
      pub struct Wrap(pub Store);
      pub struct Mall { pub shop: Shop }
      pub type Depot = Store;`,
    "src/user.rs": user,
    ...Object.fromEntries(namesakes.map((name) => [`src/${name}.rs`, "pub fn into_size() {}"])),
  });

  it.each([
    ["Store", ""],
    ["Depot", ""],
    ["Shop", ".stock"],
    ["Wrap", ".0"],
    ["Mall", ".shop.stock"],
  ])("reaches the untouched caller that gets to its type through a `%s`", async (held, way) => {
    const user = `pub struct User(pub crate::store::${held});
      impl User { pub fn size(self) -> usize { self.0 ${way}.into_size() } }`;
    const report = await reviewCrate(files("&self", user), { base: files("self", user) });
    expect(commentsIn(report)).toEqual(["warning consuming-receiver User::size"]);
  });
});

it("reports a getter that only reads once its field is Copy, though the base saw it move that field", async () => {
  const source = (derives) => `#[derive(${derives})] pub struct Id(pub u32);
    pub struct Header { pub id: Id, pub title: String }
    pub struct Page { pub header: Header }
    impl Page { pub fn id(self) -> Id { self.header.id } }`;
  const report = await reviewCrate(source("Clone, Copy"), { base: source("Clone") });
  expect(commentsIn(report)).toEqual(["warning consuming-receiver Page::id"]);
});
