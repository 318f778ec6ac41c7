import { levelIn } from "./twins.js";

const pack = (lead) => `pub struct Pack(Vec<u8>, usize);
  impl Iterator for Pack { type Item = u8; fn next(&mut self) -> Option<u8> { self.0.pop() } }
  impl Pack {
      ${lead} fn count(self) -> usize { self.1 }
  }`;

it.each([
  ["/// Faster than [`Iterator::count`].\npub", "note"],
  ["/// See [this](trait.Iterator.html#method.count).\npub", "note"],
  ["#[deprecated]\npub", "note"],
  ["/// Unlike `Iterator::count_all`, an Iterator has a count.\npub", "warning"],
])("%j gives a %s", async (lead, level) => expect(await levelIn(pack(lead))).toBe(level));

describe("a trait impl that mirrors the type's methods", () => {
  const list = (
    clear,
    top,
  ) => `pub trait Like { fn size(&self) -> usize; fn clear(&mut self); fn top(&self) -> ${top}; }
    pub struct List(Vec<u8>, u8);
    impl List {
        pub fn size(&self) -> usize { self.0.len() }
        pub fn clear(&mut self) { self.0.clear() }
        pub fn top(&self) -> u8 { self.1 }
    }
    impl Like for List {
        fn size(&self) -> usize { self.size() }
        fn clear(&mut self) { ${clear} }
        fn top(&self) -> ${top} { self.0[0].into() }
    }`;

  it("makes a twin with other types a note", async () => {
    expect(await levelIn(list("self.clear()", "u64"))).toBe("note");
    expect(await levelIn(list("self.0.clear()", "u64"))).toBe("warning");
  });

  it("does not excuse a twin with the same signature", async () => {
    expect(await levelIn(list("self.clear()", "u8"))).toBe("warning");
  });
});

it("gives a note against a provided function that the standard library has deprecated", async () => {
  const source = `#[derive(Debug)] pub struct Fault;
    impl std::fmt::Display for Fault { fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { Ok(()) } }
    impl std::error::Error for Fault {}
    impl Fault { pub fn description(&self) -> &str { "a fault" } }`;
  expect(await levelIn(source)).toBe("note");
});

it.each([
  ["self.size().0", "self.0.columns()", "note"],
  ["self.size().0 * 2", "self.0.columns()", "warning"],
])("a provided `%s` against `%s` is a %s", async (provided, inherent, level) => {
  const source = `pub trait Area { fn size(&self) -> (u32, u32); fn width(&self) -> u32 { ${provided} } }
    pub struct Image(grid::Grid);
    impl Area for Image { fn size(&self) -> (u32, u32) { (self.0.shape().0, 1) } }
    impl Image { pub fn width(&self) -> u32 { ${inherent} } }`;
  expect(await levelIn(source)).toBe(level);
});

it("does not take a function that is shown to differ for a shortcut", async () => {
  const source = `pub trait Area { fn size(&self) -> (u32, u32); fn width(&self) -> u32 { self.size().0 } }
    pub struct Image(u32, u32);
    impl Area for Image { fn size(&self) -> (u32, u32) { (self.0, self.1) } }
    impl Image { pub fn width(&self) -> u32 { self.1 } }`;
  expect(await levelIn(source)).toBe("warning");
});

it.each([
  [["B", "C"], "note,note,note"],
  [["B"], "warning,warning"],
])("the same twin on the trait's other types %j gives %s", async (others, levels) => {
  const types = ["A", ...others].map(
    (name) => `pub struct ${name}(Vec<u8>, usize);
      impl ${name} { pub fn size(&self) -> usize { self.1 } }
      impl Measured for ${name} { fn size(&self) -> usize { self.0.len() } }`,
  );
  expect(await levelIn(["pub trait Measured { fn size(&self) -> usize; }", ...types].join("\n"))).toBe(
    levels,
  );
});

it("gives a note where the trait's function is deprecated", async () => {
  const source = `pub trait Wide { #[deprecated] fn width(&self) -> u8; } pub struct Bar;
    impl Bar { pub fn width(&self) -> u8 { 1 } }
    impl Wide for Bar { fn width(&self) -> u8 { 2 } }`;
  expect(await levelIn(source)).toBe("note");
});
