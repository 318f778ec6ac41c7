// Runs the rules on one type and keeps what the change introduced. A finding is introduced if it was not true at the
// base, or if its level rose and one of its own parties changed. The base is looked at only with a finding in hand.

import { lastAtMost, MultiMap } from "../../collections.js";
import { memoize } from "../../memo.js";
import { rules } from "../../rules/index.js";
import type { Rule, Site } from "../../rules/rule.js";
import { nameSite } from "../../rules/sites.js";
import { functionsIn } from "../../rust/load/contents.js";
import type { Module } from "../../rust/load/module.js";
import { containsOffset } from "../../rust/syntax/spans.js";
import type { Method } from "../../rust/types/impls.js";
import type { Owner } from "../../rust/types/owner.js";
import { pairByIdentity } from "../identity.js";
import { type Identity, severity } from "../report.js";
import type { Change } from "./change.js";
import { OwnerHistory } from "./history.js";
import type { Lineage } from "./lineage.js";
import { isAboutTestCode, isOn, rate, type RatedDiagnosis } from "./rating.js";
import type { Subjects } from "./reached.js";
import { type AnchoredDiagnosis, runRule } from "./run-rule.js";
import { suppressionOf } from "./suppressions.js";

export interface Examination {
  introduced: RatedDiagnosis[];
  /** Those that the base had too. */
  old: RatedDiagnosis[];
}

export function examine(subjects: Subjects, change: Change, lineage: Lineage): Examination {
  const { owner } = subjects;
  const { config } = change.task;
  const enabled = rules.filter((rule) => isOn(rule, config));
  if (!change.base) {
    const introduced = enabled.flatMap((rule) =>
      runRule(rule, owner).map((found) => rate(found, rule, owner, config)),
    );
    return { introduced, old: [] };
  }
  const comparer = new Comparer(owner, change, lineage);
  const results = enabled.map((rule) => comparer.examine(rule, subjects));
  return {
    introduced: results.flatMap(({ introduced }) => introduced),
    old: results.flatMap(({ old }) => old),
  };
}

const methodsByName = memoize((owner: Owner): MultiMap<string, Method> => {
  const byName = new MultiMap<string, Method>();
  owner.methods.forEach((method) => byName.add(method.fact.name, method));
  return byName;
});

class Comparer {
  private readonly history: OwnerHistory;

  constructor(
    private readonly owner: Owner,
    private readonly change: Change,
    private readonly lineage: Lineage,
  ) {
    this.history = new OwnerHistory(owner, lineage, change);
  }

  examine(rule: Rule, { includesType, methods }: Subjects): Examination {
    const { owner, change } = this;
    const current = [
      ...(includesType && rule.check
        ? runRule({ ...rule, checkMethod: undefined }, owner, this.history)
        : []),
      ...(rule.checkMethod ? methods.flatMap((method) => this.checkMethod(rule, method)) : []),
    ].map((diagnosis) => rate(diagnosis, rule, owner, change.task.config));
    const before = current.length ? this.history.before() : undefined;
    if (!before) {
      return { introduced: current, old: [] };
    }
    const earlier = this.pairWithBase(rule, current, before);
    const isIntroduced = (diagnosis: RatedDiagnosis): boolean => {
      const old = earlier.get(diagnosis);
      if (!old || (old.hiddenBy && !diagnosis.hiddenBy)) {
        return true;
      }
      return severity[diagnosis.level] > severity[old.level] && this.hasChangedParty(diagnosis, old);
    };
    const introduced = new Set(current.filter(isIntroduced));
    return { introduced: [...introduced], old: current.filter((diagnosis) => !introduced.has(diagnosis)) };
  }

  /**
   * A rule asks for callers only with a finding in hand. If it gets that far with the same method at the base too,
   * the finding is old whatever the callers are, and they need not be read.
   */
  private checkMethod(rule: Rule, method: Method): AnchoredDiagnosis[] {
    const { owner, change, history } = this;
    const methodRule = { ...rule, check: undefined };
    const atHead = (): AnchoredDiagnosis[] => runRule(methodRule, owner, history, new Set([method]));
    const attempt = change.head.withoutCallers(atHead);
    if (attempt.kind === "done") {
      return attempt.value;
    }
    const before = history.before();
    const old =
      before &&
      this.methodsBefore(method.fact.name, before).find((other) =>
        this.isAsItWas(rule, method, other, before),
      );
    const atBase =
      old && change.base?.withoutCallers(() => runRule(methodRule, before, undefined, new Set([old])));
    return atBase && (atBase.kind === "needs-callers" || atBase.value.length > 0) ? [] : atHead();
  }

