// Compares two versions of a type: the type as a whole, and then its variants and fields.

import { memoize } from "../../../memo.js";
import { code } from "../../../rules/wording.js";
import { isPublic } from "../../../rust/api/public-paths.js";
import { reprOf } from "../../../rust/api/representation.js";
import { isHidden, isOutsideApi } from "../../../rust/api/stability.js";
import type { TypeDef } from "../../../rust/load/declared.js";
import { mayBeRewritten } from "../../../rust/names/item-attributes.js";
import type { FieldFact, VariantFact } from "../../../rust/syntax/facts.js";
import { fieldsOf, typeParams } from "../../../rust/types/declarations.js";
import { constantsNamed } from "../../../rust/types/impls.js";
import { derefSteps } from "../../../rust/types/projection.js";
import { areSame, declarationInstance } from "./instance.js";
import { isClosedEnum, isOpenEnded, TYPE_TABLE } from "./type-table.js";
import { ADDED, type ApiCheck, breaks, doubt, judge, type Judgement, removal, shownHead } from "./verdict.js";
import {
  compareMembers,
  type Context,
  judgeValueType,
  type Member,
  memberOf,
  type MemberRules,
} from "./versions.js";

interface Shape {
  /** A struct's only one stands for the struct. */
  variant: VariantFact;
  fields: FieldFact[];
  /** Other crates can write a literal of it, and a pattern without `..`. */
  isExhaustive: boolean;
  isOpenEnded: boolean;
}

function shapeOf({ fact }: TypeDef, variant: VariantFact): Shape {
  const all = variant.fields.filter(({ cfg }) => !isOutsideApi(cfg));
  const fields = all.filter(({ visibility }) => fact.kind === "enum" || visibility === "pub");
  const isOpen = isOpenEnded(fact.kind === "enum" ? variant : fact);
  return {
    variant,
    fields,
    isOpenEnded: isOpen,
    isExhaustive: !isOpen && fields.length === all.length && !fields.some(isHidden),
  };
}

function derefsToField(def: TypeDef, name: string): boolean {
  return [...derefSteps({ kind: "adt", def, args: [] })]
    .slice(1)
    .some(
      (type) =>
        type.kind === "adt" && fieldsOf(type.def).some((field) => field.name === name && isPublic(field)),
    );
}

const LITERALS_FAIL = "its literals and patterns stop compiling";

const SHAPE_TABLE: ApiCheck<{ old: Shape; now: Shape }>[] = [
  {
    kind: "shape",
    judge: ({ old, now }) =>
      old.variant.shape !== now.variant.shape &&
      (old.fields.length > 0 || (old.variant.shape !== "named" && old.isExhaustive)) &&
      breaks(`changes from ${old.variant.shape} to ${now.variant.shape} form, so ${LITERALS_FAIL}`),
  },
  {
    kind: "non-exhaustive",
    judge: ({ old, now }) =>
      old.isExhaustive && now.isOpenEnded && breaks(`is now \`#[non_exhaustive]\`, so ${LITERALS_FAIL}`),
  },
  {
    kind: "private-field",
    judge: ({ old, now }) =>
      old.isExhaustive &&
      now.variant.fields.some(
        (field) =>
          !isOutsideApi(field.cfg) &&
          (!now.fields.includes(field) || isHidden(field)) &&
          !old.fields.some(({ name }) => name === field.name),
      ) &&
      breaks(`now has a private field, so ${LITERALS_FAIL}`),
  },
];

