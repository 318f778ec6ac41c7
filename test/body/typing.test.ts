import { nodesOfKind } from "../../src/rust/body/tree/body.js";
import { calleeOf } from "../../src/rust/body/tree/calls.js";
import { calledName, nodesNamed } from "../../src/rust/body/tree/names.js";
import { callsIn, fieldsUsed, holderOf, variantsUsed } from "../../src/rust/body/tree/queries.js";
import { placeOf, typeOf } from "../../src/rust/body/tree/typing.js";
import { typeName } from "../../src/rust/types/types.js";
import { bodyIn } from "./bodies.js";

const SHOP = `use std::{collections::HashMap, sync::{Arc, Mutex}};
pub struct Item { name: String, price: u32 }
pub struct Tagged<T = u8>(T);
pub enum Kind { Free, Sold(Item), Held { by: String } }
pub struct Shop { items: Vec<Item>, stock: HashMap<String, Item>, kind: Kind, till: Arc<Mutex<Item>> }
thread_local! { static SPARE: Item = Item::new(); }
const LIMIT: usize = 3;
fn first<T>(list: &[T]) -> &T { &list[0] }
async fn fetch() -> Result<Item, String> { todo!() }
trait Named { fn label(&self) -> String; }
impl Named for Item { fn label(&self) -> String { self.name.clone() } }
impl Item { const ZERO: Self = todo!(); fn new() -> Self { todo!() } fn each(&self, g: impl FnMut(&Kind)) {} }
macro_rules! twice { ($e:expr) => { ($e, $e) }; }`;

const inShop = (code) =>
  bodyIn(`${SHOP} impl Shop { fn count(&self) -> usize { self.items.len() } fn f(&mut self) { ${code} } }`);

function show(type) {
  if (type.kind === "ref") {
    return `&${type.mutable ? "mut " : ""}${show(type.args[0])}`;
  }
  const args = type.args.filter((arg) => !/Global|RandomState/.test(typeName(arg))).map(show);
  const name = type.kind === "unknown" ? "?" : (type.value ?? type.name ?? typeName(type));
  return args.length && type.kind !== "unknown" ? `${name}<${args.join(", ")}>` : name;
}

/** The type of the last use of `x`. */
const typeOfX = (body) =>
  show(typeOf(nodesOfKind(body, "local").findLast(({ local }) => local.name === "x")));

describe("the type of", () => {
  it.each([
    ["self.items.iter().map(|x| x.name.len());", "&Item"],
    ["self.items.iter().filter(|x| x.price > 0);", "&&Item"],
    ["for (_, x) in self.items.iter_mut().enumerate() { x; }", "&mut Item"],
    ["for (x, _) in &self.stock { x; }", "&String"],
    ["for x in self.items.iter().map(|item| item.price) { x; }", "u32"],
    ["for x in self.items.iter().map(Item::label) { x; }", "String"],
    ["for x in 0..LIMIT { x; }", "usize"],
    ["if let Kind::Sold(x) = &mut self.kind { x; }", "&mut Item"],
    ["match self.kind { Kind::Held { by: ref x } => x, _ => todo!() };", "&String"],
    ["let [_, x @ ..] = &self.items[1..] else { return }; x;", "&slice<Item>"],
    ['let Some(&Item { price: x, .. }) = self.stock.get("a") else { return }; x;', "u32"],
    ['let x = &self.stock["a"]; x;', "&Item"],
    ["let range = 1..2; let x = &self.items[range]; x;", "&slice<Item>"],
    ["let x = self.till.lock().unwrap().price + 1; x;", "u32"],
    ["let x = Arc::clone(&self.till); x;", "Arc<Mutex<Item>>"],
    ["let x = fetch().await?; x;", "Item"],
    ["let x = first(self.items.as_slice()); x;", "&Item"],
    ["let x = Named::label(&Item::ZERO); x;", "String"],
    ["let x = if true { None } else { Some(Item::new()) }; x;", "Option<Item>"],
    ["let x = Tagged(Kind::Free); x;", "Tagged<Kind>"],
    ["let x = Tagged(unknown()); x;", "Tagged<?>"],
    ["let x = self.items.drain(..).collect::<Vec<Item>>(); x;", "Vec<Item>"],
    ["let make = || Item::new(); let x = make(); x;", "Item"],
    ["Item::new().each(|x| drop(x));", "&Kind"],
    ["let x = twice!(vec![1u8]); x;", "tuple<Vec<u8>, Vec<u8>>"],
    ["let x = other::make(); x;", "?"],
    ["let x = &SPARE; x;", "&?"],
    ['let x = if true { &self.items[0].name } else { "a" }; x;', "?"],
    ["loop { struct Item; let x = Item::new(); x; }", "?"],
  ])("%s is %s", (code, expected) => expect(typeOfX(inShop(code))).toBe(expected));

  it("a parameter in a provided function is known by its bounds", () => {
    const body = bodyIn("trait T { fn n(&self) -> u8; fn f(&self) { let x = self.n(); x; } }");
    expect(typeOfX(body)).toBe("u8");
  });

  it("the last of thousands of variables is found", () => {
    expect(typeOfX(bodyIn(`fn f(x: String) { ${"let x = x.clone();".repeat(3000)} x }`))).toBe("String");
  });

  it("a value that doubles at each step is given up", () => {
    expect(typeOfX(bodyIn(`fn f(x: u8) { ${"let x = (x, x);".repeat(63)} x }`))).toBe("?");
  });
});

