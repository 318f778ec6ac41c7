// What one operation on a part of `self` does to `self`. Where a method cannot be found, the fact that the code
// compiles, its other uses, and a few naming conventions may still settle it.

import { isStd } from "../names/defs.js";
import type { ReceiverKind } from "../syntax/facts.js";
import { withSupertraits } from "../types/bounds.js";
import { mostDemanding, resolveCall } from "../types/calls.js";
import { isCopy } from "../types/copy.js";
import { type Method, methodCfg } from "../types/impls.js";
import { referenceTo } from "../types/types.js";
import { readsByConvention } from "./conventions.js";
import { isShownToBeCopy, isShownToBorrow } from "./shown-by-use.js";
import { callContextOf, trustedCandidates } from "./tree/calls.js";
import type { Expression } from "./tree/nodes.js";
import { autoderef, innermost, type Place } from "./tree/places.js";

export interface Effect {
  /** `unknown` is anything that we cannot classify. */
  kind: "read" | "write" | "move" | "unknown";
  place: Place;
  /** It is lent to other code, rather than copied or matched. */
  lent: boolean;
}

const BORROWS = new Map<ReceiverKind, Effect["kind"]>([
  ["ref", "read"],
  ["mut", "write"],
]);

/** What an operation on a place does to `self`, in a method that takes `self` or `&mut self` and that compiles. */
export class Access {
  readonly ownsSelf: boolean;
  private readonly selfIsMutable: boolean;

  constructor(private readonly method: Method) {
    this.ownsSelf = method.fact.receiver?.kind === "value";
    this.selfIsMutable = !this.ownsSelf || method.fact.receiver?.mutableBinding === true;
  }

  private canChange({ reach, type }: Place): boolean {
    return (
      reach !== "shared" &&
      (this.selfIsMutable || reach === "exclusive" || (type.kind === "ref" && type.mutable))
    );
  }

  /** Using its value. What cannot be moved from where it is must be `Copy`, or a reborrowed `&mut`. */
  taking(place: Place): Effect["kind"] {
    const { type, reach } = place;
    if (reach === "shared" || this.isCopy(place)) {
      return "read";
    }
    if (this.ownsSelf && reach === "owned") {
      return "move";
    }
    if (type.kind === "ref") {
      return "write";
    }
    return type.kind === "unknown" && this.canChange(place) ? "unknown" : "read";
  }

  /** `place.name(..)`, where `node` is the place: one effect for each type that a `cfg` may give it. */
  calling(place: Place, name: string, node: Expression): Effect[] {
    const { type } = place;
    if (type.kind === "unknown" && type.alternatives) {
      return type.alternatives.flatMap((alternative) =>
        this.calling({ ...place, type: alternative }, name, node),
      );
    }
    if (!this.canChange(place) && this.taking(place) === "read") {
      return [{ kind: "read", place, lent: true }];
    }
    // The search starts at `&mut Self`, where a trait's `&mut self` comes before the type's own `&self`.
    const isReference = node.kind === "local" && !this.ownsSelf;
    const start = isReference ? referenceTo(type, true) : type;
    const targets = resolveCall(start, name, { kind: "method" }, callContextOf(node));
    const found = trustedCandidates(targets).length ? mostDemanding(targets) : undefined;
    if (!found) {
      const canChange = this.canChange(place) || this.canChange(innermost(place));
      const reads =
        readsByConvention(name, canChange) || isShownToBorrow(node, innermost(place).type, name, this.method);
      return [{ kind: reads ? "read" : "unknown", place, lent: true }];
    }
    const receiver = found.autoref ?? found.callee.receiver ?? "pointer";
    // A reference that is passed as it is lends what it points to.
    const depth = found.derefs + Number(!found.autoref && BORROWS.has(receiver)) - Number(isReference);
    const on = [...autoderef(place)][depth] ?? place;
    if (receiver !== "value") {
      return [{ kind: BORROWS.get(receiver) ?? "unknown", place: on, lent: true }];
    }
    // A by-value trait method, such as `Iterator::map`, may also be found on the pointer to the value.
    const unlessCopy = this.ownsSelf && place.reach === "owned" ? "move" : "unknown";
    return [{ kind: depth >= 0 && this.isCopy(on) ? "read" : unlessCopy, place: on, lent: false }];
  }

  /** `(place)(..)`. */
  invoking(place: Place): Effect["kind"] {
    const { type, reach } = innermost(place);
    const traits = type.kind === "param" || type.kind === "dyn" ? withSupertraits(type.traits) : [];
    if (reach === "shared" || isStd(type, "fn") || traits.some((trait) => isStd(trait, "ops::Fn"))) {
      return "read";
    }
    return traits.some((trait) => isStd(trait, "ops::FnMut")) ? "write" : "unknown";
  }

  private isCopy({ type }: Place): boolean {
    const answer = isCopy(type, methodCfg(this.method));
    return answer === "yes" || (answer === "maybe" && this.ownsSelf && isShownToBeCopy(type, this.method));
  }
}
