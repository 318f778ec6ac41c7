import { commentsIn, reviewCrate, ruleTester } from "../support/rust.js";

const receivers = ruleTester("consuming-receiver");
const clashes = ruleTester("shadowed-trait-method");

const NOTE = "#[derive(Clone)] pub struct Note { pub text: String }";
const GETTER = "pub fn len(self) -> usize { self.text.len() }";
const gate = (name, cfg) => `macro_rules! ${name} { ($($item:item)*) => { $(#[cfg(${cfg})] $item)* }; }`;
const record = (name) =>
  `macro_rules! ${name} { ($name:ident) => { #[derive(Clone)] pub struct $name { pub text: String } }; }`;
/** It is reported only if the model knows `Note`, and that it is not `Copy`. */
const MARKED_IMPL = `impl Note {\n${GETTER} //~ warning fix\n}`;

describe("code that a macro passes on", () => {
  receivers(
    "is reviewed with its fixes, in modules, nested calls and impls",
    {
      "src/lib.rs": `#[macro_use] mod gates;\nonline! { pub mod note; }`,
      "src/gates.rs": `${gate("online", "not(offline)")}
        macro_rules! when { (#![$cfg:meta] $($item:item)*) => { online! { $(#[cfg($cfg)] $item)* } }; }`,
      "src/note.rs": `when! { #![all()] online! {
        /// Text.
        ${NOTE}
        impl Note { online! {
          ${GETTER} //~ warning fix
        } }
      } }`,
    },
    { fixed: "pub fn len(&self)" },
  );

  receivers(
    "is test code if the macro makes it so, whatever its name",
    `${gate("checked", "test")}\n${NOTE}\nchecked! { impl Note {\n${GETTER} //~ note fix\n} }`,
  );

  receivers(
    "is not there if the macro drops it",
    `macro_rules! cfg_never { ($($t:tt)*) => {}; }\n${NOTE}\ncfg_never! { impl Note { ${GETTER} } }`,
  );

  receivers(
    "has the derives that the macro adds",
    `macro_rules! cfg_plain { ($($item:item)*) => { $(#[derive(Clone, Copy)] $item)* }; }
    cfg_plain! { pub struct Id { pub raw: u8 } }
    impl Id { pub fn raw(self) -> u8 { self.raw } }`,
  );

  receivers(
    "keeps its fix beside other code that the macro writes",
    `macro_rules! listed { ($item:item) => { pub const LISTED: bool = true; #[doc(hidden)] $item }; }
    ${NOTE}\nlisted! { ${MARKED_IMPL} }`,
    { fixed: "pub fn len(&self)" },
  );

  receivers(
    "gets no fix if the macro would then not match",
    `macro_rules! method { (pub fn $name:ident($this:ident) -> $out:ty $body:block) => {
      pub fn $name($this) -> $out $body
    }; }
    ${NOTE}\nimpl Note { method! {\n${GETTER} //~ warning\n} }`,
  );

  receivers(
    "is reviewed in each branch of cfg_if!, and not inside another crate's macro",
    `${NOTE}
    cfg_if::cfg_if! { if #[cfg(unix)] { ${MARKED_IMPL} } else { pub struct Other; } }
    other::cfg_magic! { impl Note { pub fn size(self) -> usize { self.text.len() } } }`,
    { compiles: "unknown" },
  );

  ruleTester("missing-new")(
    "gets a constructor that is there in the same builds as the struct",
    `${gate("never", "any()")}\n${gate("online", "not(offline)")}
    online! { pub struct Meter { ticks: u32 } }
    online! { impl Meter { //~ warning fix
      never! { pub fn reset(&mut self) { self.ticks = 0; } }
      pub fn ticks(&self) -> u32 { self.ticks }
    } }`,
    { fixed: "pub fn new(ticks: u32)" },
  );

  const sides = (traitGate, mark) => `${gate("fast", "quick")}\n${gate("slow", "not(quick)")}
    pub trait Sided { fn sides(&self) -> u8; }
    pub struct Die;
    ${traitGate}! { impl Sided for Die { fn sides(&self) -> u8 { 6 } } }
    fast! { impl Die {\npub fn sides(&self) -> u8 { 8 } ${mark}\n} }`;
  clashes("clashes under conditions that can both hold", sides("fast", "//~ error"));
  clashes("does not clash under conditions that exclude each other", sides("slow", ""));
});

