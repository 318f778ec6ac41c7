// Finds the modules whose own docs tell users not to rely on them. A break there was announced long ago.

import { decode } from "../../rust/syntax/decode.js";
import { docLines } from "../../rust/syntax/doc-examples.js";
import { isRustFile } from "../layout.js";
import type { Snapshot } from "../snapshot.js";

const DISCLAIMERS = [
  /\b(?:not (?:covered by|subject to|part of)|exempt from) [^.]{0,30}\b(?:semver|semantic versioning|stability|(?:public|stable) api)/i,
  /\bsemver[- ]exempt|\bno (?:semver|stability|compatibility) guarantee/i,
  /\b(?:interface|api|signatures?)\b[^.]{0,60}\b(?:may|might|can|could) (?:change|break)/i,
  /\b(?:api|interface|module) is (?:unstable|not stable|experimental)/i,
];

/** Those of the paths that say so at the base. A crate's root does not count, as its docs speak of all its parts. */
export async function disclaimingFiles(base: Snapshot, wanted: readonly string[]): Promise<Set<string>> {
  const paths = [...new Set(wanted)].filter(
    (path) => isRustFile(path) && !/(^|\/)lib\.rs$/.test(path) && base.files.has(path),
  );
  const contents = paths.length > 0 ? await base.read(paths) : undefined;
  return new Set(
    paths.filter((path) => {
      const docs = innerDocsOf(decode(contents?.get(path) ?? new Uint8Array()).text);
      return DISCLAIMERS.some((disclaimer) => disclaimer.test(docs));
    }),
  );
}

function innerDocsOf(text: string): string {
  return docLines(text)
    .filter(({ start }) => text.startsWith("\n//!", start - "\n//!".length) || text.slice(0, start) === "//!")
    .map(({ start, end }) => text.slice(start, end).trim())
    .join(" ");
}
