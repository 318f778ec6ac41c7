import { ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver");

check(
  "a body that moves a part only to look at it gets a comment where a caller clones for the call",
  `#[derive(Clone)] pub enum Shelf { Top, Low }
  #[derive(Clone)] pub struct Book { title: String, tags: Vec<String>, shelf: Shelf }
  impl Book {
      pub fn title(self) -> String { self.title } //~ warning
      pub fn print_tags(self) { for tag in self.tags { println!("{tag}"); } } //~ warning
      pub fn letters(self) -> usize { self.tags.into_iter().map(|tag| tag.len()).sum() } //~ warning
      pub fn row(self) -> u8 { self.shelf as u8 } //~ warning
      pub fn kind(self) -> &'static str { "book" } //~ warning
  }
  pub fn show(book: &Book) {
      book.clone().title(); book.clone().print_tags(); book.clone().letters(); book.clone().row(); book.clone().kind();
  }`,
  { says: "take `&self` and return a reference, or name it `into_title`" },
);

check(
  "and none where nobody pays, or the elements are handed on",
  `#[derive(Clone)] pub struct Book { title: String, tags: Vec<String> }
  impl Book {
      pub fn title(self) -> String { self.title }
      pub fn print_tags(self) { for tag in self.tags { println!("{tag}"); } }
      pub fn kind(self) -> &'static str { "book" }
      pub fn file(self, index: &mut Vec<String>) { for tag in self.tags { index.push(tag); } }
      pub fn shred(self) { self.tags.into_iter().for_each(drop) }
  }
  pub fn keep(book: &Book) { book.clone().file(&mut Vec::new()); book.clone().shred(); }`,
  { config: { strict: true } },
);

check(
  "two getters that each move a field out cannot both be called, unless they end a builder",
  `pub struct Book { title: String, author: String }
  impl Book {
      pub fn title(self) -> String { self.title } //~ warning
      pub fn get_author(self) -> String { self.author } //~ warning
  }
  pub struct Draft { title: String, author: String }
  impl Draft {
      pub fn with_title(mut self, title: String) -> Self { self.title = title; self }
      pub fn title(self) -> String { self.title }
      pub fn author(self) -> String { self.author }
  }`,
);

check(
  "more slips do not make a family that excuses another",
  `pub struct Book { title: String, tags: Vec<String>, pages: u32 }
  impl Book {
      pub fn title(self) -> String { self.title }
      pub fn print_tags(self) { for tag in self.tags { println!("{tag}"); } }
      pub fn print_pages(self) { println!("{}", self.pages) } //~ warning fix
  }`,
);
