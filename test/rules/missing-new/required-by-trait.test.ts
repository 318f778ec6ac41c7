import { ruleTester } from "../../support/rust.js";

const check = ruleTester("missing-new");

const quote = (rest, mark = "") => `pub struct Quote(u32);
  impl Quote { ${mark}
      pub(crate) fn new(cents: u32) -> Self { Self(cents) }
      pub fn cents(&self) -> u32 { self.0 }
  }
  ${rest}`;
const BROKER = "pub trait Broker { fn quote(&self) -> Result<Quote, ()>; }";
const OWN_IMPL =
  "struct Own; impl Broker for Own { fn quote(&self) -> Result<Quote, ()> { Ok(Quote::new(1)) } }";

describe.each([
  ["directly", BROKER],
  ["although a private type does", BROKER + OWN_IMPL],
  ["although one can be made from another", `${BROKER} pub fn halve(q: &Quote) -> Quote { Quote(q.0 / 2) }`],
  ["in a future", "pub trait Broker { fn quote(&self) -> Box<dyn std::future::Future<Output = Quote>>; }"],
  [
    "in a record with a getter",
    `pub struct Offer { pub best: Quote }
    impl Offer { pub fn new(best: Quote) -> Self { Self { best } } pub fn best(&self) -> &Quote { &self.best } }
    pub trait Broker { fn offer(&self) -> Offer; }`,
  ],
])("a struct that implementors must return %s", (_, rest) => {
  check("needs a public constructor", quote(rest, "//~ warning"), { says: "give it a `pub` constructor" });
});

describe.each([
  ["a public function returns one", `${BROKER} pub fn free() -> Quote { Quote(0) }`],
  ["a conversion makes one", `${BROKER} impl From<u32> for Quote { fn from(n: u32) -> Self { Self(n) } }`],
  ["a public type implements the trait", `${BROKER} pub ${OWN_IMPL}`],
  [
    "users get the crate's own impl",
    `${BROKER} ${OWN_IMPL} pub fn own() -> Box<dyn Broker> { Box::new(Own) }`,
  ],
  ["users are lent that impl", `${BROKER} ${OWN_IMPL} pub trait Buyer { fn buy(&self, from: impl Broker); }`],
  [
    "users are lent it by a bound",
    `${BROKER} ${OWN_IMPL} pub trait Buyer { fn buy<B: Broker>(&self, from: B); }`,
  ],
  ["the function is given one", "pub trait Broker { fn adjust(&self, quote: Quote) -> Quote; }"],
  [
    "the trait is sealed",
    "mod seal { pub trait Seal {} } pub trait Broker: seal::Seal { fn quote(&self) -> Quote; }",
  ],

  ["only tests have the trait", `#[cfg(test)] ${BROKER}`],
  ["the function is provided", "pub trait Broker { fn quote(&self) -> Quote { Quote(0) } }"],
  [
    "an impl for a standard type returns one",
    `${BROKER} impl Broker for u8 { fn quote(&self) -> Result<Quote, ()> { Ok(Quote(0)) } }`,
  ],
  ["the trait is private", "trait Broker { fn quote(&self) -> Quote; }"],
])("where %s", (_, rest) => {
  check("nothing is missing", quote(rest));
});

check(
  "offers new where there is no constructor at all, and names the function",
  `pub struct Seat(u8);
  impl Seat { pub fn row(&self) -> u8 { self.0 } } //~ warning fix
  pub trait Usher { fn seat(&self) -> Seat; }`,
  { says: "implementors of `Usher::seat` must return `Seat`" },
);

check(
  "spares an extension trait for a type that we cannot find",
  quote(
    `use crate::device::Port; ${BROKER} impl Broker for Port { fn quote(&self) -> Result<Quote, ()> { Err(()) } }`,
  ),
  { compiles: "unknown" },
);

check(
  "a struct that implementors must return needs no methods to be reported",
  `pub struct Ticket(u32); //~ warning fix
  pub struct Stub(u32);
  pub trait Dispenser { fn draw(&self) -> Ticket; }`,
);
