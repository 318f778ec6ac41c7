import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { packageFile } from "../../src/package.js";

export const defaultSample = fileURLToPath(packageFile("fixtures/retry-policy"));

/** See fixtures/README.md. */
export interface Sample {
  base: Record<string, Buffer>;
  change: Record<string, Buffer>;
}

export function readSample(folder: string): Sample {
  return { base: readFiles(join(folder, "base")), change: readFiles(join(folder, "change")) };
}

function readFiles(folder: string): Record<string, Buffer> {
  if (!existsSync(folder)) {
    throw new Error(`${folder} is missing: a sample has the folders base and change`);
  }
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll(sep, "/"))
    .filter((path) => !/^(target|\.git)\//.test(path) && statSync(join(folder, path)).isFile());
  return Object.fromEntries(files.map((path) => [path, readFileSync(join(folder, path))]));
}
