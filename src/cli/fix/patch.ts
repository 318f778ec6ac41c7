// The `--diff` flag: prints the fixes as a patch, and leaves the files as they are.

import { join } from "node:path";
import { formatPatch, structuredPatch } from "diff";
import { counted } from "../../review/counted.js";
import { setExitCode } from "../formats/index.js";
import { summaryLine } from "../formats/summary-line.js";
import { goesToTerminal, writeOutput } from "../output.js";
import { isInside, pathFrom } from "../sources/disk.js";
import type { Sources } from "../sources/index.js";
import { harmless } from "../terminal.js";
import type { FixedFile, FixOutcome } from "./in-memory.js";

const AS_GIT = { context: 3 };

/** Prints the fixes for `git apply`. No file has changed, so the gate is that of the code as it is. */
export function printPatch({ before, fixed, files }: FixOutcome, sources: Sources, output?: string): void {
  const patch = patchOf(files, sources);
  writeOutput(goesToTerminal(output) ? patch.replaceAll(/[^\t\r\n]+|\r(?!\n)/g, harmless) : patch, output);
  const summary = `The patch fixes ${counted(fixed.length, "finding")} in ${counted(files.length, "file")}.`;
  process.stderr.write(
    `${files.length > 0 ? summary : "There is nothing to fix."}\n${summaryLine(before)}\n`,
  );
  setExitCode(before);
}

/** `git apply` takes the paths of a patch in git's form from the top of the repository, and others from where it runs. */
function patchOf(files: readonly FixedFile[], { root, inGit }: Sources): string {
  const fromHere = !inGit && files.every(({ path }) => isInside(".", join(root, path)));
  const text = (content: Uint8Array): string => Buffer.from(content).toString();
  return files
    .map(({ path, before, after }) => {
      const name = fromHere ? pathFrom(".", join(root, path)) : path;
      const [oldText, newText] = [text(before), text(after)];
      const patch = structuredPatch(`a/${name}`, `b/${name}`, oldText, newText, undefined, undefined, AS_GIT);
      const headers = { includeIndex: false, includeUnderline: false, includeFileHeaders: true };
      return formatPatch({ ...patch, isGit: inGit }, headers);
    })
    .join("");
}
