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
gives(
  "a gated module that hides the one of a glob",
  `mod inner { #[cfg(feature = "a")] pub mod extra { pub fn theirs() {} } } pub use inner::*;
   #[cfg(feature = "a")] pub mod extra { pub fn ours() {} } ${EDIT}`,
);
gives(
  "a name that two globs bring",
  `pub mod a { pub mod errors { pub struct A; } } pub mod b { pub mod errors { pub struct B; } }
   pub mod prelude { pub use crate::{a::*, b::*}; } ${EDIT}`,
);
gives(
  "an exported macro that its module imports",
  `pub mod math { #[macro_export] macro_rules! nz { () => {} } pub use nz; } ${EDIT}`,
);
gives(
  "an associated type with a version for each build",
  `pub struct Stamp; impl std::ops::Deref for Stamp {
     #[cfg(unix)] type Target = u8; #[cfg(not(unix))] type Target = u16;
     fn deref(&self) -> &Self::Target { todo!() } } ${EDIT}`,
);
gives(
  "a bound on an associated type of an associated type",
  `pub trait Batch<B> {} pub struct Flat;
   impl<B: Iterator> Batch<B> for Flat where B::Item: IntoIterator, <B::Item as IntoIterator>::IntoIter: Send {} ${EDIT}`,
);
gives(
  "namesakes in impls that a bound keeps apart",
  `pub trait Number {} pub struct Flag; pub struct Column<T>(pub T);
   impl<T: Number> Column<T> { pub fn from_slice(_: &[T]) {} }
   impl Column<Flag> { pub fn from_slice(_: &[u8], _: usize) {} } ${EDIT}`,
);
gives(
  "an impl for a type that its header names by a projection",
  `pub trait Archive { type Archived; } pub type Archived<T> = <T as Archive>::Archived; pub trait Restore {}
   pub struct Stored; impl Archive for String { type Archived = Stored; }
   impl Restore for Archived<String> {} ${EDIT}`,
);
gives(
  "an impl for an array whose length is worked out, beside a gated one for all lengths",
  `pub trait Sample<T> {} pub struct Standard;
   #[cfg(not(feature = "a"))] impl<T> Sample<[T; ((32 - 1) - 1)]> for Standard {}
   #[cfg(feature = "a")] impl<T, const N: usize> Sample<[T; N]> for Standard {} ${EDIT}`,
);
gives(
  "namesakes in impls that read the same, for aliases of another crate's types",
  `pub struct Arguments<D, N>(D, N);
   pub mod length { pub type Dimension = numbers::P1; pub trait Unit {}
     impl<N: Unit> super::Arguments<Dimension, N> { pub fn with(self) {} } }
   pub mod mass { pub type Dimension = numbers::P2; pub trait Unit {}
     impl<N: Unit> super::Arguments<Dimension, N> { pub fn with(self) {} } } ${EDIT}`,
);
