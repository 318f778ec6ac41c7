import { type Config, withDefaults } from "./review/config.js";
import type { NewsOptions } from "./review/news/options.js";
import type { Report } from "./review/report.js";
import { review as reviewSnapshots } from "./review/review.js";
import type { Snapshot } from "./review/snapshot.js";

export { implReview as default } from "./app/probot-app.js";
export type { Config } from "./review/config.js";
export type { Announcements, Releases } from "./review/news/options.js";
export { ReviewError } from "./review/review-error.js";
export type {
  ApiChange,
  Finding,
  Fix,
  ImplChange,
  Level,
  Report,
  SilencedFinding,
  SkippedFile,
  UncheckedApi,
  UnknownRule,
} from "./review/report.js";
export { type Snapshot, type SnapshotFile, snapshotOf } from "./review/snapshot.js";

export interface ReviewOptions extends NewsOptions {
  head: Snapshot;
  /** Without it, all code counts as new. */
  base?: Snapshot;
  /** What is left out or `undefined` keeps its default. */
  config?: Partial<Config>;
  signal?: AbortSignal;
}

/** Reports what `head` introduces, on the calling thread. Rejects with a {@link ReviewError} past a limit. */
export function review({
  head,
  base,
  config,
  releases,
  announcements,
  signal,
}: ReviewOptions): Promise<Report> {
  return reviewSnapshots({ head, base, releases, announcements, signal, config: withDefaults(config) });
}
