// Questions about a function's parameters and result. They are answered on resolved types, so that `Self`, an alias
// and the type's own name are one type.

import { memoize } from "../../memo.js";
import type { TraitDef, TypeDef } from "../load/declared.js";
import { resolvePath } from "../names/names.js";
import { isUnsummarised, summaryOf } from "../summaries/summary.js";
import type { FunctionFact, TypeRef } from "../syntax/facts.js";
import { constraintTypes, lastSegment, pathsIn, withInnerTypes } from "../syntax/type-refs.js";
import { typeParams } from "./declarations.js";
import { type Method, methodScope } from "./impls.js";
import type { Owner } from "./owner.js";
import { sameType } from "./same-type.js";
import { resolveType, type Scope, type Type, typesIn, UNIT } from "./types.js";

export function outputType(method: Method): Type {
  return method.fact.output ? resolveType(method.fact.output, methodScope(method)) : UNIT;
}

export function returnsUnit(method: Method): boolean {
  return sameType(outputType(method), UNIT);
}

/** Every type that is written in `ref` or that an alias in it stands for, at any depth. */
export function typesNamedBy(ref: TypeRef, scope: Scope): Type[] {
  return [ref, ...pathsIn(ref).flatMap(constraintTypes)].flatMap((part) => typesIn(resolveType(part, scope)));
}

export function isOwnerType(type: Type, { def }: Pick<Owner, "def">): boolean {
  return type.kind === "adt"
    ? type.def === def
    : type.kind === "dyn" && type.traits.some((trait) => trait === def);
}

/** Also inside `Result`, `Box`, `impl Into<..>` and the like. */
export function returnsOwnType(method: Method, owner: Pick<Owner, "def">): boolean {
  const { output } = method.fact;
  if (!output || !owner.def || !mayName(output, owner.def)) {
    return false;
  }
  return typesNamedBy(output, methodScope(method)).some((type) => isOwnerType(type, owner));
}

/** Told from the names alone, as resolving those of other types has their files parsed. */
function mayName(ref: TypeRef, def: TypeDef | TraitDef): boolean {
  const names = namesHolding(def);
  return pathsIn(ref).some((path) => path.segments[0] === "Self" || names.has(lastSegment(path)));
}

const namesHolding = memoize(
  (def: TypeDef | TraitDef) => new Set(def.module.crate.namesHolding(def).map(({ name }) => name)),
);

/** The same receiver, parameter types and return type, whatever the generic parameters are called. */
export function haveSameSignature(a: Method, b: Method): boolean {
  const typesOf = (method: Method): Type[] => [
    ...method.fact.params.map(({ type }) => resolveType(type, methodScope(method))),
    outputType(method),
  ];
  const role = ({ fact, impl }: Method, name: string): string => {
    const [head = "", ...rest] = name.split("::");
    const inType = impl.selfType.args.findIndex((arg) => arg.kind === "param" && arg.name === head);
    const inFunction = typeParams(fact.generics).findIndex((param) => param.name === head);
    return [inType, inFunction, ...rest].join();
  };
  const [left, right] = [typesOf(a), typesOf(b)];
  return (
    a.fact.receiver?.kind === b.fact.receiver?.kind &&
    a.fact.isAsync === b.fact.isAsync &&
    left.length === right.length &&
    left.every((type, index) => sameType(type, right[index] as Type, (x, y) => role(a, x) === role(b, y)))
  );
}

/** Whether the type may have a lifetime that is left out, as in `&str`, `Iter<'_>` or a bare `Iter`. */
export function mayElideLifetime(ref: TypeRef, method: Method): boolean {
  return withInnerTypes(ref).some((part) => {
    if (part.kind === "ref") {
      return !part.lifetime || part.lifetime === "'_";
    }
    if (part.kind !== "path" || part.lifetimes.length) {
      return part.kind === "other" || (part.kind === "path" && part.lifetimes.includes("'_"));
    }
    if (part.segments[0] === "Self" || resolveType(part, methodScope(method)).kind === "param") {
      return false;
    }
    const [def] = resolvePath(method.module, part.segments);
    if (def?.kind === "external") {
      const fact = summaryOf(def)?.type ?? summaryOf(def)?.alias;
      return fact ? hasLifetimeParam(fact) : isUnsummarised(def);
    }
    return !def || (def.kind !== "module" && hasLifetimeParam(def.fact));
  });
}

function hasLifetimeParam({ generics }: Pick<FunctionFact, "generics">): boolean {
  return generics.params.some(({ kind }) => kind === "lifetime");
}

/** An output lifetime that is left out goes to `&self` if there is one, and else to the one other reference. */
export function mayElideOutputLifetime(method: Method): boolean {
  const { output, outputSpan, params } = method.fact;
  if (!output || !outputSpan) {
    return false;
  }
  const hasLifetime = (ref: TypeRef): boolean =>
    mayElideLifetime(ref, method) ||
    withInnerTypes(ref).some(
      (part) => part.kind === "ref" || (part.kind === "path" && part.lifetimes.length > 0),
    );
  const isElided = mayElideLifetime(output, method) || /'_(?!\w)/.test(method.module.file.slice(outputSpan));
  return isElided && params.some(({ type }) => hasLifetime(type));
}
