// How a struct can be built without a literal: by its own functions and constants, through a trait, or by
// code that we cannot read.

import { memoize } from "../../memo.js";
import { isTestOnly } from "../cargo/builds.js";
import { cfgOf, type TypeDef } from "../load/declared.js";
import type { Module } from "../load/module.js";
import { buildingDerives, hasAttributeMacro } from "../names/item-attributes.js";
import { isUnsummarised } from "../summaries/summary.js";
import type { ConstantFact } from "../syntax/facts.js";
import { tokenize } from "../syntax/tokens.js";
import { pathsIn, plainName } from "../syntax/type-refs.js";
import { hiddenCodeAbout } from "./hidden-code.js";
import { type Impl, implsOf, type Method, methodCfg, methodsOf } from "./impls.js";
import { ownerFor } from "./owner.js";
import { isOwnerType, returnsOwnType, typesNamedBy } from "./signatures.js";
import { directImplementations, functionNames, type Implementation, traitFunction } from "./traits.js";

export type Constructor =
  | { kind: "function"; method: Method }
  | { kind: "constant"; fact: ConstantFact; impl: Impl }
  | { kind: "trait"; implementation: Implementation };

/** Those that only tests have are left out, unless the struct itself is test code. */
export const constructorsOf = memoize((def: TypeDef): Constructor[] => {
  const counts = (cfg: Implementation["cfg"]): boolean => !isTestOnly(cfg) || isTestOnly(cfgOf(def));
  const functions = ownerFor(def)
    .methods.filter((method) => isConstructor(method, def) && counts(methodCfg(method)))
    .map((method): Constructor => ({ kind: "function", method }));
  const constants = implsOf(def).flatMap((impl) =>
    impl.fact.constants
      .filter(({ cfg }) => counts([...cfgOf(impl), ...cfg]))
      .filter(({ type }) => typesNamedBy(type, impl.scope).some((part) => isOwnerType(part, { def })))
      .map((fact): Constructor => ({ kind: "constant", fact, impl })),
  );
  const traits = directImplementations(def)
    .filter((implementation) => counts(implementation.cfg) && buildsIt(implementation, def))
    .map((implementation): Constructor => ({ kind: "trait", implementation }));
  return [...functions, ...constants, ...traits];
});

function isConstructor(method: Method, def: TypeDef): boolean {
  return !method.fact.receiver && returnsOwnType(method, { def });
}

function buildsIt(implementation: Implementation, def: TypeDef): boolean {
  const { trait, impl } = implementation;
  // An empty impl of a trait that we cannot see may bring provided constructors.
  if (isUnsummarised(trait) && !impl?.fact.functions.length) {
    return true;
  }
  if (impl && methodsOf(impl).some((method) => isConstructor(method, def))) {
    return true;
  }
  return functionNames(implementation).some((name) => {
    const { receiver, output } = traitFunction(trait, name, impl)?.fact ?? {};
    return !receiver && !!output && pathsIn(output).some((path) => plainName(path) === "Self");
  });
}

/** A derive or an attribute on the struct may write a constructor. It costs next to nothing to ask. */
export function mayDeriveConstructor({ fact }: TypeDef): boolean {
  return hasAttributeMacro(fact) || buildingDerives(fact).some((name) => name !== "Default");
}

/** A macro, a broken or missing file, or the rest of a crate of which we see one file, may hold a constructor. */
export function mayHaveUnseenConstructor(def: TypeDef): boolean {
  if (def.fact.inMacro || implsOf(def).some(({ fact }) => fact.partial || hasAttributeMacro(fact))) {
    return true;
  }
  const { kind, root } = def.module.crate;
  const isPartOfUnseenCrate =
    kind === "loose" && root.items.imports.some(({ path }) => path[0] === "crate" || path[0] === "super");
  const { texts, unseen } = hiddenCodeAbout(def);
  return unseen || texts.length > 0 || isPartOfUnseenCrate || isNamedInUnreadMember(def);
}

/** A macro call that we cannot expand, inside any impl or trait, may write a function that builds it. */
function isNamedInUnreadMember(def: TypeDef): boolean {
  const { crate } = def.module;
  const names = crate.namesFor(def);
  return crate
    .modulesMentioning(names)
    .some((module) => names.some(({ name }) => wordsInUnreadMembers(module).has(name)));
}

const wordsInUnreadMembers = memoize((module: Module): Set<string> => {
  const unread = [...module.items.impls, ...module.items.traits].filter(
    (fact) => fact.partial && !isTestOnly(cfgOf({ fact, module })),
  );
  return new Set(unread.flatMap((fact) => tokenize(module.file.text, fact).map(({ text }) => text)));
});
