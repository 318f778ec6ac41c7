import assert from "node:assert/strict";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import type { Report } from "../src/review/report.js";
import { cargo, prepareBranch } from "./cli-change.js";
import { describeSize, inScratchFolder, medianSeconds, peakMegabytesOf, runCli } from "./cli-support.js";
import type { BenchOptions, Measurement } from "./measurement.js";
import { realCommits } from "./real-commits.js";

const RELEASES = ["tokio-1.52.0", "tokio-1.53.0"] as const;

/** The API of a small change to h2, beside the builds that a comparison of rustdoc's output needs. */
export async function measure(options: BenchOptions): Promise<Measurement[]> {
  return [await besideRustdoc(), ...(options.clones === undefined ? [] : [await betweenReleases(options)])];
}

function besideRustdoc(): Promise<Measurement> {
  return inScratchFolder(async (scratch) => {
    const crate = join(scratch, "h2");
    await prepareBranch(crate);
    const check = (): ReturnType<typeof runCli> =>
      runCli(["check", crate, "--base", "main", "--format", "json", "--fail-on", "never"]);
    const { api } = JSON.parse((await check()).stdout) as Report;
    assert.deepEqual(
      api?.map(({ item }) => item),
      ["Builder::reset_stream_limit"],
    );

    // Each side has a target folder of its own, as in cargo-semver-checks. The two differ by one method.
    const rustdoc = (): Promise<unknown> =>
      cargo(crate, mkdtempSync(join(scratch, "target-")), "rustdoc", [
        "--",
        "-Zunstable-options",
        "--output-format=json",
        "--cap-lints=allow",
      ]);
    const { ours, theirs } = await medianSeconds(5, { ours: check, theirs: () => rustdoc().then(rustdoc) });
    return {
      work: `The API of a one-method change to h2 (${describeSize(join(crate, "src"))}), beside two cold rustdoc builds`,
      measured: `${ours.toFixed(2)} s against ${theirs.toFixed(1)} s: ${(theirs / ours).toFixed(1)} times faster`,
      target: "20 times faster",
      holds: theirs / ours >= 20,
    };
  });
}

async function betweenReleases({ clones }: BenchOptions): Promise<Measurement> {
  const [tokio] = realCommits({ clones, only: "tokio-rs/tokio" });
  const args = [
    "api",
    tokio?.gitDir ?? "",
    "--base",
    RELEASES[0],
    "--head",
    RELEASES[1],
    "-p",
    "tokio",
    "--format",
    "json",
  ];
  const { seconds } = await medianSeconds(5, { seconds: () => runCli(args) });
  const megabytes = await peakMegabytesOf(args);
  return {
    work: `\`api\` from ${RELEASES[0]} to ${RELEASES[1]}`,
    measured: `${seconds.toFixed(1)} s, ${megabytes} MB`,
    target: "5 s, 500 MB",
    holds: seconds < 5 && megabytes < 500,
  };
}
