// Where the declarations of a crate name a type: in results, parameters, callbacks, fields and constants.
// That tells, without reading a body, by which ways a value of the type can reach other code.

import { memoize } from "../../memo.js";
import { isTestOnly } from "../cargo/builds.js";
import type { AliasDef, TraitDef, TypeDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { WordSearch } from "../load/word-search.js";
import { isDocHidden } from "../names/item-attributes.js";
import { stdName } from "../summaries/summary.js";
import type { ConstantFact, FunctionFact, Generics, ItemFact, Members, TypeRef } from "../syntax/facts.js";
import { inNormalForm } from "../syntax/tokens.js";
import { lastSegment, NO_BOUNDS, pathsIn, withInnerTypes } from "../syntax/type-refs.js";
import { type Impl, implsIn } from "./impls.js";
import { typesNamedBy } from "./signatures.js";
import type { Scope, Type } from "./types.js";

export interface SignatureUse {
  /** `result` is also the type of a constant or an associated type. `callback` is inside `Fn(..)` or `fn(..)`. */
  role: "result" | "parameter" | "callback" | "field" | "alias";
  module: Module;
  /** The impl, trait, type or alias that it is written in. Absent for a free function or constant. */
  container?: Impl | TraitDef | TypeDef | AliasDef;
  /** The function or constant that it is written in. */
  member?: ItemFact & { name: string };
  /** The same as `member`, where that is a function. */
  fn?: FunctionFact;
  /** It is in a field that is not `pub`, is hidden from the docs, or is only for tests. */
  isInPrivateField?: boolean;
  type: TypeRef;
}

type Place = Omit<SignatureUse, "role" | "type">;

/** The kinds of declaration that a search can be kept to, each with the keywords that a file must have for it. */
const KEYWORDS = {
  fields: ["struct", "enum", "union"],
  traits: ["trait"],
  constants: ["const", "static"],
  anywhere: [],
};

type MentionPlace = keyof typeof KEYWORDS;

type UseTest = (use: SignatureUse) => boolean;

/** The declarations that name the type, or the trait after `dyn` or `impl`, also through an alias. */
export const signatureUses = memoize((def: TypeDef | TraitDef) => findUses(def, "anywhere", () => true));

/** Those in fields. Like {@link usesInTraits}, it parses far fewer files than asking for all uses does. */
export const usesInFields = memoize((def: TypeDef) =>
  findUses(def, "fields", ({ role }) => role === "field"),
);

export const usesInConstants = memoize((def: TypeDef) =>
  findUses(def, "constants", ({ role, member, fn }) => role === "result" && !!member && !fn),
);

export const usesInTraits = memoize((def: TypeDef) => findUses(def, "traits", (use) => !!traitAround(use)));

/** The type's own module often has such a use, and then no other file is searched. */
export function hasSignatureUse(def: TypeDef, test: UseTest): boolean {
  const { name } = def.fact;
  return (
    usesNaming(name, def.module, "anywhere").some((use) => test(use) && namesType(use, def, [name])) ||
    signatureUses(def).some(test)
  );
}

function findUses(def: TypeDef | TraitDef, place: MentionPlace, isWanted: UseTest): SignatureUse[] {
  const { crate } = def.module;
  const sought = crate.namesHolding(def);
  const names = [...new Set(sought.map(({ name }) => name))];
  const candidates = crate
    .modulesMentioning(sought, KEYWORDS[place])
    .flatMap((module) => names.flatMap((name) => usesNaming(name, module, place)))
    .filter(isWanted);
  return [...new Set(candidates)].filter((use) => namesType(use, def, names));
}

/** A type that we cannot resolve counts if it has one of the names. */
function namesType(use: SignatureUse, def: TypeDef | TraitDef, names: readonly string[]): boolean {
  return typesOf(use).some((type) => {
    switch (type.kind) {
      case "adt":
        return type.def === def;
      case "dyn":
      case "param":
        return type.traits.some((trait) => trait === def);
      case "unknown":
        return names.includes(stdName(type.text));
      default:
        return false;
    }
  });
}

/** A name such as `Inner` makes one use a candidate for each of the types that have it. */
const typesOf = memoize((use: SignatureUse): Type[] => typesNamedBy(use.type, scopeOf(use)));

export function isInTestCode({ module, container, member }: Place): boolean {
  return isTestOnly([...module.cfg, ...(container?.fact.cfg ?? []), ...(member?.cfg ?? [])]);
}

export function traitAround({ container }: Place): TraitDef | undefined {
  return container?.kind === "trait" ? container : undefined;
}

export function typeAround({ container }: Place): TypeDef | undefined {
  return container?.kind === "type" ? container : undefined;
}

export function implAround({ container }: Place): Impl | undefined {
  return container?.kind === "impl" ? container : undefined;
}

function scopeOf(use: SignatureUse): Scope {
  const { module, container, member, fn } = use;
  return {
    ...implAround(use)?.scope,
    module,
    cfg: [...module.cfg, ...(container?.fact.cfg ?? []), ...(member?.cfg ?? [])],
    generics: [container?.fact.generics, fn?.generics].filter((generics) => generics !== undefined),
  };
}

/** An item, or a member of one. Its uses are listed only once a name that is asked about stands in its text. */
interface Declaration {
  readonly text: string;
  findUses(): SignatureUse[];
}

const usesIn = memoize((declaration: Declaration) =>
  declaration.findUses().map((use) => ({ use, names: namesIn(use) })),
);

function namesIn(use: SignatureUse): string[] {
  const paths = pathsIn(use.type);
  const selfType = paths.some(({ segments }) => segments[0] === "Self") && implAround(use)?.fact.selfType;
  return (selfType ? [...paths, ...pathsIn(selfType)] : paths).map(lastSegment);
}

function usesNaming(name: string, module: Module, place: MentionPlace): SignatureUse[] {
  const search = { fields: typesIn, traits: traitsIn, constants: declarationsIn, anywhere: declarationsIn };
  return search[place](module)
    .filesMentioning(name)
    .flatMap(usesIn)
    .filter(({ names }) => names.includes(name))
    .map(({ use }) => use);
}

/** Made once for a module, so that asking about each of its types takes linear time in all. */
const declarationsIn = memoize((module: Module): WordSearch<Declaration> => {
  const { file, items } = module;
  const free = [...items.functions, ...items.constants].map((fact): Declaration => ({
    text: inNormalForm(file.slice(fact)),
    findUses: () => ("params" in fact ? usesInFunction(fact, { module }) : usesInConstant(fact, { module })),
  }));
  const containers = [...implsIn(module), ...module.ownDefs.filter((def) => def.kind !== "module")];
  return new WordSearch([...free, ...containers.map(asDeclaration)]);
});

const typesIn = memoize(
  ({ ownDefs }: Module) => new WordSearch(ownDefs.filter((def) => def.kind === "type").map(asDeclaration)),
);

const traitsIn = memoize(
  ({ ownDefs }: Module) => new WordSearch(ownDefs.filter((def) => def.kind === "trait").map(asDeclaration)),
);

const asDeclaration = memoize((container: Impl | TraitDef | TypeDef | AliasDef): Declaration => {
  const { module, fact } = container;
  return {
    text: inNormalForm(module.file.slice(fact)),
    findUses: () => [
      ...callbacksInBounds(fact.generics, { module, container }),
      ...usesInContainer(container, { module, container }),
    ],
  };
});

function usesInContainer(container: Impl | TraitDef | TypeDef | AliasDef, place: Place): SignatureUse[] {
  if (container.kind === "impl" || container.kind === "trait") {
    return usesInMembers(container.fact, place);
  }
  if (container.kind === "alias") {
    return usesInType("alias", container.fact.target, place);
  }
  const { kind, variants } = container.fact;
  return variants.flatMap((variant) =>
    variant.fields.flatMap((field) => {
      const isVisible = kind === "enum" ? !isDocHidden(variant) : field.visibility === "pub";
      const isInPrivateField = !isVisible || isDocHidden(field) || isTestOnly(field.cfg);
      return usesInType("field", field.type, { ...place, isInPrivateField });
    }),
  );
}

function usesInMembers(members: Members, place: Place): SignatureUse[] {
  return [
    ...members.functions.flatMap((fn) => usesInFunction(fn, place)),
    ...members.constants.flatMap((constant) => usesInConstant(constant, place)),
    ...members.associatedTypes.flatMap(({ value }) => usesInType("result", value, place)),
  ];
}

function usesInFunction(fn: FunctionFact, place: Place): SignatureUse[] {
  const inFunction = { ...place, member: fn, fn };
  return [
    ...usesInType("result", fn.output, inFunction),
    ...fn.params.flatMap(({ type }) => usesInType("parameter", type, inFunction)),
    // `fn f<T: Trait>(value: T)` takes what `fn f(value: impl Trait)` does.
    ...fn.generics.bounds.flatMap(({ traits }) =>
      usesInType("parameter", { kind: "impl", ...NO_BOUNDS, traits }, inFunction),
    ),
  ];
}

function usesInConstant(member: ConstantFact, place: Place): SignatureUse[] {
  return usesInType("result", member.type, { ...place, member });
}

function usesInType(role: SignatureUse["role"], type: TypeRef | undefined, place: Place): SignatureUse[] {
  return type ? [useAt(place, role, type), ...callbacksIn(type, place)] : [];
}

/** Spelled out, as a spread is slow and gives each kind of place another shape. */
function useAt(place: Place, role: SignatureUse["role"], type: TypeRef): SignatureUse {
  const { module, container, member, fn, isInPrivateField } = place;
  return { role, type, module, container, member, fn, isInPrivateField };
}

function callbacksInBounds({ bounds }: Generics, place: Place): SignatureUse[] {
  return bounds.flatMap(({ traits }) => traits).flatMap((trait) => callbacksIn(trait, place));
}

function callbacksIn(written: TypeRef, place: Place): SignatureUse[] {
  const isCallable = (type: TypeRef): boolean =>
    type.kind === "fn" || (type.kind === "path" && /^(Async)?Fn(Mut|Once)?$/.test(lastSegment(type)));
  return withInnerTypes(written)
    .filter(isCallable)
    .map((type) => useAt(place, "callback", type));
}
