import { ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver");

check(
  "writes are lost only if nothing sees them",
  `pub struct Log<W> { lines: Vec<String>, level: u8, out: W }
  impl<W: std::io::Write> Log<W> {
      pub fn add(mut self, line: String) { self.lines.push(line); self.level = self.level + 1; } //~ warning
      pub fn bump(mut self) { self.raise(); } //~ warning
      fn raise(&mut self) { self.level += 1; }
      pub fn show(mut self) { self.lines.sort(); println!("{:?}", self.lines); } //~ note
      pub fn count_down(mut self) { while self.level > 0 { println!("tick"); self.level -= 1; } } //~ note
      pub fn flush(mut self) { self.out.flush().unwrap(); } //~ note
      pub fn hand(mut self, to: &mut Vec<String>) { to.append(&mut self.lines); } //~ note
  }`,
  { says: "the change is lost" },
);

check(
  "a write that `Drop` reads is not lost",
  `pub struct Alarm { armed: bool }
  impl Drop for Alarm { fn drop(&mut self) { assert!(!self.armed); } }
  impl Alarm { pub fn defuse(mut self) { self.armed = false; } } //~ note`,
);

check(
  "writes are not lost if other code, a result or a later read can see them",
  `pub struct Sender(u8);
  impl Sender { pub fn flush(&mut self) { println!("{}", self.0) } }
  pub struct Pad { count: u8, sender: Sender }
  impl Pad {
      fn report(&mut self) { self.count += 1; println!("{}", self.count) }
      fn again(&mut self) { self.count += 1; self.again() }
      pub fn a(mut self) { self.sender.flush(); } //~ note
      pub fn b(mut self) { self.report(); } //~ note
      pub fn c(mut self) { self.again(); } //~ note
      pub fn d(mut self) { self.count += 1; println!("{}", self.count); self.count = 0; } //~ note
      pub fn e(mut self) { for _ in 0..2 { println!("{}", self.count); self.count += 1; } } //~ note
  }`,
);

check(
  "a write is not lost if the next turn of a loop looks at it, also in a callee",
  `pub struct Countdown { title: String, left: u32 }
  fn announce(left: u32) -> u32 { println!("{left}"); left - 1 }
  impl Countdown {
      fn tick(&mut self) { println!("{} in {}", self.title, self.left); self.left -= 1; }
      fn skip(&mut self) { self.left = self.left.saturating_sub(1); }
      pub fn a(mut self) { for _ in 0..3 { self.tick(); } } //~ note
      pub fn b(mut self) { self.tick(); self.tick(); } //~ note
      pub fn c(mut self) { (0..3).for_each(|_| { self.tick(); }); } //~ note
      pub fn d(mut self) { for _ in 0..3 { self.left = announce(self.left); } } //~ note
      pub fn e(mut self) { for _ in 0..3 { self.skip(); } } //~ warning
      pub fn f(mut self) { self.tick(); } //~ warning
  }`,
);
