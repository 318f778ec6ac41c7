// Reads calls. One that reaches a function of the workspace is replaced by that function's body, so that it does not
// matter whether work is done in place or in a helper.

import type { ReceiverKind } from "../../facts.js";
import { derivesOf } from "../../model/hidden-code.js";
import { isStd, resolveTrait, typeName, type Trait, type Type } from "../../model/types.js";
import { callTargets, sameCallee, type Callee, type CallForm } from "../../signals/call-target.js";
import type { SyntaxNode } from "../../syntax/tree.js";
import { readPath, readType } from "../../syntax/types.js";
import { methodCall } from "../parse.js";
import { call, DEFAULT, field, isConversion, struct } from "./expressions.js";
import { constructorOf, findItem, lastName, qualifierType } from "./read-paths.js";
import type { Reader } from "./reader.js";
import { isSelf, term, type Term } from "./term.js";

export function readCall(node: SyntaxNode, reader: Reader): Term {
  const args = node.child("arguments")?.children.map((arg) => reader.read(arg, reader)) ?? [];
  const method = methodCall(node);
  if (method) {
    const receiver = reader.read(method.receiver, reader);
    return methodTerm(method.name, [receiver, ...args], howHeld(method.receiver, reader), reader);
  }
  const callee = node.child("function") ?? node;
  const path = (callee.type === "generic_function" && callee.child("function")) || callee;
  if (!path.type.endsWith("identifier") || reader.names.has(path.text)) {
    return term("other", "call", [reader.read(path, reader), ...args]);
  }
  const built = constructorOf(path, reader);
  if (built) {
    return struct(built.name, built.type, new Map(args.map((arg, index) => [String(index), arg])));
  }
  const qualifier = qualifierType(path, reader);
  return qualifier ? associatedCall(path, qualifier, args, reader) : freeCall(path, args, reader);
}

function howHeld(node: SyntaxNode, reader: Reader): ReceiverKind {
  switch (node.type) {
    case "self":
      return reader.fn.receiver ?? "value";
    case "parenthesized_expression":
      return howHeld(node.children[0] ?? node, reader);
    case "reference_expression":
      return node.childOfType("mutable_specifier") ? "mut" : "ref";
    case "identifier": {
      const param = reader.fn.source?.fact.params.find(({ pattern }) => pattern === node.text)?.type;
      if (param?.kind === "ref") {
        return param.mutable ? "mut" : "ref";
      }
      // A local that stands for `self` is taken to be held as `self` is.
      return (isSelf(reader.names.get(node.text)) && reader.fn.receiver) || "value";
    }
    default:
      return "value";
  }
}

export function methodTerm(name: string, args: readonly Term[], heldAs: ReceiverKind, reader: Reader): Term {
  const [receiver, ...rest] = args;
  const type = receiver?.type;
  const targets = type ? targetsOf(type, name, { kind: "method", heldAs }, reader, receiver) : [];
  if (receiver && !targets.length) {
    const inner = dereferenced(receiver, reader);
    if (inner) {
      return call(name, name === "deref" ? [inner] : [inner, ...rest]);
    }
  }
  return (
    reach(targets, args, type, reader) ??
    (targets.some(isWritten) ? term("call", name, args) : call(name, args))
  );
}

/** A `Clone` impl is taken to copy, whatever its body is. */
function isWritten({ source, trait }: Callee): boolean {
  return !!source && !isStd(trait, "clone::Clone");
}

