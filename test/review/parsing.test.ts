// What a review need not parse. Each case has a file `unneeded.rs` with the words that could lead there.
import { review } from "../../src/review/review.js";
import { snapshotOf } from "../../src/review/snapshot.js";
import { sidesOf } from "../api/support.js";
import { crate, manifest } from "../support/rust.js";

async function filesParsed(files) {
  const [base, head] = sidesOf(crate(files)).map((side) => snapshotOf(side));
  return (await review({ base, head })).stats.filesParsed;
}

function spares(title, files, path = "src/unneeded.rs") {
  it(title, async () => expect(await filesParsed(files)).toBe(await filesParsed({ ...files, [path]: "" })));
}

spares("the types beside an unused import that is no trait", {
  "src/lib.rs": "pub mod lid; mod unneeded; pub struct Spare;",
  "src/lid.rs": "«use crate::Spare; use std::collections::HashMap;|» pub struct Lid(pub u8);",
  "src/unneeded.rs": "impl crate::lid::Lid { fn width(&self) {} }",
});

spares("the types that only derive a changed trait", {
  "src/lib.rs": "pub mod lid; pub mod size; mod unneeded;",
  "src/size.rs": "pub(crate) trait Size { fn size(&self) -> «u8|u16»; }",
  "src/lid.rs": "#[derive(Size)] pub struct Lid(pub u8);",
  "src/unneeded.rs": "impl crate::lid::Lid { fn width(&self) {} }",
});

describe("the other impls of a field's type", () => {
  const files = (id) => ({
    "src/lib.rs": "pub mod id; pub mod lid; mod unneeded;",
    "src/id.rs": id,
    "src/lid.rs": `pub struct Lid(pub crate::id::Id, pub String);
      impl Lid { pub fn id(&self) -> crate::id::Id { self.0 } fn tag(«&self|self») -> crate::id::Id { self.0 } }`,
    "src/unneeded.rs": "impl crate::id::Id { fn width(&self) {} }",
  });
  spares("where it derives the trait", files("#[derive(Clone, Copy)] pub struct Id(u8);"));
  spares("where the impl is beside it", files("#[derive(Clone)] pub struct Id(u8); impl Copy for Id {}"));
});

spares("the modules behind a glob, for an import from a dependency", {
  "Cargo.toml": manifest("sample", '[dependencies]\nfar = "1"'),
  "src/lib.rs": "mod lid; mod unneeded; pub use unneeded::*;",
  "src/lid.rs": "use crate::*; use far::Id; struct Lid(Id); «|impl Lid { fn id(self) -> Id { self.0 } }»",
  "src/unneeded.rs": "pub fn open(_: far::Door) {}",
});

spares("the namesakes of a private function in a module that `#[path]` mounts", {
  "src/lib.rs": '#[path = "sys/unix.rs"] mod sys; mod unneeded;',
  "src/sys/unix.rs": "fn open() -> u8 { «1|2» }",
  "src/unneeded.rs": "fn run() { std::fs::File::open(1); }",
});

spares("a member's API, for another member's private import", {
  "Cargo.toml": manifest("sample", '[workspace]\n[dependencies]\nparts = { path = "parts" }'),
  "src/lib.rs": "pub mod unneeded; «|pub fn added() {}»",
  "src/unneeded.rs": "pub fn open(_: std::io::Error) {}",
  "parts/Cargo.toml": manifest("parts"),
  "parts/src/lib.rs": "use std::«fmt|io»::Error; fn fail(_: Error) {}",
});
