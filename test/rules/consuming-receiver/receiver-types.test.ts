import { ruleTester } from "../../support/rust.js";

const check = ruleTester("consuming-receiver", { config: { strict: true } });

// Each call of `Job::serial` below would drop its `Job` later after the fix. A call of `Lot::serial` does not matter.
const source = (type, body, level) => {
  const other = type === "Job" ? "Lot" : "Job";
  const items = (
    name,
  ) => `#[derive(Clone, Default)] pub struct ${name} { pub id: u32, pub held: std::sync::Arc<u8> }
    impl ${name} { pub fn load() -> Result<Self, ()> { Err(()) } pub fn next(&self) -> Self { self.clone() } }`;
  return `${items("Job")}
    ${items("Lot")}
    impl Job { pub fn serial(self) -> u32 { self.id } } //~ ${level}
    impl Lot { pub fn serial(self) -> u32 { drop(self); 0 } }
    fn make() -> ${type} { Default::default() }
    fn spare() -> ${other} { Default::default() }
    fn same<${other}>(value: ${other}) -> ${other} { value }
    fn show(_: u32) {}
    pub async fn a(own: ${type}, other: ${other}) -> Result<(), ()> { ${body.replaceAll("TYPE", type)}; Ok(()) }`;
};

describe("the type of a receiver is followed through", () => {
  for (const [title, body] of [
    ["a literal", "show(TYPE { id: 0, ..own }.serial())"],
    ["a function's result", "show(make().serial())"],
    ["a method's result", "show(own.next().serial())"],
    ["`default`", "show(TYPE::default().serial())"],
    ["`?`", "show(TYPE::load()?.serial())"],
    ["`unwrap`", "show(TYPE::load().unwrap().serial())"],
    ["a box", "let boxed: Box<TYPE> = Box::new(own); show((*boxed).serial())"],
    ["a variable that hides another", "let other = own; show(other.serial())"],
    ["a variable that is hidden later", "show(own.serial()); let own = other; drop(own)"],
  ]) {
    check(`${title}, to the type`, source("Job", body, "warning"));
    check(`${title}, to another type`, source("Lot", body, "warning fix"));
  }
});

describe("a receiver is not taken for another type if it is", () => {
  for (const [title, body] of [
    ["bound by a match arm", "match Some(own) { Some(other) => show(other.serial()), None => {} }"],
    ["bound by a loop", "for other in [own] { show(other.serial()) }"],
    ["bound by `if let`", "if let Some(other) = Some(own) { show(other.serial()) }"],
    ["a part of a pattern with a type", "let (other, _): (Job, Lot) = (own, other); show(other.serial())"],
    ["made by a variable that hides a function", "let spare = make; show(spare().serial())"],
    ["the result of a generic function", "show(same(own).serial())"],
    ["the result of a conversion", "show(Into::<Job>::into(own).serial())"],
  ]) {
    check(title, source("Job", body, "warning"));
  }
});

describe("a call counts whatever commas its arguments have:", () => {
  const withCall = (call, level) => `pub struct Job(pub String);
    impl Job { pub fn fold<T>(self, _: T, _: u8) -> usize { self.0.len() } } //~ ${level}
    fn pair<A, B>() {}
    ${call}`;
  for (const call of [
    "fold(|a: u8, b: u8| a + b, 0)",
    "fold(pair::<u8, u8>, 0)",
    "fold((1, 2), 0)",
    "fold(1, 0,)",
    "fold::<u8>(1, 0)",
  ]) {
    check(call, withCall(`pub fn a(job: Job) { std::thread::spawn(|| job.${call}); }`, "warning"));
  }
  check(
    "a repetition in a macro",
    withCall("macro_rules! defer { ($job:ident, $($arg:expr),*) => { || $job.fold($($arg)*) }; }", "warning"),
  );
});
