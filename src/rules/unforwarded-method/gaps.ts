// The provided methods that a wrapper lacks, and for which that can matter.

import { memoize } from "../../memo.js";
import {
  bodyOf,
  calledName,
  cfgOf,
  type Declared,
  type FunctionFact,
  hasWord,
  type Impl,
  implFor,
  isDocHidden,
  isTestOnly,
  mayCoexist,
  type Method,
  methodsOf,
  type Node,
  nodesOfKind,
  oneLine,
  pathsIn,
  plainName,
  type TraitDef,
  usesSelf,
} from "../../rust/index.js";
import { forwardingOf, onlyForwards, parameterTypes } from "./forwarding.js";
import { type Wrapper, wrapperOf } from "./wrapper.js";

/** In its own package and in those that use it. A wrapper often lives in another crate than its trait. */
export const implementorsOf = memoize((trait: TraitDef): Impl[] => {
  const { crate } = trait.module;
  const users = trait.fact.visibility === "pub" ? [crate.pkg, ...crate.pkg.dependents()] : [];
  const crates = users.flatMap((pkg) => {
    const sources = pkg.libraryPath === undefined ? pkg.searchUnder("") : pkg.librarySearch;
    return sources.filesMentioning(trait.fact.name).flatMap((file) => pkg.crateOf(file) ?? []);
  });
  return [...new Set([crate, ...crates])]
    .flatMap((user) => user.implsOfTraitNamed(trait).map(implFor))
    .filter((impl) => impl.trait === trait && !isTestOnly(cfgOf(impl)));
});

/** The provided methods that the wrapper could forward and does not, and where the default may differ from the held value's. */
export function gapsOf(wrapper: Wrapper, trait: TraitDef): FunctionFact[] {
  const written = new Set(wrapper.impl.fact.functions.map(({ name }) => name));
  return trait.fact.functions.filter(
    (fn) =>
      fn.body &&
      !written.has(fn.name) &&
      !fn.attributes.some(({ name }) => name === "deprecated") &&
      canForward(wrapper, fn, trait) &&
      mayDiffer(fn, trait),
  );
}

function canForward({ impl, held, forwardings }: Wrapper, fn: FunctionFact, trait: TraitDef): boolean {
  const { receiver, generics, params, output } = fn;
  const takesOrGivesSelf = [...params.map(({ type }) => type), ...(output ? [output] : [])]
    .flatMap(pathsIn)
    .some((path) => plainName(path) === "Self");
  const boundsOnSelf = generics.bounds.filter(({ subject }) => plainName(subject) === "Self");
  const isOnlyForSized = boundsOnSelf.every(({ traits }) => traits.every((it) => plainName(it) === "Sized"));
  if (takesOrGivesSelf || !mayCoexist(cfgOf(impl), [...cfgOf(trait), ...fn.cfg])) {
    return false;
  }
  if (boundsOnSelf.length && (held.mayBeUnsized || !isOnlyForSized)) {
    return false;
  }
  const isShown = forwardings.some(
    ({ method: { fact } }) => JSON.stringify(fact.receiver?.type) === JSON.stringify(receiver?.type),
  );
  return isShown || !receiver || receiver.kind === "ref" || (receiver.kind === "mut" && !held.isShared);
}

function mayDiffer(fn: FunctionFact, trait: TraitDef): boolean {
  const kind = defaultOf(fn, trait);
  return kind === "constant" && !isDocHidden(fn) ? true : kind !== "identity" && !!overrideOf(fn, trait);
}

/**
 * `constant` ignores the value, and `derived` is built on its other methods. `identity` is about the type itself, as
 * `TypeId::of::<Self>()` is, and so is right for a wrapper too.
 */
export function defaultOf(fact: FunctionFact, { module }: TraitDef): "constant" | "derived" | "identity" {
  const fn = { fact, module };
  const text = fact.body ? oneLine(module.file.text, fact.body) : "";
  if (!hasWord(text, "Self")) {
    return usesSelf(fn) && !onlyDiscardsSelf(fn) ? "derived" : "constant";
  }
  const body = bodyOf(fn);
  const typeArgs = [
    ...nodesOfKind(body, "path").flatMap(({ path }) => path.typeArgs),
    ...nodesOfKind(body, "method-call").flatMap((call) => call.typeArgs),
  ];
  return typeArgs.some((type) => plainName(type) === "Self") ? "identity" : "derived";
}

/** `let _ = self;` only quiets a lint. */
function onlyDiscardsSelf(fn: Declared<FunctionFact>): boolean {
  const uses = bodyOf(fn)?.self?.uses ?? [];
  const isDiscarded = ({ parent }: Node): boolean =>
    parent?.kind === "tuple"
      ? isDiscarded(parent)
      : parent?.kind === "let" && parent.pattern.kind === "wildcard";
  return uses.length > 0 && uses.every(isDiscarded);
}

/** The first version of the method that does work of its own. */
export function overrideOf({ name }: FunctionFact, trait: TraitDef): Method | undefined {
  return implementorsOf(trait)
    .flatMap(methodsOf)
    .find((method) => method.fact.name === name && !(forwardingOf(method) && wrapperOf(method.impl)));
}

/** Whether forwarding the method would take data past work that the wrapper is there to do. */
export function mustSeeTheData({ impl, forwardings }: Wrapper, fact: FunctionFact, trait: TraitDef): boolean {
  const fn = { fact, module: trait.module };
  const seen = new Set(forwardings.flatMap(({ typesSeen }) => typesSeen));
  const called = new Set(nodesOfKind(bodyOf(fn), "call", "method-call").map(calledName));
  return (
    parameterTypes(fn).some((type) => seen.has(type)) ||
    (defaultOf(fact, trait) === "derived" &&
      methodsOf(impl).some((method) => called.has(method.fact.name) && !onlyForwards(method)))
  );
}
