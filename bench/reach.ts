// Not a timing: it checks on real history that examining what a change reaches finds what examining everything does.
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import type { Report } from "../src/review/report.js";
import { review } from "../src/review/review.js";
import { bearsOnReview, type Snapshot } from "../src/review/snapshot.js";
import { git, regularFilesAt, withContents } from "../tools/git-objects.js";
import { findClone, readRepositories } from "../tools/lintcheck/repositories.js";
import type { BenchOptions, Measurement } from "./measurement.js";

const list = fileURLToPath(new URL("../tools/lintcheck/repositories.json", import.meta.url));

export async function measure({ clones, only = "", last = "30" }: BenchOptions): Promise<Measurement[]> {
  assert(clones !== undefined, "name the folder of the clones with --clones");
  const count = { commits: 0, findings: 0, apiEntries: 0, differing: 0 };
  for (const repository of readRepositories(list).filter(({ name }) => name.includes(only))) {
    const gitDir = findClone(repository, clones, false);
    const log = [
      "rev-list",
      "--first-parent",
      "--min-parents=1",
      `--max-count=${last}`,
      repository.commit,
      "--",
      "*.rs",
    ];
    for (const commit of git(gitDir, log).toString().split("\n").filter(Boolean)) {
      const options = {
        head: snapshotAt(gitDir, commit),
        base: snapshotAt(gitDir, `${commit}^`),
        cacheScope: "bench",
      };
      const [followed, whole] = [await review(options), await review({ ...options, exhaustive: true })];
      const [reached, all] = [entriesOf(followed), entriesOf(whole)];
      const differences = [
        ...all.filter((finding) => !reached.includes(finding)).map((finding) => `missed ${finding}`),
        ...reached.filter((finding) => !all.includes(finding)).map((finding) => `extra ${finding}`),
      ];
      differences.forEach((difference) => console.error(repository.name, commit.slice(0, 10), difference));
      count.commits++;
      count.findings += whole.findings.length;
      count.apiEntries += all.length - whole.findings.length;
      count.differing += differences.length;
    }
    console.error(`After ${repository.name}: ${JSON.stringify(count)}`);
  }
  return [
    {
      work: `What a change reaches, beside everything, on ${count.commits} real commits`,
      measured: `${count.differing} of ${count.findings} findings and ${count.apiEntries} API entries differ`,
      target: "none",
      holds: count.commits > 0 && count.differing === 0,
    },
  ];
}

function entriesOf({ findings, api = [] }: Report): string[] {
  return [...findings, ...api].map((entry) => JSON.stringify(entry));
}

function snapshotAt(gitDir: string, commit: string): Snapshot {
  const stored = regularFilesAt(gitDir, commit).filter(({ path }) => bearsOnReview(path));
  const files = new Map(stored.map((file) => [file.path, file]));
  return {
    files,
    read(paths) {
      const read = withContents(
        gitDir,
        paths.flatMap((path) => files.get(path) ?? []),
      );
      return Promise.resolve(
        new Map(read.flatMap(({ path, content }) => (content ? [[path, content]] : []))),
      );
    },
  };
}
