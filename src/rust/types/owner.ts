// An owner is a type with its inherent impls, wherever in the crate they stand, so that a rule need not care how they
// are spread over files.

import { memoize } from "../../memo.js";
import type { TraitDef, TypeDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { isStd } from "../names/defs.js";
import { oneLine } from "../syntax/tokens.js";
import { type Impl, implsIn, implsOf, type Method, methodsOf, subjectOf } from "./impls.js";
import { traitName } from "./traits.js";
import { typeName } from "./types.js";

export interface Owner {
  kind: "owner";
  /** `Type` or `dyn Trait`, without generics or module path. */
  name: string;
  /** Where it is declared, or else where its impl is. */
  module: Module;
  /** Absent for a type from another crate, or one that we cannot find. */
  def?: TypeDef | TraitDef;
  /** They are searched for on first use. */
  readonly impls: readonly Impl[];
  readonly methods: readonly Method[];
}

export const ownerFor = memoize((def: TypeDef | TraitDef): Owner => {
  let impls: Impl[] | undefined;
  let methods: Method[] | undefined;
  return {
    kind: "owner",
    name: def.kind === "trait" ? `dyn ${def.fact.name}` : def.fact.name,
    module: def.module,
    def,
    get impls() {
      return (impls ??= implsOf(def).filter(({ fact }) => !fact.trait));
    },
    get methods() {
      return (methods ??= this.impls.flatMap(methodsOf));
    },
  };
});

export const ownerOf = memoize((impl: Impl): Owner => {
  const def = subjectOf(impl);
  if (def?.module.crate === impl.module.crate) {
    return ownerFor(def);
  }
  const impls = impl.fact.trait ? [] : [impl];
  return {
    kind: "owner",
    name: selfTypeName(impl),
    module: impl.module,
    impls,
    methods: impls.flatMap(methodsOf),
  };
});

/** The types that a module declares, and those that it has inherent impls for. */
export function ownersIn(module: Module): Owner[] {
  const declared = module.ownDefs.flatMap((def) => (def.kind === "type" ? ownerFor(def) : []));
  return [...declared, ...implsIn(module).flatMap((impl) => (impl.fact.trait ? [] : ownerOf(impl)))];
}

/** The real name of the type that an impl is for, also behind an alias or a reference. */
export function selfTypeName({ fact, module, selfType }: Impl): string {
  const type = selfType.kind === "ref" && fact.trait ? selfType.args[0] : selfType;
  if (type.kind === "dyn" && type.traits[0]) {
    return `dyn ${traitName(type.traits[0])}`;
  }
  if (type.kind === "param") {
    return type.name;
  }
  const isNameless =
    isStd(type, /^(tuple|array|slice|pointer|fn|never)$/) ||
    (type.kind === "unknown" && /[\s<([!]/.test(type.text));
  return (!isNameless && typeName(type)) || oneLine(module.file.text, fact.selfTypeSpan);
}
