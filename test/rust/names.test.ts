import { commentsIn, reviewCrate } from "../support/rust.js";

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
