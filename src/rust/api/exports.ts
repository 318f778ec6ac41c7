// What other crates can really use of a library. An error that blocks a merge rests on this answer, so whatever
// we cannot follow counts as not exported.

import { memoize } from "../../memo.js";
import { type AliasDef, cfgOf, type TraitDef, type TypeDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { isDocHidden } from "../names/item-attributes.js";
import { declarationScope } from "../types/declarations.js";
import { Impl, type Method, methodCfg, subjectOf } from "../types/impls.js";
import { isInTestCode, type SignatureUse, signatureUses, traitAround } from "../types/signature-uses.js";
import { resolveType, typesIn } from "../types/types.js";
import { hasPublicPath, isPublic } from "./public-paths.js";
import { isOutsideApi } from "./stability.js";

type Exportable = TypeDef | TraitDef | AliasDef;

/** False with `publish = false`: all the users of the package are in the repository. */
export function isPublished({ crate }: Module): boolean {
  return crate.pkg.manifest?.isPublished ?? true;
}

/** Other crates can write its name, by a path of its own or of an alias. */
export const isNameable = memoize((def: TypeDef | TraitDef): boolean => {
  const isAliasForIt = ({ role, container }: SignatureUse): boolean => {
    if (role !== "alias" || container instanceof Impl || container?.kind !== "alias") {
      return false;
    }
    const target = resolveType(container.fact.target, declarationScope(container, []));
    return target.kind === "adt" && target.def === def && hasPublicPath(container);
  };
  return hasPublicPath(def) || (isPublic(def.fact) && signatureUses(def).some(isAliasForIt));
});

/**
 * Other crates can name it, or get a value of it: from a result, a constant, a `pub` field or a callback of
 * something that is itself exported.
 */
export const isExported = memoize((def: TypeDef | TraitDef): boolean => {
  const candidates = new Set<Exportable>([def]);
  for (const candidate of candidates) {
    if (!isPublic(candidate.fact) || isOutsideApi(cfgOf(candidate))) {
      continue;
    }
    if (candidate.kind === "alias" ? hasPublicPath(candidate) : isNameable(candidate)) {
      return true;
    }
    for (const use of candidate.kind === "alias" ? [] : signatureUses(candidate).filter(givesValue)) {
      const access = accessTo(use);
      if (access.kind === "open") {
        return true;
      }
      if (access.kind === "through") {
        candidates.add(access.def);
      }
    }
  }
  return false;
});

export function isExportedMethod(method: Method): boolean {
  const subject = subjectOf(method.impl);
  return (
    isPublic(method.fact) &&
    !isDocHidden(method.impl.fact) &&
    !isOutsideApi(methodCfg(method)) &&
    !!subject &&
    isExported(subject) &&
    // Nobody else can have a `Wrapper<Private>`.
    typesIn(method.impl.selfType).every((type) => type.kind !== "adt" || isExported(type.def))
  );
}

/** Other crates can use the function, constant or field that this is written in. */
export function isExportedUse(use: SignatureUse): boolean {
  const access = accessTo(use);
  if (access.kind !== "through") {
    return access.kind === "open";
  }
  return access.def.kind === "alias" ? hasPublicPath(access.def) : isExported(access.def);
}

/** A parameter gives a value only to those who implement the function, which takes a trait. */
function givesValue(use: SignatureUse): boolean {
  return use.role === "parameter" ? traitAround(use) !== undefined : use.role !== "alias";
}

/** `through`: other crates can use it if, and only if, `def` is exported. */
type Access = { kind: "open" | "closed" } | { kind: "through"; def: Exportable };

function accessTo(use: SignatureUse): Access {
  const { container, member, module } = use;
  if (use.isInPrivateField || isInTestCode(use) || (member && isDocHidden(member))) {
    return { kind: "closed" };
  }
  if (!container) {
    return { kind: member && hasPublicPath({ fact: member, module }) ? "open" : "closed" };
  }
  if (!(container instanceof Impl)) {
    return { kind: "through", def: container };
  }
  const { trait } = container;
  const isUsable = trait ? trait.kind !== "trait" || isNameable(trait) : !member || isPublic(member);
  if (!isUsable || isDocHidden(container.fact)) {
    return { kind: "closed" };
  }
  const selfType = container.selfType.kind === "ref" ? container.selfType.args[0] : container.selfType;
  const subject = selfType.kind === "adt" ? selfType.def : subjectOf(container);
  if (subject) {
    return { kind: "through", def: subject };
  }
  // An impl for another crate's type is as open as its trait.
  return trait?.kind === "trait" && selfType.kind !== "unknown" ? { kind: "open" } : { kind: "closed" };
}
