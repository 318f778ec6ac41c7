import { ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver");

check(
  "a method among borrowers is a slip, even where its callers make the value for it",
  `pub struct Client(pub String);
  pub struct Repo<'a>(&'a Client);
  impl Repo<'_> {
      pub fn star(&self) {}
      pub fn fork(&self) {}
      pub fn watch(self) { println!("{}", self.0.0); } //~ warning fix
  }
  pub fn follow(client: &Client) { Repo(client).watch(); }`,
);

check(
  "private helpers do not show that callers keep the value",
  `pub struct Client(pub String);
  pub struct Repo<'a>(&'a Client);
  impl Repo<'_> {
      fn host(&self) {}
      fn path(&self) {}
      pub fn watch(self) { println!("{}", self.0.0); } //~ note fix
  }
  pub fn follow(client: &Client) { Repo(client).watch(); }`,
);

check(
  "a family that consumes makes a note, by its number or by its name",
  `pub struct Parts(String, u8);
  impl Parts {
      pub fn text(self) -> String { self.0 }
      pub fn bytes(self) -> Vec<u8> { self.0.into_bytes() }
      pub fn print(self) { println!("{}", self.0); } //~ note fix
  }
  pub struct Arg(String, u8);
  impl Arg {
      pub fn index(&self) -> u8 { self.1 }
      pub fn is_first(&self) -> bool { self.1 == 0 }
      pub fn take_text(self) -> String { self.0 }
      pub fn take_char(self, at: usize) -> Option<char> { self.0.chars().nth(at) } //~ note fix
  }`,
  { says: "its sibling methods consume the value too" },
);

check(
  "a `get_*` that moves a field out is a comment where the other methods borrow",
  `pub struct Song { title: String, year: u16 }
  impl Song {
      pub fn year(&self) -> u16 { self.year }
      pub fn get_title(self) -> String { self.title } //~ warning
      pub fn title(self) -> String { self.title.to_uppercase() + &self.into_title() }
      fn into_title(self) -> String { self.title }
      pub fn is_old(&self) -> bool { self.year < 1970 }
  }
  pub struct Wrapper(String);
  impl Wrapper { pub fn len(&self) -> usize { 0 } pub fn get_inner(self) -> String { self.0 } }
  pub struct Pair(String, String);
  impl Pair { pub fn get_left(self) -> String { self.0 } }`,
  { says: "or name it `into_title`" },
);

check(
  "a `get_*` that moves a field out is spared on a builder and among consuming methods",
  `#[must_use] pub struct MailBuilder(String, u8);
  impl MailBuilder { pub fn code(&self) -> u8 { self.1 } pub fn get_text(self) -> String { self.0 } }
  pub struct Reply(String, u8);
  impl Reply {
      pub fn code(&self) -> u8 { self.1 }
      pub fn bytes(self) -> Vec<u8> { self.0.into_bytes() }
      pub fn get_text(self) -> String { self.0 }
  }`,
);
