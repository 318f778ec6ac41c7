import type { FileFacts, Span } from "../facts.js";
import { emptyItems, readItems } from "./items.js";
import { parseItems, parseTolerantly, topLevelChunks } from "./recovery.js";
import type { Tree } from "./tree.js";

/** Throws a `ParseLimitError` past a limit, and nothing for bad syntax. */
export function extractFacts(text: string): FileFacts {
  const whole = { start: 0, end: text.length };
  const parse = ({ start, end }: Span): Tree => parseItems({ text: text.slice(start, end), offset: start });
  const facts: FileFacts = { items: emptyItems(), suppressions: [] };
  const read = ({ root, errors }: Tree, chunk: Span): void => {
    readItems(
      root,
      whole,
      { text, errors, suppressions: facts.suppressions, macros: [], cfg: [] },
      facts.items,
    );
    if (!errors.length) {
      return;
    }
    facts.syntaxErrorAt ??= errors[0]?.start;
    facts.items.opaque.push({ kind: "syntax-error", name: "", cfg: [], ...chunk });
  };

  const tree = parse(whole);
  if (!tree.errors.length) {
    read(tree, whole);
  } else {
    for (const chunk of topLevelChunks(text)) {
      read(parse(chunk), chunk);
    }
  }
  return facts;
}

/** Looks inside bodies too, which {@link extractFacts} does only when their brackets do not match. */
export function findSyntaxError(text: string): number | undefined {
  return parseTolerantly({ text, offset: 0 }, "errors").errors[0]?.start;
}
