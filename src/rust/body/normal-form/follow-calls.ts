// Decides what a call in a body stands for: a mark if it reaches one of the two compared functions, or else the body
// of the helper that it reaches, so that it does not matter whether work is done in place or elsewhere.

import { derivesOf } from "../../names/item-attributes.js";
import { type CallForm, callTargets } from "../../types/call-target.js";
import { type Callee, sameCallee, scopeIn } from "../../types/callee.js";
import { surelyDoesNotApply } from "../../types/impl-fit.js";
import { isStd, resolveType, type Type } from "../../types/types.js";
import { field, withoutReferences } from "./expressions.js";
import { type BodyReader, mayGoDeeper } from "./reader.js";
import { type Term, term } from "./term.js";

export function calleesOf(
  type: Type,
  name: string,
  form: CallForm,
  reader: BodyReader,
  receiver?: Term,
): Callee[] {
  const { fn, scope } = reader;
  const isInGenericCode = !!fn.trait && (!fn.impl || fn.impl.selfType.kind === "param");
  const isGeneric =
    isInGenericCode && (form.kind === "method" ? receiver === reader.names.get("self") : type === scope.self);
  return callTargets(type, name, form, { module: scope.module, cfg: scope.cfg, trait: fn.trait, isGeneric });
}

/** The mark of a call to one of the two compared functions, or the body of a helper. */
export function followCall(
  targets: Callee[],
  args: readonly Term[],
  self: Type | undefined,
  reader: BodyReader,
): Term | undefined {
  const { subject, counterpart } = reader.reading;
  if (counterpart && targets.some((target) => sameCallee(target, counterpart))) {
    return term("counterpart", "", args);
  }
  const [target, ...others] = targets.length > 1 ? targets.filter((each) => accepts(each, args)) : targets;
  if (!target || others.length) {
    return undefined;
  }
  if (sameCallee(target, subject)) {
    return term("recursion", "", args);
  }
  return isWritten(target) && mayGoDeeper(reader) ? reader.follow(target, args, self, reader) : undefined;
}

/** Chooses between the impls of a generic trait, by the arguments whose types are known. */
function accepts(callee: Callee, args: readonly Term[]): boolean {
  const { source, receiver } = callee;
  return (source?.fact.params ?? []).every((param, index) => {
    const given = args[index + Number(!!receiver)]?.type;
    const wanted = source && withoutReferences(resolveType(param.type, scopeIn(callee, source)));
    return !given || !wanted || given.kind === "param" || !surelyDoesNotApply(wanted, given);
  });
}

/** A `Clone` impl is taken to copy, whatever its body is. */
export function isWritten({ source, trait }: Callee): boolean {
  return !!source && !isStd(trait, "clone::Clone");
}

/** What `*value` is, for a type of the workspace with `Deref`. */
export function dereferenced(value: Term, reader: BodyReader): Term | undefined {
  const { type } = value;
  if (type?.kind !== "adt") {
    return undefined;
  }
  const [only, ...others] = type.def.fact.variants.flatMap(({ fields }) => fields);
  if (only && !others.length && derivesOf(type.def.fact).some(({ name }) => name === "Deref")) {
    return field(value, only.name);
  }
  return operatorTerm("deref", [value], reader);
}

/** The call that an operator stands for, if its first operand is of a type of the workspace. */
export function operatorTerm(name: string, args: readonly Term[], reader: BodyReader): Term | undefined {
  const type = args[0]?.type;
  const targets = type ? calleesOf(type, name, { kind: "operator" }, reader) : [];
  // An operator may reach an impl for a reference, which we do not look at.
  return targets.some((target) => sameCallee(target, reader.reading.subject))
    ? undefined
    : followCall(targets, args, type, reader);
}
