// Gives what a rule says its final level, from the config, its excuse and whether it is in test code, and notes what
// hides it. Hidden findings are kept, so that the report can call them silenced and not fixed.

import { MultiMap } from "../../collections.js";
import type { Level, Rule } from "../../rules/rule.js";
import { isTestOnly } from "../../rust/cargo/builds.js";
import type { Span } from "../../rust/syntax/facts.js";
import { containsOffset } from "../../rust/syntax/spans.js";
import type { Owner } from "../../rust/types/owner.js";
import type { Config } from "../config.js";
import { severity } from "../report.js";
import type { AnchoredDiagnosis } from "./run-rule.js";
import { suppressionOf } from "./suppressions.js";

export interface RatedDiagnosis extends AnchoredDiagnosis {
  rule: Rule;
  owner: Owner;
  level: Level;
  /** The suppression that hides it, in words. */
  hiddenBy?: string;
}

export function isOn(rule: Rule, config: Config): boolean {
  return (config.rules[rule.id] ?? rule.defaultLevel) !== "off";
}

export function rate(diagnosis: AnchoredDiagnosis, rule: Rule, owner: Owner, config: Config): RatedDiagnosis {
  const ownExcuse = config.strict ? undefined : diagnosis.excuse;
  const excuse = ownExcuse ?? (isAboutTestCode(diagnosis) ? "it is test code" : undefined);
  const level = config.rules[rule.id] ?? diagnosis.level ?? rule.defaultLevel;
  // What a rule singles out as only worth a note stays one, whatever the config says.
  const isNote = diagnosis.level === "note" || excuse !== undefined;
  return {
    ...diagnosis,
    message: excuse ? `${diagnosis.message}; only a note, as ${excuse}` : diagnosis.message,
    rule,
    owner,
    level: isNote || level === "off" ? "note" : level,
    hiddenBy: suppressionOf(rule, owner, diagnosis),
  };
}

export function isAboutTestCode({ at, inTestCode }: Pick<AnchoredDiagnosis, "at" | "inTestCode">): boolean {
  const isAround = (item: Span): boolean => containsOffset(item, at.span.start);
  const impl = at.module.items.impls.find(isAround);
  return (
    inTestCode === true ||
    isTestOnly([...at.module.cfg, ...(impl?.cfg ?? []), ...(impl?.functions.find(isAround)?.cfg ?? [])])
  );
}

/** One cause gives one finding, and one function at most one comment. Takes the diagnoses of one type. */
export function withoutOverlaps(diagnoses: readonly RatedDiagnosis[]): RatedDiagnosis[] {
  const kept = new MultiMap<unknown, RatedDiagnosis>();
  for (const diagnosis of diagnoses.toSorted((a, b) => severity[b.level] - severity[a.level])) {
    const item = diagnosis.method ?? diagnosis.member;
    const repeats = ({ rule }: RatedDiagnosis): boolean =>
      rule.cause === diagnosis.rule.cause || diagnosis.level !== "note";
    if (!kept.get(item).some(repeats)) {
      kept.add(item, diagnosis);
    }
  }
  return [...kept.groups()].flat();
}
