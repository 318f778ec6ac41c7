import { closest } from "fastest-levenshtein";
import { type Document, isMap, isNode, LineCounter, parseDocument, visit } from "yaml";
import type { core } from "zod/mini";
import { ruleIds } from "../rules/index.js";
import { configSchema } from "./config-schema.js";
import { type Config, defaultConfig } from "./config.js";

export { configPaths } from "./config-paths.js";

const MOST_BYTES = 64 * 1024;
const MOST_PROBLEMS = 20;
const LONGEST_QUOTE = 60;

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
  if (!Array.isArray(result)) {
    return { config: result };
  }
  return {
    problems: result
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

function interpret(document: Document): Config | Fault[] {
  const faults = syntaxFaults(document);
  if (faults.length > 0) {
    return faults;
  }

  let data: unknown;
  try {
    data = document.toJS() ?? {};
  } catch {
    return [{ offset: 0, message: "its aliases expand too far; write the values out" }];
  }
  const parsed = configSchema.safeParse(data, { reportInput: true });
  if (!parsed.success) {
    return parsed.error.issues.flatMap((issue) => schemaFaults(document, issue));
  }

  const settings = parsed.data;
  return {
    rules: (settings.rules as Config["rules"] | undefined) ?? defaultConfig.rules,
    failOn: settings["fail-on"] ?? defaultConfig.failOn,
    ignore: settings.ignore ?? defaultConfig.ignore,
    maxComments: settings["max-comments"] ?? defaultConfig.maxComments,
    drafts: settings.drafts ?? defaultConfig.drafts,
    strict: settings.strict ?? defaultConfig.strict,
    failOnSkipped: defaultConfig.failOnSkipped,
  };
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
      message: unknownKeyMessage(key, issue.path.length > 0),
    }));
  }
  const key = issue.path.findLast((step) => typeof step === "string");
  const entry = typeof issue.path.at(-1) === "number" ? "each entry of " : "";
  const subject = key === undefined ? "the file" : `${entry}${quote(key)}`;
  const written = typeof issue.input === "object" ? "" : JSON.stringify(issue.input);
  const found = written && `, not ${quote(written.replaceAll(/^"(.+)"$/g, "$1"))}`;
  return [{ offset: offsetOf(node), message: `${subject} must be ${issue.message}${found}` }];
}

function unknownKeyMessage(key: string, underRules: boolean): string {
  const keys = Object.keys(configSchema.shape);
  if (underRules && keys.includes(key)) {
    return `${quote(key)} is not a rule; remove its indentation`;
  }
  if (!underRules && ruleIds.includes(key)) {
    return `${quote(key)} is a rule; indent it under \`rules\``;
  }
  const nearest = closest(key.toLowerCase(), underRules ? ruleIds : keys);
  return `unknown ${underRules ? "rule" : "key"} ${quote(key)}; did you mean ${quote(nearest)}?`;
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