describe("a macro is found", () => {
  const found = (title, files) => receivers(title, files);
  found("through #[macro_use] on nested modules", {
    "src/lib.rs": "#[macro_use] mod support;\npub mod note;",
    "src/support.rs": "#[macro_use] mod records;",
    "src/support/records.rs": record("record"),
    "src/note.rs": `record!(Note);\n${MARKED_IMPL}`,
  });
  found("by path, if it is exported later on", {
    "src/lib.rs": `crate::record!(Note);\n${MARKED_IMPL}\nmod records;`,
    "src/records.rs": `#[macro_export] ${record("record")}`,
  });
  found("through a renamed import", {
    "src/lib.rs": "pub mod note;\nmod records;",
    "src/records.rs": `${record("inner")}\npub(crate) use inner as record;`,
    "src/note.rs": `use crate::records::record;\nrecord!(Note);\n${MARKED_IMPL}`,
  });
  found(
    "as the latest of its name before the call",
    `macro_rules! record { ($name:ident) => {}; }\n${record("record")}\nrecord!(Note);
    macro_rules! record { ($name:ident) => { #[derive(Clone, Copy)] pub struct $name; }; }\n${MARKED_IMPL}`,
  );
  found(
    "where another macro defined it",
    `macro_rules! define { ($macro:ident) => { ${record("$macro")} }; }
    define!(record);\nrecord!(Note);\n${MARKED_IMPL}`,
  );
  receivers(
    "only in its scope",
    `mod hidden { ${record("record")} }\n#[macro_use] extern crate other;\nrecord!(Note);\nimpl Note { ${GETTER} }`,
    { compiles: "unknown" },
  );
  receivers(
    "in each of its twins",
    `#[cfg(unix)] macro_rules! marker { ($name:ty) => { impl Copy for $name {} }; }
    #[cfg(not(unix))] macro_rules! marker { ($name:ty) => {}; }
    #[derive(Clone)] pub struct Id { pub raw: u8 }\nmarker!(Id);
    impl Id { pub fn raw(self) -> u8 { self.raw } }`,
  );
});

