import { librariesIn } from "../../src/review/libraries.js";
import { snapshotOf } from "../../src/review/snapshot.js";
import { manifest, reviewCrate } from "../support/rust.js";
import { gives, sidesOf, withManifest } from "./support.js";

const pot = (name) =>
  `#[derive(Clone)] pub struct ${name} { pub a: u8 } impl ${name} { pub fn new() -> ${name} { todo!() } }`;

const workspace = (lib, core) => ({
  "Cargo.toml": manifest("sample", '[workspace]\n[dependencies]\nparts = { path = "parts" }'),
  "src/lib.rs": lib,
  "parts/Cargo.toml": manifest("parts"),
  "parts/src/lib.rs": core,
});

describe("one decision is one entry", () => {
  gives("for a removed type", `«${pot("Pot")}|»`, "breaking removed Pot");
  gives("for a new type", `«|${pot("Pot")}»`, "compatible added Pot");
  gives("for a renamed type", `${pot("«Pot|Pan»")} pub fn take(_: «Pot|Pan») {}`, "breaking renamed Pot");
  gives(
    "for a moved type",
    `pub mod a { «${pot("Pot")}|» } pub mod b { «|${pot("Pot")}» }`,
    "breaking moved Pot",
  );
  gives(
    "for a type that moves to another member, though signatures have it",
    workspace(
      `«${pot("Pot")}|» pub type Held = Vec<«Pot|parts::Pot»>; pub fn take(_: Held) {}`,
      `«|${pot("Pot")}»`,
    ),
    "compatible added Pot",
    "breaking moved Pot",
  );
  gives(
    "but not for another member's unlike namesake",
    workspace(`«${pot("Pot")}|» pub fn take(_: «Pot|parts::Pot») {}`, "«|pub struct Pot { pub b: u8 }»"),
    "compatible added Pot",
    "breaking removed Pot",
    "breaking parameter-type take",
  );
  gives(
    "for a supertrait that moves to another member",
    workspace(
      "«pub trait Base { fn f(); }|pub use parts::Base;» pub trait Full: Base {}",
      "«|pub trait Base { fn f(); }»",
    ),
    "compatible added Base",
  );
  gives("for a module", { "src/lib.rs": "«pub|» mod a;", "src/a.rs": pot("Pot") }, "breaking removed a");
  gives("for an item with two paths", "pub mod a { «pub fn f() {}|» } pub use a::*;", "breaking removed f");
  gives("for a variant that is re-exported", "pub enum E { A, «B|» } pub use E::*;", "breaking removed E::B");
  gives("for a gate on a module", `«|#[cfg(unix)]» pub mod a { ${pot("Pot")} }`, "breaking cfg a");
});

