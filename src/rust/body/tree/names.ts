// Finds the nodes of a body that use a name, without asking what the name means.

import { MultiMap } from "../../../collections.js";
import { memoize } from "../../../memo.js";
import { ancestorsOf, nodesOfKind } from "./body.js";
import type { Code } from "./code.js";
import type { Body, Expression, Local, Node, NodeOf } from "./nodes.js";

export type NameUse = NodeOf<"method-call" | "field" | "field-value" | "field-pattern">;
export type PathUse = NodeOf<"path" | "struct" | "struct-pattern" | "tuple-struct-pattern">;
/** It has the word, and may do anything with it. */
export type Unread = NodeOf<"opaque" | "item">;

const nodesByName = memoize((body: Body) => {
  const index = new MultiMap<string, NameUse | PathUse | Unread>();
  for (const node of body.nodes) {
    if ("nameSpan" in node) {
      index.add(node.name, node);
    } else if ("path" in node) {
      index.add(node.path.name, node);
    } else if ("words" in node) {
      node.words.forEach((word) => index.add(word, node));
    }
  }
  return index;
});

/** The method calls, fields and paths that end in the name, and the unread code that has it. `holderOf` gives their types. */
export function nodesNamed(body: Body, name: string): readonly (NameUse | PathUse | Unread)[] {
  return nodesByName(body).get(name);
}

/** Those of its method calls, fields and paths, and the words of its unread code. */
export function namesIn(body: Body | undefined): Set<string> {
  const segments = nodesOfKind(body, "path").flatMap(({ path }) => path.segments);
  return new Set([...(body ? nodesByName(body).keys() : []), ...segments]);
}

/** The functions and constants inside it that the facts do not list. */
export function innerCodeIn(body: Body | undefined): Code[] {
  return nodesOfKind(body, "item").flatMap(({ inner }) => inner ?? []);
}

/** It is only our guess at the input of a macro that we cannot read. */
export function isGuessed(node: Node): boolean {
  return ancestorsOf(node).some(({ kind }) => kind === "opaque");
}

export function isUseOf(node: Node | undefined, local: Local | undefined): boolean {
  return node?.kind === "local" && node.local === local;
}

/** The call that has the expression as its callee or its receiver. */
export function callOn(node: Node): NodeOf<"call" | "method-call"> | undefined {
  const { parent } = node;
  return (parent?.kind === "call" || parent?.kind === "method-call") && parent.children[0] === node
    ? parent
    : undefined;
}

/** The last name of what a call runs; empty for any other node. */
export function calledName(node: Node | undefined): string {
  if (node?.kind === "call") {
    return node.callee.kind === "path" ? node.callee.path.name : "";
  }
  return node?.kind === "method-call" ? node.name : "";
}

/** The local of which the expression is a field, an element or what it points to. */
export function rootOf(node: Expression): NodeOf<"local"> | undefined {
  if (node.kind === "field" || node.kind === "index") {
    return rootOf(node.base);
  }
  if (node.kind === "deref" || node.kind === "try") {
    return rootOf(node.operand);
  }
  return node.kind === "local" ? node : undefined;
}

/** The `let`, parameter, arm, loop or test whose pattern binds the local. */
export function declarationOfLocal({ binding }: Local): Node {
  return ancestorsOf(binding).find(({ kind }) => !/^binding$|-pattern$/.test(kind)) as Node;
}

/** The expression with the `?` and `.await` after it. */
export function withSuffixes(node: Node): Node {
  return node.parent?.kind === "try" || node.parent?.kind === "await" ? withSuffixes(node.parent) : node;
}
