// Gives what a rule says its final level, from the config, its excuse and whether it is in test code, and notes what
// hides it. Hidden findings are kept, so that the report can call them silenced and not fixed.

import { MultiMap } from "../../collections.js";
import type { Level, Rule } from "../../rules/rule.js";
import { isTestOnly } from "../../rust/cargo/builds.js";
import { itemsAt } from "../../rust/load/contents.js";
import type { Subject } from "../../rust/types/subjects.js";
import type { Config } from "../config.js";
import { severity } from "../report.js";
import type { AnchoredDiagnosis } from "./macro-sites.js";
import { suppressionOf } from "./suppressions.js";

export interface RatedDiagnosis extends AnchoredDiagnosis {
  rule: Rule;
  subject: Subject;
  level: Level;
  /** The suppression that hides it, in words. */
  hiddenBy?: string;
}

export function isOn(rule: Rule, config: Config): boolean {
  return (config.rules[rule.id] ?? rule.defaultLevel) !== "off";
}

export function rate(
  diagnosis: AnchoredDiagnosis,
  rule: Rule,
  subject: Subject,
  config: Config,
): RatedDiagnosis {
  const ownExcuse = config.strict ? undefined : diagnosis.excuse;
  const excuse = ownExcuse ?? (isAboutTestCode(diagnosis) ? "it is test code" : undefined);
  const level = config.rules[rule.id] ?? diagnosis.level ?? rule.defaultLevel;
  // What a rule singles out as only worth a note stays one, whatever the config says.
  const isNote = diagnosis.level === "note" || excuse !== undefined;
  return {
    ...diagnosis,
    message: excuse ? `${diagnosis.message}; only a note, as ${excuse}` : diagnosis.message,
    rule,
    subject,
    level: isNote || level === "off" ? "note" : level,
    hiddenBy: suppressionOf(rule, subject, diagnosis),
  };
}

export function isAboutTestCode({ at, inTestCode }: Pick<AnchoredDiagnosis, "at" | "inTestCode">): boolean {
  return inTestCode === true || isTestOnly([...at.module.cfg, ...itemsAt(at).flatMap(({ cfg }) => cfg)]);
}

/** One cause gives one finding on an item, and so does one place. Two rules never both comment on it. */
export function withoutOverlaps(diagnoses: readonly RatedDiagnosis[]): RatedDiagnosis[] {
  const kept = new MultiMap<Subject, RatedDiagnosis>();
  for (const found of diagnoses.toSorted((a, b) => severity[b.level] - severity[a.level])) {
    const repeats = ({ rule, at, member }: RatedDiagnosis): boolean => {
      if (rule === found.rule) {
        return (
          member === found.member && at.module === found.at.module && at.span.start === found.at.span.start
        );
      }
      const hasSameCause = rule.cause !== undefined && rule.cause === found.rule.cause;
      return member === found.member && (hasSameCause || found.level !== "note");
    };
    if (!kept.get(found.subject).some(repeats)) {
      kept.add(found.subject, found);
    }
  }
  return [...kept.groups()].flat();
}
