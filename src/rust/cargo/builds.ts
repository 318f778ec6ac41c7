// Whether one build can meet several conditions. We review every build at once, so two items matter to each other
// only if some build has both.

import { memoize } from "../../memo.js";
import { type Cfg, not, optionsIn, TEST } from "../syntax/cfg.js";
import { canHold, combine, formulaOf } from "./formulas.js";
import { isCustomOption } from "./platforms.js";

const ONE_PANIC_STRATEGY = not({
  kind: "all",
  operands: ["abort", "unwind"].map((value) => ({ kind: "option", name: `panic="${value}"` })),
});

const NOT_TEST = not(TEST);

const customOptionsIn = memoize((cfg: Cfg) => optionsIn(cfg).filter(isCustomOption));
const textOf = memoize((cfg: Cfg) => JSON.stringify(cfg));

/** Whether some build meets all the conditions; `undefined` if the search is too long. */
function satisfiable(conditions: readonly Cfg[]): boolean | undefined {
  if (deniesOneOfItsOwn(conditions)) {
    return false;
  }
  const holdsWith = (custom?: string): boolean | undefined =>
    canHold(
      combine(
        "all",
        [...conditions, ONE_PANIC_STRATEGY].map((cfg) => formulaOf(cfg, custom)),
      ),
    );
  const onListedTarget = holdsWith();
  if (onListedTarget) {
    return true;
  }
  const answers = [onListedTarget, ...[...new Set(conditions.flatMap(customOptionsIn))].map(holdsWith)];
  return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
}

/** Each branch of a `cfg_if!` denies the very conditions of those before it, so two of them need no search. */
function deniesOneOfItsOwn(conditions: readonly Cfg[]): boolean {
  const asserted = new Set(conditions.filter(({ kind }) => kind !== "not"));
  return conditions.some(
    (cfg) => cfg.kind === "not" && cfg.operands.some((operand) => asserted.has(operand)),
  );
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
  const only = (own: readonly Cfg[], other: readonly Cfg[]): readonly Cfg[] => {
    const shared = new Set(other.map(textOf));
    return own.filter((cfg) => !shared.has(textOf(cfg)));
  };
  const [onlyA, onlyB] = [only(a, b), only(b, a)];
  if (onlyA.length && onlyB.length && [...onlyA, ...onlyB].some((cfg) => cfg.kind === "macro")) {
    return false;
  }
  return satisfiable([...a, ...b, ...constraints]) === true;
}

export function isTestOnly(conditions: readonly Cfg[]): boolean {
  return conditions.length > 0 && !mayCoexist(conditions, [NOT_TEST]);
}
