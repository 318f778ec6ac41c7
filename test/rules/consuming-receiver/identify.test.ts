import { manifest, ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver", { config: { strict: true } });

const withUse = (use, level) => `pub struct Job<T = u8> { pub id: u32, pub held: Vec<T> }
impl<T> Job<T> { pub fn serial(self) -> u32 { self.id } } //~ ${level}
pub struct Lot;
impl Lot { pub fn serial(&self) -> u32 { 0 } }
${use}`;
const example = (...lines) =>
  ["```", ...lines, "```"].map((line) => `/// ${line}\n`).join("") + "pub fn a() {}";

describe("a use may mean the method, and withholds the fix, if it is", () => {
  for (const [title, use] of [
    ["a path with type arguments", "pub const F: fn(Job) -> u32 = Job::<u8>::serial;"],
    ["a path with nested type arguments", "pub const F: fn(Job<Vec<u8>>) -> u32 = <Job<Vec<u8>>>::serial;"],
    ["a path from `<Self>`", "impl Job { pub const F: fn(Job) -> u32 = <Self>::serial; }"],
    ["a path from `Self` in a macro", "macro_rules! all { ($x:expr) => { $x.map(Self::serial) }; }"],
    ["a path from a macro's variable", "macro_rules! all { ($t:ident) => { $t::serial }; }"],
    ["a path from a macro's variable in angle brackets", "macro_rules! all { ($t:ty) => { <$t>::serial }; }"],
    [
      "a path in an example that renames the type",
      example("use sample::Job as Task;", "let _ = Vec::<Task>::new().into_iter().map(Task::serial);"),
    ],
    [
      "a path in an example with an alias",
      example("type Task = sample::Job;", "let _ = Vec::new().into_iter().map(Task::serial);"),
    ],
    [
      "a path in an example that gives the type another's name",
      example("use sample::Job as Lot;", "let _ = Vec::<Lot>::new().into_iter().map(Lot::serial);"),
    ],
    [
      "a call in an example that gives the type another's name",
      example("use sample::Job as Lot;", "fn f(job: Lot) { std::thread::spawn(|| job.serial()); }"),
    ],
    [
      "a call in an inline module that gives the type another's name",
      "pub mod inner { use crate::Job as Lot; pub fn a(job: Lot) { std::thread::spawn(|| job.serial()); } }",
    ],
    [
      "a path in an example after an empty line",
      "/// ```\n///\n/// let _ = sample::Job::<u8>::serial;\n/// ```\npub fn a() {}",
    ],
    [
      "a path in an example in a block comment",
      "/**\n```\n\nlet _ = sample::Job::<u8>::serial;\n```\n*/\npub fn a() {}",
    ],
    [
      "a path in an example in a block comment with stars",
      "pub mod m { /*!\n * ```\n * let _ = sample::Job::<u8>::serial;\n * ```\n */ }",
    ],
    [
      "a call in a closure in an inner function",
      "pub fn a() { loop { fn b(job: Job) { std::thread::spawn(|| job.serial()); } } }",
    ],
    ["a call in another crate's macro", "#[cfg(any())] fn a(job: Job) { ext::later!(job.serial()); }"],
    [
      "a call in code that does not parse as an expression",
      "#[cfg(any())] fn a(job: Job) { assert!(|| job.serial() =>); }",
    ],
    [
      "a call in an example that makes a closure",
      example("let job: sample::Job = todo!();", "std::thread::spawn(|| job.serial());"),
    ],
    [
      "a path in an example with tags",
      "/// ``` rust, no_run\n/// let _ = sample::Job::<u8>::serial;\n/// ```\npub fn a() {}",
    ],
    [
      "a path in an example after one that is not compiled",
      "/// ```text\n/// x\n/// ```\n" + example("let _ = sample::Job::<u8>::serial;"),
    ],
    [
      "a path in an example after a block that an earlier item left open",
      "/// ```text\npub fn b() {}\n" + example("let _ = sample::Job::<u8>::serial;"),
    ],
    [
      "a call in a closure, in a function that takes an array",
      "pub fn a(job: Job, _: [u8; 2], _: fn()) { std::thread::spawn(|| job.serial()); }",
    ],
    [
      "a call in a macro's definition, on a name that means another type here",
      "macro_rules! make { () => { fn a(job: Lot) { std::thread::spawn(|| job.serial()); } }; }",
    ],
  ]) {
    check(title, withUse(use, "warning"));
  }

  check("a path in a file that no crate mounts", {
    "src/lib.rs": withUse('include!("table.rs");', "warning"),
    "src/table.rs": "pub const F: fn(Job) -> u32 = Job::serial;",
  });

  check(
    "a call on a type whose path cannot be followed",
    {
      "Cargo.toml": manifest("sample", '[dependencies]\next = "1"\n'),
      "src/lib.rs": withUse(
        "pub fn a(job: unlisted::Task) { std::thread::spawn(|| job.serial()); }",
        "warning",
      ),
    },
    { compiles: "unknown" },
  );
});

describe("a use means a namesake, and keeps the fix, if it is", () => {
  for (const [title, use] of [
    ["a module's function", "pub mod job { pub fn serial() {} }\npub const F: fn() = job::serial;"],
    ["another type's, in angle brackets", "pub const F: fn(&Lot) -> u32 = <Lot>::serial;"],
    [
      "another type's, on a closure's parameter",
      "pub fn a(lots: &[Lot]) { lots.iter().for_each(|lot| drop(|| lot.serial())); }",
    ],
    [
      "another type's, on what a pattern binds",
      "pub fn a(lot: Option<Lot>) { if let Some(lot) = lot { drop(|| lot.serial()); } }",
    ],
    ["another type's, in an example", example("let _ = sample::Lot::serial;")],
  ]) {
    check(title, withUse(use, "warning fix"));
  }
});
