import { manifest, ruleTester } from "../support/rust.js";

const check = ruleTester("missing-new");

const declaration = (mark) => `struct Timer { left: u8 }
  impl Timer { fn is_done(&self) -> bool { self.left == 0 } } //~ ${mark}`;
const program = (mark) => `${declaration(mark)}\nfn main() { Timer { left: 3 }.is_done(); }`;

check(
  "a first program gets the comment",
  { "src/main.rs": program("warning fix") },
  { says: "`main` spells out" },
);

describe.each(["examples/timer.rs", "build.rs"])("in %s", (path) => {
  check("it is a note", { "src/lib.rs": "", [path]: program("note fix") });
});

check("a package of examples gets a note", {
  "Cargo.toml": '[workspace]\nmembers = ["examples"]',
  "examples/Cargo.toml": '[package]\nname = "shows"\nversion = "0.1.0"\nedition = "2021"',
  "examples/src/bin/timer.rs": program("note fix"),
});

check("a struct inside main gets a note", {
  "src/main.rs": `fn main() { ${declaration("note fix")}\nTimer { left: 3 }.is_done(); }`,
});

for (const [title, field, rest] of [
  ["holds a dependency's type", "Option<web::Pool>", ""],
  ["implements a dependency's trait", "Option<u8>", "impl web::Handler for App { fn handle(&self) {} }"],
]) {
  check(
    `a struct that main builds is a note if it ${title}`,
    {
      "Cargo.toml": manifest("sample", '[dependencies]\nweb = "1"\n'),
      "src/main.rs": `struct App { pool: ${field} }
      impl App { fn run(&self) {} } //~ note fix
      ${rest}
      fn main() { App { pool: None }.run(); }`,
    },
    { says: "`main` puts the application together", compiles: "unknown" },
  );
}
