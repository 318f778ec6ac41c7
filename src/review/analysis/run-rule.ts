// Calls the hook of one rule for one subject, and fills in what is the same for every rule. A rule sees code that a
// macro wrote as it sees any other, so this is also where its findings are moved to text that somebody wrote.

import { NONE } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Diagnosis, Findings, History, Rule, Suspicion } from "../../rules/rule.js";
import { mayBeRewritten } from "../../rust/names/item-attributes.js";
import type { Method } from "../../rust/types/impls.js";
import { ownerOf } from "../../rust/types/owner.js";
import { memberNameOf, type Subject, type SubjectKind } from "../../rust/types/subjects.js";
import { excusedIfNotGeneral } from "./macro-siblings.js";
import { type AnchoredDiagnosis, inWrittenText, withWrittenFix } from "./macro-sites.js";
import type { Suppressions } from "./suppressions.js";

const HOOKS = {
  owner: "checkType",
  field: "checkField",
  variant: "checkVariant",
  method: "checkMethod",
  impl: "checkTraitImpl",
  trait: "checkTrait",
  function: "checkFunction",
} as const satisfies Record<SubjectKind, keyof Rule>;

/** Code without one of these declares nothing that the rules are about. Most tests and many macros have only functions. */
export function keywordsOfSubjects(enabled: readonly Rule[]): string[] {
  const isAboutFunctions = enabled.some((rule) => hasHookFor(rule, "function"));
  return ["struct", "enum", "union", "impl", "trait", ...(isAboutFunctions ? ["fn"] : [])];
}

function hasHookFor(rule: Rule, kind: SubjectKind = "method"): boolean {
  return rule[HOOKS[kind]] !== undefined;
}

export function runRule(rule: Rule, subject: Subject, history?: History): Findings {
  if (!hasHookFor(rule, subject.kind) || !meansWhatItSays(subject)) {
    return NONE;
  }
  if (subject.kind === "method") {
    return rule.checkMethod?.(subject, ownerOf(subject.impl), history) ?? NONE;
  }
  const hooks = rule as unknown as Record<string, (subject: Subject, history?: History) => Findings>;
  return hooks[HOOKS[subject.kind]]?.(subject, history) ?? NONE;
}

/** No macro that we cannot read may rewrite it, and a method's impl is surely its type's. */
const meansWhatItSays = memoize((subject: Subject): boolean => {
  if (subject.kind === "owner") {
    return true;
  }
  if (subject.kind === "method") {
    const { fact, impl } = subject;
    const isPlain = !impl.fact.inMacro && !mayBeRewritten(fact, impl.fact) && !mayBeRewritten(impl.fact);
    return isPlain && ownerOf(impl).def !== undefined;
  }
  const { fact } = subject.kind === "field" || subject.kind === "variant" ? subject.holder : subject;
  return !fact.inMacro;
});

export function confirmed(found: Diagnosis | Suspicion): Diagnosis | undefined {
  return "confirm" in found ? found.confirm() : found;
}

/** `undefined` if a suspicion comes to nothing, or if the macro that wrote the code allows it. */
export function settle(
  found: Diagnosis | Suspicion,
  rule: Rule,
  subject: Subject,
  suppressions: Suppressions,
): AnchoredDiagnosis | undefined {
  const diagnosis = confirmed(found);
  if (!diagnosis || suppressions.isAllowedInMacro(rule, subject, diagnosis)) {
    return undefined;
  }
  const named = { ...diagnosis, member: diagnosis.member ?? memberNameOf(subject) };
  const isFound = (method: Method): boolean => runRule(rule, method).some(confirmed);
  return inWrittenText(
    subject.kind === "method" ? excusedIfNotGeneral(rule, subject, named, isFound) : named,
    subject,
  );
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
    : { ...settled, message: `${diagnosis.message} (no automatic fix: ${proposal.obstacle})` };
}
