// Scores the rules on real crates, with rustc as the judge. docs/accuracy.md describes the method.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { Command } from "commander";
import { review } from "../../src/review/review.js";
import { snapshotOf } from "../../src/review/snapshot.js";
import { type ApiAgreement, compareWithRustdoc, ENTRY_KINDS } from "./api-listing.js";
import { compareWithClippy, type Agreement } from "./clippy.js";
import { countConventions } from "./conventions.js";
import { scoreReceivers, type ReceiverScores, type Score } from "./receivers.js";
import { ScratchCrate } from "./scratch-crate.js";

const command = new Command("npm run accuracy --")
  .description("Builds each crate, so point it only at code that you trust.")
  .argument("<crate...>", "folders with the Cargo.toml of a library")
  .option("--registry <dir>", "take dependencies from this folder of unpacked crates, without the network")
  .option("--clippy", "also compare each rule with its Clippy twin")
  .option("--api", "only hold the listing of the API against rustdoc's")
  .option("--conventions", "only count how methods with conventional names take self; builds nothing")
  .option("--verbose", "list each miss, comment and disagreement")
  .parse();
const options = command.opts<{
  registry?: string;
  clippy?: true;
  api?: true;
  conventions?: true;
  verbose?: true;
}>();
const dirs = command.args.map((dir) => resolve(process.env.INIT_CWD ?? ".", dir));

interface Result extends ReceiverScores {
  lines: number;
  comments: string[];
  agreements: Agreement[];
}

async function measure(crate: ScratchCrate): Promise<Result> {
  const { findings } = await review({ head: snapshotOf(crate.sources) });
  return {
    ...(await scoreReceivers(crate)),
    lines: Object.values(crate.sources).reduce((sum, text) => sum + text.split("\n").length, 0),
    comments: findings
      .filter(({ level }) => level !== "note")
      .map(({ path, line, rule, item }) => `${path}:${line} ${rule} ${item}`),
    agreements: options.clippy ? await compareWithClippy(crate) : [],
  };
}

function printDetails(
  name: string,
  { consuming, needlessMut, brokenAt, comments, agreements }: Result,
): void {
  const list = (label: string, places: readonly string[]): void =>
    places.forEach((place) => console.log(`${name}: ${label} ${place}`));
  list("WRONG consuming-receiver", consuming.wrong);
  list("WRONG needless-mut-receiver", needlessMut.wrong);
  list("BROKEN by a fix", brokenAt);
  if (!options.verbose) {
    return;
  }
  list("missed", consuming.missed);
  list("comment", comments);
  for (const { rule, onlyOurs, onlyClippy } of agreements) {
    list(`only we, ${rule}`, onlyOurs);
    list(`only Clippy, ${rule}`, onlyClippy);
  }
}

function printTable(rows: readonly string[][]): void {
  console.log(`\n${rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

function printTotals(results: readonly Result[]): void {
  const sum = (count: (result: Result) => number): number =>
    results.reduce((total, result) => total + count(result), 0);
  const row = (rule: string, scoreOf: (result: Result) => Score): string[] => {
    const share = (part: "caught" | "found" | "fixable", whole: "planted" | "caught"): string => {
      const [count = 0, total = 0] = [part, whole].map((key) => sum((result) => scoreOf(result)[key]));
      return `${count} of ${total} (${((100 * count) / (total || 1)).toFixed(1)}%)`;
    };
    const wrong = `${sum((result) => scoreOf(result).wrong.length)} of ${sum((result) => scoreOf(result).sound)}`;
    return [rule, share("caught", "planted"), share("found", "planted"), share("fixable", "caught"), wrong];
  };
  printTable([
    ["Rule", "Comment", "Comment or note", "Comments with a fix", "Wrong"],
    row("consuming-receiver", ({ consuming }) => consuming),
    row("needless-mut-receiver", ({ needlessMut }) => needlessMut),
  ]);
  const [lines, comments] = [sum((result) => result.lines), sum((result) => result.comments.length)];
  console.log(
    `\n${results.length} crates, ${lines} lines: ${comments} comments, ${((comments / (lines || 1)) * 10_000).toFixed(2)} per 10,000 lines`,
  );
  console.log(
    `${sum(({ fixes }) => fixes)} fixes applied, ${sum(({ brokenAt }) => Number(brokenAt.length > 0))} crates broken`,
  );
  const rows = results[0]?.agreements.map(({ rule }, index) => [
    rule,
    ...(["both", "onlyOurs", "onlyClippy"] as const).map((side) =>
      String(sum(({ agreements }) => agreements[index]?.[side].length ?? 0)),
    ),
  ]);
  if (rows?.length) {
    printTable([["Rule", "Both", "Only impl-review", "Only Clippy"], ...rows]);
  }
}

function printApiDetails(name: string, agreements: readonly ApiAgreement[]): void {
  for (const { onlyOurs, onlyRustdoc } of options.verbose ? agreements : []) {
    onlyOurs.forEach((entry) => console.log(`${name}: only we list ${entry}`));
    onlyRustdoc.forEach((entry) => console.log(`${name}: only rustdoc lists ${entry}`));
  }
}

function printApiTotals(agreements: readonly ApiAgreement[]): void {
  const rows = ENTRY_KINDS.map((kind) => {
    const sum = (count: (one: ApiAgreement) => number): number =>
      agreements.reduce((total, one) => total + (one.kind === kind ? count(one) : 0), 0);
    const [both, missed] = [sum((one) => one.both), sum((one) => one.onlyRustdoc.length)];
    const share = ((100 * both) / (both + missed || 1)).toFixed(1);
    return [kind, `${both} of ${both + missed} (${share}%)`, String(sum((one) => one.onlyOurs.length))];
  });
  printTable([["API", "Of rustdoc's, we list", "Only we list"], ...rows]);
}

async function scoreCrates(): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), "impl-review-accuracy-"));
  const results: Result[] = [];
  const api: ApiAgreement[] = [];
  for (const dir of dirs) {
    try {
      const crate = new ScratchCrate(dir, scratch, options.registry && resolve(options.registry));
      if (!options.api) {
        const result = await measure(crate);
        printDetails(basename(dir), result);
        results.push(result);
      }
      const agreements = compareWithRustdoc(crate);
      printApiDetails(basename(dir), agreements);
      api.push(...agreements);
    } catch (error) {
      console.log(`${basename(dir)}: left out, as ${(error as Error).message}`);
    }
  }
  rmSync(scratch, { recursive: true, force: true });
  if (!options.api) {
    printTotals(results);
  }
  printApiTotals(api);
  const faults = results.flatMap(({ consuming, needlessMut, brokenAt }) => [
    ...consuming.wrong,
    ...needlessMut.wrong,
    ...brokenAt,
  ]);
  process.exitCode = results.length + api.length ? Number(faults.length > 0) : 2;
}

if (options.conventions) {
  printTable(await countConventions(dirs));
} else {
  await scoreCrates();
}
