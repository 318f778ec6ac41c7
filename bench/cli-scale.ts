import assert from "node:assert/strict";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import Parser from "tree-sitter";
import rust from "tree-sitter-rust";
import {
  check,
  copyCrate,
  describeSize,
  inScratchFolder,
  medianSeconds,
  peakMegabytesOfCheck,
  rustFiles,
} from "./cli-support.js";
import type { Measurement } from "./measurement.js";

const crates = `chrono-0.4.23 crossterm-0.25.0 csv-1.1.6 gimli-0.27.0 h2-0.3.13 http-0.2.7 indicatif-0.17.3
  proc-macro2-1.0.47 ron-0.7.1 serde_json-1.0.87 similar-2.2.1 tempfile-3.3.0 toml_edit-0.14.4 url-2.3.1
  walkdir-2.3.2 xml-rs-0.8.3 yaml-rust-0.4.5 zip-0.6.3`.split(/\s+/);
const COPIES = 10;

/** `check --all` on many crates, beside a bare parse, and then on ten times as many. */
export function measure(): Promise<Measurement[]> {
  return inScratchFolder(async (large) => {
    for (let copy = 0; copy < COPIES; copy++) {
      copyCrates(large, copy);
    }
    const small = join(large, "0");
    const { findings } = await check(small, "--all");
    assert(findings.length > 0);
    assert.equal((await check(large, "--all")).findings.length, findings.length * COPIES);

    const files = rustFiles(small);
    const { bare, once } = await medianSeconds(9, {
      bare: () => parseOnly(files),
      once: () => check(small, "--all"),
    });
    const { tenfold } = await medianSeconds(3, { tenfold: () => check(large, "--all") });
    const megabytes = await peakMegabytesOfCheck(large, "--all");
    return [
      {
        work: `\`check --all\` on ${describeSize(small)} in ${crates.length} crates, beside a bare parse`,
        measured: `${once.toFixed(2)} s against ${bare.toFixed(2)} s: ${(once / bare).toFixed(2)} times as long`,
        target: "at most 4 times",
        holds: once / bare <= 4,
      },
      {
        work: `The same on ${describeSize(large)}`,
        measured: `${tenfold.toFixed(1)} s: ${(tenfold / once).toFixed(1)} times as long; ${megabytes} MB at the peak`,
        target: "at most 12 times; under 1 GB",
        holds: tenfold / once <= 12 && megabytes < 1000,
      },
    ];
  });
}

function copyCrates(parent: string, copy: number): void {
  const folder = join(parent, String(copy));
  for (const crate of crates) {
    copyCrate(crate, join(folder, crate));
  }
  // No two files are equal, so that no cache can stand in for the work.
  for (const file of rustFiles(folder)) {
    appendFileSync(file, `// Copy ${copy}\n`);
  }
}

async function parseOnly(files: readonly string[]): Promise<void> {
  const parser = new Parser();
  parser.setLanguage(rust as Parser.Language);
  for (const file of files) {
    parser.parse(readFileSync(file, "utf8"));
    // Trees are freed only when the event loop turns.
    await setImmediate();
  }
}
