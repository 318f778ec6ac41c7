// Reads the body of a `macro_rules!` into rules. A matcher and a template have the same shape, so one reader serves both.

import { CannotExpand } from "./limits.js";
import { textOf, type Group, type Leaf, type Tree } from "./token-trees.js";

export type RulePart =
  | { kind: "token"; leaf: Leaf }
  | { kind: "group"; group: Group; parts: RulePart[] }
  /** `written` is the `$` and the name. A template gives no specifier. */
  | { kind: "variable"; name: string; specifier?: string; written: Leaf[] }
  | Repetition;

export interface Repetition {
  kind: "repetition";
  parts: RulePart[];
  separator: Leaf[];
  operator: string;
  /** Those in it, at any depth. */
  variables: string[];
}

export interface MacroRule {
  matcher: RulePart[];
  template: RulePart[];
}

/** Takes what stands between the outer brackets of the definition. */
export function readRules(body: readonly Tree[]): MacroRule[] {
  const rules: MacroRule[] = [];
  for (let at = 0; at < body.length; at += 4) {
    const [matcher, arrow, template] = body.slice(at, at + 3);
    if (matcher?.kind !== "group" || textOf(arrow) !== "=>" || template?.kind !== "group") {
      throw new CannotExpand("a rule is malformed");
    }
    rules.push({
      matcher: readParts(matcher.trees, "matcher"),
      template: readParts(template.trees, "template"),
    });
  }
  return rules;
}

function readParts(trees: readonly Tree[], side: "matcher" | "template"): RulePart[] {
  const parts: RulePart[] = [];
  for (let at = 0; at < trees.length; at++) {
    const tree = trees[at] as Tree;
    const next = trees[at + 1];
    if (tree.kind === "fragment") {
      throw new CannotExpand("a definition is read from text, which has no fragments");
    } else if (tree.kind === "group") {
      // A doc comment in a matcher matches nothing.
      if (side === "matcher" && tree.comment !== undefined) {
        parts.pop();
      } else {
        parts.push({ kind: "group", group: tree, parts: readParts(tree.trees, side) });
      }
    } else if (tree.text === "$" && next?.kind === "word") {
      const hasSpecifier = side === "matcher" && textOf(trees[at + 2]) === ":";
      const specifier = hasSpecifier ? textOf(trees[at + 3]) : undefined;
      parts.push({ kind: "variable", name: next.text, specifier, written: [tree, next] });
      at += hasSpecifier ? 3 : 1;
    } else if (tree.text === "$" && next?.kind === "group") {
      const repetition = readRepetition(next, trees.slice(at + 2, at + 6), side);
      parts.push(repetition);
      at += 2 + repetition.separator.length;
    } else {
      parts.push({ kind: "token", leaf: tree });
    }
  }
  return parts;
}

function readRepetition(group: Group, following: readonly Tree[], side: "matcher" | "template"): Repetition {
  // As in rustc, a first `*`, `+` or `?` is the operator, whatever follows it.
  const operatorAt = following.findIndex((tree) => /^[*+?]$/.test(textOf(tree)));
  const separator = following.slice(0, operatorAt);
  if (group.open.text !== "(" || operatorAt < 0 || !separator.every((tree) => "text" in tree)) {
    throw new CannotExpand("a repetition is malformed, or is an unstable metavariable expression");
  }
  const parts = readParts(group.trees, side);
  const variables = [...new Set(parts.flatMap(variablesIn))];
  return { kind: "repetition", parts, separator, operator: textOf(following[operatorAt]), variables };
}

function variablesIn(part: RulePart): string[] {
  switch (part.kind) {
    case "token":
      return [];
    case "variable":
      return [part.name];
    case "group":
      return part.parts.flatMap(variablesIn);
    case "repetition":
      return part.variables;
  }
}
