// Whether a type loses `Send` or `Sync`. It counts only where the solver is sure on both sides.

import { code } from "../../../rules/wording.js";
import type { TypeDef } from "../../../rust/load/module.js";
import { stdDef } from "../../../rust/names/defs.js";
import { stdName } from "../../../rust/summaries/summary.js";
import { not, TEST } from "../../../rust/syntax/cfg.js";
import type { FieldFact } from "../../../rust/syntax/facts.js";
import { THREAD_TRAITS } from "../../../rust/types/auto-traits.js";
import { boundedType, boundsWritten, traitRef } from "../../../rust/types/bounds.js";
import { genericScope, typeParams } from "../../../rust/types/declarations.js";
import { implementsTrait } from "../../../rust/types/solve.js";
import { resolveType } from "../../../rust/types/types.js";
import type { Answer } from "../../../rust/types/unify.js";
import type { BySide } from "../../task.js";
import { isInApi } from "./crossing.js";
import { breaks, shownHead } from "./verdict.js";
import type { Context } from "./versions.js";

const ORDINARY = { cfg: [not(TEST)] };

/** With arguments that meet its own bounds and have the `given` traits. */
function answerFor(def: TypeDef, trait: string, given: readonly string[]): Answer {
  const scope = genericScope(def);
  const args = typeParams(def.fact.generics).map(({ name }) =>
    boundedType(name, [...boundsWritten(name, scope), ...given.map((path) => traitRef(stdDef(path)))], scope),
  );
  return implementsTrait({ kind: "adt", def, args }, stdDef(trait), ORDINARY);
}

/** The names of those that it loses: for all arguments, or for those that have only that one trait. */
export function lostThreadTraits({ base, head }: BySide<TypeDef>): string[] {
  const isGeneric = typeParams(base.fact.generics).length > 0;
  if (typeParams(base.fact.generics).length !== typeParams(head.fact.generics).length) {
    return [];
  }
  // What is not refused to arguments with the one trait is not refused to those with both.
  const isLost = (trait: string): boolean =>
    answerFor(head, trait, [trait]) === "no" &&
    (answerFor(base, trait, [trait]) === "yes" ||
      (isGeneric &&
        answerFor(head, trait, THREAD_TRAITS) === "no" &&
        answerFor(base, trait, THREAD_TRAITS) === "yes"));
  return THREAD_TRAITS.filter(isLost).map(stdName);
}

/** False if a field of this type cannot be what takes a trait from its holder. */
export function mayEndThreadTrait(field: FieldFact, holder: TypeDef): boolean {
  const type = resolveType(field.type, genericScope(holder));
  return THREAD_TRAITS.some((trait) => implementsTrait(type, stdDef(trait), ORDINARY) === "no");
}

export function compareThreadTraits(owners: BySide<TypeDef>, { entries }: Context): void {
  const lost = lostThreadTraits(owners).map((name) => code(name));
  if (lost.length && isInApi(owners.base)) {
    const text = `is no longer ${lost.join(" or ")}, so code that uses it across threads stops compiling`;
    const sides = { before: shownHead(owners.base), after: shownHead(owners.head) };
    entries.add(owners.base.fact.name, sides, { kind: "auto-trait", ...breaks(text) });
  }
}
