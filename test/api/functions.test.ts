import { gives } from "./support.js";

const method = (text) => `pub struct Pot { name: String }\nimpl Pot { ${text} }`;

describe("a function breaks callers", () => {
  gives("by its receiver", method("pub fn stir(«&self|&mut self») {}"), "breaking receiver Pot::stir");
  gives("by a further parameter", "pub fn boil(«|_: u8») {}", "breaking parameter-count boil");
  gives("by a parameter's type", "pub fn boil(_: «u8|u16») {}", "breaking parameter-type boil");
  gives(
    "by the length of an array",
    "const N: usize = «2|3»; pub fn boil(_: [u8; N]) {}",
    "breaking parameter-type boil",
  );
  gives("by a pointer that may write", "pub fn boil(_: *«const|mut» u8) {}", "breaking parameter-type boil");
  gives(
    "by `From` for `Into`",
    "pub fn boil<T>(_: T) where «T: Into<String>|String: From<T>» {}",
    "breaking bound boil",
  );
  gives("by its result", "pub fn boil() -> «u8|Option<u8>» { todo!() }", "breaking result-type boil");
  gives("by becoming async", "pub «|async» fn boil() {}", "breaking result-type boil");
  gives("by promising less", "pub fn all() -> impl Iterator<Item = u8> «+ Send|» { 0..1 }", "unchecked all");
  gives(
    "by another item type",
    "pub fn all() -> impl Iterator<Item = «u8|i8»> { 0..1 }",
    "breaking result-type all",
  );
  gives(
    "by hiding its result",
    "pub fn all() -> «String|impl Clone» { String::new() }",
    "breaking result-type all",
  );
  gives("by a second generic", "pub fn boil<T«|, U»>(_: T) {}", "breaking generic-count boil");
  gives("by their order", "pub fn boil<«T, U|U, T»>(_: T, _: U) {}", "breaking generic-order boil");
  gives("by a bound", "pub fn boil(_: impl Clone «|+ Send») {}", "breaking bound boil");
  gives(
    "by a bound on an associated type",
    "pub fn boil<I: Iterator>(_: I) «|where I::Item: Ord» {}",
    "breaking bound boil",
  );
  gives("by asking for a size", "pub fn boil<T«: ?Sized|»>(_: &T) {}", "breaking bound boil");
  gives("by a static bound", "pub fn boil<T«|: 'static»>(_: T) {}", "breaking bound boil");
  gives("but not by one that a static borrow implied", "pub fn boil<T«|: 'static»>(_: &'static [T]) {}");
  gives("by a safe callback", "pub fn boil(_: «unsafe|» fn(u8)) {}", "breaking parameter-type boil");
  gives("by a static borrow", "pub fn boil(_: &«|'static» str) {}", "breaking lifetime boil");
  gives(
    "by lending its result",
    method('pub fn name(&self) -> &«\'static|» str { "" }'),
    "breaking lifetime Pot::name",
  );
  gives(
    "by keeping a borrow",
    "pub struct Pot<'a>(&'a str); impl<'a> Pot<'a> { pub fn set(&mut self, _: &«|'a» str) {} }",
    "breaking lifetime Pot::set",
  );
  gives("by becoming unsafe", "pub «|unsafe» fn boil() {}", "breaking unsafe boil");
  gives("by losing const", "pub «const|» fn boil() {}", "breaking const boil");
  gives("by its ABI", 'pub «extern "C"|» fn boil() {}', "breaking abi boil");
  gives("by its symbol", '«#[no_mangle]|» pub extern "C" fn boil() {}', "breaking symbol boil");
  gives(
    "by a target feature",
    '#[target_feature(enable = "«avx|avx2»")] pub unsafe fn boil() {}',
    "breaking target-feature boil",
  );
  gives(
    "by an alias in another file",
    {
      "src/lib.rs": "mod raw; pub fn id() -> raw::Id { 0 }",
      "src/raw.rs": "pub(crate) type Id = Bits; type Bits = «u8|u16»;",
    },
    "breaking result-type id",
  );
  gives("by an import", "use std::«io|fmt»::Error; pub fn fail(_: Error) {}", "breaking parameter-type fail");
  gives("by a glob", "use std::«io|fmt»::*; pub fn fail(_: Error) {}", "breaking parameter-type fail");
  gives(
    "by a name that a new import hides",
    "«|use std::fmt::Error as String;» pub fn fail(_: String) {}",
    "breaking parameter-type fail",
  );
});

