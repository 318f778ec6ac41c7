import { ruleTester } from "../support/rust.js";

const check = ruleTester("missing-new");

check(
  "adds a constructor to a struct that nothing builds",
  `pub struct Dock {
    berths: u8,
}

impl Dock { //~ warning fix
    pub fn berths(&self) -> u8 {
        self.berths
    }
}`,
  {
    says: "nothing builds it",
    fixed: "    pub fn new(berths: u8) -> Self {\n        Self { berths }\n    }\n\n    pub fn berths",
  },
);

check(
  "writes a block of its own when the impl's generics differ",
  `use std::marker;
pub(crate) struct Grid<'a, T: Clone, const N: usize, U = ()>([T; N], &'a str, marker::PhantomData<U>)
where
    U: Send, T: Into<(u8, u8)>;

/// Docs stay with their impl.
impl<'b, X: Copy + Into<(u8, u8)>, const N: usize> Grid<'b, X, N> { //~ warning fix
    fn first(&self) -> X { self.0[0] }
}`,
  { fixed: "Self(value0, value1, marker::PhantomData)\n    }\n}\n\n/// Docs stay" },
);

check("puts the constructor beside the struct when the impl is elsewhere", {
  "src/lib.rs": "pub mod a; mod b;",
  "src/a.rs": "use std::path::PathBuf as Place;\npub struct Site { pub(crate) size: u8, at: Place }",
  "src/b.rs": "impl crate::a::Site { pub fn size(&self) -> u8 { self.size } } //~ warning fix",
});

check(
  "gives no fix that might not compile",
  `#![deny(dead_code)]
  pub struct Gated { #[cfg(unix)] fd: i32, id: u8 }
  impl Gated { pub fn id(&self) -> u8 { #[cfg(unix)] let _ = self.fd; self.id } } //~ warning
  pub struct Tail<T: ?Sized> { rest: T }
  impl<T: ?Sized> Tail<T> { pub fn rest(&self) -> &T { &self.rest } } //~ warning`,
);

check(
  "counts literals in macros and as functions, but not patterns or the type's own methods",
  `struct Few(u8);
  impl Few { fn next(&self) -> Self { Self(self.0 + 1) } } //~ note fix
  struct Many(u8);
  impl Many { fn get(&self) -> u8 { self.0 } } //~ note fix
  pub fn run() -> usize {
      let Few(n) = Few(1).next();
      if matches!(Few(n), Few(2)) { return 0; }
      let all = vec![Many(1), Many(2)];
      all.len() + [3].map(Many).len()
  }`,
  { says: "3 places spell out its fields" },
);

check(
  "spares what leaves the crate under another name",
  `pub enum Entry { Full(Full) }
  pub struct Full(u8);
  impl Full { pub fn get(&self) -> u8 { self.0 } }
  pub fn entry(n: u8) -> Entry { Entry::Full(match n { 0 => Full(0), 1 => Full(1), _ => Full(2) }) }
  struct Hidden(u8);
  impl Hidden { fn get(&self) -> u8 { self.0 } }
  pub fn hidden() -> impl Sized { Hidden(0) }
  pub struct Aliased(u8);
  impl Aliased { pub fn get(&self) -> u8 { self.0 } }
  pub type Made = Option<Aliased>;
  pub type Same = Aliased;
  pub static ONE: &[Same] = &[Aliased(1)];
  pub struct Wrapped(u8);
  impl Wrapped { pub fn get(&self) -> u8 { self.0 } }
  pub fn wrapped() -> Outcome { Ok(Wrapped(0)) }
  pub type Outcome = Result<Wrapped, ()>;
  pub struct Unbuilt(u8);
  impl Unbuilt { pub fn get(&self) -> u8 { self.0 } }
  pub fn never() -> Nothing { None }
  pub type Nothing = Option<Unbuilt>;`,
);

check(
  "spares what a trait of the crate builds, unsized structs and namespaces",
  `pub trait Blank: Sized { fn blank() -> Self { unimplemented!() } }
  pub struct Page(u8);
  impl Blank for Page {}
  impl Page { pub fn get(&self) -> u8 { self.0 } }
  pub struct Name(str);
  impl Name { pub fn size(&self) -> usize { self.0.len() } }
  pub struct Tools(());
  impl Tools { pub fn help() {} }`,
);

check(
  "does not take a builder method, Clone or a test helper for a constructor",
  `#[derive(Clone, Debug)] pub struct Style(u8);
  impl Style { pub fn bold(self) -> Self { Self(self.0 | 1) } } //~ warning fix
  #[cfg(test)] mod tests { fn sample() -> super::Style { super::Style(0) } }`,
);

check(
  "stands at the change that removed Default",
  `#[derive(Debug)] //~ warning fix
  struct Tally(u8);
  impl Tally { fn get(&self) -> u8 { self.0 } }`,
  { base: "#[derive(Debug, Default)]\n  struct Tally(u8);\n  impl Tally { fn get(&self) -> u8 { self.0 } }" },
);

check(
  "says nothing when a module that may hold the constructor is missing",
  "mod generated;\npub struct Row(u8);\nimpl Row { pub fn get(&self) -> u8 { self.0 } }",
  {
    compiles: false,
  },
);

check(
  "doubts a macro in a body that is handed the name, and stands at the first impl outside tests",
  `macro_rules! blank { ($t:ident) => { $t { id: 0 } }; }
  pub struct Made { id: u8 }
  impl Made { pub fn id(&self) -> u8 { self.id } }
  pub fn run() -> u8 { blank!(Made).id() }
  pub struct Plain { id: u8 }
  #[cfg(test)] impl Plain { fn dump(&self) {} }
  impl Plain { pub fn id(&self) -> u8 { self.id } } //~ warning fix`,
);

