import { clashesIn, levelIn, shop } from "./twins.js";

const textIn = async (source, options) =>
  (await clashesIn(source, options)).map(({ level, message }) => `${level}: ${message}`).join();

describe("a trait's method that is tried first", () => {
  const panel = (imports, calls = "") => `pub mod ui { pub trait Widget { fn draw(&self, layer: u8) {} } }
    ${imports}
    pub struct Panel(u8);
    impl ui::Widget for Panel {}
    impl Panel { ${calls ? "" : "pub"} fn draw(&mut self) { self.0 += 1 } ${calls} }`;

  it.each(["use ui::Widget;", "use ui::Widget as _;", "use ui::Widget as Drawn;", "use ui::*;"])(
    "takes the call after `%s`",
    async (imports) =>
      expect(await textIn(panel(imports))).toMatch(
        /^warning: .*on an owned value `x.draw\(\)` runs the trait method, as/,
      ),
  );

  it("does not where the impl only names the trait by its path", async () => {
    expect(await textIn(panel(""))).toMatch(/^note: .*runs the trait method where `Widget` is in scope/);
  });

  it("does not matter to a private method that is called on a borrowed `self`", async () => {
    expect(await levelIn(panel("use ui::Widget;", "pub fn redraw(&mut self) { self.draw() }"))).toBe("note");
  });

  it("is in the prelude from its edition on", async () => {
    const source = "pub struct Raw(u8); impl Raw { pub fn try_into(&self) -> Option<u8> { Some(self.0) } }";
    expect(await levelIn(source, { edition: 2018 })).toBe("silent");
    expect(await levelIn(source, { edition: 2021 })).toBe("warning");
  });
});

it.each([
  ["(self) -> u32", "(&self) -> u32", "on a shared reference `x.f()` runs the trait method"],
  ["(&self) -> u32", "(&mut self) -> u32", "on a mutable reference `x.f()` runs the trait method"],
  [
    "(&self) -> u32",
    "(self: Box<Self>) -> u32",
    "on the pointer that it takes `x.f()` runs the trait method",
  ],
  ["() -> u32", "(&self) -> u32", "`Shop::f()` runs the inherent method, `x.f()` the trait method"],
])("says which runs for an inherent %s and a trait's %s", async (own, theirs, words) => {
  expect(await textIn(shop(own, "1", "2", theirs))).toContain(words);
});

it("follows a call by the trait's path where a `where` clause stands for the impl's bounds", async () => {
  const source = `pub trait Narrow { fn narrow(self) -> u8; } pub trait Small { fn get(self) -> u8; }
    pub struct Query<T>(T);
    impl<T: Small> Narrow for Query<T> { fn narrow(self) -> u8 { self.0.get() } }
    impl<T> Query<T> { pub fn narrow(self) -> u8 where Self: Narrow { Narrow::narrow(self) } }`;
  expect(await levelIn(source)).toBe("silent");
});
