import fc from "fast-check";
import { crate, listed, reviewCrate, withFixes } from "../support/rust.js";

const RUNS = { seed: 20261221, numRuns: 80 };
const TYPES = ["Alpha", "Beta", "Gamma"];

const type = fc.constantFrom(...TYPES);
const receiver = fc.constantFrom("self", "mut self", "&self", "&mut self");
const name = fc.constantFrom("size", "count", "is_full", "peek", "to_string", "new", "finish");

const declaration = (own) =>
  fc
    .tuple(
      fc.constantFrom("", "#[derive(Clone, Copy)]", "#[derive(Default)]", "#[derive(Clone, Debug)]"),
      fc.constantFrom("", "pub"),
      fc.constantFrom("u8", "String", "std::fs::File", ...TYPES.filter((other) => other > own)),
    )
    .map(
      ([derive, visibility, field]) =>
        `${derive} pub struct ${own} { ${visibility} n : u8 , ${visibility} part : ${field} }`,
    );

const body = fc.oneof(
  fc.constantFrom("self . n", "0", "drop ( self . part ) ; 0", "self . n += 1 ; 0"),
  name.map((callee) => `self . part . ${callee} ( )`),
  name.map((callee) => `self . ${callee} ( )`),
  type.map((built) => `let _ = ${built} { n : 0 , part : todo ( ) } ; self . n`),
);

/** Everything but the structs. Tokens are spaced, so that layout can be changed by replacing spaces. */
const item = fc.oneof(
  {
    weight: 5,
    arbitrary: fc
      .tuple(type, name, receiver, body)
      .map(([on, fn, self, code]) => `impl ${on} { pub fn ${fn} ( ${self} ) -> u8 { ${code} } }`),
  },
  fc.tuple(type, body).map(([on, code]) => `impl Sizes for ${on} { fn size ( &self ) -> u8 { ${code} } }`),
  type.map((on) => `impl Drop for ${on} { fn drop ( &mut self ) { } }`),
  type.map((on) => `impl ${on} { pub fn open ( ) -> Self { loop { } } }`),
  type.map((on) => `pub fn make ( ) -> Option < ${on} > { None }`),
  type.map((on) => `pub fn build ( ) { let _ = ${on} { n : 0 , part : todo ( ) } ; }`),
);

const keyOf = (code) => /^(impl .*? fn \w+|.*)/.exec(code)[1];
const program = fc.record({
  structs: fc.tuple(...TYPES.map(declaration)),
  items: fc.uniqueArray(fc.record({ code: item, file: fc.nat(2) }), {
    minLength: 3,
    maxLength: 12,
    selector: ({ code }) => keyOf(code),
  }),
});

function filesOf({ structs, items }, format = (code) => code) {
  const files = {
    "src/lib.rs":
      "pub mod m0; pub mod m1; pub mod m2;\npub use { m0::*, m1::*, m2::* };\npub trait Sizes { fn size(&self) -> u8; fn peek(&self) -> u8 { 7 } }\n",
  };
  structs.forEach((struct, index) => {
    const own = items.filter(({ file }) => file === index).map(({ code }) => code);
    files[`src/m${index}.rs`] = ["use crate::*;", struct, ...own].map(format).join("\n");
  });
  return files;
}

const findingsOf = async (files, options) => listed(await reviewCrate(files, options)).sort();

async function expectNoEffect(before, after) {
  expect(await findingsOf(after)).toEqual(await findingsOf(before));
  expect(await findingsOf(after, { base: before })).toEqual([]);
}

it("generates programs that the rules have much to say about", async () => {
  const reports = await Promise.all(fc.sample(program, RUNS).map((sample) => reviewCrate(filesOf(sample))));
  expect(
    new Set(reports.flatMap(({ findings }) => findings.map(({ rule }) => rule))).size,
  ).toBeGreaterThanOrEqual(7);
});

it("gives the same findings after reformatting and added comments", () =>
  fc.assert(
    fc.asyncProperty(
      program,
      fc.infiniteStream(
        fc.constantFrom(
          " ",
          " ",
          "\n",
          "\t ",
          "\r\n",
          " /* self.n = 1; } */ ",
          " // impl Copy for Alpha {\n",
        ),
      ),
      (sample, gaps) =>
        expectNoEffect(
          filesOf(sample),
          filesOf(sample, (code) => code.replaceAll(" ", () => gaps.next().value)),
        ),
    ),
    RUNS,
  ));

it("gives the same findings after items are reordered and moved to other files", () =>
  fc.assert(
    fc.asyncProperty(program, fc.infiniteStream(fc.nat(2)), (sample, files) =>
      expectNoEffect(
        filesOf(sample),
        filesOf({
          ...sample,
          items: sample.items.toReversed().map(({ code }) => ({ code, file: files.next().value })),
        }),
      ),
    ),
    RUNS,
  ));

it("has nothing left to fix once the fixes have settled, and never offers a fix twice", () =>
  fc.assert(
    fc.asyncProperty(program, async (sample) => {
      let files = crate(filesOf(sample));
      const fixed = [];
      for (
        let fixable;
        (fixable = (await reviewCrate(files)).findings.filter(({ fix, level }) => fix && level !== "note"))
          .length;
      ) {
        for (const { rule, item } of fixable) {
          expect(fixed).not.toContain(rule + item);
        }
        fixed.push(...fixable.map(({ rule, item }) => rule + item));
        files = withFixes(files, fixable);
      }
      expect((await reviewCrate(files)).skipped).toEqual([]);
    }),
    RUNS,
  ));

it("finds on the fast path what it finds by examining everything", async () => {
  let shortcuts = 0;
  await fc.assert(
    fc.asyncProperty(
      program,
      fc.nat(),
      fc.option(fc.record({ code: item, file: fc.nat(2) })),
      fc.boolean(),
      async (sample, pick, added, removes) => {
        const kept = sample.items.filter(
          ({ code }, index) =>
            !(removes && index === pick % sample.items.length) && keyOf(code) !== keyOf(added?.code ?? ""),
        );
        const [base, head] = [
          filesOf(sample),
          filesOf({ ...sample, items: added ? [...kept, added] : kept }),
        ];
        const [fast, full] = [
          await reviewCrate(head, { base }),
          await reviewCrate(head, { base, exhaustive: true }),
        ];
        expect(fast.findings).toEqual(full.findings);
        if (fast.stats.filesParsed < full.stats.filesParsed) {
          shortcuts++;
        }
      },
    ),
    { ...RUNS, numRuns: 400 },
  );
  expect(shortcuts).toBeGreaterThan(0);
});

it("never throws on truncated or mangled source", () =>
  fc.assert(
    fc.asyncProperty(
      program,
      fc.array(
        fc.tuple(
          fc.nat(),
          fc.nat(30),
          fc.constantFrom(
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
          ),
        ),
        { minLength: 1, maxLength: 4 },
      ),
      fc.boolean(),
      async (sample, cuts, truncates) => {
        const base = filesOf(sample);
        const head = { ...base };
        for (const [position, length, text] of cuts) {
          const path = Object.keys(head)[position % 4];
          const at = position % (head[path].length + 1);
          head[path] = head[path].slice(0, at) + text + (truncates ? "" : head[path].slice(at + length));
        }
        for (const options of [{}, { base }]) {
          expect((await reviewCrate(head, options)).conclusion).toMatch(/success|failure/);
        }
      },
    ),
    { ...RUNS, numRuns: 200 },
  ));
