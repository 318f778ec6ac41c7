import { randomUUID } from "node:crypto";
import { chmodSync, chownSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CommandError } from "./failure.js";

const ANY_WRITE_PERMISSION = 0o222;

/** Leaves the old content or the new, whenever the process ends. Keeps the file's mode and owner. */
export function replaceFile(file: string, content: Uint8Array): void {
  const { mode, uid, gid } = statSync(file);
  if (!(mode & ANY_WRITE_PERMISSION)) {
    throw new CommandError(`\`${file}\` is read-only`, "make it writable, then run --fix again");
  }
  const temporary = join(dirname(file), `.impl-review-${randomUUID()}`);
  try {
    writeFileSync(temporary, content, { flag: "wx", mode, flush: true });
    // Root, as in a container, would otherwise take the file away from its owner.
    if (process.getuid?.() === 0) {
      chownSync(temporary, uid, gid);
    }
    chmodSync(temporary, mode);
    renameSync(temporary, file);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw new CommandError(
      `could not write \`${file}\`: ${(error as Error).message}`,
      "the file is unchanged",
    );
  }
}
