// Reads calls and paths by what they reach. A call of one of the two compared functions gives a mark, and that of a
// helper gives the helper's body, so that it does not matter whether work is done in place or elsewhere.

import { isStd, sameDef, stdDef } from "../../names/defs.js";
import { derivesOf } from "../../names/item-attributes.js";
import { resolveValue } from "../../names/values.js";
import { isUnsummarised, stdTraitsWith } from "../../summaries/summary.js";
import { isCapitalised } from "../../syntax/tokens.js";
import { plainName } from "../../syntax/type-refs.js";
import { taking } from "../../types/call-signature.js";
import { type Callee, sameCallee } from "../../types/callee.js";
import {
  type CallTargets,
  type Candidate,
  isSmartPointer,
  onlyCandidate,
  resolveCall,
} from "../../types/calls.js";
import { genericScope, typeDeclaration, typeParams } from "../../types/declarations.js";
import { constantsNamed, defsOf } from "../../types/impls.js";
import { sameHead } from "../../types/same-type.js";
import { traitFunction } from "../../types/traits.js";
import { resolveType, type Type, typeName, typesIn, UNKNOWN, withoutReferences } from "../../types/types.js";
import { Inference } from "../../types/unify.js";
import { lower } from "../tree/body.js";
import { callContextOf, type CallNode, constructorOf, qualifierType, targetsOf } from "../tree/calls.js";
import { codeOf, scopeOf } from "../tree/code.js";
import type { PathUse } from "../tree/names.js";
import type { Expression, NodeOf } from "../tree/nodes.js";
import { typeOf } from "../tree/typing.js";
import { call, DEFAULT, field, isConversion, OPERATOR_METHODS, struct } from "./expressions.js";
import { type BodyReader, mayFollow, readHelper, type TypeArguments } from "./normal-form.js";
import { readNode } from "./read-expressions.js";
import { type Term, term } from "./term.js";

/** The name of a struct, or `Enum::Variant`. */
export function builtName(node: PathUse): string | undefined {
  const { type, variant } = constructorOf(node) ?? {};
  // Which ordering an atomic access asks for does not show in its result.
  const hasVariant =
    type && typeDeclaration(type)?.fact.kind === "enum" && !isStd(type, "sync::atomic::Ordering");
  return type && typeName(type) + (hasVariant ? `::${variant?.name}` : "");
}

/** In a provided function, `Self` and its associated types are those of the impl. */
function qualifierIn(node: PathUse, { scope }: BodyReader): Type | undefined {
  const [type, written] = [qualifierType(node), node.path.qualifier];
  return written && type?.kind === "param" ? resolveType(written, scope) : type;
}

/** A generic parameter is named by its place in the impl's type, as two impls may call it differently. */
function qualifiedName(type: Type | undefined, name: string): string {
  if (type?.kind !== "param") {
    return type ? `${typeName(type)}::${name}` : name;
  }
  const [head, ...rest] = type.name.split("::");
  const selfType = type.declaredIn?.impl?.selfType;
  const position = selfType?.kind === "path" ? selfType.args.findIndex((arg) => plainName(arg) === head) : -1;
  return [position < 0 ? head : position, ...rest, name].join("::");
}

export function readPathValue(node: NodeOf<"path">, reader: BodyReader): Term {
  const { name } = node.path;
  const built = builtName(node);
  if (built || !isCapitalised(name)) {
    return term(built ? "build" : "path", built ?? name);
  }
  const qualifier = qualifierIn(node, reader);
  const { module, cfg } = node.region;
  const [constant, ...others] = qualifier
    ? defsOf(qualifier).flatMap((def) => constantsNamed(def, name))
    : resolveValue(module, node.path.segments, cfg).filter((def) => def.kind === "constant");
  const code = constant && !others.length && !constant.fact.isStatic ? codeOf(constant) : undefined;
  const body = code && mayFollow(code, reader) ? lower(code) : undefined;
  return body
    ? readNode(body.value, {
        ...reader,
        body,
        scope: scopeOf(body.value),
        values: new Map(),
        depth: reader.depth - 1,
      })
    : term("path", qualifiedName(qualifier, name));
}

