import { ruleTester } from "../../support/rust.js";

const check = ruleTester("missing-new");

const declaration = (mark) => `struct Timer { left: u8 }
  impl Timer { fn is_done(&self) -> bool { self.left == 0 } } //~ ${mark}`;
const program = (mark) => `${declaration(mark)}\nfn main() { Timer { left: 3 }.is_done(); }`;

check(
  "a first program gets the comment",
  { "src/main.rs": program("warning fix") },
  { says: "`main` spells out" },
);

check("an example gets a note", { "src/lib.rs": "", "examples/timer.rs": program("note fix") });

check("a package of examples gets a note", {
  "Cargo.toml": '[workspace]\nmembers = ["examples"]',
  "examples/Cargo.toml": '[package]\nname = "shows"\nversion = "0.1.0"\nedition = "2021"',
  "examples/src/bin/timer.rs": program("note fix"),
});

check("a struct inside main gets a note", {
  "src/main.rs": `fn main() { ${declaration("note fix")}\nTimer { left: 3 }.is_done(); }`,
});
