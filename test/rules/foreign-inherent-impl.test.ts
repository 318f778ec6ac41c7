import { manifest, ruleTester } from "../support/rust.js";

const check = ruleTester("foreign-inherent-impl");

check(
  "reports standard types, however they are named",
  `pub struct Own;
  type Names = Vec<String>;
  impl Names { fn a(&self) {} } //~ error
  impl std::time::Duration { fn b(&self) {} } //~ error
  impl Box<Own> { fn c(&self) {} } //~ error
  impl dyn std::error::Error { fn d(&self) {} } //~ error
  impl u8 { fn e(&self) {} } //~ error`,
  { compiles: false, says: "`Vec` belongs to another crate" },
);

check(
  "reports the library's types in the package's own binary",
  {
    "src/lib.rs": "pub struct Own;",
    "src/main.rs": "use sample::Own;\nimpl Own { fn a(&self) {} } //~ error\nfn main() {}",
  },
  { compiles: false },
);

check(
  "reports other crates, and doubts what a glob, a macro or an attribute may change",
  {
    "Cargo.toml": manifest("sample", '[dependencies]\nurl = "2"\n'),
    "src/lib.rs": `impl url::Url { fn a(&self) {} } //~ error
    #[easy_ext::ext] impl str { fn b(&self) {} }
    impl chrono::Utc { fn c(&self) {} } //~ error
    mod made { schema!(); impl generated::Row { fn c(&self) {} } }
    mod inner { use url::*; impl Result { fn d(&self) {} } }`,
  },
  { compiles: "unknown" },
);

check(
  "spares a standard name that a macro declares",
  `macro_rules! declare { ($name:ident) => { pub struct $name; }; }
  declare!(String);
  impl String { pub fn a(&self) {} }
  mod inner { use super::String; impl String { pub fn b(&self) {} } }`,
);

check(
  "reports what a macro of the crate writes or passes on, and beside one that declares other names",
  `macro_rules! extend { ($name:ty) => { impl $name { fn a(&self) {} } }; } //~ error
  macro_rules! always { ($($item:item)*) => { $($item)* }; }
  macro_rules! declare { ($name:ident) => { pub struct $name; }; }
  extend!(u8);
  declare!(Other);
  always! { impl String { fn b(&self) {} } } //~ error`,
  { compiles: false },
);

check(
  "needs each step to the type to be out of reach of unread code",
  `mod included { pub use std::fmt::*; include!(concat!(env!("OUT_DIR"), "/types.rs")); }
  mod made { pub use std::io::*; other::declare_errors!(); }
  mod derived { pub use std::fs::*; #[derive(Builder)] pub struct Dir; }
  mod plain { pub use std::io::*; }
  mod relay { pub use crate::made::Error as Failure; }
  type Alias = included::Error;
  use relay::*;
  impl Alias { fn a(&self) {} }
  impl Failure { fn b(&self) {} }
  impl derived::DirBuilder { fn c(&self) {} }
  impl plain::Error { fn d(&self) {} } //~ error
  #[cxx::bridge] mod bridge { impl Vec<u8> {} }`,
  { compiles: "unknown" },
);

check(
  "spares trait objects of the crate's own traits",
  `pub trait Shape {}
  impl dyn Shape { pub fn a(&self) {} }
  impl dyn Shape + Send { pub fn b(&self) {} }`,
);

check("spares a file that no target mounts", {
  "src/lib.rs": "",
  "samples/broken.rs": "impl String { fn a(&self) {} }",
});

for (const [title, source, edition] of [
  ["the standard library's own primitives", "#![feature(rustc_attrs)]\nimpl u8 { pub fn a(self) {} }"],
  [
    "a path that a missing module may bring into scope",
    "#[macro_use] mod missing;\nimpl made::Row { fn a(&self) {} }",
  ],
  ["a path of the 2015 edition that names no dependency", "impl made::Row { fn a(&self) {} }", 2015],
  ["a type that is declared nowhere", "impl Row { fn a(&self) {} }\nimpl crate::Gone { fn a(&self) {} }"],
]) {
  check(`spares ${title}`, source, { edition, compiles: "unknown" });
}
