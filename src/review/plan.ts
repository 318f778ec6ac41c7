// The first step of a review: from paths, manifests and attributes, works out which files changed and which packages
// are reviewed, and reads the changed files. All other source is read only when the analysis asks for it.

import { Manifests, type ParsedToml } from "../rust/cargo/manifest.js";
import { folderOf } from "../rust/cargo/paths.js";
import { isWithin } from "../rust/load/package.js";
import type { PackageListing } from "../rust/load/workspace.js";
import { decode } from "../rust/syntax/decode.js";
import { gated } from "./conclusion.js";
import type { Config } from "./config.js";
import { Exclusions, type Markings } from "./exclusions.js";
import { linguistMarks } from "./globs.js";
import { isManifest, isRustFile, Layout } from "./layout.js";
import type { Reader } from "./reader.js";
import type { SkippedFile } from "./report.js";
import { isAttributes, type Snapshot } from "./snapshot.js";
import type { BySide, Exclusion, Side } from "./task.js";

export interface Plan {
  layouts: { head: Layout; base?: Layout };
  /** The packages of the head that the change touches, and that have files to report on. */
  reviewed: PackageListing[];
  changed: BySide<string[]>;
  exclusions: Map<string, Exclusion>;
  skipped: SkippedFile[];
  /** It changes many files, so that analysing it again costs more than reading ahead. */
  isWide: boolean;
}

export interface PlanInput {
  head: Snapshot;
  base?: Snapshot;
  config: Config;
  within: readonly string[];
  /** The packages to review by name, whether or not they changed. */
  apiOf?: readonly string[];
}

/** Up to this many files, `--all` reads every one at once, which costs less than asking for them in rounds. */
const MOST_FILES_READ_AHEAD = 5000;
const WIDE_CHANGE_FILES = 6;
const FEW_FILES = 20;

/** `undefined` if the change touches no Rust. */
export async function planReview(input: PlanInput, reader: Reader): Promise<Plan | undefined> {
  const { config, within } = input;
  const paths = { head: [...input.head.files.keys()], base: [...(input.base?.files.keys() ?? [])] };
  const mayDiffer = onBothSides(paths, (path) => !reader.isUnchanged(path));
  const differing = (isWanted: (path: string) => boolean): BySide<string[]> =>
    onBothSides(mayDiffer, (path) => isWanted(path) && !reader.isUnchanged(path));
  if (isEmpty(differing((path) => isRustFile(path) || isManifest(path)))) {
    return undefined;
  }

  await reader.load(onBothSides(paths, (path) => isManifest(path) || isAttributes(path)));
  const tables = new Map<string, ParsedToml>();
  const changedManifests = differing(isManifest);
  const headManifests = new Manifests(textsOf(reader, "head", isManifest), tables);
  const baseManifests = isEmpty(changedManifests)
    ? headManifests
    : new Manifests(textsOf(reader, "base", isManifest), tables);
  const head = markingsOf(input.head, headManifests, reader, "head");
  const base = input.base && markingsOf(input.base, baseManifests, reader, "base");
  const exclusions = new Exclusions(head, base, config.ignore, within);
  const isAskedFor = (path: string): boolean =>
    !within.length || within.some((place) => isWithin(path, place));
  const isExamined = (path: string): boolean =>
    isAskedFor(path) && (exclusions.of(path)?.isSelfDeclared ?? true);

  const redefined = new Set<string | undefined>(base ? headManifests.differingFrom(baseManifests) : []);
  const reviewedAmong = (changed: BySide<string[]>): PackageListing[] => {
    if (input.apiOf) {
      return head.layout.packages.filter(({ manifest }) => manifest && input.apiOf?.includes(manifest.name));
    }
    const withChangedFile = new Set(
      [...changed.head, ...changed.base].map((path) => head.layout.packageOf(path)),
    );
    return head.layout.packages.filter(
      (pkg) => (withChangedFile.has(pkg) || redefined.has(pkg.dir)) && pkg.paths.some(isExamined),
    );
  };
  const candidates = differing(isRustFile);
  const touched = new Set(reviewedAmong(candidates));
  const readsAhead = !base && candidates.head.length <= MOST_FILES_READ_AHEAD;
  const isNeededFirst = (path: string): boolean =>
    touched.has(head.layout.packageOf(path)) ||
    reader.mayBeEqual(path) ||
    ((readsAhead || !head.has(path)) && !exclusions.of(path));
  const first = onBothSides(candidates, isNeededFirst);
  const isWide = first.head.length >= WIDE_CHANGE_FILES;
  const around = likelyContext(
    [...first.head, ...first.base].filter(isExamined),
    touched,
    isWide,
    head.layout,
  );
  await reader.load({ head: [...first.head, ...around], base: [...first.base, ...around] });
  // Reading has shown which files without an id really changed, and which mark themselves as generated.
  const changed = differing(isRustFile);
  const reviewed = reviewedAmong(changed);

  return {
    layouts: { head: head.layout, base: base?.layout },
    reviewed,
    changed,
    isWide,
    exclusions: exclusionsOf([...reviewed.flatMap((pkg) => pkg.paths), ...changed.base], exclusions),
    skipped: [
      ...brokenManifests(changedManifests.head.filter(isExamined), headManifests, config),
      ...[...exclusionsOf(changed.head.filter(isAskedFor), exclusions)].map(
        ([path, { reason }]): SkippedFile => ({ path, reason, kind: "excluded" }),
      ),
    ],
  };
}

