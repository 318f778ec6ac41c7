import { gives, withManifest } from "./support.js";

describe("a type", () => {
  gives("changes its kind", "pub «struct|enum» Pot {}", "breaking item-kind Pot");
  gives("gains a lifetime", "pub struct Pot«|<'a>»(&«'static|'a» str);", "breaking lifetime-count Pot");
  gives(
    "gains a parameter, which is all that is listed",
    "pub struct Pot«|<T>»(«u8|T»); impl«|<T>» Pot«|<T>» { pub fn new() -> Self { todo!() } }",
    "breaking generic-count Pot",
  );
  gives(
    "gains a parameter with a default",
    "pub struct Pot«|<T = u8>»(pub «u8|T»); impl Pot { pub fn new() -> Self { todo!() } }",
    "compatible generic-count Pot",
  );
  gives("reorders its parameters", "pub struct Pot<«A, B|B, A»>(A, B);", "breaking generic-order Pot");
  gives("renames its parameters", "pub struct Pot<«A, B|B, A»>(pub «A|B», pub «B|A»);");
  gives("changes a default", "pub struct Pot<T = «u8|u16»>(T);", "breaking generic-default Pot");
  gives("gains a bound", "pub struct Pot<T>(T) «|where T: Clone»;", "breaking bound Pot");
  gives(
    "is renamed, and leaves an alias and a constant",
    "pub struct «Pot|Pan»; «|pub type Pot = Pan; pub const Pot: Pan = Pan;»",
    "compatible added Pan",
    "compatible added Pot",
    "unchecked Pot",
  );
  gives("loses its repr", "«#[repr(C)]|» pub struct Pot(pub u8);", "breaking repr Pot");
  gives("changes its form", "pub struct Pot«();| {}»", "breaking shape Pot");
  gives("becomes open", "«|#[non_exhaustive]» pub struct Pot { pub a: u8 }", "breaking non-exhaustive Pot");
  gives("gains a field", "pub struct Pot { pub a: u8, «|pub b: u8» }", "breaking field-added Pot::b");
  gives("gains a private field", "pub struct Pot { pub a: u8, «|b: u8» }", "breaking private-field Pot");
  gives(
    "gains a field beside a private one",
    "pub struct Pot { a: u8, «|pub b: u8» }",
    "compatible added Pot::b",
  );
  gives("changes a field", "pub struct Pot { pub a: «u8|i8», b: «u8|i8» }", "breaking field-type Pot::a");
  gives(
    "changes a field by an alias",
    "type Id = «u8|i8»; pub struct Pot { pub a: Id, pub b: u8 }",
    "breaking field-type Pot::a",
  );
  const withLid = (pot) =>
    `pub struct Lid { pub a: u8 } pub struct Pot { ${pot} } impl std::ops::Deref for Pot { type Target = Lid; }`;
  gives("leaves a field to its `Deref` target", withLid("lid: Lid, «pub a: u8|»"), "unchecked Pot::a");
  gives("does so, and had literals", withLid("pub lid: Lid, «pub a: u8|»"), "breaking removed Pot::a");
  gives("hides a field", "pub struct Pot { «|#[doc(hidden)]» pub a: u8 }", "breaking hidden Pot::a");
  gives(
    "changes a constant",
    "pub struct Pot; impl Pot { pub const N: «u8|i8» = 1; }",
    "breaking constant-type Pot::N",
  );
  gives(
    "has a method for other arguments",
    "pub struct Pot<T>(T); impl Pot<«u8|i8»> { pub fn a() {} }",
    "breaking removed Pot::a",
  );
  gives(
    "is reached only through a result",
    "mod m { pub struct Lid { pub «a|b»: u8, c: u8 } } pub fn lid() -> m::Lid { todo!() }",
    "breaking removed Lid::a",
    "compatible added Lid::b",
  );
  gives("is not reached at all", "mod m { pub struct Lid { pub «a|b»: u8 } impl Lid { pub fn «c|d»() {} } }");
});

describe("an enum", () => {
  gives("gains a variant", "pub enum Heat { Low, «|High» }", "breaking variant-added Heat::High");
  gives(
    "that is open gains one",
    "#[non_exhaustive] pub enum Heat { Low, «|High» }",
    "compatible added Heat::High",
  );
  gives("loses one, which is one entry", "pub enum Heat { «Low,|» High }", "breaking removed Heat::Low");
  gives("becomes open", "«|#[non_exhaustive]» pub enum Heat { Low }", "breaking non-exhaustive Heat");
  gives(
    "was open by a hidden variant",
    "«|#[non_exhaustive]» pub enum Heat { Low, «#[doc(hidden)] __More|» }",
  );
  gives(
    "keeps the old name of a variant as a constant",
    "#[derive(PartialEq)] pub enum Heat { «Low|Mild» } «|impl Heat { pub const Low: Heat = Heat::Mild; }»",
    "compatible added Heat::Low",
    "unchecked Heat::Low",
    "unchecked Heat::Mild",
  );
  gives("renumbers", "pub enum Heat { Low = «1|2», High }", "breaking discriminant Heat");
  gives(
    "can no longer be cast",
    "#[non_exhaustive] #[repr(u8)] pub enum Heat { Low, «|Exact(u8)» }",
    "breaking cast Heat",
    "compatible added Heat::Exact",
  );
  gives("changes a payload", "pub enum Heat { Exact(«u8|f32») }", "breaking field-type Heat::Exact");
  gives(
    "gains a variant with a new feature",
    withManifest("[features]\n«|grill = []»", 'pub enum Heat { Low, «|#[cfg(feature = "grill")] Grill» }'),
    "compatible added grill",
    "compatible added Heat::Grill",
  );
});