describe("a path", () => {
  gives(
    "is found past comments in its `pub use`",
    {
      "src/lib.rs": "mod a; pub mod b;",
      "src/a.rs": "«pub fn f() {}|»",
      "src/b.rs": "pub /* all; */ use /* of it; */ crate::a::*;",
    },
    "breaking removed f",
  );
  gives("goes with a glob", "mod a { pub fn f() {} } «pub use a::*;|»", "breaking removed f");
  gives(
    "goes as a private name hides a glob",
    "mod a { pub struct A; } pub use a::*; «|struct A;»",
    "breaking removed A",
  );
  gives(
    "leads to another declaration",
    "mod a { pub struct A; impl A { pub fn f() {} } } mod b { pub struct A; } pub use «a|b»::A;",
    "breaking removed A::f",
  );
  gives("stays by a re-export", `«${pot("Pot")}|mod a { ${pot("Pan")} } pub use a::Pan as Pot;»`);
  gives(
    "stays by a hidden re-export",
    "pub mod a { «|pub fn f() {}» } «pub fn f() {}|#[doc(hidden)] pub use a::f;»",
    "compatible added f",
  );
  gives("is hidden", "«|#[doc(hidden)]» pub fn f() {}", "breaking hidden f");
  gives("is hidden as deprecated", "«|#[doc(hidden)] #[deprecated]» pub fn f() {}");
  gives("leads to another kind", "pub «struct A {}|trait A {}»", "breaking item-kind A");
  gives("leads to an alias", "pub struct B; «pub struct A;|pub type A = B;»", "breaking aliased A");
  gives("leads to another target", "pub type Id = «u8|u16»;", "breaking alias-target Id");
  gives("leads to another standard item", "pub use std::«io|fmt»::Error;", "breaking re-export Error");
  gives("leads to a static", "pub «const|static» N: u8 = 1;", "breaking static N");
  gives("of a macro goes", "«#[macro_export]|» macro_rules! stir { () => {} }", "breaking removed stir");
  gives("of a macro for tests goes", {
    "src/lib.rs": "#[cfg(test)] mod util;",
    "src/util.rs": "«#[macro_export] macro_rules! stir { () => {} }|»",
  });
  gives(
    "that a macro writes goes",
    "macro_rules! fs { ($($n:ident)*) => { $(pub fn $n() {})* } } fs!(a «b|»);",
    "breaking removed b",
  );
  gives("may come from an unread glob", "«pub fn f() {}|pub use far::*;»", "unchecked f");
  gives("may come from an unknown macro", "«pub struct Flags;|far::flags! { Flags }»", "unchecked Flags");
  gives("may be in code that is broken", "pub fn «f() {}|f( {»", "unchecked f");
});

describe("builds", () => {
  const features = '[features]\ndefault = [«"a"|»]\na = []\nb = ["a"]\n';
  const gated = (before, after) =>
    withManifest('[features]\na = []\nb = ["a"]\n', `#[cfg(«${before}|${after}»)] pub fn f() {}`);
  gives("lose an item to a stricter feature", gated('feature = "a"', 'feature = "b"'), "breaking cfg f");
  gives("keep it under a feature that follows", gated('feature = "b"', 'feature = "a"'));
  gives("without an unstable feature lack a module that only it makes public", {
    "src/lib.rs": '#[cfg(feature = "unstable")] pub mod a; #[cfg(not(feature = "unstable"))] mod a;',
    "src/a.rs": "pub struct A; impl A { «pub fn f() {}|» }",
  });
  gives("keep it without tests", gated('any(test, feature = "a")', 'feature = "a"'));
  gives(
    "of a rare platform are in doubt",
    gated("unix", 'all(unix, not(target_os = "haiku"))'),
    "unchecked f",
  );
  gives("with a custom option are in doubt", gated("has_a", "has_b"), "unchecked f");
  gives("lose a default feature", withManifest(features, ""), "breaking feature-not-default a");
  gives(
    "lose a feature",
    withManifest("[features]\n«a = []\nunstable = []|»", ""),
    "breaking feature-removed a",
  );
  gives(
    "get less by a feature",
    withManifest('[features]\na = []\nb = [«"a"|»]', ""),
    "breaking feature-enables-less b",
  );
});

describe("in a workspace", () => {
  gives(
    "a change is listed for the package that declares it",
    workspace("pub use parts::*; «|fn g() {}»", "«pub fn f() {}|»"),
    "breaking removed f",
  );
  gives(
    "a module may move to a member",
    workspace(`«pub mod a { ${pot("Pot")} }|pub use parts::a;»`, `«|pub mod a { ${pot("Pot")} }»`),
    "compatible added a",
  );

  it("`apiOf` follows re-exports, and runs no rules", async () => {
    const [base, head] = sidesOf(
      workspace(
        "pub use parts::*;",
        "pub struct A(String); impl A { pub fn f(«&self|self») -> usize { self.0.len() } }",
      ),
    );
    const { api, findings } = await reviewCrate(head, { base, apiOf: ["sample"] });
    expect([api.map(({ crate, item }) => `${crate} ${item}`), findings]).toEqual([["sample A::f"], []]);
  });

  it("the libraries are those that may be published", async () => {
    const files = {
      ...workspace("", ""),
      "app/Cargo.toml": manifest("app"),
      "app/src/main.rs": "",
      "own/Cargo.toml": manifest("own", "publish = false"),
      "own/src/lib.rs": "",
    };
    expect(await librariesIn(snapshotOf(files))).toEqual([
      { name: "sample", version: "0.1.0", dir: "" },
      { name: "parts", version: "0.1.0", dir: "parts" },
    ]);
  });
});

