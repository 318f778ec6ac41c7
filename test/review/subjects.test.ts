// No shipped rule uses every hook, so a probe stands in for the next ones. It reports each subject named `bad`.
import { rules } from "../../src/rules/index.js";
import { nameSite, siteOfSubject } from "../../src/rules/sites.js";
import { bodyOf, fieldsOf, fieldsUsed, subjectOf, traitName } from "../../src/rust/index.js";
import { reviewCrate } from "../support/rust.js";

const finding = (at, more) => ({ at, message: "probed", help: "none", ...more });
const ifBad = (subject) => (/^bad/i.test(subject.fact.name) ? [finding(nameSite(subject))] : []);

rules.push({
  id: "probe",
  summary: "A probe",
  defaultLevel: "warning",
  clippyLints: [],
  checkField: ifBad,
  checkVariant: ifBad,
  checkTrait: ifBad,
  checkFunction: ifBad,
  // Each field that the impl's function leaves out.
  checkTraitImpl(impl) {
    const [def, fn] = [subjectOf(impl), { fact: impl.fact.functions[0], module: impl.module }];
    const { fields } = fieldsUsed(bodyOf(fn), def, { throughMethods: true });
    return fieldsOf(def)
      .filter((field) => !fields.has(field))
      .map((fact) =>
        finding(nameSite(fn), {
          member: fact.name,
          variant: traitName(impl.trait),
          related: { ...nameSite({ fact, module: def.module }), label: "the field" },
        }),
      );
  },
  checkRemoved: (subject, history) => [finding(history.changeAt(siteOfSubject(subject)))],
});

async function probed(base, head) {
  const report = await reviewCrate(head, { base });
  expect(report.findings).toEqual((await reviewCrate(head, { base, exhaustive: true })).findings);
  return report.findings.filter(({ rule }) => rule === "probe").map(({ item }) => item);
}

describe.each([
  ["field", "pub struct Jar { pub bad: u8 }", "Jar::bad"],
  ["variant", "pub enum Lid { Bad }", "Lid::Bad"],
  ["trait", "pub trait Bad {}", "Bad"],
  ["free function", "pub fn bad() {}", "bad"],
])("a %s", (_, code, item) => {
  it("is a subject", async () => {
    expect(await probed("", code)).toEqual([item]);
  });

  it("keeps its finding old as it moves to another file", async () => {
    expect(await probed(code, { "src/lib.rs": "pub mod moved;", "src/moved.rs": code })).toEqual([]);
  });
});

it("a removed method is a subject, and a renamed one is not", async () => {
  const jar = (methods) => `pub struct Jar(pub u8);\nimpl Jar {\n${methods}\n}`;
  const size = "pub fn size(&self) -> u8 { self.0 }";
  expect(await probed(jar(size), jar(""))).toEqual(["Jar::size"]);
  expect(await probed(jar(size), jar(size.replace("size", "volume")))).toEqual([]);
});

describe("a trait impl", () => {
  const point = "pub struct Point { pub x: u8,\npub y: u8 }\n";
  const eq = (code) => `impl PartialEq for Point { fn eq(&self, other: &Self) -> bool { ${code} } }\n`;
  const [x, y] = ["self.x == other.x", "self.y == other.y"];

  it("is examined when its function is edited", async () => {
    expect(await probed(point + eq(`${x} && ${y}`), point + eq(x))).toEqual(["Point::y"]);
  });

  it("is examined when a method that it calls is edited", async () => {
    const key = (code) => `impl Point { fn key(&self) -> (u8, u8) { ${code} } }`;
    const keyed = point + eq("self.key() == other.key()");
    expect(await probed(keyed + key("(self.x, self.y)"), keyed + key("(self.x, 0)"))).toEqual(["Point::y"]);
  });

  it("has a new finding when it is about another member", async () => {
    expect(await probed(point + eq(x), point + eq(y))).toEqual(["Point::x"]);
  });

  it("keeps its finding beside that of another impl", async () => {
    const hash = "impl std::hash::Hash for Point { fn hash<H>(&self, to: &mut H) { self.x.hash(to) } }";
    expect(await probed(point, point + eq(x) + hash)).toEqual(["Point::y", "Point::y"]);
  });

  it("has its finding silenced by a comment on the field", async () => {
    const allowed = point.replace("\n", "\n// impl-review: allow(probe)\n");
    const { silenced } = await reviewCrate(allowed + eq(x), { base: point });
    expect(silenced).toMatchObject([{ rule: "probe", item: "Point::y" }]);
  });
});
