// Runs one rule on one type, and fills in what is the same for every rule. A rule sees code that a macro wrote as it
// sees any other, so this is also where its findings are moved to text that somebody wrote.

import { memoize } from "../../memo.js";
import { typeText } from "../../rules/receivers/methods.js";
import type { Diagnosis, History, Rule } from "../../rules/rule.js";
import { mayBeRewritten } from "../../rust/names/item-attributes.js";
import { type Method, subjectOf } from "../../rust/types/impls.js";
import type { Owner } from "../../rust/types/owner.js";
import { excusedIfNotGeneral } from "./macro-siblings.js";
import { type AnchoredDiagnosis, inWrittenText, isAllowedInMacro, withWrittenFix } from "./macro-sites.js";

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

/** The functions that mean what they say: no macro rewrites them, and their impl is surely this type's. */
const plainMethods = memoize((owner: Owner): Method[] => {
  return owner.methods.filter(
    ({ fact, impl }) =>
      !impl.fact.inMacro &&
      !mayBeRewritten(fact, impl.fact) &&
      !mayBeRewritten(impl.fact) &&
      !!owner.def &&
      subjectOf(impl) === owner.def,
  );
});

/** Tells `Pixel<u8>::f` from `Pixel<u16>::f`, and one `cfg` twin from the other. */
function variantOf(owner: Owner, method: Method): string {
  const hasNamesake = owner.methods.some((other) => other !== method && other.fact.name === method.fact.name);
  return hasNamesake ? typeText(method) + JSON.stringify([...method.impl.fact.cfg, ...method.fact.cfg]) : "";
}
