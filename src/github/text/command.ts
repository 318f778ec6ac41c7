// The command that a person can reply with in one of our threads.

export const COMMAND = "/impl-review allow";

export interface Command {
  /** Empty if it gives none, or says something other than `allow`. It then accepts nothing. */
  reason: string;
}

/** It must start a line. In a quote, in code or in a hidden comment it is only being talked about. */
export function commandIn(body: string): Command | undefined {
  const lines = body.replace(/<!--[^]*?(-->|$)/g, "").split(/\r?\n/);
  let fence: string | undefined;
  for (const [index, line] of lines.entries()) {
    const [, marks] = /^ {0,3}(`{3,}(?!.*`)|~{3,})/.exec(line) ?? [];
    if (marks && (!fence || marks.startsWith(fence))) {
      fence = fence ? undefined : marks;
    }
    const words = fence ? null : /^ {0,3}\/impl-review(?:\s+(allow)\b:?|(?!\S))(.*)/is.exec(line);
    if (words) {
      const reason = words[2]?.trim() || (lines.slice(index + 1).find((next) => next.trim()) ?? "").trim();
      return { reason: words[1] && /[\p{L}\p{N}]/u.test(reason) ? reason : "" };
    }
  }
  return undefined;
}
