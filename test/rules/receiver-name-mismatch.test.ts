import { ruleTester } from "../support/rust.js";

const check = ruleTester("receiver-name-mismatch");

check(
  "reports each broken convention, and leaves a needless self to consuming-receiver",
  `pub struct Tale(String);
  impl Tale {
      pub fn into_size(&mut self) -> usize { self.0.clear(); 0 } //~ note
      pub fn from_tale(self) -> String { self.0 } //~ note
      pub fn to_text(self) -> String { self.0 } //~ note
      pub fn is_blank(self) -> bool { self.0.is_empty() }
      pub fn into_text(self: Box<Self>) -> String { self.0 }
      pub fn as_(self) -> String { self.0 }
      pub fn from_(self) -> String { self.0 }
      pub fn assume(self) -> String { self.0 }
  }
  #[cfg_attr(feature = "cheap", derive(Clone, Copy))] pub struct Beat(u8);
  impl Beat { pub fn to_pair(self) -> (Beat, u8) { (self, 0) } }`,
  { says: "from its name callers expect a constructor" },
);

check(
  "speaks when consuming-receiver is off",
  "pub struct Tale(String);\nimpl Tale { pub fn is_blank(self) -> bool { self.0.is_empty() } } //~ note",
  { config: { rules: { "consuming-receiver": "off" } } },
);
