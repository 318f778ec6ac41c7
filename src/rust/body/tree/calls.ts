// What the paths and the calls of a body mean. types/calls.ts picks the function; this gives it the types at the call.

import { memoize } from "../../../memo.js";
import { cfgOf } from "../../load/declared.js";
import { isStd, type ValueDef } from "../../names/defs.js";
import { resolveValue } from "../../names/values.js";
import type { TypeRef, VariantFact } from "../../syntax/facts.js";
import { isCapitalised } from "../../syntax/tokens.js";
import { pathRef } from "../../syntax/type-refs.js";
import { closureType, traitRefOf } from "../../types/bounds.js";
import { closureInputs, type Given, instantiate, taking } from "../../types/call-signature.js";
import type { Callee } from "../../types/callee.js";
import {
  type CallContext,
  type CallTargets,
  type Candidate,
  onlyCandidate,
  resolveCall,
} from "../../types/calls.js";
import { freeFunction } from "../../types/candidates.js";
import {
  genericScope,
  traitDeclaration,
  typeDeclaration,
  typeParams,
  withOpenArguments,
} from "../../types/declarations.js";
import { constantsNamed } from "../../types/impls.js";
import { associatedTypeOf } from "../../types/projection.js";
import { sameHead, sameType } from "../../types/same-type.js";
import { inferenceFor } from "../../types/solve.js";
import { resolveType, stdType, type Type, UNKNOWN, withoutReferences } from "../../types/types.js";
import { Inference } from "../../types/unify.js";
import { scopeOf } from "./code.js";
import type { PathUse } from "./names.js";
import type { Expression, Node, NodeOf } from "./nodes.js";
import { innermost, variantsNamed } from "./places.js";
import { placeOf, typeOf } from "./typing.js";

export type CallNode = NodeOf<"call" | "method-call">;

export function callContextOf({ region: { module, cfg, code } }: Node): CallContext {
  return { module, cfg, trait: code.trait ?? code.impl?.trait };
}

/** The function that the call runs, where we can tell. */
export function calleeOf(call: CallNode): Callee | undefined {
  return onlyCandidate(targetsOf(call))?.callee;
}

/** Those that it may run, as far as we can see. A path that is not called counts too, as in `.map(Type::name)`. */
export function calleesOf(node: CallNode | NodeOf<"path">): Callee[] {
  return targetsOf(node).candidates.map(({ callee }) => callee);
}

export const targetsOf = memoize((node: CallNode | NodeOf<"path">): CallTargets => {
  const path = node.kind === "call" ? node.callee : node;
  let targets: CallTargets = { candidates: [], isOpen: true };
  if (node.kind === "method-call") {
    targets = resolveCall(typeOf(node.receiver), node.name, { kind: "method" }, callContextOf(node));
  } else if (path.kind === "path") {
    targets = targetsOfPath(path, node.kind === "call" ? node.args[0] : undefined);
  }
  const [first, second] = targets.candidates;
  return first && second && node.kind !== "path"
    ? taking(targets, givenTo(first, node, false).args ?? [])
    : targets;
});

