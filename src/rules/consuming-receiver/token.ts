// Whether a value is a token, such as an entry or a ticket, that a call uses up by taking or changing what it stands
// for. A borrow would compile, and would let callers use the token twice.

import { bodyTokens } from "../../rust/body/body-tokens.js";
import type { SelfUse } from "../../rust/body/self-uses.js";
import type { TypeDef } from "../../rust/load/module.js";
import type { Method } from "../../rust/types/impls.js";
import { ownerFor } from "../../rust/types/owner.js";
import { returnsUnit } from "../../rust/types/signatures.js";
import { hasImplOf } from "../../rust/types/traits.js";
import { hasInteriorMutability } from "../../rust/types/type-parts.js";
import { changesAnArgument } from "./purpose.js";
import { siblingsOf } from "./siblings.js";

/** The ways in which the standard library changes a value behind a shared borrow, or takes a part out of one. */
const CHANGES_SHARED =
  /^(borrow_mut|set|replace|take|swap|store|fetch_\w+|remove|insert|push(_back)?|pop(_front)?|retain|drain|clear)$/;
const TAKES_OUT = /^(take|remove|swap_remove)$/;

export function usesUpAToken(method: Method, def: TypeDef, uses: readonly SelfUse[]): boolean {
  const changesBorrowed = ({ kind, place }: SelfUse): boolean =>
    kind === "write" && (place.reach === "exclusive" || place.type.kind === "ref");
  if (uses.some(changesBorrowed)) {
    return true;
  }
  // A value that anyone can copy is no token, nor is one whose other methods do such things through a borrow.
  const shares = (): boolean => uses.some(({ lent, place }) => lent && hasInteriorMutability(place.type));
  const spends = (other: Method): boolean =>
    (calls(other, CHANGES_SHARED) && shares()) ||
    (calls(other, TAKES_OUT) && !returnsUnit(other) && changesAnArgument(other));
  return (
    spends(method) &&
    !hasImplOf(def, "clone::Clone") &&
    !siblingsOf(method, ownerFor(def)).borrow.some(
      (other) => other.fact.receiver?.kind === "mut" || spends(other),
    )
  );
}

function calls(method: Method, names: RegExp): boolean {
  return bodyTokens(method).some(
    ({ text }, at, tokens) =>
      tokens[at - 1]?.text === "." && tokens[at + 1]?.text === "(" && names.test(text),
  );
}
