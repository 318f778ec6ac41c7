import { ruleTester } from "../../support/rust.js";

const check = ruleTester("missing-new");

const coin = (rest, mark = "") => `struct Coin { cents: u8 }
  impl Coin { fn cents(&self) -> u8 { self.cents } } ${mark}
  ${rest}`;

describe.each([
  [
    "a constant in a nested block",
    "pub fn run(a: bool) { if a { const C: Coin = Coin { cents: 1 }; C.cents(); } }",
  ],
  ["an alias", "type Cash = Coin; pub fn run() -> u8 { Cash { cents: 1 }.cents() }"],
  ["a closure", "pub fn run() -> u8 { (|cents| Coin { cents })(1).cents() }"],
  ["its own associated function", "impl Coin { fn toss() -> u8 { Self { cents: 1 }.cents() } }"],
])("a literal in %s", (_, rest) => {
  check("builds it", coin(rest, "//~ note fix"), { says: "one place spells out its fields" });
});

describe.each([
  ["unsafe code", "pub fn run() -> u8 { let coin: Coin = unsafe { std::mem::zeroed() }; coin.cents() }"],
  [
    "a zeroed holder",
    "struct Roll([Coin; 4]); impl Roll { fn new() -> Self { unsafe { std::mem::zeroed() } } }",
  ],
  ["foreign code", 'extern "C" { fn mint(out: *mut Coin); }'],
  ["another type's constant", "struct Jar(Coin); impl Jar { const ONE: Jar = Jar(Coin { cents: 1 }); }"],
])("where %s may build it", (_, rest) => {
  check("there is no finding", coin(rest));
});

describe.each([
  "struct Jar(&'static [Coin]); static JAR: Jar = mint::jar!();",
  "pub fn run() -> u8 { let coin: Coin = mint::coin!(); coin.cents() }",
])("in %s", (rest) => {
  check("another crate's macro may build it", coin(rest), { compiles: "unknown" });
});

check(
  "a variant of the same name is no literal",
  coin("enum Money { Coin(u8) } pub fn run() { let _ = Money::Coin(1); }", "//~ warning fix"),
  { says: "nothing builds it" },
);

check("tests alone do not make it usable", coin("#[test] fn t() { Coin { cents: 1 }; }", "//~ warning fix"), {
  says: "only tests build it",
});

check("a file that a program mounts as well may be built there", {
  "src/lib.rs": "mod coin;",
  "src/main.rs": "mod coin; fn run() { coin::Coin { cents: 1 }.cents(); } fn main() { run() }",
  "src/coin.rs":
    "pub struct Coin { pub(crate) cents: u8 }\nimpl Coin { pub fn cents(&self) -> u8 { self.cents } }",
});

check(
  "a struct of the tests may be built in a macro call of theirs",
  `#[cfg(test)] mod tests { ${coin("cases::table! { one => Coin { cents: 1 } }")} }`,
  { compiles: "unknown" },
);

check(
  "one literal that hands it out as a trait object spares it, whatever the others do",
  coin(`pub fn boxed() -> Box<dyn Send> { Box::new(Coin { cents: 1 }) }
  pub fn run() -> u8 { Coin { cents: 2 }.cents() }`),
);

describe.each([
  [
    "another function builds it too",
    "fn spare() -> u8 { Coin { cents: 2 }.cents() }\nfn main() { Coin { cents: 1 }.cents(); }",
  ],
  [
    "that `main` is in a module",
    "mod task { pub fn main() { crate::Coin { cents: 1 }.cents(); } }\nfn main() {}",
  ],
  ["another function builds it", "fn run() { Coin { cents: 1 }.cents(); }\nfn main() { run() }"],
])("in a program, where %s", (_, rest) => {
  check("it is a note", { "src/main.rs": coin(rest, "//~ note fix") });
});
