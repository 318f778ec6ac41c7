// The comparisons of two versions of a trait, and of its members. Callers lose by what it stops promising, and
// implementers by what it starts asking, if there can be any.

import { code } from "../../../rules/wording.js";
import { isImportable } from "../../../rust/api/all-paths.js";
import {
  isDynCompatible,
  isImplementable,
  isRequired,
  isSealed,
  membersOfTrait,
  type TraitMember,
} from "../../../rust/api/trait-use.js";
import type { TraitDef } from "../../../rust/load/declared.js";
import { isStd } from "../../../rust/names/defs.js";
import type { AssociatedTypeFact } from "../../../rust/syntax/facts.js";
import { plainName } from "../../../rust/syntax/type-refs.js";
import {
  boundedType,
  boundsWritten,
  type TraitRef,
  traitRefOf,
  withSupertraits,
} from "../../../rust/types/bounds.js";
import { traitDeclaration } from "../../../rust/types/declarations.js";
import { traitName } from "../../../rust/types/traits.js";
import type { Trait, TypeScope } from "../../../rust/types/types.js";
import { OldCall } from "./calls.js";
import { judgeFunction } from "./function-table.js";
import { areSame, declarationInstance, type Instance, judgeBound, type UnmetBound } from "./instance.js";
import { GENERICS_TABLE } from "./type-table.js";
import {
  ADDED,
  type ApiCheck,
  breaks,
  judge,
  type Judgement,
  keeps,
  removal,
  shownHead,
  unless,
  type Verdict,
} from "./verdict.js";
import {
  compareMembers,
  type Context,
  judgeValueType,
  type Member,
  memberOf,
  type MemberRules,
} from "./versions.js";

interface TraitPair {
  old: TraitDef;
  now: TraitDef;
  instance: Instance;
  /** From the head to the base. */
  reverse: Instance;
}

const IMPLS_LACK = "impls in other crates stop compiling";

/** The worst of the bounds that `to` puts on a type and `from` does not. */
function boundBeyond(
  from: readonly TraitRef[],
  to: readonly TraitRef[],
  instance: Instance,
): UnmetBound | undefined {
  const self = boundedType("Self", from.map(instance.crossing.bound));
  const unmet = to.map((bound) => ({
    answer: instance.holds(self, bound, []),
    text: traitName(bound.trait),
  }));
  return unmet.find(({ answer }) => answer === "no") ?? unmet.find(({ answer }) => answer === "maybe");
}

function supertraitBeyond(instance: Instance, isWanted: (trait: Trait) => boolean): UnmetBound | undefined {
  const before = boundsWritten("Self", instance.old.scope);
  const after = boundsWritten("Self", instance.inference.scope).filter(({ trait }) => isWanted(trait));
  return boundBeyond(before, after, instance);
}

function isStaticTrait({ fact }: TraitDef): boolean {
  return fact.generics.bounds.some(
    ({ subject, lifetimes }) => plainName(subject) === "Self" && lifetimes.includes("'static"),
  );
}

const TRAIT_TABLE: ApiCheck<TraitPair>[] = [
  ...GENERICS_TABLE,
  {
    kind: "sealed",
    judge: ({ old, now }) =>
      isSealed(now) && isImplementable(old) && breaks(`is now sealed, so ${IMPLS_LACK}`),
  },
  {
    kind: "unsafe",
    judge: ({ old, now }) =>
      old.fact.isUnsafe !== now.fact.isUnsafe &&
      isImplementable(old) &&
      breaks(`is ${now.fact.isUnsafe ? "now" : "no longer"} \`unsafe\`, so ${IMPLS_LACK}`),
  },
  {
    kind: "supertrait-added",
    judge: ({ old, now, instance }) => {
      const isNewlyStatic =
        isStaticTrait(now) &&
        !withSupertraits([old]).some((trait) =>
          trait.kind === "trait" ? isStaticTrait(trait) : isStd(trait, "any::Any"),
        );
      const added = isNewlyStatic
        ? ({ answer: "no", text: "'static" } as const)
        : supertraitBeyond(instance, () => true);
      return added && isImplementable(old) && judgeBound(added, "impls for types without it stop compiling");
    },
  },
  {
    kind: "supertrait-removed",
    judge: ({ reverse }) => {
      const lost = supertraitBeyond(reverse, (trait) => trait.kind !== "trait" || isImportable(trait));
      return (
        lost &&
        unless(
          lost.answer,
          `no longer implies ${code(lost.text)}`,
          "generic code that relies on that stops compiling",
        )
      );
    },
  },
  {
    kind: "bound",
    judge: ({ instance }) =>
      judgeBound(
        instance.unmetBound((subject) => subject !== "Self"),
        "uses with other types stop compiling",
      ),
  },
];

