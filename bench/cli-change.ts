import assert from "node:assert/strict";
import { appendFileSync, mkdtempSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "smol-toml";
import {
  check,
  copyCrate,
  describeSize,
  inScratchFolder,
  medianSeconds,
  REGISTRY,
  run,
} from "./cli-support.js";
import type { Measurement } from "./measurement.js";

const CHANGED_FILE = "src/client.rs";
const ADDED_METHOD = `
impl Builder {
    /// The most streams that may be in the reset state.
    pub fn reset_stream_limit(self) -> usize {
        self.reset_stream_max
    }
}
`;

/** A one-method change to h2, beside Clippy on the same tree. */
export function measure(): Promise<Measurement[]> {
  return inScratchFolder(async (scratch) => {
    const crate = join(scratch, "h2");
    await prepareBranch(crate);
    const { findings } = await check(crate, "--base", "main");
    assert.deepEqual(
      findings.map(({ item }) => item),
      ["Builder::reset_stream_limit"],
    );

    let target = "";
    const { ours, cold, warm } = await medianSeconds(7, {
      ours: () => check(crate, "--base", "main"),
      cold: () => clippy(crate, (target = mkdtempSync(join(scratch, "target-")))),
      warm: () => {
        utimesSync(join(crate, CHANGED_FILE), new Date(), new Date());
        return clippy(crate, target);
      },
    });

    const work = `\`check --base\` on a one-method change to h2 (${describeSize(join(crate, "src"))})`;
    const beside = (peer: string, seconds: number, factor: number): Measurement => ({
      work: `${work}, beside ${peer}`,
      measured: `${ours.toFixed(2)} s against ${seconds.toFixed(1)} s: ${(seconds / ours).toFixed(1)} times faster`,
      target: `${factor} times faster`,
      holds: seconds / ours >= factor,
    });
    return [
      beside("a cold `cargo clippy`", cold, 15),
      beside("`cargo clippy` with dependencies built", warm, 3),
    ];
  });
}

export async function prepareBranch(crate: string): Promise<void> {
  copyCrate("h2-0.3.13", crate);
  // Even to check the library, Cargo looks for the examples and resolves their dependencies.
  const manifest = parse(readFileSync(join(crate, "Cargo.toml"), "utf8"));
  delete manifest.example;
  delete manifest["dev-dependencies"];
  writeFileSync(join(crate, "Cargo.toml"), stringify(manifest));

  const settings = ["user.name=bench", "user.email=bench@example.com", "commit.gpgsign=false"];
  const git = (...args: string[]): Promise<unknown> =>
    run("git", [...settings.flatMap((setting) => ["-c", setting]), ...args], { cwd: crate });
  await git("init", "--initial-branch=main");
  await git("add", ".");
  await git("commit", "--message=Import h2");
  await git("checkout", "-b", "change");
  appendFileSync(join(crate, CHANGED_FILE), ADDED_METHOD);
  await git("commit", "--all", "--message=Add a method");
}

function clippy(crate: string, target: string): Promise<unknown> {
  return cargo(crate, target, "clippy");
}

export function cargo(crate: string, target: string, command: string, tail: string[] = []): Promise<unknown> {
  const sources = ['source.crates-io.replace-with="debian"', `source.debian.directory="${REGISTRY}"`];
  return run(
    "cargo",
    [command, "--lib", "--offline", ...sources.flatMap((source) => ["--config", source]), ...tail],
    {
      cwd: crate,
      env: {
        ...process.env,
        CARGO_TARGET_DIR: target,
        CARGO_INCREMENTAL: "0",
        RUSTFLAGS: "--cap-lints=warn",
        // rustdoc's JSON is unstable.
        ...(command === "rustdoc" && { RUSTC_BOOTSTRAP: "1" }),
      },
      maxBuffer: Infinity,
    },
  );
}
