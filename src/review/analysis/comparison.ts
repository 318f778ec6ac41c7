import { LRUCache } from "lru-cache";
import type { FileFacts } from "../../rust/facts.js";
import type { Module } from "../../rust/model/module.js";
import { Workspace, type Package } from "../../rust/model/package.js";
import { SourceFile } from "../../rust/source-file.js";
import type { Job, JobFile, JobPackage } from "../job.js";
import { limits } from "../limits.js";

const factsCache = new LRUCache<string, FileFacts>({ maxSize: limits.cachedSourceBytes });

/** The package under review at the head and at the base. */
export interface Comparison {
  head: Package;
  base?: Package;
  /** Files that the other side lacks, or has with other content. */
  changed: { head: SourceFile[]; base: SourceFile[] };
  stats: { filesParsed: number; cacheHits: number };
}

export function compare(job: Job): Comparison {
  const stats = { filesParsed: 0, cacheHits: 0 };
  const own = new Set([job.head[0], job.base?.[0]].flatMap((pkg) => pkg?.files ?? []));
  const sources = new Map<JobFile, SourceFile>();
  const sourceFor = (file: JobFile): SourceFile => {
    const source =
      sources.get(file) ??
      new SourceFile(file.path, file.content, (text, extract) => {
        const cached = factsCache.get(file.cacheKey);
        stats[cached ? "cacheHits" : "filesParsed"]++;
        const facts = cached ?? extract(text);
        // Within one review, only a dependency is likely to be needed again.
        if (!file.isTransient || !own.has(file)) {
          factsCache.set(file.cacheKey, facts, { size: text.length + 1000 });
        }
        return facts;
      });
    sources.set(file, source);
    return source;
  };
  const firstOf = (packages: JobPackage[]): Package =>
    new Workspace(packages.map((pkg) => ({ ...pkg, files: pkg.files.map(sourceFor) })))
      .packages[0] as Package;

  const [head, base] = [firstOf(job.head), job.base && firstOf(job.base)];
  const without = (pkg?: Package, other?: Package): SourceFile[] => {
    const shared = new Set(other?.files);
    return pkg?.files.filter((file) => !shared.has(file)) ?? [];
  };
  return { head, base, changed: { head: without(head, base), base: without(base, head) }, stats };
}

/** The modules that a file holds; none if it is data that no crate mounts. */
export function modulesOf(pkg: Package | undefined, file: SourceFile): readonly Module[] {
  return pkg?.crateOf(file)?.modulesIn(file) ?? [];
}
