import { commentsIn, reviewCrate } from "../support/rust.js";

const crate = (units, helpers = "") => ({
  "src/lib.rs": "pub mod units; pub mod parcel;",
  "src/units.rs": units,
  "src/parcel.rs": `use crate::units::*;
pub trait Weigh { fn weight(&self) -> u32; }
pub struct Parcel { pub grams: u32, pub tare: u32 }
impl Weigh for Parcel { fn weight(&self) -> u32 { self.grams + 20 } }
impl Parcel { pub fn weight(&self) -> u32 { self.total() } }
impl Parcel { ${helpers} }`,
});
const total = (code) => `fn total(&self) -> u32 { ${code} }`;

it.each([
  ["a method that one calls", (n) => crate("", total(`self.grams + ${n}`))],
  [
    "a method with a raw name, two calls away",
    (n) => crate("", `${total("self.r#final()")} fn r#final(&self) -> u32 { self.grams + ${n} }`),
  ],
  ["a constant of another file", (n) => crate(`pub const BOX: u32 = ${n};`, total("self.grams + BOX"))],
  [
    "a free function of another file",
    (n) => crate(`pub fn boxed(grams: u32) -> u32 { grams + ${n} }`, total("boxed(self.grams)")),
  ],
])("untouched twins come to differ by an edit to %s", async (_, filesWith) => {
  const [base, head] = [filesWith(20), filesWith(25)];
  expect(commentsIn(await reviewCrate(base))).toEqual([]);
  expect(commentsIn(await reviewCrate(head, { base }))).toEqual([
    "error shadowed-trait-method Parcel::weight",
  ]);
});

it("a removed `compile_error!` lets two features clash", async () => {
  const lib = (guard) => `${guard}
pub trait Weigh { fn weight(&self) -> u32; }
pub struct Parcel { pub grams: u32 }
#[cfg(feature = "a")] impl Weigh for Parcel { fn weight(&self) -> u32 { 1 } }
#[cfg(feature = "b")] impl Parcel { pub fn weight(&self) -> u32 { 2 } }`;
  const base = lib('#[cfg(all(feature = "a", feature = "b"))] compile_error!("choose one");');
  expect(commentsIn(await reviewCrate(base))).toEqual([]);
  expect(commentsIn(await reviewCrate(lib(""), { base }))).toEqual([
    "error shadowed-trait-method Parcel::weight",
  ]);
});
