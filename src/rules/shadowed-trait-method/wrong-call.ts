// Whether a call that is meant for a trait's function would compile against an inherent one of the same name. Where
// it would not, the compiler points out every mix-up, and the shared name costs little.

import { stdDef } from "../../rust/names/defs.js";
import { std, type TypeOutline } from "../../rust/summaries/std.js";
import type { TypeRef } from "../../rust/syntax/facts.js";
import { scopeIn, traitCallee } from "../../rust/types/callee.js";
import { implsOf, type Method, methodScope } from "../../rust/types/impls.js";
import { sameHead, sameType } from "../../rust/types/same-type.js";
import { haveSameSignature, outputType } from "../../rust/types/signatures.js";
import type { ImplementedFunction } from "../../rust/types/traits.js";
import {
  expandStdAlias,
  resolveType,
  type Type,
  typeName,
  typeParams,
  UNIT,
  UNKNOWN,
} from "../../rust/types/types.js";

/** From the closest to the furthest. */
export type Likeness =
  /** The impl spells the function out with the same receiver and types. */
  | "identical"
  /** The types agree, but for borrows and generic parameters. The receivers may be of different kinds. */
  | "alike"
  /** A call whose result is dropped still compiles. */
  | "other-result"
  | "other-parameters"
  /** Another number of parameters, or only one has a receiver. */
  | "other-shape";

export function likenessOf(method: Method, rival: ImplementedFunction): Likeness {
  const { fn, impl } = rival;
  const { receiver, params, isAsync } = method.fact;
  if (!receiver !== !fn.receiver || params.length !== fn.paramCount) {
    return "other-shape";
  }
  if (fn.inImpl && fn.source && impl && haveSameSignature(method, { ...fn.source, impl })) {
    return "identical";
  }
  const scope = methodScope(method);
  const theirs = signatureOf(rival, method);
  if (
    !params.every(({ type }, index) => areAlike(resolveType(type, scope), theirs.params[index] ?? UNKNOWN))
  ) {
    return "other-parameters";
  }
  const isSameResult = areAlike(outputType(method), theirs.output);
  return isSameResult && isAsync === (fn.source?.fact.isAsync ?? false) ? "alike" : "other-result";
}

function signatureOf(rival: ImplementedFunction, method: Method): { params: Type[]; output: Type } {
  const { trait, fn } = rival;
  if (!fn.source) {
    const [, , ...outlines] = (trait.kind === "std" && std().traits[trait.path]?.functions[fn.name]) || [];
    const types = outlines.map((outline) => fromOutline(outline, method));
    return { params: types.slice(0, -1), output: types.at(-1) ?? UNKNOWN };
  }
  const scope = scopeIn(traitCallee(rival), fn.source, method.impl.selfType);
  if (!fn.inImpl && trait.kind === "trait") {
    scope.bindings = new Map(typeParams(trait.fact.generics).map(({ name }) => [name, UNKNOWN]));
  }
  // In an impl block, a type that we cannot work out is one particular type, and like no other.
  const unresolved: Type = fn.inImpl ? { kind: "unknown", text: "?", args: [] } : UNKNOWN;
  const resolve = (ref: TypeRef): Type => withAssociatedTypes(resolveType(ref, scope), unresolved);
  const { params, output } = fn.source.fact;
  return {
    params: params.map(({ type }) => resolve(type)),
    output: output ? resolve(output) : UNIT,
  };
}

/** Fills in those that the impl of a supertrait sets, as `Self::Error` often is. */
function withAssociatedTypes(type: Type, unresolved: Type): Type {
  const [base] = type.args;
  if (type.kind !== "unknown" || !type.text.startsWith("_::")) {
    return { ...type, args: type.args.map((arg) => withAssociatedTypes(arg, unresolved)) } as Type;
  }
  const [only, ...others] = (base?.kind === "adt" ? implsOf(base.def) : []).flatMap(({ fact, scope }) =>
    fact.associatedTypes.flatMap(({ name, value }) =>
      value && name === typeName(type) ? resolveType(value, scope) : [],
    ),
  );
  return only && others.every((other) => sameType(only, other)) ? only : unresolved;
}

function fromOutline(outline: TypeOutline, method: Method): Type {
  const [head, ...inner] = typeof outline === "string" ? [outline] : outline;
  const args = inner.map((arg) => fromOutline(arg, method));
  switch (head) {
    case "_":
      return UNKNOWN;
    case "Self":
      return method.impl.selfType;
    case "T":
      return { kind: "param", name: head, traits: [], args };
    case "&":
      return args[0] ?? UNKNOWN;
    default: {
      const { path } = stdDef(head);
      const alias = std().aliases[path];
      return alias ? expandStdAlias(alias, args, method.module) : { kind: "std", path, args };
    }
  }
}

/** `b` is the trait's, where `UNKNOWN` stands for a type that each impl chooses. */
function areAlike(a: Type, b: Type): boolean {
  if (a.kind === "ref" || b.kind === "ref") {
    return areAlike(a.kind === "ref" ? a.args[0] : a, b.kind === "ref" ? b.args[0] : b);
  }
  return (
    (b.kind === "unknown" && !b.text) ||
    (sameHead(a, b, () => true) && a.args.every((arg, index) => areAlike(arg, b.args[index] ?? UNKNOWN)))
  );
}
