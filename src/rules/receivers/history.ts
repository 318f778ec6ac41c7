// Which earlier versions of a method its present callers could have called.

import { mayCoexist } from "../../rust/cargo/builds.js";
import { wholePath } from "../../rust/summaries/summary.js";
import { type Method, methodCfg } from "../../rust/types/impls.js";
import type { Type } from "../../rust/types/types.js";
import type { History } from "../rule.js";

/** Those with its name, in the same builds and for the same type arguments. */
export function versionsWithSameCallers(method: Method, history: History | undefined): Method[] {
  const namesakes =
    history?.versionsBefore(method).filter(({ fact }) => fact.name === method.fact.name) ?? [];
  const sameBuild = namesakes.filter((old) => mayCoexist(methodCfg(old), methodCfg(method)));
  const argumentNames = ({ impl }: Method): (string | undefined)[] => impl.selfType.args.map(concreteName);
  const sameImpl = sameBuild.filter((old) => argumentNames(old).join() === argumentNames(method).join());
  const isForAnyArguments = (old: Method): boolean => argumentNames(old).every((name) => name === undefined);
  return sameImpl.length ? sameImpl : sameBuild.filter(isForAnyArguments);
}

/** `undefined` for a type that has no name of its own, such as a parameter. */
function concreteName(type: Type): string | undefined {
  if (type.kind === "external") {
    return wholePath(type);
  }
  return type.kind === "adt" ? type.def.fact.name : undefined;
}