it("a place knows how it is reached", () => {
  const reachOf = (code) => placeOf(inShop(code).value.tail).reach;
  expect(["self.kind", "Item::new().name", "vec![1u8][0]", "*self.till"].map(reachOf)).toEqual([
    "exclusive",
    "owned",
    "element",
    "shared",
  ]);
});

describe("a body tells", () => {
  const typeNamed = (body, name) => body.code.module.defsNamed(name)[0];
  const fields = (code, name, options) => {
    const body = inShop(code);
    const uses = fieldsUsed(body, typeNamed(body, name), options);
    return [...[...uses.fields].map((field) => field.name), ...(uses.isComplete ? [] : ["..."])].join(" ");
  };

  it.each([
    ["self.kind; Item::new().name;", "kind"],
    ["let Self { items, stock: _, .. } = self;", "items"],
    ["let all = &*self; all.till;", "till"],
    ["self.kind; self.count();", "kind ..."],
    ["self.kind; other::keep(self);", "kind ..."],
    ["other::keep!(self => 1);", "..."],
    ["other::make().items;", "..."],
  ])("the fields of %s", (code, expected) => expect(fields(code, "Shop")).toBe(expected));

  it("the fields that the type's other methods use", () => {
    expect(fields("self.kind; self.count();", "Shop", { throughMethods: true })).toBe("kind items");
  });

  it("the fields of a tuple struct", () => {
    expect(fields("let Tagged(x) = other::make();", "Tagged")).toBe("0");
  });

  it("the variants that it builds and matches", () => {
    const body = inShop(
      "use Kind::Free as Gift; matches!(self.kind, Kind::Held { .. } | Gift); Kind::Sold(Item::new());",
    );
    const uses = variantsUsed(body, typeNamed(body, "Kind"));
    expect(uses.map(({ how, variant }) => `${how} ${variant.name}`)).toEqual([
      "matched Held",
      "matched Free",
      "built Sold",
    ]);
  });

  it("the functions that it calls", () => {
    const calls = callsIn(
      inShop("Some(first(&self.items[..]).label()); self.count(); other::make().count();"),
    );
    const where = (callee) =>
      callee && [callee.trait?.fact.name, callee.impl && typeName(callee.impl.selfType)].join();
    expect(calls.map(({ node }) => [calledName(node), where(calleeOf(node))])).toEqual([
      ["label", "Named,Item"],
      ["first", ","],
      ["count", ",Shop"],
      ["count", undefined],
      ["make", undefined],
    ]);
  });

  it("on which type it uses a name", () => {
    const body = inShop("self.till.lock().unwrap().name; Kind::Free.name(); Shop::name; other::make().name;");
    expect(nodesNamed(body, "name").map((node) => show(holderOf(node)))).toEqual([
      "Item",
      "Kind",
      "Shop",
      "?",
    ]);
  });
});