export function readCall(node: CallNode, reader: BodyReader): Term {
  const read = (part: Expression): Term => readNode(part, reader);
  if (node.kind === "method-call") {
    const [receiver, rest] = [read(node.receiver), node.args.map(read)];
    const targets = specialised(targetsOf(node), node, receiver.type, reader);
    const self = withoutReferences(targets.candidates[0]?.self ?? UNKNOWN);
    if (isStd(self, "pin::Pin") && UNPINS.test(node.name)) {
      return receiver;
    }
    const isOnTarget = !!receiver.type && !sameHead(self, receiver.type) && self.kind !== "param";
    const args = [(isOnTarget && dereferenced(receiver, reader)) || receiver, ...rest];
    const known = reached(targets, args, reader);
    const isMarked = known?.kind === "counterpart" || known?.kind === "recursion";
    if (!isMarked && !isOnTarget && spellsOutOperator(node.name, targets)) {
      return readOperation(node.name, [node.receiver, ...node.args], reader);
    }
    return known ?? (isWritten(targets) ? term("call", node.name, args) : call(node.name, args));
  }
  const { callee } = node;
  const args = node.args.map(read);
  if (callee.kind !== "path") {
    return term("other", "call", [read(callee), ...args]);
  }
  const built = builtName(callee);
  if (built) {
    return struct(
      built,
      constructorOf(callee)?.type,
      new Map(args.map((arg, index) => [String(index), arg])),
    );
  }
  const { name } = callee.path;
  const qualifier = qualifierIn(callee, reader);
  const targets = targetsByPath(node, callee, qualifier, args, reader);
  const [first] = targets.candidates;
  if (isWritten(targets) && first) {
    const { receiver, source } = first.callee;
    const owner = qualifier
      ? qualifiedName(first.self.kind === "adt" ? first.self : qualifier, name)
      : `${source?.module.path}::${name}`;
    const typeArguments = typeArgumentsAt(node, callee, first, reader);
    return reached(targets, args, reader, typeArguments) ?? term("call", receiver ? name : owner, args);
  }
  return reached(targets, args, reader) ?? standardCall(qualifier, name, args);
}

/** Those that are written, or that the caller's result tells, as when `fn blank() -> Self` ends in `make()`. */
function typeArgumentsAt(
  node: CallNode,
  callee: NodeOf<"path">,
  { fact, callee: { source } }: Candidate,
  { body, scope }: BodyReader,
): TypeArguments {
  const params = typeParams(fact.generics);
  if (!params.length || !source) {
    return [];
  }
  const inference = new Inference(genericScope(source));
  const expected = body.value.children.at(-1) === node ? body.code.fn?.output : undefined;
  if (expected && fact.output) {
    inference.match(fact.output, resolveType(expected, scope));
  }
  return params.flatMap(({ name }, at): TypeArguments => {
    const written = callee.path.typeArgs[at];
    const type = written ? resolveType(written, scope) : inference.get(name);
    return type?.kind === "adt" ? [[name, type]] : [];
  });
}

const UNPINS = /^(get_(mut|ref|unchecked_mut)|into_inner|as_mut)$/;

/** A function outside the workspace is judged by its name. */
function standardCall(qualifier: Type | undefined, name: string, args: readonly Term[]): Term {
  if (!qualifier) {
    return isConversion(name) ? term("call", name, args) : call(name, args);
  }
  const keepsValue = name === "new" || name === "pin" || (isStd(qualifier, "pin::Pin") && UNPINS.test(name));
  if (args[0] && isSmartPointer(qualifier) && keepsValue) {
    return args[0];
  }
  const isEmpty = isStd(qualifier) && (name === "with_capacity" || (name === "new" && !args.length));
  if (isEmpty || (name === "default" && !args.length)) {
    return DEFAULT;
  }
  return args.length && name !== "new"
    ? call(name, args)
    : term("call", qualifiedName(qualifier, name), args);
}

function targetsByPath(
  node: CallNode,
  callee: NodeOf<"path">,
  qualifier: Type | undefined,
  args: readonly Term[],
  reader: BodyReader,
): CallTargets {
  const { subject, counterpart } = reader.reading;
  const targets = targetsOf(node);
  // A path into another crate is known to be a trait's only by an impl of it.
  const unread = [subject, counterpart].find(
    (fn) =>
      qualifier?.kind === "external" &&
      isUnsummarised(qualifier) &&
      fn?.trait &&
      sameDef(fn.trait, qualifier),
  );
  const fn = unread ?? targets.candidates[0]?.callee;
  // Without a receiver, `Self` is inferred, which we can do for a function's result.
  const isResult = reader.body.value.children.at(-1) === node && reader.body.code.fn === subject.source?.fact;
  const inferred = isResult ? reader.scope.self : undefined;
  const named = qualifier?.kind === "adt" ? qualifier : inferred;
  const self = fn?.receiver ? args[0]?.type : named;
  if (unread?.trait && self) {
    return resolveCall(self, callee.path.name, { kind: "trait", trait: unread.trait }, callContextOf(node));
  }
  // In `T::f(x)`, the type of `x` tells what `T` is, unless `x` is dereferenced to get there.
  const [given] = node.args;
  const tellsQualifier = (param: Type): boolean =>
    !!fn?.receiver && !!given && sameHead(withoutReferences(typeOf(given)), param);
  return specialised(
    targets,
    node,
    qualifier?.kind !== "param" || tellsQualifier(qualifier) ? self : undefined,
    reader,
  );
}

