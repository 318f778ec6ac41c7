// What a body uses: fields, variants and functions, by their declarations.

import type { TypeDef } from "../../load/declared.js";
import type { FieldFact, VariantFact } from "../../syntax/facts.js";
import type { Callee } from "../../types/callee.js";
import { subjectOf } from "../../types/impls.js";
import { isOwnerType } from "../../types/signatures.js";
import { type Type, typesIn, UNKNOWN } from "../../types/types.js";
import { DEEPEST_HELPER } from "../helpers.js";
import { positionOf } from "./bindings.js";
import { bodyOf, nodesIn, nodesOfKind } from "./body.js";
import { calleesOf, type CallNode, constructorOf, qualifierType } from "./calls.js";
import type { NameUse, PathUse } from "./names.js";
import type { Body, Node, NodeOf } from "./nodes.js";
import { fieldOf, variantsNamed } from "./places.js";
import { placeOf, typeOf, typeOfLocal } from "./typing.js";

/** The type that has the field or the method, or that the path leads into. Unknown for a path through modules alone. */
export function holderOf(node: NameUse | PathUse): Type {
  switch (node.kind) {
    case "field":
      return fieldOf(placeOf(node.base), node.name).holder;
    case "method-call":
      return typeOf(node.receiver);
    case "field-value":
    case "field-pattern":
      return holderOf(node.parent as PathUse);
    default:
      return constructorOf(node)?.type ?? qualifierType(node) ?? UNKNOWN;
  }
}

export interface FieldUses {
  fields: Set<FieldFact>;
  /** False if the whole value goes where we do not follow it, or to a macro that we cannot read. */
  isComplete: boolean;
}

/**
 * The fields of the type that the body reads, writes, builds or matches, on any value of that type. With
 * `throughMethods`, also those that the type's own methods use where the body calls them.
 */
export function fieldsUsed(body: Body, def: TypeDef, { throughMethods = false } = {}): FieldUses {
  const uses: FieldUses = { fields: new Set(), isComplete: true };
  const isOwn = (type: Type): boolean => isOwnerType(type, { def });
  const depths = new Map([[body, 0]]);
  const follow = (call: CallNode, depth: number): boolean => {
    const callees = throughMethods && depth < DEEPEST_HELPER ? calleesOf(call) : [];
    const bodies = callees.flatMap(
      ({ source, impl }) => (source && impl && subjectOf(impl) === def && bodyOf(source)) || [],
    );
    bodies.forEach((inner) => depths.set(inner, depths.get(inner) ?? depth + 1));
    return bodies.length > 0 && bodies.length === callees.length;
  };
  for (const [{ nodes }, depth] of depths) {
    for (const node of nodes) {
      if (node.kind === "field" || node.kind === "field-value" || node.kind === "field-pattern") {
        const isIgnored = node.kind === "field-pattern" && node.pattern.kind === "wildcard";
        const variant = node.parent && "path" in node.parent ? node.parent.path.name : "";
        const named = variantsNamed(def.fact, variant).flatMap(({ fields }) =>
          fields.filter(({ name }) => name === node.name),
        );
        const holder = named.length && !isIgnored ? holderOf(node) : undefined;
        named.forEach((field) => holder && isOwn(holder) && uses.fields.add(field));
        uses.isComplete &&= holder?.kind !== "unknown";
      } else if (node.kind === "tuple-struct-pattern" || node.kind === "call") {
        positionalFields(node, def).forEach((field) => uses.fields.add(field));
      } else if (node.kind === "opaque") {
        uses.isComplete &&= !node.locals.some((local) => typesIn(typeOfLocal(local)).some(isOwn));
      } else if (node.kind === "local" && typesIn(typeOf(node)).some(isOwn)) {
        const user = userOf(node, isOwn);
        const isCall = user?.kind === "call" || user?.kind === "method-call";
        uses.isComplete = (!user || (isCall && follow(user, depth))) && uses.isComplete;
      }
    }
  }
  return uses;
}

/** What is given the whole value; `undefined` where it is only taken apart, or bound to another local. */
function userOf(node: Node, isOwn: (type: Type) => boolean): Node | undefined {
  const { parent } = node;
  switch (parent?.kind) {
    case "deref":
    case "borrow":
    case "tuple":
      return userOf(parent, isOwn);
    case "field":
      return typesIn(typeOf(parent)).some(isOwn) && !isOwn(holderOf(parent))
        ? userOf(parent, isOwn)
        : undefined;
    case "let":
    case "let-test":
    case "match":
      return nodesIn(parent).find(({ kind }) => kind === "opaque-pattern");
    default:
      return parent ?? node;
  }
}

function positionalFields(node: NodeOf<"tuple-struct-pattern" | "call">, def: TypeDef): FieldFact[] {
  const path = node.kind === "call" ? node.callee : node;
  const built = "path" in path ? constructorOf(path) : undefined;
  const fields = built?.type.kind === "adt" && built.type.def === def ? (built.variant?.fields ?? []) : [];
  const parts: readonly Node[] = node.kind === "call" ? node.args : node.elements;
  return parts.flatMap(({ kind }, at) =>
    kind === "rest" || kind === "wildcard" ? [] : (fields.at(positionOf(at, parts)) ?? []),
  );
}

export interface VariantUse {
  variant: VariantFact;
  how: "built" | "matched";
  node: PathUse;
}

/** Those of the enum that the body names. `nodesNamed` tells whether unread code has a variant's name too. */
export function variantsUsed(body: Body, def: TypeDef): VariantUse[] {
  return nodesOfKind(body, "path", "struct", "struct-pattern", "tuple-struct-pattern").flatMap((node) => {
    const { type, variant } = constructorOf(node) ?? {};
    const isPattern = node.kind.endsWith("pattern") || node.parent?.kind === "value-pattern";
    return variant && type?.kind === "adt" && type.def === def
      ? [{ variant, how: isPattern ? "matched" : "built", node }]
      : [];
  });
}

/** Each call with what it may run; none where we cannot tell. What builds a struct or a variant is no call. */
export function callsIn(body: Body): { node: CallNode; callees: Callee[] }[] {
  return nodesOfKind(body, "call", "method-call")
    .filter((node) => node.kind !== "call" || node.callee.kind !== "path" || !constructorOf(node.callee))
    .map((node) => ({ node, callees: calleesOf(node) }));
}
