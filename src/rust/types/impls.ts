// Impl blocks and their functions, and which type each is for. Candidates are found by name and then resolved, so
// that only the files which mention a type are parsed for it.

import { compareTexts, groupBy } from "../../collections.js";
import { memoize } from "../../memo.js";
import type { Crate } from "../load/crate.js";
import { cfgOf, type Declared, type TraitDef, type TypeDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { BINDING_ATTRIBUTE } from "../names/item-attributes.js";
import { resolvePath } from "../names/names.js";
import type { Cfg } from "../syntax/cfg.js";
import type { ConstantFact, FunctionFact, ImplFact } from "../syntax/facts.js";
import { ownerFor } from "./owner.js";
import { resolveTrait, resolveType, type Scope, type Trait, type Type } from "./types.js";

/** Its names are resolved on first use, as that may parse other files. */
export class Impl implements Declared<ImplFact> {
  readonly kind = "impl";
  private ownScope?: Scope & { self: Type };
  private ownTrait?: Trait;

  constructor(
    readonly fact: ImplFact,
    readonly module: Module,
  ) {}

  get scope(): Scope & { self: Type } {
    if (!this.ownScope) {
      const { fact, module } = this;
      const outer = { module, cfg: cfgOf(this), generics: [fact.generics], impl: fact };
      this.ownScope = { self: resolveType(fact.selfType, { ...outer, isHeader: true }), ...outer };
    }
    return this.ownScope;
  }

  get selfType(): Type {
    return this.scope.self;
  }

  get trait(): Trait | undefined {
    return (this.ownTrait ??=
      this.fact.trait && resolveTrait(this.fact.trait, { module: this.module, cfg: cfgOf(this) }));
  }
}

/** A function in an impl block. */
export interface Method extends Declared<FunctionFact> {
  kind: "method";
  impl: Impl;
}

export const implsIn = memoize((module: Module): Impl[] =>
  module.items.impls.map((fact) => new Impl(fact, module)),
);

const implsByFact = memoize((module: Module) => new Map(implsIn(module).map((impl) => [impl.fact, impl])));

export function implFor({ fact, module }: Declared<ImplFact>): Impl {
  return implsByFact(module).get(fact) as Impl;
}

export const methodsOf = memoize((impl: Impl): Method[] =>
  impl.fact.functions.map((fact) => ({ kind: "method", fact, module: impl.module, impl })),
);

export function methodCfg({ fact, impl }: Method): readonly Cfg[] {
  return [...cfgOf(impl), ...fact.cfg];
}

/** Inside the method, where its own where clause may add bounds to the type's parameters. */
export const methodScope = memoize((method: Method): Scope & { self: Type } => {
  const { fact, impl, module } = method;
  const scope = {
    module,
    cfg: methodCfg(method),
    generics: [impl.fact.generics, fact.generics],
    impl: impl.fact,
  };
  return {
    self: fact.generics.whereClause ? resolveType(impl.fact.selfType, scope) : impl.selfType,
    ...scope,
  };
});

/** The type, or the trait behind `dyn`, that an impl is for. */
export function subjectOf({ selfType }: Impl): TypeDef | TraitDef | undefined {
  if (selfType.kind === "adt") {
    return selfType.def;
  }
  const [principal] = selfType.kind === "dyn" ? selfType.traits : [];
  return principal?.kind === "trait" ? principal : undefined;
}

/** The declarations of the workspace that can have inherent impls for the type. */
export function defsOf(type: Type): (TypeDef | TraitDef)[] {
  if (type.kind === "dyn") {
    return type.traits.filter((trait) => trait.kind === "trait");
  }
  return type.kind === "adt" ? [type.def] : [];
}

/** Its inherent and trait impls in its own crate, in the order of the source, with those of its own file first. */
export const implsOf = memoize((def: TypeDef | TraitDef): Impl[] => {
  const place = ({ module: { file } }: Impl): string => (file === def.module.file ? "" : file.path);
  return implsFrom(def.module.crate, def).sort(
    (a, b) => compareTexts(place(a), place(b)) || a.fact.start - b.fact.start,
  );
});

const inherentMethodsByName = memoize((def: TypeDef | TraitDef) =>
  groupBy(ownerFor(def).methods, ({ fact }) => fact.name),
);

export function inherentMethodsNamed(def: TypeDef | TraitDef, name: string): readonly Method[] {
  return inherentMethodsByName(def).get(name);
}

const constantsByName = memoize((def: TypeDef | TraitDef) =>
  groupBy(
    implsOf(def).flatMap((impl) => impl.fact.constants.map((fact) => ({ fact, module: impl.module, impl }))),
    ({ fact }) => fact.name,
  ),
);

/** In its inherent and trait impls. */
export function constantsNamed(
  def: TypeDef | TraitDef,
  name: string,
): readonly (Declared<ConstantFact> & { impl: Impl })[] {
  return constantsByName(def).get(name);
}

export function implsFrom(crate: Crate, def: TypeDef | TraitDef): Impl[] {
  return crate
    .implsForTypeNamed(def)
    .map(implFor)
    .filter((impl) => subjectOf(impl) === def || mayBeFor(impl, def));
}

/** One impl serves several types where a `cfg` chooses between them. */
function mayBeFor({ fact, module, selfType }: Impl, def: TypeDef | TraitDef): boolean {
  if (selfType.kind !== "unknown" || fact.selfType.kind !== "path") {
    return false;
  }
  return resolvePath(module, fact.selfType.segments, cfgOf({ fact, module })).includes(def);
}

/** Impls that name such a type, where we cannot tell which type they mean. */
export function unresolvedImplsNamed(def: TypeDef): Impl[] {
  return def.module.crate
    .implsForTypeNamed(def)
    .map(implFor)
    .filter(
      ({ selfType }) => selfType.kind === "unknown" || (selfType.kind === "external" && !selfType.declared),
    );
}

/** Whether generated glue calls the method for another language, so that not all its callers are in the source. */
export function isExportedByBinding({ impl }: Method): boolean {
  return impl.fact.attributes.some(({ name }) => BINDING_ATTRIBUTE.test(name));
}

/** Whether `#[wasm_bindgen]` exports the method. If it takes `self`, a call frees the JavaScript object. */
export function isExportedToJavaScript({ fact, impl }: Method): boolean {
  return (
    fact.visibility === "pub" && impl.fact.attributes.some(({ name }) => /(^|::)wasm_bindgen$/.test(name))
  );
}
