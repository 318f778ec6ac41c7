import { manifest } from "../../support/rust.js";
import { clashesIn, levelIn, shop } from "./twins.js";

describe("a provided function of the standard library", () => {
  const sink = (method) => `use std::io;
    pub struct Sink(Vec<u8>);
    impl io::Write for Sink {
        fn write(&mut self, data: &[u8]) -> io::Result<usize> { Ok(data.len()) }
        fn flush(&mut self) -> io::Result<()> { Ok(()) }
    }
    impl Sink { pub fn write_all${method} { self.0.clear(); todo!() } }`;

  it.each([
    ["(&mut self, data: &[u8]) -> Result<(), io::Error>", "warning"],
    ["(&mut self, data: &[u8]) -> Result<(), String>", "note"],
    ["(&mut self, data: &str) -> io::Result<()>", "note"],
    ["(&mut self) -> io::Result<()>", "note"],
  ])("against `write_all%s` is a %s", async (method, level) =>
    expect(await levelIn(sink(method))).toBe(level),
  );
});

describe("another crate's trait", () => {
  const port = (signature) => `pub struct Port(u8); pub struct Fault;
    impl Port { pub fn send(&mut self, byte: u8) -> Result<(), Fault> { self.0 = byte; Ok(()) } }
    impl hal::Errors for Port { type Error = Fault; }
    impl hal::Send for Port { ${signature} { hal::emit() } }`;

  it.each([
    ["fn send(&mut self, byte: u8) -> Result<(), Self::Error>", "warning"],
    ["fn send(&self, byte: &u8) -> Result<(), Fault>", "warning"],
    ["fn send(&mut self, byte: u8) -> Result<usize, Self::Error>", "note"],
    ["fn send(&mut self, byte: Self::Word) -> Result<(), Fault>", "note"],
    ["async fn send(&mut self, byte: u8) -> Result<(), Fault>", "note"],
  ])("with `%s` is a %s", async (signature, level) => expect(await levelIn(port(signature))).toBe(level));
});

it("warns of other types in a trait of the workspace, but not with another receiver too", async () => {
  expect(await levelIn(shop("(&self) -> u32", "self.a", "self.rate", "(&self) -> f64"))).toBe("warning");
  expect(await levelIn(shop("(self) -> u32", "self.a", "self.rate", "(&self) -> f64"))).toBe("note");
});

it("says why a note is one, and makes it a warning under `strict`", async () => {
  const source = shop("(&self) -> u32", "self.a", "n", "(&self, n: u32) -> u32");
  const [note] = await clashesIn(source);
  expect(note.message + note.help).toContain("only a note, as they take different arguments");
  expect(await levelIn(source, { config: { strict: true } })).toBe("warning");
});

it("gives a note for other parameters in a trait of another package", async () => {
  const radio = (trait) => `pub struct Radio;
    impl Radio { pub fn send(&self, byte: u8) -> u8 { byte } }
    impl ${trait} for Radio { fn send(&self, text: &str) -> u8 { 0 } }`;
  const link = "pub trait Link { fn send(&self, text: &str) -> u8; }";
  expect(await levelIn(link + radio("Link"))).toBe("warning");

  const workspace = {
    "Cargo.toml": manifest("sample", '[dependencies]\nlink = { path = "link" }\n[workspace]\n'),
    "src/lib.rs": radio("link::Link"),
    "link/Cargo.toml": manifest("link"),
    "link/src/lib.rs": link,
  };
  expect(await levelIn(workspace)).toBe("note");
});

it.each([
  [
    "[u8; 4]",
    "self.a.to_be_bytes()",
    "Vec<u8>",
    "(0..4).map(|at| (self.a >> (24 - 8 * at)) as u8).collect()",
    "note",
  ],
  [
    "&[u32]",
    "&self.items[..self.count]",
    "Vec<u32>",
    "self.items.iter().take(self.count).copied().collect()",
    "note",
  ],
  ["&str", "self.name.trim_matches(' ')", "String", "self.name.split(' ').collect()", "note"],
  ["[u8; 4]", "self.b.to_be_bytes()", "Vec<u8>", "self.a.to_be_bytes().to_vec()", "warning"],
  ["[u32; 2]", "[self.a, self.b]", "Vec<u32>", "vec![self.b, self.a]", "warning"],
  ["[u32; 1]", "[self.a.swap_bytes()]", "Vec<u8>", "self.a.to_be_bytes().to_vec()", "warning"],
])("weighs a result of %s by `%s` against %s by `%s`: %s", async (own, body, theirs, other, level) => {
  expect(await levelIn(shop(`(&self) -> ${own}`, body, other, `(&self) -> ${theirs}`))).toBe(level);
});

it("gives a generic method the type arguments of the trait impl", async () => {
  const log = (item) => `pub struct Log<T>(Vec<T>);
    impl<T> Log<T> { pub fn write_char(&mut self, item: T) -> std::fmt::Result { self.0 = vec![item]; Ok(()) } }
    impl std::fmt::Write for Log<${item}> { fn write_str(&mut self, _: &str) -> std::fmt::Result { Ok(()) } }`;
  expect(await levelIn(log("char"))).toBe("warning");
  expect(await levelIn(log("u8"))).toBe("note");
});
