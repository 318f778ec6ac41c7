import { ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver");

check(
  "an entry that changes what it stands for is used up, even under strict",
  `pub struct Entry<'a> { rows: &'a mut Vec<u8>, at: usize }
  impl Entry<'_> {
      pub fn pull(self) -> u8 { self.rows.remove(self.at) }
      pub fn put(self, row: u8) { self.rows[self.at] = row; }
  }`,
  { config: { strict: true } },
);

check(
  "so is a ticket that changes shared state, or takes its item out of an argument",
  `use std::{cell::RefCell, rc::Rc};
  pub struct Ticket { desk: Rc<RefCell<Vec<u8>>>, at: usize }
  impl Ticket {
      pub fn number(&self) -> usize { self.at }
      pub fn redeem(self) -> u8 { self.desk.borrow_mut().remove(self.at) }
  }
  pub struct Slot(usize);
  impl Slot {
      pub fn index(&self) -> usize { self.0 }
      pub fn claim(self, rows: &mut Vec<u8>) -> u8 { rows.remove(self.0) }
  }`,
  { config: { strict: true } },
);

check(
  "a shared queue is no token if it can be cloned, or its other methods change it through a borrow",
  `use std::{cell::RefCell, rc::Rc};
  #[derive(Clone)] pub struct Queue(pub Rc<RefCell<Vec<u8>>>);
  impl Queue { pub fn reset(self) { self.0.borrow_mut().clear(); } } //~ warning fix
  pub struct Log(Rc<RefCell<Vec<u8>>>);
  impl Log {
      pub fn add(&self) { self.0.borrow_mut().push(1); }
      pub fn reset(self) { self.0.borrow_mut().clear(); } //~ warning fix
  }`,
);

check(
  "a body that drains a channel or a stream through a borrow uses the value up, even under strict",
  `use std::{fs::File, io::Read, sync::{mpsc::Receiver, Mutex}};
  pub struct Reply { chunks: Receiver<u8>, file: File, rest: Mutex<std::vec::IntoIter<u8>>, sizes: Mutex<Vec<u8>> }
  impl Reply {
      fn chunk(&self) -> Option<u8> { self.chunks.try_recv().ok() }
      pub fn a(self) -> u8 { self.chunks.recv().unwrap() }
      pub fn b(self) -> u8 { self.chunks.iter().sum() }
      pub fn c(self) { for chunk in &self.chunks { println!("{chunk}") } }
      pub fn d(self) -> Option<u8> { self.chunk() }
      pub fn e(self) -> String { let mut text = String::new(); (&self.file).read_to_string(&mut text).unwrap(); text }
      pub fn f(self) -> Option<u8> { self.rest.lock().unwrap().next() }
      pub fn size(self) -> u64 { self.file.metadata().unwrap().len() } //~ warning fix
      pub fn first(self) -> Option<u8> { self.sizes.lock().unwrap().iter().next().copied() } //~ warning fix
  }`,
  { config: { strict: true } },
);
