import { readFileSync } from "node:fs";
import fc from "fast-check";
import { mayCoexist, surelyCoexist } from "../../src/rust/cargo/builds.js";
import { allOf, not } from "../../src/rust/syntax/cfg.js";
import { seed } from "../support/seed.js";

const FREE = ['feature="a"', 'feature="b"', 'feature="c"', 'panic="abort"', 'panic="unwind"'];
const LISTED = [
  "unix",
  "windows",
  'target_os="linux"',
  'target_os="wasi"',
  'target_endian="big"',
  'target_endian="little"',
];
const CUSTOM = ['target_os="our_own"', 'target_os="theirs"', 'target_env="our_own"'];

const option = (name) => ({ kind: "option", name });
const anyOf = (operands) => ({ kind: "any", operands });

/** Every build that the options can tell apart, as the set of those that are on. */
function allBuilds() {
  const targets = Object.values(JSON.parse(readFileSync("data/platforms.json", "utf8"))).map((options) =>
    LISTED.filter((name) => options.split(" ").includes(name.replace(/target_|"/g, ""))),
  );
  const listed = [...new Map(targets.map((names) => [names.join(), names])).values()];
  const custom = CUSTOM.flatMap((own) =>
    listed.map((names) => [own, ...names.filter((name) => name.split("=")[0] !== own.split("=")[0])]),
  );
  const choices = FREE.reduce((sets, name) => sets.flatMap((set) => [set, [...set, name]]), [[]]);
  return [...listed, ...custom]
    .flatMap((platform) => choices.map((free) => new Set([...platform, ...free])))
    .filter((build) => !build.has('panic="abort"') || !build.has('panic="unwind"'));
}

function holds({ kind, name, operands }, build) {
  if (kind === "option") {
    return build.has(name);
  }
  const isMet = (operand) => holds(operand, build);
  return kind === "all" ? operands.every(isMet) : operands.some(isMet) === (kind === "any");
}

function conditionOver(names, depth = 3) {
  const leaf = fc.constantFrom(...names).map(option);
  if (!depth) {
    return leaf;
  }
  const operands = fc.array(conditionOver(names, depth - 1), { maxLength: 3 });
  return fc.oneof(
    leaf,
    leaf.map(not),
    fc.record({ kind: fc.constantFrom("all", "any", "any", "not"), operands }),
  );
}

it.each([
  ["free options", FREE],
  ["platforms", [...LISTED, ...CUSTOM]],
  ["both", [...FREE, ...LISTED, ...CUSTOM]],
])("agrees with trying every build, on %s", (_, names) => {
  const builds = allBuilds();
  const conditions = fc.array(conditionOver(names), { maxLength: 3 });
  const seen = new Set();
  const property = fc.property(conditions, conditions, (a, b) => {
    const expected = builds.some((build) => holds(allOf([...a, ...b]), build));
    seen.add(expected);
    return mayCoexist(a, b) === expected && surelyCoexist(a, b) === expected;
  });
  fc.assert(property, { seed, numRuns: 600 });
  expect(seen.size).toBe(2);
});

it("tries both values of an option that nothing settles", () => {
  const [a, b] = FREE.map(option);
  const clauses = [a, not(a)].flatMap((left) => [b, not(b)].map((right) => anyOf([left, right])));
  expect(mayCoexist(clauses, [])).toBe(false);
  clauses.forEach((left) =>
    expect(
      surelyCoexist(
        clauses.filter((clause) => clause !== left),
        [],
      ),
    ).toBe(true),
  );
});

it("decides the last of thousands of branches", () => {
  const branches = Array.from({ length: 3000 }, (_, at) =>
    allOf([option(`chip${at}`), anyOf([option(`a${at}`), option(`b${at}`)])]),
  );
  const last = [...branches.slice(0, -1).map(not), branches.at(-1)];
  expect(surelyCoexist(last, [option("traits")])).toBe(true);
  expect(mayCoexist(last, [branches[1500]])).toBe(false);
  expect(mayCoexist(last, [structuredClone(branches[1500])])).toBe(false);
});

it("is in doubt both ways where the search is too long", () => {
  // Ten pigeons do not fit nine holes, which takes a search of every way to show.
  const holes = [...Array(9).keys()];
  const pigeons = [...Array(10).keys()].map((pigeon) => holes.map((hole) => option(`p${pigeon}h${hole}`)));
  const alone = pigeons.flatMap((own, at) =>
    pigeons.slice(at + 1).flatMap((other) => holes.map((hole) => not(allOf([own[hole], other[hole]])))),
  );
  expect(mayCoexist(pigeons.map(anyOf), alone)).toBe(true);
  expect(surelyCoexist(pigeons.map(anyOf), alone)).toBe(false);
});
