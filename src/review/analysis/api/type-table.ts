// The comparisons of two versions of a struct, enum or union as a whole. fields.ts compares what is inside.

import { code } from "../../../rules/wording.js";
import { isPublic } from "../../../rust/api/public-paths.js";
import { discriminantsOf, isCastable, isIntegerType, reprOf } from "../../../rust/api/representation.js";
import { hasAttribute, isHidden } from "../../../rust/api/stability.js";
import type { AliasDef, TraitDef, TypeDef } from "../../../rust/load/declared.js";
import { hasWord } from "../../../rust/load/word-search.js";
import type { Attributes, FieldFact, Generics } from "../../../rust/syntax/facts.js";
import { oneLine } from "../../../rust/syntax/tokens.js";
import { headOf } from "../../../rust/syntax/type-refs.js";
import { fieldsOf, typeParams } from "../../../rust/types/declarations.js";
import { allHold } from "../../../rust/types/unify.js";
import { counted } from "../../counted.js";
import { areSame, type Instance, judgeBound } from "./instance.js";
import { type ApiCheck, breaks, keeps, unless, type Verdict } from "./verdict.js";

interface GenericPair<Def> {
  old: Def;
  now: Def;
  instance: Instance;
}

const NAMES_FAIL = "code that names it with its arguments stops compiling";

/** For types, traits and aliases alike. */
export const GENERICS_TABLE: ApiCheck<GenericPair<TypeDef | TraitDef | AliasDef>>[] = [
  {
    kind: "lifetime-count",
    judge: ({ old, now }) => {
      const count = ({ params }: Generics): number => params.filter(({ kind }) => kind === "lifetime").length;
      const [before, after] = [count(old.fact.generics), count(now.fact.generics)];
      return (
        before !== after &&
        breaks(`has ${counted(after, "lifetime")} where it had ${before}, so ${NAMES_FAIL}`)
      );
    },
  },
  {
    kind: "generic-count",
    judge: ({ old, now }) => {
      const [before, after] = [typeParams(old.fact.generics), typeParams(now.fact.generics)];
      const required = (params: Generics["params"]): number =>
        params.filter((param) => !param.default).length;
      if (after.length < before.length || required(after) > required(before)) {
        return breaks(
          `${after.length < before.length ? "takes fewer" : "needs more"} generic arguments, so ${NAMES_FAIL}`,
        );
      }
      return after.length > before.length && keeps("has a new generic parameter with a default");
    },
  },
  {
    kind: "generic-order",
    judge: ({ old, now }) => {
      const [before, after] = [typeParams(old.fact.generics), typeParams(now.fact.generics)];
      // Names that are swapped all through the declaration change nothing.
      const rest = ({ fact, module }: typeof old): string =>
        oneLine(module.file.text, { start: fact.generics.params.at(-1)?.end ?? fact.end, end: fact.end });
      const isPermuted =
        before.every(({ name }) => after.some((param) => param.name === name)) && rest(old) === rest(now);
      return (
        before.some(
          ({ name, kind }, index) =>
            kind !== after[index]?.kind ||
            (isPermuted && name !== after[index].name && hasWord(rest(old), name)),
        ) && breaks(`has its generic parameters in another order, so ${NAMES_FAIL}`)
      );
    },
  },
  {
    kind: "generic-default",
    judge: ({ old, now, instance }) => {
      const answers = typeParams(old.fact.generics).flatMap((param, index) => {
        const other = typeParams(now.fact.generics)[index];
        const pairs = [
          [param.default, other?.default],
          [param.type, other?.type],
        ];
        return pairs.flatMap(([before, after]) =>
          before && after ? areSame(instance.before(before), instance.after(after)) : [],
        );
      });
      return unless(
        allHold(answers),
        "has another default or type for a generic parameter",
        "code that relies on it means another type",
      );
    },
  },
];

export function isOpenEnded(fact: Attributes): boolean {
  return hasAttribute(fact, "non_exhaustive");
}

/** Other crates can match on it without a wildcard. A hidden variant is the older way to prevent that. */
export function isClosedEnum({ fact }: TypeDef): boolean {
  return !isOpenEnded(fact) && !fact.variants.some(isHidden);
}

