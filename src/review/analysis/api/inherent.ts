// Compares the public functions and constants in the inherent impls of a type.

import { code } from "../../../rules/wording.js";
import { isImportable } from "../../../rust/api/all-paths.js";
import { isPublic } from "../../../rust/api/public-paths.js";
import { isHidden } from "../../../rust/api/stability.js";
import type { TraitDef, TypeDef } from "../../../rust/load/declared.js";
import { isPreludeTrait } from "../../../rust/names/preludes.js";
import { summaryOf } from "../../../rust/summaries/summary.js";
import type { ConstantFact, FunctionFact } from "../../../rust/syntax/facts.js";
import { oneLine } from "../../../rust/syntax/tokens.js";
import { genericScope, traitDeclaration, typeParams } from "../../../rust/types/declarations.js";
import { defsOf, type Impl, implsOf, inherentMethodsNamed } from "../../../rust/types/impls.js";
import { derefSteps } from "../../../rust/types/projection.js";
import { isOpaque, learnFromBounds } from "../../../rust/types/solve.js";
import {
  directImplementations,
  type Implementation,
  traitFunctionsNamed,
  traitName,
} from "../../../rust/types/traits.js";
import { type Type, typesIn } from "../../../rust/types/types.js";
import type { Answer } from "../../../rust/types/unify.js";
import type { BySide } from "../../task.js";
import { OldCall } from "./calls.js";
import { type Crossing, isInApi } from "./crossing.js";
import { judgeFunction } from "./function-table.js";
import { areSame, Instance, type UnmetBound } from "./instance.js";
import { supplierFor } from "./suppliers.js";
import { ADDED, doubt, type Judgement, keeps, removal } from "./verdict.js";
import {
  compareMembers,
  type Context,
  judgeValueType,
  type Member,
  memberOf,
  type MemberRules,
} from "./versions.js";

interface Inherent extends Member<FunctionFact | ConstantFact> {
  outer: Impl;
}

function inherentsOf(def: TypeDef | TraitDef, names?: ReadonlySet<string>): Inherent[] {
  return implsOf(def).flatMap((outer) =>
    (outer.fact.trait ? [] : [...outer.fact.functions, ...outer.fact.constants])
      .filter(({ visibility, name }) => visibility === "pub" && (names?.has(name) ?? true))
      .map((fact) => ({ ...memberOf(fact, outer), isHidden: isHidden(fact) || isHidden(outer.fact), outer })),
  );
}

/** The new impl, as used for the type of the old one. */
export function implInstance(
  old: Impl,
  now: Impl,
  crossing: Crossing,
): { instance: Instance; covers: Answer } {
  const instance = new Instance(
    { scope: old.scope, own: [old.fact.generics] },
    { scope: { ...genericScope(now), impl: now.fact }, own: [now.fact.generics] },
    crossing,
  );
  return { instance, covers: instance.inference.match(now.fact.selfType, crossing.type(old.selfType)) };
}

/** A bound of the new impl that a type of the old one may not meet. */
export function unmetImplBound(old: Impl, now: Impl, instance: Instance): UnmetBound | undefined {
  learnFromBounds(now.fact.generics, instance.inference);
  instance.bindRest(old.fact.generics, now.fact.generics);
  return instance.unmetBound();
}

/**
 * Bounds may keep two impls apart whose types overlap. Where the types are not read, as a macro writes them, an impl
 * that is spelled the same is the likely one.
 */
function covering(old: Inherent, namesakes: readonly Inherent[], crossing: Crossing): readonly Inherent[] {
  const typeOf = ({ outer: { fact, module } }: Inherent): string =>
    oneLine(module.file.text, fact.selfTypeSpan);
  const possible = namesakes
    .map((now) => ({ now, ...implInstance(old.outer, now.outer, crossing) }))
    .filter(({ covers }) => covers !== "no");
  const sure = possible.filter(({ covers }) => covers === "yes");
  const likely = possible.filter(
    ({ now, instance, covers }) =>
      typeOf(now) === typeOf(old) || (covers === "yes" && !unmetImplBound(old.outer, now.outer, instance)),
  );
  return ([likely, sure].find(({ length }) => length) ?? possible).map(({ now }) => now);
}

/** A method call may find a function of a trait, or of what the type dereferences to. */
function standInFor(
  { fact, outer }: Inherent,
  heir: TypeDef | TraitDef,
  crossing: Crossing,
): Judgement | undefined {
  const hasConstant = ({ trait }: Implementation): boolean =>
    !!traitDeclaration(trait)?.fact.constants.some(({ name }) => name === fact.name);
  const provided = [
    ...traitFunctionsNamed(heir, fact.name),
    ...directImplementations(heir).filter(hasConstant),
  ].find(
    ({ trait, impl }) => (trait.kind !== "trait" || isImportable(trait)) && !(impl && isHidden(impl.fact)),
  );
  if (provided) {
    const name = traitName(provided.trait);
    const text = `now comes from the trait ${code(name)}`;
    const verdict = isPreludeTrait(name)
      ? keeps(text)
      : doubt(`${text}, which callers may not have in scope`);
    return { kind: "moved", ...verdict };
  }
  const targets =
    "params" in fact && fact.receiver ? [...derefSteps(crossing.type(outer.selfType))].slice(1) : [];
  const mayHaveIt = (type: Type): boolean =>
    isOpaque(type) ||
    !!summaryOf(type)?.inherentFunctions(fact.name).length ||
    defsOf(type).some((def) => inherentMethodsNamed(def, fact.name).some((method) => isPublic(method.fact)));
  return targets.some(mayHaveIt) ? removal("the target of its `Deref`") : undefined;
}

/** Without `names`, all of them. */
export function compareInherents(
  owners: BySide<TypeDef | TraitDef>,
  context: Context,
  names?: ReadonlySet<string>,
): void {
  const { crossing } = context;
  const rules: MemberRules<Inherent> = {
    owners,
    itemOf: (name) => `${owners.base.fact.name}::${name}`,
    covering: (old, namesakes) => (hasOtherGenerics(owners) ? namesakes : covering(old, namesakes, crossing)),
    judge: (old, now) => {
      if (hasOtherGenerics(owners)) {
        return undefined;
      }
      if ("params" in old.fact && "params" in now.fact) {
        return judgeFunction(new OldCall({ ...old, fact: old.fact }, { ...now, fact: now.fact }, crossing));
      }
      const { instance } = implInstance(old.outer, now.outer, crossing);
      const same =
        "type" in old.fact && "type" in now.fact
          ? areSame(instance.before(old.fact.type), instance.after(now.fact.type))
          : "no";
      return judgeValueType(same, "constant-type");
    },
    added: (now) => (now.isHidden ? undefined : ADDED),
    removed: (old) => {
      const isPrivateNow = inherentMethodsNamed(owners.head, old.fact.name).length > 0;
      return isPrivateNow
        ? removal()
        : (standInFor(old, owners.head, crossing) ?? removal(supplierFor(owners)));
    },
    // Nobody else can have a `Wrapper<Private>`.
    isApi: ({ outer }) => typesIn(outer.selfType).flatMap(defsOf).every(isInApi),
  };
  compareMembers(
    { base: inherentsOf(owners.base, names), head: inherentsOf(owners.head, names) },
    rules,
    context,
  );
}

/** That has an entry of its own, and changes every signature in which the type stands. */
export function hasOtherGenerics({ base, head }: BySide<TypeDef | TraitDef>): boolean {
  const [before, after] = [typeParams(base.fact.generics), typeParams(head.fact.generics)];
  return after.length < before.length || after.slice(before.length).some((param) => !param.default);
}