function targetsOfPath(node: NodeOf<"path">, firstArgument: Expression | undefined): CallTargets {
  const { name, trait: written } = node.path;
  const free = valuesOf(node).flatMap((def) => freeFunction(def) ?? []);
  const type = free.length ? undefined : qualifierType(node);
  if (!type) {
    return { candidates: free, isOpen: !free.length };
  }
  const context = callContextOf(node);
  if (written) {
    const ref = traitRefOf(written, scopeOf(node));
    const args = written.args.length ? ref.args() : undefined;
    return resolveCall(type, name, { kind: "trait", trait: ref.trait, args }, context);
  }
  const given = (): Type =>
    firstArgument && firstArgument.kind !== "closure" ? typeOf(firstArgument) : UNKNOWN;
  // `Trait::name(x)` reads as a path from `dyn Trait`, and its receiver tells `Self`.
  const [trait] =
    type.kind === "dyn" && node.path.segments.length && node.path.segments[0] !== "Self" ? type.traits : [];
  if (trait) {
    const receiver = traitDeclaration(trait)?.fact.functions.find((fn) => fn.name === name)?.receiver?.kind;
    const self = receiver && receiver !== "pointer" ? given() : UNKNOWN;
    const target = self.kind === "ref" ? self.args[0] : UNKNOWN;
    return resolveCall(receiver === "value" ? self : target, name, { kind: "trait", trait }, context);
  }
  // In `Arc::clone(&x)`, the receiver tells the arguments that the path leaves out.
  const targets = resolveCall(type, name, { kind: "path" }, context);
  const self =
    targets.candidates[0]?.fact.receiver && type.args.length ? withoutReferences(given()) : UNKNOWN;
  return sameHead(self, type) ? resolveCall(self, name, { kind: "path" }, context) : targets;
}

function valuesOf({ path: { segments }, region: { module, cfg } }: PathUse): ValueDef[] {
  return segments.length ? resolveValue(module, segments, cfg) : [];
}

/** What stands before the last name, if that may be a type. */
export function qualifierType(node: PathUse): Type | undefined {
  const { qualifier, segments } = node.path;
  const type = qualifier && typeInExpression(qualifier, node);
  const isModule = !isStd(type) && type?.kind !== "adt" && !isCapitalised(segments.at(-2) ?? "Type");
  return isModule ? undefined : type;
}

function typeInExpression(written: TypeRef, node: Node): Type {
  return withOpenArguments(resolveType(written, scopeOf(node)));
}

/** The struct or the variant that the path names. */
export const constructorOf = memoize((node: PathUse): { type: Type; variant: VariantFact } | undefined => {
  const { name, segments, typeArgs } = node.path;
  if (!isCapitalised(name)) {
    return undefined;
  }
  const [def, ...others] = valuesOf(node);
  let type: Type | undefined;
  let variantName = name;
  if (def?.kind === "variant") {
    type = qualifierType(node) ?? {
      kind: "adt",
      def: def.holder,
      args: typeParams(def.holder.fact.generics).map(() => UNKNOWN),
    };
    variantName = def.fact.name;
  } else if (isStd(def, /^(option::Option|result::Result)::/) && segments.length === 1) {
    const path = def.path.slice(0, def.path.lastIndexOf("::"));
    type = stdType(path, path.startsWith("option") ? [UNKNOWN] : [UNKNOWN, UNKNOWN]);
  } else if (def?.kind !== "constant" && def?.kind !== "function") {
    const holder = qualifierType(node);
    const whole = holder ? undefined : typeInExpression({ ...pathRef(...segments), args: typeArgs }, node);
    const wanted = holder ? "enum" : "struct";
    type = typeDeclaration(holder ?? whole ?? UNKNOWN)?.fact.kind === wanted ? (holder ?? whole) : undefined;
  }
  const [variant] = type && !others.length ? variantsNamed(typeDeclaration(type)?.fact, variantName) : [];
  return type && variant && { type, variant };
});

/** The type that a literal or a constructor builds, with the arguments that the values of its fields tell. */
export function builtBy(node: PathUse, values: readonly [string, Expression][]): Type | undefined {
  const { type, variant } = constructorOf(node) ?? {};
  const declaration = type && typeDeclaration(type);
  if (!declaration || !variant || !type.args.some(({ kind }) => kind === "unknown")) {
    return type;
  }
  const inference = new Inference(genericScope(declaration));
  const given = new Map(values);
  for (const field of variant.fields) {
    const value = given.get(field.name);
    inference.match(field.type, value ? typeOf(value) : UNKNOWN);
  }
  const learnt = typeParams(declaration.fact.generics).map(({ name }) => inference.get(name));
  return { ...type, args: type.args.map((arg, at) => (arg.kind === "unknown" && learnt[at]) || arg) } as Type;
}

