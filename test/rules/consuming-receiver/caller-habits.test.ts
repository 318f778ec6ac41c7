import { manifest, reviewCrate, ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver");

check(
  "an action is a note where its callers are done with the value, and a query where they make it for the call",
  `pub struct Diff(String);
  impl Diff {
      fn print(self) { println!("{}", self.0); } //~ note fix
      fn has(self, word: &str) -> bool { self.0.contains(word) } //~ note fix
      pub fn lacks(self, word: &str) -> bool { !self.0.contains(word) } //~ warning fix
      fn len(self) -> usize { self.0.len() } //~ warning fix
  }
  fn a(diff: Option<Diff>) { if let Some(diff) = diff { diff.print(); } }
  fn b(text: String) -> bool { Diff(text).has("x") }
  fn c(diff: Diff) -> bool { diff.lacks("x") }
  fn d(text: String) -> usize { Diff(text).len() }`,
  { says: "only a note, as its callers are done with the value" },
);

check(
  "a wrapper that is only ever made to be read is a note",
  `pub struct Flag(bool);
  impl Flag { pub fn bit(self) -> bool { self.0 } } //~ note fix
  pub struct Status(u8);
  impl Status { pub fn is_ready(&self) -> Flag { Flag(self.0 > 0) } pub fn bit(&self) -> u8 { self.0 } }
  pub fn both(a: &Status, b: &Status) -> bool { a.is_ready().bit() && b.is_ready().bit() && a.bit() > 1 }`,
);

check("a learner's `main`, and tests, do not show that a value is made for one call", {
  "src/main.rs": `struct Pet { name: String }
  impl Pet { fn greet(self) { println!("{}", self.name); } } //~ warning fix
  fn main() { let pet = Pet { name: String::new() }; pet.greet(); }
  #[test] fn greets() { Pet { name: String::new() }.greet(); }`,
});

check(
  "a future that some caller keeps needs the value",
  `use std::future::Future;
  fn spawn(_: impl Future<Output = ()> + 'static) {}
  fn block_on(_: impl Future<Output = ()>) {}
  #[derive(Clone)] pub struct Feed { pub id: u8 }
  impl Feed {
      pub async fn spawned(self) { println!("{}", self.id); }
      pub async fn stored(self) { println!("{}", self.id); }
      pub async fn mapped(self) { println!("{}", self.id); }
      pub async fn awaited(self) { println!("{}", self.id); } //~ warning fix
      pub async fn blocked(self) { println!("{}", self.id); } //~ warning fix
      pub fn boxed(self) -> impl Iterator<Item = u8> { 0..self.id }
      pub fn summed(self) -> impl Iterator<Item = u8> { 0..self.id } //~ warning
  }
  pub async fn all(feed: Feed) -> Box<dyn Iterator<Item = u8>> {
      spawn(feed.clone().spawned());
      let _later = feed.clone().stored();
      let _ = Some(feed.clone()).map(Feed::mapped);
      feed.clone().awaited().await;
      block_on(feed.clone().blocked());
      let _ = feed.clone().summed().map(|n| n + 1).sum::<u8>();
      Box::new(feed.boxed())
  }`,
  { edition: 2024 },
);

it.each([
  ["in the call", "job.clone().print();", 2],
  ["into a variable", "let copy = job.clone();\ncopy.print();", 3],
])("links to a caller in another member that clones %s, also on a builder", async (_, body, line) => {
  const { findings } = await reviewCrate({
    "Cargo.toml": manifest("sample", '[workspace]\nmembers = ["app"]\n'),
    "src/lib.rs": `#[derive(Clone)] #[must_use] pub struct Job(pub String);
    impl Job { pub fn print(self) { println!("{}", self.0); } }`,
    "app/Cargo.toml": manifest("app", '[dependencies]\nsample = { path = ".." }\n'),
    "app/src/lib.rs": `pub fn show(job: &sample::Job) {\n${body}\n}`,
  });
  expect(findings.filter(({ rule }) => rule === "consuming-receiver")).toMatchObject([
    { level: "warning", related: { path: "app/src/lib.rs", line, label: expect.stringContaining("clones") } },
  ]);
});

check(
  "a call whose result is thrown away keeps no future, whoever's method it is",
  `#[derive(Clone)] pub struct Job(pub String);
  impl Job { pub async fn size(self) -> usize { self.0.len() } } //~ warning fix
  pub fn a() { far::task().size(); }
  pub fn b() { if true { far::task().size() } }`,
  { compiles: "unknown" },
);

check(
  "a clone that is moved into a task is not made for the call",
  `#[derive(Clone)] pub struct Relay { pub name: String }
  impl Relay {
      pub fn start(&self) { let relay = self.clone(); std::thread::spawn(move || relay.listen()); }
      pub fn log(&self) { let relay = self.clone(); relay.print(); }
      pub fn listen(self) { println!("{}", self.name) } //~ note fix
      pub fn print(self) { println!("{}", self.name) } //~ warning fix
  }`,
  { says: "it runs as a task" },
);
