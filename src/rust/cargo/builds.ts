// Whether one build can meet several conditions. We review every build at once, so two items matter to each other
// only if some build has both.

import { type Cfg, not, optionsIn, TEST } from "../syntax/cfg.js";
import { isPlatformOption, platformCombinations } from "./platforms.js";

const MOST_SEARCH_STEPS = 5000;
const ONE_PANIC_STRATEGY = not({
  kind: "all",
  operands: ["abort", "unwind"].map((value) => ({ kind: "option", name: `panic="${value}"` })),
});

/** Whether some build meets all the conditions; `undefined` if the search is too long. */
function satisfiable(conditions: readonly Cfg[]): boolean | undefined {
  const options = [...new Set(conditions.flatMap(optionsIn))];
  const namesPanic = options.some((option) => option.startsWith("panic="));
  const goal: Cfg = {
    kind: "all",
    operands: namesPanic ? [...conditions, ONE_PANIC_STRATEGY] : [...conditions],
  };
  let steps = 0;
  const search = (chosen: ReadonlyMap<string, boolean>): boolean => {
    const outcome = evaluate(goal, chosen);
    if (typeof outcome === "boolean") {
      return outcome;
    }
    return (
      ++steps <= MOST_SEARCH_STEPS &&
      [true, false].some((value) => search(new Map(chosen).set(outcome.dependsOn, value)))
    );
  };
  const platformOptions = options.filter(isPlatformOption);
  const isFound = platformCombinations(platformOptions).some((enabled) =>
    search(new Map(platformOptions.map((option) => [option, enabled.includes(option)]))),
  );
  return isFound || steps <= MOST_SEARCH_STEPS ? isFound : undefined;
}

/** The value of the condition, or an option that must be chosen before it has one. */
function evaluate(cfg: Cfg, chosen: ReadonlyMap<string, boolean>): boolean | { dependsOn: string } {
  if (!("operands" in cfg)) {
    return chosen.get(cfg.name) ?? { dependsOn: cfg.name };
  }
  const outcomes = cfg.operands.map((operand) => evaluate(operand, chosen));
  // One false operand settles `all`, and one true operand settles `any` and `not`.
  if (outcomes.includes(cfg.kind !== "all")) {
    return cfg.kind === "any";
  }
  return outcomes.find((outcome) => typeof outcome !== "boolean") ?? cfg.kind !== "any";
}

/** False only if no build has both. */
export function mayCoexist(a: readonly Cfg[], b: readonly Cfg[]): boolean {
  return a.length + b.length === 0 || satisfiable([...a, ...b]) !== false;
}

/**
 * True only if some build has both and meets the `constraints`. A macro's hidden condition may exclude any other
 * condition.
 */
export function surelyCoexist(
  a: readonly Cfg[],
  b: readonly Cfg[],
  constraints: readonly Cfg[] = [],
): boolean {
  const only = (own: readonly Cfg[], other: readonly Cfg[]): readonly Cfg[] =>
    own.filter((cfg) => !other.some((shared) => JSON.stringify(shared) === JSON.stringify(cfg)));
  const [onlyA, onlyB] = [only(a, b), only(b, a)];
  if (onlyA.length && onlyB.length && [...onlyA, ...onlyB].some((cfg) => cfg.kind === "macro")) {
    return false;
  }
  return satisfiable([...a, ...b, ...constraints]) === true;
}

export function isTestOnly(conditions: readonly Cfg[]): boolean {
  return conditions.length > 0 && !mayCoexist(conditions, [not(TEST)]);
}
