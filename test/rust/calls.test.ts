import { closureType } from "../../src/rust/types/bounds.js";
import { closureInputs, instantiate, taking } from "../../src/rust/types/call-signature.js";
import { mostDemanding, onlyCandidate, resolveCall } from "../../src/rust/types/calls.js";
import { isCopy } from "../../src/rust/types/copy.js";
import { associatedTypeOf } from "../../src/rust/types/projection.js";
import { implementsTrait } from "../../src/rust/types/solve.js";
import { stdDef } from "../../src/rust/names/defs.js";
import { traitName } from "../../src/rust/types/traits.js";
import { typeName } from "../../src/rust/types/types.js";
import { probed, rootOf } from "./model.js";

const ITEMS = `use std::{collections::HashMap, pin::Pin, rc::Rc, sync::Mutex};
  #[derive(Clone)] pub struct Tag<T = u8>(T);
  impl<T> Tag<T> {
    pub fn get(&self) -> &T { &self.0 }
    pub fn min(&self) {}
    pub fn poll(self: Pin<&mut Self>) -> u8 { 0 }
    pub async fn load(&self) -> T {}
    pub fn each(&self, f: impl Fn(&T)) {}
  }
  impl Tag<[u8; 16]> { pub fn size(&self) -> u16 { 16 } }
  impl Tag<[u8; 32]> { pub fn size(&self) -> u32 { 32 } }
  pub struct Bag(Vec<Tag>);
  impl std::ops::Deref for Bag { type Target = Vec<Tag>; }
  impl<'a> IntoIterator for &'a Bag { type Item = &'a Tag; fn into_iter(self) -> std::slice::Iter<'a, Tag> {} }
  impl From<u8> for Bag { fn from(_: u8) -> Self {} }
  impl From<char> for Bag { fn from(_: char) -> Self {} }
  pub trait Shape { type Unit; fn area(&self) -> Self::Unit; fn twice(self) -> (Self::Unit, Self) {} }
  impl Shape for Bag { type Unit = f32; fn area(&self) -> f32 { 0.0 } }
  pub trait Loud { fn shout(&self) -> char { '!' } }
  impl<T: std::fmt::Display> Loud for T {}
  mod away { pub trait Hidden { fn peek(self) {} } impl Hidden for super::Bag {}
    impl super::Bag { fn len(&self) -> char {} pub fn peek(&self) -> bool {} } }
  impl Bag { #[cfg(windows)] pub fn first(&self) {} }`;

function show(type) {
  const args = type.args.map(show).filter((arg) => arg !== "Global" && arg !== "RandomState");
  if (type.kind === "ref") {
    return `&${type.mutable ? "mut " : ""}${args[0]}`;
  }
  const name = type.kind === "unknown" ? "?" : (type.name ?? type.value ?? typeName(type));
  return args.length && type.kind !== "unknown" ? `${name}<${args.join(", ")}>` : name;
}

/** `T`, `I` and `F` are generic parameters. */
function given(...types) {
  const generics = "<T: Shape<Unit = u8> + Clone, I: Iterator, F: far::Unread>";
  const module = rootOf(`${ITEMS} fn probe${generics}(${types.map((type) => `_: ${type}`).join()}) {}`);
  const site = { module, cfg: [{ kind: "option", name: "unix" }] };
  return {
    types: probed(module),
    call: (type, name, kind = "method") => resolveCall(type, name, { kind }, site),
  };
}

it.each([
  ["&Tag<char>", "get", "&char"],
  ["Rc<Box<Tag>>", "get", "&u8"],
  ["Pin<&mut Tag>", "poll", "u8"],
  ["&Tag<[u8; 32]>", "size", "u32"],
  ["&Tag", "clone", "Tag"],
  ["&Bag", "clone", "&Bag"],
  ["&mut Tag", "min", "tuple"],
  ["Bag", "len", "usize"],
  ["Bag", "first", "Option<&Tag>"],
  ["Bag", "peek", "bool"],
  ["&Bag", "into_iter next", "Option<&Tag>"],
  ["Bag", "twice", "tuple<f32, Bag>"],
  ["&T", "area", "u8"],
  ["&T", "clone", "T"],
  ["I", "enumerate next", "Option<tuple<usize, I::Item>>"],
  ["I", "into_iter peekable peek", "Option<&I::Item>"],
  ["Box<dyn Shape<Unit = char>>", "area", "char"],
  ["u8", "shout", "char"],
  ["String", "trim to_owned", "String"],
  ["[u8; 4]", "iter copied rev last", "Option<u8>"],
  ["(u8, String)", "clone", "tuple<u8, String>"],
  ["&Vec<Tag>", "iter filter enumerate next", "Option<tuple<usize, &Tag>>"],
  ["&HashMap<u8, Tag>", "values cloned next unwrap", "Tag"],
  ["Mutex<Vec<char>>", "lock unwrap pop", "Option<char>"],
  ["Option<String>", "as_deref", "Option<&str>"],
  ["Vec<far::Thing>", "clone", "Vec<Thing>"],
  ["*mut u8", "cast_const", "pointer<u8>"],
])("on %s, %s gives %s", (receiver, chain, expected) => {
  const { types, call } = given(receiver);
  const result = chain
    .split(" ")
    .reduce((type, name) => instantiate(onlyCandidate(call(type, name))).output, types[0]);
  expect(show(result)).toBe(expected);
});

it("says how the receiver is adjusted", () => {
  const { types, call } = given("Box<Vec<u8>>");
  expect(onlyCandidate(call(types[0], "sort"))).toMatchObject({ derefs: 2, autoref: "mut" });
});

