import { rules } from "../../rules/index.js";
import type { Diagnosis, History, Level, Rule } from "../../rules/rule.js";
import { runRule } from "../../rules/run-rule.js";
import { isTestOnly } from "../../rust/cfg.js";
import type { Owner } from "../../rust/model/owner.js";
import type { Config } from "../config.js";
import { pairByIdentity } from "../identity.js";
import { severity, type Identity } from "../report.js";
import { isSuppressed } from "./suppressions.js";

/** A diagnosis that stands, at its final level. */
export interface Verdict extends Diagnosis {
  rule: Rule;
  owner: Owner;
  level: Level;
  /** Within its type. */
  identity: Identity;
}

/** What the rules say about a type at the head and did not say at the base. */
export function newVerdicts(owner: Owner, config: Config, history?: History): Verdict[] {
  return rules.flatMap((rule) => {
    const current = verdictsOf(rule, owner, config, history);
    const before = current.length ? history?.before() : undefined;
    if (!before) {
      return current;
    }
    const earlier = pairByIdentity(verdictsOf(rule, before, config), current);
    return current.filter((verdict) => {
      const old = earlier.get(verdict);
      return !old || severity[verdict.level] > severity[old.level];
    });
  });
}

function verdictsOf(rule: Rule, owner: Owner, config: Config, history?: History): Verdict[] {
  const configured = config.rules[rule.id] ?? rule.defaultLevel;
  if (configured === "off") {
    return [];
  }
  return runRule(rule, owner, history)
    .filter((diagnosis) => !isSuppressed(rule, owner, diagnosis))
    .map((diagnosis) => {
      // What a rule singles out as only worth a note stays one, whatever the config says.
      const ownExcuse = config.strict ? undefined : diagnosis.excuse;
      const excuse = ownExcuse ?? (isInTestCode(diagnosis) ? "it is test code" : undefined);
      const isNote = diagnosis.level === "note" || excuse !== undefined;
      const level = isNote ? "note" : rule.id in config.rules ? configured : (diagnosis.level ?? configured);
      return {
        ...diagnosis,
        message: excuse ? `${diagnosis.message}; only a note, as ${excuse}` : diagnosis.message,
        rule,
        owner,
        level,
        identity: { key: diagnosis.member ?? "", scope: diagnosis.variant ?? "" },
      };
    });
}

function isInTestCode({ at: { module, span }, inTestCode }: Diagnosis): boolean {
  const isAround = (item: { start: number; end: number }): boolean =>
    item.start <= span.start && span.start < item.end;
  const impl = module.items.impls.find(isAround);
  return (
    inTestCode === true ||
    isTestOnly([...module.cfg, ...(impl?.cfg ?? []), ...(impl?.functions.find(isAround)?.cfg ?? [])])
  );
}

/** One cause gives one finding, and one function at most one comment. Takes the verdicts on one type. */
export function withoutOverlaps(verdicts: readonly Verdict[]): Verdict[] {
  const functionOf = ({ at, related, owner, member }: Verdict): unknown =>
    owner.methods.find(({ fact, module }) =>
      [at, related].some(
        (site) =>
          fact.name === member &&
          site?.module === module &&
          fact.start <= site.span.start &&
          site.span.start < fact.end,
      ),
    ) ?? member;
  const kept: Verdict[] = [];
  for (const verdict of verdicts.toSorted((a, b) => severity[b.level] - severity[a.level])) {
    const repeats = (other: Verdict): boolean =>
      other.member === verdict.member &&
      (other.rule.cause === verdict.rule.cause || verdict.level !== "note") &&
      functionOf(other) === functionOf(verdict);
    if (!kept.some(repeats)) {
      kept.push(verdict);
    }
  }
  return kept;
}
