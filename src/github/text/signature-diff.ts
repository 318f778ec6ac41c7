// An old and a new signature as a `diff` block. A code block does not wrap, so long ones get a line for each parameter
// and bound, and what changed stays in sight on a narrow screen.
import { diffArrays } from "diff";
import { codeBlock, printableLine } from "./markdown.js";

const LONGEST_SIGNATURE = 1000;
const LONGEST_ON_ONE_LINE = 72;
const INDENT = "    ";

export interface Signatures {
  before?: string;
  after?: string;
}

/** Nothing if they do not differ. */
export function signatureDiff({ before = "", after = "" }: Signatures): string | undefined {
  const [old = "", current = ""] = [before, after].map((text) => printableLine(text, LONGEST_SIGNATURE));
  if (old === current) {
    return undefined;
  }
  const isLong = Math.max(old.length, current.length) > LONGEST_ON_ONE_LINE;
  const linesOf = (text: string): string[] =>
    (isLong ? unfolded(text) : [text]).filter((line) => line.trim());
  const lines = diffArrays(linesOf(old), linesOf(current)).flatMap(({ added, removed, value }) => {
    const sign = (added && "+") || (removed && "-") || " ";
    return value.map((line) => `${sign} ${line}`);
  });
  return codeBlock("diff", lines.join("\n"));
}

/** Much as rustfmt does it. Only the layout is at stake, so counting brackets is enough. */
function unfolded(signature: string): string[] {
  let text = "";
  let depth = 0;
  let part: "name" | "parameters" | "rest" | "bounds" = "name";
  for (const [token] of signature.matchAll(/->|\(\)|, | where |[^]/g)) {
    depth += Number(/^[(<[{]$/.test(token)) - Number(/^[)>\]}]$/.test(token));
    if (part === "name" && token === "(" && depth === 1 && /\bfn /.test(text)) {
      [text, part] = [`${text}(\n${INDENT}`, "parameters"];
    } else if (part === "name" && token === "()" && depth === 0) {
      [text, part] = [text + token, "rest"];
    } else if (part === "parameters" && depth === 0) {
      [text, part] = [`${text.replace(/,?\s*$/, ",")}\n${token}`, "rest"];
    } else if (token === " where " && depth === 0) {
      [text, part] = [`${text}\nwhere\n${INDENT}`, "bounds"];
    } else if (
      token === ", " &&
      ((part === "parameters" && depth === 1) || (part === "bounds" && depth === 0))
    ) {
      text += `,\n${INDENT}`;
    } else {
      text += token;
    }
  }
  return (part === "bounds" ? text.replace(/,?\s*$/, ",") : text).split("\n");
}
