// Recognises an expansion that is only the call's own items, each with at most some `cfg`s put before it, as with
// tokio's `cfg_net! { .. }`. Such items need no second parse, and are reviewed where they stand.

import { type Cfg, parseCfg } from "../syntax/cfg.js";
import type { Span } from "../syntax/facts.js";
import { splitAtCommas, tokenize } from "../syntax/tokens.js";
import { expand } from "./expand.js";
import { fragmentEnd } from "./fragments.js";
import { Budget, orUndefined } from "./limits.js";
import type { MacroRule } from "./macro-rules.js";
import { render } from "./render.js";
import { type Leaf, readTrees, textOf, type Tree } from "./token-trees.js";

/** Where an item stands in the call, and the conditions that the macro adds to it. */
export interface PassedItem extends Span {
  cfg: readonly Cfg[];
}

/** `undefined` if the macro writes or changes anything that a rule could see. */
export function passedItems(output: readonly Tree[], budget: Budget): PassedItem[] | undefined {
  const items: PassedItem[] = [];
  let cfg: Cfg[] = [];
  for (let at = 0; at < output.length;) {
    const [tree, next] = output.slice(at, at + 2);
    if (textOf(tree) === ";") {
      at++;
    } else if (tree?.kind === "punctuation" && tree.source.role === "definition" && next?.kind === "group") {
      const conditions = tree.text === "#" ? conditionsOf(render(next.trees, budget).text) : undefined;
      if (!conditions) {
        return undefined;
      }
      cfg.push(...conditions);
      at += 2;
    } else {
      const end = fragmentEnd("item", output, at, budget);
      const span = end === undefined ? undefined : spanInInput(output.slice(at, end), budget);
      if (end === undefined || !span) {
        return undefined;
      }
      items.push({ ...span, cfg });
      cfg = [];
      at = end;
    }
  }
  return items;
}

/** The conditions that a rule of the form `($($item:item)*) => { $(#[cfg(..)] $item)* }` puts on each item. */
export function gateOf(rule: MacroRule): readonly Cfg[] | undefined {
  const [list, ...rest] = rule.matcher;
  const [item, ...others] = list?.kind === "repetition" && !list.separator.length ? list.parts : [];
  if (item?.kind !== "variable" || item.specifier !== "item" || rest.length || others.length) {
    return undefined;
  }
  // The rule cannot look into an item, so what it does with two samples it does with any.
  const text = "struct A; struct B;";
  const budget = new Budget();
  const passed = orUndefined(() => {
    const samples = readTrees({ text, role: "input" }, { start: 0, end: text.length });
    return passedItems(
      expand([rule], samples, () => undefined, budget),
      budget,
    );
  });
  const [first, second, third] = passed ?? [];
  const treatsBothAlike = second && !third && JSON.stringify(first?.cfg) === JSON.stringify(second.cfg);
  return treatsBothAlike ? second.cfg : undefined;
}

/** Inner attributes may come first. */
export function isItemList(trees: readonly Tree[], budget: Budget): boolean {
  let at: number | undefined = 0;
  while (at !== undefined && at < trees.length) {
    const isInnerAttribute: boolean = textOf(trees[at]) === "#" && textOf(trees[at + 1]) === "!";
    const afterSemicolon: number | undefined = textOf(trees[at]) === ";" ? at + 1 : undefined;
    at = isInnerAttribute ? at + 3 : (afterSemicolon ?? fragmentEnd("item", trees, at, budget));
  }
  return at !== undefined;
}

/** `undefined` for an attribute that does more than set conditions, document, or allow one of rustc's lints. */
function conditionsOf(attribute: string): readonly Cfg[] | undefined {
  const tokens = tokenize(attribute);
  const name = tokens[0]?.text;
  const input = splitAtCommas(tokens.slice(2, -1));
  if (name === "cfg") {
    return input.map(parseCfg);
  }
  const isHarmless = (name === "cfg_attr" ? input.slice(1) : [tokens]).every(
    (inner) =>
      /^(doc|allow|warn|inline)$/.test(inner[0]?.text ?? "") &&
      !inner.some(({ text }) => text === "hidden" || text === "clippy"),
  );
  return isHarmless ? [] : undefined;
}

/** `undefined` unless the trees are one unbroken stretch of the call's input. */
function spanInInput(trees: readonly Tree[], budget: Budget): Span | undefined {
  let span: Span | undefined;
  const pending = trees.toReversed();
  const continues = ({ source, start, previousEnd }: Leaf): boolean =>
    source.role === "input" &&
    (!span || (previousEnd === undefined ? start >= span.end : previousEnd === span.end));
  for (let tree = pending.pop(); tree; tree = pending.pop()) {
    budget.spendSteps(1);
    if ("trees" in tree) {
      const inner = tree.kind === "group" ? [tree.open, ...tree.trees, tree.close] : tree.trees;
      inner.toReversed().forEach((child) => pending.push(child));
    } else if (continues(tree)) {
      span = { start: span?.start ?? tree.start, end: tree.end };
    } else {
      return undefined;
    }
  }
  return span;
}
