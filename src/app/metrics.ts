import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import type { BlobCache } from "../github/blob-cache.js";
import type { Report } from "../review/report.js";
import type { QueueDepth } from "./queue/queue.js";

/** No label names a repository or an installation, as by default `/metrics` asks for no credentials. */
export class Metrics {
  readonly registry = new Registry();
  readonly webhooks = this.#counter("webhooks", "Webhooks that asked for work", "event");
  readonly jobs = this.#counter("jobs", "Finished attempts at a job", "outcome");
  readonly apiRequests = this.#counter("api_requests", "Requests to GitHub", "method", "status");
  readonly recovered = this.#counter("recovered", "Jobs and redeliveries that recovery asked for", "kind");
  readonly sweeps = this.#counter("recovery_sweeps", "Sweeps for missed work", "result");
  readonly #findings = this.#counter("findings", "Findings in finished reviews", "rule", "level");
  readonly #cacheHits = this.#counter("cache_hits", "Files whose facts came from the cache");
  readonly #filesParsed = this.#counter("files_parsed", "Files that had to be parsed");
  readonly #reviewSeconds = new Histogram({
    name: "impl_review_review_duration_seconds",
    help: "From the start of a job to its completed check",
    buckets: [0.25, 0.5, 1, 2, 3, 5, 10, 30, 60, 120, 300],
    registers: [this.registry],
  });

  constructor(queueDepth: () => Promise<QueueDepth>, blobCache: Pick<BlobCache, "hits" | "misses">) {
    new Gauge({
      name: "impl_review_queue_depth",
      help: "Jobs in the queue",
      labelNames: ["state"],
      registers: [this.registry],
      async collect() {
        const { waiting, running } = await queueDepth();
        this.set({ state: "waiting" }, waiting);
        this.set({ state: "running" }, running);
      },
    });
    new Counter({
      name: "impl_review_blob_cache_lookups_total",
      help: "Looks into the cache of files and trees from GitHub",
      labelNames: ["result"],
      registers: [this.registry],
      collect() {
        this.reset();
        this.inc({ result: "hit" }, blobCache.hits);
        this.inc({ result: "miss" }, blobCache.misses);
      },
    });
  }

  includeProcessMetrics(): void {
    collectDefaultMetrics({ register: this.registry });
  }

  recordReview({ findings, stats }: Report, seconds: number): void {
    this.#reviewSeconds.observe(seconds);
    this.#cacheHits.inc(stats.cacheHits);
    this.#filesParsed.inc(stats.filesParsed);
    for (const { rule, level } of findings) {
      this.#findings.inc({ rule, level });
    }
  }

  #counter<Label extends string>(name: string, help: string, ...labelNames: Label[]): Counter<Label> {
    return new Counter({ name: `impl_review_${name}_total`, help, labelNames, registers: [this.registry] });
  }
}
