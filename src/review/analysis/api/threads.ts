// Whether a type loses `Send` or `Sync`. It counts only where the solver is sure on both sides.

import { code } from "../../../rules/wording.js";
import type { TypeDef } from "../../../rust/load/declared.js";
import { stdDef } from "../../../rust/names/defs.js";
import { stdName } from "../../../rust/summaries/summary.js";
import { not, TEST } from "../../../rust/syntax/cfg.js";
import type { FieldFact } from "../../../rust/syntax/facts.js";
import { surelyHasThreadTrait, THREAD_TRAITS } from "../../../rust/types/auto-traits.js";
import { boundedType, boundsWritten, traitRef } from "../../../rust/types/bounds.js";
import { genericScope, typeParams } from "../../../rust/types/declarations.js";
import { implementsTrait } from "../../../rust/types/solve.js";
import { resolveType, type Type, typesIn } from "../../../rust/types/types.js";
import type { BySide } from "../../task.js";
import { isInApi } from "./crossing.js";
import { breaks, shownHead } from "./verdict.js";
import type { Context } from "./versions.js";

const ORDINARY = { cfg: [not(TEST)] };

/** With arguments that meet its own bounds and have the `given` traits. */
function instanceOf(def: TypeDef, given: readonly string[]): Type {
  const scope = genericScope(def);
  const args = typeParams(def.fact.generics).map(({ name }) =>
    boundedType(name, [...boundsWritten(name, scope), ...given.map((path) => traitRef(stdDef(path)))], scope),
  );
  return { kind: "adt", def, args };
}

function isLost({ base, head }: BySide<TypeDef>, trait: string, given: readonly string[]): boolean {
  return (
    surelyHasThreadTrait(instanceOf(base, given), stdDef(trait), ORDINARY) &&
    implementsTrait(instanceOf(head, given), stdDef(trait), ORDINARY) === "no"
  );
}

/** The names of those that it loses for arguments such as `u8`, `Cell` and `Rc`, or for those with just that trait. */
export function lostThreadTraits(owners: BySide<TypeDef>): string[] {
  const count = typeParams(owners.base.fact.generics).length;
  if (count !== typeParams(owners.head.fact.generics).length) {
    return [];
  }
  return THREAD_TRAITS.filter((trait) =>
    (count ? [THREAD_TRAITS, ["marker::Send"], [], [trait]] : [[]]).some((given) =>
      isLost(owners, trait, given),
    ),
  ).map(stdName);
}

/** False if a field of this type cannot be what takes a trait from its holder. No other type is looked into. */
export function mayEndThreadTrait(field: FieldFact, holder: TypeDef): boolean {
  const type = resolveType(field.type, genericScope(holder));
  return (
    typesIn(type).some(({ kind }) => kind === "adt") ||
    THREAD_TRAITS.some((trait) => implementsTrait(type, stdDef(trait), ORDINARY) === "no")
  );
}

export function compareThreadTraits(owners: BySide<TypeDef>, { entries }: Context): void {
  const lost = lostThreadTraits(owners).map((name) => code(name));
  if (lost.length && isInApi(owners.base)) {
    const isForAll = THREAD_TRAITS.some((trait) => isLost(owners, trait, THREAD_TRAITS));
    const text = `is no longer ${lost.join(" or ")}${isForAll ? "" : " for some type arguments"}, so code that uses it across threads stops compiling`;
    const sides = { before: shownHead(owners.base), after: shownHead(owners.head) };
    entries.add(owners.base.fact.name, sides, { kind: "auto-trait", ...breaks(text) });
  }
}
