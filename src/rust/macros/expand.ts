// Expands a call: picks the first rule that matches, and fills in its template. Calls that the result makes as whole
// items or statements are expanded in turn while they are still tokens, so that their fragments keep their kinds.

import { CannotExpand, macroLimits, type Budget } from "./limits.js";
import type { MacroRule, RulePart, Repetition } from "./macro-rules.js";
import { matchInput, type Captures } from "./match.js";
import { textOf, type Group, type Tree } from "./token-trees.js";

/** Gives the rules of a macro that an expansion calls, or `undefined` to leave that call as it is. */
export type RulesLookup = (path: string[]) => readonly MacroRule[] | undefined;

/** Throws {@link CannotExpand}. */
export function expand(
  rules: readonly MacroRule[],
  input: readonly Tree[],
  rulesOf: RulesLookup,
  budget: Budget,
): Tree[] {
  const output: Tree[] = [];
  const definedHere = new Set<string>();
  const expandInto = (macro: readonly MacroRule[], callInput: readonly Tree[], depth: number): void => {
    if (depth > macroLimits.recursion) {
      throw new CannotExpand("macros call each other too deeply");
    }
    const trees = applyRules(macro, callInput, budget);
    for (let at = 0; at < trees.length; at++) {
      if (textOf(trees[at]) === "macro_rules") {
        definedHere.add(textOf(trees[at + 2]));
      }
      const call = startsStatement(trees, at) ? wholeCallAt(trees, at) : undefined;
      const inner = call && !definedHere.has(call.path.join()) ? rulesOf(call.path) : undefined;
      if (call && inner) {
        expandInto(inner, call.input.trees, depth + 1);
        at = call.inputAt;
      } else {
        output.push(trees[at] as Tree);
      }
    }
  };
  expandInto(rules, input, 1);
  return output;
}

function startsStatement(trees: readonly Tree[], at: number): boolean {
  const previous = trees[at - 1];
  return (
    !previous ||
    textOf(previous) === ";" ||
    textOf(previous) === "{" ||
    (previous.kind === "fragment" && previous.specifier === "item")
  );
}

/** A call that a template makes, and that is not part of a longer expression. */
function wholeCallAt(
  trees: readonly Tree[],
  start: number,
): { path: string[]; input: Group; inputAt: number } | undefined {
  const path: string[] = [];
  let at = start;
  for (; trees[at]?.kind === "word" && textOf(trees[at + 1]) === "::"; at += 2) {
    path.push(textOf(trees[at]));
  }
  const [name, bang, input] = trees.slice(at, at + 3);
  const isWrittenByMacro =
    bang?.kind === "punctuation" && bang.text === "!" && bang.source.role === "definition";
  if (name?.kind !== "word" || !isWrittenByMacro || input?.kind !== "group") {
    return undefined;
  }
  const next = textOf(trees[at + 3]);
  const isWhole =
    at + 3 === trees.length || next === ";" || (input.open.text === "{" && !/^[.?]$/.test(next));
  return isWhole ? { path: [...path, textOf(trees[at])], input, inputAt: at + 2 } : undefined;
}

function applyRules(rules: readonly MacroRule[], input: readonly Tree[], budget: Budget): Tree[] {
  for (const { matcher, template } of rules) {
    budget.spendSteps(1);
    const bindings = matchInput(matcher, input, budget);
    if (bindings) {
      return fill(template, bindings, budget, []);
    }
  }
  throw new CannotExpand("no rule matches");
}

function fill(parts: readonly RulePart[], bindings: Captures, budget: Budget, output: Tree[]): Tree[] {
  for (const part of parts) {
    budget.spendSteps(1);
    if (part.kind === "token") {
      output.push(part.leaf);
    } else if (part.kind === "group") {
      const { open, close, comment } = part.group;
      output.push({ kind: "group", open, close, trees: fill(part.parts, bindings, budget, []), comment });
    } else if (part.kind === "repetition") {
      fillRounds(part, bindings, budget, output);
    } else {
      const binding = bindings.get(part.name);
      if (binding?.kind === "repeated") {
        throw new CannotExpand("a variable is still repeating");
      }
      // `$crate` becomes `crate`. Another name that nothing binds belongs to a macro that this one defines.
      const trees = binding?.trees ?? part.written.slice(part.name === "crate" ? 1 : 0);
      budget.spendSteps(trees.length);
      trees.forEach((tree) => output.push(tree));
    }
  }
  return output;
}

function fillRounds(
  { parts, separator, variables }: Repetition,
  outer: Captures,
  budget: Budget,
  output: Tree[],
): void {
  const counts = new Set(
    variables
      .map((name) => outer.get(name))
      .flatMap((bound) => (bound?.kind === "repeated" ? bound.rounds.length : [])),
  );
  const [count] = counts;
  if (count === undefined || counts.size > 1) {
    throw new CannotExpand("the variables of a repetition do not repeat alike");
  }
  for (let round = 0; round < count; round++) {
    budget.spendSteps(variables.length);
    const bindings: Captures = new Map();
    for (const name of variables) {
      const bound = outer.get(name);
      const binding = bound?.kind === "repeated" ? bound.rounds[round] : bound;
      if (binding) {
        bindings.set(name, binding);
      }
    }
    output.push(...(round ? separator : []));
    fill(parts, bindings, budget, output);
  }
}