/** What `*value` is, for a type of the workspace with `Deref`. */
export function dereferenced(value: Term, reader: Reader): Term | undefined {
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
export function operatorTerm(name: string, args: readonly Term[], reader: Reader): Term | undefined {
  const type = args[0]?.type;
  const targets = type ? targetsOf(type, name, { kind: "operator" }, reader) : [];
  // An operator may reach an impl for a reference, which we do not look at.
  return targets.some((target) => sameCallee(target, reader.reading.subject))
    ? undefined
    : reach(targets, args, type, reader);
}

function associatedCall(path: SyntaxNode, qualifier: Type, args: readonly Term[], reader: Reader): Term {
  const name = lastName(path);
  const trait = namedTrait(path, qualifier, reader);
  const isBareTrait = trait && path.child("path")?.type !== "bracketed_type";
  const type = isBareTrait ? implementorIn(trait, name, args, reader) : qualifier;
  const form: CallForm = trait ? { kind: "trait", trait } : { kind: "path" };
  const targets = type ? targetsOf(type, name, form, reader, args[0]) : [];
  const reached = reach(targets, args, type, reader);
  if (reached) {
    return reached;
  }
  if (targets.some(isWritten)) {
    return term("call", targets[0]?.receiver ? name : `${typeName(type ?? qualifier)}::${name}`, args);
  }
  if (
    qualifier.kind === "std" &&
    POINTERS.has(qualifier.path) &&
    (name === "new" || name === "pin") &&
    args[0]
  ) {
    return args[0];
  }
  const isEmptyCollection =
    qualifier.kind === "std" && (name === "with_capacity" || (name === "new" && !args.length));
  if (isEmptyCollection || (name === "default" && !args.length)) {
    return DEFAULT;
  }
  return args.length && name !== "new"
    ? call(name, args)
    : term("call", `${typeName(qualifier)}::${name}`, args);
}

const POINTERS = new Set(["boxed::Box", "rc::Rc", "sync::Arc", "pin::Pin"]);

/** The trait in `Trait::f` or `<Type as Trait>::f`. */
function namedTrait(path: SyntaxNode, qualifier: Type, { scope, fn, reading }: Reader): Trait | undefined {
  const prefix = path.child("path");
  if (prefix?.type === "bracketed_type") {
    const ref = readType(prefix.children[0]?.child("alias"));
    return ref.kind === "path" ? resolveTrait(ref, scope) : undefined;
  }
  const ref = readType(prefix);
  if (ref.kind !== "path" || ref.segments[0] === "Self") {
    return undefined;
  }
  const trait = resolveTrait(ref, scope);
  // A path into another crate is known to be a trait only by an impl of it.
  const isImplemented = [fn.trait, reading.counterpart?.trait].some(
    (known) => known?.kind === "foreign" && trait.kind === "foreign" && known.path === trait.path,
  );
  return qualifier.kind === "dyn" || isImplemented ? trait : undefined;
}

/** The type whose impl `Trait::f(..)` runs. With no receiver that is inferred, and known only for a namesake. */
function implementorIn(trait: Trait, name: string, args: readonly Term[], reader: Reader): Type | undefined {
  const { self } = reader.scope;
  const [own] = self ? targetsOf(self, name, { kind: "trait", trait }, reader) : [];
  return own && !own.receiver && name === reader.reading.counterpart?.name ? self : args[0]?.type;
}

function freeCall(path: SyntaxNode, args: readonly Term[], reader: Reader): Term {
  const name = lastName(path);
  const source = findItem(reader.scope.module, readPath(path) ?? [], "functions");
  if (!source) {
    return isConversion(name) ? term("call", name, args) : call(name, args);
  }
  return (
    reach([{ name, source }], args, undefined, reader) ?? term("call", `${source.module.path}::${name}`, args)
  );
}

function targetsOf(type: Type, name: string, form: CallForm, reader: Reader, receiver?: Term): Callee[] {
  const { fn, scope } = reader;
  const isInGenericCode = !!fn.trait && (!fn.impl || fn.impl.selfType.kind === "param");
  const isGeneric = isInGenericCode && (type === scope.self || isSelf(receiver));
  return callTargets(type, name, form, { module: scope.module, cfg: scope.cfg, trait: fn.trait, isGeneric });
}

/** The mark of a call to one of the two compared functions, or the body of a helper. */
function reach(
  targets: Callee[],
  args: readonly Term[],
  self: Type | undefined,
  reader: Reader,
): Term | undefined {
  const { subject, counterpart } = reader.reading;
  if (counterpart && targets.some((target) => sameCallee(target, counterpart))) {
    return term("counterpart", "", args);
  }
  const [target, ...others] = targets;
  if (!target || others.length) {
    return undefined;
  }
  if (sameCallee(target, subject)) {
    return term("recursion", "", args);
  }
  return reader.depth > 0 && isWritten(target) ? reader.follow(target, args, self, reader) : undefined;
}
