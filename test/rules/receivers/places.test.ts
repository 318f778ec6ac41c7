import { ruleTester } from "../../support/rust.js";

const byValue = ruleTester("consuming-receiver", { config: { strict: true } });
const byMut = ruleTester("needless-mut-receiver");

const ROW = `pub struct Cell { pub id: u8, pub text: String }
  macro_rules! named { ($name:ident) => { Some($name) }; }
  pub struct Row { cell: Cell, triple: (u8, u8, String), done: Result<u8, String>, failed: Result<String, u8>, note: Option<String>, pair: [String; 2] }`;

byValue(
  "a pattern moves the part that it binds by value, wherever that stands",
  `${ROW}
  impl Row {
      pub fn a(self) -> usize { let Cell { text, .. } = self.cell; text.len() }
      pub fn b(self) -> usize { let Cell { text: id, .. } = self.cell; id.len() }
      pub fn c(self) -> usize { let Cell { mut text, .. } = self.cell; text.clear(); 0 }
      pub fn d(self) -> usize { let (.., text) = self.triple; text.len() }
      pub fn e(self) -> usize { let (_, .., text) = self.triple; text.len() }
      pub fn f(self) -> usize { let (_, _, mut text) = self.triple; text.clear(); 0 }
      pub fn g(self) -> usize { if let Err(text) = self.done { text.len() } else { 0 } }
      pub fn h(self) -> usize { if let Ok(text) = self.failed { text.len() } else { 0 } }
      pub fn i(self) -> usize { if let named!(text) = self.note { text.len() } else { 0 } }
      pub fn j(self) -> usize { #[allow(unused_parens)] let (all) = self.triple; all.2.len() }
      pub fn k(self) -> usize { let [.., text] = self.pair; text.len() }
  }`,
);

byValue(
  "a pattern only reads what it copies or binds by reference",
  `${ROW}
  impl Row {
      pub fn a(self) -> u8 { let Cell { id, .. } = self.cell; id } //~ warning fix
      pub fn b(self) -> u8 { let Cell { id: text, .. } = self.cell; text } //~ warning fix
      pub fn c(self) -> usize { let Cell { ref text, .. } = self.cell; text.len() } //~ warning fix
      pub fn d(self) -> u8 { let (.., n, _) = self.triple; n } //~ warning fix
      pub fn e(self) -> u8 { if let Ok(n) = self.done { n } else { 0 } } //~ warning fix
      pub fn f(self) -> u8 { if let Err(n) = self.failed { n } else { 0 } } //~ warning fix
  }`,
);

byMut(
  "a pattern writes what it binds by `ref mut`, or through a held `&mut`",
  `pub struct Cell { pub id: u8 }
  pub struct Row<'a> { cell: Cell, held: &'a mut Cell, slot: &'a mut Option<u8>, pair: (u8, &'a mut Cell) }
  impl Row<'_> {
      pub fn a(&mut self) { let Cell { ref mut id } = self.cell; *id = 1 }
      pub fn b(&mut self) { let Cell { id: ref mut n } = self.cell; *n = 1 }
      pub fn c(&mut self) { let Cell { id } = self.held; *id = 1 }
      pub fn d(&mut self) { if let &mut Some(ref mut n) = self.slot { *n = 1 } }
      pub fn e(&mut self) { let (_, Cell { id }) = self.pair; *id = 1 }
  }`,
);

byMut(
  "an element is changed by its own methods, not by those of its key or its container",
  `use std::{collections::HashMap, ops::{Index, IndexMut}};
  pub struct Tally(u8);
  impl Tally { pub fn len(&mut self) -> usize { self.0 += 1; 0 } }
  pub struct Grid(Tally);
  impl Index<u8> for Grid { type Output = Tally; fn index(&self, _: u8) -> &Tally { &self.0 } }
  impl IndexMut<u8> for Grid { fn index_mut(&mut self, _: u8) -> &mut Tally { &mut self.0 } }
  pub struct Board { list: Vec<Tally>, grid: Grid, map: HashMap<u8, Vec<Tally>> }
  impl Board {
      pub fn a(&mut self) -> usize { self.list[0].len() }
      pub fn b(&mut self) -> usize { self.grid[0].len() }
      pub fn c(&mut self) -> usize { self.list[1..].len() } //~ note fix
      pub fn d(&mut self) -> usize { self.map[&0].len() } //~ note fix
  }`,
);

byValue(
  "types that dereference to each other end the search for a method",
  `use std::ops::Deref;
  pub struct Ping(Box<Pong>);
  pub struct Pong(Box<Ping>);
  impl Deref for Ping { type Target = Pong; fn deref(&self) -> &Pong { &self.0 } }
  impl Deref for Pong { type Target = Ping; fn deref(&self) -> &Ping { &self.0 } }
  pub struct Table(Ping);
  impl Table { pub fn score(self) -> u8 { self.0.missing() } }`,
  { compiles: false },
);
