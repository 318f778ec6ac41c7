// What a method call on a value of some type asks of that value, and where `Deref` leads. The receiver rules use it
// to tell a read from a move, so where several functions could take a call, the one that asks the most counts.

import type { Module } from "../load/module.js";
import { stdDef } from "../names/defs.js";
import { resolvePath } from "../names/names.js";
import { std, stdMethod } from "../summaries/std.js";
import type { ReceiverKind } from "../syntax/facts.js";
import { isSmartPointer } from "./calls.js";
import { defsOf, type Impl, implsFrom, implsOf, inherentMethodsNamed } from "./impls.js";
import {
  blanketImplementations,
  implementationsByFunction,
  stdBlanketsWith,
  surelyImplements,
  traitFunction,
  traitName,
  traitsOf,
} from "./traits.js";
import { expandStdAlias, isStd, resolveType, type Type, UNKNOWN } from "./types.js";

/** What `*value` is, if the type can be dereferenced. */
export function derefTarget(type: Type, from: Module): Type | undefined {
  if (type.kind === "ref") {
    return type.args[0];
  }
  if (type.kind === "adt") {
    return associatedType(type, "ops::Deref", "Target");
  }
  if (type.kind !== "std") {
    return undefined;
  }
  if (type.path === "pin::Pin") {
    return type.args[0] && derefTarget(type.args[0], from);
  }
  const deref = std().types[type.path]?.deref;
  return deref && expandStdAlias(deref, type.args, from);
}

/** From the type's impl of a standard trait; unknown if it has several. */
export function associatedType(type: Type & { kind: "adt" }, trait: string, name: string): Type | undefined {
  const [impl, ...others] = implsOf(type.def).filter((candidate) => isStd(candidate.trait, trait));
  const value = impl?.fact.associatedTypes.find((associated) => associated.name === name)?.value;
  if (!impl || !value) {
    return undefined;
  }
  return others.length ? UNKNOWN : resolveType(value, { ...impl.scope, bindings: bindParams(impl, type) });
}

function bindParams({ selfType }: Impl, type: Type): Map<string, Type> {
  return new Map(
    selfType.args.flatMap((arg, index) =>
      arg.kind === "param" ? [[arg.name, type.args[index] ?? arg]] : [],
    ),
  );
}

const MOST_DEMANDING: ReceiverKind[] = ["pointer", "value", "mut", "ref"];

/**
 * The receiver of the method that `value.name(..)` finds on the type itself, without dereferencing. Which traits
 * are in scope and which impls apply is not worked out: of the possible answers, the one that asks the most counts.
 */
export function receiverOf(type: Type, name: string, from: Module): ReceiverKind | undefined {
  const inherent = inherentReceivers(type, name);
  // `&self` is tried before `&mut self`, so there a trait cannot take the call from an inherent method.
  const fromTraits = traitReceivers(type, name, from).filter(
    (kind) => kind !== "mut" || !inherent.includes("ref"),
  );
  return MOST_DEMANDING.find((kind) => inherent.includes(kind) || fromTraits.includes(kind));
}

export function inherentReceivers(type: Type, name: string): (ReceiverKind | undefined)[] {
  if (type.kind === "std") {
    return [stdMethod(type.path, name)];
  }
  return defsOf(type)
    .flatMap((def) => inherentMethodsNamed(def, name))
    .map(({ fact }) => fact.receiver?.kind);
}

function traitReceivers(type: Type, name: string, from: Module): (ReceiverKind | undefined)[] {
  const direct =
    type.kind === "adt"
      ? [...implementationsByFunction(type.def).get(name), ...implsInOtherCrate(type, from)]
      : traitsOf(type).map((trait) => ({ trait, impl: undefined }));
  const standard = stdBlanketsWith(name).filter(({ trait, bound }) =>
    bound ? surelyImplements(type, stdDef(bound)) : resolvePath(from, [traitName(trait)]).includes(trait),
  );
  const extensions =
    type.kind === "std"
      ? from.crate.traitsWithFunction(name).filter((trait) => surelyImplements(type, trait))
      : [];
  return [
    ...[...direct, ...blanketImplementations(type, name, from)].map(
      ({ trait, impl }) => trait && traitFunction(trait, name, impl),
    ),
    ...[...standard.map(({ trait }) => trait), ...extensions].map((trait) => traitFunction(trait, name)),
  ]
    .map((fn) => fn?.receiver)
    .concat(
      isSmartPointer(type) && inherentReceivers(type.args[0] ?? UNKNOWN, name).includes("pointer")
        ? "pointer"
        : undefined,
    );
}

function implsInOtherCrate(
  type: Type & { kind: "adt" },
  from: Module,
): { trait: Impl["trait"]; impl: Impl }[] {
  if (type.def.module.crate === from.crate) {
    return [];
  }
  return implsFrom(from.crate, type.def).map((impl) => ({ trait: impl.trait, impl }));
}
