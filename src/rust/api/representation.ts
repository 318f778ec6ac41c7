// What a type promises about its values in memory: its `repr`, and the numbers of an enum's variants.

import type { TypeDef } from "../load/declared.js";
import type { TypeFact } from "../syntax/facts.js";
import { splitAtCommas, tokenize } from "../syntax/tokens.js";
import { constantRef } from "../syntax/types.js";
import { genericScope } from "../types/declarations.js";
import { resolveType } from "../types/types.js";
import { hasAttribute } from "./stability.js";

/** Such as `C`, `u8` and `align(8)`. A bare `packed` is `packed(1)`. */
export function reprOf({ attributes }: TypeFact): string[] {
  return attributes
    .filter(({ name }) => name === "repr")
    .flatMap(({ input }) => splitAtCommas(tokenize(input)))
    .map((tokens) => tokens.map(({ text }) => text).join(""))
    .map((hint) => (hint === "packed" ? "packed(1)" : hint));
}

export function isIntegerType(hint: string): boolean {
  return /^[iu](\d+|size)$/.test(hint);
}

/** Other crates can write `value as isize`. */
export function isCastable({ variants }: TypeFact): boolean {
  return variants.every((variant) => !variant.fields.length && !hasAttribute(variant, "non_exhaustive"));
}

/** By the variant's name. One that follows from an expression which we cannot work out is missing. */
export function discriminantsOf(def: TypeDef): Map<string, bigint> {
  const values = new Map<string, bigint>();
  let next: bigint | undefined = 0n;
  for (const { name, discriminant } of def.fact.variants) {
    if (discriminant) {
      const value = resolveType(constantRef(def.module.file.slice(discriminant)), genericScope(def));
      next = value.kind === "const" && /^-?\d+$/.test(value.value) ? BigInt(value.value) : undefined;
    }
    if (next !== undefined) {
      values.set(name, next++);
    }
  }
  return values;
}
