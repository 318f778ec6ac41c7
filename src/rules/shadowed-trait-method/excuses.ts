// Why a true clash of `shadowed-trait-method` is only a note: no wrong call compiles, or the author shows that the two
// functions are twins on purpose. Each reason completes "only a note, as ...".

import { memoize } from "../../memo.js";
import {
  codeIn,
  containsWord,
  DEEPEST_HELPER,
  type Impl,
  implsOfTrait,
  inherentMethodsNamed,
  isSelf,
  isUseOf,
  leadText,
  lower,
  type Method,
  methodScope,
  type Node,
  nodesNamed,
  type Overlap,
  overlapOf,
  returnsUnit,
  subjectOf,
  type Term,
  termsIn,
  traitFunction,
  traitName,
} from "../../rust/index.js";
import { handOverOf } from "./hand-over.js";
import { twinBody, type Twins, type TwinSide } from "./twin-bodies.js";
import { isPrivate, traitTakesOwnedCall } from "./who-runs.js";
import type { Clash } from "./wording.js";
import { hasCheaperResult } from "./wrong-call.js";

export function excuseFor(clash: Clash): string | undefined {
  const { rival, likeness, handOver, meaning } = clash;
  if (handOver.kind === "recursion") {
    return undefined;
  }
  if (overlapOfImpls(clash) === "hypothetical") {
    return "no type of the workspace meets the bounds of both impls";
  }
  if (docsNameTwin(clash)) {
    return "its docs name the trait method";
  }
  if (handOver.kind === "shortcut") {
    return "it takes a shortcut and otherwise calls the trait method";
  }
  if (isEitherDeprecated(clash)) {
    return "one of the two is deprecated";
  }
  if (!canBeMixedUp(clash)) {
    return likeness === "other-shape" || likeness === "other-parameters"
      ? "they take different arguments, so the compiler points out a mix-up"
      : "their result types keep the two apart";
  }
  if (adaptsToItsContract(clash)) {
    return "the trait impl only adapts it to another result";
  }
  const isShownToDiffer = meaning === "different" && (likeness === "identical" || likeness === "alike");
  if (isShownToDiffer || handOver.kind === "more") {
    return undefined;
  }
  if (meaning !== "different" && givesCheaperForm(clash)) {
    return "it gives the same value in a cheaper form";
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

/** Each reports the outcome in its own way, and the impl checks what it needs for that of the trait. */
function adaptsToItsContract({ method, likeness, handOver }: Clash): boolean {
  const onlyChecks = handOver.kind === "more" && handOver.from === "trait" && handOver.extra === "checks";
  return onlyChecks && likeness === "other-result" && !returnsUnit(method);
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

/** The comments above the inherent function name the trait's, as `Iterator::count` or by a link to it. */
function docsNameTwin({ method, rival }: Twins): boolean {
  const trait = traitName(rival.trait).replace(/\W/g, ".");
  const path = `${trait}>?::|trait\\.${trait}\\.html#(ty)?method\\.`;
  return new RegExp(`(?<!\\w)(${path})${method.fact.name}(?!\\w)`, "u").test(leadText(method));
}

function isEitherDeprecated({ method, rival: { trait, fn } }: Twins): boolean {
  return [method, traitFunction(trait, fn.name)].some((own) =>
    own?.fact.attributes.some(({ name }) => name === "deprecated"),
  );
}

/**
 * The trait's provided function only passes on what the type's other functions give, with no text or arithmetic of its
 * own, as `fn width(&self) -> u32 { self.size().0 }` does. An inherent twin is then a shorter way to the same answer.
 */
function isShortcutForProvided(twins: Twins): boolean {
  const { method, rival } = twins;
  const isProvided =
    rival.origin === "impl" && !rival.fn.inImpl && rival.fn.receiver === method.fact.receiver?.kind;
  const body = isProvided && rival.fn.source && twinBody(twins, "trait", 0);
  const terms = body ? termsIn(body.term) : [];
  const addsMeaning = ({ kind, name }: Term): boolean =>
    kind === "text" ||
    (kind === "operator" && name !== "eq" && name !== "not") ||
    (kind === "call" && name === rival.fn.name);
  return terms.some(({ kind, parts }) => kind === "call" && isSelf(parts[0])) && !terms.some(addsMeaning);
}

/** As an array is for a `Vec`, made from the same fields. */
function givesCheaperForm(clash: Clash): boolean {
  const fieldsRead = (side: TwinSide): string | undefined => {
    const body = twinBody(clash, side, DEEPEST_HELPER)?.term;
    const fields = body && termsIn(body).filter(({ kind, parts }) => kind === "field" && isSelf(parts[0]));
    return fields && [...new Set(fields.map(({ name }) => name))].sort().join();
  };
  return (
    clash.likeness === "other-result" &&
    hasCheaperResult(clash.method, clash.rival) &&
    fieldsRead("inherent") === fieldsRead("trait")
  );
}

const FEWEST_MIRRORED = 2;

/** Several functions of the trait impl only hand over to the inherent function of their name. */
const mirrorsInherentMethods = memoize((impl: Impl): boolean => {
  const [def, { trait }] = [subjectOf(impl), impl];
  const mirrored = impl.fact.functions.filter(({ name }) => {
    const fn = trait && traitFunction(trait, name, impl);
    return (
      def &&
      fn &&
      inherentMethodsNamed(def, name).some(
        (method) =>
          handOverOf({ method, rival: { trait, origin: "impl", impl, cfg: [], fn } }, true).kind === "only",
      )
    );
  });
  return mirrored.length >= FEWEST_MIRRORED;
});

const FEWEST_OTHER_TYPES = 2;

/** Several other types of the trait have the same inherent twin, so that callers need not import the trait. */
function isHabitOfImplementors({ method, rival: { trait } }: Twins): boolean {
  const others = new Set(trait.kind === "trait" ? implsOfTrait(trait).map(subjectOf) : []);
  others.delete(subjectOf(method.impl));
  return (
    [...others].filter((def) => def && inherentMethodsNamed(def, method.fact.name).length).length >=
    FEWEST_OTHER_TYPES
  );
}

/** A private method that is called as `self.f(..)`, and only where `self` is borrowed. */
function isCalledOnBorrowedSelf(method: Method): boolean {
  const { name, receiver } = method.fact;
  if (!isPrivate(method)) {
    return false;
  }
  const receivers = codeIn(method.module)
    .filter(({ span }) => containsWord(method.module.file.slice(span), name))
    .flatMap((code) => {
      const body = lower(code);
      const isOnSelf = (node: Node): boolean =>
        node.kind === "method-call" && isUseOf(node.receiver, body?.self);
      return body && nodesNamed(body, name).some(isOnSelf) ? [code.fn?.receiver?.kind] : [];
    });
  return receivers.length > 0 && receivers.every((heldAs) => heldAs === receiver?.kind || heldAs === "mut");
}
