// Gives what a rule says its final level, from the config, its excuse and whether it is in test code, and notes what
// hides it. Hidden findings are kept, so that the report can call them silenced and not fixed.

import { MultiMap } from "../../collections.js";
import type { Level, Rule } from "../../rules/rule.js";
import { isTestOnly } from "../../rust/cargo/builds.js";
import { itemsAt } from "../../rust/load/contents.js";
import type { Subject } from "../../rust/types/subjects.js";
import type { Config } from "../config.js";
import { levelsAt } from "../levels.js";
import { severity } from "../report.js";
import type { AnchoredDiagnosis } from "./macro-sites.js";
import type { Hiding, Suppressions } from "./suppressions.js";

export interface RatedDiagnosis extends AnchoredDiagnosis {
  rule: Rule;
  subject: Subject;
  level: Level;
  hiding?: Hiding;
}

/** For some path. */
export function isOn({ id, defaultLevel }: Rule, { rules, overrides = [] }: Config): boolean {
  return [rules[id] ?? defaultLevel, ...overrides.map((one) => one.rules?.[id] ?? "off")].some(
    (level) => level !== "off",
  );
}

/** `undefined` if the rule is off in that file. */
export function rate(
  diagnosis: AnchoredDiagnosis,
  rule: Rule,
  subject: Subject,
  config: Config,
  suppressions: Suppressions,
): RatedDiagnosis | undefined {
  const { rules, strict } = levelsAt(config, diagnosis.at.module.file.path);
  const configured = rules[rule.id] ?? rule.defaultLevel;
  if (configured === "off") {
    return undefined;
  }
  const ownExcuse = strict ? undefined : diagnosis.excuse;
  const excuse = ownExcuse ?? (isAboutTestCode(diagnosis) ? "it is test code" : undefined);
  const level = rules[rule.id] ? configured : (diagnosis.level ?? configured);
  // What a rule singles out as only worth a note stays one, whatever the config says.
  const isNote = diagnosis.level === "note" || excuse !== undefined;
  return {
    ...diagnosis,
    message: excuse ? `${diagnosis.message}; only a note, as ${excuse}` : diagnosis.message,
    rule,
    subject,
    level: isNote ? "note" : level,
    hiding: suppressions.of(rule, subject, diagnosis),
  };
}

export function isSilenced({ hiding }: { hiding?: Hiding }): boolean {
  return hiding !== undefined && hiding.refusal === undefined;
}

export function isAboutTestCode({ at, inTestCode }: Pick<AnchoredDiagnosis, "at" | "inTestCode">): boolean {
  return inTestCode === true || isTestOnly([...at.module.cfg, ...itemsAt(at).flatMap(({ cfg }) => cfg)]);
}

/**
 * One cause gives one finding on an item, and so does one place. Two rules never both comment on it. A finding that
 * the change hides still stands for its cause, so that answering it brings up no other.
 */
export function withoutOverlaps(diagnoses: readonly RatedDiagnosis[]): RatedDiagnosis[] {
  const kept = new MultiMap<Subject, RatedDiagnosis>();
  const standing = diagnoses.filter((found) => !isSilenced(found) || found.hiding?.isAnswer);
  for (const found of standing.toSorted((a, b) => severity[b.level] - severity[a.level])) {
    const repeats = (other: RatedDiagnosis): boolean => {
      const { rule, at, member } = other;
      if (rule === found.rule) {
        return (
          member === found.member && at.module === found.at.module && at.span.start === found.at.span.start
        );
      }
      const hasSameCause = rule.cause !== undefined && rule.cause === found.rule.cause;
      return member === found.member && (hasSameCause || (found.level !== "note" && !isSilenced(other)));
    };
    if (!kept.get(found.subject).some(repeats)) {
      kept.add(found.subject, found);
    }
  }
  return [...kept.groups()].flat().filter((found) => !isSilenced(found));
}