/** With `touched`, other fields are taken to mean what they did if they and the type's head read as they did. */
export function compareTypeDefs(
  old: TypeDef,
  now: TypeDef,
  context: Context,
  touched?: ReadonlySet<string>,
): void {
  const { entries, crossing } = context;
  const { name } = old.fact;
  const instance = declarationInstance(old, now, crossing);
  // Users write the parameters of the alias that has the old name.
  const isAliased = crossing.successorOf(old)?.def !== now;
  if (isAliased && typeParams(old.fact.generics).length !== typeParams(now.fact.generics).length) {
    return;
  }
  const add = (judgement: Judgement | undefined): void =>
    judgement && entries.add(name, { before: shownHead(old), after: shownHead(now) }, judgement);
  const whole = judge(TYPE_TABLE, { old, now, instance });
  add(whole);
  if (whole?.impact === "breaking" && /^(item-kind|generic-)/.test(whole.kind)) {
    return;
  }
  const owners = { base: old, head: now };

  const paramsOf = ({ fact, module }: TypeDef): string =>
    fact.generics.params.map((param) => module.file.slice(param)).join();
  const isAsItWas = (a: Member<FieldFact>, b: Member<FieldFact>): boolean =>
    !!touched &&
    !touched.has(a.fact.name) &&
    paramsOf(old) === paramsOf(now) &&
    a.module.file.slice(a.fact.typeSpan) === b.module.file.slice(b.fact.typeSpan);

  const compareFields = (before: Shape, after: Shape, variant?: string): void => {
    const versions = (def: TypeDef, { fields }: Shape): Member<FieldFact>[] =>
      fields.map((field) =>
        memberOf({ ...field, cfg: variant ? [...before.variant.cfg, ...field.cfg] : field.cfg }, def),
      );
    const rules: MemberRules<Member<FieldFact>> = {
      owners,
      itemOf: (field) => `${name}::${variant ?? field}`,
      subjectOf: (field) => `Field ${code(field)} of ${code(variant ? `${name}::${variant}` : name)}`,
      judge: (a, b) =>
        isAsItWas(a, b)
          ? undefined
          : judgeValueType(areSame(instance.before(a.fact.type), instance.after(b.fact.type)), "field-type"),
      added: (field) => {
        const isBreak = before.isExhaustive && (old.fact.kind !== "union" || reprOf(old.fact).includes("C"));
        if (field.isHidden) {
          return undefined;
        }
        return isBreak
          ? { kind: "field-added", ...breaks("is new, so literals and patterns without it stop compiling") }
          : ADDED;
      },
      removed: ({ fact }) => {
        if (mayBeRewritten(now.fact) && !mayBeRewritten(old.fact)) {
          return removal("an attribute macro");
        }
        const isOnlyRead = !variant && !before.isExhaustive;
        return removal(isOnlyRead && derefsToField(now, fact.name) ? "the target of its `Deref`" : undefined);
      },
    };
    compareMembers({ base: versions(old, before), head: versions(now, after) }, rules, context);
  };
  const judgeShape = (a: VariantFact, b: VariantFact, variant?: string): Judgement | undefined => {
    const pair = { old: shapeOf(old, a), now: shapeOf(now, b) };
    const judgement = judge(SHAPE_TABLE, pair);
    if (judgement?.kind !== "shape") {
      compareFields(pair.old, pair.now, variant);
    }
    return judgement;
  };

  const [[before], [after]] = [old.fact.variants, now.fact.variants];
  if (old.fact.kind !== "enum") {
    add(before && after && judgeShape(before, after));
    return;
  }
  const isClosed = isClosedEnum(old);
  const isConstantNow = ({ name }: VariantFact): boolean => constantsNamed(now, name).length > 0;
  const leavesAConstant = memoize(({ fact }: TypeDef) => fact.variants.some(isConstantNow));
  const variants = (def: TypeDef): Member<VariantFact>[] =>
    def.fact.variants.map((fact) => memberOf(fact, def));
  const rules: MemberRules<Member<VariantFact>> = {
    owners,
    itemOf: (variant) => `${name}::${variant}`,
    judge: (a, b) => judgeShape(a.fact, b.fact, a.fact.name),
    added: (variant) => {
      if (isClosed && !isOpenEnded(now.fact)) {
        const verdict = leavesAConstant(old)
          ? doubt("is new, but a constant with the name of an old variant may match it")
          : breaks("is new, so matches without a wildcard stop compiling");
        return { kind: "variant-added", ...verdict };
      }
      return variant.isHidden ? undefined : ADDED;
    },
    removed: ({ fact }) => removal(isConstantNow(fact) ? "a constant of its name" : undefined),
  };
  compareMembers({ base: variants(old), head: variants(now) }, rules, context);
}
