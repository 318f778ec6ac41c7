// Reads the bytes of a configuration file. A faulty file is never half applied: the result is the whole
// configuration, or each problem with its line.

import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument, visit } from "yaml";
import type { core } from "zod/mini";
import { ruleIds } from "../rules/index.js";
import { configSchema, overrideSchema } from "./config-schema.js";
import { keysOfOtherTools, separatorsAsSlashes, usualKey } from "./config-spellings.js";
import { type Config, withDefaults } from "./config.js";
import { nearMiss } from "./near-miss.js";

export { configPaths } from "./config-paths.js";

const MOST_BYTES = 64 * 1024;
const MOST_PROBLEMS = 20;
const LONGEST_QUOTE = 60;

const settingKeys = Object.keys(configSchema.shape);
const overrideKeys = Object.keys(overrideSchema.shape);

export interface ConfigProblem {
  line: number;
  /** Written like `Finding.message`: text from the file stands in backticks. */
  message: string;
}

interface Fault {
  offset: number;
  message: string;
}

export function parseConfig(content: Uint8Array): { config: Config } | { problems: ConfigProblem[] } {
  if (content.length > MOST_BYTES) {
    return { problems: [{ line: 1, message: `the file is larger than ${MOST_BYTES / 1024} KiB` }] };
  }
  const lineCounter = new LineCounter();
  const document = parseDocument(decode(content), { lineCounter, prettyErrors: false, stringKeys: true });
  const result = interpret(document);
  if ("config" in result) {
    return result;
  }
  return {
    problems: result.faults
      .toSorted((a, b) => a.offset - b.offset)
      .slice(0, MOST_PROBLEMS)
      .map(({ offset, message }) => ({ line: lineCounter.linePos(offset).line, message })),
  };
}

/** Windows PowerShell writes UTF-16, and marks it. Text copied from a web page has no-break spaces. */
function decode(content: Uint8Array): string {
  const mark = Buffer.from(content.subarray(0, 2)).toString("hex");
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[mark] ?? "utf-8";
  return new TextDecoder(encoding).decode(content).replaceAll(/\r\n?/g, "\n").replaceAll("\u00A0", " ");
}

function interpret(document: Document): { config: Config } | { faults: Fault[] } {
  const faults = [...syntaxFaults(document), ...respellKeys(document)];
  if (faults.length > 0) {
    return { faults };
  }

  let data: unknown;
  try {
    data = document.toJS() ?? {};
  } catch {
    return { faults: [{ offset: 0, message: "its aliases expand too far; write the values out" }] };
  }
  const parsed = configSchema.safeParse(data, { reportInput: true });
  if (!parsed.success) {
    return { faults: parsed.error.issues.flatMap((issue) => schemaFaults(document, issue)) };
  }

  const settings = parsed.data;
  const config = withDefaults({
    rules: (settings.rules as Config["rules"] | null) ?? undefined,
    failOn: settings["fail-on"] ?? undefined,
    failOnSkipped: settings["fail-on-skipped"] ?? undefined,
    ignore: settings.ignore?.map(separatorsAsSlashes),
    maxComments: settings["max-comments"] ?? undefined,
    drafts: settings.drafts ?? undefined,
    strict: settings.strict ?? undefined,
    overrides: settings.overrides?.map(({ paths, rules, strict }) => ({
      paths: paths.map(separatorsAsSlashes),
      rules: (rules as Config["rules"] | null) ?? undefined,
      strict: strict ?? undefined,
    })),
    breakingLabels: settings["breaking-labels"] ?? undefined,
    waiverLabel: settings["waiver-label"] ?? undefined,
    suppressions: settings.suppressions ?? undefined,
  });
  return { config };
}

