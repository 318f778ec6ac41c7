// Whether two functions of one name mean the same. `different` is proof, and can fail a merge; `same` silences the
// finding; all else is `unknown`.

import { compareForms, type Meaning } from "../../rust/body/compare/compare.js";
import type { NormalForm } from "../../rust/body/compare/normal-form.js";
import { DEEPEST_HELPER } from "../../rust/body/helpers.js";
import { oneLine } from "../../rust/syntax/tokens.js";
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
  return haveSameText(twins) || agreeWithFewerHelpers(twins) ? "same" : "unknown";
}

/** This holds also for bodies that are too large to read, or that we cannot parse. */
function haveSameText({ method, rival }: Twins): boolean {
  const [own, theirs] = [method, rival.fn.source].map(
    (fn) =>
      fn?.fact.body &&
      `${fn.fact.params.map(({ pattern }) => pattern).join()} ${oneLine(fn.module.file.text, fn.fact.body)}`,
  );
  return own !== undefined && own === theirs;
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
