// Whether a call that is meant for a trait's function would compile against an inherent one of the same name. Where
// it would not, the compiler points out every mix-up, and the shared name costs little.

import {
  associatedTypeOf,
  derefOf,
  haveSameSignature,
  type ImplementedFunction,
  isStd,
  type Method,
  methodScope,
  outputType,
  resolveType,
  sameHead,
  scopeIn,
  type Signature,
  traitCallee,
  traitDeclaration,
  traitRef,
  traitScope,
  type Type,
  type TypeRef,
  UNIT_REF,
  UNKNOWN,
  withArguments,
} from "../../rust/index.js";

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
  if (!receiver !== !fn.receiver || params.length !== fn.fact.params.length) {
    return "other-shape";
  }
  if (fn.inImpl && fn.source && impl && haveSameSignature(method, { ...fn.source, kind: "method", impl })) {
    return "identical";
  }
  const scope = scopeWhereBothApply(method, rival);
  const theirs = signatureOf(rival, method);
  if (
    !params.every(({ type }, index) => areAlike(resolveType(type, scope), theirs.params[index] ?? UNKNOWN))
  ) {
    return "other-parameters";
  }
  const isSameResult = areAlike(resolveType(method.fact.output ?? UNIT_REF, scope), theirs.output);
  return isSameResult && isAsync === fn.fact.isAsync ? "alike" : "other-result";
}

/** Beside `impl Write for Log<char>`, the `T` of `impl<T> Log<T>` is `char`. */
function scopeWhereBothApply(method: Method, { impl }: ImplementedFunction): ReturnType<typeof methodScope> {
  const scope = methodScope(method);
  const theirs = impl?.selfType.kind === "adt" ? impl.selfType.args : [];
  const bindings = scope.self.args.flatMap((arg, at): [string, Type][] => {
    const other = theirs[at];
    return arg.kind === "param" && other && other.kind !== "param" ? [[arg.name, other]] : [];
  });
  return bindings.length ? { ...scope, bindings: new Map(bindings) } : scope;
}

/** The trait allocates for its result, and the inherent function gives the same kind of contents without that. */
export function hasCheaperResult(method: Method, rival: ImplementedFunction): boolean {
  const isCheaper = (own: Type, theirs: Type): boolean => {
    if (isStd(own, /^(option::Option|result::Result)$/) && sameHead(own, theirs)) {
      return isCheaper(own.args[0] ?? UNKNOWN, theirs.args[0] ?? UNKNOWN);
    }
    const contents = isStd(theirs, ALLOCATED) ? derefOf(theirs) : undefined;
    const [item] = isStd(contents, "slice") ? contents.args : [];
    const ownItem = item && associatedTypeOf(own, "iter::IntoIterator", "Item");
    const isBorrowed =
      (own.kind === "ref" || isStd(own, "borrow::Cow")) &&
      !!contents &&
      areAlike(derefOf(own) ?? own, contents);
    return (
      isBorrowed ||
      (!isStd(own, ALLOCATED) &&
        !isStd(own, /^(option|result|collections)::/) &&
        !!item &&
        !!ownItem &&
        areAlike(ownItem, item))
    );
  };
  return isCheaper(outputType(method), signatureOf(rival, method).output);
}

const ALLOCATED = /^(vec::Vec|string::String|boxed::Box|path::PathBuf|ffi::(Os|C)String)$/;

/** The function's own generic parameters stay as they are. */
function signatureOf(rival: ImplementedFunction, method: Method): Signature {
  const { trait, fn } = rival;
  const self = method.impl.selfType;
  const declaration = traitDeclaration(trait);
  const inTrait = declaration && traitScope(declaration, traitRef(trait), self);
  const scope =
    fn.inImpl && fn.source
      ? scopeIn(traitCallee(rival), fn.source, self)
      : { cfg: [], ...inTrait, generics: [...(inTrait?.generics ?? []), fn.fact.generics] };
  // In an impl block, a type that we cannot work out is one particular type, and like no other.
  const withGaps = (type: Type): Type =>
    type.kind === "unknown" && type.text.startsWith("_::")
      ? UNKNOWN
      : withArguments(type, type.args.map(withGaps));
  const resolve = (ref: TypeRef): Type =>
    fn.inImpl ? resolveType(ref, scope) : withGaps(resolveType(ref, scope));
  return {
    params: fn.fact.params.map(({ type }) => resolve(type)),
    output: resolve(fn.fact.output ?? UNIT_REF),
  };
}

/** `b` is the trait's, where `UNKNOWN` stands for a type that each impl chooses. */
function areAlike(a: Type, b: Type): boolean {
  if (a.kind === "ref" || b.kind === "ref") {
    return areAlike(a.kind === "ref" ? a.args[0] : a, b.kind === "ref" ? b.args[0] : b);
  }
  return (
    (b.kind === "unknown" && !b.text) ||
    ((sameHead(a, b) || (a.kind === "param" && b.kind === "param")) &&
      a.args.every((arg, index) => areAlike(arg, b.args[index] ?? UNKNOWN)))
  );
}
