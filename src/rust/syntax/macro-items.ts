// Finds the stretches of a macro call's input that are worth reading as items. `cfg_if!` and `cfg_select!` are known
// by name: they come from other crates, and their input is a list of branches.

import { not, parseCfg, type Cfg } from "../cfg.js";
import type { Span } from "../facts.js";
import { closingIndex, splitAtCommas, tokenize, type Token } from "../tokens.js";

export interface ItemGroup extends Span {
  cfg: Cfg[];
}

const DECLARES_ITEMS = /\b(?:impl|struct|enum|union|trait|mod|use|type|fn|const|static|macro_rules)\b/;

/** Whether the macro only chooses between branches of items by their `cfg`. */
export function choosesBranch(macro: string): boolean {
  return macro === "cfg_if" || macro === "cfg_select";
}

/** The stretches of a macro call's input that may be plain items, each with the condition it is under. */
export function itemGroups(text: string, macro: string, input: Span): ItemGroup[] {
  if (choosesBranch(macro)) {
    return branches(tokenize(text, input));
  }
  return DECLARES_ITEMS.test(text.slice(input.start, input.end)) ? [{ ...input, cfg: [] }] : [];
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

function conditionOf(head: readonly Token[]): Cfg[] {
  const attribute = head.findIndex((token) => token.text === "cfg");
  if (attribute >= 0) {
    // `cfg_if!` takes `#[cfg(a, b)]` for `all(a, b)`.
    const operands = splitAtCommas(head.slice(attribute + 2, -2)).map(parseCfg);
    return operands.length === 1 ? operands : [{ kind: "all", operands }];
  }
  const arm = head.slice(head[0]?.text === "," ? 1 : 0, -1);
  return head.at(-1)?.text === "=>" && arm[0]?.text !== "_" ? [parseCfg(arm)] : [];
}
