// What a signature says about how long things are borrowed. Resolved types have no lifetimes, so this goes by what is
// written, and answers only where both signatures have their lifetimes in the same places.

import type { FunctionFact, Generics, TypeRef } from "../../../rust/syntax/facts.js";
import { plainName, UNIT_REF, withInnerTypes } from "../../../rust/syntax/type-refs.js";

const ELIDED = "'_";

function lifetimesIn(ref: TypeRef): readonly string[] {
  if (ref.kind === "ref") {
    return [ref.lifetime ?? ELIDED, ...lifetimesIn(ref.inner)];
  }
  if (ref.kind === "path") {
    return [...ref.lifetimes, ...ref.args.flatMap(lifetimesIn)];
  }
  return ref.kind !== "fn" && "args" in ref ? ref.args.flatMap(lifetimesIn) : [];
}

function inputLifetimes({ receiver, params }: FunctionFact): (readonly string[])[] {
  return [...(receiver ? [receiver] : []), ...params].map(({ type }) => lifetimesIn(type));
}

export function becomesStatic(before: TypeRef, after: TypeRef): boolean {
  const [olds, news] = [lifetimesIn(before), lifetimesIn(after)];
  return (
    olds.length === news.length && news.some((name, index) => name === "'static" && olds[index] !== name)
  );
}

/** Whether the type has a `&'static` of the parameter, which a caller can only have if that is `'static` itself. */
export function borrowsForever(ref: TypeRef, param: string): boolean {
  return withInnerTypes(ref).some(
    (part) =>
      part.kind === "ref" &&
      part.lifetime === "'static" &&
      withInnerTypes(part.inner).some((inner) => plainName(inner) === param),
  );
}

/** Whether a borrow that ended with the call must now last as long as one that the type holds. */
export function becomesStored(before: TypeRef, after: TypeRef, { params }: Generics): boolean {
  const [olds, news] = [lifetimesIn(before), lifetimesIn(after)];
  return (
    olds.length === news.length &&
    news.some((name, index) => olds[index] === ELIDED && params.some((param) => param.name === name))
  );
}

/** For each lifetime of the result, the positions of the inputs that stay borrowed for it. */
function lendersOf(fn: FunctionFact): number[][] {
  const inputs = inputLifetimes(fn);
  const having = (test: (names: readonly string[]) => boolean): number[] =>
    inputs.flatMap((names, index) => (test(names) ? index : []));
  return lifetimesIn(fn.output ?? UNIT_REF).map((name) => {
    if (name === ELIDED) {
      return fn.receiver && inputs[0]?.length ? [0] : having((names) => names.length > 0);
    }
    return name === "'static" ? [] : having((names) => names.includes(name));
  });
}

/** Whether the result keeps an input borrowed that it did not. */
export function borrowsMore(before: FunctionFact, after: FunctionFact): boolean {
  const shape = (fn: FunctionFact): string =>
    inputLifetimes(fn)
      .map(({ length }) => length)
      .join();
  const [olds, news] = [lendersOf(before), lendersOf(after)];
  return (
    shape(before) === shape(after) &&
    olds.length === news.length &&
    news.flat().some((input) => !olds.flat().includes(input))
  );
}