  private isAsItWas(rule: Rule, method: Method, old: Method, before: Owner): boolean {
    const standing = (one: Method, owner: Owner): string => {
      const place = { at: nameSite(one), member: one.fact.name };
      return `${isAboutTestCode(place)} ${suppressionOf(rule, owner, place) !== undefined}`;
    };
    return (
      this.lineage.isSameCode(codeAround(nameSite(method)), codeAround(nameSite(old)), this.owner) &&
      standing(method, this.owner) === standing(old, before)
    );
  }

  private methodsBefore(name: string, before: Owner): readonly Method[] {
    const namesakes = methodsByName(before).get(name);
    return namesakes.length
      ? namesakes
      : methodsByName(before).get(this.lineage.formerName(this.owner, name) ?? "");
  }

  private pairWithBase(
    rule: Rule,
    current: readonly RatedDiagnosis[],
    before: Owner,
  ): Map<RatedDiagnosis, RatedDiagnosis> {
    const oldMethods = current.flatMap(({ method }) =>
      method ? this.methodsBefore(method.fact.name, before) : [],
    );
    const isAboutMethods = current.every(({ method }) => method) && rule.checkMethod !== undefined;
    const earlier = runRule(
      isAboutMethods ? { ...rule, check: undefined } : rule,
      before,
      undefined,
      new Set(oldMethods),
    ).map((diagnosis) => rate(diagnosis, rule, before, this.change.task.config));

    const identified = (
      diagnosis: RatedDiagnosis,
      name: string | undefined,
    ): { diagnosis: RatedDiagnosis; identity: Identity } => {
      const { method, member, variant = "" } = diagnosis;
      // A trait's function has no method to follow, so all that were renamed count as one name.
      const isRenamed = !method && member !== undefined && this.lineage.isRenamed(member);
      return {
        diagnosis,
        identity: { key: isRenamed ? "renamed function" : (name ?? ""), scope: `${member} ${variant}` },
      };
    };
    const nameAtBase = ({ method, member }: RatedDiagnosis): string | undefined =>
      (method && this.methodsBefore(method.fact.name, before)[0]?.fact.name) ?? member;
    const pairs = pairByIdentity(
      earlier.map((old) => identified(old, old.member)),
      current.map((diagnosis) => identified(diagnosis, nameAtBase(diagnosis))),
    );
    return new Map([...pairs].map(([now, old]) => [now.diagnosis, old.diagnosis]));
  }

  /** A finding's parties are its function, or else its type, and the item that it links to. */
  private hasChangedParty(diagnosis: RatedDiagnosis, old: RatedDiagnosis): boolean {
    if (this.history.isRemoval(diagnosis.at) || isAboutTestCode(diagnosis) !== isAboutTestCode(old)) {
      return true;
    }
    const oldParties = partiesOf(old);
    return partiesOf(diagnosis).some(
      (code) => !oldParties.some((oldCode) => this.lineage.isSameCode(code, oldCode, this.owner)),
    );
  }
}

function partiesOf({ method, owner: { def }, at, related }: RatedDiagnosis): string[] {
  const subject = method ?? def;
  const sites = [subject && { module: subject.module, span: subject.fact.nameSpan }, at, related];
  return sites.flatMap((site) => (site ? codeAround(site) : []));
}

/** The function or type that the site is in, with its attributes and comments, or else the site's own text. */
function codeAround({ module, span }: Site): string {
  const { spans, starts } = itemSpansIn(module);
  const nearest = spans[lastAtMost(starts, span.start)];
  return module.file.slice(nearest && containsOffset(nearest, span.start) ? nearest : span);
}

const itemSpansIn = memoize((module: Module) => {
  const items = [...functionsIn(module).map(({ fact }) => fact), ...module.items.types];
  const spans = items
    .map(({ leadStart, end }) => ({ start: leadStart, end }))
    .sort((a, b) => a.start - b.start);
  return { spans, starts: spans.map(({ start }) => start) };
});
