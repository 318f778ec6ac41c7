import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Ajv } from "ajv";
import fc from "fast-check";
import { parse } from "yaml";
import { parseConfig } from "../../src/review/config-file.js";
import { defaultConfig } from "../../src/review/config.js";
import { seed } from "../support/seed.js";

const read = (text) => parseConfig(Buffer.from(text));

const sample = `# Café
rules:
  missing-new: note
  prefer-self-type: off
fail-on: warning
ignore: ["généré/**"]
max-comments: 5
drafts: true
strict: true
fail-on-skipped: always
`;
const sampleConfig = {
  ...defaultConfig,
  rules: { "missing-new": "note", "prefer-self-type": "off" },
  failOn: "warning",
  ignore: ["généré/**"],
  maxComments: 5,
  drafts: true,
  strict: true,
  failOnSkipped: "always",
};

describe("a valid file", () => {
  it.each([
    ["as written", sample],
    ["with a BOM", `\uFEFF${sample}`],
    ["with CRLF", sample.replaceAll("\n", "\r\n")],
    ["with no-break spaces", sample.replaceAll(" ", "\u00A0")],
    ["with CR", sample.replaceAll("\n", "\r")],
    ["in UTF-16LE", Buffer.from(`\uFEFF${sample}`, "utf16le")],
    ["in UTF-16BE", Buffer.from(`\uFEFF${sample}`, "utf16le").swap16()],
    ["with values in capitals", sample.replaceAll(/note|off|warning|true/g, (word) => word.toUpperCase())],
    ["with quoted values", sample.replaceAll(/note|5|true/g, '"$&"')],
    ["with underscores in keys and rules", sample.replaceAll("-", "_")],
    ["with the levels of rustc", sample.replace("off", "allow").replace("warning", "warn")],
    ["with `true` for `always`", sample.replace("always", "true")],
    ["with YAML 1.1's `Yes`", sample.replace("true", "Yes")],
  ])("is read %s", (_, text) => {
    expect(read(text)).toEqual({ config: sampleConfig });
  });

  it.each(["", "\uFEFF", "# nothing yet\n", "---\n", "rules:\n  # missing-new: off\nignore:\n"])(
    "gives the defaults for %j",
    (text) => {
      expect(read(text)).toEqual({ config: defaultConfig });
    },
  );
});

it.each([
  [
    "rules: { missing_new: deny, unused-receiver: Warn }",
    { rules: { "missing-new": "error", "unused-receiver": "warning" } },
  ],
  ["fail-on: deny", { failOn: "error" }],
  ["fail-on-skipped: false", { failOnSkipped: "never" }],
  ["fail-on-skipped: no", { failOnSkipped: "never" }],
  [
    String.raw`ignore: ['src\legacy', '.\gen\**\*.rs', 'a\{b,c}']`,
    { ignore: ["src/legacy", "./gen/**/*.rs", "a/{b,c}"] },
  ],
  [String.raw`ignore: ['routes/\[id\].rs']`, { ignore: [String.raw`routes/\[id\].rs`] }],
])("understands %s", (text, config) => {
  expect(read(text)).toMatchObject({ config });
});