describe("an impl", () => {
  const pot = (rest) => `pub struct Pot<T = u8>(T); ${rest}`;
  gives(
    "goes",
    pot("«impl AsRef<str> for Pot {}|» impl AsRef<[u8]> for Pot {}"),
    "breaking impl-removed Pot",
  );
  gives(
    "for another crate's type goes",
    pot("«impl From<Pot> for String {}|»"),
    "breaking impl-removed From",
  );
  gives("comes by a derive", "«|#[derive(Debug)]» pub struct Pot;", "compatible impl-added Pot");
  gives("gains a bound", pot("impl<T«|: Copy»> Default for Pot<T> {}"), "breaking impl-bound Pot");
  gives(
    "asks for a size",
    "pub trait Cook {} impl<T: Cook «+ ?Sized|»> Cook for &T {}",
    "breaking impl-bound Cook",
  );
  gives("asks for `'static`", pot("impl<T«|: 'static»> Default for Pot<T> {}"), "breaking impl-bound Pot");
  gives(
    "gains the bounds of a derive",
    "«|#[derive(Default)]» pub struct Pot<T>(Vec<T>); «impl<T> Default for Pot<T> {}|»",
    "breaking impl-bound Pot",
  );
  gives(
    "becomes an enum's derived `Default`, which has no bounds",
    "«|#[derive(Default)]» pub enum Pot<T> { «|#[default]» Empty, Full(T) } «impl<T> Default for Pot<T> {}|»",
  );
  gives(
    "spells out what a derive asked of an associated type",
    "«#[derive(Clone)]|» pub struct Pot<T: Iterator>(T::Item); «|impl<T: Iterator + Clone> Clone for Pot<T> where T::Item: Clone {}»",
  );
  gives(
    "becomes a derive of serde with bounds of its own",
    withManifest(
      '[dependencies]\nserde = "1"',
      `«|#[derive(serde::Serialize)] #[serde(bound = "")]» pub struct Pot<T>(Vec<T>); «impl<T> serde::Serialize for Pot<T> {}|»`,
    ),
    "unchecked Pot",
  );
  gives(
    "goes beside such a derive",
    withManifest(
      '[dependencies]\nserde = "1"',
      `#[derive(serde::Serialize«, Clone|»)] #[serde(bound = "")] pub struct Pot<T>(Vec<T>);`,
    ),
    "breaking impl-removed Pot",
  );
  gives(
    "sets another type",
    pot("impl Iterator for Pot { type Item = «u8|i8»; }"),
    "breaking associated-type Pot",
  );
  gives(
    "is covered by a blanket one",
    pot("pub trait Cook {} «impl Cook for Pot {}|impl<T> Cook for T {}»"),
    "compatible impl-added Cook",
  );
  gives(
    "stays beside a blanket one",
    "pub trait Cook {} impl<T: Cook> Cook for &T {} impl«|<>» Cook for &[u8] {}",
  );
  gives("of a private trait goes", pot("trait Cook {} «impl Cook for Pot {}|»"));
  gives("of `Drop` goes", pot("«impl<T> Drop for Pot<T> {}|»"));
  gives(
    "may come from an unknown derive",
    "«|#[derive(Show)]» pub struct Pot; «impl std::fmt::Display for Pot {}|»",
    "unchecked Pot",
  );
  gives(
    "may come from an unknown macro",
    "pub struct Pot; «impl Default for Pot {}|far::defaults!(Pot);»",
    "unchecked Pot",
  );
});

describe("`Send` and `Sync`", () => {
  gives(
    "are lost by way of private types",
    {
      "src/lib.rs": "mod a; pub struct Pot(Vec<a::Lid>);",
      "src/a.rs": "pub(crate) struct Lid(Option<Box<Lid>>, Knob); struct Knob(«u8|*const u8»);",
    },
    "breaking auto-trait Pot",
  );
  gives(
    "are lost with a trait object",
    "pub struct Pot(Box<dyn Fn() «+ Send|»>);",
    "breaking auto-trait Pot",
  );
  gives("ask more of an argument", "pub struct Pot<T>(«Box|std::sync::Arc»<T>);", "breaking auto-trait Pot");
  gives(
    "are lost with an impl",
    "pub struct Pot(*mut u8); «unsafe impl Send for Pot {}|»",
    "breaking auto-trait Pot",
  );
  gives(
    "ask something of an argument",
    "pub struct Pot<T>(*mut T); unsafe impl<T«|: Send»> Send for Pot<T> {}",
    "breaking auto-trait Pot",
  );
  gives(
    "ask the other of an argument",
    "pub struct Pot<T>(std::sync::«Mutex|RwLock»<T>);",
    "breaking auto-trait Pot",
  );
  gives("are kept for all usual arguments", "pub struct Pot<T: 'static>(«&'static|» T);");
  gives("are kept by arrays and tuples", "pub struct Pot(«u8|[(u8, String); 4]»);");
  gives("were never there", "use std::rc::Rc; pub struct Pot(Rc<u8>, «u8|Rc<u8>»);");
  gives("are kept by a lock", "pub struct Pot(«u8|std::sync::Mutex<std::cell::Cell<u8>>»);");
  gives("do not go by a field for tests", "pub struct Pot { a: u8, «|#[cfg(test)] b: *mut u8» }");
  gives("were not certain", "pub struct Pot(far::Lid, «u8|*mut u8»);");
});

gives(
  "an associated type of another type may be the same",
  `pub struct A; pub struct B; pub fn f() -> <«A|B» as sinks::Sink>::Error { todo!() }`,
  "unchecked f",
);
