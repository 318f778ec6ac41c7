// Where findings point.

import {
  declarationOfSubject,
  type Declared,
  type Implementation,
  type ItemFact,
  type Method,
  type Span,
  type Subject,
} from "../rust/index.js";
import type { Site } from "./rule.js";

export function nameSite({ fact, module }: Declared<ItemFact & { nameSpan: Span }>): Site {
  return { module, span: fact.nameSpan };
}

export function receiverSite(method: Method): Site {
  return { module: method.module, span: method.fact.receiver ?? method.fact.nameSpan };
}

/** The header of the impl, or the derive, that gives a type the trait. */
export function implementationSite({
  impl,
  derive,
}: Pick<Implementation, "impl" | "derive">): Site | undefined {
  if (impl) {
    return { module: impl.module, span: impl.fact.header };
  }
  return derive && { module: derive.module, span: derive.fact };
}

/** Its name, or the header of an impl. */
export function siteOfSubject(subject: Subject): Site | undefined {
  const { fact, module } = declarationOfSubject(subject) ?? {};
  return fact && module && { module, span: "nameSpan" in fact ? fact.nameSpan : fact.header };
}
