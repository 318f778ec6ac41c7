// Whether a use of a name means the method that we ask about, or a namesake. Besides types, it relies on the code
// compiling: a call that takes `self` is not made through a reference.

import { memoize } from "../../../memo.js";
import { isTestOnly } from "../../cargo/builds.js";
import { cfgOf, type Module } from "../../load/module.js";
import { std, stdMethod } from "../../summaries/std.js";
import type { FunctionFact } from "../../syntax/facts.js";
import { containsOffset } from "../../syntax/spans.js";
import { isCapitalised } from "../../syntax/tokens.js";
import { pathRef } from "../../syntax/type-refs.js";
import { implsIn, type Method, methodScope, methodsOf, subjectOf } from "../../types/impls.js";
import { resolveType, type Scope, type Type, typesIn } from "../../types/types.js";
import { autoderef } from "../places.js";
import { expressionPlace } from "./expression-types.js";
import { callAt } from "./expression.js";
import { macrosAround, occurrencesOf, type Use } from "./uses.js";

export type Identification = "this-method" | "namesake" | "unknown";

/** Where a use stands: how its names resolve, and its function if that is an item which we can read. */
export interface Surroundings {
  scope: Scope;
  fn?: FunctionFact;
  isTest: boolean;
}

/** `undefined` in a file that no crate mounts. */
export const surroundingsOf = memoize(({ pkg, code: { file }, span }: Use): Surroundings | undefined => {
  const isAround = (item: { start: number; end: number }): boolean => containsOffset(item, span.start);
  const innermost = (module: Module): Module => {
    const inner = module.children.find(
      ({ file: own, placement: { items, block, declaration } }) =>
        own === file && items && isAround(block ?? declaration ?? span),
    );
    return inner ? innermost(inner) : module;
  };
  const [outermost] = pkg.crateOf(file)?.modulesIn(file) ?? [];
  if (!outermost) {
    return undefined;
  }
  const module = innermost(outermost);
  const inFile = module.ancestry.filter((outer) => outer.file === file);
  const method = inFile
    .flatMap(implsIn)
    .filter(({ fact }) => isAround(fact))
    .flatMap(methodsOf)
    .find(({ fact }) => isAround(fact));
  const fn = method?.fact ?? inFile.flatMap(({ items }) => items.functions).find(isAround);
  const cfg = fn ? cfgOf({ fact: fn, module }) : module.cfg;
  const scope = method
    ? { ...methodScope(method), module }
    : { module, cfg, generics: fn ? [fn.generics] : [] };
  return { scope, fn, isTest: isTestOnly(scope.cfg) };
});

export function identify(use: Use, method: Method): Identification {
  // In a macro's definition, names mean what they mean where it is called.
  const scope = macrosAround(use).includes("macro_rules") ? undefined : surroundingsOf(use)?.scope;
  if (scope && isOutOfSight(method, scope.module)) {
    return "namesake";
  }
  if (use.kind === "call") {
    return scope ? identifyCall(use, scope, method) : "unknown";
  }
  return use.kind === "path" ? identifyPath(use, scope, method) : "unknown";
}

/** A private method can be named only in its own module and below. A file that nothing mounts may be anywhere. */
function isOutOfSight({ fact, module }: Method, from: Module): boolean {
  const isBelow = from.ancestry.some(({ writtenFile }) => writtenFile === module.writtenFile);
  return fact.visibility === "" && from.crate.kind !== "loose" && !isBelow;
}

function identifyCall(use: Use, scope: Scope, method: Method): Identification {
  const call = callAt(use);
  if (!call) {
    return "unknown";
  }
  const places = [...autoderef(expressionPlace(call.receiver, scope), scope.module)];
  const own = places.find(({ type }) => isOwnType(type, method));
  const takesValue = method.fact.receiver?.kind === "value";
  const { type, reach } = own ?? places.at(-1) ?? {};
  if (reach === "shared" || (takesValue && reach !== "owned")) {
    // On a type that is `Copy` for some arguments, a call through a reference does compile.
    return own ? "unknown" : "namesake";
  }
  if (own) {
    return "this-method";
  }
  return type && mayStandForOwnType(type, method, use) ? "unknown" : "namesake";
}

function identifyPath(use: Use, scope: Scope | undefined, method: Method): Identification {
  const { code, index } = use;
  const segments: string[] = [];
  let at = index - 1;
  for (; code.at(at) === "::" && code.tokens[at - 1]?.kind === "word"; at -= 2) {
    segments.unshift(code.at(at - 1));
  }
  const qualifier = segments.at(-1);
  if (qualifier === undefined) {
    return mayQualifyAsOwnType(use, method) ? "unknown" : "namesake";
  }
  if (code.at(at) === "$" && segments.length === 1 && qualifier !== "crate") {
    return "unknown";
  }
  if (!isCapitalised(qualifier)) {
    return "namesake";
  }
  const type = scope && !code.example ? resolveType(pathRef(...segments), scope) : undefined;
  if (type && type.kind !== "unknown") {
    if (isOwnType(type, method)) {
      return "this-method";
    }
    return type.kind === "foreign" && !type.declared && hasOwnName(qualifier, use, method)
      ? "unknown"
      : "namesake";
  }
  return qualifier === "Self" || hasOwnName(qualifier, use, method) ? "unknown" : "namesake";
}

/** For `Type::<T>::name` and `<Type>::name`. `<T as Trait>::name` is the trait's. */
function mayQualifyAsOwnType(use: Use, method: Method): boolean {
  const { code, index } = use;
  const words: string[] = [];
  let at = index - 2;
  for (let depth = 0; at >= 0 && (depth > 0 || code.at(at) === ">"); at--) {
    depth += Number(code.at(at) === ">") - Number(code.at(at) === "<");
    words.push(code.at(at));
  }
  const candidates = code.at(at) === "::" ? [code.at(at - 1), code.at(at - 2)] : words;
  return (
    !candidates.includes("as") &&
    candidates.some((word) => word === "$" || word === "Self" || hasOwnName(word, use, method))
  );
}

function hasOwnName(word: string, { code }: Use, method: Method): boolean {
  const names = method.module.crate.namesFor(subjectOf(method.impl) ?? "").map(({ name }) => name);
  const isRenamedHere = code.tokens.some(
    ({ text }, at) =>
      text === word &&
      (code.at(at - 1) === "type" || (code.at(at - 1) === "as" && names.includes(code.at(at - 2)))),
  );
  return names.includes(word) || isRenamedHere;
}

/** A file that two targets mount declares the type twice, from one fact. */
function isOwnType(type: Type, method: Method): boolean {
  return type.kind === "adt" && type.def.fact === subjectOf(method.impl)?.fact;
}

function mayStandForOwnType(type: Type, method: Method, use: Use): boolean {
  if (type.kind === "foreign") {
    // Another crate's pointer may lead to the type, and a path that we could not follow may be the type.
    const mayHoldIt = typesIn(type).some((part) => part.kind === "unknown" || isOwnType(part, method));
    return !type.declared || (mayHoldIt && method.fact.receiver?.kind !== "value");
  }
  // A doc example has imports of its own, which we do not follow.
  return type.kind === "unknown" || (use.code.example !== undefined && type.kind === "adt");
}

/** No other function of the workspace or the standard library has the name, so a call of it most likely means this one. */
export const hasUniqueName = memoize((method: Method): boolean => {
  const { name } = method.fact;
  const { types, traits } = std();
  return (
    occurrencesOf(method).declarations <= 1 &&
    !Object.values(traits).some(({ functions }) => name in functions) &&
    !Object.keys(types).some((type) => stdMethod(type, name))
  );
});