/** Of a constant, a unit struct or variant, or a function. */
export function typeOfPath(node: NodeOf<"path">): Type | undefined {
  const built = constructorOf(node);
  if (built) {
    return built.variant.shape === "unit" ? built.type : undefined;
  }
  const [def, ...others] = valuesOf(node);
  if (def?.kind === "constant") {
    // `thread_local!` and `lazy_static!` wrap the type that they are given.
    return others.length || def.fact.inMacro
      ? undefined
      : resolveType(def.fact.type, { module: def.module, cfg: cfgOf(def), generics: [] });
  }
  if (isCapitalised(node.path.name)) {
    return typeOfAssociatedConstant(qualifierType(node) ?? UNKNOWN, node.path.name);
  }
  const candidate = onlyCandidate(targetsOf(node));
  const signature = candidate && instantiate(candidate);
  return (
    signature &&
    closureType([...(candidate.fact.receiver ? [UNKNOWN] : []), ...signature.params], signature.output)
  );
}

function typeOfAssociatedConstant(type: Type, name: string): Type | undefined {
  const [found, ...others] = (type.kind === "adt" ? constantsNamed(type.def, name) : []).filter(
    ({ impl }) => !impl.fact.trait,
  );
  const inference = found && inferenceFor(found.impl);
  inference?.match(pathRef("Self"), type);
  return found && inference && !others.length ? resolveType(found.fact.type, inference.scope) : undefined;
}

export function resultOf(call: CallNode): Type | undefined {
  if (call.kind === "call" && call.callee.kind !== "path") {
    return associatedTypeOf(innermost(placeOf(call.callee)).type, "ops::FnOnce", "Output");
  }
  if (call.kind === "call" && call.callee.kind === "path" && constructorOf(call.callee)) {
    return builtBy(
      call.callee,
      call.args.map((arg, at) => [String(at), arg]),
    );
  }
  const [first, ...others] = trustedCandidates(targetsOf(call)).map(
    (candidate) => instantiate(candidate, givenTo(candidate, call, true)).output,
  );
  return first && others.every((other) => sameType(first, other)) ? first : undefined;
}

/** Where the receiver is in sight, what we cannot see would have to share a name with a function that surely applies. */
export function trustedCandidates({ candidates, isOpen }: CallTargets): Candidate[] {
  return isOpen && !candidates.some(({ isSure }) => isSure) ? [] : candidates;
}

/** What a closure takes, by the function that it is passed to. */
export const inputsOfClosure = memoize((closure: NodeOf<"closure">): Type[] | undefined => {
  const call = closure.parent;
  if ((call?.kind !== "call" && call?.kind !== "method-call") || !call.args.includes(closure)) {
    return undefined;
  }
  const [candidate, ...others] = trustedCandidates(targetsOf(call));
  const index = candidate && !others.length ? argumentsFor(candidate, call).indexOf(closure) : -1;
  return candidate && index >= 0
    ? closureInputs(candidate, index, givenTo(candidate, call, false))
    : undefined;
});

/** Those after the receiver. */
function argumentsFor({ fact }: Candidate, call: CallNode): Expression[] {
  return call.kind === "call" && fact.receiver ? call.args.slice(1) : call.args;
}

/** A closure's type comes from the function, so it can tell only the result. */
function givenTo(candidate: Candidate, call: CallNode, withClosures: boolean): Given {
  const path = call.kind === "call" && call.callee.kind === "path" ? call.callee.path : undefined;
  const written = call.kind === "method-call" ? call.typeArgs : (path?.typeArgs ?? []);
  return {
    args: argumentsFor(candidate, call).map((arg) =>
      arg.kind === "closure" && !withClosures ? UNKNOWN : typeOf(arg),
    ),
    typeArgs: written.map((type) => resolveType(type, scopeOf(call))),
  };
}
