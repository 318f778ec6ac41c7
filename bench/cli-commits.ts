import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { check, inScratchFolder, medianSeconds, peakMegabytesOfCheck, run, runNode } from "./cli-support.js";
import { median, type BenchOptions, type Measurement } from "./measurement.js";
import { realCommits } from "./real-commits.js";

const floorScript = fileURLToPath(new URL("floor.cjs", import.meta.url));

/** `check` on each real commit against its parent, beside the floor. */
export function measure(options: BenchOptions): Promise<Measurement[]> {
  return inScratchFolder(async (scratch) => {
    const samples = [];
    for (const { name, commit, gitDir } of realCommits(options)) {
      const clone = join(scratch, commit);
      await run("git", ["clone", "--quiet", "--shared", "--no-checkout", gitDir, clone]);
      const args = [clone, "--base", `${commit}^`, "--head", commit];
      const megabytes = await peakMegabytesOfCheck(...args);
      const { ours, floor } = await medianSeconds(3, {
        ours: () => check(...args),
        floor: () => runNode([floorScript, clone, commit]),
      });
      console.error(
        `${name} ${commit.slice(0, 7)}: ${ours.toFixed(2)} s against ${floor.toFixed(2)} s, ${megabytes} MB`,
      );
      samples.push({ seconds: ours, ratio: ours / floor, megabytes });
    }
    const [seconds, ratios] = [samples.map((each) => each.seconds), samples.map((each) => each.ratio)];
    const megabytes = Math.max(...samples.map((each) => each.megabytes));
    return [
      {
        work: `\`check\` on ${samples.length} real commits`,
        measured:
          `median ${median(seconds).toFixed(2)} s, worst ${Math.max(...seconds).toFixed(1)} s; ` +
          `${median(ratios).toFixed(1)} and ${Math.max(...ratios).toFixed(1)} times the floor; ${megabytes} MB at the peak`,
        target: "6 and 22 times the floor; under 500 MB",
        holds: median(ratios) <= 6 && Math.max(...ratios) <= 22 && megabytes < 500,
      },
    ];
  });
}
