// The places in a body that spell out an enum's variants one by one, and still compile when one is missing.

import {
  type Body,
  calledName,
  constructorOf,
  type Expression,
  hasWord,
  isGuessed,
  type Node,
  nodesIn,
  nodesOfKind,
  type TypeDef,
  type VariantFact,
  variantsUsed,
} from "../../rust/index.js";

export interface Listing {
  /** A `match (self, other)`, an array or `vec!`, or a `match` from other values to variants. */
  kind: "pairs" | "list" | "decoder";
  node: Node;
  /** Its arms or elements, without the catch-all. */
  entries: Entry[];
}

export interface Entry {
  node: Node;
  uses: Use[];
}

interface Use {
  variant: VariantFact;
  how: "built" | "matched";
  node: Node;
}

export function listingsIn(body: Body, def: TypeDef): Listing[] {
  const usesByNode = new Map<Node, Use>(variantsUsed(body, def).map((use) => [use.node, use]));
  const usesIn = (root: Node, how: Use["how"]): Use[] =>
    nodesIn(root)
      .flatMap((node) => usesByNode.get(node) ?? [])
      .filter((use) => use.how === how);
  // Two arms of which each has one side are no pair.
  const pairedIn = (pattern: Node): Use[] => {
    if (pattern.kind === "or-pattern" || pattern.kind === "ref-pattern") {
      return pattern.children.flatMap(pairedIn);
    }
    const sides = pattern.kind === "tuple-pattern" ? pattern.elements : [];
    const [left = [], right = []] = sides.map((side) => usesIn(side, "matched"));
    const isOnBothSides = ({ variant }: Use): boolean =>
      [left, right].every((side) => side.some((use) => use.variant === variant));
    return sides.length === 2 ? [...left, ...right].filter(isOnBothSides) : [];
  };

  return nodesOfKind(body, "array", "match")
    .filter((node) => !isGuessed(node))
    .flatMap((node): Listing[] => {
      if (node.kind === "array") {
        const entries = node.elements.map((element) => ({ node: element, uses: usesIn(element, "built") }));
        return hasEachOnce(entries) ? [{ kind: "list", node, entries }] : [];
      }
      const [arms, last] = [node.arms.slice(0, -1), node.arms.at(-1)];
      if (!last || last.guard || !matchesAnything(last.pattern) || !refuses(last.value)) {
        return [];
      }
      if (arms.some(({ pattern }) => usesIn(pattern, "matched").length)) {
        return [
          { kind: "pairs", node, entries: arms.map((arm) => ({ node: arm, uses: pairedIn(arm.pattern) })) },
        ];
      }
      const entries = node.arms.map((arm) => ({ node: arm, uses: usesIn(arm.value, "built") }));
      return [{ kind: "decoder", node, entries }];
    });
}

/** Anything else is data that happens to hold variants, such as a board or a schedule. */
function hasEachOnce(entries: readonly Entry[]): boolean {
  const variants = new Set(entries.map(({ uses }) => uses[0]?.variant));
  return entries.every(({ uses }) => uses.length === 1) && variants.size === entries.length;
}

function matchesAnything(pattern: Node): boolean {
  if (pattern.kind === "tuple-pattern") {
    return pattern.elements.every(matchesAnything);
  }
  return (
    pattern.kind === "wildcard" || pattern.kind === "rest" || (pattern.kind === "binding" && !pattern.inner)
  );
}

/** It gives a fixed answer, an error or a panic. A catch-all that computes, or calls a helper, may serve any variant. */
function refuses(value: Expression | undefined): boolean {
  switch (value?.kind) {
    case "block": {
      const last = value.children.at(-1);
      return refuses(last?.kind === "statement" ? last.value : value.tail);
    }
    case "return":
      return refuses(value.value);
    case "try":
      return refuses(value.operand);
    case "call": {
      const built = value.callee.kind === "path" ? constructorOf(value.callee) : undefined;
      const isWrapping = /^(Ok|Some)$/.test(calledName(value));
      return isWrapping ? refuses(value.args[0]) : !!built || !value.args.length;
    }
    case "macro":
      return /^(panic|unreachable|unimplemented|todo|bail)$/.test(value.name);
    default:
      return value?.kind === "literal" || value?.kind === "path" || value?.kind === "struct";
  }
}

/**
 * Each arm maps one number, text or constant to a variant. Ranges sort values into classes, and another enum may have
 * no counterpart of a variant, unless the discriminants are taken from it.
 */
export function readsCodes({ entries }: Listing, { module }: TypeDef): boolean {
  return entries.every(({ node, uses }) => {
    const discriminants = uses.map(({ variant: { discriminant } }) =>
      discriminant ? module.file.slice(discriminant) : "",
    );
    const isOtherVariant = (name: string): boolean =>
      /^(?!(Ok|Some|None)$)[A-Z].*[a-z]/.test(name) && !hasWord(discriminants.join(), name);
    const parts = node.kind === "arm" && uses.length ? nodesIn(node.pattern) : [];
    return !parts.some((part) => part.kind === "range" || ("path" in part && isOtherVariant(part.path.name)));
  });
}
