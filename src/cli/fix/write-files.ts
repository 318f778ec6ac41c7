// The `--fix` flag: writes the fixed files. It must never lose an edit, so it refuses any file that is not the one
// that was reviewed.

import { randomUUID } from "node:crypto";
import {
  chmodSync,
  chownSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { CommandError } from "../failure.js";
import { pathFrom } from "../sources/disk.js";
import { holdingSignals } from "./hold-signals.js";
import type { FixedFile } from "./in-memory.js";

const ANY_WRITE_PERMISSION = 0o222;
const NOTHING_CHANGED = "no file was changed";

interface Replacement {
  file: string;
  content: Uint8Array;
  temporary: string;
}

/**
 * Changes all the files or none: each is checked and written under a temporary name before the first is replaced.
 * Whenever the process ends, a file has its old content or its new. It keeps its mode and owner.
 */
export function writeFixedFiles(root: string, files: readonly FixedFile[], fromIndex: boolean): void {
  const replacements = files.map((fixed): Replacement => {
    const file = join(root, fixed.path);
    const temporary = join(dirname(file), `.impl-review-${randomUUID()}`);
    return { file, temporary, content: contentToWrite(file, fixed, fromIndex) };
  });

  const replaced: string[] = [];
  const attempt = (step: (replacement: Replacement) => void): void => {
    for (const replacement of replacements) {
      try {
        step(replacement);
      } catch (error) {
        const outcome =
          replaced.length > 0 ? `only these were fixed: ${replaced.join(", ")}` : NOTHING_CHANGED;
        throw new CommandError(
          `could not write ${quoted(replacement.file)}: ${(error as Error).message}`,
          outcome,
        );
      }
    }
  };
  holdingSignals(() => {
    try {
      attempt(writeTemporary);
      attempt(({ temporary, file }) => {
        renameSync(temporary, file);
        replaced.push(quoted(file));
      });
    } finally {
      for (const { temporary } of replacements) {
        rmSync(temporary, { force: true });
      }
    }
  });
}

/** Refuses a file that is read-only, or is not the one that was reviewed. */
function contentToWrite(file: string, { before, after }: FixedFile, fromIndex: boolean): Uint8Array {
  const refuse = (problem: string, advice: string): never => {
    throw new CommandError(`${quoted(file)} ${problem}, so ${NOTHING_CHANGED}`, advice);
  };
  if (!existsSync(file)) {
    return refuse("is not in the work tree", "check it out, then run --fix again");
  }
  if (!(statSync(file).mode & ANY_WRITE_PERMISSION)) {
    return refuse("is read-only", "make it writable, then run --fix again");
  }
  const onDisk = readFileSync(file);
  if (onDisk.equals(before)) {
    return after;
  }
  if (!fromIndex) {
    return refuse("changed during the review", "run --fix again");
  }
  // With `core.autocrlf`, the index has LF where the work tree has CRLF.
  return onDisk.equals(withCrlf(before))
    ? withCrlf(after)
    : refuse("has edits that are not staged", "stage or stash them, or use --diff");
}

function writeTemporary({ file, content, temporary }: Replacement): void {
  const { mode, uid, gid } = statSync(file);
  writeFileSync(temporary, content, { flag: "wx", mode, flush: true });
  // Root, as in a container, would otherwise take the file away from its owner.
  if (process.getuid?.() === 0) {
    chownSync(temporary, uid, gid);
  }
  chmodSync(temporary, mode);
}

function withCrlf(content: Uint8Array): Buffer {
  return Buffer.from(Buffer.from(content).toString().replaceAll(/\r?\n/g, "\r\n"));
}

function quoted(file: string): string {
  return `\`${pathFrom(".", file)}\``;
}
