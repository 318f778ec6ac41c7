import { isNamedByPath } from "../../rust/body/callers.js";
import type { Method } from "../../rust/model/impls.js";
import type { Owner } from "../../rust/model/owner.js";
import { traitFunctionsNamed } from "../../rust/model/traits.js";
import { qualifiedName } from "./methods.js";

/** Why another receiver could break the code that calls the method, if it could. */
export function callerObstacle(owner: Owner, method: Method): string | undefined {
  if (isNamedByPath(owner, method)) {
    return `the crate names it by path, as ${qualifiedName(owner, method)}, and those places must change too`;
  }
  if (owner.def && traitFunctionsNamed(owner.def, method.fact.name).length) {
    return "a trait has a method of this name, and calls could switch to it";
  }
  return undefined;
}
