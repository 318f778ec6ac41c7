import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { compileErrors, crate, reviewCrate, withFixes } from "../support/rust.js";
import { seed } from "../support/seed.js";

const SAMPLES = 400;
const options = { config: { strict: true, rules: { "prefer-self-type": "warning" } } };

/** `allow` is what the struct must allow to compile where every lint is denied. */
const FIELD_TYPES = [
  { type: "u8" },
  { type: "bool" },
  { type: "String" },
  { type: "Option<Box<Self>>" },
  { type: "(u8,)" },
  { type: "[u16; 4]" },
  { type: "std::collections::BTreeMap<String, Vec<Option<u64>>>" },
  { type: "Box<dyn Fn(u8) -> u8 + Send>" },
  { type: "crate::Shared<'static>" },
  { type: "crate::Inside", allow: "private_interfaces" },
  { type: "std::marker::PhantomPinned" },
  { type: "fn(crate::Shared)", allow: "elided_lifetimes_in_paths" },
  { type: "crate::Old", allow: "deprecated" },
  { type: "std::string::String", allow: "unused_qualifications" },
];
const FIELD_NAMES = [
  { name: "a" },
  { name: "id" },
  { name: "r#type" },
  { name: "_spare" },
  { name: "retries" },
  { name: "time_until_the_next_attempt" },
  { name: "displayName", allow: "non_snake_case" },
  { name: "LIMIT", allow: "non_snake_case" },
];
const GENERICS = [
  { declared: "", used: "", fields: [] },
  { declared: "", used: "", fields: [] },
  { declared: "<T>", used: "<T>", fields: ["T"] },
  { declared: "<T = u8>", implemented: "<T>", used: "<T>", fields: ["std::marker::PhantomData<T>"] },
  { declared: "<'a>", used: "<'a>", fields: ["&'a str"] },
  { declared: "<'a>", implemented: "", used: "<'_>", fields: ["std::marker::PhantomData<&'a u8>"] },
  { declared: "<T: Clone, const N: usize>", used: "<T, N>", fields: ["[T; N]"] },
  { declared: "<T: ?Sized>", used: "<T>", fields: ["T"] },
  { declared: "<F>", where: "where F: Fn(u8, u8) -> u8, F: Send", used: "<F>", fields: ["F"] },
  { declared: "<T>", implemented: "", used: "<u8>", fields: ["Vec<T>"] },
];
const DENIED = [
  "warnings",
  "unused",
  "nonstandard_style",
  "rust_2018_idioms",
  "dead_code",
  "deprecated",
  "missing_docs",
  "private_interfaces",
  "single_use_lifetimes",
  "unreachable_pub",
  "unused_qualifications",
];

const sample = fc.record({
  name: fc.constantFrom("S", "Sample", "ASampleWithAVeryLongNameIndeed"),
  visibility: fc.constantFrom("pub ", "pub ", "pub(crate) ", ""),
  isModulePublic: fc.constantFrom(true, true, false),
  isTuple: fc.boolean(),
  names: fc.shuffledSubarray(FIELD_NAMES, { minLength: 1, maxLength: 5 }),
  types: fc.array(fc.constantFrom(...FIELD_TYPES), { minLength: 5, maxLength: 5 }),
  generics: fc.constantFrom(...GENERICS),
  denied: fc.subarray(DENIED, { maxLength: 3 }),
  allowsOnFields: fc.boolean(),
  /** With a constructor that spells out the type, `prefer-self-type` has the fix. */
  constructor: fc.constantFrom("none", "none", "none", "plain", "wrapped"),
});

function moduleFor(input, index) {
  const { name, visibility, isTuple, generics, denied, allowsOnFields } = input;
  const fields = [
    ...input.names.map((field, at) => ({ ...input.types[at], name: field.name, allowName: field.allow })),
    ...generics.fields.map((type) => ({ name: "last", type })),
  ];
  const allow = (...lints) => (lints.some(Boolean) ? `#[allow(${lints.filter(Boolean).join(", ")})] ` : "");
  const list = fields
    .map(
      (field) =>
        `${allowsOnFields ? allow(field.allow) : ""}${isTuple ? "" : `${field.name}: `}${field.type}`,
    )
    .join(", ");
  const where = generics.where ?? "";
  const unreachable = visibility === "pub " && !input.isModulePublic ? "unreachable_pub" : undefined;
  const structLints = fields.flatMap((field) => [field.allowName, allowsOnFields ? undefined : field.allow]);
  const type = name + generics.used;
  const output = input.constructor === "wrapped" ? `Result<Vec<${type}>, Option<${type}>>` : type;
  const constructor = `#[allow(dead_code)] fn read(_first_of_the_inputs: u8, _second_of_the_inputs: u8) -> ${output} { loop {} }`;
  const isSized = !generics.declared.includes("?");
  return `/// A sample.
    ${denied.length ? `#[deny(${denied.join(", ")})]` : ""}
    ${input.isModulePublic ? "pub " : ""}mod m${index} {
      /// A sample.
      ${allow("dead_code", unreachable, ...structLints)}
      ${visibility}struct ${name}${generics.declared} ${isTuple ? `(${list}) ${where};` : `${where} { ${list} }`}

      ${input.constructor === "none" || !isSized ? allow("single_use_lifetimes") : ""}
      impl${generics.implemented ?? generics.declared} ${type} ${where} {
        ${input.constructor !== "none" && isSized && !generics.used.includes("'_") ? constructor : ""}
        #[allow(dead_code)] fn touch(&self${generics.used === "<'a>" && input.constructor === "none" ? ", _: &'a u8" : ""}) {}
      }
    }`;
}

function rustfmt(source) {
  const run = spawnSync("rustfmt", ["--edition", "2021"], { input: source, encoding: "utf8" });
  expect(run.error ?? run.stderr).toBe("");
  return run.stdout;
}

it("offers only fixes that compile under the denied lints, laid out as rustfmt does", async () => {
  const modules = fc.sample(sample, { seed, numRuns: SAMPLES }).map(moduleFor);
  const files = crate(
    rustfmt(`//! Samples.
    #[derive(Clone)] pub struct Shared<'a>(pub &'a u8);
    #[deprecated] pub struct Old;
    pub(crate) struct Inside;
    pub const LIMIT: u8 = 1;
    ${modules.join("\n\n")}`),
  );
  expect(compileErrors(files)).toBe("");

  const { findings } = await reviewCrate(files, options);
  for (const rule of ["missing-new", "prefer-self-type"]) {
    const own = findings.filter((finding) => finding.rule === rule);
    const withheld = own.filter(({ fix }) => !fix);
    expect(own.length - withheld.length).toBeGreaterThan(SAMPLES / 10);
    expect(withheld.filter(({ message }) => !message.includes("no automatic fix:"))).toEqual([]);
  }

  const fixed = withFixes(files, findings);
  expect(compileErrors(fixed)).toBe("");
  expect(fixed["src/lib.rs"]).toBe(rustfmt(fixed["src/lib.rs"]));
});
