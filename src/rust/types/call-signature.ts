// The types that a function has in one call: for the receiver that it was found on, and for what else the call gives.

import type { TypeRef } from "../syntax/facts.js";
import { plainName } from "../syntax/type-refs.js";
import { boundsOf, boundsWritten, futureType, inputsOf, traitRef } from "./bounds.js";
import type { CallTargets, Candidate } from "./calls.js";
import { traitDeclaration, typeParams } from "./declarations.js";
import { derefSteps } from "./projection.js";
import { implsMatching, learnFromBound, learnFromBounds } from "./solve.js";
import { resolveType, type Type, type TypeScope, UNIT, UNKNOWN } from "./types.js";
import { variable } from "./unify.js";

/** What is known of a call besides its receiver. Any of the types may be unknown. */
export interface Given {
  /** For the parameters after `self`. `closureType` makes that of a closure. */
  args?: readonly Type[];
  /** In a turbofish. */
  typeArgs?: readonly Type[];
}

export interface Signature {
  /** Without `self`. */
  params: Type[];
  /** A future, for an async function. */
  output: Type;
}

export function instantiate(candidate: Candidate, given: Given = {}): Signature {
  const { params, output, isAsync } = candidate.fact;
  const scope = scopeOfCall(candidate, given);
  const result = output ? resolveType(output, scope) : UNIT;
  return {
    params: params.map(({ type }) => resolveType(type, scope)),
    output: isAsync ? futureType(result) : result,
  };
}

/** What a closure takes that is passed as the parameter at `index`, by the `Fn*` bound of that parameter. */
export function closureInputs(candidate: Candidate, index: number, given: Given = {}): Type[] | undefined {
  const written = candidate.fact.params[index]?.type;
  if (!written) {
    return undefined;
  }
  const scope = scopeOfCall(candidate, given);
  const name = plainName(written.kind === "ref" ? written.inner : written) ?? "";
  const byType = [...derefSteps(resolveType(written, scope))].flatMap(boundsOf);
  return inputsOf(boundsWritten(name, scope)) ?? inputsOf(byType);
}

/** Of several candidates, those that may take the arguments. A reference may be coerced to one that it dereferences to. */
export function taking(targets: CallTargets, args: readonly Type[]): CallTargets {
  const mayTake = ({ fact, inference }: Candidate): boolean => {
    const fits = (written: TypeRef, given: Type): boolean => {
      const trial = inference.with(fact.generics);
      const wanted = trial.pattern(written);
      const [target] = wanted.args;
      if (wanted.kind !== "ref" || given.kind !== "ref" || !target) {
        return written.kind === "impl" || trial.unify(wanted, given) !== "no";
      }
      return (
        target.kind === "dyn" ||
        [...derefSteps(given.args[0])].some((step) => trial.unify(target, step) !== "no")
      );
    };
    return fact.params.every(({ type }, index) => fits(type, args[index] ?? UNKNOWN));
  };
  // One candidate stands for all impls outside the workspace, of which none may be for these arguments.
  const hasImpl = (candidate: Candidate): boolean => {
    const { callee, self } = candidate;
    const ref =
      callee.impl || callee.providedTo || boundsOf(self).length
        ? undefined
        : scopeOfCall(candidate, { args }).trait;
    return !ref || implsMatching(self, ref.trait, { args: ref.args() }).some(({ impl }) => !impl);
  };
  const candidates = targets.candidates.length > 1 ? targets.candidates.filter(mayTake).filter(hasImpl) : [];
  return candidates.length ? { ...targets, candidates } : targets;
}

function scopeOfCall({ fact, inference: outer }: Candidate, { args = [], typeArgs = [] }: Given): TypeScope {
  const inference = outer.with(fact.generics);
  typeParams(fact.generics).forEach(({ name }, index) => {
    const type = typeArgs[index];
    return type && type.kind !== "unknown" && inference.unify(variable(name), type);
  });
  fact.params.forEach(({ type }, index) => {
    const given = args[index];
    if (given && type.kind === "impl") {
      learnFromBound(given, type.traits, inference);
    } else if (given) {
      inference.match(type, given);
    }
  });
  learnFromBounds(fact.generics, inference);
  const { scope } = inference;
  // `Self::Output` depends on the trait's arguments, which those of the call may have told.
  const declared = scope.trait && traitDeclaration(scope.trait.trait)?.fact.generics;
  const traitArgs = declared && typeParams(declared).map(({ name }) => inference.get(name) ?? UNKNOWN);
  return scope.trait && traitArgs ? { ...scope, trait: traitRef(scope.trait.trait, traitArgs) } : scope;
}
