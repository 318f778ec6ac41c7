// Whether two functions of one name mean the same. `different` is proof, and can fail a merge; `same` silences the
// finding; all else is `unknown`.

import { bodyTokens } from "../../rust/body/body-tokens.js";
import { DEEPEST_HELPER } from "../../rust/body/helpers.js";
import { compareForms, type Meaning } from "../../rust/body/normal-form/compare.js";
import type { NormalForm } from "../../rust/body/normal-form/normal-form.js";
import { twinBody, type Twins, type TwinSide } from "./twin-bodies.js";

export type { Meaning };

export function meaningOf(twins: Twins): Meaning {
  const [inherent, ofTrait] = [
    twinBody(twins, "inherent", DEEPEST_HELPER),
    twinBody(twins, "trait", DEEPEST_HELPER),
  ];
  const meaning = inherent && ofTrait ? compareForms(inherent, ofTrait) : "unknown";
  if (meaning !== "unknown") {
    return meaning;
  }
  return haveSameTokens(twins) || agreeWithFewerHelpers(twins) ? "same" : "unknown";
}

/** This holds also for bodies that are too large to read, or that we cannot parse. */
function haveSameTokens({ method, rival }: Twins): boolean {
  const [left, right] = [bodyTokens(method), rival.fn.source ? bodyTokens(rival.fn.source) : []];
  const [own, theirs] = [method, rival.fn.source].map((fn) =>
    fn?.fact.params.map(({ pattern }) => pattern).join(),
  );
  return (
    own === theirs && left.length === right.length && left.every(({ text }, at) => text === right[at]?.text)
  );
}

/** Both may end at one function, which one of them reaches in more steps than the other. */
function agreeWithFewerHelpers(twins: Twins): boolean {
  const depths = [...Array(DEEPEST_HELPER).keys()];
  const formsOf = (side: TwinSide): NormalForm[] => [
    ...new Set(depths.flatMap((depth) => twinBody(twins, side, depth) ?? [])),
  ];
  const ofTrait = formsOf("trait");
  return (
    ofTrait.length > 0 &&
    formsOf("inherent").some((inherent) => ofTrait.some((other) => compareForms(inherent, other) === "same"))
  );
}
