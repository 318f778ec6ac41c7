// Finds settings that were put where they are not read, so that nobody takes the defaults for their configuration.

import { decode } from "../rust/syntax/decode.js";
import { configPaths, looksLikeConfig } from "./config-paths.js";
import { isManifest } from "./layout.js";
import type { MisplacedConfig } from "./report.js";
import type { Snapshot } from "./snapshot.js";
import type { ReadFile } from "./task.js";

const OUR_TABLE = /^[ \t]*\[(?<table>(?:package|workspace)\.metadata\.impl[-_]review)\b/m;

/** Only the manifests that the review has read are looked at. Beside a real configuration, others are taken as samples. */
export function misplacedConfigs(
  { files }: Snapshot,
  read: ReadonlyMap<string, ReadFile>,
): MisplacedConfig[] {
  if (configPaths.some((path) => files.has(path))) {
    return [];
  }
  const advice = `the configuration belongs in \`${configPaths[0]}\`, at the root of the repository`;
  return [...files.keys()].flatMap((path) => {
    const manifest = isManifest(path) ? read.get(path) : undefined;
    const table = manifest && OUR_TABLE.exec(decode(manifest.content).text)?.groups?.table;
    if (table) {
      return { path, message: `\`[${table}]\` is not read; ${advice}` };
    }
    return looksLikeConfig(path) ? { path, message: `this file is not read; ${advice}` } : [];
  });
}
