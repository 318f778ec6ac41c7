// Whether a method that takes `self` would compile, and mean the same, with a borrow. This is the question of fact;
// whether the author meant the receiver is asked afterwards.

import { memoize } from "../../memo.js";
import {
  bodyOf,
  isOwnerType,
  isSameCode,
  isUseOf,
  lifetimesWritten,
  type Method,
  methodScope,
  type Owner,
  resolveType,
  selfIsCopy,
  type SelfUse,
  type SelfUses,
  selfUsesOf,
  type Stretch,
  type TypeRef,
  withInnerTypes,
} from "../../rust/index.js";

/** On a type that is `Copy` for some arguments, `self` is idiomatic unless its other methods show that they borrow. */
export function callersLoseTheValue(method: Method, owner: Owner): boolean {
  const answer = selfIsCopy(method);
  if (answer !== "for-some-arguments") {
    return answer === "no";
  }
  // Two values that are both taken are operands, as in `a - b`.
  const takesAPeer = method.fact.params.some(({ type }) =>
    isOwnerType(resolveType(type, methodScope(method)), owner),
  );
  return !takesAPeer && readerCount(owner) >= 2;
}

const readerCount = memoize(
  ({ methods }: Owner) => methods.filter(({ fact }) => fact.receiver?.kind === "ref").length,
);

/** What the body does with `self`, if a borrow would do for all of it. `earlier` are its versions at the base. */
export function borrowingUses(method: Method, earlier: readonly Method[]): SelfUses | undefined {
  const body = selfUsesOf(method);
  const uses = body?.uses ?? [];
  if (earlier.some((old) => old.fact.receiver?.kind === "ref" && hasSameCode(old, method))) {
    // It compiled with `&self`. Only a sure move can be new, where a callee or a field's type has changed.
    const moves = uses.some(({ kind, isImplicit }) => kind === "move" && !isImplicit);
    return moves
      ? undefined
      : { uses: uses.map((use) => ({ ...use, kind: "read" })), editsToBorrow: [], mayBeSent: false };
  }
  const lendsForLong = mayLendBeyondTheCall(method);
  const needsOwnership = ({ kind, lent, place }: SelfUse): boolean => {
    const isExclusive = place.reach === "exclusive" || (place.type.kind === "ref" && place.type.mutable);
    return kind === "move" || kind === "unknown" || (lendsForLong && lent && isExclusive);
  };
  return uses.length > 0 && !uses.some(needsOwnership) ? body : undefined;
}

/** The same text, apart from the receiver. */
function hasSameCode(a: Method, b: Method): boolean {
  const rest = ({ fact, module }: Method): Stretch => [
    module.file,
    { start: fact.receiver?.end ?? 0, end: fact.end },
  ];
  return isSameCode(rest(a), rest(b));
}

/** Only the owner of a `&'a mut T` can lend the `T` for all of `'a`. */
function mayLendBeyondTheCall(method: Method): boolean {
  const { fact, impl, module } = method;
  const outer = ["'static", ...impl.fact.generics.params.map(({ name }) => name)];
  return lifetimesWritten(module.file, fact).some((lifetime) => outer.includes(lifetime));
}

/** With `&self`, its future or its `impl Trait` would hold that borrow. */
export function resultWouldBorrowSelf({ fact: { isAsync, output }, module }: Method): boolean {
  const capturesAll = (type: TypeRef): boolean => type.kind === "impl" && !type.captures;
  return isAsync || (!!output && module.crate.edition >= 2024 && withInnerTypes(output).some(capturesAll));
}

/** The body is `self.field` and nothing else. Gives the field's name. */
export function returnedField(method: Method): string | undefined {
  const body = bodyOf(method);
  const [field, ...path] =
    body?.nodes.filter(({ kind, parent }) => parent && !/^(binding|statement|return)$/.test(kind)) ?? [];
  const isFieldPath = isUseOf(path.pop(), body?.self) && path.every(({ kind }) => kind === "field");
  return isFieldPath && field?.kind === "field" ? field.name : undefined;
}