function judgeAssociatedType(
  old: AssociatedTypeFact,
  now: AssociatedTypeFact,
  pair: TraitPair,
): Verdict | undefined {
  const { instance, reverse } = pair;
  if (old.generics.params.length !== now.generics.params.length) {
    return breaks("has other generic parameters, so code that names it stops compiling");
  }
  const refs = ({ bounds }: AssociatedTypeFact, scope: TypeScope): TraitRef[] =>
    bounds.traits.map((trait) => traitRefOf(trait, scope));
  const added = boundBeyond(
    refs(old, instance.old.scope),
    refs(now, instance.inference.scope).filter(({ trait }) => !isStd(trait, "marker::Sized")),
    instance,
  );
  const lost = boundBeyond(
    refs(now, reverse.old.scope),
    refs(old, reverse.inference.scope).filter(({ trait }) => !isStd(trait, "marker::Sized")),
    reverse,
  );
  return (
    (added && isImplementable(pair.old) ? judgeBound(added, IMPLS_LACK) : undefined) ??
    (lost &&
      unless(
        lost.answer,
        `no longer implies ${code(lost.text)}`,
        "generic code that relies on that stops compiling",
      ))
  );
}

function judgeMember(
  old: Member<TraitMember>,
  now: Member<TraitMember>,
  pair: TraitPair,
): Judgement | undefined {
  const [a, b] = [old.fact, now.fact];
  const { instance } = pair;
  if (!isRequired(a) && isRequired(b) && isImplementable(pair.old)) {
    return {
      kind: "default-removed",
      ...breaks("no longer has a default, so impls without it stop compiling"),
    };
  }
  if ("params" in a && "params" in b) {
    return judgeFunction(
      new OldCall(
        { ...old, fact: a, outer: pair.old },
        { ...now, fact: b, outer: pair.now },
        instance.crossing,
      ),
    );
  }
  if ("type" in a && "type" in b) {
    return judgeValueType(areSame(instance.before(a.type), instance.after(b.type)), "constant-type");
  }
  const verdict =
    "bounds" in a && "bounds" in b
      ? judgeAssociatedType(a, b, pair)
      : breaks("is another kind of item, so code that uses it stops compiling");
  return verdict && { kind: "associated-type", ...verdict };
}

export function compareTraitDefs(old: TraitDef, now: TraitDef, context: Context): void {
  const { entries, crossing } = context;
  const { name } = old.fact;
  const pair = {
    old,
    now,
    instance: declarationInstance(old, now, crossing),
    reverse: declarationInstance(now, old, crossing.back),
  };
  const add = (judgement: Judgement): void =>
    entries.add(name, { before: shownHead(old), after: shownHead(now) }, judgement);
  const whole = judge(TRAIT_TABLE, pair);
  if (whole) {
    add(whole);
  }
  if (whole?.impact === "breaking" && whole.kind.startsWith("generic-")) {
    return;
  }
  const breaksBefore = entries.breakCount;
  const members = (def: TraitDef): Member<TraitMember>[] =>
    membersOfTrait(def.fact).map((fact) => memberOf(fact, def));
  const rules: MemberRules<Member<TraitMember>> = {
    owners: { base: old, head: now },
    itemOf: (member) => `${name}::${member}`,
    judge: (a, b) => judgeMember(a, b, pair),
    added: ({ fact, isHidden }) => {
      if (isRequired(fact) && !old.fact.partial && isImplementable(old)) {
        return { kind: "required-member", ...breaks(`is new and has no default, so ${IMPLS_LACK}`) };
      }
      return isHidden ? undefined : ADDED;
    },
    removed: ({ fact }) => {
      const isInherited = withSupertraits([now]).some((trait) => {
        const declared = traitDeclaration(trait)?.fact;
        return (
          trait !== now && declared && membersOfTrait(declared).some((member) => member.name === fact.name)
        );
      });
      if (isInherited && !isImplementable(old)) {
        return { kind: "moved", ...keeps("now comes from a supertrait") };
      }
      return removal(now.fact.partial ? "a macro in the trait" : undefined);
    },
  };
  compareMembers({ base: members(old), head: members(now) }, rules, context);
  // Where a member breaks, that is the decision, and this one follows from it.
  if (whole?.impact !== "breaking" && entries.breakCount === breaksBefore && isDynCompatible(now) === "no") {
    const was = isDynCompatible(old);
    const verdict =
      was !== "no" &&
      unless(
        was === "yes" ? "no" : "maybe",
        "is no longer dyn compatible",
        `${code(`dyn ${name}`)} stops compiling`,
      );
    if (verdict) {
      add({ kind: "dyn-compatibility", ...verdict });
    }
  }
}
