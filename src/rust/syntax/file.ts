import type { FileFacts, Span } from "../facts.js";
import { ParseLimitError, parseLimits } from "../parse-limits.js";
import { depthChange, tokenize } from "../tokens.js";
import { emptyItems, readItems } from "./items.js";
import { parseTolerantly, topLevelChunks } from "./recovery.js";
import type { Tree } from "./tree.js";

/** Throws {@link ParseLimitError}, and nothing for bad syntax. */
export function extractFacts(text: string): FileFacts {
  checkBracketDepth(text);
  const whole = { start: 0, end: text.length };
  const parse = ({ start, end }: Span): Tree =>
    parseTolerantly({ text: text.slice(start, end), offset: start }, "items");
  const facts: FileFacts = { items: emptyItems(), suppressions: [] };
  const read = ({ root, errors }: Tree, chunk: Span): void => {
    readItems(
      root,
      whole,
      { text, errors, suppressions: facts.suppressions, macros: [], cfg: [] },
      facts.items,
    );
    if (!errors.length) return;
    facts.syntaxErrorAt ??= errors[0]?.start;
    facts.items.opaque.push({ kind: "syntax-error", name: "", cfg: [], ...chunk });
  };

  const tree = parse(whole);
  if (!tree.errors.length) read(tree, whole);
  else for (const chunk of topLevelChunks(text)) read(parse(chunk), chunk);
  return facts;
}

function checkBracketDepth(text: string): void {
  // The rough count also sees brackets in strings and comments, and spares nearly every file the exact one.
  let [rough, deepest] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 40 || code === 91 || code === 123) deepest = Math.max(deepest, ++rough);
    else if (code === 41 || code === 93 || code === 125) rough = Math.max(0, rough - 1);
  }
  if (deepest <= parseLimits.bracketDepth) return;
  let depth = 0;
  for (const token of tokenize(text)) {
    depth += depthChange(token);
    if (depth > parseLimits.bracketDepth) {
      throw new ParseLimitError(`brackets nest deeper than the limit of ${parseLimits.bracketDepth} levels`);
    }
  }
}
