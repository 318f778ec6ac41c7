// The change adds a variant, and leaves untouched a function or constant that listed all the others where the compiler
// does not count them. Only two versions show this: in one, a list that lacks a variant looks like a chosen subset.

import { memoize } from "../../memo.js";
import {
  bodyOf,
  type Code,
  codeIn,
  hasWord,
  implsOf,
  isDocHidden,
  isSameCode,
  isStd,
  isTestOnly,
  lower,
  mayCoexist,
  metaOf,
  methodsOf,
  ownerOf,
  oneLine,
  ownerFor,
  resolveType,
  type TypeDef,
  typesIn,
  type VariantFact,
  variantsUsed,
} from "../../rust/index.js";
import type { Diagnosis, Rule } from "../rule.js";
import { nameSite } from "../sites.js";
import { code } from "../wording.js";
import { entryFix } from "./fix.js";
import { readsCodes, type Listing, listingsIn } from "./listings.js";
/** Any two variants may be named together for their own sake. */
const FEWEST_LISTED = 3;

export const forgottenVariant: Rule = {
  id: "forgotten-variant",
  summary: "A new variant is missing from code that listed all the others",
  defaultLevel: "warning",
  clippyLints: [],
  checkType(owner, history) {
    const { def } = owner;
    if (def?.kind !== "type" || def.fact.variants.length <= FEWEST_LISTED) {
      return [];
    }
    const old = history?.before(owner)?.def;
    if (old?.kind !== "type" || old.fact.kind !== "enum" || !old.fact.variants.every((it) => has(def, it))) {
      return [];
    }
    const added = def.fact.variants.filter((variant) => !has(old, variant) && !standsApart(variant, def));
    const expected = added.length ? old.fact.variants.filter((variant) => !standsApart(variant, old)) : [];
    if (!expected.length) {
      return [];
    }
    const names = expected.map(({ name }) => name);
    const current = codeWithAll(names, def);
    const earlier = current.length ? codeWithAll(names, old) : [];
    return current
      .filter((place) => earlier.some((other) => isSameItem(place, other)))
      .flatMap((place) => {
        const body = lower(place);
        const listing = body && listingsIn(body, def).find((each) => listsAll(each, names));
        const missing = listing ? added.filter((variant) => belongsIn(listing, place, variant, def)) : [];
        return listing && missing.length ? diagnose(listing, place, missing, def) : [];
      });
  },
};

function has({ fact }: TypeDef, { name }: VariantFact): boolean {
  return fact.variants.some((variant) => variant.name === name);
}

const CATCH_ALL = /^(_|(Other|Unknown|Unrecogni[sz]ed|Unsupported|Invalid|Custom)(?![a-z]))/;

/** It is hidden, the default, or stands for all that the others do not cover. Lists leave those out on purpose. */
function standsApart(variant: VariantFact, def: TypeDef): boolean {
  const isMarked = variant.attributes.some(
    (attribute) =>
      /^(default|deprecated)$/.test(attribute.name) ||
      metaOf(attribute).some(
        ({ name }) => /^(other|catch_all|default|skip|disabled)$/.test(name) && attribute.name !== "doc",
      ),
  );
  return (
    isMarked || isDocHidden(variant) || CATCH_ALL.test(variant.name) || defaultsOf(def).includes(variant)
  );
}

const defaultsOf = memoize((def: TypeDef): VariantFact[] =>
  implsOf(def)
    .filter((impl) => impl.fact.functions[0]?.name === "default" && isStd(impl.trait, "default::Default"))
    .flatMap(methodsOf)
    .flatMap((method) => bodyOf(method) ?? [])
    .flatMap((body) => variantsUsed(body, def).map(({ variant }) => variant)),
);

/** The functions and constants of the enum's crate that have all the words. */
function codeWithAll(names: readonly string[], { module: { crate } }: TypeDef): Code[] {
  const hasAll = (text: string): boolean => names.every((name) => hasWord(text, name));
  const files = crate.filesMentioning(names.at(-1) ?? "").filter(({ text }) => hasAll(text));
  return files
    .flatMap((file) => crate.modulesWithWordsIn(file, names.slice(-1)))
    .flatMap(codeIn)
    .filter(({ module, span, cfg }) => hasAll(module.file.slice(span)) && !isTestOnly(cfg));
}

function isSameItem(a: Code, b: Code): boolean {
  return nameOf(a) === nameOf(b) && isSameCode([a.module.file, a.span], [b.module.file, b.span]);
}

function nameOf({ fn, constant }: Code): string | undefined {
  return (fn ?? constant)?.name;
}

function listsAll({ entries }: Listing, names: readonly string[]): boolean {
  const listed = new Set(entries.flatMap(({ uses }) => uses.map(({ variant }) => variant.name)));
  return listed.size >= FEWEST_LISTED && names.every((name) => listed.has(name));
}

function belongsIn({ kind, entries }: Listing, place: Code, variant: VariantFact, def: TypeDef): boolean {
  if (!mayCoexist(place.cfg, variant.cfg) || hasWord(place.module.file.slice(place.span), variant.name)) {
    return false;
  }
  if (kind === "list") {
    return !variant.fields.length || entries.some(({ uses }) => uses[0]?.variant.fields.length);
  }
  // A function or a trait object can be neither compared nor decoded.
  return !variant.fields
    .flatMap(({ type }) =>
      typesIn(resolveType(type, { module: def.module, cfg: [], generics: [def.fact.generics] })),
    )
    .some((type) => type.kind === "dyn" || isStd(type, "fn"));
}

function diagnose(listing: Listing, place: Code, missing: VariantFact[], def: TypeDef): Diagnosis {
  const { module, impl, fn, constant } = place;
  const member = nameOf(place) ?? "";
  const owner = impl && ownerOf(impl);
  const variants = missing.map(({ name }) => code(`${def.fact.name}::${name}`)).join(", ");
  const item = code(owner ? `${owner.name}::${member}` : member);
  const { cost, help } = wordsFor(listing, member);
  return {
    about: owner,
    decidedOn: ownerFor(def),
    member,
    variant: impl?.fact.trait && oneLine(module.file.text, impl.fact.header),
    excuse: excuseFor(listing, missing, def),
    at: nameSite({ fact: missing[0] as VariantFact, module: def.module }),
    message: `${item} lists the other variants but not ${variants}, so ${cost}`,
    help,
    related: { module, span: (fn ?? constant)?.nameSpan ?? place.span, label: "the code that lacks it" },
    proposeFix: () => entryFix(listing, place, missing, def),
  };
}

function wordsFor({ kind }: Listing, member: string): { cost: string; help: string } {
  switch (kind) {
    case "list":
      return { cost: "whatever goes through the list skips it", help: "add it to the list" };
    case "decoder":
      return { cost: "no input gives it", help: "add an arm for it" };
    case "pairs":
      return {
        cost:
          member === "eq" ? "such a value is not equal to itself" : "two such values fall to the catch-all",
        help: "add an arm for a pair of them",
      };
  }
}

function excuseFor(listing: Listing, missing: readonly VariantFact[], def: TypeDef): string | undefined {
  if (listing.kind !== "decoder") {
    return undefined;
  }
  const hasCode = missing.some(({ discriminant }) => discriminant);
  return hasCode && readsCodes(listing, def)
    ? undefined
    : "the variant may be one that is never read from input";
}