describe("what a macro writes", () => {
  const ID = "#[derive(Clone)] pub struct Id { pub raw: u8 }";
  const idImpl = (mark = "") => `impl Id {\npub fn raw(self) -> u8 { self.raw } ${mark}\n}`;

  receivers("counts in a file that never names the type", {
    "src/lib.rs": `#[macro_use] mod rules;\nmod calls;\n${ID}\n${idImpl()}`,
    "src/rules.rs": `macro_rules! inner { () => { impl Copy for $crate::Id {} }; }
      macro_rules! outer { () => { inner!(); }; }`,
    "src/calls.rs": "outer!();",
  });

  receivers(
    "counts inside an unnamed constant",
    `macro_rules! copy { ($name:ty) => { impl Copy for $name {} }; }
    macro_rules! mark { ($name:ty) => { const _: () = { assert!(true); copy!($name); }; }; }
    ${ID}\nmark!(Id);\n${idImpl()}`,
  );

  receivers(
    "counts only for the rule that matches",
    `macro_rules! mark { (copy $name:ty) => { impl Copy for $name {} }; (send $name:ty) => { unsafe impl Send for $name {} }; }
    ${ID}\nmark!(send Id);\n${idImpl("//~ warning fix")}`,
  );

  receivers(
    "is doubt if the macro is handed to another crate's",
    `macro_rules! mark { () => { impl Copy for Id {} }; }\nother::call_back!(mark);\n${ID}\n${idImpl()}`,
    { compiles: "unknown" },
  );

  receivers(
    "is doubt past a limit",
    `macro_rules! mark { ($name:ty;) => { impl Copy for $name {} }; ($name:ty; x $($t:tt)*) => { mark!($name; $($t)*); }; }
    ${ID}\nmark!(Id; ${"x ".repeat(200)});\n${idImpl()}`,
    { compiles: "unknown" },
  );

  receivers("may be a module, also under two conditions", {
    "src/lib.rs": `macro_rules! unstable { ($name:ident) => {
        #[cfg(unstable)] pub mod $name; #[cfg(not(unstable))] mod $name;
      }; }
      unstable!(note);\nuse note::Note;\n${MARKED_IMPL}`,
    "src/note.rs": NOTE,
  });

  receivers(
    "may be an import",
    `macro_rules! imports { () => { use crate::model::*; }; }
    pub mod model { ${NOTE} }\nimports!();\n${MARKED_IMPL}`,
  );

  clashes(
    "may be the members of a trait impl",
    `macro_rules! forward { ($name:ident) => { fn $name(&self) -> u8 { Self::$name(self) } }; }
    macro_rules! fixed { ($name:ident) => { fn $name(&self) -> u8 { 1 } }; }
    pub trait Shape { fn sides(&self) -> u8 { 0 } fn corners(&self) -> u8 { 0 } }
    pub struct Die;
    impl Shape for Die { forward!(sides); fixed!(corners); }
    impl Die {
      pub fn sides(&self) -> u8 { 6 }
      pub fn corners(&self) -> u8 { 8 } //~ error
    }`,
  );

  const lengths = (allow = "") => `macro_rules! length { () => {
      ${allow}
      ${GETTER} ${allow ? "" : "//~ warning"}
    }; }
    ${record("record")}
    ${["A", "B", "C"].map((name) => `record!(${name}); impl ${name} { length!(); }`).join("\n")}`;
  receivers("gets one finding for all its calls, in the definition and without a fix", lengths(), {
    says: "the macro `length!` writes this code",
  });
  receivers("can be allowed in the definition", lengths("// impl-review: allow(consuming-receiver) meant"));

  receivers(
    "is only a note if another expansion needs the receiver",
    `macro_rules! part { ($out:ty) => {
      pub fn part(self) -> $out { self.part } //~ note
    }; }
    #[derive(Clone)] pub struct Count { pub part: u8, pub name: String }
    #[derive(Clone)] pub struct Label { pub part: String }
    impl Count { part!(u8); }
    impl Label { part!(String); }`,
    { says: "where this does not hold" },
  );

  receivers(
    "gets one finding for input that it repeats",
    `macro_rules! each { ($($name:ident)*; $body:tt) => { $(impl $name $body)* }; }
    ${record("record")}\nrecord!(A); record!(B);
    each!(A B; {\n${GETTER} //~ warning\n});`,
  );

  it.each([
    ["a definition", `macro_rules! length { () => { ${GETTER} }; }\n${NOTE}\nimpl Note { length!(); }`],
    [
      "a call",
      `${gate("online", "not(offline)")}\n${record("record")}\nrecord!(Note);\nonline! { impl Note { ${GETTER} } }`,
    ],
  ])("is nothing new when old code moves into %s", async (_, head) => {
    expect(commentsIn(await reviewCrate(head))).toEqual(["warning consuming-receiver Note::len"]);
    expect(commentsIn(await reviewCrate(head, { base: `${NOTE}\nimpl Note { ${GETTER} }` }))).toEqual([]);
  });

  it("is nothing new when the macro is called once more", async () => {
    const head = `${lengths()}\nrecord!(D); impl D { length!(); }`;
    expect(commentsIn(await reviewCrate(head, { base: lengths() }))).toEqual([]);
  });

  it("is new when only the definition changes", async () => {
    const files = (derives) => ({
      "src/lib.rs": "#[macro_use] mod rules;\npub mod id;",
      "src/rules.rs": `macro_rules! id { ($name:ident) => { #[derive(${derives})] pub struct $name { pub raw: u8 } }; }`,
      "src/id.rs": `id!(Id);\n${idImpl()}`,
    });
    const report = await reviewCrate(files("Clone"), { base: files("Clone, Copy") });
    expect(commentsIn(report)).toEqual(["warning consuming-receiver Id::raw"]);
  });
});

describe("an attribute macro", () => {
  const under = (attribute, mark) => `${NOTE}\n#[${attribute}] impl Note {\n${GETTER} ${mark}\n}`;
  it.each(["wasm_bindgen", "napi", "cfg_attr(py, pyo3::pymethods)"])(
    "like %s leaves methods as they are",
    async (name) => {
      expect(commentsIn(await reviewCrate(under(name, "")))).toEqual([
        "warning consuming-receiver Note::len",
      ]);
    },
  );
  receivers("that we do not know may rewrite them", under("actor::handlers", ""), { compiles: "unknown" });
});
