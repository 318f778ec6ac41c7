import { manifest, ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver", { config: { strict: true } });

const withUse = (use, level, field = "String") => `pub struct Job { pub id: u32, pub held: ${field} }
impl Job { pub fn serial(self) -> u32 { self.id } } //~ ${level}
${use}`;

describe("a fix is kept for", () => {
  for (const [title, use, field] of [
    ["a call on a parameter", "pub fn a(job: Job) -> u32 { let n = job.serial(); n + 1 }"],
    [
      "a closure's own parameter",
      "pub fn a(jobs: Vec<Job>) -> u32 { jobs.into_iter().map(|job| job.serial()).sum() }",
    ],
    ["a `move` closure", "pub fn a(job: Job) { std::thread::spawn(move || job.serial()); }"],
    ["a formatting macro", 'pub fn a(job: Job) { println!("{}", job.serial()); }'],
    [
      "a macro of the crate that runs it in place",
      "macro_rules! twice { ($e:expr) => { $e * 2 }; } pub fn a(job: Job) -> u32 { twice!(job.serial()) }",
    ],
    [
      "a namesake in a closure or by path",
      "pub struct Lot; impl Lot { pub fn serial(&self) -> u32 { 0 } } pub fn a(lot: Lot) -> u32 { let f = || lot.serial(); f() + Lot::serial(&lot) }",
    ],
    [
      "a link and a plain call in the docs",
      "/// See [`Job::serial`].\n/// ```\n/// # fn f(job: sample::Job) {\n/// job.serial();\n/// # }\n/// ```\npub fn a() {}",
    ],
    ["an example that is not compiled", "/// ```text\n/// jobs.map(Job::serial)\n/// ```\npub fn a() {}"],
    [
      "a handle whose owner ends with the call",
      "pub fn a(job: Job) -> u32 { job.serial() }",
      "std::fs::File",
    ],
    [
      "a handle made in a statement of its own",
      "pub fn a(held: std::fs::File) -> u32 { let n = Job { id: 1, held }.serial(); n }",
      "std::fs::File",
    ],
  ]) {
    check(title, withUse(use, "warning fix", field));
  }
});

describe("a fix is withheld for", () => {
  for (const [title, use, says, field] of [
    ["a path through an alias", "type Task = Job; pub const F: fn(Job) -> u32 = Task::serial;", "by path"],
    ["a path in angle brackets", "pub fn a(job: Job) -> u32 { <Job>::serial(job) }", "by path"],
    [
      "a path in a doc example",
      "/// ```\n/// let _ = Vec::new().into_iter().map(sample::Job::serial);\n/// ```\npub fn a() {}",
      "by path",
    ],
    [
      "a path in an attribute",
      '#[cfg_attr(any(), serde(getter = "Job::serial"))] pub struct Lot;',
      "by path",
    ],
    [
      "a name that a macro makes into a path",
      "macro_rules! call { ($f:ident, $x:expr) => { Job::$f($x) }; } pub fn a(job: Job) -> u32 { call!(serial, job) }",
      "by path",
    ],
    [
      "a call in a macro's definition",
      "macro_rules! later { ($x:expr) => { move || $x.serial() }; }",
      "in a macro",
    ],
    [
      "a closure that a macro writes",
      "macro_rules! later { ($e:expr) => { std::thread::spawn(|| $e) }; } pub fn a(job: Job) { later!(job.serial()); }",
      "in a closure",
    ],
    [
      "a captured field",
      "pub struct Lot(Job); impl Lot { pub fn a(self) -> impl FnOnce() -> u32 { || self.0.serial() } }",
      "in a closure",
    ],
    [
      "a field of a packed struct",
      "#[repr(packed)] pub struct Lot(u8, Job); pub fn a(lot: Lot) -> u32 { lot.1.serial() }",
      "packed",
    ],
    [
      "a blanket trait that would win the call",
      "pub trait Ext { fn serial(self) -> u8; } impl<T: Unpin> Ext for T { fn serial(self) -> u8 { 0 } } pub fn a(job: Job) -> u32 { job.serial() }",
      "trait",
    ],
    [
      "a box that a denied lint would call needless",
      "#[deny(unused_allocation)] pub fn a(job: Job) -> u32 { Box::new(job).serial() }",
      "lint",
    ],
    [
      "an async block",
      "pub fn a(job: Job) -> impl std::future::Future<Output = u32> { async { job.serial() } }",
      "in a closure",
    ],
    [
      "code that runs after the drop",
      "pub fn a(job: Job) -> u32 { let n = job.serial(); println!(); n }",
      "rely on the drop",
      "Box<dyn std::io::Write>",
    ],
    [
      "a shared count",
      "pub fn a(job: Job) -> u32 { let n = job.serial(); println!(); n }",
      "rely on the drop",
      "std::sync::Arc<u8>",
    ],
    [
      "an await after the call",
      "pub async fn a(job: Job) { job.serial(); async {}.await }",
      "`Send`",
      "*const u8",
    ],
  ]) {
    check(title, withUse(use, "warning", field), { says });
  }

  check(
    "a path in a member that depends on the crate through another",
    {
      "Cargo.toml": manifest("sample", '[workspace]\nmembers = ["middle", "app"]\n'),
      "src/lib.rs": withUse("", "warning"),
      "middle/Cargo.toml": manifest("middle", '[dependencies]\nsample = { path = ".." }\n'),
      "middle/src/lib.rs": "pub use sample::Job as Task;",
      "app/Cargo.toml": manifest("app", '[dependencies]\nmiddle = { path = "../middle" }\n'),
      "app/src/lib.rs": "pub const F: fn(middle::Task) -> u32 = middle::Task::serial;",
    },
    { says: "`app/src/lib.rs:1` names it by path" },
  );
});

check(
  "a closure in the body keeps the fix only where it stays on this thread, or the type is Sync",
  `pub struct Meter { hits: std::cell::Cell<u8>, step: u8 }
  impl Meter {
      pub fn a(self) -> u8 { std::thread::scope(|s| s.spawn(|| self.step).join().unwrap()) } //~ warning
      pub fn b(self) -> Vec<u8> { (0..3).map(move |n| n * self.step).collect() } //~ warning fix
      pub fn c(self) -> impl Iterator<Item = u8> { (0..3).map(move |n| n * self.step) }
  }`,
);

check(
  "the type arguments at the call decide whether a drop can be noticed",
  `pub struct Stack<T>(pub Vec<T>);
  impl<T> Stack<T> {
      pub fn a(self) -> usize { self.0.len() } //~ warning fix
      pub fn b(self) -> usize { self.0.len() } //~ warning
  }
  pub fn both(bytes: Stack<u8>, files: Stack<std::fs::File>) { println!("{} {}", bytes.a(), files.b()); }`,
);

describe("a fix is withheld if the handle would outlive", () => {
  for (const [title, use] of [
    ["a later parameter", "pub fn a(job: Job, _lock: std::fs::File) -> u32 { job.serial() }"],
    ["a later variable", "pub fn a(job: Job) -> u32 { let _lock = std::io::stdout().lock(); job.serial() }"],
    ["the statement after the call", "pub fn a(job: Job) { job.serial(); println!(); }"],
    ["an inner block", "pub fn a(job: Job) { if job.id > 0 { job.serial(); } println!(); }"],
    ["an earlier field", "pub fn a(pair: (std::fs::File, Job)) -> u32 { pair.1.serial() }"],
    ["another part of its pattern", "pub fn a((job, _lock): (Job, std::fs::File)) -> u32 { job.serial() }"],
    [
      "the call that takes its result",
      "pub fn a(held: std::fs::File) { u32::count_ones(Job { id: 1, held }.serial()); }",
    ],
  ]) {
    check(title, withUse(use, "warning", "std::fs::File"), { says: "rely on the drop" });
  }
});

check(
  "a clone keeps the fix, unless it holds a borrow",
  `#[derive(Clone)] pub struct Owned(std::sync::Arc<u8>);
  pub struct Lent<'a>(std::cell::Ref<'a, u8>);
  impl Clone for Lent<'_> { fn clone(&self) -> Self { Lent(std::cell::Ref::clone(&self.0)) } }
  impl Owned { pub fn a(self) -> u8 { *self.0 } } //~ warning fix
  impl Lent<'_> { pub fn b(self) -> u8 { *self.0 } } //~ warning
  pub fn both(owned: &Owned, lent: &Lent) { println!("{} {}", owned.clone().a(), lent.clone().b()); }`,
);

describe("with a dependency", () => {
  const withDependency = (title, use, level, says) =>
    check(
      title,
      { "Cargo.toml": manifest("sample", '[dependencies]\next = "1"\n'), "src/lib.rs": withUse(use, level) },
      { says, compiles: "unknown" },
    );

  withDependency(
    "its trait may have a method of the name",
    "impl ext::Ext for Job {} pub fn a(job: Job) -> u32 { job.serial() }",
    "warning",
    "trait",
  );
  withDependency(
    "`Serialize` has none",
    "impl ext::Serialize for Job {} pub fn a(job: Job) -> u32 { job.serial() }",
    "warning fix",
  );
  withDependency(
    "its macro may join the type and the name",
    "pub fn a() { ext::bind!(Job, serial); }",
    "warning",
    "in a macro",
  );
  withDependency(
    "its macro cannot do so without the type",
    "pub fn a() { ext::bind!(u8, serial); }",
    "warning fix",
  );
});

check(
  "a fix is withheld where the caller's clone would become a denied warning",
  `#[derive(Clone)] pub struct Job(pub String);
  impl Job { pub fn size(self) -> usize { self.0.len() } } //~ warning
  #[deny(clippy::redundant_clone)] pub fn a(job: Job) -> usize { job.clone().size() }`,
  { says: "lint" },
);

check(
  "but not where that lint cannot fire: the original is borrowed, or used again",
  `#![deny(clippy::redundant_clone)]
  #[derive(Clone)] pub struct Job(pub String);
  impl Job {
      pub fn size(self) -> usize { self.0.len() } //~ warning fix
      pub fn is_blank(self) -> bool { self.0.is_empty() } //~ warning fix
  }
  pub fn a(job: Job) -> usize { job.clone().size() + job.0.len() }
  pub fn b(job: &Job) -> bool { job.clone().is_blank() }`,
);

describe("a doc test", () => {
  const example = "```\nlet _ = sample::Job::serial;\n```";
  for (const [form, docs] of [
    ["a block comment", `/**\n${example}\n*/`],
    ["a block comment with stars", `/**\n * ${example.replaceAll("\n", "\n * ")}\n */`],
    ["a block comment that opens with its fence", `/** ${example} */`],
    ["an indented block", "/// Like so:\n///\n///     let _ = sample::Job::serial;"],
    ["an indented block of a block comment", "/**\nLike so:\n\n    let _ = sample::Job::serial;\n*/"],
    ["an inner block comment", `pub mod docs {\n  /*!\n  ${example.replaceAll("\n", "\n  ")}\n  */\n}`],
    ["an inner attribute", `pub mod docs { #![doc = r#"\n${example}\n"#] }`],
    ["a list item", `/// - ${example.replaceAll("\n", "\n///   ")}`],
    ["an attribute", `#[doc = r#"\n${example}\n"#]`],
  ]) {
    check(`in ${form} withholds the fix`, withUse(`${docs}\npub fn a() {}`, "warning"));
  }

  for (const docs of ['include_str!("../guide.md")', 'concat!("[Guide]\\n", include_str!("../guide.md"))']) {
    check(
      `from ${docs} is not read, and so withholds the fix of an exported method`,
      {
        "guide.md": example,
        "src/lib.rs": `#![doc = ${docs}]
      ${withUse("", "warning")}
      impl Job { pub(crate) fn number(self) -> u32 { self.id } } //~ warning fix`,
      },
      { says: "included file" },
    );
  }
});

check(
  "a fix is withheld where a closure captures a variable that a macro declares",
  withUse(
    "macro_rules! make { ($v:ident) => { let $v = Job { id: 0, held: String::new() }; }; } pub fn a() { make!(job); std::thread::spawn(|| job.serial()); }",
    "warning",
  ),
  { says: "in a closure" },
);

check(
  "a fix is withheld for a field of a packed struct whose type cannot be followed",
  withUse(
    "#[repr(C, packed)] pub struct Lot(u8, Job); pub fn a(lots: Vec<Lot>) -> u32 { lots.into_iter().map(|lot| lot.1.serial()).sum() }",
    "warning",
  ),
  { says: "packed" },
);

check("a private method keeps its fix beside a namesake that is called where it is not visible", {
  "src/lib.rs": "pub mod job;\npub mod lot;",
  "src/job.rs":
    "pub struct Job(pub String);\nimpl Job { fn count(self) -> usize { self.0.len() } } //~ warning fix",
  "src/lot.rs":
    "pub fn a(text: &str) -> usize { let words = text.split(' ').map(str::len); (|| words.count())() }",
});
