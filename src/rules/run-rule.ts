// Runs one rule on one type, and fills in what is the same for every rule.

import type { Owner } from "../rust/model/owner.js";
import type { Diagnosis, History, Rule } from "./rule.js";
import { variantOf } from "./support/methods.js";

export function runRule(rule: Rule, owner: Owner, history?: History): Diagnosis[] {
  return rule.check(owner, history).map((diagnosis) => {
    const { method, variant = "" } = diagnosis;
    return method
      ? { ...diagnosis, member: method.fact.name, variant: variant + variantOf(owner, method) }
      : diagnosis;
  });
}
