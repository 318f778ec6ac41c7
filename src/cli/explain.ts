// The `explain` command: lists the rules, or prints one rule's page from docs/rules.

import { nearMiss } from "../review/near-miss.js";
import { rulePage } from "../review/rule-pages.js";
import { ruleIds, rules } from "../rules/index.js";
import { CommandError } from "./failure.js";
import { markdownAsText } from "./markdown-as-text.js";
import { colorsFor } from "./terminal.js";

const WIDEST_TEXT = 100;
const NARROWEST_TEXT = 40;

export function explain(rule: string | undefined, { markdown }: { markdown?: boolean }): string {
  if (rule === undefined) {
    return ruleTable();
  }
  const page = rulePage(requireRule(rule));
  // A pipe has no width, and some terminals give 0.
  const width = Math.max(NARROWEST_TEXT, Math.min(process.stdout.columns || WIDEST_TEXT, WIDEST_TEXT));
  return markdown ? page : markdownAsText(page, { width, colors: colorsFor(process.stdout) });
}

function requireRule(name: string): string {
  const id = name.toLowerCase().replaceAll("_", "-");
  if (ruleIds.includes(id)) {
    return id;
  }
  const meant = nearMiss(id, ruleIds);
  const guess = meant ? `did you mean \`${meant}\`? ` : "";
  throw new CommandError(`there is no rule \`${name}\``, `${guess}\`impl-review explain\` lists them all`);
}

function ruleTable(): string {
  const width = Math.max(...ruleIds.map((id) => id.length));
  const rows = [{ id: "RULE", defaultLevel: "DEFAULT", summary: "FINDS" }, ...rules].map(
    ({ id, defaultLevel, summary }) => `${id.padEnd(width)}  ${defaultLevel.padEnd(7)}  ${summary}\n`,
  );
  return `${rows.join("")}\nRun \`impl-review explain RULE\` for a rule's page.\n`;
}