check(
  "handles recursive, phantom, local and converted structs",
  `pub struct E {} impl E { pub fn a(&self) {} }
  pub struct L<'a, 'b: 'a> { a: &'a &'b u8, very_long_field_name_number_one: std::collections::HashMap<String, Vec<Option<u8>>>, f: Box<dyn Fn(u8) -> u8 + 'a> }
  impl<'a, 'b> L<'a, 'b> { pub fn a(&self) {} } //~ warning fix
#[derive(Debug, Clone, PartialEq)] #[allow(dead_code)] pub struct R(pub(crate) u8);
  impl R { pub fn a(&self) {} } //~ warning fix
  pub struct N { next: Option<Box<Self>>, v: u8 }
  impl N { pub fn next(&self) -> Option<&N> { self.next.as_deref() } } //~ warning fix
  pub struct Ph<T>(std::marker::PhantomData<T>);
  impl<T> Ph<T> { pub fn a(&self) {} } //~ warning fix
  pub fn f() { struct In { a: u8 }
      impl In { fn a(&self) {} } } //~ warning fix
  pub struct Fr(u8); impl From<u8> for Fr { fn from(n: u8) -> Fr { Fr(n) } } impl Fr { pub fn a(&self) {} }
  pub struct To(u8); impl From<To> for u8 { fn from(n: To) -> u8 { n.0 } }
  impl To { pub fn a(&self) {} } //~ warning fix
  pub struct Dv(u8); impl Dv { pub async fn connect() -> Result<Self, ()> { Err(()) } pub fn a(&self) {} }
`,
);

check(
  "says why a struct that a literal builds is only a note",
  `struct Span { from: u8, to: u8 }
  impl Span { fn size(&self) -> u8 { self.to - self.from } } //~ note fix
  pub fn size() -> u8 { Span { from: 1, to: 2 }.size() }`,
  { says: "only a note, as a literal builds it" },
);

check(
  "makes each note a comment under strict",
  `pub struct Edge { pub width: u8 }
  impl Edge { pub fn twice(&self) -> u8 { self.width * 2 } } //~ warning fix
  #[derive(Default)] pub struct Skin { dark: bool }
  impl Skin { pub fn is_dark(&self) -> bool { self.dark } } //~ warning fix
  pub struct Brush(u8);
  impl Brush { pub fn init() -> Self { Self(0) } } //~ warning
  pub struct Dot { pub x: u8 }
  impl Dot { pub fn origin() -> Self { Self { x: 0 } } pub fn x(&self) -> u8 { self.x } }`,
  { config: { strict: true }, fixed: "Self::default()" },
);

check(
  "does not count a constructor that only tests have",
  `pub struct Gauge(u8);
  impl Gauge { //~ warning
      #[cfg(test)] fn new() -> Self { Self(0) }
      pub fn level(&self) -> u8 { self.0 }
  }`,
  { says: "it already has a function named `new`" },
);

const lamp = (visibility, constructor, built) =>
  `${visibility} struct Lamp { watts: u8 }
  impl Lamp { ${constructor}
      pub fn watts(&self) -> u8 { self.watts } }
  pub fn power() -> u8 { ${built}.watts() }`;
const dim = "pub fn dim() -> Self { Self { watts: 5 } }";

check("comments when users lose the last constructor", lamp("pub", "//~ warning fix", "Lamp { watts: 5 }"), {
  base: lamp("pub", dim, "Lamp::dim()"),
  says: "has lost its last constructor",
});

check(
  "only notes a private constructor that became a literal",
  lamp("", "//~ note fix", "Lamp { watts: 5 }"),
  {
    base: lamp("", dim, "Lamp::dim()"),
  },
);

describe("the fix", () => {
  const plain = (declaration, mark) =>
    `${declaration}\nimpl Cell { pub fn touch(&self) { let _ = &self.a; } } //~ ${mark}`;

  check(
    "is withheld where unsafe code relies on the fields",
    `pub struct Window { bytes: Vec<u8>, at: usize }
    impl Window { pub fn get(&self) -> u8 { unsafe { *self.bytes.get_unchecked(self.at) } } } //~ warning`,
    { says: "unsafe code may rely on what its fields hold" },
  );

  check(
    "is withheld where a constant has a field's name",
    plain("#[allow(non_upper_case_globals)] pub const a: u8 = 1;\npub struct Cell { a: u8 }", "warning"),
    { says: "could be taken for a constant" },
  );

  check(
    "is withheld where it would expose a private type of a program",
    {
      "src/main.rs": plain(
        "struct Ink;\npub struct Cell { a: Ink }\nfn main() { Cell { a: Ink }.touch() }",
        "warning",
      ),
    },
    { says: "would expose the private type `Ink`" },
  );

  check(
    "takes an associated type, and leaves a trailing comment with the struct",
    {
      "src/lib.rs": "mod more;\npub struct Peek<I: Iterator>(Option<I::Item>); // one ahead",
      "src/more.rs": "impl<I: Iterator> crate::Peek<I> { pub fn touch(&self) {} } //~ warning fix",
    },
    { fixed: "// one ahead\n\nimpl<I: Iterator> Peek<I> {" },
  );

  check(
    "takes a type of the crate named PhantomData as a parameter",
    plain("pub struct PhantomData { pub n: u8 }\npub struct Cell { a: PhantomData }", "warning fix"),
    { fixed: "new(a: PhantomData)" },
  );
});
