// Expands one call of one of the crate's own macros, as seen from a module. It joins the model, which knows what a
// name means there, to macros/, which knows only tokens.

import { memoize } from "../../memo.js";
import { expand } from "../macros/expand.js";
import { Budget, CannotExpand, macroLimits, orUndefined } from "../macros/limits.js";
import { type MacroRule, readRules } from "../macros/macro-rules.js";
import { gateOf } from "../macros/pass-through.js";
import { type ExpandedText, render } from "../macros/render.js";
import { readTrees, type TokenSource, type Tree } from "../macros/token-trees.js";
import type { Cfg } from "../syntax/cfg.js";
import type { ItemFact, Span } from "../syntax/facts.js";
import { choosesBranch } from "../syntax/macro-items.js";
import { containsOffset } from "../syntax/spans.js";
import { depthChange, tokenize } from "../syntax/tokens.js";
import { definitionsIn, type DefinitionText } from "./macro-definitions.js";
import type { MacroDefinition } from "./macro-resolver.js";
import type { Module } from "./module.js";

const definitionsBySource = new WeakMap<TokenSource, DefinitionText>();

/** The definition that some tokens were read from; `undefined` for those of a call. */
export function definitionBehind(source: TokenSource): DefinitionText | undefined {
  return definitionsBySource.get(source);
}

const rulesOf = memoize((definition: DefinitionText): MacroRule[] | undefined => {
  const source: TokenSource = { text: definition.file.text, role: "definition" };
  definitionsBySource.set(source, definition);
  return orUndefined(() => readRules(readTrees(source, definition.body)));
});

/** For a macro that only puts conditions on each item of a list: those conditions. Its calls need no expansion. */
export const conditionsOnEachItem = memoize((definition: DefinitionText): readonly Cfg[] | undefined => {
  const [rule] = rulesOf(definition) ?? [];
  return rule && gateOf(rule);
});

/** What a call becomes under one of the macro's definitions. */
export interface ExpandedTrees {
  trees: Tree[];
  cfg: readonly Cfg[];
}

/** Throws {@link CannotExpand}, also for a macro that is not the crate's own. */
export function expandToTrees(
  resolve: (path: readonly string[]) => MacroDefinition[],
  path: readonly string[],
  readInput: () => Tree[],
  budget: Budget,
): ExpandedTrees[] {
  const twins = resolve(path);
  if (!twins.length) {
    throw new CannotExpand("the crate does not define the macro");
  }
  const resolved = new Map<string, MacroRule[] | undefined>();
  const innerRules = (inner: string[]): MacroRule[] | undefined => {
    const key = inner.join("::");
    if (!resolved.has(key)) {
      const [only, other] = choosesBranch(inner.at(-1) ?? "") ? [] : resolve(inner);
      resolved.set(key, only && !other ? rulesOf(only.text) : undefined);
    }
    return resolved.get(key);
  };
  const input = readInput();
  return twins.map(({ text, cfg }) => ({
    cfg,
    trees: expand(rulesOf(text) ?? [], input, innerRules, budget),
  }));
}

/** A call in a function body. */
export interface BodyCall {
  /** Such as `["crate", "verbose"]`. */
  path: readonly string[];
  /** Without the brackets around it. */
  input: string;
  /** Its offset in the module's file. For a call that an expansion makes, the offset of the outermost call. */
  at: number;
}

/** A body may hold any number of calls, so each gets a small part of the limits. */
const BODY_CALL_SHARE = 0.05;

/**
 * The statements or the expression that a call becomes: one text for each definition that a `cfg` may choose.
 * `inputOffsetOf` gives offsets in `call.input`. `undefined` for another crate's macro, and past a limit. Calls inside
 * the text may be left as they are, so a caller that follows them must limit how many it follows.
 */
export function expandCall(module: Module, { path, input, at }: BodyCall): ExpandedText[] | undefined {
  const budget = new Budget(BODY_CALL_SHARE);
  const readInput = (): Tree[] => readTrees({ text: input, role: "input" }, { start: 0, end: input.length });
  return orUndefined(() =>
    expandToTrees((macro) => resolveInBody(module, macro, at), path, readInput, budget).map(({ trees }) =>
      render(trees, budget),
    ),
  );
}

/** Whether a call in a function body means a macro of the crate, even one that we cannot expand. */
export function isOwnMacro(module: Module, { path, at }: Omit<BodyCall, "input">): boolean {
  return resolveInBody(module, path, at).length > 0;
}

/** The conditions on definitions in a body are not read, so each one in scope counts as a possible meaning. */
function resolveInBody(module: Module, path: readonly string[], at: number): MacroDefinition[] {
  const around = itemsAround(module, at);
  const body = path.length === 1 ? around.at(-1) : undefined;
  const local = body ? definedInBody(module, body.start, path[0] ?? "", at) : [];
  if (!local.length) {
    return module.crate.pkg.workspace.resolveMacro(module, path, {
      start: at,
      cfg: around.flatMap(({ cfg }) => cfg),
    });
  }
  return local.length <= macroLimits.twins ? local.map((text) => ({ text, cfg: [] })) : [];
}

/** The outermost function or constant at the offset, after the impl or trait that it is in. */
function itemsAround(module: Module, at: number): ItemFact[] {
  let outer = module;
  while (outer.placement.block && outer.parent) {
    outer = outer.parent;
  }
  const { items } = outer;
  const isAround = (item: Span): boolean => containsOffset(item, at);
  const container = items.impls.find(isAround) ?? items.traits.find(isAround);
  const { functions, constants } = container ?? items;
  return [container, functions.find(isAround) ?? constants.find(isAround)].filter(
    (item) => item !== undefined,
  );
}

/** The definitions that a function body makes before the call at `at`, which hide all others. */
function definedInBody(module: Module, bodyStart: number, name: string, at: number): DefinitionText[] {
  const { file } = module;
  const isStillInScope = ({ end }: DefinitionText): boolean => {
    let depth = 0;
    return tokenize(file.text, { start: end, end: at }).every((token) => (depth += depthChange(token)) >= 0);
  };
  return definitionsIn(file).filter(
    (text) =>
      text.name === name && containsOffset({ start: bodyStart, end: at }, text.start) && isStillInScope(text),
  );
}
