import { ruleTester } from "../support/rust.js";

const check = ruleTester("ambiguous-function");

const traits = "pub trait Reset { fn default() -> u8 { 0 } }\npub trait Wipe { fn default() -> u8 { 0 } }\n";

check(
  "sees derived and provided functions",
  `${traits}impl Reset for Form {}
  #[derive(Default)] pub struct Form; //~ note`,
  { says: "`Default` and `Reset` (`src/lib.rs:3`) both give `Form` a function `default`" },
);

check(
  "stands at the impl that the change added",
  `${traits}pub struct Form;\nimpl Wipe for Form {} //~ note\nimpl Reset for Form {}`,
  {
    base: `${traits}pub struct Form;\nimpl Reset for Form {}`,
  },
);

check(
  "spares impls that never meet",
  `${traits}pub struct Cell<T>(T);
  impl Reset for Cell<u8> {}
  impl Wipe for Cell<u16> {}
  pub struct Host;
  #[cfg(unix)] impl Reset for Host {}
  #[cfg(windows)] impl Wipe for Host {}`,
);

check(
  "sees a blanket impl that covers the type, and reports at the type's own impl",
  `pub trait Source { fn open(&self) {} }
  pub trait Cached { fn open(&self) {} }
  impl<T: Clone> Cached for T {}
  #[derive(Clone)] pub struct Disk;
  impl Source for Disk {} //~ note
  pub struct Tape;
  impl Source for Tape {}`,
);

check(
  "spares functions that no build has together",
  `pub trait Near { #[cfg(unix)] fn ping() {} }
  pub trait Far { #[cfg(windows)] fn ping() {} }
  pub struct Host;
  impl Near for Host {}
  impl Far for Host {}`,
);

check(
  "spares a name that an inherent function decides, and the formatting traits",
  `${traits}use std::fmt;
  #[derive(Debug)] pub struct Form;
  impl Reset for Form {}
  impl Wipe for Form {}
  impl Form { pub fn default() -> u8 { 1 } }
  impl fmt::Display for Form { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { Ok(()) } }`,
);

check(
  "spares two paths that may lead to one trait of another crate",
  `pub struct Pair<T>(T);
  impl<T> codec::Encode<u8> for Pair<T> { fn encode(&self) {} }
  impl<T> codec::prelude::Encode<u16> for Pair<T> { fn encode(&self) {} }`,
  { compiles: "unknown" },
);

check(
  "does not report two blanket impls, which collide on many types",
  `pub trait Near { fn ping(&self) {} }
  pub trait Far { fn ping(&self) {} }
  pub trait Own { #[cfg(any())] fn ping(&self) {} }
  impl<T> Near for T {}
  impl<T> Far for T {}
  pub struct Host;
  impl Own for Host {}`,
);
