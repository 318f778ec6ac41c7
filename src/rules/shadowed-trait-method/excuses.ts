// Why a true clash of `shadowed-trait-method` is only a note: no wrong call compiles, or the author shows that the two
// functions are twins on purpose. Each reason completes "only a note, as ...".

import { type Overlap, overlapOf } from "../../rust/api/impl-overlap.js";
import { traitTakesOwnedCall } from "../../rust/types/call-target.js";
import { surelyDoesNotApply } from "../../rust/types/impl-fit.js";
import { methodScope } from "../../rust/types/impls.js";
import { typeParams } from "../../rust/types/types.js";
import {
  docsNameTwin,
  isCalledOnBorrowedSelf,
  isConstFunction,
  isEitherDeprecated,
  isHabitOfImplementors,
  isShortcutForProvided,
  mirrorsInherentMethods,
  overridesBoilerplate,
  overridesFallback,
  refinesResult,
} from "./deliberate-twin.js";
import type { Twins } from "./twin-bodies.js";
import type { Clash } from "./wording.js";

export function excuseFor(clash: Clash): string | undefined {
  const { method, rival, likeness, handOver, meaning } = clash;
  if (handOver.kind === "recursion") {
    return undefined;
  }
  if (overlapOfImpls(clash) === "hypothetical") {
    return "no type of the workspace meets the bounds of both impls";
  }
  if (docsNameTwin(clash)) {
    return "the docs of one name the other";
  }
  if (isEitherDeprecated(clash)) {
    return "one of the two is deprecated";
  }
  if (overridesFallback(clash)) {
    return "the trait is a fallback, which the inherent function is there to override";
  }
  if (overridesBoilerplate(clash)) {
    return "a macro writes the trait's, and this is how one type overrides it";
  }
  if (!canBeMixedUp(clash)) {
    return likeness === "other-shape" || likeness === "other-parameters"
      ? "they take different arguments, so the compiler points out a mix-up"
      : "their result types keep the two apart";
  }
  const isShownToDiffer = meaning === "different" && (likeness === "identical" || likeness === "alike");
  if (isShownToDiffer || handOver.kind === "more") {
    return undefined;
  }
  // A derived or provided function can take the calls without the author's knowing.
  const isKnownToAuthor = rival.fn.inImpl || !traitTakesOwnedCall(method, rival);
  if (isConstFunction(method) && meaning === "unknown" && isKnownToAuthor) {
    return "a `const fn` cannot call the trait's function, and so repeats it";
  }
  if (isHabitOfImplementors(clash)) {
    return "the trait's other types have the same twin";
  }
  if (isShortcutForProvided(clash)) {
    return "the trait only derives its answer from the type's other functions";
  }
  if (
    likeness !== "identical" &&
    rival.origin === "impl" &&
    rival.impl &&
    mirrorsInherentMethods(rival.impl)
  ) {
    return "the trait impl mirrors the type's own methods on purpose";
  }
  return undefined;
}

function canBeMixedUp(clash: Clash): boolean {
  const { likeness, handOver } = clash;
  const wrongCallCompiles =
    likeness === "identical" ||
    likeness === "alike" ||
    (likeness === "other-result" && handOver.kind === "more");
  return wrongCallCompiles || isOwnTraitWithOtherTypes(clash) || losesItsCalls(clash);
}

/** The workspace gives one name two meanings on one type, and could rename either. */
function isOwnTraitWithOtherTypes(clash: Clash): boolean {
  const { method, rival, likeness } = clash;
  const { trait, origin, fn } = rival;
  if (
    trait.kind !== "trait" ||
    origin !== "impl" ||
    !fn.inImpl ||
    fn.receiver !== method.fact.receiver?.kind
  ) {
    return false;
  }
  // A generic trait is there to take other types, and another crate's was not written for this type.
  const choosesItsParameters =
    typeParams(trait.fact.generics).length > 0 || trait.module.crate.pkg !== method.module.crate.pkg;
  return likeness === "other-result"
    ? !refinesResult(clash)
    : likeness === "other-parameters" && !choosesItsParameters;
}

/** Callers cannot write `x.f()` for the inherent method, as the trait's takes the call. */
function losesItsCalls({ method, rival }: Twins): boolean {
  const pattern = rival.origin === "impl" || rival.trait.kind === "trait" ? rival.impl?.selfType : undefined;
  // An impl for every type says nothing of this one, and an impl for `Wrapper<u8>` nothing of `Wrapper<T>`.
  const isIncidental =
    pattern?.kind === "param"
      ? !pattern.traits.length
      : !!pattern &&
        pattern.args.some(({ kind }) => kind !== "param") &&
        surelyDoesNotApply(pattern, method.impl.selfType);
  return traitTakesOwnedCall(method, rival) && !isIncidental && !isCalledOnBorrowedSelf(method);
}

export function overlapOfImpls({ method, rival: { impl } }: Twins): Overlap {
  return !impl || impl.selfType.kind === "param"
    ? "certain"
    : overlapOf(methodScope(method).self, impl.selfType);
}
