// Whether some build of a crate has two items together. Beside their own `cfg`s, that depends on what the crate rules
// out: combinations that a `compile_error!` refuses, and features that switch each other on.

import { closure } from "../../collections.js";
import { memoize } from "../../memo.js";
import { mayCoexist, surelyCoexist } from "../cargo/builds.js";
import { allOf, type Cfg, not, optionsIn } from "../syntax/cfg.js";
import type { OpaqueFact } from "../syntax/facts.js";
import type { Crate } from "./crate.js";
import { cfgOf } from "./declared.js";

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

const REFUSING_MACRO = "compile_error";

/** Such a call bears on all of its crate, though nothing names it. */
export function refusesBuilds({ kind, name }: Pick<OpaqueFact, "kind" | "name">): boolean {
  return kind === "macro-call" && name === REFUSING_MACRO;
}

/** Conditions that every build of the crate meets. */
export const constraintsOf = memoize((crate: Crate): readonly Cfg[] => {
  const refused = crate
    .opaqueMentioning(REFUSING_MACRO)
    .filter(({ fact }) => refusesBuilds(fact))
    .map((call) => not(allOf(cfgOf(call))));
  const feature = (name: string): Cfg => ({ kind: "option", name: `feature="${name}"` });
  const implied = (crate.pkg.manifest?.features ?? []).flatMap(({ name, enables }) =>
    enables
      .filter((other) => !other.includes("/") && !other.includes(":"))
      .map((other) => not(allOf([feature(name), not(feature(other))]))),
  );
  return [...refused, ...implied];
});
