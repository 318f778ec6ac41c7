import { ruleTester } from "../../support/rust.js";

const check = ruleTester("shadowed-trait-method");

const lease = (body, mark = "", type = "Lease") => `#![allow(unconditional_recursion)]
  pub struct Store(pub Vec<u8>);
  impl Store { pub fn fetch(&self, at: usize) -> Option<u8> { self.0.get(at).copied() } }
  pub trait Source { fn fetch(&self, at: usize) -> Option<u8>; }
  pub struct Lease(pub Store);
  impl std::ops::Deref for Lease { type Target = Store; fn deref(&self) -> &Store { &self.0 } }
  impl Source for ${type} {
      fn fetch(&self, at: usize) -> Option<u8> { ${body} } ${mark}
  }`;

for (const body of [
  "self.fetch(at)",
  "Self::fetch(self, at)",
  "(*self).fetch(at).or(Some(0))",
  "(self).fetch(at)",
  "Source::fetch(&*self, at)",
]) {
  check(`reports that \`${body}\` misses the target`, lease(body, "//~ warning"), {
    says: "`(**self).fetch(..)`",
  });
}
check("reports it for a pointer", lease("self.fetch(at)", "//~ warning", "std::sync::Arc<Store>"));

for (const body of [
  "(**self).fetch(at)",
  "Store::fetch(self, at)",
  "if at > 9 { self.fetch(at / 2) } else { None }",
]) {
  check(`spares \`${body}\``, lease(body));
}

describe.each(["impl Source for Box<dyn Source>", "impl<T: Source> Source for std::sync::Arc<T>"])(
  "in `%s`",
  (header) => {
    const pointer = (body, mark = "") => `#![allow(unconditional_recursion, unused_imports)]
    use std::ops::Deref;
    pub trait Source { fn first(&self) -> u8; }
    ${header} { fn first(&self) -> u8 { ${body} } } ${mark}`;

    for (const body of ["self.first()", "Source::first(self)"]) {
      check(`reports \`${body}\``, pointer(body, "//~ warning"));
    }
    for (const body of [
      "(**self).first()",
      "self.as_ref().first()",
      "self.deref().first()",
      "Source::first(self.as_ref())",
      "Source::first(&**self)",
    ]) {
      check(`spares \`${body}\``, pointer(body));
    }
  },
);

check(
  "spares a call by the path of the target, to which `self` is coerced",
  `pub trait Source { fn first(&self) -> u8; fn last(&self) -> u8; }
  impl<T: Source> Source for Box<T> {
      fn first(&self) -> u8 { T::first(self) }
      fn last(&self) -> u8 { <T as Source>::last(self) }
  }`,
);

describe("a new method that hides one of the target", () => {
  const tracked = (method, call = "parcel.label()") => `pub struct Parcel(pub String);
    impl Parcel { pub fn label(&self) -> String { self.0.clone() } }
    pub struct Tracked<T> { pub value: T, pub serial: u32 }
    impl<T> std::ops::Deref for Tracked<T> { type Target = T; fn deref(&self) -> &T { &self.value } }
    ${method}
    pub fn caption(parcel: &Tracked<Parcel>) -> String { ${call} }`;
  const label = "impl<T> Tracked<T> { pub fn label(&self) -> String { self.serial.to_string() } }";

  check("is reported where it takes an untouched call", tracked(`${label} //~ warning`), {
    base: tracked(""),
    says: "hides `Parcel::label`",
  });
  check("is spared where the change writes the call", tracked(label), { base: tracked("", "String::new()") });
  check(
    "is spared where it hands the call on",
    tracked("impl Tracked<Parcel> { pub fn label(&self) -> String { self.value.label() } }"),
    {
      base: tracked(""),
    },
  );
});
