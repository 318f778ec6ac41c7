import { clashesIn, levelIn, shop } from "./twins.js";

const messageIn = async (source) =>
  (await clashesIn(source)).map(({ level, message }) => `${level}: ${message}`).join();
const GETTER = "(&self) -> u32";

it.each([
  "self.f()",
  "Self::f(self)",
  "(Shop::f)(self)",
  "crate::Shop::f(&*self)",
  "let this = self; return this.f();",
  "let result = (*self).f(); debug_assert!(result > 0); result",
  "relay(self)",
])("takes `%s` in the trait's for handing over", async (body) => {
  const relay = "fn relay(shop: &Shop) -> u32 { shop.f() }";
  expect(await levelIn(shop(GETTER, "self.a", body) + relay)).toBe("silent");
});

it.each(["Twin::f(self)", "<Self as Twin>::f(self)", "(self as &dyn Twin).f()"])(
  "takes `%s` in the inherent one for handing over",
  async (body) => expect(await levelIn(shop(GETTER, body, "self.a"))).toBe("silent"),
);

it.each([
  ["(&mut self) -> Result<u32, ()>", "Ok(self.f())"],
  ["(&mut self) -> Option<String>", 'match self.f() { 0 => None, n => Some(format!("{n}")) }'],
  ["(&mut self) -> usize", "self.f(); self.count"],
  ["(self: std::pin::Pin<&mut Self>) -> u32", "self.get_mut().f()"],
])("lets the trait's %s adapt the result by `%s`", async (signature, body) => {
  expect(await levelIn(shop("(&mut self) -> u32", "self.a += 1; self.a", body, signature))).toBe("silent");
});

it.each([
  ["self.b = 0; self.f()", "changes state"],
  ["self.items.clear(); self.f()", "changes state"],
  ["let n = self.f(); self.set_both(0); n", "changes state"],
  ["if !self.open { return 0; } self.f()", "checks"],
  ["assert!(self.open); self.f()", "checks"],
  ['println!("closing"); self.f()', "does further work"],
  ["self.f() + 1", "changes the result"],
])("warns that `%s` also %s", async (body, extra) => {
  expect(await messageIn(shop("(&mut self) -> u32", "self.a += 1; self.a", body))).toMatch(
    new RegExp(`^warning: .*Twin::f\`, which also ${extra}:`),
  );
});

it.each([
  ["(&self, other: &Shop) -> u32", "self.a", "other.f(self)"],
  [GETTER, "self.a", "self.till.cash().f()"],
])("does not take a call on another value for handing over: %s `%s` `%s`", async (...row) => {
  const other =
    "trait Other: Sized { fn f(self) -> u32; } impl Other for u32 { fn f(self) -> u32 { self.count_ones() } }";
  expect(await levelIn(shop(...row) + other)).toBe("warning");
});

describe("a call that reaches the function itself", () => {
  const RECURSION = /^warning: .*calls itself without end$/;
  const cell = (inherent, ofTrait) => `pub trait Base {} pub trait Tuned: Base {}
    pub trait Run { fn run(&self) -> u8; }
    pub struct Cell<T>(T);
    ${inherent} { pub fn run(&self) -> u8 { 1 } }
    ${ofTrait} Run for Cell<T> { fn run(&self) -> u8 { self.run() } }`;

  it("is found where the impl lacks a bound or is for more types", async () => {
    expect(await messageIn(cell("impl<T: Tuned> Cell<T>", "impl<T: Base>"))).toMatch(RECURSION);
    expect(await messageIn(cell("impl Cell<u8>", "impl<T>"))).toMatch(RECURSION);
  });

  it("is found where the receiver picks the trait's", async () => {
    expect(await messageIn(shop(GETTER, "self.a", "self.f()", "(&mut self) -> u32"))).toMatch(RECURSION);
  });

  it("is not claimed where a supertrait or an unknown trait may give the bound", async () => {
    expect(await levelIn(cell("impl<T: Base> Cell<T>", "impl<T: Tuned>"))).toBe("silent");
    expect(await levelIn(cell("impl<T: Clone> Cell<T>", "impl<T: other::Value>"))).toBe("silent");
  });

  it("is not claimed for a call on a converted `self`", async () => {
    const source = `#[derive(Clone, Copy)] pub enum Tone { Low }
      pub trait Bits { fn count_ones(&self) -> u32; }
      impl Tone { pub fn count_ones(&self) -> u32 { 0 } }
      impl Bits for Tone { fn count_ones(&self) -> u32 { (*self as u8).count_ones() } }`;
    expect(await messageIn(source)).toMatch(/^warning: .*but generic code does not$/);
  });

  it("is not claimed where a provided function gets the concrete type back", async () => {
    const source = `pub struct Plan(u8);
      pub trait Group: Sized { fn plan(self) -> Plan; fn with(self, n: u8) -> Plan { self.plan().with(n) } }
      impl Group for Plan { fn plan(self) -> Plan { self } }
      impl Plan { pub fn with(self, n: u8) -> Plan { Plan(self.0 + n) } }`;
    expect(await levelIn(source)).toBe("silent");
  });
});

