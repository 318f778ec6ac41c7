// The costly questions about a break, which compare the whole API of its crate with that of a release.

import { groupBy } from "../../collections.js";
import { getOrMake } from "../../memo.js";
import { code } from "../../rules/wording.js";
import type { Library } from "../libraries.js";
import type { ApiChange } from "../report.js";
import { ReviewError } from "../review-error.js";
import type { Snapshot } from "../snapshot.js";
import type { Breaks } from "./breaks.js";
import type { NewsContext } from "./index.js";
import type { ReleaseFinder, TaggedRelease } from "./last-release.js";

/** Fewer broken items in a run of releases are slips, which a careful crate has too. */
const BREAKS_OF_A_HABIT = 5;

/** Of the crates that share a version, the largest speak for all. */
const MOST_SIBLINGS_ASKED = 3;

type Versioned = Library & { version: string };

export class ReleaseComparer {
  private readonly habits = new Map<string, Promise<string | undefined>>();

  constructor(
    private readonly context: NewsContext,
    private readonly finder: ReleaseFinder,
    private readonly librariesAtBase: readonly Library[],
  ) {}

  /** `isUsual`: the config does not ask for this break whatever the crate's habits. */
  async judge(
    library: Versioned,
    release: TaggedRelease,
    breaks: Breaks,
    isUsual: (change: ApiChange) => boolean,
  ): Promise<void> {
    const { version } = release;
    const { base, head } = this.context.snapshots;
    try {
      const atBase = await this.between(release, base, library);
      const earlier = atBase.find(isBreaking);
      breaks.dismiss(
        earlier && `the base already breaks release ${version}, at ${code(earlier.item)}`,
        isUsual,
      );
      breaks.dismiss(breaks.open.some(isUsual) && (await this.habitAround(library)), isUsual);
      if (atBase.length > 0 && breaks.open.length > 0) {
        const isReleased = releasedAmong(breaks.open, atBase, await this.between(release, head, library));
        breaks.dismiss(
          `release ${version} does not have it as the base does`,
          (change) => !isReleased(change),
        );
      }
    } catch (error) {
      if (!(error instanceof ReviewError)) {
        throw error;
      }
      breaks.dismiss(`release ${version} could not be compared: ${error.message}`);
    }
  }

  /** The libraries inside an application carry its version, which says nothing of their API. */
  private async habitAround(library: Versioned): Promise<string | undefined> {
    const { name, version } = library;
    const sizeOf = ({ dir }: Library): number =>
      this.context.layouts.base.packages.find((pkg) => pkg.dir === dir)?.paths.length ?? 0;
    const siblings = this.librariesAtBase
      .filter((other) => other.version === version && other.name !== name)
      .sort((a, b) => sizeOf(b) - sizeOf(a))
      .slice(0, MOST_SIBLINGS_ASKED);
    for (const one of [library, ...siblings]) {
      const habit = await getOrMake(this.habits, one.name, () => this.habitOf({ ...one, version }));
      if (habit) {
        return habit;
      }
    }
    return undefined;
  }

  private async habitOf(library: Versioned): Promise<string | undefined> {
    const last = (await this.finder.find(library))?.tagged;
    const first = await last?.startOfRun();
    if (!last || !first) {
      return undefined;
    }
    const changes = await this.between(first, await last.snapshot(), library);
    const { size } = new Set(changes.filter(isBreaking).map(({ item }) => item));
    return size >= BREAKS_OF_A_HABIT
      ? `versions here do not tell of breaks: ${code(library.name)} ${last.version} breaks ${size} items of ${first.version}`
      : undefined;
  }

  private async between(from: TaggedRelease, head: Snapshot, { name }: Library): Promise<ApiChange[]> {
    const { api = [] } = await this.context.compare({ base: await from.snapshot(), head }, name);
    return api.filter(({ crate }) => crate === name);
  }
}

function isBreaking({ impact }: ApiChange): boolean {
  return impact === "breaking";
}

/** Takes the changes from the release to the base and to the head. A released break is among the second alone. */
function releasedAmong(
  breaks: readonly ApiChange[],
  atBase: readonly ApiChange[],
  atHead: readonly ApiChange[],
): (change: ApiChange) => boolean {
  const keyOf = ({ item, kind }: ApiChange): string => `${item} ${kind}`;
  const alike = groupBy(breaks, keyOf);
  const broken = groupBy(atHead.filter(isBreaking), keyOf);
  const earlier = groupBy(atBase, ({ item }) => item);
  // The impls of a type share its item, so messages and signatures tell them apart.
  return (change) =>
    broken
      .get(keyOf(change))
      .some(({ message }) => message === change.message || alike.get(keyOf(change)).length === 1) &&
    !earlier.get(change.item).some(({ after }) => after !== undefined && after === change.before);
}
