import { compareTypes } from "../../src/rust/types/same-type.js";
import { probed, rootOf } from "./model.js";

const ITEMS = `struct Key<T = u8>(T); struct Grid<const N: i8>; trait Shape {}
  const WIDTH: usize = 0x10; const SAME: usize = WIDTH; const SUM: usize = 8 + 8;`;

it.each([
  ["Key<[u8; 16]>", "Key<[u8; 32]>", "different"],
  ["[u8; 1_6usize]", "[u8; SAME]", "same"],
  ["[u8; WIDTH]", "[u8; 32]", "different"],
  ["[u8; SUM]", "[u8; 16]", "unknown"],
  ["[u8; SUM]", "[u16; 16]", "different"],
  ["[u8; far::N]", "[u8; 16]", "unknown"],
  ["Grid<-1>", "Grid<{ 1 }>", "different"],
  ["*const u8", "*mut u8", "different"],
  ["fn(u8)", "unsafe fn(u8)", "different"],
  ["fn(u8)", "fn() -> u8", "different"],
  ["fn(u8)", "fn(a: u8) -> ()", "same"],
  ["&dyn Fn(u8)", "&dyn Fn() -> u8", "different"],
  ["&(dyn Shape + Send)", "&(dyn Send + Shape)", "same"],
  ["&dyn Shape<A = u8, B = i8>", "&dyn Shape<B = i8, A = u8>", "same"],
  ["Key", "Key<u8>", "same"],
  ["far::A", "far::b::A", "unknown"],
  ["far::A", "Key", "different"],
])("%s and %s: %s", (a, b, expected) => {
  const [left, right] = probed(rootOf(`${ITEMS} fn probe(a: ${a}, b: ${b}) {}`));
  expect([compareTypes(left, right), compareTypes(right, left)]).toEqual([expected, expected]);
});

it("compares the types of two commits", () => {
  const at = (type) => probed(rootOf(`${ITEMS} fn probe(a: ${type}) {}`))[0];
  const defs = (a, b) => (a.fact.name === b.fact.name ? "same" : "different");
  const base = at("Key<Box<dyn Shape>>");
  expect(compareTypes(base, at("Key<Box<dyn Shape>>"), { defs })).toBe("same");
  expect(compareTypes(base, at("Key<Box<Key>>"), { defs })).toBe("different");
  expect(compareTypes(base, at("Key<Box<dyn Shape>>"), { defs: () => "unknown" })).toBe("unknown");
});
