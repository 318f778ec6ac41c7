import fc from "fast-check";
import { Budget, macroLimits } from "../../src/rust/macros/limits.js";
import { reviewCrate } from "../support/rust.js";
import { runsOf } from "../support/long-run.js";
import { seed } from "../support/seed.js";
import { expandText, withoutSpace } from "./support.js";

const KINDS = "tt ident lifetime block literal vis path meta ty expr pat pat_param item stmt".split(" ");
const TOKENS =
  String.raw`a b S u8 self pub fn struct impl for mod use let if else match as move const dyn macro_rules
  m! n! 1 1.5 "s" 'c' 'a , ; : :: = => -> < > | || & * + ? ! # $ . .. @ _ $a $b $crate`.split(/\s+/);

const joined = (part, maxLength) => fc.array(part, { maxLength }).map((parts) => parts.join(" "));
const inBrackets = (inner) =>
  fc.tuple(fc.constantFrom("()", "[]", "{}"), inner).map(([[open, close], text]) => open + text + close);
const repeated = (inner) =>
  fc
    .tuple(inner, fc.constantFrom("*", "+", "?", ",*", ";+"))
    .map(([text, operator]) => `$(${text})${operator}`);

/** Balanced tokens, with `extras` among them. */
const soup = (extras) =>
  fc.letrec((tie) => ({
    list: joined(tie("tree"), 6),
    tree: fc.oneof(
      { maxDepth: 3 },
      { weight: 4, arbitrary: fc.constantFrom(...TOKENS, "/// d\n") },
      inBrackets(tie("list")),
      ...extras(tie("list")),
    ),
  })).list;

const variable = fc
  .tuple(fc.constantFrom("a", "b"), fc.constantFrom(...KINDS))
  .map(([name, kind]) => `$${name}:${kind}`);
const input = soup(() => []);
const matcher = fc.oneof(
  soup((list) => [variable, repeated(list)]),
  // These match most inputs, so that templates are reached.
  variable.map((first) => `${first} $($rest:tt)*`),
  fc.constant("$($rest:tt)*"),
);
const template = soup((list) => [
  repeated(list),
  fc.constantFrom("$($rest)*", "; m!($($rest)*);", "; n!($($rest)* $($rest)*);"),
]);
const rules = joined(
  fc.tuple(matcher, template).map(([left, right]) => `(${left}) => { ${right} };`),
  4,
);

it("gives a bounded expansion or doubt for any macros, and traces each copy to its source", () => {
  const share = 0.01;
  let expansions = 0;
  const property = fc.property(rules, rules, input, (m, n, text) => {
    const expansion = expandText({ m, n }, text, new Budget(share));
    expansions += Number(expansion !== undefined);
    expect(expansion?.text.length ?? 0).toBeLessThanOrEqual(macroLimits.characters * share);
    for (const { start, end, source, origin } of expansion?.copies ?? []) {
      expect(expansion.text.slice(start, end)).toBe(source.text.slice(origin, origin + end - start));
    }
  });
  fc.assert(property, { seed, numRuns: runsOf(1000) });
  expect(expansions).toBeGreaterThan(runsOf(100));
});

it("passes any tokens on unchanged", () => {
  const property = fc.property(input, (text) => {
    const expansion = expandText({ m: "($($t:tt)*) => { $($t)* }" }, text);
    expect(withoutSpace(expansion.text)).toBe(withoutSpace(text));
  });
  fc.assert(property, { seed, numRuns: runsOf(200) });
});

it("takes any text without a crash", () => {
  const text = fc.string({ unit: fc.constantFrom(...`$()[]{}:;=>*+?,"'/#!\\\nr1.ét`, "tt", "=>") });
  const property = fc.property(text, text, (m, call) => {
    expect(["string", "undefined"]).toContain(typeof expandText({ m }, call)?.text);
    expect(["string", "undefined"]).toContain(
      typeof expandText({ m: "($($t:tt)*) => { $($t)* }" }, call)?.text,
    );
  });
  fc.assert(property, { seed, numRuns: runsOf(500) });
});

it("reviews a crate with any macros, and anchors each finding in its file", async () => {
  const property = fc.asyncProperty(rules, rules, input, async (m, n, text) => {
    const source = `macro_rules! m { ${m} }\nmacro_rules! n { ${n} }\nm! { ${text} }
      pub struct S { pub a: String }
      impl S { n!(${text}); pub fn len(self) -> usize { self.a.len() } }
      impl Clone for S { m!(${text}); }`;
    for (const { path, line } of (await reviewCrate(source)).findings) {
      expect([path, line <= source.split("\n").length]).toEqual(["src/lib.rs", true]);
    }
  });
  await fc.assert(property, { seed, numRuns: runsOf(30) });
});
