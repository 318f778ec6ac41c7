// Reads a macro call, and the stretches of its input that may be items. `cfg_if!` and `cfg_select!` are known by name:
// they come from other crates, and their input is a list of branches.

import { MAY_SUPPRESS } from "./attributes.js";
import { allOf, type Cfg, not, parseCfg } from "./cfg.js";
import type { InputGroup, ItemFact, MacroCallFact, Span } from "./facts.js";
import { emptyItems, type ReadContext, readItems } from "./items.js";
import type { SyntaxNode } from "./node.js";
import { ParseLimitError } from "./parse-limits.js";
import { parseItems } from "./parse.js";
import {
  closingIndex,
  depthChange,
  splitAtCommas,
  type Token,
  tokenize,
  withoutRawPrefix,
} from "./tokens.js";

interface ItemGroup extends Span {
  cfg: readonly Cfg[];
}

const DECLARES_ITEMS = /\b(?:impl|struct|enum|union|trait|mod|use|type|fn|const|static|macro_rules)\b/;

/** `struct Mode: u8 { const READ = 1; }` has the outward shape of an item, and only errors for a parser. */
const FLAGS_HEAD = /\b(?:struct|impl)\s+\w+\s*:(?!:)/;

const MOST_NESTED_MACROS = 8;

/** Gives nothing for a node that is no macro call. */
export function readMacroCall(statement: SyntaxNode, item: ItemFact, context: ReadContext): MacroCallFact[] {
  const node = statement.type === "expression_statement" ? statement.children[0] : statement;
  if (node?.type !== "macro_invocation") {
    return [];
  }
  const path = (node.child("macro")?.text ?? "")
    .split("::")
    .map((segment) => withoutRawPrefix(segment.trim()));
  const name = path.at(-1) ?? "";
  const brackets = node.childOfType("token_tree") ?? node;
  const input = { start: brackets.start + 1, end: brackets.end - 1 };
  const stretches = context.macroDepth < MOST_NESTED_MACROS ? itemGroups(context.text, name, input) : [];
  const groups = stretches.map((group) =>
    inputGroup(group, { ...context, macroDepth: context.macroDepth + 1 }),
  );
  return [{ kind: "macro-call", name, path, input, groups, cfg: item.cfg, ...node.span }];
}

/** The calls that are statements of a block, other than assertions. It reads tokens, as the block may not be parsed. */
export function statementCalls(text: string, block: Span): MacroCallFact[] {
  const tokens = tokenize(text, { start: block.start + 1, end: block.end - 1 });
  const calls: MacroCallFact[] = [];
  for (let first = 0, at = 0; at < tokens.length; at++) {
    const token = tokens[at] as Token;
    const head = tokens[at - 1]?.text === "!" && depthChange(token) > 0 ? tokens.slice(first, at - 1) : [];
    at = depthChange(token) > 0 ? closingIndex(tokens, at) : at;
    const { start: inputEnd = block.end, end = block.end, text: last } = tokens[at] ?? {};
    const path = head.filter(({ kind }) => kind === "word").map((segment) => segment.text);
    const name = path.at(-1);
    if (
      name &&
      head.every(({ kind, text: mark }) => kind === "word" || mark === "::") &&
      head.length === path.length * 2 - 1 &&
      !/assert|^panic$/.test(name)
    ) {
      const [start, input] = [head[0]?.start ?? 0, { start: token.end, end: inputEnd }];
      calls.push({ kind: "macro-call", name, path, input, groups: [], cfg: [], start, end });
    }
    first = last === ";" || last === "}" ? at + 1 : first;
  }
  return calls;
}

function inputGroup({ start, end, cfg }: ItemGroup, context: ReadContext): InputGroup {
  const text = context.text.slice(start, end);
  const parse = (): ReturnType<InputGroup["read"]> => {
    try {
      const { root, errors } = parseItems({ text, offset: start });
      return {
        items: readItems(root, { start, end }, { ...context, errors, cfg: [] }),
        hasError: errors.length > 0,
      };
    } catch (error) {
      if (error instanceof ParseLimitError) {
        return { items: emptyItems(), hasError: true };
      }
      throw error;
    }
  };
  // The file's list of suppressions must be whole from the start.
  let parsed = MAY_SUPPRESS.test(text) ? parse() : undefined;
  return { cfg, read: () => (parsed ??= parse()) };
}

/** Whether the macro only chooses between branches of items by their `cfg`. */
export function choosesBranch(macro: string): boolean {
  return macro === "cfg_if" || macro === "cfg_select";
}

/** The stretches of a macro call's input that may be plain items, each with the condition it is under. */
function itemGroups(text: string, macro: string, input: Span): ItemGroup[] {
  if (choosesBranch(macro)) {
    return branches(tokenize(text, input));
  }
  const code = text.slice(input.start, input.end);
  const isFlags = macro === "bitflags" && FLAGS_HEAD.test(code);
  return DECLARES_ITEMS.test(code) && !isFlags ? [{ ...input, cfg: [] }] : [];
}

/** Reads `if #[cfg(a)] { .. } else { .. }` and `a => { .. } _ => { .. }`. */
function branches(tokens: readonly Token[]): ItemGroup[] {
  const groups: ItemGroup[] = [];
  const earlier: Cfg[] = [];
  for (let from = 0, at = 0; at < tokens.length; at++) {
    const open = tokens[at] as Token;
    if (open.text !== "{") {
      continue;
    }
    const condition = conditionOf(tokens.slice(from, at));
    at = closingIndex(tokens, at);
    from = at + 1;
    groups.push({
      start: open.end,
      end: tokens[at]?.start ?? open.end,
      cfg: [...earlier.map(not), ...condition],
    });
    earlier.push(...condition);
  }
  return groups;
}

function conditionOf(head: readonly Token[]): readonly Cfg[] {
  const attribute = head.findIndex((token) => token.text === "cfg");
  if (attribute >= 0) {
    // `cfg_if!` takes `#[cfg(a, b)]` for `all(a, b)`.
    const operands = splitAtCommas(head.slice(attribute + 2, -2)).map(parseCfg);
    return operands.length === 1 ? operands : [allOf(operands)];
  }
  const arm = head.slice(head[0]?.text === "," ? 1 : 0, -1);
  return head.at(-1)?.text === "=>" && arm[0]?.text !== "_" ? [parseCfg(arm)] : [];
}
