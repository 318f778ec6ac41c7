// Checks a summary and writes it to data/summaries.
import { writeFileSync } from "node:fs";
import { packageFile } from "../../src/package.js";
import type { CrateSummary } from "../../src/rust/summaries/summary.js";
import { parseSkeleton } from "../../src/rust/syntax/skeleton/index.js";

export function writeSummary(id: string, summary: CrateSummary): void {
  const texts = Object.values(summary.items).flatMap(
    ({ declaration, inherent = "", blanket = "", impls = {} }) => [
      declaration,
      inherent,
      blanket,
      ...Object.values(impls),
    ],
  );
  const unread = [...texts, ...Object.values(summary.functions)].filter(
    (text) => !parseSkeleton({ text, offset: 0 }),
  );
  if (unread.length) {
    throw new Error(
      `the skeleton parser cannot read:\n${unread.map((text) => text.slice(0, 300)).join("\n")}`,
    );
  }
  const sections = Object.entries(summary).map(([key, value]) => `"${key}":${table(value)}`);
  writeFileSync(packageFile(`data/summaries/${id}.json`), `{\n${sections.join(",\n")}\n}\n`);
}

/** One entry a line, so that a new version gives a readable diff. */
export function table(value: unknown): string {
  if (typeof value !== "object" || !value) {
    return JSON.stringify(value);
  }
  const rows = Object.entries(value).map(([key, entry]) => `${JSON.stringify(key)}:${JSON.stringify(entry)}`);
  return rows.length ? `{\n${rows.sort().join(",\n")}\n}` : "{}";
}