it("sees a standard trait's function behind `into`, `collect` and `Default::default`, but not inside a field", async () => {
  const source = (body) => `#[derive(Default)] pub struct Bag(Vec<u8>);
    impl From<u8> for Bag { fn from(n: u8) -> Self { Bag(vec![n]) } }
    impl FromIterator<u8> for Bag { fn from_iter<I: IntoIterator<Item = u8>>(all: I) -> Self { Bag(Vec::from_iter(all)) } }
    impl Bag {
        pub fn from(n: u8) -> Self { n.into() }
        pub fn from_iter<I: IntoIterator<Item = u8>>(all: I) -> Self { all.into_iter().collect() }
        pub fn default() -> Self { ${body} }
    }`;
  expect(await levelIn(source("Default::default()"))).toBe("silent");
  expect(await messageIn(source("Bag(Default::default())"))).toMatch(
    /^warning: `Bag::default`.*but generic code does not$/,
  );
});

it("takes `*self = self.f()` for handing over", async () => {
  expect(
    await levelIn(
      shop("(self) -> Self", "Self { a: 0, ..self }", "*self = Shop::f(self.clone());", "(&mut self)"),
    ),
  ).toBe("silent");
});

describe("an operator that is written for a reference", () => {
  const big = (body) => `use std::ops::Add;
    pub struct Big(u64);
    impl Big { pub fn add(&self, other: &Big) -> Big { Big(self.0.wrapping_add(other.0)) } }
    impl Add<&Big> for Big { type Output = Big; fn add(self, other: &Big) -> Big { Add::add(&self, other) } }
    impl Add<&Big> for &Big { type Output = Big; fn add(self, other: &Big) -> Big { ${body} } }`;

  it("is spared where that impl hands over", async () => {
    expect(await levelIn(big("self.add(other)"))).toBe("silent");
  });

  it("is a clash, and no recursion, where it does something else", async () => {
    expect(await messageIn(big("Big(self.0.saturating_add(other.0))"))).toMatch(
      /^warning: .*on an owned value/,
    );
  });
});

it("follows a path through a type with a lower-case name", async () => {
  const source = `pub struct timeval; pub trait Raw { fn size() -> u8; }
    impl timeval { pub fn size() -> u8 { 16 } }
    impl Raw for timeval { fn size() -> u8 { timeval::size() } }`;
  expect(await levelIn(source)).toBe("silent");
});

it.each([
  ["relay(self)", "fn relay<T: Twin>(value: &T) -> u32 { value.f() }"],
  ["relay::<Self>(self)", "fn relay<T>(value: &T) -> u32 where T: Twin + ?Sized { T::f(value) }"],
  ["relay(self)", "fn relay(value: &dyn Twin) -> u32 { value.f() }"],
  ["relay(self)", "fn relay(value: &impl Twin) -> u32 { Twin::f(value) }"],
  [
    "relay(self)",
    "fn relay<T: Twin>(value: &T) -> u32 { next(value) } fn next<U: Twin>(value: &U) -> u32 { <U as Twin>::f(value) }",
  ],
  ["Self::relay(self)", "impl Shop { fn relay<T: Twin>(value: &T) -> u32 { value.f() } }"],
])("takes `%s` for handing over, with `%s`", async (body, relay) => {
  expect(await levelIn(shop(GETTER, body, "self.a") + relay)).toBe("silent");
});

it("follows a generic function that builds the type", async () => {
  const source = `pub trait Blank { fn blank() -> Self; }
    fn make<T: Blank>() -> T { T::blank() }
    pub struct Page(u8);
    impl Blank for Page { fn blank() -> Self { Page(1) } }
    impl Page { pub fn blank() -> Self { make() } }`;
  expect(await levelIn(source)).toBe("silent");
});

it.each([
  [GETTER, "if self.items.is_empty() { return 0; } Twin::f(self)", "note"],
  [GETTER, "if self.open { self.b } else { Twin::f(self) }", "note"],
  [GETTER, "match self.kind { Kind::Food => self.b, _ => <Self as Twin>::f(self) }", "note"],
  [GETTER, "if let Some(first) = self.items.first() { return *first; } Twin::f(self)", "note"],
  [GETTER, "if self.open { return self.b; } Twin::f(self) + 1", "warning"],
  [GETTER, "if !self.open { panic!() } else { Twin::f(self) }", "warning"],
  ["(&mut self) -> u32", "if !self.open { return 0; } Twin::f(self)", "warning"],
])("tells a shortcut from a check: %s `%s` is a %s", async (signature, body, level) => {
  expect(await levelIn(shop(signature, body, "self.a"))).toBe(level);
});

it.each([
  ["(&mut self) -> u32", "self.a += 1; self.a", "note"],
  ["(&mut self)", "self.a += 1", "warning"],
])("weighs a check that the trait's result needs, beside an inherent %s", async (own, body, level) => {
  const adapter = "if self.open { self.f(); Some(true) } else { None }";
  expect(await levelIn(shop(own, body, adapter, "(&mut self) -> Option<bool>"))).toBe(level);
});
