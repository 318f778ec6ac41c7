import { counter, LISTS } from "./fragment-lists.js";
import { expandText, withoutSpace } from "./support.js";

const expanded = (macros, input) =>
  withoutSpace(expandText(typeof macros === "string" ? { m: macros } : macros, input)?.text);

describe("a fragment", () => {
  it.each(LISTS)("of the kind %s ends where rustc ends it: %s", (kind, input, count) => {
    expect(expandText({ m: counter(kind) }, input).text.match(/skip!/g)).toHaveLength(count);
  });

  it.each([
    ["a: u8", "field"],
    ["a + 1", "expression"],
    ["struct A;", "item"],
    ["pub(crate) a", "visible"],
    ["@ a", "other"],
  ])("that cannot start, or stops early, leaves %s to a later rule", (input, rule) => {
    const rules = `($e:expr) => { expression }; ($n:ident: $t:ty) => { field }; ($v:vis $n:ident) => { visible };
      ($i:item) => { item }; ($($t:tt)*) => { other }`;
    expect(expanded(rules, input)).toBe(rule);
  });

  it("keeps its kind and its precedence in the next macro", () => {
    const n = "($i:ident) => { name }; ($t:tt) => { $t * 2 }";
    expect(expanded({ m: "($e:expr) => { n!($e) }", n }, "a")).toBe("a*2");
    expect(expanded({ m: "($e:expr) => { n!($e) }", n }, "a + 1")).toBe("(a+1)*2");
    expect(expanded({ m: "($i:ident) => { n!($i) }", n }, "a")).toBe("name");
    expect(expanded("($t:ty) => { $t::new() }", "Vec<u8>")).toBe("<Vec<u8>>::new()");
  });
});

describe("a template", () => {
  it.each([
    [
      "repeats at two depths",
      "($($a:ident: [$($b:tt)*]);*) => { $($($a = $b),*);* }",
      "x: [1 2]; y: []",
      "x=1,x=2;",
    ],
    ["repeats a single variable", "($a:ident $($b:ident)+) => { $($a.$b)&&+ }", "s x y", "s.x&&s.y"],
    ["takes a trailing comma", "($($a:ident),* $(,)?) => { $($a)|* }", "x, y,", "x|y"],
    ["may leave a part out", "($v:vis $n:ident $(= $e:expr)?) => { $v $n $(: $e)? }", "x", "x"],
    ["leaves plain tokens to what follows", "($(a)* a b) => { yes }", "a a a b", "yes"],
    ["names its crate", "() => { $crate::f() }", "", "crate::f()"],
    [
      "may define a macro",
      "($n:ident) => { macro_rules! $n { ($x:tt) => { $x } } }",
      "k",
      "macro_rules!k{($x:tt)=>{$x}}",
    ],
    ["sees a doc comment as an attribute", "($n:ident #[doc = $d:literal]) => { $d }", "x /// Hi", '"Hi"'],
    ["may call itself", "() => {}; ($a:tt $($r:tt)*) => { m!($($r)*); $a; }", "1 2", ";2;;1;"],
  ])("%s", (_, rules, input, output) => {
    expect(expanded(rules, input)).toBe(output);
  });

  it("tells which text came from the call", () => {
    const input = "self.name, 7";
    const expansion = expandText({ m: "($a:expr, $b:expr) => { self.log($b, &$a) }" }, input);
    const origins = ["self", "7", "name"].map((token) => expansion.text.indexOf(token));
    expect(origins.map((at) => expansion.inputOffsetOf(at))).toEqual([undefined, 11, 5]);
  });
});

describe("doubt", () => {
  it.each([
    ["no rule matches", "(a) => {}", "b"],
    ["the definition is malformed", "(a) -> {}", "a"],
    ["the brackets of the input do not match", "($($t:tt)*) => {}", "(]"],
    ["two variables repeat unequally", "($($a:ident)*; $($b:ident)*) => { $($a $b)* }", "x y; z"],
    ["the macro never ends", "() => { m!(); }", ""],
    ["the input doubles at each step", "($($t:tt)*) => { m!($($t)* $($t)*); }", "a"],
    [
      "a shared group doubles at each step",
      "(() $t:tt) => { $t }; (($n:tt) $t:tt) => { m!($n [$t $t]); }",
      `${"(".repeat(60)}${")".repeat(60)} a`,
    ],
    ["each call makes two", "() => {}; (a $($t:tt)*) => { m!($($t)*); m!($($t)*); }", "a ".repeat(60)],
    ["brackets nest very deeply", "($t:tt) => { $t }", "(".repeat(50_000) + ")".repeat(50_000)],
    ["closures nest very deeply", "($e:expr) => { $e }", `${"|| ".repeat(50_000)}1`],
  ])("is the answer when %s", (_, rules, input) => {
    expect(expandText({ m: rules }, input)).toBeUndefined();
  });
});
