import { ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver");

check(
  "a type is not `Copy` where an associated type that must be has no such bound",
  `pub trait Zone: Clone { type Offset: Clone; }
  #[derive(Clone)]
  pub struct Stamp<Z: Zone> { pub seconds: u64, pub offset: Z::Offset }
  impl<Z: Zone> Copy for Stamp<Z> where <Z as Zone>::Offset: Copy {}
  impl<Z: Zone> Stamp<Z> {
      pub fn seconds(&self) -> u64 { self.seconds }
      pub fn is_zero(&self) -> bool { self.seconds == 0 }
      pub fn minutes(self) -> u64 { self.seconds / 60 } //~ warning fix
      pub fn hours(self) -> u64 where Z::Offset: Copy { self.seconds / 3600 }
  }
  impl<Z: Zone<Offset = i32>> Stamp<Z> {
      pub fn days(self) -> u64 { self.seconds / 86400 }
  }
  impl<Z: Zone> Stamp<Z> where <Z as Zone>::Offset: Copy {
      pub fn weeks(self) -> u64 { self.seconds / 604800 }
  }`,
);