function judgeRepr({ old, now }: GenericPair<TypeDef>): Verdict | undefined {
  const [before, after] = [reprOf(old.fact), reprOf(now.fact)];
  // With a private field, `transparent` is the crate's own business.
  const isPromise = (hint: string): boolean =>
    hint !== "Rust" &&
    (hint !== "transparent" ||
      old.fact.kind === "enum" ||
      fieldsOf(old).some((field) => isPublic(field) && !isMarker(field)) ||
      fieldsOf(old).every(isPublic));
  const lost = before.find((hint) => isPromise(hint) && !after.includes(hint));
  const added = after.find((hint) => /^(align|packed)\(/.test(hint) && !before.includes(hint));
  if (lost) {
    return breaks(`is no longer ${code(`repr(${lost})`)}, so code that relies on its layout breaks`);
  }
  return added
    ? breaks(
        `is now ${code(`repr(${added})`)}, so code that borrows its fields or relies on its layout breaks`,
      )
    : undefined;
}

function isMarker({ type }: FieldFact): boolean {
  return headOf(type)?.segments.at(-1) === "PhantomData";
}

/** Where numbers that nobody wrote down shift by a variant that is itself a break, that entry is enough. */
function judgeDiscriminants({ old, now }: GenericPair<TypeDef>): Verdict | undefined {
  const hasRepr = ({ fact }: TypeDef): boolean =>
    reprOf(fact).some((hint) => isIntegerType(hint) || hint === "C");
  if (old.fact.kind !== "enum" || !(isCastable(old.fact) || hasRepr(old))) {
    return undefined;
  }
  const isNumbered = (def: TypeDef): boolean =>
    hasRepr(def) || def.fact.variants.some(({ discriminant }) => discriminant);
  const lacksOne = (a: TypeDef, b: TypeDef): boolean => {
    const names = new Set(a.fact.variants.map(({ name }) => name));
    return b.fact.variants.some(({ name }) => !names.has(name));
  };
  const followsFromBreak = lacksOne(now, old) || (!isOpenEnded(old.fact) && lacksOne(old, now));
  const [before, after] = [discriminantsOf(old), discriminantsOf(now)];
  const moved = old.fact.variants.find(
    (variant) =>
      !isHidden(variant) &&
      before.has(variant.name) &&
      (after.get(variant.name) ?? before.get(variant.name)) !== before.get(variant.name),
  );
  if (moved && (isNumbered(old) || isNumbered(now) || !followsFromBreak)) {
    return breaks(
      `gives ${code(moved.name)} the number ${after.get(moved.name)} where it had ${before.get(moved.name)}, so casts give other values`,
    );
  }
  return undefined;
}

export const TYPE_TABLE: ApiCheck<GenericPair<TypeDef>>[] = [
  {
    kind: "item-kind",
    judge: ({ old, now }) =>
      old.fact.kind !== now.fact.kind &&
      // Code for a union with one field suits a struct.
      !(
        old.fact.kind === "union" &&
        now.fact.kind === "struct" &&
        fieldsOf(old).filter(isPublic).length <= 1 &&
        (fieldsOf(now).length === 1 || !fieldsOf(old).some(isPublic))
      ) &&
      breaks(
        `changes from ${code(old.fact.kind)} to ${code(now.fact.kind)}, so its patterns and literals stop compiling`,
      ),
  },
  ...GENERICS_TABLE,
  {
    kind: "bound",
    judge: ({ instance }) => judgeBound(instance.unmetBound(), "uses with other types stop compiling"),
  },
  {
    kind: "non-exhaustive",
    judge: ({ old, now }) =>
      old.fact.kind === "enum" &&
      isOpenEnded(old.fact) !== isOpenEnded(now.fact) &&
      (isOpenEnded(now.fact)
        ? isClosedEnum(old) &&
          breaks("is now `#[non_exhaustive]`, so matches without a wildcard stop compiling")
        : keeps("is no longer `#[non_exhaustive]`")),
  },
  { kind: "repr", judge: judgeRepr },
  { kind: "discriminant", judge: judgeDiscriminants },
  {
    kind: "cast",
    judge: ({ old, now }) =>
      old.fact.kind === "enum" &&
      old.fact.variants.length > 0 &&
      isCastable(old.fact) &&
      !isCastable(now.fact) &&
      // Any other change of the variants has an entry of its own.
      isOpenEnded(old.fact) &&
      (old.fact.variants.some(({ discriminant }) => discriminant) || reprOf(old.fact).length > 0) &&
      breaks("can no longer be cast to an integer, so `as` stops compiling"),
  },
];
