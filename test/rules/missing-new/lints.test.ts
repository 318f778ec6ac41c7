import { manifest, reviewCrate } from "../../support/rust.js";

/** A `new` for a private struct is dead code, so `missing-new` offers it exactly where `dead_code` is not denied. */
async function deniesDeadCode(source, lints = "") {
  const probe = "struct Probe(u8); ATTRIBUTE impl Probe { fn get(&self) -> u8 { self.0 } }";
  const [text, attribute = ""] = source.split(" | ");
  const { findings } = await reviewCrate({
    "Cargo.toml": manifest("sample", `[lints.rust]\n${lints}`),
    "src/lib.rs": text.replace("PROBE", probe.replace("ATTRIBUTE", attribute)),
  });
  const [finding] = findings.filter(({ rule }) => rule === "missing-new");
  return !finding.fix;
}

it.each([
  ["#![deny(dead_code)] PROBE"],
  ["#![deny(unused)] PROBE"],
  ["#![deny(warnings)] #[warn(dead_code)] mod a { PROBE }"],
  ["#![cfg_attr(test, deny(warnings))] PROBE"],
  ["#![deny(dead_code)] #![cfg_attr(test, allow(dead_code))] PROBE"],
  ["#[forbid(unused)] mod a { mod b { PROBE } }"],
  ["#[deny(dead_code)] fn run() { PROBE }"],
  ["PROBE", 'dead_code = "deny"'],
  ["PROBE", 'dead_code = "deny"\nunused = { level = "allow", priority = -1 }'],
])("dead code is denied in %s", async (source, lints = "") => {
  expect(await deniesDeadCode(source, lints)).toBe(true);
});

it.each([
  ["PROBE"],
  ["#![deny(missing_docs, nonstandard_style)] PROBE"],
  ["#![deny(warnings)] mod a { #![allow(unused)] PROBE }"],
  ["#![deny(dead_code)] PROBE | #[allow(dead_code)]"],
  ["#[deny(dead_code)] mod a {} PROBE"],
  ['#![deny(missing_docs, reason = "not dead_code")] PROBE'],
  ["#![warn(dead_code)] PROBE", 'dead_code = "deny"'],
])("dead code is not denied in %s", async (source, lints = "") => {
  expect(await deniesDeadCode(source, lints)).toBe(false);
});
