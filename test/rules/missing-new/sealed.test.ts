import { ruleTester } from "../../support/rust.js";

const check = ruleTester("missing-new");

const methods = "impl Pass { pub fn show(&self) {} }";

describe.each([
  ["a unit field", "pub struct Pass { pub id: u8, _seal: () }"],
  ["doc(hidden)", "#[doc(hidden)] pub struct Pass(u8);"],
  ["a hidden module", "#[doc(hidden)] pub mod raw { pub struct Pass(u8); } use raw::Pass;"],
  ["a private type", "struct Stamp; pub struct Pass(Vec<Stamp>);"],
  ["a type without a public path", "mod inner { pub struct Stamp; } pub struct Pass(inner::Stamp);"],
  ["a private trait", "trait Stamp {} pub struct Pass(Box<dyn Stamp>);"],
  ["a type of its module alone", "mod a { struct Stamp; pub(crate) struct Pass(Stamp); } use a::Pass;"],
])("a struct that is sealed by %s", (_, declaration) => {
  check("gets no finding", `${declaration}\n${methods}`);
});

describe.each([
  ["a marker for a type", "pub struct Pass(u8, std::marker::PhantomData<String>);"],
  ["a re-exported type", "mod inner { pub struct Stamp; } pub use inner::Stamp; pub struct Pass(Stamp);"],
  ["a type as private as itself", "struct Stamp; struct Pass(Stamp);"],
])("a struct that holds %s", (_, declaration) => {
  check("is not sealed", `${declaration}\n${methods} //~ warning fix`);
});
