// How one method of a trait impl hands its call on. It goes by the method's name alone: the held value is usually
// reached through a lock, a projection or a pattern, where its type cannot be followed.

import { closure } from "../../collections.js";
import { memoize } from "../../memo.js";
import {
  ancestorsOf,
  type Body,
  bodyOf,
  calledName,
  type CallNode,
  declarationOfLocal,
  type Expression,
  isConversion,
  isUseOf,
  lastSegment,
  type Local,
  type Method,
  type Node,
  nodesIn,
  nodesOfKind,
  oneLine,
  pathsIn,
  rootOf,
  type TypeRef,
  withSuffixes,
} from "../../rust/index.js";

export interface Forwarding {
  method: Method;
  /** The calls of its namesake on another value. */
  calls: CallNode[];
  /** It passes something else than what it was given. */
  altersArguments: boolean;
  /** It computes its own result from that of the call. */
  altersResult: boolean;
  /** The types, as written, of the parameters that it changes or that decide whether the call is made. */
  typesSeen: string[];
}

/** `undefined` if the method does not call its namesake. */
export const forwardingOf = memoize((method: Method): Forwarding | undefined => {
  const body = bodyOf(method);
  const calls = nodesOfKind(body, "call", "method-call").filter(
    (call) => calledName(call) === method.fact.name && mayBeOnHeldValue(call, body?.self),
  );
  if (!body || !calls.length) {
    return undefined;
  }
  const { params, output } = method.fact;
  const altered = calls.flatMap((call) =>
    argumentsOf(call, method).filter(
      (arg, at) => !isAsGiven(arg) && !needsAdapting(params[at]?.type, method),
    ),
  );
  const tests = calls.flatMap(conditionsAround).filter((test) => !calls.some((call) => holds(test, call)));
  const seen = new Set([...altered, ...tests].flatMap((node) => parametersBehind(node)));
  const keepsResult = !output || calls.some((call) => isResult(call, body) || isDropped(call));
  return {
    method,
    calls,
    altersArguments: altered.length > 0,
    altersResult: !keepsResult && (tests.length > 0 || !needsAdapting(output, method)),
    typesSeen: parameterTypes(method).filter((_, at) =>
      seen.has(body.params[at + Number(!!body.self)] as Node),
    ),
  };
});

export function parameterTypes({ fact, module }: Pick<Method, "fact" | "module">): string[] {
  return fact.params.map(({ typeSpan }) => oneLine(module.file.text, typeSpan));
}

export function isPlain(forwarding: Forwarding | undefined): forwarding is Forwarding {
  return !!forwarding && !forwarding.altersArguments && !forwarding.altersResult;
}

/** The call is all that it does, once it has reached the held value. Nothing is lost by going past such a method. */
export function onlyForwards(method: Method): boolean {
  const forwarding = forwardingOf(method);
  const body = bodyOf(method);
  if (!body || !isPlain(forwarding)) {
    return false;
  }
  const isOnlyTheCall = (node: Node | undefined): boolean => {
    switch (node?.kind) {
      case "block":
        return node.children.every((child) => isOnlyTheCall(child) || child.kind === "let");
      case "expansion":
        return node.blocks.every(isOnlyTheCall);
      case "match":
        return node.arms.every(isOnlyTheCall);
      case "arm":
      case "statement":
        return isOnlyTheCall(node.value);
      case "await":
        return isOnlyTheCall(node.operand);
      default:
        return forwarding.calls.some((call) => call === node);
    }
  };
  return isOnlyTheCall(body.value);
}

/** Not on the wrapper itself, as a call of its inherent namesake is, nor on one of the parameters. */
function mayBeOnHeldValue(call: CallNode, self: Local | undefined): boolean {
  if (call.kind === "method-call") {
    const root = rootOf(call.receiver)?.local;
    return !isUseOf(call.receiver, self) && (!root || root === self || !!declarationOfLocal(root).parent);
  }
  const segments = call.callee.kind === "path" ? call.callee.path.segments : [];
  return segments.length !== 1 && segments.join() !== `Self,${calledName(call)}`;
}

/** It has an associated type that the wrapper sets to another than the held value's, as `Either<A::Item, B::Item>`. */
function needsAdapting(type: TypeRef | undefined, { impl }: Method): boolean {
  const isOwn = (name: string | undefined): boolean =>
    impl.fact.associatedTypes.some(
      ({ name: other, value }) =>
        other === name && value && !(value.kind === "path" && lastSegment(value) === name),
    );
  return !!type && pathsIn(type).some(({ segments: [first, name] }) => first === "Self" && isOwn(name));
}

function argumentsOf(call: CallNode, { fact }: Method): Expression[] {
  return call.kind === "call" && fact.receiver ? call.args.slice(1) : call.args;
}

/** A parameter or a part of one, at most borrowed or cloned. */
function isAsGiven(value: Expression): boolean {
  switch (value.kind) {
    case "borrow":
    case "deref":
      return isAsGiven(value.operand);
    case "field":
      return isAsGiven(value.base);
    case "block":
      return !value.statements.length && !!value.tail && isAsGiven(value.tail);
    case "tuple":
      return value.elements.every((element) => isAsGiven(element));
    case "method-call":
      return isConversion(value.name) && isAsGiven(value.receiver);
    case "local": {
      const { local } = value;
      const source = sourceOf(local);
      const isAssigned = local.uses.some((use) => use.parent?.kind === "assign" && use.parent.target === use);
      const isEditedCopy = local.binding.isMutable && source?.kind === "method-call";
      return !isAssigned && !isEditedCopy && (source ? isAsGiven(source) : !declarationOfLocal(local).parent);
    }
    default:
      return false;
  }
}

/** The value that the local's pattern takes apart. */
function sourceOf(local: Local): Expression | undefined {
  const declaration = declarationOfLocal(local);
  const holder = declaration.kind === "arm" ? declaration.parent : declaration;
  return holder?.kind === "let" || holder?.kind === "let-test" || holder?.kind === "match"
    ? holder.value
    : undefined;
}

function parametersBehind(root: Node): Node[] {
  const locals = (node: Node | undefined): Local[] =>
    node ? nodesIn(node).flatMap((part) => (part.kind === "local" ? part.local : [])) : [];
  return closure(locals(root), (local) => locals(sourceOf(local)))
    .map(declarationOfLocal)
    .filter((declaration) => !declaration.parent);
}

function conditionsAround(call: Node): Node[] {
  return ancestorsOf(call).flatMap((outer) =>
    outer.kind === "if" && outer.condition.kind !== "let-test" ? outer.condition : [],
  );
}

function holds(outer: Node, node: Node): boolean {
  return outer === node || ancestorsOf(node).includes(outer);
}

function isDropped(call: Node): boolean {
  return withSuffixes(call).parent?.kind === "statement";
}

/** Whether the function returns the value as it is. */
function isResult(node: Node, body: Body): boolean {
  const { parent } = node;
  switch (parent?.kind) {
    case undefined:
      return node === body.value;
    case "return":
      return true;
    case "let": {
      const { pattern } = parent;
      return (
        pattern.kind === "binding" &&
        !pattern.isMutable &&
        pattern.local.uses.some((use) => isResult(use, body))
      );
    }
    case "if":
    case "match":
      return node !== parent.children[0] && isResult(parent, body);
    case "block":
    case "arm":
    case "await":
    case "expansion":
      return isResult(parent, body);
    default:
      return false;
  }
}
