import { counter, LISTS } from "../macros/fragment-lists.js";
import { compileErrors, crate } from "../support/rust.js";

it("rustc divides each list into as many fragments as the matcher's tests expect", () => {
  const checks = LISTS.map(
    ([kind, input, count], at) =>
      `macro_rules! m${at} { ${counter(kind)} }\nconst _: [(); ${count}] = m${at}!(${input});`,
  );
  expect(compileErrors(crate(`macro_rules! skip { ($x:tt) => { () } }\n${checks.join("\n")}`))).toBe("");
});