function onBothSides(paths: BySide<string[]>, isWanted: (path: string) => boolean): BySide<string[]> {
  return { head: paths.head.filter(isWanted), base: paths.base.filter(isWanted) };
}

function isEmpty({ head, base }: BySide<string[]>): boolean {
  return !head.length && !base.length;
}

function textsOf(reader: Reader, side: Side, isWanted: (path: string) => boolean): Map<string, string> {
  const files = [...reader.files[side]].filter(([path]) => isWanted(path));
  return new Map(files.map(([path, { content }]) => [path, decode(content).text]));
}

function markingsOf(snapshot: Snapshot, manifests: Manifests, reader: Reader, side: Side): Markings {
  return {
    has: (path) => snapshot.files.has(path),
    layout: new Layout([...snapshot.files.keys()], manifests),
    marks: linguistMarks(textsOf(reader, side, isAttributes)),
    files: reader.files[side],
  };
}

/**
 * What the analysis would nearly always ask for next, at the cost of a round: the `src` folder of a changed file, and
 * the rest of its package where that is little. For a wide change, all of the package and of those that it uses.
 */
function likelyContext(
  changed: readonly string[],
  touched: ReadonlySet<PackageListing>,
  isWide: boolean,
  layout: Layout,
): string[] {
  return [
    ...(isWide ? layout.dependencySources([...touched]) : []),
    ...layout.withNeighbours(changed.filter((path) => layout.isInSourceFolder(path))),
    ...[...touched].flatMap(({ paths, dir }) => {
      const rest = paths.filter((path) => isWide || !layout.isInSourceFolder(path));
      return isWide || (dir !== undefined && rest.length <= FEW_FILES) ? rest : [];
    }),
  ];
}

function exclusionsOf(paths: readonly string[], exclusions: Exclusions): Map<string, Exclusion> {
  return new Map(
    paths.flatMap((path) => {
      const exclusion = exclusions.of(path);
      return exclusion ? [[path, exclusion] as const] : [];
    }),
  );
}

/** The package of such a manifest is still reviewed, with Cargo's usual layout. */
function brokenManifests(paths: readonly string[], manifests: Manifests, config: Config): SkippedFile[] {
  return paths.flatMap((path) => {
    const reason = manifests.problemAt(folderOf(path));
    return reason === undefined ? [] : gated({ path, reason, kind: "partial" }, false, config);
  });
}
