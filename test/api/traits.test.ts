import { reviewCrate } from "../support/rust.js";
import { gives } from "./support.js";

const sealed = (members) => `mod seal { pub trait Seal {} } pub trait Cook: seal::Seal { ${members} }`;

describe("a trait that others implement", () => {
  gives("gains a required method", "pub trait Cook { «|fn a();» }", "breaking required-member Cook::a");
  gives("gains a provided one", "pub trait Cook { «|fn a(&self) {}» }", "compatible added Cook::a");
  gives("loses a default", "pub trait Cook { fn a()« {}|;» }", "breaking default-removed Cook::a");
  gives("loses a constant", "pub trait Cook { «const N: u8;|» }", "breaking removed Cook::N");
  gives(
    "asks less of callers",
    "pub trait Cook { fn a(&self, _: &«String|str»); }",
    "breaking parameter-type Cook::a",
  );
  gives("loosens a bound", "pub trait Cook { fn a<T«: Clone|»>(_: T); }", "breaking looser-bound Cook::a");
  gives(
    "asks for a future that is `Send`",
    "pub trait Cook { fn a() -> impl std::future::Future<Output = ()> «|+ Send»; }",
    "breaking result-type Cook::a",
  );
  gives("becomes unsafe", "pub «|unsafe» trait Cook {}", "breaking unsafe Cook");
  gives(
    "becomes sealed",
    "mod seal { pub trait Seal {} } pub trait Cook«|: seal::Seal» {}",
    "breaking sealed Cook",
  );
  gives("gains a supertrait", "pub trait Cook«|: Send» {}", "breaking supertrait-added Cook");
  gives("names a supertrait that it had", "pub trait Cook: Copy «|+ Clone» {}");
  gives("loses a supertrait", "pub trait Cook«: std::fmt::Debug|» {}", "breaking supertrait-removed Cook");
  gives(
    "bounds an associated type",
    "pub trait Cook { type Dish«|: Clone»; }",
    "breaking associated-type Cook::Dish",
  );
  gives(
    "can no longer be an object",
    "pub trait Cook { «|fn a<T>(&self) {}» }",
    "breaking dyn-compatibility Cook",
    "compatible added Cook::a",
  );
  gives(
    "stays an object",
    "pub trait Cook { «|fn a<T>(&self) where Self: Sized {}» }",
    "compatible added Cook::a",
  );
  gives(
    "takes a method from objects",
    "pub trait Cook { fn a(&self) «|where Self: Sized»; }",
    "breaking bound Cook::a",
  );
  gives(
    "is respelled",
    "pub trait Cook<«T|U»> { type Dish; fn a(&self, _: «T|U») -> «Self|<Self as Cook<U>>»::Dish; }",
  );
});

describe("a sealed trait", () => {
  gives("gains a required method", sealed("«|fn a(&self);»"), "compatible added Cook::a");
  gives("asks less of callers", sealed("fn a(«&mut self|&self»);"), "compatible receiver Cook::a");
  gives("asks more of callers", sealed("fn a(&self, _: «u8|i8»);"), "breaking parameter-type Cook::a");
  gives(
    "is sealed by an argument",
    "mod m { pub struct Key; } pub trait Cook { fn a(_: m::Key); «|fn b();» }",
    "compatible added Cook::b",
  );
  gives(
    "is opened by a blanket impl",
    `${sealed("«|fn a(&self);»")} impl<T> seal::Seal for T {}`,
    "breaking required-member Cook::a",
  );
});

it("names the constraint where that is all that a bound gains", async () => {
  const source = (bound) =>
    `pub struct Pot<T>(T);\nimpl<T: ${bound}> Clone for Pot<T> { fn clone(&self) -> Self { loop {} } }`;
  const { api } = await reviewCrate(source("Iterator<Item = T>"), { base: source("Iterator") });
  expect(api).toMatchObject([{ message: expect.stringContaining("now requires `T: Iterator<Item = T>`") }]);
});

gives(
  "an associated type that changes in one of its builds",
  `pub struct Stamp; impl std::ops::Deref for Stamp {
     #[cfg(unix)] type Target = u8; #[cfg(not(unix))] type Target = «u16|u8»;
     fn deref(&self) -> &Self::Target { todo!() } }`,
  "breaking associated-type Stamp",
);

describe("an extension trait gains a method without a default", () => {
  const extension = (supertrait, bounds) =>
    `pub trait Sum: ${supertrait} { «|fn sum_up(self);» } impl<I: ${bounds}> Sum for I { «|fn sum_up(self) {}» }`;
  gives(
    "and its impl covers all who could write one",
    extension("Iterator + Sized", "Iterator"),
    "compatible added Sum::sum_up",
  );
  gives(
    "and its impl leaves some out",
    extension("Iterator + Sized", "Iterator + Clone"),
    "breaking required-member Sum::sum_up",
  );
  gives(
    "and its impl is for one item type",
    extension("Iterator + Sized", "Iterator<Item = u8>"),
    "breaking required-member Sum::sum_up",
  );
});
