// The type of an expression, as far as declarations tell it: parameters, `let`, fields, literals and result types.
// There is no inference, so the answer is often unknown. It only has to tell a method from its namesakes.

import type { FunctionFact } from "../../syntax/facts.js";
import type { SyntaxNode } from "../../syntax/node.js";
import { isCapitalised, withoutRawPrefix } from "../../syntax/tokens.js";
import { readType } from "../../syntax/types.js";
import { type Method, methodScope } from "../../types/impls.js";
import { ownerFor } from "../../types/owner.js";
import { isStd, resolveType, type Scope, type Type, UNKNOWN } from "../../types/types.js";
import { macroCallOf, methodCall } from "../parse.js";
import { autoderef, dereference, elementOf, fieldOf, type Place } from "../places.js";
import { childOf, type Expression } from "./expression.js";
import { variableDeclaration } from "./variables.js";

const MOST_STEPS = 24;
const STRING: Type = { kind: "std", path: "string::String", args: [] };
const MACRO_TYPES = new Map<string, Type>([
  ["format", STRING],
  ["vec", { kind: "std", path: "vec::Vec", args: [UNKNOWN] }],
]);

function owned(type: Type | undefined): Place {
  return { type: type ?? UNKNOWN, reach: "owned" };
}

export function expressionPlace(expression: Expression | undefined, scope: Scope, steps = 0): Place {
  if (!expression || steps > MOST_STEPS) {
    return owned(UNKNOWN);
  }
  const { node } = expression;
  const operand = (): Place =>
    expressionPlace(childOf(expression, node.child("value") ?? node.children[0]), scope, steps + 1);
  switch (node.type) {
    case "self":
    case "identifier":
      return owned(variableType(expression, scope, steps));
    case "scoped_identifier":
      return owned(constructedType(node, scope));
    case "struct_expression":
      return owned(constructedType(node.child("name"), scope));
    case "field_expression":
      return fieldOf(operand(), withoutRawPrefix(node.child("field")?.text ?? ""), scope.module);
    case "index_expression":
      return elementOf(
        operand(),
        node.children[1]?.type === "range_expression" ? "range" : "single",
        scope.module,
      );
    case "reference_expression":
      return owned({ kind: "ref", mutable: !!node.childOfType("mutable_specifier"), args: [operand().type] });
    case "unary_expression":
      return (node.text.startsWith("*") && dereference(operand(), scope.module)) || owned(UNKNOWN);
    case "parenthesized_expression":
    case "await_expression":
      return operand();
    case "try_expression":
      return owned(unwrapped(operand().type));
    case "string_literal":
      return owned({ kind: "ref", mutable: false, args: [{ kind: "std", path: "str", args: [] }] });
    case "macro_invocation":
      return owned(MACRO_TYPES.get(macroCallOf(node).name));
    case "call_expression":
      return owned(callType(expression, scope, steps));
    default:
      return owned(UNKNOWN);
  }
}

function variableType(variable: Expression, scope: Scope, steps: number): Type | undefined {
  const declaration = variableDeclaration(variable);
  if (!declaration) {
    return constructedType(variable.node, scope);
  }
  const { statement, type, value } = declaration;
  if (statement?.type === "self_parameter") {
    const self = scope.self ?? UNKNOWN;
    const { text } = statement;
    return text.startsWith("&") ? { kind: "ref", mutable: /\bmut\b/.test(text), args: [self] } : self;
  }
  return type ? resolveType(readType(type), scope) : expressionPlace(value, scope, steps + 1).type;
}

/** The type that `Type`, `Type { .. }` or `Enum::Variant` builds. */
function constructedType(path: SyntaxNode | undefined, scope: Scope): Type | undefined {
  if (!path || !isCapitalised((path.child("name") ?? path).text)) {
    return undefined;
  }
  const parent = path.child("path") && resolveType(readType(path.child("path")), scope);
  if (parent?.kind === "adt") {
    return parent.def.fact.variants.some(({ name }) => name === path.child("name")?.text)
      ? parent
      : undefined;
  }
  const type = resolveType(readType(path), scope);
  return type.kind === "adt" ? type : undefined;
}

function unwrapped(type: Type): Type | undefined {
  return isStd(type, "option::Option") || isStd(type, "result::Result") ? type.args[0] : undefined;
}

function callType(expression: Expression, scope: Scope, steps: number): Type | undefined {
  const call = methodCall(expression.node);
  if (call) {
    return methodCallType(
      expressionPlace(childOf(expression, call.receiver), scope, steps + 1),
      call.name,
      scope,
    );
  }
  const callee = expression.node.child("function");
  if (callee?.type === "identifier" && !isCapitalised(callee.text)) {
    const [fn, ...others] = scope.module.items.functions.filter(({ name }) => name === callee.text);
    const isLocal = variableDeclaration({ node: callee, parent: expression }) !== undefined;
    return fn && !others.length && !isLocal
      ? resultOf(fn, { module: scope.module, cfg: [], generics: [] })
      : undefined;
  }
  const name = callee?.child("name")?.text ?? "";
  if (callee?.type !== "scoped_identifier" || isCapitalised(name)) {
    return constructedType(callee, scope);
  }
  const type = resolveType(readType(callee.child("path")), scope);
  const isConstructor =
    /^(default|from)$/.test(name) || (type.kind === "std" && /^(new|with_capacity)$/.test(name));
  const isGenericStd = type.kind === "std" && !type.args.length;
  const built = isGenericStd ? { ...type, args: [UNKNOWN, UNKNOWN] } : type;
  const method = inherentMethod(type, name);
  if (method) {
    return resultOf(method.fact, methodScope(method));
  }
  return isConstructor && type.kind !== "dyn" ? built : undefined;
}

function methodCallType(receiver: Place, name: string, scope: Scope): Type | undefined {
  const types = [...autoderef(receiver, scope.module)].map(({ type }) => type);
  const method = types.map((type) => inherentMethod(type, name)).find(Boolean);
  if (method) {
    return resultOf(method.fact, methodScope(method));
  }
  switch (name) {
    case "clone":
      return types.find(({ kind }) => kind !== "ref");
    case "to_string":
      return STRING;
    case "unwrap":
    case "expect":
      return unwrapped(receiver.type);
    default:
      return undefined;
  }
}

function inherentMethod(type: Type, name: string): Method | undefined {
  const [method, ...others] =
    type.kind === "adt" ? ownerFor(type.def).methods.filter(({ fact }) => fact.name === name) : [];
  return others.length ? undefined : method;
}

/** The function's generic parameters stand for types that only inference could tell. */
function resultOf({ output, generics }: FunctionFact, scope: Scope): Type | undefined {
  const params = [...scope.generics, generics].flatMap((list) => list.params);
  const bindings = new Map(params.map(({ name }) => [name, UNKNOWN]));
  return output && resolveType(output, { ...scope, bindings });
}
