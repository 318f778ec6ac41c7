import fc from "fast-check";
import { applyFixes } from "../../src/review/apply-fixes.js";
import { listed, reviewCrate, withFixes } from "../support/rust.js";
import { runsOf } from "../support/long-run.js";
import { seed } from "../support/seed.js";
import { filesOf, program } from "./programs.js";

const RUNS = { seed, numRuns: runsOf(60) };

const findingsOf = async (files, options) => listed(await reviewCrate(files, options)).sort();

it("generates programs that the rules have much to say about", async () => {
  const reports = await Promise.all(fc.sample(program, RUNS).map((sample) => reviewCrate(filesOf(sample))));
  const rules = new Set(reports.flatMap(({ findings }) => findings.map(({ rule }) => rule)));
  expect(rules.size).toBeGreaterThanOrEqual(7);
});

it("gives the same findings after reformatting and added comments", () => {
  const gap = fc.constantFrom(
    " ",
    " ",
    "\n",
    "\t ",
    "\r\n",
    " /* self.level = 1; } */ ",
    " // impl Copy for Alpha {\n",
  );
  return fc.assert(
    fc.asyncProperty(program, fc.infiniteStream(gap), async (sample, gaps) => {
      // A gap inside a comment would change what it says.
      const format = (code) =>
        code.replace(/\/\/.*| /g, (found) => (found === " " ? gaps.next().value : found));
      const [before, after] = [filesOf(sample), filesOf(sample, { format })];
      expect(await findingsOf(after)).toEqual(await findingsOf(before));
      expect(await findingsOf(after, { base: before })).toEqual([]);
    }),
    RUNS,
  );
});

it("has nothing left to fix once the fixes have settled, and never offers a fix twice", () =>
  fc.assert(
    fc.asyncProperty(program, async (sample) => {
      let files = filesOf(sample);
      const fixed = [];
      const fixableNow = async () =>
        (await reviewCrate(files)).findings.filter(({ fix, level }) => fix && level !== "note");
      for (let fixable = await fixableNow(); fixable.length; fixable = await fixableNow()) {
        const names = fixable.map(({ rule, item }) => `${rule} ${item}`);
        expect(names.filter((name) => fixed.includes(name))).toEqual([]);
        fixed.push(...names);
        files = withFixes(files, fixable);
      }
      expect((await reviewCrate(files)).skipped).toEqual([]);
    }),
    RUNS,
  ));

it("applies only the first of two fixes that overlap, and that one whole", () => {
  const edit = (column, endColumn, text) => ({ line: 1, endLine: 1, column, endColumn, text });
  const fixes = [[edit(1, 4, "ONE")], [edit(9, 14, "lost"), edit(3, 6, "lost")], [edit(15, 19, "FOUR")]];
  const fixed = applyFixes(
    Buffer.from("one two three four"),
    fixes.map((edits) => ({ edits })),
  );
  expect(Buffer.from(fixed).toString()).toBe("ONE two three FOUR");
});

it("names a file whose brackets are mangled, and keeps each finding on a line that is there", async () => {
  const noise = fc.constantFrom(
    "",
    "{",
    "}",
    "(",
    '"',
    "'",
    "/*",
    "#[",
    "<",
    "!",
    "$",
    "\\",
    "\0",
    "🦀",
    "impl ",
    "r#",
  );
  const cut = fc.tuple(fc.nat(), fc.nat(30), noise);
  let unbalanced = 0;
  await fc.assert(
    fc.asyncProperty(program, fc.array(cut, { minLength: 1, maxLength: 4 }), async (sample, cuts) => {
      const base = filesOf(sample);
      const head = { ...base };
      const paths = Object.keys(base).filter((path) => path.endsWith(".rs"));
      for (const [position, length, text] of cuts) {
        const path = paths[position % paths.length];
        const at = position % (head[path].length + 1);
        head[path] = head[path].slice(0, at) + text + head[path].slice(at + length);
      }
      // A quote or a comment could hide a bracket, so only files without one are sure to be broken.
      const broken = paths.filter(
        (path) => !/["'/]/.test(head[path]) && head[path].split("{").length !== head[path].split("}").length,
      );
      unbalanced += broken.length;
      for (const options of [{}, { base }]) {
        const { findings, skipped } = await reviewCrate(head, options);
        expect(skipped.map(({ path }) => path)).toEqual(expect.arrayContaining(broken));
        for (const { path, line, sourceLine } of findings) {
          expect(sourceLine).toBe(Buffer.from(head[path]).toString().split("\n")[line - 1]);
        }
      }
    }),
    { ...RUNS, numRuns: runsOf(100) },
  );
  expect(unbalanced).toBeGreaterThan(5);
});
