import { stable } from "../rust/valid-syntax.js";
import { compileErrors, crate } from "../support/rust.js";

/** Under a false `cfg`, rustc parses the code and checks nothing else. */
const parseErrors = (code) => compileErrors(crate(`#[cfg(any())] mod unused {\n${code}\n}\n`));

it("rustc parses what the tests call stable Rust", () => {
  expect(parseErrors(stable.join("\n"))).toBe("");
  expect(parseErrors("fn f() { let = ; }")).toContain("error");
});