it.each([
  ["far::Thing", "len"],
  ["&F", "clone"],
  ["Rc<far::Thing>", "get"],
])("is in doubt on %s about %s", (receiver, name) => {
  const { types, call } = given(receiver);
  expect(call(types[0], name).isOpen).toBe(true);
});

it("keeps a trait whose impl may apply beside the inherent method", () => {
  const module = rootOf(`struct W<T>(T); impl<T> W<T> { fn count(&self) {} }
    impl<T: far::Unread> Iterator for W<T> {} fn probe(_: W<u8>) {}`);
  const targets = resolveCall(probed(module)[0], "count", { kind: "method" }, { module, cfg: [] });
  expect(targets.candidates.map(({ isSure }) => isSure)).toEqual([false, true]);
  expect(traitName(mostDemanding(targets).callee.trait)).toBe("Iterator");
});

it("is sure of an impl whose bound the type's own declaration has", () => {
  const module = rootOf(`struct W<T: Marked, U>(T, U); trait Marked {} #[derive(Marked)] struct Id;
    impl<T: Marked, U> W<T, U> { fn first(&self) {} } impl<T: Marked, U: Marked> W<T, U> { fn second(&self) {} }
    #[derive(Marked)] struct Other; fn probe(_: W<Id, Other>) {}`);
  const isSure = (name) =>
    resolveCall(probed(module)[0], name, { kind: "method" }, { module, cfg: [] }).candidates[0].isSure;
  expect(["first", "second"].map(isSure)).toEqual([true, false]);
});

it("types a closure's inputs, and carries its result through an adapter", () => {
  const { types, call } = given("std::slice::Iter<Tag>", "char", "Tag<bool>");
  const map = onlyCandidate(call(types[0], "map"));
  const inputs = closureInputs(map, 0);
  const { output } = instantiate(map, { args: [closureType(inputs, types[1])] });
  expect(inputs.map(show)).toEqual(["&Tag"]);
  expect(show(associatedTypeOf(output, "iter::IntoIterator", "Item"))).toBe("char");
  expect(closureInputs(onlyCandidate(call(types[2], "each")), 0).map(show)).toEqual(["&bool"]);
});

it("infers from arguments and from a turbofish", () => {
  const { types, call } = given("Rc", "Tag", "&str", "Bag", "char", "Vec<u8>", "usize");
  const [rc, tag, text, bag, char, bytes, index] = types;
  const output = (targets, known) => show(instantiate(onlyCandidate(targets), known).output);
  expect(output(call(rc, "new", "path"), { args: [tag] })).toBe("Rc<Tag>");
  expect(output(call(text, "parse"), { typeArgs: [char] })).toBe("Result<char, ParseCharError>");
  expect(output(call(bytes, "get"), { args: [index] })).toBe("Option<&u8>");
  const { candidates } = taking(call(bag, "from", "path"), [char]);
  expect(candidates.map(({ fact }) => fact.params[0].type.segments)).toEqual([["char"]]);
});

it("projects through futures and indexes", () => {
  const { types, call } = given("Tag<char>", "Vec<u8>", "std::ops::Range<usize>");
  const future = instantiate(onlyCandidate(call(types[0], "load"))).output;
  expect(show(associatedTypeOf(future, "future::IntoFuture", "Output"))).toBe("char");
  expect(show(associatedTypeOf(types[1], "ops::Index", "Output", [types[2]]))).toBe("slice<u8>");
});

it.each([
  ["Vec<Rc<u8>>", "marker::Send", "no"],
  ["std::sync::Arc<Mutex<u8>>", "marker::Sync", "yes"],
  ["Option<(u8, fn(u8))>", "marker::Copy", "yes"],
  ["Option<String>", "marker::Copy", "no"],
  ["Tag<Bag>", "clone::Clone", "no"],
  ["Tag<far::Thing>", "clone::Clone", "maybe"],
])("%s implements %s: %s", (type, trait, expected) => {
  expect(implementsTrait(given(type).types[0], stdDef(trait))).toBe(expected);
});

it("is in doubt about a bound on a type that it does not know", () => {
  const module = rootOf(`trait A {} impl<T: A> A for &T {} impl<T: A> A for &mut T {}
    struct W<T>(T); impl<T: A> W<T> { fn f(&self) {} } fn probe(_: W<Missing>) {}`);
  const targets = resolveCall(probed(module)[0], "f", { kind: "method" }, { module, cfg: [] });
  expect(onlyCandidate(targets).isSure).toBe(false);
});

it("gives up on impls that require each other", () => {
  const module = rootOf(
    `struct W<T>(T); impl<T> Clone for W<T> where W<W<T>>: Clone, W<(T, T)>: Clone {} fn probe(_: W<u8>) {}`,
  );
  expect(implementsTrait(probed(module)[0], stdDef("clone::Clone"))).toBe("maybe");
});

it.each([
  ["Row<u8, N>", "yes"],
  ["Row<T, 2>", "maybe"],
  ["Row<String, N>", "no"],
  ["Vec<T>", "no"],
  ["Only<u8>", "yes"],
  ["Only<u16>", "no"],
  ["Gated", "maybe"],
])("%s is Copy: %s", (type, expected) => {
  const module = rootOf(`#[derive(Clone, Copy)] struct Row<T, const N: usize>([T; N]);
    #[derive(Clone)] struct Only<T>(T); impl Copy for Only<u8> {}
    #[derive(Clone)] #[cfg_attr(unix, derive(Copy))] struct Gated;
    fn probe<T, const N: usize>(_: ${type}) {}`);
  expect(isCopy(probed(module)[0], [])).toBe(expected);
});
