import { closest } from "fastest-levenshtein";
import { rulePage } from "../review/rule-pages.js";
import { ruleIds, rules } from "../rules/index.js";
import { CommandError } from "./failure.js";

export function explain(rule: string | undefined): string {
  if (rule === undefined) {
    return ruleTable();
  }
  const id = rule.toLowerCase().replaceAll("_", "-");
  if (ruleIds.includes(id)) {
    return rulePage(id);
  }
  throw new CommandError(
    `there is no rule \`${rule}\``,
    `did you mean \`${closest(id, ruleIds)}\`? \`impl-review explain\` lists them all`,
  );
}

function ruleTable(): string {
  const width = Math.max(...ruleIds.map((id) => id.length));
  const rows = [{ id: "RULE", defaultLevel: "DEFAULT", summary: "FINDS" }, ...rules].map(
    ({ id, defaultLevel, summary }) => `${id.padEnd(width)}  ${defaultLevel.padEnd(7)}  ${summary}\n`,
  );
  return `${rows.join("")}\nRun \`impl-review explain RULE\` for a rule's page.\n`;
}
