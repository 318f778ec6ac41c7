import { ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver");

check(
  "the last step of a builder is a note, and its getter a comment",
  `pub struct Mail { to: String, urgent: bool }
  impl Mail {
      pub fn urgent(mut self) -> Self { self.urgent = true; self }
      pub fn post(self) { println!("{} {}", self.to, self.urgent); } //~ note fix
      pub fn is_urgent(self) -> bool { self.urgent } //~ warning fix
  }
  #[must_use] pub struct Query(String);
  impl Query { pub fn print(self) { println!("{}", self.0); } } //~ note fix
  pub struct Desk(String);
  impl Desk { pub fn mail(self) -> Mail { Mail { to: self.0.clone(), urgent: false } } } //~ note fix`,
  { says: "only a note, as it is a step or the end of a builder chain" },
);

check(
  "a builder that clones itself did not need the value",
  `#[derive(Clone)] pub struct Grid { gap: u8 }
  impl Grid {
      pub fn gap(mut self, gap: u8) -> Self { self.gap = gap; self }
      pub fn remember(self, cache: &mut Vec<Grid>) { cache.push(self.clone()); } //~ warning fix
  }`,
);

check(
  "on a resource the comment says what each call drops",
  `use std::fs::File;
  pub struct Session { file: Option<File>, id: u8 }
  impl Session { pub fn id(self) -> u8 { self.id } } //~ warning fix`,
  { says: "each call drops the `File`" },
);

check(
  "an action that nobody calls is a comment, unless it is `async` and not on a record",
  `pub struct Quote<'a>(&'a str);
  impl Quote<'_> { pub fn print(self) { println!("{}", self.0); } } //~ warning fix
  #[derive(Clone)] pub struct Event { pub id: u64 }
  impl Event { pub async fn reply(self) { println!("{}", self.id); } } //~ warning fix
  pub struct Upload(u64);
  impl Upload { pub async fn transfer(self) { println!("{}", self.0); } } //~ note fix`,
);

check(
  "under strict each of those notes is a comment",
  `#[must_use] pub struct Query(String);
  impl Query { pub fn print(self) { println!("{}", self.0); } } //~ warning fix`,
  { config: { strict: true } },
);

check(
  "a type is a builder by two steps that return it, and not by its name",
  `#[derive(Clone)] pub struct MailBuilder { pub to: String }
  impl MailBuilder { pub fn print(self) { println!("{}", self.to); } } //~ warning fix
  #[derive(Clone)] pub struct Query { pub text: String }
  impl Query {
      pub fn and(self, word: &str) -> Self { Self { text: self.text + word } }
      pub fn not(self, word: &str) -> Self { Self { text: self.text + "-" + word } }
      pub fn print(self) { println!("{}", self.text); } //~ note fix
  }`,
);

check(
  "a method that awaits, or writes to its argument, is an action although it gives a number",
  `pub struct Upload(u64);
  impl Upload { pub async fn size_on_server(self) -> u64 { self.0 } } //~ note fix
  pub struct Reply(u8);
  impl Reply { pub fn copy_to(self, mut out: impl std::io::Write) -> bool { out.write(&[self.0]).is_ok() } } //~ note fix
  pub fn answer(reply: Reply) -> bool { reply.copy_to(std::io::stdout()) }`,
);

check(
  "a type with a setter is no builder once three methods read it",
  `pub struct Bar(u8);
  impl Bar {
      pub fn with_width(mut self, width: u8) -> Self { self.0 = width; self }
      pub fn width(&self) -> u8 { self.0 }
      pub fn is_empty(&self) -> bool { self.0 == 0 }
      pub fn is_full(&self) -> bool { self.0 == 255 }
      pub fn print(self) { println!("{}", self.0); } //~ warning fix
  }
  pub struct Gap(u8);
  impl Gap {
      pub fn with_width(mut self, width: u8) -> Self { self.0 = width; self }
      pub fn width(&self) -> u8 { self.0 }
      pub fn is_empty(&self) -> bool { self.0 == 0 }
      pub fn print(self) { println!("{}", self.0); } //~ note fix
  }`,
);
