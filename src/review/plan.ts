import { decode } from "../rust/decode.js";
import type { Config } from "./config.js";
import { ignoredBy, linguistMarks } from "./generated.js";
import { Layout, type Unit } from "./layout.js";
import type { Reader, Side } from "./reader.js";
import type { SkippedFile } from "./report.js";
import type { Snapshot } from "./snapshot.js";

/** One package to review. */
export interface Task {
  /** On each side, the package itself and then those read as context. */
  head: Unit[];
  base?: Unit[];
  examineAll: boolean;
}

export interface Plan {
  tasks: Task[];
  layouts: { head: Layout; base?: Layout };
  isReported: (path: string) => boolean;
  skipped: SkippedFile[];
}

export interface PlanInput {
  head: Snapshot;
  base?: Snapshot;
  config: Config;
  within?: string;
  exhaustive?: boolean;
}

const isManifest = (path: string): boolean => /(^|\/)Cargo\.toml$/.test(path);
const isAttributes = (path: string): boolean => /(^|\/)\.gitattributes$/.test(path);

/** Finds the packages that the change touches. `undefined` if it touches no Rust. */
export async function planReview(
  { head, base, config, within = "", exhaustive }: PlanInput,
  reader: Reader,
): Promise<Plan | undefined> {
  const paths = { head: [...head.files.keys()], base: [...(base?.files.keys() ?? [])] };
  const mayDiffer = (path: string): boolean =>
    (path.endsWith(".rs") || isManifest(path)) && !reader.hasSameId(path);
  const changed = { head: paths.head.filter(mayDiffer), base: paths.base.filter(mayDiffer) };
  if (!changed.head.length && !changed.base.length) {
    return undefined;
  }

  await reader.load({
    head: paths.head.filter((path) => isManifest(path) || isAttributes(path)),
    base: paths.base.filter(isManifest),
  });
  const texts = (side: Side, isWanted: (path: string) => boolean): Map<string, string> =>
    new Map(paths[side].filter(isWanted).map((path) => [path, decode(reader.file(side, path).content).text]));
  const layouts = {
    head: new Layout(paths.head, texts("head", isManifest)),
    base: base && new Layout(paths.base, texts("base", isManifest)),
  };
  const isReported = reportedPaths(config, within, texts("head", isAttributes));

  // Pairs of a package at the head and at the base; one that was added or removed is paired with an empty one.
  const emptied = ({ manifest }: Unit): Unit => ({ manifest, paths: [] });
  const pairs: { now: Unit; then?: Unit }[] = layouts.head.units.map((now) => ({
    now,
    then: layouts.base && (layouts.head.counterpartIn(layouts.base, now) ?? emptied(now)),
  }));
  const paired = new Set(pairs.map(({ then }) => then));
  for (const then of layouts.base?.units ?? []) {
    if (!paired.has(then)) {
      pairs.push({ now: emptied(then), then });
    }
  }

  const changedPaths = new Set([...changed.head, ...changed.base]);
  const changesIn = ({ now, then }: (typeof pairs)[number]): string[] =>
    [...now.paths, ...(then?.paths ?? [])].filter((path) => changedPaths.has(path));
  const hasNewManifest = ({ now, then }: (typeof pairs)[number]): boolean =>
    JSON.stringify(now.manifest) !== JSON.stringify(then?.manifest);
  const touched = new Set(
    pairs.filter((pair) => changesIn(pair).length || hasNewManifest(pair)).map(({ now }) => now),
  );

  const tasks = pairs
    .filter(
      (pair) =>
        changesIn(pair).some(isReported) || (touched.has(pair.now) && pair.now.paths.some(isReported)),
    )
    .map((pair): Task => {
      const { now, then } = pair;
      const dependencies = layouts.head.withDependencies(now);
      // Dependencies are read when the analysis asks for them, unless all is read anyway.
      const readsAll = exhaustive === true || (!base && !within);
      return {
        head: readsAll ? dependencies : [now],
        base: then && (readsAll ? layouts.base?.withDependencies(then) : [then]),
        examineAll:
          readsAll || hasNewManifest(pair) || dependencies.slice(1).some((unit) => touched.has(unit)),
      };
    });
  const skipped = layouts.head.problems.filter(({ path }) => changedPaths.has(path) && isReported(path));
  return { tasks, layouts, isReported, skipped };
}

function reportedPaths(
  { ignore }: Config,
  within: string,
  attributes: ReadonlyMap<string, string>,
): (path: string) => boolean {
  const isIgnored = ignoredBy(ignore);
  const markOf = linguistMarks(attributes);
  return (path) => {
    if (within && path !== within && !path.startsWith(`${within}/`)) {
      return false;
    }
    // Whoever asks for a vendored crate by its folder wants it reviewed.
    const isVendored = markOf(path, "vendored") ?? /(^|\/)vendor\//.test(path.slice(within.length));
    return !isVendored && !markOf(path, "generated") && !isIgnored(path);
  };
}