describe("a function that asks less is compatible", () => {
  gives("of its receiver", method("pub fn stir(«&mut self|&self») {}"), "compatible receiver Pot::stir");
  gives("by a coercion", "pub fn boil(_: &«Vec<u8>|[u8]») {}", "compatible parameter-type boil");
  gives(
    "by a pointer that only reads",
    "pub fn boil(_: *«mut|const» u8) {}",
    "compatible parameter-type boil",
  );
  gives("by an unsafe callback", "pub fn boil(_: «|unsafe» fn(u8)) {}", "compatible parameter-type boil");
  gives("without a box", method("pub fn stir(self«: Box<Self>|») {}"), "compatible receiver Pot::stir");
  gives("by a pointer for a borrow", "pub fn boil(_: «&mut|*mut» u8) {}", "compatible parameter-type boil");
  gives(
    "by `Into` for `From`",
    "pub fn boil<T>(_: T) where «String: From<T>|T: Into<String>» {}",
    "compatible looser-bound boil",
  );
  gives(
    "by `TryInto` for `TryFrom`",
    `pub struct Url; pub fn open<T>(_: T)
    where «Url: TryFrom<T>, <Url as TryFrom<T>>::Error|T: TryInto<Url>, <T as TryInto<Url>>::Error»: Into<String> {}`,
    "compatible looser-bound open",
  );
  gives(
    "by a where clause that becomes a trait",
    "pub trait Food {} impl<T> Food for T where String: From<T> {} pub fn boil<T>(_: T) where «String: From<T>|T: Food» {}",
    "compatible looser-bound boil",
  );
  gives("by a conversion", "pub fn boil(_: «String|impl Into<String>») {}", "compatible generic-count boil");
  gives(
    "by a trait object",
    "pub fn boil(_: &«String|dyn std::fmt::Debug») {}",
    "compatible parameter-type boil",
  );
  gives(
    "by any iterable",
    "pub fn boil(_: «Vec<u8>|impl IntoIterator<Item = u8>») {}",
    "compatible generic-count boil",
  );
  gives("by a looser bound", "pub fn boil<T: «Copy|Clone»>(_: T) {}", "compatible looser-bound boil");
  gives(
    "by a looser closure",
    "pub fn boil(_: impl «Fn|FnOnce»(u8) -> bool) {}",
    "compatible looser-bound boil",
  );
  gives(
    "by naming its result",
    "pub fn all() -> «impl Clone|String» { String::new() }",
    "compatible result-type all",
  );
});

describe("no entry is made for", () => {
  gives("a body", "pub fn boil() -> u8 { «1|2» }");
  gives("names", "pub fn boil<«T|Food»: Clone>(«a: T|mut food: Food») {}");
  gives("the place of a bound", "pub fn boil<T«: Clone + Send|»>(_: T) «|where T: Send + Clone» {}");
  gives("elision", method("pub fn name«<'a>|»(&«'a|» self) -> &«'a|» str { &self.name }"));
  gives(
    "a future that is spelled out",
    "pub «async|» fn boil() -> «u8|impl std::future::Future<Output = u8>» { todo!() }",
  );
  gives(
    "what is hidden or private",
    method("#[doc(hidden)] pub fn a(_: «u8|i8») {} pub(crate) fn b(_: «u8|i8») {}"),
  );
  gives(
    "what is unstable",
    '#[cfg(feature = "unstable-x")] pub fn a(_: «u8|i8») {} #[cfg(sample_unstable)] pub fn «b|c»() {}',
  );
});
