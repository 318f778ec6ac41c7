import { not, parseCfg, type Cfg } from "../cfg.js";
import type { Span } from "../facts.js";
import { closingIndex, tokenize, type Token } from "../tokens.js";

export interface ItemGroup extends Span {
  cfg: Cfg[];
}

const DECLARES_ITEMS = /\b(?:impl|struct|enum|union|trait|mod|use|type|fn)\b/;

/** The stretches of a macro call's input that may be plain items, each with the condition it is under. */
export function itemGroups(text: string, macro: string, input: Span): ItemGroup[] {
  const inside = { start: input.start + 1, end: input.end - 1 };
  if (!DECLARES_ITEMS.test(text.slice(inside.start, inside.end))) {
    return [];
  }
  if (macro === "cfg_if" || macro === "cfg_select") {
    return branches(tokenize(text, inside));
  }
  return [{ ...inside, cfg: [{ kind: "macro", name: `${macro}!` }] }];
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
    return [parseCfg(head.slice(attribute + 2, -2))];
  }
  const arm = head.slice(head[0]?.text === "," ? 1 : 0, -1);
  return head.at(-1)?.text === "=>" && arm[0]?.text !== "_" ? [parseCfg(arm)] : [];
}
