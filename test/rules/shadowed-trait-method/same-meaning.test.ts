import fc from "fast-check";
import { compileErrors, crate, hasRustc } from "../../support/rust.js";
import { seed } from "../../support/seed.js";
import { DIFFERENT, SAME, UNKNOWN } from "./body-pairs.js";
import { levelIn, shop } from "./twins.js";

const levelsBothWays = async (signature, a, b) => [
  await levelIn(shop(signature, a, b)),
  await levelIn(shop(signature, b, a)),
];

it.each(SAME)("%s: `%s` means the same as `%s`", async (...row) => {
  expect(await levelsBothWays(...row)).toEqual(["silent", "silent"]);
});

it.each(DIFFERENT)("%s: `%s` is shown to differ from `%s`", async (...row) => {
  expect(await levelsBothWays(...row)).toEqual(["error", "error"]);
});

it.each(UNKNOWN)("%s: `%s` is not shown to differ from `%s`", async (...row) => {
  expect(await levelsBothWays(...row)).toEqual(["warning", "warning"]);
});

if (hasRustc) {
  it("has rows that are valid Rust", () => {
    const modules = [...SAME, ...DIFFERENT, ...UNKNOWN].map(
      (row, index) => `pub mod m${index} { ${shop(...row).replace("crate::", "self::")} }`,
    );
    expect(compileErrors(crate(modules.join("\n")))).toBe("");
  });
}

/** Pairs of spellings of one sum or product. */
const { spellings } = fc.letrec((tie) => ({
  spellings: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      ["self.a", "(*self).a"],
      ["self.b", "self.b.clone()"],
      ["20", "LIMIT"],
      ["self.till.cash", "self.till.cash()"],
      ["self.sum()", "(self.b + self.a)"],
      ["(self.items.len() as u32)", "(self.items.iter().count() as u32)"],
    ),
    fc.tuple(tie("spellings"), tie("spellings"), fc.nat(4)).map(([[a, x], [b, y], form]) =>
      [
        [`(${a} + ${b})`, `(${y} + ${x})`],
        [`(${a} * ${b})`, `std::ops::Mul::mul(${y}, ${x})`],
        [`double(${a})`, `({ let half = ${x}; half + half })`],
        [`${a}.min(${b})`, `(if ${x} <= ${y} { ${x} } else { ${y} })`],
        [`(if self.open { ${a} } else { ${b} })`, `(match !self.open { true => ${y}, false => ${x} })`],
      ].at(form),
    ),
  ),
}));

it("never calls two spellings of one expression an error", () =>
  fc.assert(
    fc.asyncProperty(spellings, async ([a, b]) => {
      expect(await levelIn(shop("(&self) -> u32", a, b))).not.toBe("error");
    }),
    { seed, numRuns: 60 },
  ));

it("compares `to_string` with what `Display` writes", async () => {
  const source = (text) => `use std::fmt;
    pub struct Id(u8);
    impl Id { pub fn to_string(&self) -> String { ${text} } }
    impl fmt::Display for Id { fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result { write!(f, "#{}", self.0) } }`;
  expect(await levelIn(source('format!("#{}", self.0)'))).toBe("silent");
  expect(await levelIn(source("self.0.to_string()"))).toBe("warning");
});

it("reads a provided function with the impl's own functions and associated types", async () => {
  const source = `pub trait Mode { fn is_fast() -> bool; }
    pub trait Queue {
        type Mode: Mode;
        fn size(&self) -> usize;
        fn is_idle(&self) -> bool { self.size() == 0 }
        fn is_fast(&self) -> bool { <Self::Mode>::is_fast() }
    }
    pub struct Jobs<M>(Vec<M>);
    impl<M: Mode> Jobs<M> {
        pub fn is_idle(&self) -> bool { self.0.is_empty() }
        pub fn is_fast(&self) -> bool { M::is_fast() }
    }
    impl<T: Mode> Queue for Jobs<T> { type Mode = T; fn size(&self) -> usize { self.0.len() } }`;
  expect(await levelIn(source)).toBe("silent");
});

it("gives up on a body whose temporaries multiply, and on helpers that call each other", async () => {
  const doubling = Array.from({ length: 60 }, () => "let x = x + x;").join(" ");
  expect(await levelIn(shop("(&self) -> u32", `let x = self.a; ${doubling} x`, "self.b"))).toBe("warning");
  const cycle = "fn ping(n: u32) -> u32 { pong(n) + pong(n) } fn pong(n: u32) -> u32 { ping(n) }";
  expect(await levelIn(shop("(&self) -> u32", "ping(self.a)", "self.b") + cycle)).toBe("warning");
});

it("follows a long helper only if it is of the same type", async () => {
  const long = `${"0 + ".repeat(50)}n`;
  const source = (call) => `${shop("(&self) -> u32", call, "self.a + 1")}
    fn free(n: u32) -> u32 { ${long} } impl Shop { fn own(n: u32) -> u32 { ${long} } }`;
  expect(await levelIn(source("Self::own(self.a)"))).toBe("error");
  expect(await levelIn(source("free(self.a)"))).toBe("warning");
});

describe("bodies that are too large to read", () => {
  const doubling = Array.from({ length: 60 }, () => "let x = x + x;").join(" ");
  const body = `let x = m - n; ${doubling} x`;
  const signature = "(&self, m: u32, n: u32) -> u32";

  it("mean the same if their text is the same", async () => {
    expect(await levelIn(shop(signature, body, body))).toBe("silent");
  });

  it("may differ if their parameters are named in another order", async () => {
    expect(await levelIn(shop(signature, body, body, "(&self, n: u32, m: u32) -> u32"))).toBe("warning");
  });
});

it("sees that both end at one function, which one reaches in more steps than can be followed", async () => {
  const steps = [0, 1, 2, 3, 4, 5].map((at) => `fn step${at}(n: u32) -> u32 { step${at + 1}(n) }`).join("\n");
  const source = shop("(&self) -> u32", "step0(self.a)", "step2(self.a)");
  expect(await levelIn(`${source}${steps}\nfn step6(n: u32) -> u32 { n }`)).toBe("silent");
});

it("compares `to_string` with each arm of `Display`", async () => {
  const source = `use std::fmt;
    pub enum Side { Left, Right }
    impl Side { pub fn to_string(&self) -> String { match self { Side::Left => "l".into(), Side::Right => "r".into() } } }
    impl fmt::Display for Side {
        fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
            match self { Side::Left => f.write_str("l"), Side::Right => "r".fmt(f) }
        }
    }`;
  expect(await levelIn(source)).toBe("silent");
});
