import { mayCoexist } from "../../rust/cfg.js";
import type { FunctionFact, Receiver, ReceiverKind } from "../../rust/facts.js";
import { isNamedByPath } from "../../rust/body/callers.js";
import { isStub } from "../../rust/body/mentions.js";
import { memoize } from "../../rust/memo.js";
import { mayBeCopy } from "../../rust/model/copy.js";
import { hasAttributeMacro } from "../../rust/model/hidden.js";
import { implFor, methodCfg, methodsOf, subjectOf, type Method } from "../../rust/model/impls.js";
import type { Declared, Module } from "../../rust/model/module.js";
import type { Owner } from "../../rust/model/owner.js";
import { traitFunctionsNamed } from "../../rust/model/traits.js";
import { oneLine, tokenize } from "../../rust/tokens.js";
import { code, type Site } from "../rule.js";

export type MethodWithReceiver = Method & { fact: { receiver: Receiver } };

/** The functions that mean what they say: no macro rewrites them, and their impl is surely this type's. */
export const plainMethods = memoize((owner: Owner): Method[] => {
  return owner.methods.filter(
    ({ fact, impl }) =>
      !impl.fact.inMacro &&
      !hasAttributeMacro(fact) &&
      !hasAttributeMacro(impl.fact) &&
      !!owner.def &&
      subjectOf(impl) === owner.def,
  );
});

/** What the receiver rules look at: plain methods with one of these receivers, but no stubs. */
export function methodsTaking(owner: Owner, ...kinds: ReceiverKind[]): MethodWithReceiver[] {
  return plainMethods(owner).filter(
    (method): method is MethodWithReceiver =>
      kinds.some((kind) => kind === method.fact.receiver?.kind) && !method.fact.damaged && !isStub(method),
  );
}

/** Another build has another function in its place, on this type or on its stand-in, and the two must keep one signature. */
export function hasCfgTwin(owner: Owner, method: Method): boolean {
  const isTwin = (other: Method): boolean =>
    !mayCoexist(methodCfg(other), methodCfg(method)) ||
    (owner.methods.includes(other) &&
      (other.impl.fact.inMacro !== undefined || typeText(other) === typeText(method)));
  return method.module.crate
    .implsForTypeNamed(owner.def?.fact.name ?? "")
    .filter(({ fact }) => !fact.trait && fact.functions.some(({ name }) => name === method.fact.name))
    .flatMap((impl) => methodsOf(implFor(impl)))
    .some((other) => other.fact !== method.fact && other.fact.name === method.fact.name && isTwin(other));
}

function typeText({ impl, module }: Method): string {
  return oneLine(module.file.text, impl.fact.selfTypeSpan);
}

/** Tells `Pixel<u8>::f` from `Pixel<u16>::f`, and one `cfg` twin from the other. */
export function variantOf(owner: Owner, method: Method): string {
  const hasNamesake = owner.methods.some((other) => other !== method && other.fact.name === method.fact.name);
  return hasNamesake ? typeText(method) + JSON.stringify([...method.impl.fact.cfg, ...method.fact.cfg]) : "";
}

/** The functions at the base that this one continues. */
export function earlierVersions(method: Method, before: Owner | undefined): Method[] {
  const namesakes = before?.methods.filter(({ fact }) => fact.name === method.fact.name) ?? [];
  const sameBuild = namesakes.filter((old) => mayCoexist(methodCfg(old), methodCfg(method)));
  const concreteArguments = ({ impl }: Method): string =>
    impl.selfType.args
      .map((arg) => ("path" in arg ? arg.path : arg.kind === "adt" ? arg.def.fact.name : "_"))
      .join();
  const sameImpl = sameBuild.filter((old) => concreteArguments(old) === concreteArguments(method));
  return sameImpl.length ? sameImpl : sameBuild.filter((old) => /^[_,]*$/.test(concreteArguments(old)));
}

export function isSurelyNotCopy({ def }: Owner): boolean {
  return def?.kind === "type" && !mayBeCopy(def);
}

export function nameSite({ fact, module }: Declared<FunctionFact>): Site {
  return { module, span: fact.nameSpan };
}

export function receiverSite(method: Method): Site {
  return { module: method.module, span: method.fact.receiver ?? method.fact.nameSpan };
}

export function qualifiedName(owner: Owner, { fact }: Method): string {
  return code(`${owner.name}::${fact.name}`);
}

export function receiverText(kind: ReceiverKind | undefined): string {
  return kind
    ? { ref: "`&self`", mut: "`&mut self`", value: "`self`", pointer: "a pointer to `self`" }[kind]
    : "no receiver";
}

/** Why another receiver could break the code that calls the method, if it could. */
export function callerObstacle(owner: Owner, method: Method): string | undefined {
  if (isNamedByPath(owner, method))
    return `the crate names it by path, as ${qualifiedName(owner, method)}, and those places must change too`;
  if (owner.def && traitFunctionsNamed(owner.def, method.fact.name).length)
    return "a trait has a method of this name, and calls could switch to it";
  return undefined;
}

/** Whether one of these lints, or every warning, fails the build here. */
export function deniesLint(module: Module, ...lints: string[]): boolean {
  const isNamed = (name: string): boolean => name === "warnings" || name === "unused" || lints.includes(name);
  const isDenial = (level: string): boolean => level === "deny" || level === "forbid";
  const attributes = module.ancestry.flatMap(({ items, placement }) => [
    ...items.inner.attributes,
    ...(placement.declaration?.attributes ?? []),
  ]);
  return (
    attributes.some(
      ({ name, input }) => isDenial(name) && tokenize(input).some(({ text }) => isNamed(text)),
    ) ||
    (module.crate.pkg.manifest?.lints.some(({ name, level }) => isDenial(level) && isNamed(name)) ?? false)
  );
}
