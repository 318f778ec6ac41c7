// Colours, and what makes text from a repository safe to print.

import picocolors from "picocolors";
import type { Level } from "../review/report.js";

export type Colors = ReturnType<typeof picocolors.createColors>;

export const noColors = picocolors.createColors(false);

const colorByLevel = { error: "red", warning: "yellow", note: "cyan" } as const;

/** Control characters, line separators and the marks that reorder text. */
export const UNSAFE_CHARACTERS = /[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;

export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && process.env.TERM !== "dumb";
}

export function colorsFor(stream: NodeJS.WriteStream): Colors {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  const wanted = FORCE_COLOR ? !["0", "false"].includes(FORCE_COLOR) : isTerminal(stream);
  return picocolors.createColors(!NO_COLOR && Boolean(wanted));
}

export function levelColor(colors: Colors, level: Level): (text: string) => string {
  return (text) => colors.bold(colors[colorByLevel[level]](text));
}

/**
 * Keeps text from a repository from moving the cursor, starting a line or hiding what follows it, and from giving a
 * command to a GitHub Actions runner, which looks for `##[` anywhere in a line.
 */
export function harmless(text: string): string {
  return text.replaceAll(UNSAFE_CHARACTERS, "\uFFFD").replaceAll("##[", "#\uFFFD[");
}

export function warn(message: string): void {
  const { bold, yellow } = colorsFor(process.stderr);
  process.stderr.write(`${bold(yellow("warning"))}: ${harmless(message)}\n`);
}