/** Generic code calls the function of a trait. Here we may know the type, and so the impl. */
function specialised(
  targets: CallTargets,
  node: CallNode,
  type: Type | undefined,
  { reading }: BodyReader,
): CallTargets {
  const [first] = targets.candidates;
  const isGeneric =
    !!first &&
    !first.callee.impl &&
    !first.callee.providedTo &&
    /^(param|dyn|unknown)$/.test(first.self.kind);
  const isKnown = type?.kind === "adt" || (!!type && sameHead(type, reading.self));
  return isGeneric && isKnown && first.callee.trait
    ? resolveCall(type, first.callee.name, { kind: "trait", trait: first.callee.trait }, callContextOf(node))
    : targets;
}

/** `a.bitand(b)` is `a & b`, and must be read in the same way. */
function spellsOutOperator(name: string, { candidates }: CallTargets): boolean {
  return (
    [...OPERATOR_METHODS.values()].includes(name) &&
    candidates.length > 0 &&
    candidates.every(({ callee: { trait } }) => isStd(trait, /^ops::/))
  );
}

/** A `Clone` impl is taken to copy, whatever its body is. */
function isWritten({ candidates }: CallTargets): boolean {
  return candidates.some(({ callee: { source, trait } }) => !!source && !isStd(trait, "clone::Clone"));
}

/** The mark of a call to one of the two compared functions, or the body of a helper. */
function reached(
  targets: CallTargets,
  args: readonly Term[],
  reader: BodyReader,
  typeArguments?: TypeArguments,
): Term | undefined {
  const { subject, counterpart } = reader.reading;
  // A provided, derived or blanket function is another one for each type.
  const reaches = ({ callee, self }: Candidate, fn: Callee): boolean =>
    sameCallee(callee, fn) &&
    (callee.impl?.selfType.kind === "ref" || self.kind === "param" || sameHead(self, reader.reading.self));
  if (counterpart && targets.candidates.some((candidate) => reaches(candidate, counterpart))) {
    return term("counterpart", "", args);
  }
  const target = onlyCandidate(targets);
  if (!target || !isWritten(targets)) {
    return undefined;
  }
  if (reaches(target, subject)) {
    return term("recursion", "", args);
  }
  // A bound stands for any impl, which may replace the provided body.
  const isExact = !target.callee.trait || target.callee.impl || target.callee.providedTo;
  const code = isExact && target.callee.source ? codeOf(target.callee.source) : undefined;
  return code && mayFollow(code, reader) ? readHelper(target, args, reader, typeArguments) : undefined;
}

/** What `*value` is, for a type of the workspace with `Deref`. */
export function dereferenced(value: Term, reader: BodyReader): Term | undefined {
  const fact = value.type?.kind === "adt" ? value.type.def.fact : undefined;
  const [only, ...others] = fact?.variants[0]?.fields ?? [];
  if (fact && only && !others.length && derivesOf(fact).some(({ name }) => name === "Deref")) {
    return field(value, only.name);
  }
  return value.type && overloaded("deref", [value], [value.type], reader);
}

export function readOperation(name: string, operands: readonly Expression[], reader: BodyReader): Term {
  const args = operands.map((operand) => readNode(operand, reader));
  const types = (): Type[] =>
    operands.map((operand, at) =>
      typesIn(typeOf(operand)).some(({ kind }) => kind === "adt")
        ? typeOf(operand)
        : (args[at]?.type ?? UNKNOWN),
    );
  return (args[0]?.type?.kind === "adt" && overloaded(name, args, types(), reader)) || call(name, args);
}

/** The call that an operator stands for, if its first operand is of a type of the workspace. */
function overloaded(
  name: string,
  args: readonly Term[],
  [first = UNKNOWN, ...rest]: readonly Type[],
  reader: BodyReader,
): Term | undefined {
  const path =
    withoutReferences(first).kind === "adt" &&
    stdTraitsWith(name).find((trait) => /^(ops|cmp)::/.test(trait));
  if (!path) {
    return undefined;
  }
  const [trait, { module, cfg }] = [stdDef(path), reader.scope];
  const self = traitFunction(trait, name)?.receiver === "value" ? first : withoutReferences(first);
  const targets = taking(resolveCall(self, name, { kind: "trait", trait }, { module, cfg }), rest);
  return reached(targets, args, reader);
}
