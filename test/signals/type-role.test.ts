import { ruleTester } from "../support/rust.js";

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
  "on a resource a getter is a comment, and an action a note",
  `use std::{fs::File, sync::mpsc::Sender};
  pub struct Session { file: Option<File>, id: u8 }
  impl Session { pub fn id(self) -> u8 { self.id } } //~ warning fix
  pub struct Reply { to: Sender<u8>, id: u8 }
  impl Reply {
      pub fn id(&self) -> u8 { self.id }
      pub fn is_first(&self) -> bool { self.id == 0 }
      pub fn answer(self) { self.to.send(1).unwrap() } //~ note fix
  }`,
  { says: "each call drops the `File`" },
);

check(
  "an action is a note on a handle, and a comment on a record or plain data",
  `pub struct Client(pub String);
  pub struct Users<'a>(&'a Client);
  impl Users<'_> { pub fn list(self) { println!("{}", self.0.0); } } //~ note fix
  pub struct Quote<'a>(&'a str);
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
  "a value that cannot be cloned and hands on its state, or is spent on an argument, is a note",
  `use std::marker::PhantomData;
  pub struct Typed<M>(PhantomData<M>);
  pub struct Erased<M>(u8, PhantomData<M>);
  impl<M> Erased<M> {
      pub fn number(&self) -> u8 { self.0 }
      pub fn is_first(&self) -> bool { self.0 == 0 }
      pub fn restore(self) -> Typed<M> { assert!(self.is_first()); Typed(PhantomData) } //~ note fix
  }
  pub struct Ticket(usize);
  impl Ticket { pub fn stamp(self, all: &mut Vec<u8>) { all[self.0] = 1; } } //~ note fix`,
);

check(
  "a value that cannot be cloned and turns into several parts, or into something to work with, is a note",
  `pub struct Tx(pub u8);
  pub struct Rx(pub u8);
  pub struct Open(u8);
  impl Open { pub fn write(&mut self, byte: u8) { self.0 = byte } }
  pub struct Port(u8);
  impl Port {
      pub fn number(&self) -> u8 { self.0 }
      pub fn is_first(&self) -> bool { self.0 == 0 }
      pub fn split(self) -> (Tx, Rx) { (Tx(self.0), Rx(self.0)) } //~ note fix
  }
  pub struct Pin(u8);
  impl Pin {
      pub fn number(&self) -> u8 { self.0 }
      pub fn is_first(&self) -> bool { self.0 == 0 }
      pub fn enable(self) -> Open { Open(self.0) } //~ note fix
  }`,
  { says: "only a note, as it turns the value into another type" },
);

check(
  "a type is a builder by its name, or by two steps that return it",
  `#[derive(Clone)] pub struct MailBuilder { pub to: String }
  impl MailBuilder { pub fn print(self) { println!("{}", self.to); } } //~ note fix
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
  impl Reply { pub fn copy_to(self, mut out: impl std::io::Write) -> bool { out.write(&[self.0]).is_ok() } } //~ note fix`,
);
