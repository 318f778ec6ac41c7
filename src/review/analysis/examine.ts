// Runs the rules on one subject and keeps what the change introduced. A finding is introduced if it was not true at the
// base, or if its level rose and one of its own parties changed. The base is looked at only with a finding in hand.

import { rules } from "../../rules/index.js";
import type { Diagnosis, Rule, Site, Suspicion } from "../../rules/rule.js";
import { siteOfSubject } from "../../rules/sites.js";
import { itemsAt } from "../../rust/load/contents.js";
import { memberNameOf, parentOf, type Subject } from "../../rust/types/subjects.js";
import type { Config } from "../config.js";
import { severity } from "../report.js";
import type { ChangeHistory } from "./history.js";
import { isAboutTestCode, isOn, rate, type RatedDiagnosis } from "./rating.js";
import { runRule, settle } from "./run-rule.js";
import type { Suppressions } from "./suppressions.js";

export interface Examination {
  introduced: RatedDiagnosis[];
  /** Those that the base had too. */
  old: RatedDiagnosis[];
}

/** What a hook gave, for its subject. */
interface Result {
  found: Diagnosis | Suspicion;
  subject: Subject;
}

export class Examiner {
  readonly rules: readonly Rule[];

  /** Without a history, all code is new. */
  constructor(
    private readonly config: Config,
    private readonly suppressions: Suppressions,
    private readonly history?: ChangeHistory,
  ) {
    this.rules = rules.filter((rule) => isOn(rule, config));
  }

  examine(subject: Subject): Examination {
    const examination: Examination = { introduced: [], old: [] };
    for (const rule of this.rules) {
      const current = runRule(rule, subject, this.history);
      // Whoever edits only the docs of an item wants no comment on its code.
      if (!current.length || this.history?.lineage.hasOnlyNewDocs(subject)) {
        continue;
      }
      const earlier = this.resultsAtBase(rule, subject);
      for (const found of current) {
        const olds = earlier.filter((old) => this.isAboutTheSame(found, old.found));
        if ("confirm" in found && olds.some((old) => this.isAsItWas(rule, { found, subject }, old))) {
          continue;
        }
        for (const rated of this.rated(rule, { found, subject })) {
          const isOld = olds.some((old) =>
            this.rated(rule, old).some((before) => !this.isWorse(rated, before)),
          );
          examination[isOld ? "old" : "introduced"].push(rated);
        }
      }
    }
    return examination;
  }

  examineRemoved(): Examination {
    const { history } = this;
    const interested = this.rules.filter((rule) => rule.checkRemoved !== undefined);
    const removed = history && interested.length ? history.lineage.removed : [];
    const introduced = interested.flatMap((rule) =>
      removed.flatMap((subject) =>
        ((history && rule.checkRemoved?.(subject, history)) ?? []).flatMap((found) =>
          this.rated(rule, { found, subject }),
        ),
      ),
    );
    return { introduced, old: [] };
  }

  private rated(rule: Rule, { found, subject }: Result): RatedDiagnosis[] {
    const diagnosis = settle(found, rule, subject, this.suppressions);
    const rated =
      diagnosis && rate(diagnosis, rule, diagnosis.about ?? subject, this.config, this.suppressions);
    return rated ? [rated] : [];
  }

  private resultsAtBase(rule: Rule, current: Subject): Result[] {
    const versions = this.history?.versionsBefore(current) ?? [];
    return versions.flatMap((subject) => runRule(rule, subject).map((found) => ({ found, subject })));
  }

  private isAboutTheSame(found: Result["found"], old: Result["found"]): boolean {
    const lineage = this.history?.lineage;
    return !!lineage?.isSameName(found.member, old.member) && lineage.isSameName(found.variant, old.variant);
  }

  /** Then nothing that is left to find out can make it worse. */
  private isAsItWas(rule: Rule, current: Result, old: Result): boolean {
    const standingOf = ({ found, subject }: Result): string => {
      const place = { at: found.at, member: found.member ?? memberNameOf(subject) };
      const grounds = "confirm" in found ? found.grounds : "";
      return `${grounds} ${isAboutTestCode(place)} ${this.suppressions.of(rule, subject, place) !== undefined}`;
    };
    const partiesOf = ({ found, subject }: Result): Parties => ({ at: found.at, subject });
    return (
      standingOf(current) === standingOf(old) && !this.hasChangedParty(partiesOf(current), partiesOf(old))
    );
  }

  private isWorse(found: RatedDiagnosis, old: RatedDiagnosis): boolean {
    if (old.hiding && !found.hiding) {
      return true;
    }
    return (
      severity[found.level] > severity[old.level] &&
      (!!this.history?.isRemoval(found.at) ||
        isAboutTestCode(found) !== isAboutTestCode(old) ||
        this.hasChangedParty(found, old))
    );
  }

  private hasChangedParty(current: Parties, old: Parties): boolean {
    const ownType = { head: parentOf(current.subject).name, base: parentOf(old.subject).name };
    const oldCodes = codesOf(old);
    return codesOf(current).some(
      (head) => !oldCodes.some((base) => this.history?.lineage.isSameCode({ head, base }, ownType)),
    );
  }
}

/** A finding's parties are its subject, the item that it stands on, and the one that it links to. */
type Parties = Pick<RatedDiagnosis, "subject" | "at" | "related">;

function codesOf({ subject, at, related }: Parties): string[] {
  return [siteOfSubject(subject), at, related].flatMap((site) => (site ? codeAround(site) : []));
}

/** The function or type that the site is in, with its attributes and comments, or else the site's own text. */
function codeAround(site: Site): string {
  const item = itemsAt(site).find((fact) => !("functions" in fact));
  return site.module.file.slice(item ? { start: item.leadStart, end: item.end } : site.span);
}