it("an entry has its place, its signatures and its cost", async () => {
  const [base, head] = sidesOf(
    "pub struct Pot;\nimpl Pot {\n«|\n»    pub fn fill(&self, litres: «u8|f32») {}\n    «pub fn empty() {}|»\n}",
  );
  const { api } = await reviewCrate(head, { base, isStable: true });
  expect(api).toEqual([
    {
      ...{ impact: "breaking", kind: "removed", action: "removed", crate: "sample", item: "Pot::empty" },
      ...{ path: "src/lib.rs", line: 4, side: "base", before: "pub fn empty()" },
      message: "`Pot::empty` is removed or no longer public, so code that uses it stops compiling",
    },
    {
      ...{
        impact: "breaking",
        kind: "parameter-type",
        action: "changed",
        crate: "sample",
        item: "Pot::fill",
      },
      ...{ path: "src/lib.rs", line: 4, side: "head" },
      ...{ before: "pub fn fill(&self, litres: u8)", after: "pub fn fill(&self, litres: f32)" },
      message: "`Pot::fill` takes another type for `litres`, so existing calls stop compiling",
    },
  ]);
});

it("impl changes say whether they are API or test code", async () => {
  const head = "pub struct Pot; impl Pot { pub fn a() {} fn b() {} #[cfg(test)] pub fn c() {} }";
  const { changes } = await reviewCrate(head, { base: "pub struct Pot;" });
  expect(changes.map(({ item, isApi, isTest }) => [item, isApi, isTest])).toEqual([
    ["Pot::a", true, undefined],
    ["Pot::b", undefined, undefined],
    ["Pot::c", undefined, true],
  ]);
});

it("there is no API without a base", async () => {
  expect(await reviewCrate("pub fn f() {}")).not.toHaveProperty("api");
});

it("an edit to a body or a private function has no other file parsed", async () => {
  const [base, head] = sidesOf({
    "src/lib.rs": "mod b; pub use b::B; pub fn f(_: B) -> u8 { «1|2» } «|fn g(_: B) {}»",
    "src/b.rs": "pub struct B;",
  });
  expect((await reviewCrate(head, { base })).stats.filesParsed).toBe(2);
});

gives(
  "a member's private import changes what its alias means for another",
  workspace(
    "pub fn open(_: parts::Fault) {} «|fn added() {}»",
    "use std::«fmt|io»::Error; pub type Fault = Error;",
  ),
  "breaking alias-target Fault",
  "breaking parameter-type open",
);

gives(
  "a module that re-exports the root gives one entry for an item",
  "pub mod a { «pub fn f() {}|» } pub mod all { pub use crate::a::*; pub use crate::*; }",
  "breaking removed f",
);

describe("a path that leads to another type", () => {
  gives(
    "breaks, if the old one is still there",
    "pub mod v1 { pub struct Pot; } pub mod v2 { pub struct Pot; } pub use «v1|v2»::Pot;",
    "breaking re-export Pot",
  );
  gives(
    "does not, if nobody can name the old one",
    "mod v1 { pub struct Pot; } mod v2 { pub struct Pot; } pub use «v1|v2»::Pot;",
  );
  gives(
    "does not, if its other paths do too",
    `mod a { pub struct Pot; } mod b { pub struct Pot; } pub mod more { pub use crate::Pot; }
    «|#[cfg(unix)]» pub use a::Pot; «|#[cfg(not(unix))] pub use b::Pot;»`,
  );
});

gives(
  "a library gets another name",
  withManifest('[lib]\nname = "«pots|pans»"', "pub struct Pot;"),
  "breaking renamed sample",
);
