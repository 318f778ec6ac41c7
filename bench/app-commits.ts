import assert from "node:assert/strict";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { bearsOnReview } from "../src/review/snapshot.js";
import type { AppProcess } from "../tools/app-process.js";
import { regularFilesAt, withContents, type StoredFile } from "../tools/git-objects.js";
import type { Files, Pull, StandIn } from "../tools/stand-in/index.js";
import { API_LATENCY_MS, withApp } from "./app-setup.js";
import { median, type BenchOptions, type Measurement } from "./measurement.js";
import { realCommits, type RealCommit } from "./real-commits.js";

interface Sample {
  seconds: number;
  requests: number;
  megabytes: number;
}

const MOST_SECONDS = 600;

/** Each real commit as a pull request: its review by a new process, and then that of a further push. */
export async function measure(options: BenchOptions): Promise<Measurement[]> {
  const cold: Sample[] = [];
  const warm: Sample[] = [];
  for (const commit of realCommits(options)) {
    const { base, change } = filesOf(commit);
    await withApp(async (github, app) => {
      const repository = github.createRepository(commit.name, base);
      const pull = repository.openPull(change);
      // The stand-in asks git for each thing once. That is its own time, so it is spent before the clock runs.
      const prepare = (): void => {
        for (const sha of [repository.tip("main"), pull.head]) {
          const entries = repository.git.tree(sha, true) ?? [];
          repository.git.loadBlobs(
            entries.filter(({ path }) => bearsOnReview(path)).map((entry) => entry.sha),
          );
        }
        repository.diff(repository.tip("main"), pull.head);
      };
      prepare();
      cold.push(await sample(github, app, pull, "opened"));
      pull.push(withRemark(change));
      prepare();
      warm.push(await sample(github, app, pull, "synchronize"));
    });
    console.error(commit.name, commit.commit.slice(0, 7), JSON.stringify([cold.at(-1), warm.at(-1)]));
  }
  return [
    row(`App: ${cold.length} real commits as pull requests, ${API_LATENCY_MS} ms latency, cold`, cold, 30),
    row("App: the next push to each", warm, 15),
  ];
}

/** Files that no review reads are there, so that the trees have their real size, but hold only their id. */
function filesOf({ gitDir, commit }: RealCommit): { base: Files; change: Files } {
  const contentsOf = (files: readonly StoredFile[]): Files => {
    const read = withContents(
      gitDir,
      files.filter(({ path }) => bearsOnReview(path)),
    );
    return {
      ...Object.fromEntries(files.map(({ path, id }) => [path, id])),
      ...Object.fromEntries(read.map(({ path, content }) => [path, content ?? ""])),
    };
  };
  const [before, after] = [regularFilesAt(gitDir, `${commit}^`), regularFilesAt(gitDir, commit)];
  const [oldIds, paths] = [
    new Map(before.map(({ path, id }) => [path, id])),
    new Set(after.map(({ path }) => path)),
  ];
  const deleted = before.filter(({ path }) => !paths.has(path)).map(({ path }) => [path, null] as const);
  const changed = after.filter(({ path, id }) => oldIds.get(path) !== id);
  return { base: contentsOf(before), change: { ...Object.fromEntries(deleted), ...contentsOf(changed) } };
}

function withRemark(change: Files): Files {
  const [path, content] = Object.entries(change).find(([name, bytes]) => name.endsWith(".rs") && bytes) ?? [];
  assert(path !== undefined && content instanceof Uint8Array);
  return { [path]: Buffer.concat([content, Buffer.from("// A remark.\n")]) };
}

async function sample(github: StandIn, app: AppProcess, pull: Pull, action: string): Promise<Sample> {
  const writtenBefore = new Map<Socket, number>();
  const noteSocket = (message: unknown): void => {
    const { socket } = message as { socket: Socket };
    writtenBefore.set(socket, writtenBefore.get(socket) ?? socket.bytesWritten);
  };
  // While git blocked this process, the App may have closed a connection that the webhook would now take.
  await sleep(100);
  subscribe("http.server.request.start", noteSocket);
  const earlierRequests = github.requests.length;
  const started = performance.now();
  assert.equal((await pull.deliver(action)).statusCode, 200);
  const { conclusion, output } = await pull.repository.completedCheck(pull.head, MOST_SECONDS * 1000);
  const seconds = (performance.now() - started) / 1000;
  await app.settled();
  unsubscribe("http.server.request.start", noteSocket);
  assert.equal(conclusion, "success", `${JSON.stringify(output)}\n${app.output}`);
  const bytes = [...writtenBefore].reduce((sum, [socket, before]) => sum + socket.bytesWritten - before, 0);
  return { seconds, requests: github.requests.length - earlierRequests, megabytes: bytes / 1e6 };
}

function row(work: string, samples: readonly Sample[], mostRequests: number): Measurement {
  const all = (key: keyof Sample): number[] => samples.map((each) => each[key]);
  const spread = (key: keyof Sample, digits: number): string =>
    `${median(all(key)).toFixed(digits)} (at most ${Math.max(...all(key)).toFixed(digits)})`;
  return {
    work,
    measured: `medians: ${spread("seconds", 1)} s, ${spread("requests", 0)} requests, ${spread("megabytes", 1)} MB`,
    target: `at most ${mostRequests} requests; medians under 2 s and 5 MB`,
    holds:
      Math.max(...all("requests")) <= mostRequests &&
      median(all("seconds")) < 2 &&
      median(all("megabytes")) < 5,
  };
}
