// Generated libraries. A `meaning` says what users get, and a `style` how that is spelled and where it stands.
import fc from "fast-check";

const TYPES = {
  byte: ["u8", "core::primitive::u8", "crate::names::Byte"],
  text: ["String", "std::string::String", "crate::names::Text"],
  list: ["Vec<u8>", "std::vec::Vec<crate::names::Byte>", "crate::names::List<u8>"],
  shared: ["std::rc::Rc<u8>", "crate::names::Shared<u8>", "::std::rc::Rc<u8>"],
  cell: ["std::cell::Cell<u8>", "core::cell::Cell<u8>", "core::cell::Cell<crate::names::Byte>"],
};
const NAMES =
  "pub type Byte = u8; pub type Text = String; pub type List<T> = Vec<T>; pub use std::rc::Rc as Shared;";
const BOUNDS = ["Clone", "Copy", "Send", "Ord", "PartialEq"];

const type = fc.constantFrom(...Object.keys(TYPES));

/** The ways in which a type can differ. */
const ASPECTS = {
  field: type,
  hidden: type,
  input: type,
  output: type,
  receiver: fc.constantFrom("&self", "&mut self"),
  bounds: fc.subarray(BOUNDS),
  isDefault: fc.boolean(),
  hasMethod: fc.boolean(),
  isConst: fc.boolean(),
  variants: fc.integer({ min: 1, max: 3 }),
  isOpen: fc.boolean(),
  required: fc.subarray(["first", "second"]),
};

export const meaning = fc.record(ASPECTS);

/** One aspect, drawn again. */
export const edit = fc.oneof(...Object.entries(ASPECTS).map(([name, value]) => fc.record({ [name]: value })));

export const style = fc.record({
  spelling: fc.nat(2),
  place: fc.constantFrom("root", "named", "glob", "renamed", "nested"),
  isImplApart: fc.boolean(),
  isByMacro: fc.boolean(),
  isDerived: fc.boolean(),
  hasWhere: fc.boolean(),
  param: fc.constantFrom("T", "Value"),
});

export function libraryOf(what, how) {
  const spell = (name) => TYPES[name][how.spelling];
  const own = how.place === "renamed" ? "Inner" : "Pot";
  const bounds = `${how.param}: ${(how.hasWhere ? what.bounds.toReversed() : what.bounds).join(" + ")}`;
  const generic = how.hasWhere
    ? `pub fn put<${how.param}>(_: ${how.param}) where ${bounds} {}`
    : `pub fn put<${bounds}>(_item: ${how.param}) {}`;
  const members = `${generic}
    pub ${what.isConst ? "const" : ""} fn size() -> usize { 0 }
    pub fn cook(${what.receiver}, _: ${spell(what.input)}) -> (${spell(what.output)}, ${how.hasWhere ? "Self" : "crate::Pot"}) { todo!() }
    ${what.hasMethod ? "pub fn spare(&self) {}" : "fn spare(&self) {}"}`;
  const impl = how.isByMacro
    ? `macro_rules! members { ($t:ty) => { impl $t { ${members} } } } members!(crate::Pot);`
    : `impl crate::Pot { ${members} }`;
  const items = `${what.isDefault && how.isDerived ? "#[derive(Default)]" : ""}
    pub struct ${own} { pub field: ${spell(what.field)}, hidden: ${spell(what.hidden)} }
    ${what.isDefault && !how.isDerived ? `impl Default for ${own} { fn default() -> Self { todo!() } }` : ""}
    ${what.isOpen ? "#[non_exhaustive]" : ""} pub enum Heat { ${["A", "B", "C"].slice(0, what.variants).join(", ")} }
    pub trait Cook { ${what.required.map((name) => `fn ${name}(&self, _: ${spell("byte")});`).join(" ")} }
    ${how.isImplApart ? "" : impl}`;
  const mounts = {
    root: items,
    named: "mod items; pub use items::{Cook, Heat, Pot};",
    glob: "mod items; pub use self::items::*;",
    renamed: "mod items; pub use crate::items::{Cook, Heat, Inner as Pot};",
    nested: "mod items; mod all { pub use super::items::*; } pub use all::*;",
  };
  return {
    "src/lib.rs": `mod names; mod apart;\n${mounts[how.place]}`,
    "src/names.rs": NAMES,
    "src/apart.rs": how.isImplApart ? impl : "",
    ...(how.place !== "root" && { "src/items.rs": items }),
  };
}

/** A program that relies on all that the library offers. */
export function userOf(what) {
  const spell = (name) => TYPES[name][0];
  const held = [what.field, what.hidden];
  const promises = [
    !held.includes("shared") && "Send",
    !held.includes("shared") && !held.includes("cell") && "Sync",
    what.isDefault && "Default",
  ];
  const arms = ["A", "B", "C"].slice(0, what.variants).map((name) => `Heat::${name} => {}`);
  return `use sample::*;
    fn has<T: ${promises.filter(Boolean).join(" + ")}>() {}
    fn all() { has::<Pot>() }
    fn put<T: ${what.bounds.join(" + ")}>(value: T) { Pot::put(value) }
    fn field(pot: Pot) -> ${spell(what.field)} { pot.field }
    fn cook(pot: ${what.receiver.replace("self", "Pot")}, input: ${spell(what.input)}) -> ${spell(what.output)} { pot.cook(input).0 }
    ${what.hasMethod ? "fn spare(pot: &Pot) { pot.spare() }" : ""}
    ${what.isConst ? "const SIZE: usize = Pot::size();" : ""}
    fn heat(heat: Heat) { match heat { ${arms.join(" ")} ${what.isOpen ? "_ => {}" : ""} } }
    struct Chef;
    impl Cook for Chef { ${what.required.map((name) => `fn ${name}(&self, _: u8) {}`).join(" ")} }`;
}
