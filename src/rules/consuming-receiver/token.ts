// Whether a value is a token, such as an entry, a ticket or a reply, that a call uses up by taking or changing what it
// stands for. A borrow would compile, and would let callers use the token twice.

import {
  bodyOf,
  drainsAStream,
  hasImplOf,
  hasInteriorMutability,
  type Method,
  nodesOfKind,
  returnsUnit,
  type SelfUse,
  type TypeDef,
} from "../../rust/index.js";
import { changesAnArgument } from "./purpose.js";
import { siblingCounter } from "./siblings.js";

/** The ways in which the standard library changes a value behind a shared borrow, or takes a part out of one. */
const CHANGES_SHARED =
  /^(borrow_mut|set|replace|take|swap|store|fetch_\w+|remove|insert|push(_back)?|pop(_front)?|retain|drain|clear)$/;
const TAKES_OUT = /^(take|remove|swap_remove)$/;

export function usesUpAToken(method: Method, def: TypeDef, uses: readonly SelfUse[]): boolean {
  const changesBorrowed = ({ kind, place }: SelfUse): boolean =>
    kind === "write" && (place.reach === "exclusive" || place.type.kind === "ref");
  if (uses.some(changesBorrowed) || drainsAStream(method)) {
    return true;
  }
  // A value that anyone can copy is no token, nor is one whose other methods do such things through a borrow.
  const shares = (): boolean => uses.some(({ lent, place }) => lent && hasInteriorMutability(place.type));
  const spends = takesOut(method) || (calls(method, CHANGES_SHARED) && shares());
  return (
    spends &&
    !hasImplOf(def, "clone::Clone") &&
    !borrowersThat(method, "take") &&
    !(shares() && borrowersThat(method, "change"))
  );
}

const borrowersThat = siblingCounter((other) => {
  const kind = other.fact.receiver?.kind;
  if (kind === "mut" || (kind === "ref" && takesOut(other))) {
    return "take";
  }
  return kind === "ref" && calls(other, CHANGES_SHARED) ? "change" : undefined;
});

function takesOut(method: Method): boolean {
  return !returnsUnit(method) && calls(method, TAKES_OUT) && changesAnArgument(method);
}

function calls(method: Method, names: RegExp): boolean {
  return nodesOfKind(bodyOf(method), "method-call").some(({ name }) => names.test(name));
}
