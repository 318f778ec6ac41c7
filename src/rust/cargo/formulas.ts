// Conditions in the form in which they are solved. All that one says about the platform is worked out at once, as a
// set of targets, so only features and other free options are left to search.

import { countStep } from "../../deadline.js";
import { getOrMake, memoize } from "../../memo.js";
import type { Cfg } from "../syntax/cfg.js";
import { isPlatformOption, otherPlatforms, type PlatformSet, platformsWith } from "./platforms.js";

/** A set holds on its platforms. No operand has the kind of the formula around it, and at most one is a set. */
export type Formula = PlatformSet | Choice | { kind: "all" | "any"; operands: readonly Formula[] };

interface Choice {
  kind: "choice";
  option: string;
  isOn: boolean;
}

const ALWAYS: PlatformSet = -1n;
const NEVER: PlatformSet = 0n;

const formulasByCustomOption = memoize<Cfg, Map<string | undefined, Formula>>(() => new Map());

/** `custom` is as for {@link platformsWith}. */
export function formulaOf(cfg: Cfg, custom?: string): Formula {
  return getOrMake(formulasByCustomOption(cfg), custom, () => translate(cfg, custom));
}

function translate(cfg: Cfg, custom: string | undefined): Formula {
  if (!("operands" in cfg)) {
    const option = cfg.name;
    return isPlatformOption(option) ? platformsWith(option, custom) : { kind: "choice", option, isOn: true };
  }
  const operands = cfg.operands.map((operand) => formulaOf(operand, custom));
  return cfg.kind === "not" ? negate(combine("any", operands)) : combine(cfg.kind, operands);
}

function negate(formula: Formula): Formula {
  if (typeof formula === "bigint") {
    return formula === NEVER ? ALWAYS : otherPlatforms(formula);
  }
  return formula.kind === "choice"
    ? { ...formula, isOn: !formula.isOn }
    : combine(formula.kind === "all" ? "any" : "all", formula.operands.map(negate));
}

export function combine(kind: "all" | "any", parts: readonly Formula[]): Formula {
  const [neutral, decisive] = kind === "all" ? [ALWAYS, NEVER] : [NEVER, ALWAYS];
  let platforms = neutral;
  const operands: Formula[] = [];
  const add = (part: Formula): void => {
    if (typeof part === "bigint") {
      platforms = kind === "all" ? platforms & part : platforms | part;
    } else if (part.kind === kind) {
      part.operands.forEach(add);
    } else {
      operands.push(part);
    }
  };
  parts.forEach(add);
  if (platforms === decisive) {
    return decisive;
  }
  if (platforms !== neutral) {
    operands.push(platforms);
  }
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? neutral);
}

const MOST_SEARCH_STEPS = 5000;

/** Whether it holds for some platform and choice of options; `undefined` if the search is too long. */
export function canHold(goal: Formula): boolean | undefined {
  const pending = [goal];
  let steps = 0;
  for (let formula = pending.pop(); formula !== undefined; formula = pending.pop()) {
    if (typeof formula !== "bigint") {
      if (++steps > MOST_SEARCH_STEPS) {
        return undefined;
      }
      countStep();
      for (const choices of choicesToTry(formula)) {
        pending.push(choose(formula, choices));
      }
    } else if (formula !== NEVER) {
      return true;
    }
  }
  return false;
}

/**
 * An option that the formula demands outright, or only ever wants one way, is settled without a guess. Failing those,
 * its first option is tried both ways.
 */
function choicesToTry(formula: Exclude<Formula, PlatformSet>): Map<string, boolean>[] {
  const wanted = new Map<string, boolean | "both">();
  const note = (part: Formula): void => {
    if (isChoice(part)) {
      wanted.set(part.option, (wanted.get(part.option) ?? part.isOn) === part.isOn ? part.isOn : "both");
    } else if (typeof part !== "bigint") {
      part.operands.forEach(note);
    }
  };
  note(formula);
  const demanded = formula.kind === "all" ? formula.operands.filter(isChoice) : [];
  demanded.forEach(({ option, isOn }) => wanted.set(option, isOn));

  const settled = new Map<string, boolean>();
  wanted.forEach((isOn, option) => isOn !== "both" && settled.set(option, isOn));
  const [first = ""] = wanted.keys();
  return settled.size ? [settled] : [false, true].map((isOn) => new Map([[first, isOn]]));
}

function isChoice(formula: Formula): formula is Choice {
  return typeof formula !== "bigint" && formula.kind === "choice";
}

function choose(formula: Formula, choices: ReadonlyMap<string, boolean>): Formula {
  if (typeof formula === "bigint") {
    return formula;
  }
  if (formula.kind !== "choice") {
    return combine(
      formula.kind,
      formula.operands.map((operand) => choose(operand, choices)),
    );
  }
  const isOn = choices.get(formula.option);
  if (isOn === undefined) {
    return formula;
  }
  return isOn === formula.isOn ? ALWAYS : NEVER;
}
