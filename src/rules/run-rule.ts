// Runs one rule on one type, and fills in what is the same for every rule. A rule sees code that a macro wrote as it
// sees any other, so this is also where its findings are moved to text that somebody wrote.

import { memoize } from "../rust/memo.js";
import type { Method } from "../rust/model/impls.js";
import type { Owner } from "../rust/model/owner.js";
import type { Diagnosis, History, Rule } from "./rule.js";
import { excusedIfNotGeneral } from "./support/macro-siblings.js";
import {
  inWrittenText,
  isAllowedInMacro,
  withWrittenFix,
  type AnchoredDiagnosis,
} from "./support/macro-sites.js";
import { plainMethods, variantOf } from "./support/methods.js";

export type { AnchoredDiagnosis };

const plainMethodSet = memoize((owner: Owner) => new Set(plainMethods(owner)));

/** With `methods`, the rule's `checkMethod` is run on those alone. */
export function runRule(
  rule: Rule,
  owner: Owner,
  history?: History,
  methods?: ReadonlySet<Method>,
): AnchoredDiagnosis[] {
  const diagnoses = [...(rule.check?.(owner, history) ?? [])];
  if (rule.checkMethod) {
    const checked = methods
      ? [...methods].filter((method) => plainMethodSet(owner).has(method))
      : plainMethods(owner);
    for (const method of checked) {
      diagnoses.push(...rule.checkMethod(method, owner, history));
    }
  }
  return diagnoses
    .filter((diagnosis) => !isAllowedInMacro(rule, diagnosis))
    .map((diagnosis) => {
      const { method, variant = "" } = diagnosis;
      return method
        ? { ...diagnosis, member: method.fact.name, variant: variant + variantOf(owner, method) }
        : diagnosis;
    })
    .map((diagnosis) => inWrittenText(excusedIfNotGeneral(rule, diagnosis), owner));
}

/** Works out the fix that a rule put off, or adds to the message why there is none. */
export function withProposedFix<Finding extends Diagnosis>(diagnosis: Finding): Finding {
  const proposal = diagnosis.proposeFix?.();
  if (!proposal) {
    return diagnosis;
  }
  const settled = { ...diagnosis, proposeFix: undefined };
  return "fix" in proposal
    ? withWrittenFix({ ...settled, fix: proposal.fix })
    : { ...settled, message: `${diagnosis.message}; there is no automatic fix, as ${proposal.obstacle}` };
}
