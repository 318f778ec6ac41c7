import { commentsIn, manifest, reviewCrate } from "../support/rust.js";

const point = `use crate::ids::*;
pub struct Point { pub id: Id, pub name: String }
impl Point { pub fn id(self) -> Id { self.id } }`;
const id = "#[derive(Clone, Copy)] pub struct Id(pub u8);";

it.each([
  ["a cycle of globs", `pub mod ids { pub use crate::a::*; } pub mod a { pub use crate::ids::*; ${id} }`],
  ["a function of the same name", `pub mod ids { pub use crate::a::*; pub fn Id() {} } pub mod a { ${id} }`],
  ["a macro that writes it", `macro_rules! id { () => { ${id} } } pub mod ids { id!(); }`],
  ["a string that looks like a comment", `pub mod ids { pub const URL: &str = "/* //"; ${id} }`],
])("finds a type past %s", async (_, lib) => {
  const report = await reviewCrate({ "src/lib.rs": `${lib}\npub mod point;`, "src/point.rs": point });
  expect(commentsIn(report)).toEqual(["warning consuming-receiver Point::id"]);
});

it.each([
  ["an optional dependency", '[dependencies]\nids = { version = "1", optional = true }', "ids", ""],
  ["a dependency of the tests", '[dev-dependencies]\nids = "1"', "ids", ""],
  ["a dependency for one platform", "[target.'cfg(windows)'.dependencies]\nids = \"1\"", "ids", ""],
  ["`std` in a crate without it", "", "std", "#![no_std]"],
])("lets a glob bring a module with the name of %s", async (_, dependencies, name, attribute) => {
  const report = await reviewCrate({
    "Cargo.toml": manifest("sample", dependencies),
    "src/lib.rs": `${attribute} pub mod ${name} { ${id} } pub mod point;`,
    "src/point.rs": point.replace("use crate::ids::*;", `use crate::*; use ${name}::Id;`),
  });
  expect(commentsIn(report)).toEqual(["warning consuming-receiver Point::id"]);
});

it("reads a built-in attribute by its path", async () => {
  const lib = "pub mod ids { #[::core::prelude::v1::derive(Clone, Copy)] pub struct Id(pub u8); }";
  const report = await reviewCrate({ "src/lib.rs": `${lib}\npub mod point;`, "src/point.rs": point });
  expect(commentsIn(report)).toEqual(["warning consuming-receiver Point::id"]);
});
