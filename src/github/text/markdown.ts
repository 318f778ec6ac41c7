const LONGEST_CODE = 300;
const LONGEST_PROSE = 2000;

/** Words that GitHub would turn into a mention, a link, an emoji, HTML or other markup. */
const ACTIVE_WORD = /[@#<>[\]&\\*_~$`]|:\S|www\.|gh-\d/i;

/** Any text as a code span on one line, where GitHub gives it no meaning. */
export function codeSpan(text: string): string {
  const plain = printableLine(text, LONGEST_CODE) || " ";
  const fence = fenceFor(plain, 1);
  const padding = plain.includes("`") ? " " : "";
  return fence + padding + plain + padding + fence;
}

/** A sentence written like `Finding.message`. It stays harmless even if it breaks that convention. */
export function prose(sentence: string): string {
  const parts = printableLine(sentence, LONGEST_PROSE).split(/(`[^`]+`)/);
  const quoted = parts.map((part, index) =>
    index % 2 === 1
      ? codeSpan(part.slice(1, -1))
      : part.replace(/\S+/g, (word) => (ACTIVE_WORD.test(word) ? codeSpan(word) : word)),
  );
  // Two spans that touch would merge their fences.
  return quoted.reduce((text, part) =>
    text.endsWith("`") && part.startsWith("`") ? `${text} ${part}` : text + part,
  );
}

/** Outside text made fit to stand in a sentence written like `Finding.message`. */
export function quote(text: string): string {
  return `\`${printableLine(text.replaceAll("`", "'"), LONGEST_CODE) || " "}\``;
}

export function codeBlock(language: string, text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** Cuts between rows, so that no code span or link is left open. */
export function rowsWithin(bytes: number, rows: readonly string[]): string {
  let used = 0;
  const firstLeftOut = rows.findIndex((row) => (used += Buffer.byteLength(row) + 1) > bytes);
  if (firstLeftOut < 0) {
    return rows.join("\n");
  }
  const rest = `…and ${rows.length - firstLeftOut} more, which \`impl-review pr --format json\` lists.`;
  return paragraphs(rows.slice(0, firstLeftOut).join("\n"), rest);
}

export function folded(title: string, body: string): string {
  return `<details><summary>${title}</summary>\n\n${body}\n\n</details>`;
}

/** `filesUrl` is the web address of a commit's files. `label` is shown in place of the path. */
export function fileLink(
  filesUrl: string,
  { path, line }: { path: string; line?: number },
  label = path,
): string {
  const encoded = encodeURIComponent(Buffer.from(path).toString())
    .replaceAll("%2F", "/")
    .replaceAll("(", "%28")
    .replaceAll(")", "%29");
  return line
    ? `[${codeSpan(`${label}:${line}`)}](${filesUrl}/${encoded}#L${line})`
    : `[${codeSpan(label)}](${filesUrl}/${encoded})`;
}

export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}

/** At most `longest` UTF-16 units, without line breaks and without characters that hide or reorder text. */
export function printableLine(text: string, longest: number): string {
  const plain = text
    .replace(/\s+/g, " ")
    .replace(/[\p{Cc}\p{Cf}]/gu, "\uFFFD")
    .trim();
  return plain.length <= longest ? plain : `${plain.slice(0, longest - 1).replace(/\p{Cs}$/u, "")}…`;
}

function fenceFor(text: string, shortest: number): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), shortest));
}
