import type { Config } from "../review/config.js";
import type { Report } from "../review/report.js";
import type { Snapshot } from "../review/snapshot.js";
import { type FormatName, printResult } from "./formats/index.js";
import { loadConfig } from "./load-config.js";
import { withProgress } from "./progress.js";
import { holdsRust, openSources, type SourceOptions } from "./sources/index.js";
import { warn } from "./terminal.js";
import { withAnalyser } from "./with-analyser.js";

export interface CheckOptions extends SourceOptions {
  format: FormatName;
  config?: string;
  failOn?: Config["failOn"];
  strict?: boolean;
}

export async function check(target: string, options: CheckOptions): Promise<void> {
  // The engine loads while git works.
  const [sources, { review }] = await Promise.all([
    openSources(target, options),
    import("../review/review.js"),
  ]);
  const { root, within, base } = sources;
  const configured = await loadConfig(root, options.config);
  const config = {
    ...configured,
    failOn: options.failOn ?? configured.failOn,
    strict: options.strict ?? configured.strict,
  };
  if (options.all && !holdsRust(sources.head, within)) {
    warn(`\`${target}\` holds no Rust files`);
  }

  const { report, fixed } = await withAnalyser(async (analyser) => {
    const reviewHead = (head: Snapshot): Promise<Report> =>
      withProgress("Reviewing", (onProgress) => review({ head, base, config, within, analyser, onProgress }));
    if (!options.fix) {
      return { report: await reviewHead(sources.head), fixed: undefined };
    }
    const { fixUntilSettled } = await import("./fix.js");
    return fixUntilSettled(root, sources.head, reviewHead);
  });

  await printResult(options.format, {
    report,
    fixed,
    folder: sources.folder,
    compared: sources.compared,
    canFix: options.head === undefined,
  });
}
