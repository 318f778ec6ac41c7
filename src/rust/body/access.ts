// What one operation on a part of `self` does to `self`. Where a method cannot be found, the fact that the code
// compiles, and a few naming conventions, may still settle it.

import { withSupertraits } from "../types/bounds.js";
import { isCopy } from "../types/copy.js";
import { type Method, methodCfg } from "../types/impls.js";
import { isStd } from "../types/types.js";
import { readsByConvention } from "./conventions.js";
import { findMethod, innermost, type Place } from "./places.js";

export interface Effect {
  /** `unknown` is anything that we cannot classify. */
  kind: "read" | "write" | "move" | "unknown";
  place: Place;
  /** It is lent to other code, rather than copied or matched. */
  lent: boolean;
}

/** What an operation on a place does to `self`, in a method that takes `self` or `&mut self` and that compiles. */
export class Access {
  private readonly ownsSelf: boolean;
  private readonly selfIsMutable: boolean;

  constructor(private readonly method: Method) {
    this.ownsSelf = method.fact.receiver?.kind === "value";
    this.selfIsMutable = !this.ownsSelf || method.fact.receiver?.mutableBinding === true;
  }

  canChange({ reach, type }: Place): boolean {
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

  /** `place.name(..)`: one effect for each type that a `cfg` may give the place. */
  calling(place: Place, name: string): Effect[] {
    const { type } = place;
    if (type.kind === "unknown" && type.alternatives) {
      return type.alternatives.flatMap((alternative) => this.calling({ ...place, type: alternative }, name));
    }
    if (!this.canChange(place) && this.taking(place) === "read") {
      return [{ kind: "read", place, lent: true }];
    }
    const found = findMethod(place, name, this.method.module);
    if (!found) {
      const canChange = this.canChange(place) || this.canChange(innermost(place, this.method.module));
      return [{ kind: readsByConvention(name, canChange) ? "read" : "unknown", place, lent: true }];
    }
    const { receiver, on } = found;
    if (receiver !== "value") {
      return [
        {
          kind: ({ ref: "read", mut: "write", pointer: "unknown" } as const)[receiver],
          place: on,
          lent: true,
        },
      ];
    }
    // A by-value trait method, such as `Iterator::map`, may also be found on the pointer to the value.
    const moves = this.ownsSelf && place.reach === "owned";
    const unlessCopy = moves ? "move" : "unknown";
    return [{ kind: this.isCopy(on) ? "read" : unlessCopy, place: on, lent: false }];
  }

  /** `(place)(..)`. */
  invoking(place: Place): Effect["kind"] {
    const { type, reach } = innermost(place, this.method.module);
    const traits = type.kind === "param" || type.kind === "dyn" ? withSupertraits(type.traits) : [];
    if (reach === "shared" || isStd(type, "fn") || traits.some((trait) => isStd(trait, "ops::Fn"))) {
      return "read";
    }
    return traits.some((trait) => isStd(trait, "ops::FnMut")) ? "write" : "unknown";
  }

  private isCopy({ type }: Place): boolean {
    return isCopy(type, methodCfg(this.method)) === "yes";
  }
}
