import { ruleTester } from "../../support/rust.js";

const check = ruleTester("missing-new");

const methods = "impl Tile { pub fn show(&self) {} }";

describe.each([
  ["is transparent", "#[repr(transparent)] pub struct Tile(u8);"],
  ["has the layout of C", "#[cfg_attr(unix, repr(C, packed))] pub struct Tile(u8);"],
  ["ends in an unsized struct", "pub struct Rest(pub [u8]); pub struct Tile(u8, Rest);"],
  ["holds an enum without variants", "pub enum Void {} pub struct Tile(Void);"],
])("a struct that %s", (_, declaration) => {
  check("gets no finding", `${declaration}\n${methods}`);
});

check("a boxed slice is sized", `pub struct Tile(Box<[u8]>);\n${methods} //~ warning fix`);
check("public fields are open to literals", `pub struct Tile(pub u8);\n${methods} //~ note fix`);
check("non_exhaustive closes them", `#[non_exhaustive] pub struct Tile(pub u8);\n${methods} //~ warning fix`);
check("but only to other crates", `#[non_exhaustive] struct Tile(pub u8);\n${methods} //~ note fix`);
