// Renders the Markdown of the rule pages for `explain`, so that one text serves the terminal and the web.

import { stripVTControlCharacters } from "node:util";
import { lexer, type MarkedToken, type Token, type Tokens } from "marked";
import type { Colors } from "./terminal.js";

export interface TextLayout {
  width: number;
  colors: Colors;
}

/** The rule pages mark their examples as `rust bad` and `rust good`, and a version that came before as `base`. */
const captionByMark = new Map([
  ["base", "Before the change:"],
  ["bad", "Reported:"],
  ["good", "Better:"],
]);

/** Lays out a rule's page for a terminal. Inline code keeps its backticks, as in rustc's messages. */
export function markdownAsText(markdown: string, layout: TextLayout): string {
  return `${blocks(lexer(markdown), layout, [""]).join("\n")}\n`;
}

function blocks(tokens: readonly Token[], layout: TextLayout, between: readonly string[]): string[] {
  return tokens
    .map((token) => block(token as MarkedToken, layout))
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index === 0 ? lines : [...between, ...lines]));
}

function block(token: MarkedToken, layout: TextLayout): string[] {
  const { bold } = layout.colors;
  switch (token.type) {
    case "heading": {
      const title = inline(token.tokens, layout);
      return [bold(title), (token.depth === 1 ? "=" : "-").repeat(visibleLength(title))];
    }
    case "paragraph":
    case "text":
      return wrap(inline(token.tokens ?? [token], layout), layout.width);
    case "code": {
      const caption = captionByMark.get(token.lang?.split(" ")[1] ?? "");
      return [...(caption ? [caption, ""] : []), ...indent("    ", token.text.split("\n"))];
    }
    case "list":
      return token.items.flatMap(({ tokens }, index) => {
        const marker = token.ordered ? `${Number(token.start) + index}. ` : "- ";
        return indent(marker, blocks(tokens, { ...layout, width: layout.width - marker.length }, []));
      });
    case "blockquote":
      return indent("  ", blocks(token.tokens, { ...layout, width: layout.width - 2 }, [""]));
    case "table":
      return token.rows.flatMap((row) => tableRow(token.header, row, layout));
    default:
      return [];
  }
}

/** Cells are sentences, too long for columns. A row becomes a list entry, with a line for each further cell. */
function tableRow(
  header: readonly Tokens.TableCell[],
  row: readonly Tokens.TableCell[],
  layout: TextLayout,
): string[] {
  const lines = row.flatMap(({ tokens }, index) => {
    const label = index === 0 ? "" : `${inline(header[index]?.tokens ?? [], layout)}: `;
    return wrap(label + inline(tokens, layout), layout.width - 2);
  });
  return indent("- ", lines);
}

function inline(tokens: readonly Token[], layout: TextLayout): string {
  return (tokens as readonly MarkedToken[])
    .map((token) => {
      switch (token.type) {
        case "strong":
        case "em":
          return layout.colors.bold(inline(token.tokens, layout));
        case "link": {
          const text = inline(token.tokens, layout);
          return /^https?:/.test(token.href) && text !== token.href ? `${text} (${token.href})` : text;
        }
        case "escape":
          return token.text;
        default:
          return token.raw;
      }
    })
    .join("");
}

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const last = lines.at(-1);
    if (last !== undefined && visibleLength(`${last} ${word}`) <= width) {
      lines[lines.length - 1] = `${last} ${word}`;
    } else {
      lines.push(word);
    }
  }
  return lines;
}

/** Puts `marker` before the first line, and as many spaces before the others. */
function indent(marker: string, lines: readonly string[]): string[] {
  return lines.map((line, index) => ((index === 0 ? marker : " ".repeat(marker.length)) + line).trimEnd());
}

function visibleLength(text: string): number {
  return stripVTControlCharacters(text).length;
}
