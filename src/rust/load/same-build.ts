// Whether some build of a crate has two items together. Beside their own `cfg`s, that depends on what the crate rules
// out: combinations that a `compile_error!` refuses, and features that switch each other on.

import { closure } from "../../collections.js";
import { memoize } from "../../memo.js";
import { mayCoexist, surelyCoexist } from "../cargo/builds.js";
import { allOf, type Cfg, not, optionsIn } from "../syntax/cfg.js";
import type { Crate } from "./crate.js";
import { cfgOf } from "./module.js";

export function shareABuild(a: readonly Cfg[], b: readonly Cfg[], crate: Crate): boolean {
  if (!surelyCoexist(a, b)) {
    return false;
  }
  // If one is in every build that has the other, nothing that the crate rules out can keep them apart.
  const implies = (x: readonly Cfg[], y: readonly Cfg[]): boolean => !mayCoexist(x, [not(allOf(y))]);
  if (!a.length || !b.length || implies(a, b) || implies(b, a)) {
    return true;
  }
  const constraints = constraintsOf(crate);
  const naming = (option: string): readonly Cfg[] =>
    constraints.filter((cfg) => optionsIn(cfg).includes(option));
  const options = closure([...a, ...b].flatMap(optionsIn), (option) => naming(option).flatMap(optionsIn));
  return surelyCoexist(a, b, [...new Set(options.flatMap(naming))]);
}

/** Conditions that every build of the crate meets. */
export const constraintsOf = memoize((crate: Crate): readonly Cfg[] => {
  const refused = crate
    .opaqueMentioning("compile_error")
    .filter(({ fact }) => fact.kind === "macro-call" && fact.name === "compile_error")
    .map((call) => not(allOf(cfgOf(call))));
  const feature = (name: string): Cfg => ({ kind: "option", name: `feature="${name}"` });
  const implied = (crate.pkg.manifest?.features ?? []).flatMap(({ name, enables }) =>
    enables
      .filter((other) => !other.includes("/") && !other.includes(":"))
      .map((other) => not(allOf([feature(name), not(feature(other))]))),
  );
  return [...refused, ...implied];
});
