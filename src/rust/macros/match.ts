// Matches a call's input against one rule. rustc rejects a call that could be matched in two ways, so a repetition
// that binds something can take all that it matches and need never give any back.

import { fragmentEnd } from "./fragments.js";
import type { Budget } from "./limits.js";
import type { RulePart, Repetition } from "./macro-rules.js";
import { textOf, type Tree } from "./token-trees.js";

/** One `repeated` level for each repetition around the variable. */
export type Capture = { kind: "single"; trees: Tree[] } | { kind: "repeated"; rounds: Capture[] };
export type Captures = Map<string, Capture>;

/** These stay plain tokens for the next macro. */
const TRANSPARENT = new Set(["tt", "ident", "lifetime"]);

export function matchInput(
  matcher: readonly RulePart[],
  input: readonly Tree[],
  budget: Budget,
): Captures | undefined {
  const bindings: Captures = new Map();
  return matchParts(matcher, input, 0, bindings, budget) === input.length ? bindings : undefined;
}

/** Gives the index after the match. */
function matchParts(
  parts: readonly RulePart[],
  trees: readonly Tree[],
  start: number,
  bindings: Captures,
  budget: Budget,
): number | undefined {
  let at: number | undefined = start;
  for (let index = 0; index < parts.length && at !== undefined; index++) {
    budget.spendSteps(1);
    const part = parts[index] as RulePart;
    const tree: Tree | undefined = trees[at];
    if (part.kind === "token") {
      at = textOf(tree) === part.leaf.text ? at + 1 : undefined;
    } else if (part.kind === "group") {
      const matches: boolean =
        tree?.kind === "group" &&
        tree.open.text === part.group.open.text &&
        matchParts(part.parts, tree.trees, 0, bindings, budget) === tree.trees.length;
      at = matches ? at + 1 : undefined;
    } else if (part.kind === "variable") {
      at = matchVariable(part, trees, at, bindings, budget);
    } else {
      const ends = matchRounds(part, trees, at, bindings, budget);
      const next = parts[index + 1];
      // A repetition of plain tokens can leave its last rounds to what follows, as in `$(a)* a b`.
      const canGiveBack = !part.variables.length && next?.kind === "token";
      at = canGiveBack ? ends.findLast((end) => textOf(trees[end]) === next.leaf.text) : ends.at(-1);
    }
  }
  return at;
}

function matchVariable(
  { name, specifier }: RulePart & { kind: "variable" },
  trees: readonly Tree[],
  at: number,
  bindings: Captures,
  budget: Budget,
): number | undefined {
  if (specifier === undefined) {
    return name === "crate" && textOf(trees[at]) === "crate" ? at + 1 : undefined;
  }
  const end = fragmentEnd(specifier, trees, at, budget);
  if (end !== undefined) {
    const matched = trees.slice(at, end);
    const [first] = matched;
    const isWrapped = matched.length === 1 && first?.kind === "fragment" && first.specifier === specifier;
    const staysAsItIs = isWrapped || TRANSPARENT.has(specifier);
    bindings.set(name, {
      kind: "single",
      trees: staysAsItIs ? matched : [{ kind: "fragment", specifier, trees: matched }],
    });
  }
  return end;
}

/** Gives each index at which the repetition may end, in order. */
function matchRounds(
  { parts, separator, operator, variables }: Repetition,
  trees: readonly Tree[],
  start: number,
  bindings: Captures,
  budget: Budget,
): number[] {
  const rounds: Captures[] = [];
  const ends = operator === "+" ? [] : [start];
  for (let at = start; at < trees.length && (operator !== "?" || !rounds.length);) {
    const before = rounds.length ? separator : [];
    const round: Captures = new Map();
    const isSeparated = before.every((leaf, index) => textOf(trees[at + index]) === leaf.text);
    const end = isSeparated ? matchParts(parts, trees, at + before.length, round, budget) : undefined;
    if (end === undefined || end === at) {
      break;
    }
    rounds.push(round);
    ends.push(end);
    at = end;
  }
  budget.spendSteps(variables.length);
  for (const name of variables) {
    bindings.set(name, { kind: "repeated", rounds: rounds.flatMap((round) => round.get(name) ?? []) });
  }
  return ends;
}
