// Finds gaps in the grammar: parses each Rust file of a clone's head and latest commits, and lists those not read in full.
import { setImmediate as nextTurn } from "node:timers/promises";
import { Command } from "commander";
import { harmless } from "../src/cli/terminal.js";
import { SourceFile } from "../src/rust/syntax/source-file.js";
import { git, regularFilesAt, withContents, type StoredFile } from "./git-objects.js";

const COMMITS = 200;

const command = new Command("npx tsx tools/parse-history.ts")
  .argument("<git-dir...>", "a bare clone, or the .git folder of another")
  .parse();

/** For each commit, the Rust files that it adds or changes. */
function latestChanges(gitDir: string): StoredFile[][] {
  const format = ["--first-parent", "--raw", "--no-renames", "--no-abbrev", "--format=%x00"];
  const [, ...commits] = git(gitDir, ["log", `-${COMMITS}`, ...format])
    .toString()
    .split("\0");
  return commits.map((commit) =>
    [...commit.matchAll(/^:\d+ 100\d+ \w+ (\w+) \w+\t(.*\.rs)$/gm)].map(([, id = "", path = ""]) => ({
      id,
      path,
    })),
  );
}

for (const gitDir of command.args) {
  const commits = latestChanges(gitDir);
  const all = [
    ...regularFilesAt(gitDir, "HEAD").filter(({ path }) => path.endsWith(".rs")),
    ...commits.flat(),
  ];
  const distinct = [...new Map(all.map((file) => [file.id, file])).values()];
  const unread = new Set<string>();
  for (const { id, path, content } of withContents(gitDir, distinct)) {
    const problem = content
      ? new SourceFile(path, content, (text, extract) => extract(text)).findAnyProblem()
      : "not in the clone";
    if (problem) {
      unread.add(id);
      console.log(harmless(`${id} ${path}: ${problem}`));
    }
    // The parser's trees are freed only when the event loop turns.
    await nextTurn();
  }
  const affected = commits.filter((files) => files.some(({ id }) => unread.has(id)));
  console.log(
    `${gitDir}: ${unread.size} of ${distinct.length} files not read in full, in ${affected.length} of ${commits.length} commits`,
  );
}
