// `gives` also compares the whole API, where each of these once differed from itself.
import { manifest } from "../support/rust.js";
import { gives } from "./support.js";

const EDIT = "fn private() { «1|2»; }";

const workspace = (lib, parts) => ({
  "Cargo.toml": manifest("sample", '[workspace]\n[dependencies]\nparts = { path = "parts" }'),
  "src/lib.rs": lib,
  "parts/Cargo.toml": manifest("parts"),
  "parts/src/lib.rs": parts,
});

gives(
  "a bound on an associated type of a bound",
  `pub fn f<S: IntoIterator<IntoIter: ExactSizeIterator>>(_: S) {} ${EDIT}`,
);
gives(
  "two bounds that each set an `Output`",
  `pub trait Index { type Ratio; type Delta: std::ops::Div<Self::Delta, Output = Self::Ratio>
     + std::ops::Mul<Self::Ratio, Output = Self::Delta>; } ${EDIT}`,
);
gives(
  "an impl for a type of another member",
  workspace(
    `pub struct Key; impl From<Key> for parts::Code { fn from(_: Key) -> Self { todo!() } } ${EDIT}`,
    "pub struct Code;",
  ),
);
gives(
  "namesakes in impls for types that a macro writes",
  `packets::declare!(Up, Down); pub struct Line<T>(pub T);
   impl Line<Up> { pub fn open(&self) {} } impl Line<Down> { pub fn open(&self, _: u8) {} } ${EDIT}`,
);
gives(
  "a new method of another member, beside a glob that goes",
  workspace(
    `pub struct Own(pub parts::Code); «|pub fn f() {}»`,
    "«use std::fmt::*;|use std::io::*;» pub struct Code; impl Code { «|pub fn new() {}» }",
  ),
  "compatible added Code::new",
  "compatible added f",
);
gives(
  "a module with the name of an imported macro",
  `use log::error; mod error { pub struct Error; } pub use self::error::Error as Fault; ${EDIT}`,
);
