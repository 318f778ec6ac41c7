// Why a true clash of `shadowed-trait-method` is only a note: no wrong call compiles, or the author shows that the two
// functions are twins on purpose. Each reason completes "only a note, as ...".

import { type Overlap, overlapOf } from "../../rust/api/impl-overlap.js";
import { methodScope } from "../../rust/types/impls.js";
import {
  docsNameTwin,
  isCalledOnBorrowedSelf,
  isEitherDeprecated,
  isHabitOfImplementors,
  isShortcutForProvided,
  mirrorsInherentMethods,
} from "./deliberate-twin.js";
import type { Twins } from "./twin-bodies.js";
import { traitTakesOwnedCall } from "./who-runs.js";
import type { Clash } from "./wording.js";

export function excuseFor(clash: Clash): string | undefined {
  const { rival, likeness, handOver, meaning } = clash;
  if (handOver.kind === "recursion") {
    return undefined;
  }
  if (overlapOfImpls(clash) === "hypothetical") {
    return "no type of the workspace meets the bounds of both impls";
  }
  if (docsNameTwin(clash)) {
    return "its docs name the trait's function";
  }
  if (isEitherDeprecated(clash)) {
    return "one of the two is deprecated";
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

/** The package gives one name two meanings on one type, and could rename either. */
function isOwnTraitWithOtherTypes({ method, rival: { trait, origin, fn }, likeness }: Clash): boolean {
  if (
    trait.kind !== "trait" ||
    origin !== "impl" ||
    !fn.inImpl ||
    fn.receiver !== method.fact.receiver?.kind
  ) {
    return false;
  }
  // Another package's trait did not choose its parameters for this type.
  const isSamePackage = trait.module.crate.pkg === method.module.crate.pkg;
  return likeness === "other-result" || (likeness === "other-parameters" && isSamePackage);
}

/** Callers cannot write `x.f()` for the inherent method, as the trait's takes the call. */
function losesItsCalls(twins: Twins): boolean {
  return traitTakesOwnedCall(twins) && !isCalledOnBorrowedSelf(twins.method);
}

export function overlapOfImpls({ method, rival: { impl } }: Twins): Overlap {
  return !impl || impl.selfType.kind === "param"
    ? "certain"
    : overlapOf(methodScope(method).self, impl.selfType);
}