/** Changes each known key in the document to its usual spelling. Two spellings of one key are a fault. */
function respellKeys(document: Document): Fault[] {
  const faults: Fault[] = [];
  visit(document, {
    Map(_, map) {
      for (const { key } of map.items) {
        if (!isScalar(key)) {
          continue;
        }
        const usual = usualKey(String(key.value));
        if (usual === key.value || !(settingKeys.includes(usual) || ruleIds.includes(usual))) {
          continue;
        }
        if (map.has(usual)) {
          faults.push({ offset: offsetOf(key), message: `${quote(usual)} is set twice, in two spellings` });
        }
        key.value = usual;
      }
    },
  });
  return faults;
}

function syntaxFaults(document: Document): Fault[] {
  // The errors after the first are mostly its echoes.
  const [error] = [...document.errors, ...document.warnings];
  if (error) {
    const message =
      error.code === "MULTIPLE_DOCS"
        ? "the file holds more than one YAML document; remove the `---`"
        : `not valid YAML: ${quote(error.message, 200)}`;
    return [{ offset: error.pos[0], message }];
  }
  const faults: Fault[] = [];
  visit(document, {
    Alias(_, alias) {
      if (alias.resolve(document)) {
        return;
      }
      const message = `YAML reads ${quote(`*${alias.source}`)} as an alias; put it in quotes`;
      faults.push({ offset: offsetOf(alias), message });
    },
    Scalar(_, scalar) {
      if (typeof scalar.value !== "string" || !/[\0\uFFFD]/.test(scalar.value)) {
        return;
      }
      faults.push({ offset: offsetOf(scalar), message: "the text is not UTF-8; save the file as UTF-8" });
      return visit.BREAK;
    },
  });
  return faults;
}

function schemaFaults(document: Document, issue: core.$ZodIssue): Fault[] {
  const node = document.getIn(issue.path, true);
  if (issue.code === "unrecognized_keys") {
    const pairs = isMap(node) ? node.items : [];
    return issue.keys.map((key) => ({
      offset: offsetOf(pairs.find((pair) => String(pair.key) === key)?.key),
      message: unknownKeyMessage(key, issue.path),
    }));
  }
  const key = issue.path.findLast((step) => typeof step === "string");
  if (node === undefined && key === "paths") {
    const offset = offsetOf(document.getIn(issue.path.slice(0, -1), true));
    return [{ offset, message: "each entry of `overrides` needs `paths`" }];
  }
  const entry = typeof issue.path.at(-1) === "number" ? "each entry of " : "";
  const subject = key === undefined ? "the file" : `${entry}${quote(key)}`;
  const written = typeof issue.input === "object" ? "" : JSON.stringify(issue.input);
  const found = written && `, not ${quote(written.replaceAll(/^"(.+)"$/g, "$1"))}`;
  return [{ offset: offsetOf(node), message: `${subject} must be ${issue.message}${found}` }];
}

function unknownKeyMessage(key: string, path: readonly PropertyKey[]): string {
  const underRules = path.at(-1) === "rules";
  const keys = path[0] === "overrides" ? overrideKeys : settingKeys;
  if (underRules && keys.includes(key)) {
    return `${quote(key)} is not a rule; remove its indentation`;
  }
  if (!underRules && ruleIds.includes(key)) {
    return `${quote(key)} is a rule; indent it under \`rules\``;
  }
  const unknown = `unknown ${underRules ? "rule" : "key"} ${quote(key)}`;
  const ours = keys.find((name) => name === keysOfOtherTools.get(usualKey(key)));
  const meant = underRules ? nearMiss(key, ruleIds) : (ours ?? nearMiss(key, keys));
  if (meant) {
    return `${unknown}; did you mean ${quote(meant)}?`;
  }
  return underRules
    ? `${unknown}; \`impl-review explain\` lists the rules`
    : `${unknown}; the keys are ${keys.map((name) => quote(name)).join(", ")}`;
}

function offsetOf(node: unknown): number {
  return (isNode(node) ? node.range?.[0] : undefined) ?? 0;
}

function quote(text: string, longest = LONGEST_QUOTE): string {
  const visible = text.replaceAll(
    /[`\p{C}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
  const characters = [...(visible || '""')];
  return `\`${characters.slice(0, longest).join("")}${characters.length > longest ? "…" : ""}\``;
}