describe("a faulty file", () => {
  it.each([
    ["drafts: true\nfailon: error", 2, "unknown key `failon`; did you mean `fail-on`?"],
    ["rules:\r\n\r\n  missing_now: off", 3, "unknown rule `missing_now`; did you mean `missing-new`?"],
    ["rules: { nope: off }", 1, "unknown rule `nope`; `impl-review explain` lists the rules"],
    ["exclude: [src]", 1, "unknown key `exclude`; did you mean `ignore`?"],
    ["colour: true", 1, expect.stringMatching(/^unknown key `colour`; the keys are `rules`, /)],
    ["rules:\n  missing-new: off\n  missing_new: deny", 3, "`missing-new` is set twice, in two spellings"],
    ["rules:\n  missing_new: loud", 2, expect.stringMatching(/^`missing-new` must be one of .*not `loud`/)],
    ["fail-on-skipped: 2", 1, "`fail-on-skipped` must be one of `introduced`, `always`, `never`, not `2`"],
    ["drafts\u200B: true", 1, "unknown key `drafts\\u{200b}`; did you mean `drafts`?"],
    ["rules:\nmissing-new: off", 2, "`missing-new` is a rule; indent it under `rules`"],
    ["rules:\n  fail-on: never", 2, "`fail-on` is not a rule; remove its indentation"],
    ["\nfail-on: note", 2, "`fail-on` must be one of `error`, `warning`, `never`, not `note`"],
    ["rules:\n  missing-new:", 2, "`missing-new` must be one of `off`, `note`, `warning`, `error`"],
    ["max-comments: 31", 1, "`max-comments` must be a whole number from 0 to 30, not `31`"],
    ["drafts: maybe", 1, "`drafts` must be `true` or `false`, not `maybe`"],
    ["ignore: vendor", 1, '`ignore` must be a list of globs, such as `["vendor/**"]`, not `vendor`'],
    ["ignore:\n  - a\n  - 7", 3, expect.stringMatching(/^each entry of `ignore` must be a glob/)],
    ["ignore:\n  - **/gen.rs", 2, "YAML reads `**/gen.rs` as an alias; put it in quotes"],
    ["- fail-on", 1, "the file must be a mapping of settings, such as `fail-on: warning`"],
    ["drafts: true\ndrafts: false", 2, "not valid YAML: `Map keys must be unique`"],
    ["rules:\n\tmissing-new: off", 2, "not valid YAML: `Tabs are not allowed as indentation`"],
    ["drafts: true\n---\ndrafts: false", 2, expect.stringContaining("more than one YAML document")],
    ["__proto__: 1", 1, expect.stringContaining("unknown key `__proto__`")],
    ["fail-on: &a [*a]", 1, "`fail-on` must be one of `error`, `warning`, `never`"],
    ["ignore: &a [*a]", 1, expect.stringMatching(/^each entry of `ignore` must be a glob/)],
    [Buffer.from(sample, "latin1"), 6, "the text is not UTF-8; save the file as UTF-8"],
  ])("names the line and the cause in %j", (text, line, message) => {
    expect(read(text)).toEqual({ problems: [{ line, message }] });
  });

  it("lists all its problems in order", () => {
    const { problems } = read("draft: true\nrules:\n  nope: off\nmax-comments: -1\n");
    expect(problems.map(({ line }) => line)).toEqual([1, 3, 4]);
  });

  it("is refused when it is huge", () => {
    expect(read("#".repeat(70_000)).problems[0].message).toBe("the file is larger than 64 KiB");
  });

  it("never throws, and keeps its own text inside code spans", () => {
    const pieces = [...sample.split(/\b/), ..."`\u001b@[]{}*&!|>?\t\"'", "@everyone", "<b>"];
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 30 }), (parts) => {
        for (const { line, message } of read(parts.join("")).problems ?? []) {
          expect(line).toBeGreaterThan(0);
          expect(message).not.toMatch(/\p{Cc}/u);
          expect(message.replaceAll(/`[^`]+`/g, "")).not.toMatch(/[`@<]/);
        }
      }),
      { seed, numRuns: 1000 },
    );
  });
});

describe("the published JSON Schema", () => {
  const published = readFileSync("schema/impl-review.schema.json", "utf8");

  it("is what `npm run generate:schema` writes", () => {
    const folder = mkdtempSync(join(tmpdir(), "impl-review-"));
    const file = join(folder, "schema.json");
    execFileSync(process.execPath, ["--import", "tsx", "tools/config-schema.ts", file]);
    const generated = readFileSync(file, "utf8");
    rmSync(folder, { recursive: true });
    expect(published).toBe(generated);
  });

  it.each([
    [sample, true],
    ["rules:", true],
    ["rules: { missing_new: deny }\nfail_on: warn\nfail-on-skipped: false", true],
    ["rules: { missing_new: loud }", false],
    ["rules: { nope: off }", false],
    ["fail-on: note", false],
    ["max-comments: 31", false],
    ["other: 1", false],
  ])("agrees with the parser on %j", (text, valid) => {
    expect(new Ajv().validate(JSON.parse(published), parse(text))).toBe(valid);
    expect("config" in read(text)).toBe(valid);
  });
});
