// Reads the syntax of calls. `x.f(y)`, `Type::f(&x, y)` and `Trait::f(&x, y)` give one term where they reach one
// function; follow-calls.ts says what that term is.

import type { ReceiverKind } from "../../syntax/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { readPath, readType } from "../../syntax/types.js";
import type { CallForm } from "../../types/call-target.js";
import { type Callee, sameCallee } from "../../types/callee.js";
import { isStd, resolveTrait, resolveType, type Trait, type Type, typeName } from "../../types/types.js";
import { methodCall } from "../parse.js";
import { call, DEFAULT, isConversion, struct, withoutReferences } from "./expressions.js";
import { calleesOf, dereferenced, followCall, isWritten } from "./follow-calls.js";
import { constructorOf, findItem, lastName, qualifierName, qualifierType } from "./read-paths.js";
import type { BodyReader } from "./reader.js";
import { isSelf, type Term, term } from "./term.js";

export function readCall(node: SyntaxNode, reader: BodyReader): Term {
  const args = node.child("arguments")?.children.map((arg) => reader.read(arg, reader)) ?? [];
  const method = methodCall(node);
  if (method) {
    return readMethodCall(method.name, method.receiver, args, reader);
  }
  const path = calleePath(node.child("function") ?? node);
  if (!path.type.endsWith("identifier") || reader.names.has(path.text)) {
    return term("other", "call", [reader.read(path, reader), ...args]);
  }
  const built = constructorOf(path, reader);
  if (built) {
    return struct(built.name, built.type, new Map(args.map((arg, index) => [String(index), arg])));
  }
  const qualifier = qualifierType(path, reader);
  return qualifier ? associatedCall(node, path, qualifier, args, reader) : freeCall(path, args, reader);
}

/** Without type arguments, and without the parentheses that a macro puts around an expression. */
function calleePath(callee: SyntaxNode): SyntaxNode {
  const isWrapped = callee.type === "generic_function" || callee.type === "parenthesized_expression";
  return isWrapped && callee.children[0] ? calleePath(callee.children[0]) : callee;
}

/** They take the value out of a `Pin`. */
const UNPINNING = new Set(["get_mut", "get_ref", "get_unchecked_mut", "into_inner", "as_mut"]);

function isUnpinning(name: string, args: readonly Term[], { fn }: BodyReader): boolean {
  return fn.receiver === "pointer" && args.length === 1 && isSelf(args[0]) && UNPINNING.has(name);
}

function readMethodCall(name: string, written: SyntaxNode, rest: readonly Term[], reader: BodyReader): Term {
  const { value, forms } = receiverForms(written, reader);
  const receiver = reader.read(value, reader);
  const args = [receiver, ...rest];
  if (isUnpinning(name, args, reader)) {
    return receiver;
  }
  const { type } = receiver;
  const found = type ? forms.map((form) => calleesOf(type, name, form, reader, receiver)) : [];
  // Where the form is in doubt, the author did not mean the function to call itself.
  const isSubject = (target: Callee): boolean => sameCallee(target, reader.reading.subject);
  const targets =
    found.find((callees) => callees.length && (forms.length === 1 || !callees.some(isSubject))) ?? [];
  if (!targets.length) {
    const inner = dereferenced(receiver, reader);
    return call(name, inner ? [inner, ...rest] : args);
  }
  return (
    followCall(targets, args, type, reader) ??
    (targets.some(isWritten) ? term("call", name, args) : call(name, args))
  );
}

/** The ways in which a method call on this expression may be resolved; one if its syntax tells. */
function receiverForms(node: SyntaxNode, reader: BodyReader): { value: SyntaxNode; forms: CallForm[] } {
  const held = (...kinds: ReceiverKind[]): { value: SyntaxNode; forms: CallForm[] } => ({
    value: node,
    forms: kinds.map((heldAs) => ({ kind: "method", heldAs })),
  });
  const [inner] = node.children;
  if (node.type === "parenthesized_expression" && inner) {
    return receiverForms(inner, reader);
  }
  if (node.type === "type_cast_expression" && inner) {
    const target = withoutReferences(resolveType(readType(node.child("type")), reader.scope));
    const [trait] = target.kind === "dyn" ? target.traits : [];
    return trait ? { value: inner, forms: [{ kind: "trait", trait }] } : held("value");
  }
  return node.type === "self" ? held(reader.fn.receiver ?? "value") : held("value", "ref", "mut", "pointer");
}

function associatedCall(
  node: SyntaxNode,
  path: SyntaxNode,
  qualifier: Type,
  args: readonly Term[],
  reader: BodyReader,
): Term {
  const name = lastName(path);
  if (args[0] && isStd(qualifier, "pin::Pin") && isUnpinning(name, args, reader)) {
    return args[0];
  }
  const trait = namedTrait(path, qualifier, reader);
  const isBareTrait = trait && path.child("path")?.type !== "bracketed_type";
  const type = isBareTrait ? implementorIn(node, trait, name, args, reader) : qualifier;
  const form: CallForm = trait ? { kind: "trait", trait } : { kind: "path" };
  const targets = type ? calleesOf(type, name, form, reader) : [];
  const reached = followCall(targets, args, type, reader);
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
    : term("call", `${qualifierName(qualifier)}::${name}`, args);
}

const POINTERS = new Set(["boxed::Box", "rc::Rc", "sync::Arc", "pin::Pin"]);

/** The trait in `Trait::f` or `<Type as Trait>::f`. */
function namedTrait(
  path: SyntaxNode,
  qualifier: Type,
  { scope, fn, reading }: BodyReader,
): Trait | undefined {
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

/** The type whose impl `Trait::f(..)` runs. With no receiver it is inferred, which we can do for a function's result. */
function implementorIn(
  node: SyntaxNode,
  trait: Trait,
  name: string,
  args: readonly Term[],
  reader: BodyReader,
): Type | undefined {
  const { self } = reader.scope;
  const [own] = self ? calleesOf(self, name, { kind: "trait", trait }, reader) : [];
  if (!own || own.receiver) {
    // `Trait::f(&self)` for a function that takes `self` runs the impl for a reference.
    const isBorrowed = node.child("arguments")?.children[0]?.type === "reference_expression";
    return isBorrowed && own?.receiver === "value" ? undefined : args[0]?.type;
  }
  const isResult = reader.tokens.at(-2)?.end === node.end && reader.fn === reader.reading.subject;
  return isResult ? self : undefined;
}

function freeCall(path: SyntaxNode, args: readonly Term[], reader: BodyReader): Term {
  const name = lastName(path);
  const source = findItem(reader.scope.module, readPath(path) ?? [], "functions");
  if (!source) {
    return isConversion(name) ? term("call", name, args) : call(name, args);
  }
  return (
    followCall([{ name, source }], args, undefined, reader) ??
    term("call", `${source.module.path}::${name}`, args)
  );
}
