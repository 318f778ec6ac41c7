// Changes a receiver to `&self`, but only when that is shown safe: every use of the method in the workspace must be of
// a form that is known to compile and to behave the same afterwards. A use of any other form withholds the fix.

import type { SelfUses } from "../../rust/body/self-uses.js";
import { hazardOfBorrowing, hazardOfSharing, type Hazard } from "../../rust/callers/hazards.js";
import { surroundingsOf, identify } from "../../rust/callers/identify.js";
import { usesOf, type Use } from "../../rust/callers/uses.js";
import type { Crate } from "../../rust/model/crate.js";
import { methodScope, type Method } from "../../rust/model/impls.js";
import type { TraitDef } from "../../rust/model/module.js";
import type { Owner } from "../../rust/model/owner.js";
import { mayElideOutputLifetime } from "../../rust/model/signatures.js";
import {
  blanketImplsOf,
  directImplementations,
  traitFunctionsNamed,
  traitName,
} from "../../rust/model/traits.js";
import { isThreadSafe } from "../../rust/model/type-parts.js";
import { resultWouldBorrowSelf } from "../../rust/signals/borrowability.js";
import { payingCaller } from "../../rust/signals/value-lifetime.js";
import { code, type Edit, type FixProposal, type Site } from "../rule.js";
import { deniesLintAt } from "./lints.js";
import type { MethodWithReceiver } from "./methods.js";

/** Each completes "the use at `src/lib.rs:3` ...". */
const HAZARDS: Record<Hazard | "rival-trait" | "denied-lint", string> = {
  "by-path": "names the method by path, and would have to change too",
  unreadable: "is in a macro, or in other code that cannot be checked",
  captured: "is in a closure or async block, which would then capture the value in another way",
  "later-drop": "may rely on the value being dropped by the call",
  "needs-sync": "is followed by an `.await`, and its future may then not be `Send`",
  "custom-deref": "reaches the value through a pointer or index that may act on a mutable borrow",
  packed: "may be on a field of a packed struct, which cannot be borrowed",
  "rival-trait": "could switch to a method of a trait that the type implements",
  "denied-lint": "would then break a lint that is denied there",
};

/** From `self` to `&self`. */
export function borrowFix(
  method: MethodWithReceiver,
  owner: Owner,
  { editsToBorrow, mayBeSent }: SelfUses,
): FixProposal {
  if (mayElideOutputLifetime(method)) {
    return { obstacle: "its result may have an elided lifetime, which would then be that of `self`" };
  }
  if (resultWouldBorrowSelf(method) && !method.fact.isAsync) {
    return { obstacle: "its `impl Trait` would then borrow `self`" };
  }
  if (mayBeSent && !isThreadSafe(methodScope(method).self)) {
    return { obstacle: "a closure in its body would then hold a reference, which may not be `Send`" };
  }
  if (!editsToBorrow) {
    return { obstacle: "a macro in its body would have to change too" };
  }
  const { start, end } = method.fact.receiver;
  const payer = payingCaller(method)?.use;
  return propose(method, owner, [{ start, end, text: "&self" }, ...editsToBorrow], (use) => {
    const breaksLint =
      (use === payer && deniesAt(use, "clippy::redundant_clone")) ||
      (isOnNewBox(use) && deniesAt(use, "unused_allocation"));
    return hazardOfBorrowing(use, method) ?? (breaksLint ? "denied-lint" : undefined);
  });
}

/** From `&mut self` to `&self`. */
export function shareFix(method: MethodWithReceiver, owner: Owner): FixProposal {
  const { start, end } = method.fact.receiver;
  const text = method.module.file.slice({ start, end }).replace(/(?<!')\bmut\s+(?!self\s*:)/, "");
  return propose(method, owner, [{ start, end, text }], (use) => {
    const mayLeaveUnusedMut =
      use.kind === "call" && deniesAt(use, "unused_mut", "clippy::needless_pass_by_ref_mut");
    return hazardOfSharing(use, method) ?? (mayLeaveUnusedMut ? "denied-lint" : undefined);
  });
}

function propose(
  method: Method,
  owner: Owner,
  edits: Edit[],
  hazardAt: (use: Use) => keyof typeof HAZARDS | undefined,
): FixProposal {
  if (owner.def && traitFunctionsNamed(owner.def, method.fact.name).length) {
    return { obstacle: "a trait has a method of this name, and calls could switch to it" };
  }
  const mayHaveRival = hasUnseenTraitMethods(owner);
  for (const use of usesOf(method)) {
    const maySwitch = use.kind === "call" && (mayHaveRival || hasBlanketRival(use, method));
    const hazard = maySwitch ? "rival-trait" : hazardAt(use);
    // Telling a namesake apart costs the most, so it is asked last.
    if (hazard && identify(use, method) !== "namesake") {
      const { file } = use.code;
      return {
        obstacle: `the use at ${code(`${file.path}:${file.position(use.span.start).line}`)} ${HAZARDS[hazard]}`,
      };
    }
  }
  return { fix: { description: "Take `&self`", module: method.module, edits } };
}

/** A dependency's trait may provide a method of any name, and one that takes `self` is tried before `&self`. */
function hasUnseenTraitMethods({ def }: Owner): boolean {
  const traits = def ? directImplementations(def).map(({ trait }) => trait) : [];
  return traits.some(
    (trait) => trait.kind === "foreign" && !/^(Serialize|Deserialize)$/.test(traitName(trait)),
  );
}

/** `Box::new(value).method()`. */
function isOnNewBox({ code: text, index }: Use): boolean {
  const open = text.at(index - 2) === ")" ? text.partnerOf(index - 2) : 0;
  return text.at(open - 3) === "Box" && text.at(open - 1) === "new";
}

/** A blanket impl may cover the type under bounds that we cannot check. */
function hasBlanketRival(use: Use, method: Method): boolean {
  const { name } = method.fact;
  const traitsIn = (crate?: Crate): readonly TraitDef[] => crate?.traitsWithFunction(name) ?? [];
  return [...traitsIn(method.module.crate), ...traitsIn(use.pkg.crateOf(use.code.file))].some(
    (trait) => blanketImplsOf(trait).length > 0,
  );
}

function deniesAt(use: Use, ...lints: string[]): boolean {
  const site = useSite(use);
  return !site || deniesLintAt(site, ...lints);
}

export function useSite(use: Use): Site | undefined {
  const module = surroundingsOf(use)?.scope.module;
  return module && { module, span: use.span };
}
