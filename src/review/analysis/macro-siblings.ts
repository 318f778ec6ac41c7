// A receiver that a macro repeats can only be changed for all its copies at once. So advice about
// it is a comment only if it holds for each of them.

import { memoize } from "../../memo.js";
import type { Diagnosis, Rule } from "../../rules/rule.js";
import { type WrittenText, writtenText } from "../../rust/load/written-text.js";
import { implsIn, type Method, methodsOf } from "../../rust/types/impls.js";

const answersByRule = memoize<Rule, WeakMap<Method, boolean>>(() => new WeakMap());

/** `isFound` tells whether the rule has something to say of a method. */
export function excusedIfNotGeneral(
  rule: Rule,
  method: Method,
  diagnosis: Diagnosis,
  isFound: (method: Method) => boolean,
): Diagnosis {
  const { excuse, level = rule.defaultLevel } = diagnosis;
  if (rule.cause !== "receiver" || level !== "warning" || excuse || !method.module.expansion) {
    return diagnosis;
  }
  const answers = answersByRule(rule);
  if (!answers.has(method)) {
    // A finding that only the comparison with the base gives cannot be tried on the others.
    const siblings = isFound(method) ? writtenAlike(method) : [];
    const isGeneral = siblings.every(isFound);
    [method, ...siblings].forEach((sibling) => answers.set(sibling, isGeneral));
  }
  return answers.get(method)
    ? diagnosis
    : { ...diagnosis, excuse: "the macro writes the same receiver where this does not hold" };
}

/** The methods whose receiver is a copy of the same text, this one included. */
function writtenAlike(method: Method): Method[] {
  const receiverOf = ({ fact, module }: Method): WrittenText => writtenText(module, fact.receiver ?? fact);
  const { definition, module, span } = receiverOf(method);
  const { crate } = method.module;
  const macros = definition ? [definition.name, ...crate.definitions.writing(definition.name)] : [];
  return [...new Set([module.file, ...macros.flatMap((macro) => crate.filesMentioning(macro))])]
    .flatMap((file) => crate.modulesIn(file))
    .filter(({ expansion }) => expansion)
    .flatMap((scope) => implsIn(scope).filter(({ fact }) => !fact.trait))
    .flatMap(methodsOf)
    .filter((other) => {
      const written = receiverOf(other);
      return written.module.file === module.file && written.span.start === span.start;
    });
}
